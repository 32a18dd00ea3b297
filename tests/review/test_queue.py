"""The desk's queue and what it keeps, without a browser."""

import io
import json
import os
import shutil
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from auditor import Settings, review
from auditor.errors import UnreadableError
from auditor.review.desk.audits import Audits
from auditor.review.desk.storage import Storage
from auditor.review.saved.record import Review
from tests.support.archives import fill, wait_for
from tests.support.command import COMMAND, run
from tests.support.desk import Desk
from tests.support.needs import CORPUS, ROOT
from tests.support.reports import TABLE, fields

WRONG = fields(density="0.0385 mW/cm2")


def names(rows):
    return [row["name"] for row in rows]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return stream.getvalue()


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    folder = tmp_path_factory.mktemp("queue")
    files = fill(folder / "files", 55)
    for name in ("outdoor-bridge.pdf", "wifi-card.pdf", "light-switch.txt"):
        shutil.copy(CORPUS / name, files)
    for name in ("moved", "changed", "touched"):
        (files / f"{name}.txt").write_text(f"{WRONG}\n{name}")
    (files / "batch.zip").write_bytes(zipped({"a/member.txt": WRONG}))
    run("scan", files, "--db", folder / "scan.db")
    (files / "moved.txt").unlink()
    (files / "changed.txt").write_text(fields())
    (files / "touched.txt").touch()
    before = (folder / "scan.db").read_bytes()
    with Desk(folder / "reviews", folder / "scan.db") as desk:
        yield desk
    assert (folder / "scan.db").read_bytes() == before


def test_queue_of_a_scan_is_paged_searched_and_filtered(scanned):
    assert (names(scanned.rows())[0], len(scanned.rows()), len(scanned.rows(page=1))) == ("outdoor-bridge.pdf", 50, 12)
    assert names(scanned.rows(search="2zzzz-lw311 copied")) == ["wifi-card.pdf"]
    assert names(scanned.rows(code="verdict-mismatch")) == ["outdoor-bridge.pdf"]
    assert names(scanned.rows(status="incomplete", search="switch")) == ["light-switch.txt"]


@pytest.mark.parametrize(
    ("name", "absence"), [("moved", "moved"), ("changed", "changed"), ("touched", None), ("member", None)]
)
def test_row_leads_to_its_evidence_or_says_why_not(scanned, name, absence):
    (row,) = scanned.rows(search=f"{name}.txt")
    report = scanned.get(f"reports/{row['id']}")
    assert (row["absence"], report["absence"], report["status"]) == (absence, absence, "discrepancies")
    assert (b"0.0385" in scanned.ask("GET", f"/api/reports/{row['id']}/sheet").body) == (absence is None)


def test_decisions_reach_the_queue_and_its_filter_after_a_restart(scanned):
    (row,) = scanned.rows(search="wifi-card")
    finding = scanned.get(f"reports/{row['id']}")["findings"][0]["key"]
    scanned.post(f"reports/{row['id']}/decisions", finding=finding, action="dismiss", remark="explained")
    scanned.kill()
    scanned.start()
    assert [(own["name"], own["status"]) for own in scanned.rows(decision="dismissed")] == [("wifi-card.pdf", "clean")]
    assert "wifi-card.pdf" not in names(scanned.rows(decision="open"))


def test_database_of_the_first_release_opens(tmp_path):
    with Desk(tmp_path, ROOT / "tests" / "archive" / "format-1" / "scan.db") as desk:
        rows = desk.rows()
    assert (names(rows)[:2], {row["outdated"] for row in rows}) == (["outdoor-bridge.pdf", "wifi-card.pdf"], {True})


def test_file_that_cannot_be_read_says_why_and_the_rest_go_on(tmp_path):
    fill(tmp_path / "files", 2)
    (tmp_path / "files" / "huge.txt").write_text("x = 1.5 dBm + 2 dBi, " * 700_000)
    with Desk(tmp_path / "reviews", tmp_path / "files", "--max-memory-mb", 150, "--jobs", 1) as desk:
        desk.drop("empty.pdf", b"")
        desk.drop("batch.zip", zipped({"one.txt": WRONG, "two.txt": fields()}))
        rows = {row["name"]: row for row in desk.rows()}
    assert "it is empty" in rows.pop("empty.pdf")["headline"]
    assert "--max-memory-mb" in rows.pop("huge.txt")["headline"]
    assert {name: row["status"] for name, row in rows.items()} == {
        "batch.zip/one.txt": "discrepancies",
        **dict.fromkeys(("0000.txt", "0001.txt", "batch.zip/two.txt"), "clean"),
    }


def test_failure_is_remembered_until_the_reviewer_tries_again(tmp_path):
    class Crew:
        runs = 0

        def run(self, *task):
            self.runs += 1
            raise UnreadableError("it took too long")

    audits, crew, blank = Audits(Settings(), Storage(tmp_path, None)), Crew(), Review(sha256="0" * 64)
    assert ({audits.for_queue(crew, b"", blank).status for _ in range(2)}, crew.runs) == ({"unreadable"}, 1)
    audits.forget(blank)
    assert (audits.for_queue(crew, b"", blank).status, crew.runs) == ("unreadable", 2)


def test_two_desks_at_once_lose_no_change_and_twins_share_a_review(tmp_path):
    with Desk(tmp_path) as one, Desk(tmp_path) as other, ThreadPoolExecutor(8) as threads:
        reports = [(desk, f"reports/{desk.drop('report.txt', TABLE)}") for desk in (one, other)]
        places = [number["place"] for number in one.get(f"{reports[0][1]}/numbers")][-8:]

        def correct(number):
            (desk, report), place = reports[number % 2], places[number]
            desk.post(f"{report}/corrections", line=place["line"], column=place["column"], role="none")

        list(threads.map(correct, range(8)))
        assert [len(desk.get(report)["corrections"]) for desk, report in reports] == [8, 8]
        report, _ = (f"reports/{one.drop(name, WRONG)}" for name in ("first.txt", "twin.txt"))
        one.rows()
        one.post(f"{report}/decisions", finding=one.get(report)["findings"][0]["key"], action="confirm")
        assert names(one.rows(decision="confirmed")) == ["first.txt", "twin.txt"]


def test_damaged_review_is_named_and_never_written_over(tmp_path):
    with Desk(tmp_path) as desk:
        report = f"reports/{desk.drop('report.txt', fields(distance=None))}"
        desk.post(f"{report}/inputs", name="distance", value="20cm")
        (path,) = tmp_path.glob("*.json")
        path.write_bytes(damaged := path.read_bytes()[:-9])
        answer = desk.ask("POST", f"/api/{report}/inputs", json.dumps({"name": "distance", "value": "1m"}))
    assert (answer.status, path.name.encode() in answer.body, path.read_bytes()) == (400, True, damaged)


def test_plain_start_opens_the_browser_and_saves_in_the_data_folder(tmp_path):
    browser, opened = tmp_path / "browser", tmp_path / "opened"
    browser.write_text(f'#!/bin/sh\necho "$1" > {opened}\n')
    browser.chmod(0o700)
    env = os.environ | {"BROWSER": str(browser), "XDG_DATA_HOME": str(tmp_path)}
    command = [*COMMAND, "serve", CORPUS / "light-switch.txt"]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = wait_for(lambda: opened.exists() and opened.read_text())
        finally:
            process.terminate()
        printed = process.stdout.read()
    assert (address in printed, str(tmp_path / "mpe-audit" / "reviews") in printed) == (True, True)


def test_sample_is_the_corpus_s():
    sample = Path(review.__file__).parent / "desk" / "sample" / "wifi-card.pdf"
    assert sample.read_bytes() == (CORPUS / "wifi-card.pdf").read_bytes(), "run `make generated`"
