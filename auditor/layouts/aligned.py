"""A record on each line. Where the text kept its gaps, columns and their headers are found by position."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet, Span
from auditor.layouts.group import Group, Slot
from auditor.layouts.shapes import Shape, likeness, shape_of
from auditor.layouts.stretches import Stretch

_TRUST = 0.9
_MOST_COLUMNS = 40
_MOST_HEADER_LINES = 12
_SEGMENT = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r"[(\[][^()\[\]]{1,14}[)\]]|[^\s(\[]+|\S")
_NAMES_SOMETHING = re.compile(r"(?<![(\[/\w])[^\W\d_]{3}|^\d")
_NO_HEADER = re.compile(r"(?:[a-z]\S* ){6}|^\d+(?:\.\d+)+\.? +[A-Z][a-z]+(?: \S+)* *$")  # a sentence or a heading


@dataclass(slots=True, eq=False)
class _Column:
    middle: float
    shape: Shape
    cells: dict[int, Figure] = field(default_factory=dict)


def propose(sheet: Sheet, table: Stretch) -> Iterator[Group]:
    lines = {at: list(own) for at, own in groupby(table.figures, lambda figure: sheet.line_of(figure.start))}
    counts = Counter(len(own) for own in lines.values() if 1 < len(own) <= _MOST_COLUMNS)
    if not counts:
        return
    width = max(counts, key=lambda count: (counts[count] * count, count))
    model = [own for own in lines.values() if len(own) == width][counts[width] // 2]
    # In a grid of antennas by powers, the first line has figures with units and is the header.
    if len(lines) > 2 and all(own.unit for own in lines[min(lines)]) and not any(own.unit for own in model[-2:]):
        del lines[min(lines)]
    spaced = 2 * sum(b.start - a.end > 1 for a, b in pairwise(model)) >= width - 1
    columns = [_Column(sheet.middle(figure.start, figure.end), shape_of(figure)) for figure in model]
    usual = list(columns)
    for at, own in lines.items():
        if len(own) == width and sum(likeness(shape_of(f), c.shape) for f, c in zip(own, usual, strict=True)) > 0:
            for figure, column in zip(own, usual, strict=True):
                column.cells[at] = figure
        elif len(own) <= _MOST_COLUMNS:
            _place(sheet, own, at, columns, spaced)
    records = _records(lines, columns, width)
    columns = [column for column in columns if any(at in column.cells for at in records)]
    if len(columns) < 2:
        return
    labels = _labels(sheet, table.header, min(lines), columns) if spaced else [()] * len(columns)
    slots = tuple(Slot(tuple(map(own.cells.get, records)), label) for own, label in zip(columns, labels, strict=True))
    firsts = {at: next((own.cells[at] for own in usual if at in own.cells), lines[at][0]) for at in records}
    names = tuple((sheet.line(at)[0], firsts[at].start) for at in records)
    tails = tuple((lines[at][-1].end, sheet.line(at)[1]) for at in records)
    yield Group("aligned", slots, table.header, _TRUST, names, tails)
    # The header may not stand over its columns, and still be in their order.
    yield Group("aligned", tuple(Slot(slot.figures) for slot in slots), table.header, 0, names, tails)


def _place(sheet: Sheet, line: Sequence[Figure], at: int, columns: list[_Column], spaced: bool) -> None:
    """Match a line with holes or extra figures to the columns, keeping their order."""
    middles, shapes = [sheet.middle(figure.start, figure.end) for figure in line], [shape_of(figure) for figure in line]
    best: list[tuple[float, tuple[tuple[int, int], ...]]] = [(0.0, ())] * (len(columns) + 1)
    for index, (middle, shape) in enumerate(zip(middles, shapes, strict=True)):
        row = [best[0]]
        for place, column in enumerate(columns):
            fit = likeness(shape, column.shape)
            fit = 0.4 * fit + max(3.5 - 0.6 * abs(middle - column.middle), -3) if spaced else fit + 0.5
            row.append(max(row[-1], best[place + 1], (best[place][0] + fit, (*best[place][1], (index, place)))))
        best = row
    matched = dict(best[-1][1])
    for index, place in matched.items():
        columns[place].cells[at] = line[index]
    if spaced and len(columns) < _MOST_COLUMNS:
        columns += [_Column(middles[i], shapes[i], {at: line[i]}) for i in range(len(line)) if i not in matched]
        columns.sort(key=lambda column: column.middle)


def _records(lines: dict[int, list[Figure]], columns: Sequence[_Column], width: int) -> list[int]:
    """The lines that are records. A cell that wrapped, or that stands between rows, joins the nearest with room."""
    full = {at for at, own in lines.items() if 2 * len(own) > width}
    records = set(full)
    for at in sorted(lines.keys() - full):
        own = [column for column in columns if at in column.cells]
        roomy = (n for n in (at + 1, at - 1, at + 2, at - 2) if n in full and not any(n in c.cells for c in own))
        if (near := next(roomy, None)) is not None:
            for column in own:
                column.cells[near] = column.cells.pop(at)
        elif own and all(likeness(shape_of(column.cells[at]), column.shape) > 0 for column in own):
            records.add(at)
    return sorted(at for at in records if any(at in column.cells for column in columns))


def _labels(sheet: Sheet, header: Span, first_line: int, columns: Sequence[_Column]) -> list[tuple[Span, ...]]:
    """Each word goes to the column under it. A column with only a unit shares the words over its neighbour."""
    middles = [column.middle for column in columns]
    reach = [max(b - a, 8) / 2 for a, b in pairwise(middles)]
    left, right = middles[0] - min(reach[0] + 1, 12), middles[-1] + min(reach[-1] + 3, 16)
    labels: list[list[Span]] = [[] for _ in columns]
    segments: list[tuple[float, Span]] = []
    for start, end in _header_lines(sheet, header, first_line):
        for segment in _SEGMENT.finditer(sheet.text, start, end):
            x0, x1 = sheet.x(segment.start()), sheet.x(segment.end() - 1)
            segments.append(((x0 + x1) / 2, segment.span()))
            under = [middle for middle in middles if x0 - 2 <= middle <= x1 + 2]
            words = _WORD.finditer(sheet.text, *segment.span()) if len(under) > 1 else [segment]
            for word in words:
                if left <= (x := sheet.middle(*word.span())) <= right or len(under) == 1:
                    labels[min(range(len(middles)), key=lambda at: abs(middles[at] - x))].append(word.span())
    named = [(x, span) for x, span in segments if _NAMES_SOMETHING.search(sheet[span])]
    for middle, label in zip(middles, labels, strict=True):
        if named and label and not any(_NAMES_SOMETHING.search(sheet[span]) for span in label):
            above = [(abs(x - middle), span) for x, span in named if span[0] < label[-1][0] and abs(x - middle) < 14]
            label[:0] = [min(above)[1]] if above else []
    return [tuple(label) for label in labels]


def _header_lines(sheet: Sheet, header: Span, first_line: int) -> list[Span]:
    """Upwards from the first record, until a sentence, or a caption on top of lines with several cells."""
    found: list[Span] = []
    for at in range(first_line - 1, max(sheet.line_of(header[0]) - 1, -1), -1):
        span = sheet.line(at)
        segments = _SEGMENT.findall(sheet[span])
        has_cells = any(len(_SEGMENT.findall(sheet[own])) > 1 for own in found)
        is_caption = len(segments) == 1 and len(segments[0].split()) > 3 and segments[0].count("(") < 2
        if len(found) == _MOST_HEADER_LINES or _NO_HEADER.search(sheet[span]) or span[0] < header[0] - 200:
            break
        if has_cells and (is_caption or (not segments and not sheet[sheet.line(max(at - 1, 0))].strip())):
            break
        if segments and not is_caption:
            found.append(span)
    return found[::-1]
