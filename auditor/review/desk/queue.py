"""The files on the desk, worst first."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from auditor.report import Report
from auditor.review.desk.rows import Row, standing_of, summary_of, words_of

Counts = dict[str, Counter[str]]


@dataclass(frozen=True, slots=True)
class Filter:
    search: str = ""
    status: str = ""
    code: str = ""
    decision: str = ""


class Queue:
    """`revision` rises with each change, so that every open tab can follow."""

    def __init__(self) -> None:
        self.revision = 0
        self._rows: dict[str, Row] = {}
        self._view: tuple[list[Row], Counts] | None = None
        self._lock = threading.Lock()

    def add(self, rows: Iterable[Row]) -> list[Row]:
        """A row that is there already stays as it is."""
        with self._lock:
            added = [self._rows.setdefault(row.id, row) for row in rows]
            self._changed()
        return added

    def remove(self, rows: Iterable[Row]) -> None:
        with self._lock:
            for row in rows:
                self._rows.pop(row.id, None)
            self._changed()

    def enter(self, row: Row, report: Report) -> None:
        own = standing_of(report), summary_of(report), words_of(report)
        with self._lock:
            if own != (row.standing, row.summary, row.words):
                row.standing, row.summary, row.words = own
                self._changed()

    def touch(self) -> None:
        with self._lock:
            self.revision += 1

    def find(self, id: str) -> Row | None:
        return self._rows.get(id)

    def rows(self) -> list[Row]:
        return self._ordered()[0]

    def counts(self) -> Counts:
        """How many rows have each status, code and decision."""
        return self._ordered()[1]

    def matching(self, wanted: Filter) -> list[Row]:
        if wanted == Filter():
            return self.rows()
        words = wanted.search.casefold().split()
        return [row for row in self.rows() if _passes(row, wanted) and _has_words(row, words)]

    def _changed(self) -> None:
        self.revision += 1
        self._view = None

    def _ordered(self) -> tuple[list[Row], Counts]:
        with self._lock:
            if self._view is None:
                rows = sorted(self._rows.values(), key=_worst_first)
                known = [row.standing for row in rows if row.standing]
                counts = {
                    "status": Counter(standing.status for standing in known),
                    "code": Counter(code for standing in known for code in standing.codes),
                    "decision": Counter(decision for standing in known for decision in standing.decisions),
                }
                self._view = rows, counts
            return self._view


def _worst_first(row: Row) -> tuple[bool, tuple[float, ...], str]:
    return row.standing is None, row.standing.rank if row.standing else (), row.name


def _passes(row: Row, wanted: Filter) -> bool:
    if row.standing is None:
        return not (wanted.status or wanted.code or wanted.decision)
    return (
        wanted.status in ("", row.standing.status)
        and wanted.code in ("", *row.standing.codes)
        and wanted.decision in ("", *row.standing.decisions)
    )


def _has_words(row: Row, words: list[str]) -> bool:
    text = f"{row.name} {row.words or ''}".casefold() if words else ""
    return all(word in text for word in words)
