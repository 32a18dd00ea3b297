"""One-off matches with the `regex` package, whose own functions spend more time on their cache than on a short text."""

from __future__ import annotations

from functools import cache

import regex

Match = regex.Match[str]


@cache
def _compiled(pattern: str, flags: int) -> regex.Pattern[str]:
    return regex.compile(pattern, flags)


def search(pattern: str, text: str, flags: int = 0) -> Match | None:
    return _compiled(pattern, flags).search(text)


def match(pattern: str, text: str, flags: int = 0) -> Match | None:
    return _compiled(pattern, flags).match(text)


def fullmatch(pattern: str, text: str, flags: int = 0) -> Match | None:
    return _compiled(pattern, flags).fullmatch(text)
