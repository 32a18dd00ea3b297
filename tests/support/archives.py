"""Folders to scan, and scans that are stopped midway."""

import sqlite3
import subprocess
import time
from contextlib import closing

from auditor import load_results
from tests.support.command import COMMAND
from tests.support.generator import LAYOUTS, make_radios, make_style, write


def fill(folder, count):
    folder.mkdir(exist_ok=True)
    for seed in range(count):
        text = write(make_radios(seed), make_style(seed, LAYOUTS[seed % len(LAYOUTS)]))
        (folder / f"{seed:04}.txt").write_text(text, encoding="utf-8")
    return folder


def stored(db):
    try:
        with closing(sqlite3.connect(f"{db.as_uri()}?mode=ro", uri=True)) as connection:
            return connection.execute("SELECT count(*) FROM files").fetchone()[0]
    except sqlite3.Error:
        return 0


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


def started_scan(folder, db, *options):
    """A scan in its own process group that has stored a few files."""
    command = [*COMMAND, "scan", folder, "--db", db, *options]
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    )
    wait_for(lambda: stored(db) >= 5 or process.poll() is not None)
    assert process.poll() is None, process.communicate()
    return process


def assert_same_results(db, other):
    for (name, frame), expected in zip(load_results(db).items(), load_results(other).values(), strict=True):
        assert frame.equals(expected), name
