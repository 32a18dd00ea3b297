"""What the desk refuses. Every request goes to a desk that the test has started."""

import json
import socket
import sqlite3
from contextlib import closing

import psutil
import pytest

from tests.support.command import run
from tests.support.desk import Desk
from tests.support.reports import fields

SECRET = "a private note"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guards")
    (folder / "given.txt").write_text(fields(density="0.0385 mW/cm2"))
    (folder / "private.txt").write_text(SECRET)
    with Desk(folder / "reviews", folder / "given.txt", "--max-file-mb", "0.1") as started:
        started.report = f"/api/reports/{started.rows()[0]['id']}"
        yield started


def test_listens_on_loopback_only(desk):
    sockets = psutil.Process(desk.process.pid).net_connections()
    assert [tuple(own.laddr) for own in sockets if own.status == "LISTEN"] == [("127.0.0.1", desk.port)]


@pytest.mark.parametrize("token", ["", "wrong", "é"])
def test_needs_its_token(desk, token):
    reads = ["/", "/api/queue", *(desk.report + part for part in ("", "/sheet", "/pages/1", "/downloads/letter.md"))]
    asked = [*(("GET", path) for path in reads), ("POST", "/api/files"), ("DELETE", desk.report)]
    assert {desk.ask(method, path, token=token).status for method, path in asked} == {403}


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Host", "localhost:{port}", 200),
        ("Host", "desk.invalid:{port}", 403),
        ("Host", "127.0.0.1", 403),
        ("Origin", "http://127.0.0.1:{port}", 200),
        ("Origin", "http://desk.invalid", 403),
        ("Origin", "http://127.0.0.1:1", 403),
        ("Origin", "null", 403),
    ],
)
def test_refuses_a_foreign_host_or_origin(desk, header, value, status):
    headers = {header: value.format(port=desk.port)}
    assert {desk.ask("GET", path, headers=headers).status for path in ("/api/queue", "/static/main.js")} == {status}


def test_every_answer_carries_the_policy(desk):
    for answer in (desk.ask("GET", "/"), desk.ask("GET", "/", token=""), desk.ask("GET", "/nowhere")):
        policy = answer.headers["Content-Security-Policy"]
        assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)
        assert (answer.headers["Cache-Control"], answer.headers["Referrer-Policy"]) == ("no-store", "no-referrer")
    assert (
        desk.ask("GET", f"{desk.report}/downloads/audit.html").headers["Content-Disposition"].startswith("attachment")
    )


@pytest.mark.parametrize(
    "path",
    [
        "/private.txt",
        "/static/../routes.py",
        "/static/..%2Froutes.py",
        "/static/../api/queue",
        "/api/reports/private.txt",
    ],
)
def test_serves_no_file_that_was_not_given(desk, path):
    assert desk.ask("GET", path).status == 404


def test_path_in_a_database_yields_only_the_content_that_was_scanned(tmp_path):
    (tmp_path / "report.txt").write_text(fields())
    (tmp_path / "private.txt").write_text(SECRET)
    run("scan", tmp_path / "report.txt", "--db", tmp_path / "scan.db")
    with closing(sqlite3.connect(tmp_path / "scan.db")) as connection, connection:
        connection.execute("UPDATE files SET path = ?", (str(tmp_path / "private.txt"),))
    with Desk(tmp_path / "reviews", tmp_path / "scan.db") as own:
        report = f"/api/reports/{own.rows()[0]['id']}"
        assert {own.ask("GET", report + part).status for part in ("/sheet", "/numbers", "/pages/1")} == {422}
        assert SECRET.encode() not in own.ask("GET", f"{report}/downloads/audit.html").body


def test_dropped_name_cannot_leave_the_folder_and_a_given_file_is_never_deleted(desk):
    dropped = desk.drop("../../../..\\.escaped\0.txt", fields())
    (copy,) = desk.reviews.parent.rglob("*escaped*")
    assert (copy.name, copy.is_relative_to(desk.reviews / "desk" / "dropped")) == ("escaped_.txt", True)
    assert (desk.ask("DELETE", f"/api/reports/{dropped}").status, copy.exists()) == (200, False)
    assert (desk.ask("DELETE", desk.report).status, (desk.reviews.parent / "given.txt").exists()) == (400, True)
    assert desk.reviews.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("header", "sent"),
    [(("Content-Length", "5000000"), b""), (("Transfer-Encoding", "chunked"), b"186a1\r\n" + b"x" * 100_001 + b"\r\n")],
    ids=["declared", "streamed"],
)
def test_large_upload_is_refused_before_its_end_has_been_sent(desk, header, sent):
    with desk.connect() as connection:
        connection.putrequest("POST", f"/api/files?name=large.txt&token={desk.token}")
        connection.putheader(*header)
        connection.endheaders(sent)
        answer = connection.getresponse()
        assert (answer.status, b"--max-file-mb" in answer.read()) == (413, True)
    assert list(desk.reviews.rglob("*large*")) == []


@pytest.mark.parametrize(
    ("kind", "order", "cause"),
    [
        ("decisions", "{", "truncated"),
        ("decisions", {"finding": "gone@1:1", "action": "confirm"}, "that finding is gone"),
        ("decisions", {"finding": "result-mismatch@7:16", "action": "dismiss", "remark": " "}, "needs a reason"),
        ("corrections", {"line": 99, "column": 1, "role": "gain", "unit": "dBi"}, "no number was read"),
        ("corrections", {"line": 7, "column": 16, "role": "gain", "unit": "cm"}, "unknown unit"),
        ("inputs", {"name": "distance", "value": "far"}, "write it like 20cm"),
    ],
)
def test_bad_order_says_why_and_saves_nothing(desk, kind, order, cause):
    answer = desk.ask("POST", f"{desk.report}/{kind}", order if isinstance(order, str) else json.dumps(order))
    assert (answer.status, cause in json.loads(answer.body)["error"]) == (400, True)
    assert list(desk.reviews.glob("*.json")) == []


def test_bad_start_says_why(tmp_path):
    (tmp_path / "file").write_text("")
    with closing(sqlite3.connect(tmp_path / "other.db")) as connection:
        connection.execute("CREATE TABLE mine (x)")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        starts = {
            "cannot listen on port": ["--port", taken.getsockname()[1]],
            "from 0 to 65535": ["--port", 70000],
            "cannot open missing.pdf": ["missing.pdf"],
            "not a database of `mpe-audit scan`": ["other.db"],
            "cannot write in file": ["--reviews", "file"],
        }
        for cause, arguments in starts.items():
            done = run("serve", "--no-browser", "--reviews", "reviews", *arguments, cwd=tmp_path)
            assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
