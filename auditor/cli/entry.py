"""Run one command, and turn what can go wrong into a message and an exit code."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from auditor.cli.arguments import parse
from auditor.cli.wildcards import expand_wildcards
from auditor.errors import UsageError
from auditor.outcome import BROKEN_PIPE, INTERRUPTED, USAGE_ERROR


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    gc.set_threshold(20_000, 3, 3)  # an audit makes many objects and few cycles
    atexit.register(gc.freeze)  # and none is worth collecting at exit
    arguments = parse(argv)
    try:
        expand_wildcards(arguments)
        # Each command is imported only when it is run: start-up is most of the time that a short report takes.
        code: int = import_module(f"auditor.cli.commands.{arguments.command}").run(arguments)
        sys.stdout.flush()
    except UsageError as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        resumes = ": the same command goes on where this one stopped" * (arguments.command == "scan")
        print(f"\nmpe-audit: interrupted{resumes}", file=sys.stderr)
        return INTERRUPTED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python fails again as it flushes at exit
        return BROKEN_PIPE if isinstance(error, BrokenPipeError) else _fail(str(error))
    return code


def _fail(message: str) -> int:
    from auditor.render.phrases import printable

    print(f"mpe-audit: error: {printable(message)}", file=sys.stderr)
    return USAGE_ERROR
