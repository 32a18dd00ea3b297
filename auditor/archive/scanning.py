"""Audit each file that the store has no current result for, with a bounded number in flight."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field

from auditor.archive.auditing import Audit, failed
from auditor.archive.runners import Runner
from auditor.archive.store import Store
from auditor.archive.walking import Entry
from auditor.errors import UnreadableError
from auditor.settings import MEGABYTE

_MAX_BYTES_IN_FLIGHT = 100 * MEGABYTE


@dataclass(frozen=True, slots=True)
class _Task:
    """`files` are the paths and stamps of all files met so far that have this content."""

    future: Future[Audit]
    size: int
    files: list[tuple[str, str]]


@dataclass(slots=True)
class Scan:
    """`advance` is told how many more files are done."""

    store: Store
    runner: Runner
    advance: Callable[[int], None]
    work: Counter[str] = field(default_factory=Counter)
    _tasks: dict[str, _Task] = field(default_factory=dict)

    def run(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            if self.store.keep_if_current(entry.path, entry.stamp):
                self._count("unchanged")
            else:
                self._start(entry)
                while self._is_full():
                    self._store_next()
        while self._tasks:
            self._store_next()
        self.store.drop_outdated()

    def _start(self, entry: Entry) -> None:
        try:
            data = entry.read()
        except UnreadableError as error:
            # With no stamp it is tried again: a permission or a mount may be mended by then.
            self.store.add(f"none: {error}", failed(str(error)), [(entry.path, "")])
            self._count("audited")
            return
        digest = hashlib.sha256(data).hexdigest()
        if digest in self._tasks:
            self._tasks[digest].files.append((entry.path, entry.stamp))
        elif self.store.link_if_known(digest, entry.path, entry.stamp):
            self._count("identical to another")
        else:
            future = self.runner.submit(data, self.store.reviews.get(digest))
            self._tasks[digest] = _Task(future, len(data), [(entry.path, entry.stamp)])

    def _is_full(self) -> bool:
        size = sum(task.size for task in self._tasks.values())
        return size > _MAX_BYTES_IN_FLIGHT or len(self._tasks) >= self.runner.capacity

    def _store_next(self) -> None:
        done, _ = wait([task.future for task in self._tasks.values()], return_when=FIRST_COMPLETED)
        for digest, task in list(self._tasks.items()):
            if task.future in done:
                self.store.add(digest, self.runner.result(task.future), task.files)
                del self._tasks[digest]
                self._count("audited")
                self._count("identical to another", len(task.files) - 1)

    def _count(self, kind: str, files: int = 1) -> None:
        self.work[kind] += files
        self.advance(files)
