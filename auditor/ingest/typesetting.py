"""Words and rules on a page, set as lines and grids. PDF text and OCR both end here."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter
from statistics import median
from typing import NamedTuple

import numpy as np
import regex

from auditor import patterns
from auditor.ingest.boxes import NO_BOX, Boxes
from auditor.ingest.characters import normalise
from auditor.ingest.document import Block, Line, Source
from auditor.ingest.grids import RawCell, build_grid
from auditor.ingest.rulings import Rule, ruled_tables
from auditor.place import Box

_MAX_CELL_LINES = 9
_SCRIPT_SIZE = 0.86  # at most, of the size of the word that it follows
_BASELINE, _LEFT, _SIZE = attrgetter("baseline"), attrgetter("left"), attrgetter("size")
_NUMBER = regex.compile(r"[-−]?\d+(?:[.,]\d+)?")


class Word(NamedTuple):
    """A word on an upright page, y growing downwards. `boxes` has each character's box in the file's own space."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    boxes: Boxes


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
    for cells in ruled_tables(sheet.rules):
        rows, rest = _fill_table(cells, loose)
        if rows:
            items.append((min(cell[1] for cell in cells), rows))
            loose = rest
    items += [(row[0].baseline, row) for row in rows_of(loose)]
    pitch = median([(word.right - word.left) / len(word.text) for word in sheet.words]) or 1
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


def rows_of(words: Sequence[Word]) -> list[list[Word]]:
    """Words grouped by baseline, with raised and lowered ones on the line of the word that they follow."""
    if len(words) < 2:
        return [[word] for word in words]
    rows: list[list[Word]] = []
    level, size = -math.inf, 0.0
    for word in sorted(words, key=_BASELINE):
        drop = word.baseline - level
        if drop <= 0.22 * size or drop <= 0.22 * word.size:
            rows[-1].append(word)
        else:
            rows.append([word])
            level, size = word.baseline, word.size
    sizes = set(map(_SIZE, words))
    if min(sizes) < _SCRIPT_SIZE * max(sizes):
        _attach_scripts(rows)
    return [sorted(row, key=_LEFT) for row in rows if row]


def _attach_scripts(rows: Sequence[list[Word]]) -> None:
    baselines, sizes = [row[0].baseline for row in rows], [max(map(_SIZE, row)) for row in rows]
    for index, row in enumerate(rows):
        if min(map(_SIZE, row)) >= _SCRIPT_SIZE * max(sizes[max(index - 2, 0) : index + 3]):
            continue
        around = [at for at in (index + 1, index + 2, index, index - 2, index - 1) if 0 <= at < len(rows)]
        near = [at for at in around if abs(baselines[at] - baselines[index]) < sizes[at]]
        small = _SCRIPT_SIZE * max((sizes[at] for at in near), default=0)
        for word in sorted([word for word in row if word.size < small], key=_LEFT):
            _attach_script(word, row, [rows[at] for at in near])


def _attach_script(script: Word, own_row: list[Word], rows: Sequence[list[Word]]) -> None:
    for row in rows:
        for index, base in enumerate(row):
            if not -0.25 * base.size < script.left - base.right < 0.4 * base.size:
                continue
            rise = base.baseline - script.baseline
            if script.size < _SCRIPT_SIZE * base.size and -0.4 * base.size < rise < 0.75 * base.size:
                opener, closer = ("^(", ")") if patterns.match(r"[^(].*/", script.text) else ("^", "")
                if rise < 0.15 * base.size or _goes_on_raised(base, script):
                    opener = closer = ""
                boxes = base.boxes + NO_BOX * len(opener) + script.boxes + NO_BOX * len(closer)
                row[index] = base._replace(
                    text=base.text + opener + script.text + closer, right=script.right, boxes=boxes
                )
                own_row.remove(script)
                return


def _goes_on_raised(base: Word, script: Word) -> bool:
    """An exponent may be drawn in pieces, its sign apart from its digits."""
    return "^" in base.text and bool(patterns.search(r"\^[-−–+]?\d*$", base.text)) and script.text[0].isdigit()


def _line(words: Sequence[Word], pitch: float, source: Source, page: int | None, ocr: bool) -> Line:
    texts: list[str] = []
    boxes: list[Boxes] = []
    indices, edges = [0], [0.0]  # where each word starts and ends; characters are spread evenly between
    length, end = 0, 0.0
    for text, left, right, _, size, own_boxes in words:
        gap = left - end
        if gap > 0.62 * size or not texts:
            spaces = min(max(2, round(gap / pitch)), 200)
        else:
            spaces = 1 if gap > 0.06 * size else 0
        start = length + spaces
        length, end = start + len(text), right
        texts += " " * spaces, text
        boxes += NO_BOX * spaces, own_boxes
        indices += start, length
        edges += left, right
    xs = (np.interp(np.arange(length), indices, edges) / pitch).tolist()
    return normalise(source.add("".join(texts), page, xs=xs, boxes=b"".join(boxes), ocr=ocr))


def _fill_table(cells: Sequence[Box], words: Sequence[Word]) -> tuple[list[list[RawCell]], list[Word]]:
    """The table's rows and the words left over. No rows where the rules do not part what is printed."""
    xs = sorted({x for cell in cells for x in (cell[0], cell[2])})
    ys = sorted({y for cell in cells for y in (cell[1], cell[3])})
    if len(xs) < 3:
        return [], []
    inside = [word for word in words if ys[0] < word.baseline - 0.3 * word.size < ys[-1]]
    beside = [word for word in inside if not xs[0] < (word.left + word.right) / 2 < xs[-1]]
    if len(beside) == len(inside) or sum(bool(_NUMBER.search(word.text)) for word in beside) > 1:
        return [], []
    cells = sorted(cells)
    spans = [(xs.index(left), ys.index(top), xs.index(right), ys.index(bottom)) for left, top, right, bottom in cells]
    held: list[list[Word]] = [[] for _ in cells]
    owners = {
        (x, y): own
        for own, (x0, y0, x1, y1) in zip(held, spans, strict=True)
        for x in range(x0, x1)
        for y in range(y0, y1)
    }
    for word in inside:
        slot = bisect_right(xs, (word.left + word.right) / 2) - 1, bisect_right(ys, word.baseline - 0.3 * word.size) - 1
        owners.get(slot, []).append(word)
    rows = [[RawCell("")] * next((x for x in range(len(xs)) if (x, y) in owners), 0) for y in range(len(ys) - 1)]
    stacked = [0] * len(rows)
    for own, (x0, y0, x1, y1) in zip(held, spans, strict=True):
        lines = rows_of(own)
        if len(own) > 2 or len(lines) > 1:
            numbers = [[word for word in line if _NUMBER.fullmatch(word.text)] for line in lines]
            stacked[y0] += len(lines) > 1 and all(
                len(line) == len(found) == 1 for line, found in zip(lines, numbers, strict=True)
            )
            if len(lines) > _MAX_CELL_LINES or stacked[y0] > 3 or any(map(_far_apart, numbers)):
                return [], []
        rows[y0].append(_cell(lines, x1 - x0, y1 - y0))
    taken = {id(word) for own in held for word in own}
    return rows, [word for word in words if id(word) not in taken]


def _far_apart(numbers: Sequence[Word]) -> bool:
    return len(numbers) > 2 and numbers[1].left - numbers[0].right > 1.5 * numbers[0].size


def _cell(lines: Sequence[Sequence[Word]], columns: int, rows: int) -> RawCell:
    texts: list[str] = []
    boxes: list[Boxes] = []
    for line in lines:
        end = -math.inf
        for text, left, right, _, size, own_boxes in line:
            if texts and left - end > 0.06 * size:
                texts.append(" ")
                boxes.append(NO_BOX)
            texts.append(text)
            boxes.append(own_boxes)
            end = right
    return RawCell("".join(texts), columns, rows, b"".join(boxes))
