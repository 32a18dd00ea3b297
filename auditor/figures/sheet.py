"""One report as one text, in reading order, which remembers its lines, its cells and where it was printed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate

from auditor.figures.spellings import NAMES
from auditor.ingest.document import Block, Grid, Line, Source
from auditor.place import Place

Span = tuple[int, int]
Cells = tuple[tuple[Span, ...], ...]
_GAP = "    "


class Sheet:
    """`grids` has the span of each cell that the format marks; a merged cell has the same span wherever it lies."""

    def __init__(self, blocks: Iterable[Block], source: Source) -> None:
        self.source, self._size = source, 0
        self._texts, self._parts, self._part_starts, self.grids = list[str](), list[Line](), list[int](), list[Cells]()
        for block in blocks:
            if isinstance(block, Grid):
                self.grids.append(tuple(self._add_grid(block)))
            self._add("\n", None if isinstance(block, Grid) else block)
        self.text = "".join(self._texts)
        self.line_starts = list(accumulate((len(line) + 1 for line in self.text.split("\n")[:-1]), initial=0))

    def _add(self, gap: str, part: Line | None = None) -> Span:
        start, text = self._size, part.text if part else ""
        if part and text:
            self._parts.append(part)
            self._part_starts.append(start)
        self._texts += text, gap
        self._size += len(text) + len(gap)
        return start, start + len(text)

    def _add_grid(self, grid: Grid) -> Iterator[tuple[Span, ...]]:
        spans: dict[int, Span] = {}
        self._add("\n")
        for row in grid.rows:
            yield tuple(self._add_cell(cell, spans) for cell in row)
            self._add("\n")

    def _add_cell(self, cell: Line, spans: dict[int, Span]) -> Span:
        return (
            (spans.get(id(cell)) or spans.setdefault(id(cell), self._add(_GAP, cell))) if cell.text else self._add("")
        )

    def __getitem__(self, span: Span) -> str:
        return self.text[span[0] : span[1]]

    def words(self, span: Span) -> str:
        return " ".join(self[span].split())

    def line_of(self, position: int) -> int:
        return bisect_right(self.line_starts, position) - 1

    def line(self, index: int) -> Span:
        starts = self.line_starts
        return starts[index], starts[index + 1] - 1 if index + 1 < len(starts) else len(self.text)

    def lines(self) -> Iterator[tuple[int, str]]:
        return zip(self.line_starts, self.text.split("\n"), strict=True)

    def x(self, position: int) -> float:
        """How far across the page a character stands, in characters."""
        part, at = self._part(position)
        return part.xs[at]

    def middle(self, start: int, end: int) -> float:
        return (self.x(start) + self.x(end - 1)) / 2

    def place(self, start: int, end: int) -> Place:
        part, at = self._part(start)
        return self.source.place(part, at, at + max(end - start, 1))

    def section(self, position: int) -> str:
        """The last numbered heading before a position."""
        return self._headings[bisect_right(self._headings, position, key=lambda own: own[0]) - 1][1]

    @cached_property
    def _headings(self) -> list[tuple[int, str]]:
        found = (own for own in self.lines() if len(own[1]) < 160 and NAMES.heading.fullmatch(own[1].rstrip()))
        titles = ((at, " ".join(own.split()).strip("*: ")) for at, own in found if not NAMES.not_a_heading.search(own))
        return [(0, ""), *titles]

    def _part(self, position: int) -> tuple[Line, int]:
        index = max(bisect_right(self._part_starts, position) - 1, 0)
        return self._parts[index], min(max(position - self._part_starts[index], 0), len(self._parts[index].text) - 1)
