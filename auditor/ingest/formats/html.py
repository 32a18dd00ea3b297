"""HTML pages, and HTML tables inside Markdown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html.parser import HTMLParser

import regex

from auditor import patterns
from auditor.ingest.characters import normalise
from auditor.ingest.document import Block, Document, Line, Source, join
from auditor.ingest.fractions import restack
from auditor.ingest.grids import MAX_COLUMNS, RawCell, build_grid, running_text, squared
from auditor.ingest.markup import plain

_BREAKS = {"p", "div", "br", "li", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "caption", "section", "title", "dd"}
_HIDDEN = {"script", "style", "head", "template", "svg"}
_ROW = regex.compile(r"<tr\b", regex.I)
_CELL = regex.compile(r"<t[dh]\b([^<>]{0,500})>", regex.I)
_STRUCTURE = regex.compile(r"</?(?:table|thead|tbody|tfoot|tr|td|th|caption|colgroup|col)\b[^<>]{0,500}>|\n", regex.I)


def read_html(markup: str) -> Document:
    reader = _Reader()
    reader.feed(markup)
    reader.close()
    reader.end_table()
    reader.end_line()
    return Document(reader.source, tuple(restack(reader.blocks)))


class _Reader(HTMLParser):
    """Turns tags into lines and grids. Of nested tables the innermost is the grid; the outer ones only frame it."""

    def __init__(self) -> None:
        super().__init__()
        self.source = Source()
        self.blocks: list[Block] = []
        self.text: list[str] = []
        self.rows: list[list[RawCell]] | None = None
        self.span: tuple[int, int] | None = None
        self.hidden = 0
        self.preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _HIDDEN:
            self.hidden += 1
        elif tag == "body":
            self.hidden = 0
        elif tag == "table":
            self.end_table()
            self.end_line()
            self.rows = []
        elif tag in ("tr", "td", "th") and self.rows is not None:
            self.end_cell()
            self.end_line()
            if tag == "tr" or not self.rows:
                self.rows.append([])
            if tag != "tr":
                self.span = _span(dict(attrs).get("colspan")), _span(dict(attrs).get("rowspan"))
        elif tag == "sup":
            self.text.append("^")
        elif tag in _BREAKS or tag in ("tr", "td"):
            self.line_break()
            self.preformatted |= tag == "pre"

    def handle_endtag(self, tag: str) -> None:
        if tag in _HIDDEN:
            self.hidden = max(0, self.hidden - 1)
        elif tag == "table":
            self.end_table()
        elif tag in ("td", "th"):
            self.end_cell()
        elif tag in _BREAKS:
            self.line_break()
            self.preformatted &= tag != "pre"

    def handle_data(self, data: str) -> None:
        if not self.hidden:
            self.text.append(data)

    def line_break(self) -> None:
        if self.span:
            self.text.append(" ")
        else:
            self.end_line()

    def end_line(self) -> None:
        text, self.text = "".join(self.text), []
        if text.strip():
            lines = text.splitlines() if self.preformatted else [regex.sub(r"[ \t\r\n]+", " ", text).strip()]
            self.blocks += [normalise(plain(self.source.add(line.expandtabs()))) for line in lines]

    def end_cell(self) -> None:
        if self.span and self.rows:
            self.rows[-1].append(RawCell("".join(self.text), *self.span))
            self.text = []
        self.span = None

    def end_table(self) -> None:
        self.end_cell()
        if self.rows:
            self.blocks.append(build_grid(self.source, self.rows))
        self.rows = None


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
        columns, height = (_span(found[1] if found else None) for found in spans)
        yield _cell_text(row[tag.end() : end]), columns, height


def _cell_text(markup: Line) -> Line:
    return normalise(plain(markup.replace(_STRUCTURE, " "))).stripped()


def _span(attribute: str | None) -> int:
    digits = (attribute or "").strip()
    return max(1, min(int(digits), 1000)) if digits.isdecimal() and len(digits) < 9 else 1
