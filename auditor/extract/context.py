"""What every reader of one report shares."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

import regex

from auditor.extract.figures import Figure, Role, Tag
from auditor.extract.numbers import Habit, Quantity
from auditor.ingest.document import Line, Source
from auditor.rf.units import Unit

_HEADING = regex.compile(
    r"\s*(?:\d{1,2}(?:\.\d{1,2}){1,3}\.?|\d{1,2}\.|\d(?= {2,3}\p{Lu}\p{L}{3}[^\d]*$)"
    r"|\*) {1,8}\d{0,3}\.?\d{0,2}[\p{Lu}a-z][^=]{1,70}"
)
_NOT_A_HEADING = regex.compile(r"\d ?(?:dB|mW|W)|(?<!at \d*)\d ?cm|\w\.\s*$|\d\s{2,}-?\d", regex.I)


@dataclass(slots=True)
class Context:
    """`about_sar` says that the report cites the SAR test exclusion, where a bare result is a SAR value."""

    source: Source
    habit: Habit
    about_sar: bool = False
    max_depth: int = 50
    last_offset: int = -1
    problems: list[str] = field(default_factory=list)
    _heading_offsets: list[int] = field(default_factory=list)
    _headings: list[str] = field(default_factory=list)

    def note_headings(self, lines: Sequence[Line]) -> None:
        for line in lines:
            if len(line.text) < 160 and _HEADING.fullmatch(line.text.rstrip()) and not _NOT_A_HEADING.search(line.text):
                self._heading_offsets.append(line.offsets[0])
                self._headings.append(" ".join(line.text.split()).strip("*: "))

    def section_at(self, offset: int) -> str:
        index = bisect_right(self._heading_offsets, offset)
        return self._headings[index - 1] if index else ""

    def figure(
        self, line: Line, quantity: Quantity, role: Role, unit: Unit | None, label: str, tags: frozenset[Tag]
    ) -> Figure:
        order = line.offsets[quantity.start]
        if quantity.unit is None and line.offsets[quantity.end - 1] == self.last_offset:
            tags |= {Tag.CUT_OFF}
        place = self.source.place(line, quantity.start, quantity.number_end)
        return Figure(role, quantity.number, unit, place, order, tags, " ".join(label.split()), self.section_at(order))
