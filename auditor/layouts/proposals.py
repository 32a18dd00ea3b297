"""Ask every layout. Whatever no chosen group takes is read as labelled fields, equations and sentences."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet
from auditor.layouts import aligned, cells, repeats, transposed
from auditor.layouts.group import Group
from auditor.layouts.stretches import Stretch, find_stretches, tables_in

GRID_LAYOUTS = (cells.by_row, cells.by_column)
TEXT_LAYOUTS = (aligned.propose, repeats.propose)
_LONGEST_RECORD = 20


def contests(sheet: Sheet, figures: Sequence[Figure]) -> Iterator[Iterator[Group]]:
    """For each table, the rival proposals for its figures: made only as they are asked for, the surest first."""
    free = [figure for figure in figures if not figure.operand and not figure.workings]
    groups = [group for layout in GRID_LAYOUTS for group in layout(sheet, free)]
    starts = [min(span[0] for span in grid[0]) for grid in sheet.grids if grid]
    by_grid: dict[int, list[Group]] = {}
    for group in groups:
        by_grid.setdefault(bisect_right(starts, group.figures[0].start), []).append(group)
    yield from (iter(by_grid[at]) for at in sorted(by_grid))
    taken = {figure for group in groups for figure in group.figures}
    last: Stretch | None = None
    for stretch in find_stretches(sheet, [figure for figure in free if figure not in taken]):
        tables = []
        for table in tables_in(sheet, stretch):
            last = _with_header(sheet, table, last)
            tables.append(last)
        yield _in_text(sheet, stretch, tables)


def _with_header(sheet: Sheet, table: Stretch, last: Stretch | None) -> Stretch:
    """Rows that go on after a page break or a note have the header of the rows before."""
    widths = [max(map(len, own.runs)) for own in (table, last or table)]
    goes_on = last and "(" not in sheet[table.header] and "(" in sheet[last.header] and abs(widths[0] - widths[1]) < 2
    return replace(table, header=last.header) if last and goes_on else table


def _in_text(sheet: Sheet, stretch: Stretch, tables: Sequence[Stretch]) -> Iterator[Group]:
    for layout in TEXT_LAYOUTS:
        for table in tables:
            yield from (group for group in layout(sheet, table) if group.size > 1 or not table.repeats_itself)
    yield from transposed.propose(sheet, stretch)
    for table in (*tables, stretch):
        if len(table.figures) <= _LONGEST_RECORD and not table.repeats_itself:
            yield repeats.single(sheet, table.figures, table)
    for table in tables:
        yield from (repeats.single(sheet, run, table) for run in table.runs if 2 < len(run) <= _LONGEST_RECORD)
