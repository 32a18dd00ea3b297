"""Archives rank by proof. `format-1/` holds a database that release 0.1.0 wrote, and that release's exports of it."""

import io
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from rich.console import Console

from auditor import CheckStatus, Report, Settings, Status, load_results
from auditor.archive.auditing import audit_of, recipe_of
from auditor.archive.database import for_reading, for_scanning
from auditor.archive.ranking import rank_of
from auditor.archive.store import Store, ranked_files
from auditor.render.summary import print_summary
from auditor.report import Decision, unreadable
from tests.support.command import run
from tests.support.judged import doubt, doubted, error, result
from tests.support.needs import CORPUS

RELEASED = Path(__file__).with_name("format-1")


def report(status, *findings):
    checks = (result(1, CheckStatus.MISMATCH), doubted(2))
    return Report(path="", status=status, checks=checks, findings=findings)


WORST_FIRST = {
    "verdict": report(Status.DISCREPANCIES, error(1, 0, verdict_changed=True)),
    "understated": report(Status.DISCREPANCIES, error(1, 0, direction="understated", factor=2.0)),
    "error beside a grave doubt": report(Status.DISCREPANCIES, error(1, 0), doubt(2, 1, verdict_changed=True)),
    "grave doubt": report(Status.INCOMPLETE, doubt(2, 1, verdict_changed=True, direction="understated", factor=99.0)),
    "doubt": report(Status.INCOMPLETE, doubt(2, 1)),
    "unreadable": unreadable("", "it is empty"),
    "unchecked": report(Status.INCOMPLETE),
    "warned": report(Status.CLEAN, replace(doubt(2, 1), code="pi-mixed")),
    "dismissed": report(Status.CLEAN, replace(error(1, 0, verdict_changed=True), decision=Decision.DISMISSED)),
}


def fill(db):
    with for_scanning(db) as connection:
        store = Store(connection, recipe_of(Settings()), {})
        for name in sorted(WORST_FIRST):
            store.add(name, audit_of(WORST_FIRST[name]), [(name, "stamp")])
        return store.summary()


@pytest.fixture
def old(tmp_path):
    return Path(shutil.copy(RELEASED / "scan.db", tmp_path))


def test_proven_errors_come_first_and_doubts_are_counted_apart(tmp_path):
    console = Console(file=io.StringIO(), width=200)
    print_summary(console, fill(tmp_path / "scan.db"), {})
    reports = load_results(tmp_path / "scan.db")["reports"]
    assert list(reports.path) == list(WORST_FIRST)
    assert (list(reports.errors), list(reports.doubts)) == ([1, 1, 1, 0, 0, 1, 0, 0, 0], [0, 0, 1, 1, 1, 0, 0, 0, 0])
    worst, _, doubts = console.file.getvalue().partition("In doubt\n")
    assert ("3  proven errors in 3 files" in worst, "3  doubts in 3 files" in worst) == (True, True)
    assert doubts.startswith("  grave doubt  verdict may change")


def test_report_in_hand_ranks_as_its_stored_audit(tmp_path):
    fill(tmp_path / "scan.db")
    with for_reading(tmp_path / "scan.db") as connection:
        stored = {file.path: file.rank for file in ranked_files(connection)}
    assert stored == {name: rank_of(own) for name, own in WORST_FIRST.items()}


@pytest.mark.parametrize("table", ["reports", "checks", "findings"])
def test_database_of_the_first_release_opens_whole_and_unchanged(old, table, tmp_path):
    run("export", old, "--table", table, "--output", tmp_path / "out.csv")
    then, now = pd.read_csv(RELEASED / f"{table}.csv"), pd.read_csv(tmp_path / "out.csv")
    pd.testing.assert_frame_equal(now.iloc[:, : len(then.columns)], then)
    assert old.read_bytes() == (RELEASED / "scan.db").read_bytes()


def test_errors_of_the_first_release_do_not_pass_as_proven(old, tmp_path):
    fill(old)
    reports = load_results(old)["reports"]
    assert list(reports.outdated[:6]) == [False, False, False, True, True, False]
    run("export", old, "--output", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert ("14 reports: 3 with proven errors, 3 with doubts" in page, "5 reports not counted" in page) == (True, True)


def test_audits_of_the_first_release_are_not_reused(old, tmp_path):
    path = Path(shutil.copy(CORPUS / "light-switch.txt", tmp_path)).resolve()
    status = path.stat()
    with closing(sqlite3.connect(old)) as connection, connection:
        stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        connection.execute(
            "UPDATE files SET path = ?, stamp = ? WHERE path LIKE '%light-switch.txt'", (str(path), stamp)
        )
    assert run("scan", path, "--db", old).stdout.startswith("1 file: 1 audited")
    reports = load_results(old)["reports"]
    assert (len(reports), list(reports.path[~reports.outdated])) == (5, [str(path)])
