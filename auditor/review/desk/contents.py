"""The bytes behind a row, and whether they are still those that a scan saw."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from auditor.archive.walking import Entry, Walk
from auditor.errors import UnreadableError
from auditor.review.desk.rows import Origin, Row
from auditor.review.saved.record import digest_of
from auditor.settings import Limits


class AbsentError(UnreadableError):
    """The file is not there as it was. `how` is "moved" or "changed"."""

    def __init__(self, how: str) -> None:
        super().__init__("it was moved or deleted" if how == "moved" else "it has changed since the scan")
        self.how = how


def content_of(row: Row, limits: Limits) -> bytes:
    """A database may come from anyone, so a path in it yields only the content that it was stored with."""
    with _entry_of(row, limits) as entry:
        data = entry.read()
    if row.origin is Origin.SCAN and digest_of(data) != row.digest:
        raise AbsentError("changed")
    return data


def absence_of(row: Row, limits: Limits) -> str | None:
    """How a scan's file differs from what the scan saw, if it does. It is looked into once after each touch."""
    if row.origin is not Origin.SCAN or not row.stamp:
        return None
    try:
        status = (row.file or Path(row.path)).stat()
    except (OSError, ValueError):
        return "moved"
    return _absence(row, limits, (status.st_size, status.st_mtime_ns, status.st_ctime_ns))


@lru_cache(4096)
def _absence(row: Row, limits: Limits, touched: tuple[int, ...]) -> str | None:
    try:
        with _entry_of(row, limits) as entry:
            return None if entry.stamp == row.stamp or digest_of(entry.read()) == row.digest else "changed"
    except UnreadableError as error:
        return error.how if isinstance(error, AbsentError) else None


@contextmanager
def _entry_of(row: Row, limits: Limits) -> Iterator[Entry]:
    if (file := row.file) is None:
        raise AbsentError("moved")
    # A walk resolves the link that it starts from, so a member is told by its path inside the file.
    wanted = str(file.resolve()) + row.path[len(str(file)) :]
    entries = iter(Walk([str(file)], limits))  # while it is held, its ZIP files stay open
    if (entry := next((entry for entry in entries if entry.path == wanted), None)) is None:
        raise AbsentError("moved")
    yield entry
