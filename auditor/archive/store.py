"""What a scan writes to its database and reads from it."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from auditor.archive.auditing import Audit
from auditor.archive.ranking import DOUBTS, IS_DOUBT, RANK, Rank
from auditor.render.records import Record, record_of, report_of
from auditor.render.summary import Summary
from auditor.review.saved.record import Review, fingerprint

_WORST_FIRST = f"{RANK}, path"
_ALL_FILES = "files JOIN audits ON audits.id = files.audit"
_THIS_SCAN = "seen JOIN files USING (path) JOIN audits ON audits.id = files.audit"
_WORST_SHOWN = 10
_DOUBTED_SHOWN = _UNREADABLE_SHOWN = 5


class Store:
    """Each file is committed together with its audit, so a scan may end at any moment.

    `reviews` are by digest. An audit is out of date when its review has changed.
    """

    def __init__(self, connection: sqlite3.Connection, recipe: str, reviews: Mapping[str, Review]) -> None:
        self._db, self._recipe, self.reviews = connection, recipe, reviews
        self._db.execute("CREATE TEMP TABLE seen (path TEXT PRIMARY KEY)")

    def keep_if_current(self, path: str, stamp: str) -> bool:
        query = f"SELECT digest, recipe FROM {_ALL_FILES} WHERE path = ? AND stamp = ?"
        known = self._db.execute(query, (path, stamp)).fetchone() if stamp else None
        current = known is not None and known[1] == self._recipe_for(known[0])
        if current:
            self._db.execute("INSERT OR IGNORE INTO seen VALUES (?)", (path,))
        return current

    def link_if_known(self, digest: str, path: str, stamp: str) -> bool:
        known = self._audit_id(digest)
        if known is not None:
            with self._db:
                self._link(known, [(path, stamp)])
        return known is not None

    def add(self, digest: str, audit: Audit, files: Iterable[tuple[str, str]]) -> None:
        with self._db:
            number = self._audit_id(digest)
            if number is None:
                summary = audit.status, audit.verdict_changed, audit.understated_by, audit.errors, audit.warnings
                values = digest, self._recipe_for(digest), *summary, audit.report
                number = self._db.execute("INSERT INTO audits VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", values).lastrowid
                self._db.executemany("INSERT INTO findings VALUES (?, ?, ?, ?)", [(number, *f) for f in audit.findings])
            assert number is not None
            self._link(number, files)

    def drop_outdated(self) -> None:
        with self._db:
            self._db.execute("DELETE FROM audits WHERE NOT EXISTS (SELECT 1 FROM files WHERE audit = audits.id)")

    def summary(self) -> Summary:
        findings = f"{_THIS_SCAN} JOIN findings ON findings.audit = audits.id"
        by_code = (
            f"SELECT severity, code, count(*), count(DISTINCT path) FROM {findings} GROUP BY 1, 2 ORDER BY 3 DESC, 2"
        )
        by_cause = f"SELECT cause, count(*) FROM {findings} WHERE cause NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1"
        errors, doubts = (
            self._db.execute(f"SELECT count(*), count(DISTINCT path) FROM {findings} WHERE {condition}").fetchone()
            for condition in ("severity = 'error' AND status = 'discrepancies'", IS_DOUBT)
        )
        return Summary(
            errors=errors,
            doubts=doubts,
            statuses=dict(self._db.execute(f"SELECT status, count(*) FROM {_THIS_SCAN} GROUP BY 1")),
            codes=self._db.execute(by_code).fetchall(),
            causes=dict(self._db.execute(by_cause)),
            worst=self._first("status = 'discrepancies'", _WORST_SHOWN),
            doubted=self._first(f"status != 'discrepancies' AND ({DOUBTS} OR verdict_changed)", _DOUBTED_SHOWN),
            unreadable=self._first("status = 'unreadable'", _UNREADABLE_SHOWN),
        )

    def _first(self, condition: str, count: int) -> list[Record]:
        query = f"SELECT path, report FROM {_THIS_SCAN} WHERE {condition} ORDER BY {_WORST_FIRST} LIMIT ?"
        return [json.loads(report) | {"path": path} for path, report in self._db.execute(query, (count,))]

    def _recipe_for(self, digest: str) -> str:
        return f"{self._recipe}+{fingerprint(self.reviews[digest])}" if digest in self.reviews else self._recipe

    def _audit_id(self, digest: str) -> int | None:
        row = self._db.execute(
            "SELECT id FROM audits WHERE digest = ? AND recipe = ?", (digest, self._recipe_for(digest))
        ).fetchone()
        return row[0] if row else None

    def _link(self, audit: int, files: Iterable[tuple[str, str]]) -> None:
        for path, stamp in files:
            self._db.execute("INSERT OR REPLACE INTO files VALUES (?, ?, ?)", (path, stamp, audit))
            self._db.execute("INSERT OR IGNORE INTO seen VALUES (?)", (path,))


def stored_records(connection: sqlite3.Connection) -> Iterator[Record]:
    """Every file's report, the worst first."""
    order = f"SELECT path, audit FROM {_ALL_FILES} ORDER BY {_WORST_FIRST}"
    for path, audit in connection.execute(order):
        (report,) = connection.execute("SELECT report FROM audits WHERE id = ?", (audit,)).fetchone()
        yield _current(json.loads(report)) | {"path": path}


def stored_record(connection: sqlite3.Connection, path: str, digest: str) -> Record | None:
    query = f"SELECT report FROM {_ALL_FILES} WHERE path = ? AND digest = ?"
    found = connection.execute(query, (path, digest)).fetchone()
    return _current(json.loads(found[0])) | {"path": path} if found else None


class RankedFile(NamedTuple):
    """`flagged` says that it has an error or a warning."""

    path: str
    stamp: str
    digest: str
    status: str
    flagged: bool
    codes: tuple[str, ...]
    rank: Rank


def ranked_files(connection: sqlite3.Connection) -> Iterator[RankedFile]:
    """Every file, in no order, without reading its report."""
    codes = "(SELECT group_concat(DISTINCT code) FROM findings WHERE findings.audit = audits.id)"
    query = f"SELECT path, stamp, digest, status, errors + warnings, {codes}, {RANK} FROM {_ALL_FILES}"
    for path, stamp, digest, status, flagged, own, *rank in connection.execute(query):
        yield RankedFile(path, stamp, digest, status, bool(flagged), tuple(own.split(",")) if own else (), tuple(rank))


def searchable_texts(connection: sqlite3.Connection) -> Iterator[tuple[str, str]]:
    """Each path, with its report's identity and the codes and messages of its findings."""
    identity = "SELECT group_concat(value, ' ') FROM json_each(report, '$.identity')"
    finding = "json_extract(value, '$.code') || ' ' || json_extract(value, '$.message')"
    findings = f"SELECT group_concat({finding}, ' ') FROM json_each(report, '$.findings')"
    query = f"SELECT files.path, CAST(coalesce(({identity}), '') || ' ' || coalesce(({findings}), '') AS BLOB)"
    for path, text in connection.execute(f"{query} FROM {_ALL_FILES}"):
        yield path, text.decode(errors="replace")


def _current(record: Record) -> Record:
    """A record of release 0.1.0 gains the fields that were added since."""
    return record if "outcomes" in record else record_of(report_of(record)) | {"outdated": True}
