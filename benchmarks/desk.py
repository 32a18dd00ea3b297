"""The review desk, through its own addresses: a correction against a first audit, and a long queue against a short."""

from __future__ import annotations

import hashlib
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

from benchmarks import workloads
from benchmarks.measuring import Row, command, compared, fastest
from tests.support.command import COMMAND
from tests.support.desk import Desk

_TURNS = 7
_CORPUS = Path(__file__).parents[1] / "corpus"


def desk(folder: Path) -> Iterator[Row]:
    yield from _corrections(folder)
    yield from _queues(folder)


def _corrections(folder: Path) -> Iterator[Row]:
    files = {
        "1 page": (_CORPUS / "wifi-card.pdf").read_bytes(),
        "3 pages": workloads.exhibit(),
        "100 pages": workloads.test_report(100),
        "a text": (_CORPUS / "thermostat.txt").read_bytes(),
    }
    with Desk(folder / "reviews") as own:
        for name, data in files.items():
            # Each turn has other bytes, so that nothing is known of them; the first warms the workers.
            turns = [_audit_and_correct(own, data + b"\n" * turn) for turn in range(_TURNS + 1)][1:]
            first, corrected = map(min, zip(*turns, strict=True))
            yield compared(f"desk: a correction against the first audit, {name}", "under 1×", corrected, first)


def _audit_and_correct(own: Desk, data: bytes) -> tuple[float, float]:
    """Each runs from the request to the report. The audit starts before the drop is answered, so the drop counts."""
    started = time.perf_counter()
    report = f"reports/{own.drop('report', data)}"
    own.get(report)
    first = time.perf_counter() - started
    number = next(number for number in own.get(f"{report}/numbers") if number["role"] == "gain")
    order = {"line": number["place"]["line"], "column": number["place"]["column"], "role": "gain", "unit": "dBd"}
    return first, _seconds(partial(own.post, f"{report}/corrections", **order, whole_column=True))


def _seconds(work: Callable[[], object]) -> float:
    return fastest(work, rounds=1, clock=time.perf_counter)[0]


def _queues(folder: Path) -> Iterator[Row]:
    files = workloads.fill_archive(folder / "desk-files", 200)
    command(*COMMAND, "scan", files, "--db", folder / "seed.db")()
    databases = [_multiplied(folder / "seed.db", folder / f"queue-{count}.db", count) for count in (10_000, 1000)]
    turns = [[_open_queue(folder / "reviews", db) for db in databases] for _ in range(_TURNS)]
    for index, what in enumerate(("from the command to its first page", "its first page alone")):
        long, short = (min(turn[size][index] for turn in turns) for size in (0, 1))
        yield compared(f"desk: a queue of 10,000 against 1,000, {what}", "at most 2×", long, short)


def _open_queue(reviews: Path, db: Path) -> tuple[float, float]:
    started = time.perf_counter()
    with Desk(reviews, db) as own:
        page = _seconds(lambda: (own.get("desk"), own.get("queue")))
        return time.perf_counter() - started, page


def _multiplied(seed: Path, db: Path, count: int) -> Path:
    """The scan's audits again and again, each as a content of its own."""
    with closing(sqlite3.connect(seed)) as source, closing(sqlite3.connect(db)) as own:
        source.backup(own)
        originals = own.execute("SELECT path, stamp, audit FROM files").fetchall()
        for number in range(count - len(originals)):
            path, stamp, audit = originals[number % len(originals)]
            columns = "recipe, status, verdict_changed, understated_by, errors, warnings, report"
            digest = hashlib.sha256(b"%d" % number).hexdigest()
            copy = own.execute(
                f"INSERT INTO audits SELECT NULL, ?, {columns} FROM audits WHERE id = ?", (digest, audit)
            )
            findings = "INSERT INTO findings SELECT ?, code, severity, cause FROM findings WHERE audit = ?"
            own.execute(findings, (copy.lastrowid, audit))
            link = Path(f"{path}.{db.stem}.{number}")
            link.symlink_to(path)
            own.execute("INSERT INTO files VALUES (?, ?, ?)", (str(link), stamp, copy.lastrowid))
        own.commit()
    return db
