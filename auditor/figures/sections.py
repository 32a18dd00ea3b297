"""The numbered headings of a sheet, which tell a reader where a figure stands."""

from __future__ import annotations

from bisect import bisect_right

import regex

from auditor.figures.sheet import Sheet

_HEADING = regex.compile(
    r"\s*(?:\d{1,2}(?:\.\d{1,2}){1,3}\.?|\d{1,2}\.|\d(?= {2,3}\p{Lu}\p{L}{3}[^\d]*$)"
    r"|\*) {1,8}\d{0,3}\.?\d{0,2}[\p{Lu}a-z][^=]{1,70}"
)
_NOT_A_HEADING = regex.compile(r"\d ?(?:dB|mW|W)|(?<!at \d*)\d ?cm|\w\.\s*$|\d\s{2,}-?\d", regex.I)


class Sections:
    def __init__(self, sheet: Sheet) -> None:
        self._starts: list[int] = []
        self._titles: list[str] = []
        for start, line in sheet.lines():
            if len(line) < 160 and _HEADING.fullmatch(line.rstrip()) and not _NOT_A_HEADING.search(line):
                self._starts.append(start)
                self._titles.append(" ".join(line.split()).strip("*: "))

    def at(self, position: int) -> str:
        index = bisect_right(self._starts, position)
        return self._titles[index - 1] if index else ""
