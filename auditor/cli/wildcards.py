"""File names with wildcards, which the shells of Windows pass on as they were typed."""

from __future__ import annotations

import argparse
import glob
import os

from auditor.errors import UsageError


def expand_wildcards(arguments: argparse.Namespace) -> None:
    for key in ("files", "paths"):
        if key in arguments:
            setattr(arguments, key, [match for name in getattr(arguments, key) for match in _matches(name)])
    if getattr(arguments, "file", None):
        first, *others = _matches(arguments.file)
        if others:
            raise UsageError(f"{arguments.file} matches {len(others) + 1} files, and {arguments.command} takes one")
        arguments.file = first


def _matches(name: str) -> list[str]:
    """A name that exists is no pattern, and one that matches nothing stays, to be reported as missing."""
    if not {"*", "?"} & set(name) or os.path.lexists(name):
        return [name]
    pattern = name.replace("[", "[[]")  # as on Windows, a bracket is only a bracket
    return sorted(glob.glob(pattern, recursive=True)) or [name]  # noqa: PTH207
