"""A scan's progress, with its rate and the time left."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, ProgressColumn, Task, TimeRemainingColumn
from rich.text import Text

_LOG_SECONDS = 30


class _Rate(ProgressColumn):
    def render(self, task: Task) -> Text:
        return Text(f"{task.speed or 0:.1f} files/s")


@contextmanager
def progress_bar(console: Console, count_files: Callable[[], int]) -> Iterator[Callable[[int], None]]:
    """A bar in a terminal; in a log, a line now and then."""
    columns = BarColumn(), MofNCompleteColumn(), _Rate(), TimeRemainingColumn(), "left"
    progress = Progress(
        *columns, console=console, transient=True, refresh_per_second=4, disable=not console.is_terminal
    )
    logged = time.monotonic()

    def advance(files: int) -> None:
        nonlocal logged
        progress.advance(number, files)
        if not console.is_terminal and time.monotonic() > logged + _LOG_SECONDS:
            logged, task = time.monotonic(), progress.tasks[0]
            left = timedelta(seconds=task.time_remaining or 0)
            console.print(
                f"{task.completed:,.0f} of {task.total:,.0f} files, {task.speed or 0:.1f} files/s, {left} left"
            )

    with progress:
        number = progress.add_task("", total=None)
        progress.update(number, total=count_files())
        yield advance
