"""A pool of watched worker processes."""

from __future__ import annotations

import logging
import multiprocessing
import os
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from functools import partial
from types import TracebackType
from typing import Any, Self, TypeVar

import pebble

from auditor import deadline
from auditor.errors import UnreadableError, UsageError
from auditor.settings import Limits
from auditor.workers import watchdog

T = TypeVar("T")
_LAST_MESSAGE_SECONDS = 0.25
# How pebble ends a worker that waits for a killed one's lock. A hang in native code ends so too, and is tried twice.
_LOST_LOCK = 1
pebble.CONSTS.sleep_unit = 0.01  # its default of 0.1 s would be most of the time that a short report takes


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """`fork` spares each worker the imports; it is unsafe in a process that has busy threads of its own."""

    def __init__(self, jobs: int, limits: Limits, *, fork: bool = sys.platform == "linux") -> None:
        self._limits = limits
        self._tasks: dict[Future[Any], tuple[Callable[..., Any], tuple[Any, ...]]] = {}
        context = multiprocessing.get_context("fork" if fork else "spawn")
        self._start = partial(_new_pool, jobs, limits, context)
        self._pool = self._start()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        """Ends the workers, whatever they are doing."""
        self._pool.stop()
        self._pool.join()

    def submit(self, work: Callable[..., T], *arguments: Any) -> Future[T]:
        task = [self._limits, work, arguments]
        try:
            future: Future[T] = self._pool.schedule(_timed, task)
        except RuntimeError:  # pebble gives up on a pool whose worker dies between two tasks
            self.close()
            self._pool = self._start()
            future = self._pool.schedule(_timed, task)
        self._tasks[future] = work, arguments
        return future

    def result(self, future: Future[T], endured: tuple[int | None, ...] = ()) -> T:
        """Raises UnreadableError where the work failed, ran past a limit or crashed its worker."""
        work, arguments = self._tasks.pop(future)
        try:
            return future.result()
        except (pebble.ProcessExpired, BrokenExecutor) as error:
            code = error.exitcode if isinstance(error, pebble.ProcessExpired) else None
        # A signal may have come from outside; the memory, a lost lock or a broken pool may be another file's doing.
        may_be_innocent = code is None or code < 0 or code in (watchdog.Exit.MEMORY, _LOST_LOCK)
        if may_be_innocent and endured.count(code) < (2 if code is None else 1):
            again: Future[T] = self.submit(work, *arguments)
            return self.result(again, (*endured, code))
        cause = watchdog.cause_of(code, self._limits)
        raise UnreadableError(cause or "it hung or crashed its worker" + f" (exit code {code})" * (code is not None))

    def run(self, work: Callable[..., T], *arguments: Any) -> T:
        return self.result(self.submit(work, *arguments))


def _new_pool(jobs: int, limits: Limits, context: Any) -> Any:
    pool = pebble.ProcessPool(jobs, initializer=_prepare, initargs=(limits,), context=context)
    manager: Any = pool._pool_manager
    handle = manager.handle_worker_expiration

    def handle_after_last_message(expiration: tuple[int, int]) -> None:
        # pebble loses a task for good if it notices a worker's death before reading which task that worker took.
        time.sleep(_LAST_MESSAGE_SECONDS)
        handle(expiration)

    manager.handle_worker_expiration = handle_after_last_message
    return pool


def _prepare(limits: Limits) -> None:
    # Libraries complain of odd files on standard error; what matters of that becomes a finding.
    warnings.simplefilter("ignore")
    logging.disable(logging.CRITICAL)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    watchdog.start(limits)


def _timed(limits: Limits, work: Callable[..., T], arguments: tuple[Any, ...]) -> T:
    with deadline.own_time(deadline.Clock.FILE, limits.timeout):
        try:
            return work(*arguments)
        except (UnreadableError, UsageError):
            raise
        except MemoryError:
            raise UnreadableError(watchdog.cause_of(watchdog.Exit.MEMORY, limits)) from None
        except Exception as error:  # one file must not end a run over many
            raise UnreadableError(f"the auditor failed on it ({type(error).__name__}: {str(error)[:200]})") from None
