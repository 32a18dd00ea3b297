"""Time and memory of a function or a command."""

from __future__ import annotations

import subprocess
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil


def fastest(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """The best time of each, in seconds. They take turns, so that a busy moment hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, own in zip(works, times, strict=True):
            started = time.perf_counter()
            work()
            own.append(time.perf_counter() - started)
    return [min(own) for own in times]


def command(*arguments: str | Path) -> Callable[[], object]:
    return lambda: subprocess.run(arguments, capture_output=True, check=False)


def allocated(work: Callable[[], object]) -> int:
    """The peak of what Python allocates, in bytes."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def watched(*arguments: str | Path) -> tuple[float, int]:
    """Seconds, and the peak resident memory in bytes of the process and its workers together."""
    started, peak = time.perf_counter(), 0
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                peak = max(peak, sum(member.memory_info().rss for member in (parent, *parent.children())))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)
    if process.returncode not in (0, 1, 3):
        raise SystemExit(f"{arguments} exited {process.returncode}")
    return time.perf_counter() - started, peak
