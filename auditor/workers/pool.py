"""A pool of watched worker processes."""

from __future__ import annotations

import logging
import multiprocessing
import os
import sys
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from types import TracebackType
from typing import Any, Self, TypeVar

import pebble

from auditor import deadline
from auditor.errors import UnreadableError, UsageError
from auditor.settings import Limits
from auditor.workers import watchdog

T = TypeVar("T")
_BROKEN = "the worker processes were ended from outside: run the command again"
pebble.CONSTS.sleep_unit = 0.01  # its default of 0.1 s would be most of the time that a short report takes


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """`fork` spares each worker the imports; it is unsafe in a process that has busy threads of its own."""

    def __init__(self, jobs: int, limits: Limits, *, fork: bool = sys.platform == "linux") -> None:
        self._limits = limits
        self._tasks: dict[Future[Any], tuple[Callable[..., Any], tuple[Any, ...]]] = {}
        context = multiprocessing.get_context("fork" if fork else "spawn")
        self._pool = pebble.ProcessPool(jobs, initializer=_prepare, initargs=(limits,), context=context)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def close(self) -> None:
        """Ends the workers, whatever they are doing."""
        self._pool.stop()  # type: ignore[no-untyped-call]
        self._pool.join()

    def submit(self, work: Callable[..., T], *arguments: Any) -> Future[T]:
        try:
            future: Future[T] = self._pool.schedule(_timed, [self._limits, work, arguments])
        except RuntimeError:
            raise UsageError(_BROKEN) from None
        self._tasks[future] = work, arguments
        return future

    def result(self, future: Future[T], *, retry: bool = True) -> T:
        """Raises UnreadableError where the work failed, ran past a limit or crashed its worker."""
        work, arguments = self._tasks.pop(future)
        try:
            return future.result()
        except BrokenExecutor:
            raise UsageError(_BROKEN) from None
        except pebble.ProcessExpired as error:
            # A signal may have come from outside, and the memory may have been an earlier file's.
            if retry and (error.exitcode < 0 or error.exitcode == watchdog.Exit.MEMORY):
                again: Future[T] = self.submit(work, *arguments)
                return self.result(again, retry=False)
            cause = watchdog.cause_of(error.exitcode, self._limits)
            raise UnreadableError(cause or f"it hung or crashed its worker (exit code {error.exitcode})") from None

    def run(self, work: Callable[..., T], *arguments: Any) -> T:
        return self.result(self.submit(work, *arguments))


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
