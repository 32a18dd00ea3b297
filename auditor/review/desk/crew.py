"""Worker processes that many threads can share."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from queue import LifoQueue
from typing import Any, TypeVar

from auditor.errors import UnreadableError
from auditor.settings import Limits
from auditor.workers.pool import Pool

T = TypeVar("T")
_CLOSING = "the desk is closing"


class Crew:
    """A pool serves one thread, so each thread borrows a pool of one worker, which starts at its first use."""

    def __init__(self, size: int, limits: Limits) -> None:
        self._limits = limits
        self._idle: LifoQueue[Pool | None] = LifoQueue()
        self._latest: dict[Pool, Future[Any]] = {}
        self._lock = threading.Lock()
        self._closed = False
        for _ in range(size):
            self._idle.put(None)

    def run(self, work: Callable[..., T], *arguments: Any) -> T:
        """Raises UnreadableError where the work failed, or ran past a limit."""
        pool = self._idle.get()
        try:
            with self._lock:
                if self._closed:
                    raise UnreadableError(_CLOSING)
                pool = pool or Pool(1, self._limits, fork=False)
                future: Future[T] = pool.submit(work, *arguments)
                self._latest[pool] = future
            return pool.result(future)
        except CancelledError:
            raise UnreadableError(_CLOSING) from None
        finally:
            self._idle.put(pool)

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for pool, future in self._latest.items():
            future.cancel()
            pool.close()
