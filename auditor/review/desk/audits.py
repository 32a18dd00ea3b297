"""A content's audit under its review, with as little work done again as may be."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from cachetools import LRUCache

from auditor.archive.auditing import recipe_of
from auditor.errors import UnreadableError
from auditor.render.records import Record
from auditor.report import Report, Status, unreadable
from auditor.review.desk import tasks
from auditor.review.desk.crew import Crew
from auditor.review.desk.storage import Storage
from auditor.review.saved.record import Review, fingerprint
from auditor.settings import MEGABYTE, Settings

T = TypeVar("T")
_DOCUMENT_BYTES = 200 * MEGABYTE
_RESULTS_KEPT = 32


class Audits:
    """Every method takes the content and its review, whose `sha256` is the key to what is kept."""

    def __init__(self, settings: Settings, storage: Storage) -> None:
        self._settings, self._storage, self._recipe = settings, storage, recipe_of(settings)
        self._documents: LRUCache[str, Any] = LRUCache(_DOCUMENT_BYTES, getsizeof=len)
        self._results: LRUCache[str, Any] = LRUCache(_RESULTS_KEPT)
        self._under_way: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._lock = threading.Lock()

    def for_queue(self, crew: Crew, data: bytes, review: Review) -> Report:
        """May come from an earlier run, and then has no excerpts."""
        report = self._storage.known_audit(review.sha256, self._recipe_under(review))
        if report is None:
            report = self.report(crew, data, review)
            if report.status is not Status.UNREADABLE:  # which may have been this machine's bad moment
                self._storage.keep_audit(review.sha256, self._recipe_under(review), report)
        return report

    def report(self, crew: Crew, data: bytes, review: Review) -> Report:
        """Corrected, and not yet decided."""
        return self._kept(self._results, self._key("report", review), partial(self._audit, crew, data, review))

    def forget(self, review: Review) -> None:
        with self._lock:
            self._results.pop(self._key("report", review), None)

    def numbers(self, crew: Crew, data: bytes, review: Review) -> list[Record]:
        def work() -> list[Record]:
            return crew.run(tasks.numbers, self._document(crew, data, review), self._settings, review)

        return self._kept(self._results, self._key("numbers", review), work)

    def sheet(self, crew: Crew, data: bytes, review: Review) -> Record:
        report = self.report(crew, data, review)
        return crew.run(tasks.sheet, data, self._document(crew, data, review), self._settings, report)

    def _audit(self, crew: Crew, data: bytes, review: Review) -> Report:
        try:
            return crew.run(tasks.audit, self._document(crew, data, review), self._settings, review)
        except UnreadableError as error:
            return unreadable("the file", str(error))

    def _document(self, crew: Crew, data: bytes, review: Review) -> tasks.Packed:
        return self._kept(self._documents, review.sha256, lambda: crew.run(tasks.read, data, self._settings))

    def _kept(self, cache: LRUCache[str, Any], key: str, work: Callable[[], T]) -> T:
        """A thread that wants what another is working on waits for it."""
        with self._lock:
            turn = self._under_way.setdefault(key, threading.Lock())
        with turn:
            with self._lock:
                result: T | None = cache.get(key)
            if result is None:
                result = work()
                with self._lock, suppress(ValueError):  # larger than the whole cache
                    cache[key] = result
            return result

    def _key(self, what: str, review: Review) -> str:
        return f"{what} {review.sha256} {self._recipe_under(review)}"

    def _recipe_under(self, review: Review) -> str:
        return f"{self._recipe}+{fingerprint(replace(review, decisions=()))}"
