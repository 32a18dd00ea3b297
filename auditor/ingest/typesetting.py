"""Words and rules on a page, set as lines and grids. PDF text and OCR both end here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import median

import regex

from auditor import patterns
from auditor.ingest.characters import normalise
from auditor.ingest.document import Block, Line, Source
from auditor.ingest.grids import RawCell, build_grid
from auditor.place import Box

Rule = tuple[float, float, float, float]  # left, top, right, bottom of a horizontal or vertical line
_MAX_RULES = 4000
_MAX_CELL_LINES = 9
_NUMBER = regex.compile(r"[-−]?\d+(?:[.,]\d+)?")


@dataclass(frozen=True, slots=True)
class Word:
    """A word on an upright page, y growing downwards. `boxes` has each character's box in the file's own space."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    boxes: tuple[Box | None, ...]


@dataclass(frozen=True, slots=True)
class Sheet:
    words: Sequence[Word]
    rules: Sequence[Rule] = ()
    ocr: bool = False


def typeset(sheet: Sheet, source: Source, page: int | None) -> list[tuple[float, Block]]:
    """The sheet's blocks from the top down, each with its height on the page."""
    loose = list(sheet.words)
    if not loose:
        return []
    items: list[tuple[float, list[Word] | list[list[RawCell]]]] = []
    for cells in _tables(sheet.rules):
        rows, rest = _fill_table(cells, loose)
        if rows:
            items.append((min(cell[1] for cell in cells), rows))
            loose = rest
    items += [(row[0].baseline, row) for row in rows_of(loose)]
    pitch = median((word.right - word.left) / len(word.text) for word in sheet.words) or 1
    blocks: list[tuple[float, Block]] = []
    previous = None
    for top, item in sorted(items, key=lambda item: item[0]):
        words = [word for word in item if isinstance(word, Word)]
        if words and previous is not None and top - previous > 1.9 * words[0].size:
            blocks.append((top, source.add("", page)))
        previous = top
        if words:
            blocks.append((top, _line(words, pitch, source, page, sheet.ocr)))
        else:
            blocks.append((top, build_grid(source, [row for row in item if isinstance(row, list)], page, sheet.ocr)))
    return blocks


def rows_of(words: Iterable[Word]) -> list[list[Word]]:
    """Words grouped by baseline, with raised and lowered ones on the line of the word that they follow."""
    rows: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if rows and word.baseline - rows[-1][0].baseline <= 0.22 * max(word.size, rows[-1][0].size):
            rows[-1].append(word)
        else:
            rows.append([word])
    for index, row in enumerate(rows):
        neighbours = [*rows[index + 1 : index + 3], row, *rows[max(index - 2, 0) : index]]
        largest = max((word.size for other in neighbours for word in other), default=0)
        for word in sorted((word for word in row if word.size < 0.86 * largest), key=lambda word: word.left):
            _attach_script(word, row, neighbours)
    return [sorted(row, key=lambda word: word.left) for row in rows if row]


def _attach_script(script: Word, own_row: list[Word], rows: Sequence[list[Word]]) -> None:
    for row in rows:
        for index, base in enumerate(row):
            rise = base.baseline - script.baseline
            follows = -0.25 * base.size < script.left - base.right < 0.4 * base.size
            if follows and script.size < 0.86 * base.size and -0.4 * base.size < rise < 0.75 * base.size:
                opener, closer = ("^(", ")") if patterns.match(r"[^(].*/", script.text) else ("^", "")
                if rise < 0.15 * base.size:
                    opener = closer = ""
                boxes = (*base.boxes, *[None] * len(opener), *script.boxes, *[None] * len(closer))
                row[index] = replace(
                    base, text=base.text + opener + script.text + closer, right=script.right, boxes=boxes
                )
                own_row.remove(script)
                return


def _line(words: Sequence[Word], pitch: float, source: Source, page: int | None, ocr: bool) -> Line:
    text = ""
    xs: list[float] = []
    boxes: list[Box | None] = []
    right = 0.0
    for word in words:
        gap = word.left - right
        wide = gap > 0.62 * word.size or not text
        spaces = min(max(2, round(gap / pitch)), 200) if wide else int(gap > 0.06 * word.size)
        step = (word.right - word.left) / len(word.text)
        text += " " * spaces + word.text
        xs += [(right + gap * index / spaces) / pitch for index in range(spaces)]
        xs += [(word.left + step * index) / pitch for index in range(len(word.text))]
        boxes += [*[None] * spaces, *word.boxes]
        right = word.right
    return normalise(source.add(text, page, xs=xs, boxes=boxes, ocr=ocr))


def _tables(rules: Sequence[Rule]) -> list[list[Box]]:
    if not 4 <= len(rules) <= _MAX_RULES:
        return []
    from pdfplumber import table

    edges = [
        {
            "object_type": "line", "x0": x0, "x1": x1, "top": top, "doctop": top, "bottom": bottom,
            "width": x1 - x0, "height": bottom - top, "orientation": "h" if x1 - x0 > bottom - top else "v",
        }
        for x0, top, x1, bottom in rules
    ]  # fmt: skip
    merged = [edge for edge in table.merge_edges(edges, 3, 3, 3, 3) if max(edge["width"], edge["height"]) > 5]
    cells = table.intersections_to_cells(table.edges_to_intersections(merged, 3, 3))
    return sorted(table.cells_to_tables(cells), key=len, reverse=True)


def _fill_table(cells: Sequence[Box], words: Sequence[Word]) -> tuple[list[list[RawCell]], list[Word]]:
    """The table's rows and the words left over. No rows where the rules do not part what is printed."""
    xs = sorted({x for cell in cells for x in (cell[0], cell[2])})
    ys = sorted({y for cell in cells for y in (cell[1], cell[3])})
    inside = [word for word in words if ys[0] < word.baseline - 0.3 * word.size < ys[-1]]
    beside = [word for word in inside if not xs[0] < (word.left + word.right) / 2 < xs[-1]]
    if len(xs) < 3 or sum(bool(_NUMBER.search(word.text)) for word in beside) > 1:
        return [], []
    rows: list[list[RawCell]] = []
    taken: set[int] = set()
    for top in ys[:-1]:
        row = []
        stacked = 0
        level = [word for word in inside if word.baseline - 0.3 * word.size >= top]
        for left, _, right, bottom in sorted(cell for cell in cells if cell[1] == top):
            own = [w for w in level if w.baseline - 0.3 * w.size < bottom and left <= (w.left + w.right) / 2 < right]
            taken.update(map(id, own))
            lines = rows_of(own)
            numbers = [[word for word in line if _NUMBER.fullmatch(word.text)] for line in lines]
            stacked += len(lines) > 1 and all(
                len(line) == len(found) == 1 for line, found in zip(lines, numbers, strict=True)
            )
            if len(lines) > _MAX_CELL_LINES or stacked > 3 or any(_far_apart(found) for found in numbers):
                return [], []
            row.append(_cell(lines, xs.index(right) - xs.index(left), ys.index(bottom) - ys.index(top)))
        indent = next((index for index, x in enumerate(xs) if any(c[0] <= x and c[1] <= top < c[3] for c in cells)), 0)
        rows.append([RawCell("")] * indent + row)
    return rows, [word for word in words if id(word) not in taken]


def _far_apart(numbers: Sequence[Word]) -> bool:
    return len(numbers) > 2 and numbers[1].left - numbers[0].right > 1.5 * numbers[0].size


def _cell(lines: Sequence[Sequence[Word]], columns: int, rows: int) -> RawCell:
    text = ""
    boxes: list[Box | None] = []
    for line in lines:
        for before, word in zip([None, *line], line, strict=False):
            space = bool(text) and (before is None or word.left - before.right > 0.06 * word.size)
            text += " " * space + word.text
            boxes += [*[None] * space, *word.boxes]
    return RawCell(text, columns, rows, boxes)
