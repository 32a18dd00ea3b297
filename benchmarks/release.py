"""A long table, against the first release."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import workloads
from benchmarks.measuring import Row, compared

RELEASE = "52fc575"
_ROOT = Path(__file__).parents[1]
_TIMED_AUDIT = """
import sys, time, auditor
auditor.audit(sys.argv[1])
started = time.process_time()
report = auditor.audit(sys.argv[2])
print(time.process_time() - started, report.verified)
"""


def release(folder: Path) -> Iterator[Row]:
    archive = subprocess.run(["git", "archive", RELEASE, "auditor"], cwd=_ROOT, capture_output=True, check=False)
    if archive.returncode:
        yield f"against release {RELEASE}", "", "not measured", "it needs the repository's history"
        return
    (old := folder / RELEASE).mkdir()
    subprocess.run(["tar", "x"], cwd=old, input=archive.stdout, check=True)
    warm_up, table = folder / "10.txt", folder / "1000.txt"
    warm_up.write_bytes(workloads.long_table(10))
    table.write_bytes(workloads.long_table(1000))
    turns = [[_timed(root, warm_up, table) for root in (_ROOT, old)] for _ in range(3)]
    (ours, verified), (theirs, verified_then) = (min(own) for own in zip(*turns, strict=True))
    work, target, ratio, times = compared(f"1,000 table rows against release {RELEASE}", "at most 0.25×", ours, theirs)
    yield work, target, ratio, f"{times}; {verified:,} and {verified_then:,} results"


def _timed(root: Path, *files: Path) -> tuple[float, int]:
    environment = os.environ | {"PYTHONPATH": str(root)}
    seconds, verified = subprocess.check_output(
        [sys.executable, "-c", _TIMED_AUDIT, *files], cwd=root, env=environment
    ).split()
    return float(seconds), int(verified)
