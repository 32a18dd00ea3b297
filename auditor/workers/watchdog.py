"""A thread in each worker that ends it when a file takes too long or too much memory, or its parent is gone."""

from __future__ import annotations

import faulthandler
import os
import threading
import time
from enum import IntEnum
from functools import cache

import psutil

from auditor import deadline
from auditor.settings import MEGABYTE, Limits

_TICK = 0.04
_TICKS_PER_HEARTBEAT = 25
_MEMORY_HEADROOM = 0.9  # memory grows between two ticks


class Exit(IntEnum):
    TIME = 71
    OCR_TIME = 72
    MEMORY = 73
    ORPHANED = 74


def start(limits: Limits) -> None:
    _heartbeat(limits)
    threading.Thread(target=_watch, args=(limits, os.getppid()), daemon=True).start()


def cause_of(exit_code: int | None, limits: Limits) -> str | None:
    """None where the worker was not ended by its watchdog."""
    causes: dict[int | None, str] = {
        Exit.TIME: f"it took over the limit of {limits.timeout:g} s (--timeout raises it)",
        Exit.OCR_TIME: f"OCR of a page took over the limit of {limits.ocr_timeout:g} s (--ocr-timeout raises it)",
        Exit.MEMORY: f"it needs more memory than the limit of {limits.max_memory_mb:g} MB (--max-memory-mb raises it)",
    }
    return causes.get(exit_code)


def _heartbeat(limits: Limits) -> None:
    """Native code that holds the interpreter's lock would starve the watchdog; faulthandler's timer needs no lock."""
    faulthandler.dump_traceback_later(min(limits.timeout, 1e6) + 2, exit=True, file=_nowhere())


@cache
def _nowhere() -> int:
    return os.open(os.devnull, os.O_WRONLY)


def _watch(limits: Limits, parent: int) -> None:
    process = psutil.Process()
    while True:
        _heartbeat(limits)
        for _ in range(_TICKS_PER_HEARTBEAT):
            time.sleep(_TICK)
            clock = deadline.overrun()
            if clock:
                os._exit(Exit.TIME if clock is deadline.Clock.FILE else Exit.OCR_TIME)
            if deadline.is_running() and process.memory_info().rss > _MEMORY_HEADROOM * limits.max_memory_mb * MEGABYTE:
                os._exit(Exit.MEMORY)
        if os.getppid() != parent or not psutil.pid_exists(parent):
            os._exit(Exit.ORPHANED)
