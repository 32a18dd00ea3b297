"""Where a command's input comes from and its output goes."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING

from auditor.errors import UnreadableError
from auditor.ingest.reading import read_file, read_stream
from auditor.settings import Limits

if TYPE_CHECKING:
    from rich.console import Console


@dataclass(frozen=True, slots=True)
class Source:
    """A file is read in the worker, where a pipe that never ends runs into the time limit."""

    name: str
    piped: bytes | UnreadableError | None = None

    @staticmethod
    def named(name: str, limits: Limits) -> Source:
        if name != "-":
            return Source(name)
        try:
            return Source(name, read_stream(sys.stdin.buffer, limits) if sys.stdin else b"")
        except UnreadableError as error:
            return Source(name, error)

    def read(self, limits: Limits) -> bytes:
        if isinstance(self.piped, UnreadableError):
            raise self.piped
        return read_file(Path(self.name), limits) if self.piped is None else self.piped


def console_for(stream: IO[str] | None = None) -> Console:
    """Plain in a pipe or a file, and under NO_COLOR."""
    from rich.console import Console

    class Quiet(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # rich would exit 1, which here means discrepancies

    colours = None if os.environ.get("NO_COLOR") else "auto"
    console = Quiet(file=stream or sys.stdout, markup=False, emoji=False, highlight=False, color_system=colours)  # type: ignore[arg-type]
    if not console.is_terminal:
        console.width = 200
    return console
