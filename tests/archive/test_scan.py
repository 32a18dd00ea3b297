import io
import os
import resource
import shutil
import signal
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from auditor import Settings, load_results
from auditor.archive import auditing
from tests.support.archives import assert_same_results, fill, started_scan, stored, wait_for
from tests.support.command import run
from tests.support.needs import CORPUS
from tests.support.reports import fields

COUNT = 150


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    """A folder, and the database of one undisturbed scan of it."""
    folder = fill(tmp_path_factory.mktemp("archive") / "files", COUNT)
    assert run("scan", folder, "--db", folder.parent / "whole.db").returncode == 0
    return folder, folder.parent / "whole.db"


def statuses(db, root):
    reports = load_results(db)["reports"]
    return {
        str(Path(path).relative_to(root)): status for path, status in zip(reports.path, reports.status, strict=True)
    }


def test_summary_puts_the_worst_first(tmp_path):
    names = ["weather-station.txt", "wifi-card.pdf", "soil-probe-hub.pdf", "outdoor-bridge.pdf"]
    done = run("scan", *names, "--db", tmp_path / "scan.db", cwd=CORPUS)
    assert done.returncode == 1
    for line in ("4 files: 4 audited", "1  clean", "2  error[result-mismatch] in 2 files", "1  copied-value"):
        assert line in done.stdout
    worst = [line.split()[0] for line in done.stdout.partition("Worst reports\n")[2].splitlines()[:4:2]]
    assert worst[:2] == ["outdoor-bridge.pdf", "soil-probe-hub.pdf"]
    assert [path.name for path in tmp_path.iterdir()] == ["scan.db"]


def test_progress_bar_shows_rate_and_time_left(archive, tmp_path):
    shown = run("scan", archive[0], "--db", tmp_path / "scan.db", env={"FORCE_COLOR": "1", "TERM": "xterm"}).stderr
    assert all(part in shown for part in (f"/{COUNT}", "files/s", "left"))


def test_walk_takes_zip_members_and_honours_filters(tmp_path):
    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as nested:
        nested.writestr("deep.txt", fields(density="0.0385 mW/cm2"))
    with zipfile.ZipFile(tmp_path / "batch", "w", zipfile.ZIP_DEFLATED) as outer:
        for name in ("a/one.txt", "../up.txt", "old/skipped.txt", "__MACOSX/._one.txt", "notes.log"):
            outer.writestr(name, fields())
        outer.writestr("more.zip", inner.getvalue())
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "skipped.txt").write_text(fields())
    (tmp_path / "EMPTY.TXT").write_text("")
    (tmp_path / "dangling.txt").symlink_to("gone")
    (tmp_path / "circle").symlink_to(tmp_path)
    os.mkfifo(tmp_path / "pipe.txt")
    run("scan", ".", "batch", "--db", "scan.db", "--include", "*.txt", "--exclude", "old", cwd=tmp_path)
    assert statuses(tmp_path / "scan.db", tmp_path) == {
        "batch/a/one.txt": "clean",
        "batch/../up.txt": "clean",
        "batch/more.zip/deep.txt": "discrepancies",
        "EMPTY.TXT": "unreadable",
        "dangling.txt": "unreadable",
    }


def test_only_new_content_is_audited(tmp_path):
    def scan(*options):
        return run("scan", ".", "--db", "scan.db", *options, cwd=tmp_path).stdout.splitlines()[0]

    fill(tmp_path, 3)
    shutil.copy(tmp_path / "0000.txt", tmp_path / "copy.txt")
    assert scan() == "4 files: 3 audited, 1 identical to another"
    assert scan() == "4 files: 4 unchanged"
    (tmp_path / "0001.txt").write_text(fields(density="0.0385 mW/cm2"))
    assert scan() == "4 files: 3 unchanged, 1 audited"
    assert statuses(tmp_path / "scan.db", tmp_path)["0001.txt"] == "discrepancies"
    assert scan("--tolerance", "1") == "4 files: 3 audited, 1 identical to another"
    assert stored(tmp_path / "scan.db") == 4


def test_new_version_or_password_audits_again(monkeypatch):
    recipes = {auditing.recipe_of(Settings()), auditing.recipe_of(replace(Settings(), password="sesame"))}
    monkeypatch.setattr(auditing, "__version__", "99")
    assert len(recipes | {auditing.recipe_of(Settings())}) == 3


@pytest.mark.parametrize("how", ["Ctrl-C", "kill -9"])
def test_stopped_scan_goes_on_with_nothing_lost_or_doubled(how, archive, tmp_path):
    db = tmp_path / "scan.db"
    process = started_scan(archive[0], db)
    workers = psutil.Process(process.pid).children()
    if how == "Ctrl-C":
        os.killpg(process.pid, signal.SIGINT)
        assert ("Traceback" in process.communicate()[1], process.returncode) == (False, 130)
    else:
        process.kill()
        process.communicate()
    wait_for(lambda: not any(worker.is_running() and worker.status() != "zombie" for worker in workers))
    done = stored(db)
    assert 5 <= done < COUNT
    assert f"{done} unchanged" in run("scan", archive[0], "--db", db).stdout
    assert_same_results(db, archive[1])


def test_scan_goes_on_after_a_full_disk(archive, tmp_path):
    db = tmp_path / "scan.db"
    done = run(
        "scan", archive[0], "--db", db, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300_000,) * 2)
    )
    assert (done.returncode, "Free some space" in done.stderr) == (2, True)
    assert "unchanged" in run("scan", archive[0], "--db", db).stdout
    assert_same_results(db, archive[1])


def test_killed_worker_costs_no_file(archive, tmp_path):
    process = started_scan(archive[0], tmp_path / "scan.db")
    psutil.Process(process.pid).children()[0].kill()
    process.communicate()
    assert process.returncode == 0
    assert_same_results(tmp_path / "scan.db", archive[1])


def test_second_scan_on_one_database_is_refused(archive, tmp_path):
    first = started_scan(archive[0], tmp_path / "scan.db")
    first.send_signal(signal.SIGSTOP)
    second = run("scan", archive[0], "--db", tmp_path / "scan.db")
    first.send_signal(signal.SIGCONT)
    first.communicate()
    assert (first.returncode, second.returncode, "another scan" in second.stderr) == (0, 2, True)


@pytest.mark.parametrize(
    ("kind", "message"), [("text", "not a database"), ("other", "not a database"), ("newer", "newer")]
)
def test_foreign_or_newer_database_is_refused_untouched(kind, message, archive, tmp_path):
    db = tmp_path / "scan.db"
    if kind == "text":
        db.write_text("my notes")
    else:
        if kind == "newer":
            shutil.copy(archive[1], db)
        with closing(sqlite3.connect(db)) as connection:
            connection.executescript("CREATE TABLE mine (x); PRAGMA user_version = 99;")
    before = db.read_bytes()
    for done in (run("scan", archive[0], "--db", db), run("export", db, "--output", tmp_path / "out.csv")):
        assert (done.returncode, message in done.stderr) == (2, True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"scan.db": before}


@pytest.mark.parametrize(("limit", "value"), [("--timeout", 2), ("--max-memory-mb", 150)])
def test_file_past_a_limit_is_recorded_and_the_scan_goes_on(limit, value, tmp_path):
    fill(tmp_path, 3)
    (tmp_path / "0000.txt").write_text("x = 1.5 dBm + 2 dBi, " * 700_000)
    done = run("scan", ".", "--db", "scan.db", limit, value, "--jobs", 1, cwd=tmp_path)
    assert (done.returncode, limit in done.stdout) == (2, True)
    assert statuses(tmp_path / "scan.db", tmp_path) == {
        "0000.txt": "unreadable",
        "0001.txt": "clean",
        "0002.txt": "clean",
    }
