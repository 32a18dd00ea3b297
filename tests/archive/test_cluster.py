"""A real Dask scheduler and two workers on the loopback interface."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.support.archives import assert_same_results, fill, started_scan, stored, wait_for
from tests.support.command import run

COUNT = 120


@pytest.fixture
def cluster(tmp_path):
    processes = []

    def dask(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen(command, cwd=tmp_path, start_new_session=True, stderr=subprocess.DEVNULL))
        return processes[-1]

    try:
        card = tmp_path / "scheduler.json"
        dask("scheduler", "--port", "0", "--scheduler-file", card)
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        yield address, [dask("worker", address, "--nthreads", "1") for _ in range(2)], processes[0]
    finally:
        for process in processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def test_cluster_that_loses_a_worker_gives_the_results_of_one_machine(cluster, tmp_path):
    address, workers, _ = cluster
    folder = fill(tmp_path / "files", COUNT)
    (folder / "empty.txt").write_text("")
    run("scan", folder, "--db", tmp_path / "local.db")
    scan = started_scan(folder, tmp_path / "cluster.db", "--scheduler", address)
    os.killpg(workers[0].pid, signal.SIGKILL)
    assert stored(tmp_path / "cluster.db") < COUNT
    output, errors = scan.communicate(timeout=300)
    assert (scan.returncode, f"{COUNT + 1} audited" in output) == (2, True), errors
    assert_same_results(tmp_path / "cluster.db", tmp_path / "local.db")


def test_lost_scheduler_ends_the_scan_and_blames_no_file(cluster, tmp_path):
    address, _, scheduler = cluster
    folder = fill(tmp_path / "files", COUNT)
    scan = started_scan(folder, tmp_path / "scan.db", "--scheduler", address)
    scheduler.kill()
    errors = scan.communicate(timeout=300)[1]
    assert (scan.returncode, "the cluster at" in errors, "Traceback" in errors) == (2, True, False), errors
    assert run("scan", folder, "--db", tmp_path / "scan.db").returncode == 0
