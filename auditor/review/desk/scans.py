"""A scan's database as rows of the queue. It is only read."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from auditor.archive.database import for_reading
from auditor.archive.store import ranked_files, searchable_texts, stored_record
from auditor.render.records import report_of
from auditor.report import Report, Status, unreadable
from auditor.review.desk.rows import Origin, Row, Standing, summary_of


def is_database(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(16) == b"SQLite format 3\0"
    except OSError:
        return False


class ScanDatabase:
    """Opening it reads no stored report: those are fetched for the rows in view."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._searchable = False
        with for_reading(path) as connection:
            files = list(ranked_files(connection))
        shared = os.path.commonprefix([file.path for file in files])  # noqa: RUF071 (it may be another system's)
        cut = max(shared.rfind("/"), shared.rfind("\\")) + 1
        self.rows = []
        for file in files:
            decisions = ("open",) * (file.flagged and file.status != Status.UNREADABLE)
            standing = Standing(file.status, file.rank, file.codes, decisions)
            self.rows.append(Row(file.path, file.path[cut:], Origin.SCAN, file.digest, file.stamp, standing))

    def report(self, row: Row) -> Report:
        return self._reports([row])[0][0]

    def summarise(self, rows: Sequence[Row]) -> None:
        lacking = [row for row in rows if row.origin is Origin.SCAN and row.summary is None]
        for row, (report, outdated) in zip(lacking, self._reports(lacking) if lacking else (), strict=True):
            row.summary = row.summary or summary_of(report) | {"outdated": outdated}

    def make_searchable(self) -> None:
        if not self._searchable:
            with for_reading(self._path) as connection:
                texts = dict(searchable_texts(connection))
            for row in self.rows:
                row.words = row.words or texts.get(row.path)
            self._searchable = True

    def _reports(self, rows: Sequence[Row]) -> list[tuple[Report, bool]]:
        with for_reading(self._path) as connection:
            records = [stored_record(connection, row.path, row.digest) for row in rows]
        renewed = unreadable("the file", "a later scan has replaced its audit; start the desk again")
        return [(report_of(record), "outdated" in record) if record else (renewed, False) for record in records]
