"""Columns from the positions of cells across the page."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.extract.alignment import Extent, align, separation
from auditor.extract.cells import Cell, CellKind
from auditor.extract.columns import RawTable
from auditor.extract.headers import headers_by_position, phrases
from auditor.extract.vocabulary import is_only_unit
from auditor.ingest.document import EMPTY, Line

MAX_COLUMNS = 60


def slots_of(cells: Sequence[Cell], columns: Sequence[Extent], reach: float) -> list[int | None]:
    return align(len(cells), len(columns), lambda i, j: separation((cells[i].left, cells[i].right), columns[j]), reach)


def table_by_position(header: Sequence[Line], body: Sequence[Sequence[Cell]], reach: float) -> RawTable:
    """`reach` is how far a value may stand from a column and still be in it."""
    columns: list[Extent] = []
    filled: list[dict[int, Line]] = []
    numeric = [[cell for cell in cells if cell.kind is not CellKind.TEXT] for cells in body]
    for row in sorted(range(len(body)), key=lambda row: -len(numeric[row])):
        cells = numeric[row]
        slots = slots_of(cells, columns, 4)
        if len(cells) == len(columns) and slots.count(None) > 1:
            slots = list(range(len(cells)))  # the same columns, shifted as after a page break
        elif None in slots:
            slots = slots_of(cells, columns, reach)
        _enter(cells, slots, row, columns, filled)
    for row, whole_row in enumerate(body):
        for cell in (cell for cell in whole_row if cell.kind is CellKind.TEXT):
            overlapped = [
                at
                for at, (left, right) in enumerate(columns)
                if cell.left < right and left < cell.right and row not in filled[at]
            ]
            _enter([cell], [overlapped[0] if overlapped else None], row, columns, filled)
    rows = [[own.get(row, EMPTY) for own in filled] for row in range(len(body))]
    return RawTable(headers_by_position(header, columns), rows)


def table_by_units(header: Sequence[Line], body: Sequence[Sequence[Cell]]) -> RawTable | None:
    """Where the rows have drifted from their headers, but the line of units has one for each value."""
    units = phrases(header[-1])
    values = [[cell.line for cell in cells if cell.kind is not CellKind.TEXT] for cells in body]
    if (
        len(units) < 3
        or not all(is_only_unit(unit.text) for unit in units)
        or any(len(row) != len(units) for row in values)
    ):
        return None
    names = [cells[0].line if cells[0].kind is CellKind.TEXT else EMPTY for cells in body]
    headers = headers_by_position(header, [(unit.xs[0], unit.xs[-1] + 1) for unit in units])
    return RawTable([EMPTY, *headers], [[name, *row] for name, row in zip(names, values, strict=True)])


def _enter(
    cells: Sequence[Cell], slots: Sequence[int | None], row: int, columns: list[Extent], filled: list[dict[int, Line]]
) -> None:
    for cell, slot in zip(cells, slots, strict=True):
        if slot is not None:
            filled[slot][row] = cell.line
    for cell, slot in zip(cells, slots, strict=True):
        if slot is None and len(columns) < MAX_COLUMNS:
            at = sum(left + right < cell.left + cell.right for left, right in columns)
            columns.insert(at, (cell.left, cell.right))
            filled.insert(at, {row: cell.line})
