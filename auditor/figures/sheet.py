"""One report as one text, in reading order, which remembers its lines, its cells and where it was printed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from auditor.ingest.document import Block, Grid, Line, Source
from auditor.place import Place

Span = tuple[int, int]
Cells = tuple[tuple[Span, ...], ...]
_CELL_GAP = "    "


@dataclass(frozen=True, slots=True)
class Sheet:
    """`grids` has the span of each cell that the format marks; a merged cell has the same span wherever it lies."""

    text: str
    source: Source
    grids: tuple[Cells, ...]
    line_starts: Sequence[int]
    _parts: Sequence[Line]
    _part_starts: Sequence[int]

    def __getitem__(self, span: Span) -> str:
        return self.text[span[0] : span[1]]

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

    def place(self, start: int, end: int) -> Place:
        part, at = self._part(start)
        return self.source.place(part, at, at + max(end - start, 1))

    def page(self, position: int) -> int | None:
        part, at = self._part(position)
        return self.source.page_of(part.offsets[at])

    def _part(self, position: int) -> tuple[Line, int]:
        index = max(bisect_right(self._part_starts, position) - 1, 0)
        part = self._parts[index]
        return part, min(max(position - self._part_starts[index], 0), len(part.text) - 1)


class _Writer:
    def __init__(self) -> None:
        self.texts: list[str] = []
        self.parts: list[Line] = []
        self.starts: list[int] = []
        self.size = 0

    def add(self, part: Line | str) -> Span:
        text = part if isinstance(part, str) else part.text
        if not isinstance(part, str) and text:
            self.parts.append(part)
            self.starts.append(self.size)
        self.texts.append(text)
        self.size += len(text)
        return self.size - len(text), self.size

    def add_grid(self, grid: Grid) -> Cells:
        spans: dict[int, Span] = {}
        rows = []
        self.add("\n")
        for row in grid.rows:
            own = []
            for cell in row:
                if cell.text and id(cell) not in spans:
                    spans[id(cell)] = self.add(cell)
                    self.add(_CELL_GAP)
                own.append(spans.get(id(cell), (self.size, self.size)))
            rows.append(tuple(own))
            self.add("\n")
        return tuple(rows)


def sheet_of(blocks: Sequence[Block], source: Source) -> Sheet:
    writer = _Writer()
    grids = []
    for block in blocks:
        if isinstance(block, Grid):
            grids.append(writer.add_grid(block))
        else:
            writer.add(block)
        writer.add("\n")
    text = "".join(writer.texts)
    starts = [0]
    for line in text.split("\n")[:-1]:
        starts.append(starts[-1] + len(line) + 1)
    return Sheet(text, source, tuple(grids), starts, writer.parts, writer.starts)
