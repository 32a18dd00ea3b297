"""The desk: which files are on it, and their audits in the background."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue

from auditor.archive.walking import Walk
from auditor.errors import UnreadableError, UsageError
from auditor.report import Report, unreadable
from auditor.review.desk import tasks
from auditor.review.desk.audits import Audits
from auditor.review.desk.contents import content_of
from auditor.review.desk.crew import Crew
from auditor.review.desk.queue import Queue
from auditor.review.desk.rows import Origin, Row
from auditor.review.desk.scans import ScanDatabase, is_database
from auditor.review.desk.storage import Storage
from auditor.review.saved.deciding import decided
from auditor.review.saved.record import Review, digest_of
from auditor.settings import Settings

_WORKERS_AT_HAND = 2


class Desk:
    """`crew` answers the person at the desk, so that nobody waits behind a hundred dropped files."""

    def __init__(self, subject: Path | None, reviews: Path, settings: Settings, jobs: int) -> None:
        self.subject, self.settings = subject, settings
        self.scan = ScanDatabase(subject) if subject and is_database(subject) else None
        self.storage = Storage(reviews, subject)
        self.audits = Audits(settings, self.storage)
        self.queue = Queue()
        self.crew = Crew(_WORKERS_AT_HAND, settings.limits)
        self._background, self._jobs = Crew(jobs, settings.limits), jobs
        self._backlog: SimpleQueue[Row | None] = SimpleQueue()
        self._waiting: set[Row] = set()
        self._closed = False

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def open(self, include: Sequence[str], exclude: Sequence[str]) -> None:
        if self.scan:
            reviewed = self.storage.reviews.digests()
            self._schedule(row for row in self.queue.add(self.scan.rows) if row.digest in reviewed)
        elif self.subject:
            root = self.subject.resolve()
            own = frozenset({str(self.storage.reviews.path)} - {str(root)})
            self._add(Walk([str(root)], self.settings.limits, include, exclude, own), root, Origin.GIVEN)
        for path in sorted(self.storage.dropped.glob("*/[!.]*")):
            self._add_dropped(path)
        for work in (self._warm_up, *[self._work] * self._jobs):
            threading.Thread(target=work, daemon=True).start()

    def close(self) -> None:
        self._closed = True
        for _ in range(self._jobs):
            self._backlog.put(None)
        self._background.close()
        self.crew.close()

    def drop(self, name: str, data: bytes) -> list[Row]:
        """A ZIP file gives a row for each member."""
        return self._add_dropped(self.storage.keep_dropped(name, data))

    def forget(self, row: Row) -> None:
        """Deletes the desk's copy of a dropped file. Its review stays."""
        file = row.file
        if row.origin is not Origin.DROPPED or not (file and file.is_relative_to(self.storage.dropped)):
            raise UsageError("only a dropped file can be taken off the desk")
        rows = [other for other in self.queue.rows() if Path(other.path).is_relative_to(file)]
        self.storage.forget_dropped(file, {other.digest for other in rows if other.digest})
        self.queue.remove(rows)

    def conclude(self, row: Row, report: Report, review: Review) -> Report:
        """The report with its decisions, as the queue shows it from now on."""
        own = decided(replace(report, path=row.name), review)
        self.queue.enter(row, own)
        return own

    def renew_twins(self, row: Row) -> None:
        """Files of the same content share a review."""
        self._schedule(other for other in self.queue.rows() if other.digest == row.digest and other is not row)

    def read(self, row: Row) -> bytes:
        data = content_of(row, self.settings.limits)
        row.digest = digest_of(data)
        return data

    def _add_dropped(self, path: Path) -> list[Row]:
        return self._add(Walk([str(path)], self.settings.limits), path, Origin.DROPPED)

    def _add(self, walk: Walk, root: Path, origin: Origin) -> list[Row]:
        start = len(str(root if root.is_dir() else root.parent))
        rows = self.queue.add([Row(entry.path, entry.path[start:].lstrip("/\\"), origin) for entry in walk])
        self._schedule(row for row in rows if row.standing is None and row not in self._waiting)
        return rows

    def _schedule(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self._waiting.add(row)
            self._backlog.put(row)

    def _warm_up(self) -> None:
        with suppress(UnreadableError):
            for crew in (self.crew, self._background):
                crew.run(tasks.warm_up)

    def _work(self) -> None:
        while (row := self._backlog.get()) and not self._closed:
            try:
                if self.queue.find(row.id) is row:
                    self._audit(row)
            except (UnreadableError, UsageError) as error:
                if row.origin is not Origin.SCAN:  # which keeps what the scan found
                    self.queue.enter(row, unreadable("the file", str(error)))
            finally:
                self._waiting.discard(row)
                self.queue.touch()

    def _audit(self, row: Row) -> None:
        data = self.read(row)
        while True:
            review = self.storage.review(row.digest)
            self.conclude(row, self.audits.for_queue(self._background, data, review), review)
            if review == self.storage.review(row.digest):  # else the reviewer was quicker than this audit
                return
