"""Open a scan database: ours, not newer than we know, and for one scan at a time."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from urllib.parse import quote

import filelock

from auditor.errors import UsageError

APPLICATION_ID = 0x4D504541  # "MPEA"
SCHEMA_VERSION = 1
_SCHEMA = """
CREATE TABLE audits (
    id INTEGER PRIMARY KEY,
    digest TEXT NOT NULL,            -- SHA-256 of the content
    recipe TEXT NOT NULL,            -- the product's version, and a hash of the settings
    status TEXT NOT NULL,
    verdict_changed INTEGER NOT NULL,
    understated_by REAL,
    errors INTEGER NOT NULL,
    warnings INTEGER NOT NULL,
    report TEXT NOT NULL,            -- as `check --format json` prints it
    UNIQUE (digest, recipe)
);
CREATE TABLE findings (
    audit INTEGER NOT NULL REFERENCES audits ON DELETE CASCADE,
    code TEXT NOT NULL,
    severity TEXT NOT NULL,
    cause TEXT
);
CREATE INDEX findings_by_audit ON findings (audit);
CREATE TABLE files (
    path TEXT PRIMARY KEY,
    stamp TEXT NOT NULL,             -- size and times; empty where the file must be tried again
    audit INTEGER NOT NULL REFERENCES audits
);
CREATE INDEX files_by_audit ON files (audit);
"""
_LOCK_WAIT = 3  # seconds: the workers of a killed scan hold its lock until they notice


def own_files(path: Path) -> frozenset[str]:
    return frozenset(f"{path.resolve()}{suffix}" for suffix in ("", "-wal", "-shm", "-journal", ".lock"))


@contextmanager
def for_scanning(path: Path) -> Iterator[sqlite3.Connection]:
    _refuse_foreign(path, may_be_new=True)
    with _plain_errors(path), _lock(path), closing(sqlite3.connect(path, timeout=30)) as connection:
        if _version(connection, path) == 0:
            marks = f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {SCHEMA_VERSION};"
            connection.executescript(f"BEGIN; {marks} {_SCHEMA} COMMIT;")
        # The log makes each commit cheap, and lets an export read while the scan writes.
        connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;")
        try:
            yield connection
        finally:
            with suppress(sqlite3.Error):  # at rest it is one file, which opens on read-only media too
                connection.rollback()
                connection.executescript("PRAGMA busy_timeout = 0; PRAGMA journal_mode = DELETE;")


@contextmanager
def for_reading(path: Path) -> Iterator[sqlite3.Connection]:
    _refuse_foreign(path, may_be_new=False)
    address = read_only_address(path.resolve())
    with _plain_errors(path), closing(sqlite3.connect(address, uri=True, timeout=30)) as connection:
        _version(connection, path)
        yield connection


def read_only_address(path: PurePath) -> str:
    """SQLite refuses a URI that names a host, so the server of a UNC path goes in the path: file:////server/share."""
    name = path.as_posix()
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?mode=ro"


def _refuse_foreign(path: Path, may_be_new: bool) -> None:
    """By the header's bytes: merely opening a database can change it."""
    try:
        if path.exists() and not path.is_file():
            raise UsageError(f"{path} is not a file")
        with path.open("rb") as stream:
            header = stream.read(100)
    except OSError as error:
        if may_be_new and isinstance(error, FileNotFoundError) and path.parent.is_dir():
            return
        raise UsageError(f"cannot open the database {path}: {error.strerror}") from None
    if may_be_new and not header:
        return
    if not header.startswith(b"SQLite format 3\0") or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise UsageError(f"{path} is not a database of `mpe-audit scan`; it was left as it is")
    _refuse_newer(int.from_bytes(header[60:64]), path)


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    _refuse_newer(version, path)
    return version


def _refuse_newer(version: int, path: Path) -> None:
    if version > SCHEMA_VERSION:
        raise UsageError(f"{path} was written by a newer mpe-audit (format {version}): upgrade to open it")


@contextmanager
def _lock(path: Path) -> Iterator[None]:
    lock = filelock.FileLock(f"{path.resolve()}.lock")
    try:
        lock.acquire(timeout=_LOCK_WAIT)
    except filelock.Timeout:
        raise UsageError(f"another scan is writing to {path}: wait for it to end, or name another database") from None
    except OSError as error:
        raise UsageError(f"cannot write the database {path}: {error.strerror}") from None
    try:
        yield
    finally:
        with suppress(OSError):
            Path(lock.lock_file).unlink()
        lock.release()


@contextmanager
def _plain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        is_disk = getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))
        advice = ". Free some space: what was stored is safe, and the same command goes on from there" * is_disk
        raise UsageError(f"the database {path} failed: {error}{advice}") from None
