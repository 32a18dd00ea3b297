"""Plain text and Markdown, with pipe, tab and HTML tables in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

import regex

from auditor import patterns
from auditor.ingest.characters import normalise
from auditor.ingest.document import EMPTY, Block, Document, Line, Source, hidden_gaps
from auditor.ingest.fractions import restack
from auditor.ingest.grids import running_text, squared
from auditor.ingest.markup import plain, struck_text

_NEWLINE = regex.compile(r"\r\n|[\r\n\u2028\u0085]")
_HTML_TABLE = regex.compile(r"<table\b", regex.I)
_HTML_TABLE_END = regex.compile(r"</table\s*>", regex.I)
_RULE = regex.compile(r"[\s|+:=_\-─━┼├┤┌┐└┘┬┴═]*")
_TAB = regex.compile(r"\t")


def read_text(text: str) -> Document:
    source = Source()
    blocks: list[Block] = []
    pages = text.split("\f")
    for number, page_text in enumerate(pages, 1):
        page = number if len(pages) > 1 else None
        blocks += _read_page(source, page_text, page, number < len(pages))
    return Document(source, tuple(restack(blocks)), tuple(hidden_gaps(struck_text(text), "that are struck out")))


def _read_page(source: Source, text: str, page: int | None, more_follows: bool) -> Iterator[Block]:
    raw_lines = _NEWLINE.split(text)
    if more_follows and not raw_lines[-1]:
        raw_lines.pop()  # a form feed starts a line; it does not end one
    lines: list[Line] = []
    table: list[Line] = []
    for raw in raw_lines:
        line = source.add(raw, page)
        if table or _HTML_TABLE.search(raw):
            table.append(line)
            if _HTML_TABLE_END.search(raw):
                yield from blocks_of(lines)
                yield from _html_blocks(table)
                lines, table = [], []
        else:
            lines.append(line)
    yield from blocks_of(lines)
    yield from _html_blocks(table)


def _html_blocks(lines: Sequence[Line]) -> list[Block]:
    if not lines:
        return []
    from auditor.ingest.formats.html_tables import embedded_blocks

    return embedded_blocks(lines)


def blocks_of(raw_lines: Sequence[Line]) -> Iterator[Block]:
    """Lines of text, with those that tabs or bars part into cells as grids."""
    lines = [normalise(plain(_with_tab_stops(line))) for line in raw_lines]
    for delimiter, group in groupby(zip(_delimiters(lines), lines, strict=True), key=lambda pair: pair[0]):
        run = [line for _, line in group]
        if delimiter == "|":
            rows = [_cells(line.stripped(), "|") for line in run if not _RULE.fullmatch(line.text)]
            if all(line.text.lstrip()[:1] in ("|", "+", "") or _RULE.fullmatch(line.text) for line in run):
                rows = [row[1:] for row in rows]
            yield squared(rows, [running_text(row) for row in rows])
        elif delimiter == "\t" and _tabs_mark_cells(run):
            yield squared([_cells(line, "\t") for line in run], [_spaced(line) for line in run])
        else:
            yield from map(_spaced, run)


def _delimiters(lines: Sequence[Line]) -> list[str]:
    """The character that parts the cells of each line, if any. Rules and single empty lines do not end a table."""
    marks = ["\t" if "\t" in line.text.lstrip(" ") else "|" if _is_piped(line.text) else "" for line in lines]
    for index in range(1, len(lines) - 1):
        text = lines[index].text
        if not marks[index] and marks[index - 1] == marks[index + 1] != "" and _RULE.fullmatch(text):
            same_width = len({lines[index + step].text.count(marks[index - 1]) for step in (-1, 1)}) == 1
            starts_anew = not patterns.search(r"(?:^|[\t|]) *-?\d[\d.,]* *(?:[\t|]|$)", lines[index + 1].text)
            if text.strip() or (same_width and not starts_anew):
                marks[index] = marks[index - 1]
    return marks


def _is_piped(text: str) -> bool:
    bars = regex.sub(r"\|\s?[EH]\s?\|", "", text).count("|") if "|" in text else 0
    return bars >= 2


def _tabs_mark_cells(run: Sequence[Line]) -> bool:
    """Tabs part cells where rows agree on their number; otherwise they only indent."""
    counts = Counter(line.text.count("\t") for line in run if line.text.strip())
    return len(run) > 1 and bool(counts) and 2 * counts.most_common(1)[0][1] >= sum(counts.values())


def _cells(line: Line, delimiter: str) -> list[Line]:
    cells, start = [], 0
    for text in line.text.split(delimiter):
        cells.append(line[start : start + len(text)].stripped() if text.strip() else EMPTY)
        start += len(text) + 1
    return cells


def _with_tab_stops(line: Line) -> Line:
    if "\t" not in line.text:
        return line
    xs, x = [], 0
    for char in line.text:
        xs.append(x)
        x = (x // 8 + 1) * 8 if char == "\t" else x + 1
    return Line(line.text, line.offsets, xs)


def _spaced(line: Line) -> Line:
    return line.replace(_TAB, "    ")
