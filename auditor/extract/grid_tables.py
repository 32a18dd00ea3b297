"""Tables whose cells the format marks. One grid may hold several, among titles and labelled fields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.cells import holds_value
from auditor.extract.columns import RawTable, interpret
from auditor.extract.context import Context
from auditor.extract.figures import RESULTS, Role, Table
from auditor.extract.headers import header_share
from auditor.extract.roles import units_in
from auditor.extract.rule_tables import is_rule_row
from auditor.extract.transposed import LabelledRow, is_labelled, transposed_table
from auditor.ingest.document import EMPTY, Grid, Line, join

_MAX_HEADER_ROWS = 6
GridRow = Sequence[Line]


class GridReader:
    """Keeps the last headers, for a table that goes on after a page break."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.last_headers: Sequence[Line] = ()

    def read(self, grid: Grid) -> tuple[list[Table], list[Line]]:
        """The tables, and the grid's rows as lines, with those that went into a table left empty."""
        tables = []
        lines = list(grid.lines)
        counts = [
            0 if is_rule_row(line.text) else self._count_values(row) for row, line in zip(grid.rows, lines, strict=True)
        ]
        start = 0
        for first, end in self._bodies(grid, counts):
            top = first
            while (
                top > start
                and first - top < _MAX_HEADER_ROWS
                and not is_rule_row(lines[top - 1].text)
                and _is_header_row(grid.rows[top - 1], top == first)
            ):
                top -= 1
            table, used = self._table(grid.rows[top:first], grid.rows[first:end])
            if table:
                tables.append(table)
                for index in range(top, end):
                    if (index < first and used) or (index >= first and counts[index]):
                        lines[index] = EMPTY
            start = end
        return tables, lines

    def _count_values(self, row: GridRow) -> int:
        cells = _distinct(row)
        count = sum(holds_value(cell, self.context.habit) for cell in cells)
        bare = any(
            holds_value(cell, self.context.habit) and not patterns.search(r"[a-z]{2}|\dm", cell.text, regex.I)
            for cell in cells
        )
        # "20 cm | 30 cm" under "Power density" is a header too.
        return (
            count
            if bare
            or sum(header_share(cell.text) > 0.6 and not holds_value(cell, self.context.habit) for cell in cells) < 2
            else 0
        )

    def _bodies(self, grid: Grid, counts: Sequence[int]) -> Iterator[tuple[int, int]]:
        first: int | None = None
        end = 0
        for index, count in enumerate(counts):
            if count:
                first, end = index if first is None else first, index + 1
            elif first is not None and (
                sum(header_share(cell.text) > 0.5 for cell in _distinct(grid.rows[index])) > 1
                or is_rule_row(grid.lines[index].text)
            ):
                yield first, end
                first = None
        if first is not None:
            yield first, end

    def _table(self, header_rows: Sequence[GridRow], body: Sequence[GridRow]) -> tuple[Table | None, bool]:
        """The table, and whether it used the header rows."""
        labelled = [self._labelled(row) for row in body]
        are_pairs = all(len(_distinct(row)) <= 2 for row in (*header_rows, *body))
        has_header = any(units_in(cell.text) for row in header_rows[-1:] for cell in row[1:])
        if are_pairs and not has_header and any(map(is_labelled, labelled)):
            return None, False  # a name and its value on each row
        if sum(is_labelled(row) for row in labelled) >= max(2, len(body) / 2):
            names = list(header_rows[-1] if header_rows else ())
            table = transposed_table(labelled, dict(enumerate(names)), self.context, exact=True)
            if table or sum(header_share(cell.text) > 0.5 for row in header_rows for cell in _distinct(row)) < 3:
                return table, False
        width = len(body[0])
        headers = [_stacked([row[index] for row in header_rows]) for index in range(width)]
        body = [row for row in body if self._count_values(row)]
        for candidate in (headers, self.last_headers):
            if len(candidate) == width:
                found = interpret(RawTable(candidate, body, exact=True), self.context)
                if found.named >= 2 or (
                    found.named == 1
                    and candidate is headers
                    and any(f.role in (*RESULTS, Role.GAIN, Role.SUM) for f in found.table.figures)
                ):
                    self.last_headers = candidate
                    return found.table, candidate is headers
            if any(header_share(header.text) > 0.5 for header in headers[1:]):
                break
        return None, False

    def _labelled(self, row: GridRow) -> LabelledRow:
        values = {
            index: cell
            for index, cell in enumerate(row)
            if holds_value(cell, self.context.habit) or v.STRUCK.fullmatch(cell.text)
        }
        first = min(values, default=len(row))
        words = [
            cell
            for index, cell in enumerate(row)
            if index not in values and cell.text and (index < first or v.is_only_unit(cell.text))
        ]
        mixed = any(
            index > first and index not in values and cell.text and cell not in words for index, cell in enumerate(row)
        )
        return LabelledRow(_stacked(words), values, mixed)


def _distinct(row: GridRow) -> list[Line]:
    return [cell for cell in {id(cell): cell for cell in row}.values() if cell.text]


def _is_header_row(row: GridRow, nearest: bool) -> bool:
    cells = _distinct(row)
    if len(cells) == 1:
        spans_all = sum(cell is cells[0] for cell in row) == len(row)
        return (nearest and len(cells[0].text) < 40) or (
            not spans_all and row[0] is not cells[0] and len(cells[0].text) < 40
        )
    return all(len(cell.text) < 200 for cell in cells)


def _stacked(cells: Sequence[Line]) -> Line:
    return join(part for cell in _distinct(cells) for part in (cell, " ")).stripped()
