"""Building a `Grid` from cell texts, for the formats that mark their cells."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, repeat
from typing import NamedTuple

from auditor.ingest.boxes import NO_BOX, Boxes
from auditor.ingest.characters import normalise
from auditor.ingest.document import EMPTY, Address, Grid, Line, Source, join

MAX_COLUMNS = 256
CELL_GAP = "    "


class RawCell(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1
    boxes: Boxes = b""
    name: str = ""


def build_grid(
    source: Source,
    raw_rows: Iterable[Sequence[RawCell]],
    page: int | None = None,
    ocr: bool = False,
    addresses: Iterable[Address | None] = repeat(None),
) -> Grid:
    """Lay out rows as HTML does: a cell takes the first column that no cell from above covers."""
    rows: list[list[Line]] = []
    lines: list[Line] = []
    covered: dict[int, tuple[Line, int]] = {}
    for raw, address in zip(raw_rows, addresses, strict=False):
        row = {column: cell for column, (cell, _) in covered.items()}
        covered = {column: (cell, left - 1) for column, (cell, left) in covered.items() if left > 1}
        cells = _add_row(source, raw, page, ocr, address)
        column = 0
        for raw_cell, cell in zip(raw, cells, strict=True):
            while column in row:
                column += 1
            for spanned in range(column, min(column + raw_cell.columns, MAX_COLUMNS)):
                row[spanned] = cell
                if raw_cell.rows > 1:
                    covered[spanned] = (cell, raw_cell.rows - 1)
        rows.append([row.get(index, EMPTY) for index in range(max(row, default=-1) + 1)])
        lines.append(running_text(cells))
    return squared(rows, lines)


def running_text(cells: Sequence[Line]) -> Line:
    line = join(part for cell in cells if cell.text for part in (cell, CELL_GAP)).stripped()
    return Line(line.text, line.offsets, range(len(line.text)))


def squared(rows: Sequence[Sequence[Line]], lines: Sequence[Line]) -> Grid:
    """A grid of equally long rows, without the empty ones."""
    filled = [(row[:MAX_COLUMNS], line) for row, line in zip(rows, lines, strict=True) if line.text.strip()]
    width = max((len(row) for row, _ in filled), default=0)
    return Grid(tuple((*row, *[EMPTY] * (width - len(row))) for row, _ in filled), tuple(line for _, line in filled))


def _add_row(
    source: Source, raw: Sequence[RawCell], page: int | None, ocr: bool, address: Address | None
) -> list[Line]:
    texts = [cell.text if cell.boxes else " ".join(cell.text.split()) for cell in raw]
    boxes = b""
    if any(cell.boxes for cell in raw):
        boxes = (NO_BOX * 3).join([cell.boxes or NO_BOX * len(cell.text) for cell in raw])
    starts = list(accumulate((len(text) + 3 for text in texts), initial=0))
    if address:
        names = [(start, cell.name) for start, cell in zip(starts, raw, strict=False) if cell.name]
        address = replace(address, cells=names)
    line = source.add(" | ".join(texts), page, boxes=boxes, ocr=ocr, address=address)
    return [normalise(line[start : end - 3]).stripped() for start, end in pairwise(starts)]
