"""The layout engine: tables in lines of positioned words, be they fixed-width text or an unruled PDF.

The rows of numbers are found first, the columns are taken from them, and each column gets the header words above it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile, takewhile

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.alignment import Extent
from auditor.extract.cells import Cell, CellKind, cells_of, has_columns_after_equals, values_in
from auditor.extract.columns import Interpreted, interpret
from auditor.extract.context import Context
from auditor.extract.figures import Role, Table
from auditor.extract.flattened import one_cell_a_line, one_row_a_line
from auditor.extract.headers import header_share, headers_by_position, is_header_line
from auditor.extract.positions import MAX_COLUMNS, slots_of, table_by_position, table_by_units
from auditor.extract.roles import units_in
from auditor.extract.transposed import LabelledRow, is_labelled, names_quantity, transposed_table
from auditor.ingest.document import EMPTY, Line, join
from auditor.rf.units import Dimension

_MAX_HEADER_LINES = 12
_MAX_FLATTENED_HEADER_LINES = 90
_TIER_CELL = v.words(r"(?:(?:occupational|(?:un)?controlled|general|public|population)[ /]*)+")
_HEADING = regex.compile(r"\d{1,2}\.\d{1,2}\.? +\p{Lu}\p{L}{4,}(?: \p{L}+)*")
_RESULT_WITH_UNIT = regex.compile(r"0[.,]\d{3,} ?[mu]?W/c?m\S*")


@dataclass(frozen=True, slots=True)
class _Found:
    table: Table
    used: Sequence[int]


class LayoutReader:
    def __init__(self, lines: Sequence[Line], context: Context) -> None:
        self.lines = list(lines)
        self.context = context
        self.cells = [cells_of(line, context.habit) if patterns.search(r"\d", line.text) else None for line in lines]
        self.last_header: Sequence[Line] = ()
        self.last_width = 0
        self.floor = 0
        self.fields_end = 0

    def read(self) -> tuple[list[Table], list[Line]]:
        """The tables, and the lines with those that went into a table left empty."""
        tables = []
        index = 0
        while index < len(self.lines):
            found, end = None, index + 1
            if self.values(index):
                for reader in (self.transposed, self.rows_of_numbers, self.cell_by_cell):
                    found, reach = reader(index)
                    end = (
                        reach
                        if found
                        else max(end, reach)
                        if reader == self.cell_by_cell or reach - index > 40
                        else end
                    )
                    if found:
                        break
            if found:
                tables.append(found.table)
                for used in found.used:
                    self.lines[used], self.cells[used] = EMPTY, None
                self.floor = end
            index = end
        return tables, self.lines

    def values(self, index: int) -> list[Cell]:
        return values_in(self.cells[index] or ())

    def is_blank(self, index: int) -> bool:
        return not self.lines[index].text.strip(" -_=+|")

    def is_data(self, index: int, least: int = 2) -> bool:
        cells, values = self.cells[index] or [], self.values(index)
        if len(values) < least or len(cells) > MAX_COLUMNS:
            return False
        text = self.lines[index].text
        first = cells.index(values[0])
        words = [len(cell.line.text.split()) for cell in cells if cell.kind is CellKind.TEXT]
        among = sum(len(cell.line.text.split()) for cell in cells[first:] if cell.kind is CellKind.TEXT)
        spaced = "  " in text.strip()
        bare = sum(not patterns.search(r"[a-zA-Z]{2}", cell.line.text) for cell in values)
        equals = -1 if has_columns_after_equals(text) else text.find("=")
        if (
            equals >= 0
            and sum(cell.line.offsets[0] < self.lines[index].offsets[equals] for cell in values) < 3 + (not spaced) * 3
            and not patterns.match(r"= ?\d+\)?  ", text[equals:])
        ):
            return False
        if (
            sum(
                names_quantity(cell.line.text)
                for cell in cells[first:]
                if cell.kind is CellKind.TEXT and len(cell.line.text) > 8
            )
            and len(values) < 5
        ):
            return False  # labelled fields side by side
        if text.count(": ") > (len(values) >= 4) or (
            not bare and header_share(text) > 0.6 and among + first > 0 and len(values) < 3
        ):
            return False
        return (among <= 3 + 3 * spaced + len(values) // 2 and max(words, default=0) <= 7) and (spaced or bare >= least)

    def rows_of_numbers(self, first: int) -> tuple[_Found | None, int]:
        if not self.is_data(first):
            return None, first
        rows = self.body_from(first)
        top = rows[0]
        header = self.header_above(top, _MAX_HEADER_LINES)
        body = [self.cells[index] or cells_of(self.lines[index], self.context.habit) for index in rows]
        header_lines = [self.lines[index] for index in header]
        best = self.best_reading(header_lines, body)
        long_header = (
            self.header_above(top, _MAX_FLATTENED_HEADER_LINES) if len(header) == _MAX_HEADER_LINES else header
        )
        if len(long_header) > len(header):
            other = self.best_reading([self.lines[index] for index in long_header], body)
            if other and (not best or other.score > best.score):
                best, header, header_lines = other, long_header, [self.lines[index] for index in long_header]
        width = max(len(values_in(cells)) for cells in body)
        if (
            self.last_header
            and width >= 3
            and -3 <= width - self.last_width <= 1
            and (not best or best.named < width / 2)
        ):
            inherited = self.best_reading(self.last_header, body)
            if inherited and inherited.named >= width - 2 and (not best or inherited.score > best.score):
                return _Found(inherited.table, rows), rows[-1] + 1
        if best is None:
            return None, rows[-1] + 1
        self.last_header, self.last_width = header_lines, width
        return _Found(best.table, [*header, *rows]), rows[-1] + 1

    def body_from(self, first: int) -> list[int]:
        """The rows of numbers from here on, with the lines of merged and wrapped cells among and around them."""
        rows = [first]
        while (
            rows[0] > self.floor
            and self.is_sparse_row(rows[0] - 1)
            and header_share(self.lines[rows[0] - 1].text) < 0.5
            and "  " in self.lines[first].text.strip()
        ):
            rows.insert(0, rows[0] - 1)
        pending: list[int] = []
        blanks = 0
        for index in range(first + 1, len(self.lines)):
            text = self.lines[index].text
            if self.is_blank(index):
                blanks += 1
                if blanks > 3:
                    break
            elif (self.is_data(index) and not self.starts_field(index)) or (
                self.is_sparse_row(index) and not blanks and not pending
            ):
                rows += [*pending, index]
                pending, blanks = [], 0
            elif (
                len(pending) < 4
                and len(text.split()) <= 6
                and not patterns.search(r"[:=]", text)
                and not (header_share(text) >= 0.5 and len(text.split()) > 2)
                and not self.has_unit_value(index)
            ):
                pending.append(index)
                blanks = 0
            else:
                break
        return rows

    def has_unit_value(self, index: int) -> bool:
        return any(patterns.search(r"dB|W|cm", cell.line.text) for cell in self.values(index))

    def starts_field(self, index: int) -> bool:
        return len(self.values(index)) < 3 and self.has_unit_value(index) and is_labelled(self.labelled(index, None))

    def is_sparse_row(self, index: int) -> bool:
        text = self.lines[index].text
        values = self.values(index)
        if len(values) != 1 or (not self.is_data(index, 1) and len(text.split()) > 3):
            return False
        set_off = text.startswith("  ") or "  " in text.strip()
        return (
            set_off
            and values[0].line.text != "2"
            and not patterns.search(r"[:=]|page", text, regex.I)
            and not self.starts_field(index)
        )

    def header_above(self, first: int, limit: int) -> list[int]:
        header: list[int] = []
        blanks = 0
        for index in range(first - 1, self.floor - 1, -1):
            text = self.lines[index].text
            if self.is_blank(index):
                blanks += 1
                if blanks > 3:
                    break
                continue
            single = "  " not in text.strip()
            spread = any("  " in self.lines[at].text.strip() for at in header)
            is_title = (
                single
                and spread
                and (blanks or len(text.split()) > 5 or patterns.match(r" {0,3}\S", text))
                and (blanks or header_share(text) < 1 or len(text.split()) > 2 or patterns.match(r" *\d", text))
            )
            if (
                len(header) == limit
                or is_title
                or (header and _HEADING.fullmatch(text.strip()))
                or not is_header_line(text)
                or self.is_data(index, 3)
                or self.is_field(index)
                or (header and blanks and header_share(text) < 0.4 and spread)
            ):
                break
            header.insert(0, index)
            blanks = 0
        return header

    def is_field(self, index: int) -> bool:
        """A label and its value, as opposed to a header with a footnote mark or a distance in it."""
        cells = self.cells[index] or []
        if any(_RESULT_WITH_UNIT.fullmatch(cell.line.text) for cell in values_in(cells)):
            return True
        if (
            len(cells) < 2
            or cells[-1].kind is not CellKind.VALUE
            or cells[-1].line.text in ("1", "2", "3")
            or patterns.search(r"c?m\)?$", cells[-1].line.text)
        ):
            return False
        return cells[-2].kind is CellKind.TEXT and names_quantity(cells[-2].line.text)

    def best_reading(self, header: Sequence[Line], body: Sequence[Sequence[Cell]]) -> Interpreted | None:
        if not any(header_share(line.text) > 0.3 for line in header):
            return None
        tight, loose = (table_by_position(header, body, reach) for reach in (4, 9))
        candidates = [
            loose,
            tight if len(tight.headers) != len(loose.headers) else None,
            one_row_a_line(header, body, self.context),
            table_by_units(header, body),
        ]
        readings = [interpret(raw, self.context) for raw in candidates if raw]
        aligned = any("  " in line.text.strip() for line in header)
        wanted = {unit for line in header for unit in units_in(line.text) if unit.dimension is Dimension.DENSITY}

        def merit(found: Interpreted) -> float:
            lost_results = len(wanted - {figure.unit for figure in found.table.figures})
            return found.score * (0.7 if aligned else 1.1) ** found.table.guessed - 2 * lost_results

        best = max(readings, key=merit)
        has_sum = any(figure.role is Role.SUM for figure in best.table.figures)
        return best if best.named + has_sum >= 2 and best.score > 0 else None

    def cell_by_cell(self, first: int) -> tuple[_Found | None, int]:
        rows: list[int] = []
        words_in_a_row = 0
        for index in range(first, len(self.lines)):
            text = self.lines[index].text.strip()
            if not text:
                continue
            is_value = bool(self.values(index)) and len(self.cells[index] or ()) <= len(self.values(index)) + 1
            words_in_a_row = 0 if is_value else words_in_a_row + 1
            if (
                words_in_a_row > 5
                or len(text.split()) > 5
                or patterns.search(r"[:=]", text)
                or (
                    not is_value
                    and header_share(text) > 0.6
                    and not v.PASSES.search(text)
                    and not patterns.search(r"\d", text)
                    and not _TIER_CELL.fullmatch(text)
                )
                or (rows and _HEADING.fullmatch(text))
            ):
                break
            rows.append(index)
        while rows and not self.values(rows[-1]) and not v.PASSES.search(self.lines[rows[-1]].text):
            rows.pop()
        if sum(len(self.values(index)) for index in rows) < 3:
            return None, first
        header = self.header_above(first, _MAX_FLATTENED_HEADER_LINES)
        if labels := self.first_row_labels(header, rows):
            header, rows = header[:-labels], [*header[-labels:], *rows]
        by_line = [self.cells[index] or cells_of(self.lines[index], self.context.habit) for index in rows]
        cells = [
            cell
            for index, own in zip(rows, by_line, strict=True)
            for cell in ([Cell(self.lines[index].stripped(), CellKind.TEXT)] if _is_numbered_name(own) else own)
        ]
        raw = one_cell_a_line([self.lines[index] for index in header], cells, self.context)
        found = raw and interpret(raw, self.context)
        understood = found and found.named >= 3 - (len(found.table.rows) > 1) and found.score > 0
        return (_Found(found.table, [*header, *rows]) if found and understood else None), rows[-1] + 1

    def first_row_labels(self, header: Sequence[int], rows: Sequence[int]) -> int:
        """How many of the lines above the first value are its row's label: as many as the second row has, at most."""
        between = takewhile(lambda at: not self.values(at), dropwhile(self.values, rows))
        most = sum(not v.PASSES.search(self.lines[at].text) for at in between)
        texts = (self.lines[at].text.strip() for at in reversed(header))
        return min(most, len(list(takewhile(lambda text: not header_share(text) or _TIER_CELL.fullmatch(text), texts))))

    def transposed(self, first: int) -> tuple[_Found | None, int]:
        if first < self.fields_end or not is_labelled(self.labelled(first, None)):
            return None, first
        rows: list[int] = []
        for index in range(first, len(self.lines)):
            if self.values(index) and (self.is_field_row(index) or (rows and self.restates(index, rows[-1]))):
                rows.append(index)
                if len(rows) == 4 and not any(len(self.values(at)) > 1 for at in rows):
                    break
            elif (
                index - (rows[-1] if rows else first) > 3
                or len(self.lines[index].text.split()) > 9
                or not rows
                or self.values(index)
            ):
                break
        if len(rows) < 3 or (
            len(self.values(rows[0])) < 2 and not any(len(self.values(index)) > 1 for index in rows[:4])
        ):
            return None, first
        widest = max(map(self.values, rows), key=len)
        columns = [(cell.left, cell.right) for cell in widest]
        labelled = [self.labelled(index, columns) for index in rows]
        if sum(map(is_labelled, labelled)) < 0.7 * len(rows):
            self.fields_end = rows[-1] if len(rows) > MAX_COLUMNS else 0  # not tried again from each of its lines
            return None, first
        top = next(index for index in rows if len(self.values(index)) > 1)
        candidates = range(top - 1, max(top - 3, self.floor - 1), -1)
        above = next((index for index in candidates if not self.is_blank(index) and index not in rows), None)
        if above is None and top > first and first > self.floor and not self.is_blank(first - 1):
            above = first - 1
        names = (
            headers_by_position([self.lines[above]], [(0, 1), *columns])[1:]
            if above is not None and "  " in self.lines[above].text.strip()
            else []
        )
        table = transposed_table(labelled, dict(enumerate(names)), self.context, exact=False)
        return (_Found(table, rows) if table else None), rows[-1] + 1

    def restates(self, index: int, above: int) -> bool:
        """A row without a label that gives the row above it in another unit."""
        values = self.values(index)
        is_whole = len(values) == len(self.cells[index] or ()) == len(self.values(above)) > 1
        return index == above + 1 and is_whole and self.has_unit_value(index)

    def is_field_row(self, index: int) -> bool:
        cells = self.cells[index] or []
        if patterns.search(r"\d (?:\p{Ll}+,? ){4}|[\d%)] ?[+×*/] ?[\d(][^=]{0,200}= ?\d", self.lines[index].text):
            return False  # a sentence or an equation
        return cells[0].kind is CellKind.TEXT and len(cells) < MAX_COLUMNS and len(cells[0].line.text.split()) < 12

    def labelled(self, index: int, columns: Sequence[Extent] | None) -> LabelledRow:
        cells = self.cells[index] or []
        # A number in the label ("density at 20 cm") follows its words closely.
        first = next(
            (at for at, cell in enumerate(cells) if cell.kind is not CellKind.TEXT and not _qualifies(cells, at)),
            len(cells),
        )
        values = [cell for cell in cells[first:] if cell.kind is not CellKind.TEXT]
        rest = [cell for cell in cells[first:] if cell.kind is CellKind.TEXT]
        words = [*cells[:first], *(cell for cell in rest if v.is_only_unit(cell.line.text))]
        slots = slots_of(values, columns, 25) if columns and len(values) != len(columns) else list(range(len(values)))
        label = join(part for cell in words for part in (cell.line, " ")).stripped()
        return LabelledRow(
            label,
            {slot: cell.line for slot, cell in zip(slots, values, strict=True) if slot is not None},
            any(cell not in words and cell.left < values[-1].left for cell in rest) if values else False,
        )


def _is_numbered_name(cells: Sequence[Cell]) -> bool:
    """Where each cell has its own line, "Lower 700" is one cell."""
    return len(cells) == 2 and cells[0].kind is CellKind.TEXT and cells[1].line.text.isdigit()


def _qualifies(cells: Sequence[Cell], at: int) -> bool:
    return (
        0 < at < len(cells) - 1
        and cells[at].left - cells[at - 1].right < 1.6
        and bool(
            patterns.search(r"(?:\bat|@|=|for)$", cells[at - 1].line.text, regex.I) or cells[at].line.text[0] == "("
        )
    )
