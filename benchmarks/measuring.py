"""Time and memory of a function or a command."""

from __future__ import annotations

import resource
import subprocess
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

Row = tuple[str, str, str, str]


def processor_time() -> float:
    """Of this process and of the commands that it has run. Other work on the machine moves it less than the clock."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def fastest(*works: Callable[[], object], rounds: int = 7, clock: Callable[[], float] = processor_time) -> list[float]:
    """The best time of each, in seconds. They take turns, so that a busy moment hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, own in zip(works, times, strict=True):
            started = clock()
            work()
            own.append(clock() - started)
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


def compared(work: str, target: str, ours: float, baseline: float, *, speed_up: bool = False) -> Row:
    ratio = f"{baseline / ours:.2f}× faster" if speed_up else f"{ours / baseline:.2f}× the time"
    return work, target, ratio, f"{ours:.3f} s against {baseline:.3f} s"
