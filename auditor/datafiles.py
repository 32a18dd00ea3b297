"""The tables of words, units and weights that ship beside the code."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import regex

_PART = regex.compile(r"(?<!\(\?P?)<(\w+)>")


@cache
def load(name: str) -> dict[str, Any]:
    """A TOML file, by its path within the package."""
    return tomllib.loads((Path(__file__).parent / name).read_text(encoding="utf-8"))


def spelt_out(pattern: str, parts: dict[str, str]) -> str:
    """A pattern may go on over lines, and `<name>` stands for one of the parts."""
    joined = "".join(line.lstrip(" ") if at else line for at, line in enumerate(pattern.split("\n")))
    return _PART.sub(lambda part: spelt_out(parts[part[1]], parts), joined)


class Patterns:
    """The patterns of a table as attributes. Each is compiled when it is first used, which keeps start-up short."""

    def __init__(self, name: str, table: str) -> None:
        self.sources: dict[str, str] = load(name)[table]
        self._parts: dict[str, str] = load(name).get("parts", {})

    def __getattr__(self, key: str) -> regex.Pattern[str]:
        if key not in self.sources:
            raise AttributeError(key)
        setattr(self, key, pattern := regex.compile(spelt_out(self.sources[key], self._parts)))
        return pattern
