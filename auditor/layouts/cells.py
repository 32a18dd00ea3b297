"""Tables whose cells the format marks, with a record in each row or in each column."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from auditor.figures.figure import Figure
from auditor.figures.sheet import Cells, Sheet, Span
from auditor.layouts.group import NO_WORDS, Group, Slot
from auditor.layouts.stretches import header_before

_TRUST = 0.99
_MOST_IN_A_CELL = 3
_MOST_LETTERS_BESIDE = 12
Spans = Sequence[Sequence[Span]]
Values = dict[Span, Sequence[Figure]]


class _Part(NamedTuple):
    header: list[tuple[Span, ...]]
    rows: list[tuple[Span, ...]]


def by_row(sheet: Sheet, figures: Sequence[Figure]) -> Iterator[Group]:
    last_header: list[tuple[Span, ...]] = []
    for grid, values in _grids(sheet, figures):
        for part in _parts(grid, values):
            # A table that goes on over a page has no header of its own.
            goes_on = not part.header and last_header and len(last_header[0]) == len(part.rows[0])
            last_header = last_header if goes_on else part.header
            labels = [[row[at] for row in last_header] for at in range(len(part.rows[0]))]
            spans = [span for row in last_header for span in row if span[0] < span[1]]
            start = min(span[0] for span in part.rows[0])
            header = (min(spans)[0], max(spans)[1]) if spans else header_before(sheet, start, 0)
            yield from _group("cells", part.rows, labels, header, values)


def by_column(sheet: Sheet, figures: Sequence[Figure]) -> Iterator[Group]:
    for grid, values in _grids(sheet, figures):
        rows = [row for row in grid if any(span in values for span in row)]
        wide = [at for at in range(len(grid[0])) if 2 * sum(row[at] in values for row in rows) > len(rows)]
        if len(rows) > 1 and len({row[at] for row in rows for at in wide}) > 1.3 * len(rows) and wide[0] > 0:
            labels = [[span for span in row[: wide[0]] if span not in values] for row in grid]
            records = [tuple(row[at] for row in grid) for at in wide]
            yield from _group("transposed cells", records, labels, NO_WORDS, values)


def _grids(sheet: Sheet, figures: Sequence[Figure]) -> Iterator[tuple[Cells, Values]]:
    """Each grid, and the figures of its cells that hold little else."""
    starts = [figure.start for figure in figures]
    for grid in sheet.grids:
        values: Values = {}
        for span in {span for row in grid for span in row}:
            own = figures[bisect_left(starts, span[0]) : bisect_left(starts, span[1])]
            beside = span[1] - span[0] - sum(figure.end - figure.start for figure in own)
            if 0 < len(own) <= _MOST_IN_A_CELL and own[0].start - span[0] <= 2 and beside <= _MOST_LETTERS_BESIDE:
                values[span] = own
        if values:
            yield grid, values


def _parts(grid: Cells, values: Values) -> list[_Part]:
    parts = [_Part([], [])]
    for at, row in enumerate(grid):
        filled = {span for span in row if span[0] < span[1]}
        numbers = filled & values.keys()
        below = grid[at + 1] if at + 1 < len(grid) else ()
        if (len(numbers) > 1 or (numbers and parts[-1].header)) and not _heads(row, below, values):
            parts[-1].rows.append(row)
        elif not parts[-1].rows:
            parts[-1].header.extend([row] if len(filled) > 1 else [])
        elif len(filled) > max(2, len(row) / 2):
            parts.append(_Part([row], []))
    return [part for part in parts if part.rows]


def _heads(row: Sequence[Span], below: Sequence[Span], values: Values) -> bool:
    """Whether its figures have units that those under them lack, as in a grid of antennas by powers."""
    pairs = [(own, under) for own, under in zip(row, below, strict=False) if own in values and own != under]
    are_heads = [values[own][0].unit and under in values and not values[under][0].unit for own, under in pairs]
    return bool(pairs) and all(are_heads)


def _group(layout: str, records: Spans, labels: Spans, header: Span, values: Values) -> Iterator[Group]:
    slots: dict[tuple[Figure | None, ...], Slot] = {}
    for column, label in zip(zip(*records, strict=True), labels, strict=True):
        cells = [values.get(span, ()) for span in column]
        for depth in range(max(map(len, cells))):
            own = tuple(cell[depth] if depth < len(cell) else None for cell in cells)
            slots.setdefault(own, Slot(own, tuple(dict.fromkeys(span for span in label if span[0] < span[1]))))
    if len(slots) > 1 or (slots and len(records) > 1):
        words = [[span for span in record if span[0] < span[1] and span not in values] for record in records]
        names = tuple(_name(own, record, values) for own, record in zip(words, records, strict=True))
        tails = tuple(own[-1] if own and own[-1] != name else NO_WORDS for own, name in zip(words, names, strict=True))
        yield Group(layout, tuple(slots.values()), header, _TRUST, names, tails)


def _name(words: Sequence[Span], record: Sequence[Span], values: Values) -> Span:
    """The cells of words before the first figure; of those that do not follow on each other, the last."""
    first = next((at for at, span in enumerate(record) if span in values), len(record))
    leading = [span for span in record[:first] if span in words] or list(words[:-1][:1])
    if not leading:
        return NO_WORDS
    length = sum(end - start + 4 for start, end in set(leading))
    return (leading[0][0], leading[-1][1]) if 0 < leading[-1][1] - leading[0][0] <= length else leading[-1]
