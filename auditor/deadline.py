"""The time that the file in hand may still take. A worker's watchdog enforces it."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto


class Clock(Enum):
    FILE = auto()
    OCR = auto()


_current: tuple[Clock, float] | None = None


def is_running() -> bool:
    return _current is not None


def overrun() -> Clock | None:
    """The clock that has run out, if any."""
    current = _current
    return current[0] if current and time.monotonic() > current[1] else None


@contextmanager
def own_time(clock: Clock, seconds: float) -> Iterator[None]:
    """Give a piece of work its own time, and stop the enclosing clock meanwhile."""
    global _current
    outer, started = _current, time.monotonic()
    _current = clock, started + seconds
    try:
        yield
    finally:
        _current = outer and (outer[0], outer[1] + time.monotonic() - started)
