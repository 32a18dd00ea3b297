"""HTML tables inside Markdown or plain text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import regex

from auditor import patterns
from auditor.ingest.characters import normalise
from auditor.ingest.document import Block, Line, join
from auditor.ingest.grids import MAX_COLUMNS, running_text, squared
from auditor.ingest.markup import plain

_ROW = regex.compile(r"<tr\b", regex.I)
_CELL = regex.compile(r"<t[dh]\b([^<>]{0,500})>", regex.I)
_STRUCTURE = regex.compile(r"</?(?:table|thead|tbody|tfoot|tr|td|th|caption|colgroup|col)\b[^<>]{0,500}>|\n", regex.I)


def embedded_blocks(lines: Sequence[Line]) -> list[Block]:
    """An HTML table inside a text file, whose cells keep their line and column in that file."""
    whole = join(part for line in lines for part in (line, "\n"))
    starts = [row.start() for row in _ROW.finditer(whole.text)]
    rows: list[list[Line]] = []
    texts = []
    covered: dict[tuple[int, int], Line] = {}
    for index, (start, end) in enumerate(zip(starts, [*starts[1:], len(whole.text)], strict=False)):
        row: list[Line] = []
        cells = list(_embedded_cells(whole[start:end]))
        for cell, columns, height in cells:
            while (index, len(row)) in covered:
                row.append(covered.pop((index, len(row))))
            for _ in range(min(columns, MAX_COLUMNS - len(row))):
                covered |= {(index + down, len(row)): cell for down in range(1, min(height, len(starts) - index))}
                row.append(cell)
        while (index, len(row)) in covered:
            row.append(covered.pop((index, len(row))))
        rows.append(row)
        texts.append(running_text([cell for cell, _, _ in cells]))
    return [_cell_text(whole[: starts[0]] if starts else whole), squared(rows, texts)]


def _embedded_cells(row: Line) -> Iterator[tuple[Line, int, int]]:
    tags = list(_CELL.finditer(row.text))
    for tag, end in zip(tags, [*(tag.start() for tag in tags[1:]), len(row.text)], strict=False):
        spans = (patterns.search(rf"{name}\s*=\s*\W?(\d+)", tag[1], regex.I) for name in ("colspan", "rowspan"))
        columns, height = (span_of(found[1] if found else None) for found in spans)
        yield _cell_text(row[tag.end() : end]), columns, height


def _cell_text(markup: Line) -> Line:
    return normalise(plain(markup.replace(_STRUCTURE, " "))).stripped()


def span_of(attribute: str | None) -> int:
    digits = (attribute or "").strip()
    return max(1, min(int(digits), 1000)) if digits.isdecimal() and len(digits) < 9 else 1
