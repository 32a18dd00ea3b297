"""Where a scan's audits run: in processes on this machine, or on a Dask cluster."""

from __future__ import annotations

import logging
import multiprocessing
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol

from auditor.archive.auditing import Audit, audit_content, failed
from auditor.errors import UnreadableError, UsageError
from auditor.review.saved.record import Review
from auditor.settings import Settings
from auditor.version import __version__
from auditor.workers.pool import Pool

_TASKS_PER_WORKER = 3
_CONNECT_SECONDS = 15
_on_thread = threading.local()


class Runner(Protocol):
    @property
    def capacity(self) -> int:
        """How many tasks may be in flight."""

    def submit(self, data: bytes, review: Review | None) -> Future[Audit]: ...

    def result(self, future: Future[Audit]) -> Audit: ...


@dataclass(frozen=True, slots=True)
class _Local:
    pool: Pool
    settings: Settings
    capacity: int

    def submit(self, data: bytes, review: Review | None) -> Future[Audit]:
        return self.pool.submit(audit_content, data, self.settings, review)

    def result(self, future: Future[Audit]) -> Audit:
        try:
            return self.pool.result(future)
        except UnreadableError as error:
            return failed(str(error))


@contextmanager
def local_runner(jobs: int, settings: Settings) -> Iterator[Runner]:
    with Pool(jobs, settings.limits) as pool:
        yield _Local(pool, settings, _TASKS_PER_WORKER * jobs)


@dataclass(frozen=True, slots=True)
class _Cluster:
    """Each task carries its file's bytes, so workers need no shared disk."""

    address: str
    client: Any
    settings: Settings

    @property
    def capacity(self) -> int:
        with self._failures():
            return _TASKS_PER_WORKER * max(thread_count(self.client.scheduler_info()), 2)

    def submit(self, data: bytes, review: Review | None) -> Future[Audit]:
        with self._failures():
            future: Future[Audit] = self.client.get_executor(pure=False).submit(_on_worker, data, self.settings, review)
        return future

    def result(self, future: Future[Audit]) -> Audit:
        with self._failures():
            return future.result()

    @contextmanager
    def _failures(self) -> Iterator[None]:
        # A bad file comes back as a result, so any error here is the cluster's, and no file is blamed for it.
        try:
            yield
        except Exception as error:
            advice = "what was stored is safe, and the same command goes on from there"
            raise UsageError(f"the cluster at {self.address} failed ({error!r:.200}): {advice}") from None


def thread_count(cluster: Mapping[str, Any]) -> int:
    """Older schedulers list every worker and give no total; newer ones give the total and list only a few."""
    listed = sum(worker["nthreads"] for worker in cluster.get("workers", {}).values())
    return int(cluster.get("total_threads", listed))


@contextmanager
def cluster_runner(address: str, settings: Settings) -> Iterator[Runner]:
    try:
        import dask
        from distributed import Client
    except ImportError:
        raise UsageError('--scheduler needs Dask: in the checkout, run pip install ".[cluster]"') from None
    logging.disable(logging.CRITICAL)  # Dask logs tracebacks for what we report in a line
    dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"})
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise UsageError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        _require_workers(client, address)
        yield _Cluster(address, client, settings)


def _require_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=4 * _CONNECT_SECONDS)
        versions = set(client.run(_installed_version).values())
    except TimeoutError:
        raise UsageError(f"the scheduler at {address} has no workers") from None
    except Exception:  # whatever unpickling our function raises where the package is missing
        versions = set()
    if versions != {__version__}:
        raise UsageError(f"the workers at {address} need mpe-auditor {__version__} installed")


def _installed_version() -> str:
    return __version__


def _on_worker(data: bytes, settings: Settings, review: Review | None) -> Audit:
    """Dask cannot end a task, so each of its threads hands the file to a process that can be ended."""
    if getattr(_on_thread, "limits", None) != settings.limits:
        if hasattr(_on_thread, "pool"):
            _on_thread.pool.close()
        multiprocessing.current_process().daemon = False  # a daemon may start no process; ours end with it anyway
        _on_thread.pool, _on_thread.limits = Pool(1, settings.limits, fork=False), settings.limits
    runner = _Local(_on_thread.pool, settings, 1)
    return runner.result(runner.submit(data, review))
