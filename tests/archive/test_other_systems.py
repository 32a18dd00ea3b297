"""Paths of Windows and older versions of Dask, as far as they can be tried here."""

import sqlite3
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from auditor.archive.database import read_only_address
from auditor.archive.runners import thread_count


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\server\share\scan 1.db"), "file:////server/share/scan%201.db?mode=ro"),
        (PureWindowsPath(r"C:\scans\100%#.db"), "file:///C:/scans/100%25%23.db?mode=ro"),
        (PurePosixPath("/scans/a?.db"), "file:///scans/a%3F.db?mode=ro"),
    ],
)
def test_address_of_a_database_names_no_host(path, address):
    assert read_only_address(path) == address


def test_sqlite_opens_the_address_of_a_unc_path(tmp_path):
    with closing(sqlite3.connect(tmp_path / "scan.db")) as connection:
        connection.execute("PRAGMA user_version = 7")
    # Linux takes //tmp/x for /tmp/x, so its first folders can play the server and the share.
    unc = PureWindowsPath(f"/{tmp_path}/scan.db")
    assert unc.drive.startswith("\\\\")
    with closing(sqlite3.connect(read_only_address(unc), uri=True)) as connection:
        assert connection.execute("PRAGMA user_version").fetchone() == (7,)


def test_threads_are_counted_whether_or_not_the_scheduler_gives_a_total():
    workers = {"a": {"nthreads": 8}, "b": {"nthreads": 4}}
    assert (thread_count({"workers": workers}), thread_count({"workers": workers, "total_threads": 64})) == (12, 64)
