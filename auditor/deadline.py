"""The time that the file in hand may still take. A worker's watchdog enforces it; work that has its own time says so."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class _Deadline:
    at: float
    message: str


_current: _Deadline | None = None


def overrun() -> str | None:
    """Why the work must stop, once its time is up."""
    deadline = _current
    return deadline.message if deadline and time.monotonic() > deadline.at else None


@contextmanager
def own_time(seconds: float, what: str, flag: str) -> Iterator[None]:
    """Give a piece of work its own time, and stop the enclosing clock meanwhile."""
    global _current
    outer, started = _current, time.monotonic()
    _current = _Deadline(started + seconds, f"{what} took over the limit of {seconds:g} s ({flag} raises it)")
    try:
        yield
    finally:
        _current = outer and replace(outer, at=outer.at + time.monotonic() - started)
