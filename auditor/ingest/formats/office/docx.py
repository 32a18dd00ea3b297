"""Word documents: paragraphs, tables with merged cells, text boxes, notes, headers and footers."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count, groupby

from auditor.ingest.captions import caption_of
from auditor.ingest.document import Address, Block, Document, Line, Source, hidden_gaps
from auditor.ingest.formats.office.drawings import Drawings, shown_parts
from auditor.ingest.formats.office.package import Element, Link, Package, attribute, is_on, name_of
from auditor.ingest.formats.office.runs import INSERTS, UNPRINTED, Runs
from auditor.ingest.formats.office.styles import Styles
from auditor.ingest.formats.text import blocks_of
from auditor.ingest.fractions import restack
from auditor.ingest.grids import MAX_COLUMNS, RawCell, build_grid
from auditor.ingest.job import Job, refuse_long_text

_LONGEST_HEADING = 80


def read_docx(package: Package, main: str, job: Job) -> Document:
    reader = _Reader(package, main, job)
    after = (part for kind in ("footnotes", "endnotes", "footer") for part in package.linked(main, kind))
    for part in package.linked(main, "header"):
        reader.read_part(part, is_body=False)
    reader.read_part(main, is_body=True)
    for part in after:
        reader.read_part(part, is_body=False)
    gaps = [
        *reader.drawings.gaps,
        *hidden_gaps("".join(reader.runs.hidden), "in hidden text"),
        *hidden_gaps("".join(reader.runs.struck), "that are struck out"),
    ]
    return Document(reader.source, tuple(restack(reader.blocks)), tuple(gaps))


class _Reader:
    def __init__(self, package: Package, main: str, job: Job) -> None:
        self.package = package
        self.job = job
        self.source = Source()
        self.blocks: list[Block] = []
        self.runs = Runs(Styles(next(map(package.parse, package.linked(main, "styles")), None)))
        self.drawings = Drawings(package, self.source, job)
        self.links: dict[str, Link] = {}
        self.is_body = False
        self.heading: str | None = None
        self.tables = 0

    def read_part(self, part: str, is_body: bool) -> None:
        self.links, self.is_body, self.heading = self.package.links(part), is_body, None
        self.read_body(self.package.parse(part))

    def read_body(self, parent: Element) -> None:
        for are_paragraphs, children in groupby(parent, lambda child: name_of(child) == "p"):
            if are_paragraphs:
                self.read_paragraphs(children)
            else:
                self.read_containers(children)

    def read_paragraphs(self, paragraphs: Iterable[Element]) -> None:
        lines: list[Line] = []
        for paragraph in paragraphs:
            text = self.runs.text_of(paragraph).rstrip("\n")
            if text.strip() and self.runs.styles.is_heading(paragraph):
                self.heading = " ".join(text.split())[:_LONGEST_HEADING]
            if text or self.is_body:
                lines += [self.source.add(line, address=Address(heading=self.heading)) for line in text.split("\n")]
            refuse_long_text(self.source.size, self.job.settings)
            if self.runs.inserts:
                self.blocks += blocks_of(lines)
                lines = []
                self.read_inserts(paragraph)
        self.blocks += blocks_of(lines)

    def read_containers(self, children: Iterable[Element]) -> None:
        for child in children:
            name = name_of(child)
            self.tables += name == "tbl" and self.is_body
            if name == "tbl" and not any(name_of(part) == "tbl" for part in shown_parts(child)):
                table = self.tables if self.is_body else None
                addresses = (Address(table=table, row=table and row, heading=self.heading) for row in count(1))
                self.blocks.append(build_grid(self.source, self.rows_of(child), addresses=addresses))
                self.read_inserts(child)
            elif name in INSERTS:
                self.runs.inserts.append(child)
                self.read_inserts(child)
            elif name in ("oMath", "oMathPara"):
                self.read_paragraphs([child])
            elif name not in UNPRINTED:
                self.read_body(child)
            refuse_long_text(self.source.size, self.job.settings)

    def read_inserts(self, holder: Element) -> None:
        inserts, self.runs.inserts = self.runs.inserts, []
        following = holder.getnext()
        below = "" if following is None else "".join(part.text or "" for part in following.iter("{*}t"))
        for insert in inserts:
            if self.is_body:  # the pictures of headers and footers are stationery
                first_line = len(self.source.lines)
                self.blocks += self.drawings.read(insert, self.links, caption_of(self.blocks, below))
                self.source.add_address(first_line, Address(heading=self.heading))
            for box in [part for part in shown_parts(insert) if name_of(part) == "txbxContent"]:
                self.read_body(box)

    def rows_of(self, table: Element) -> list[list[RawCell]]:
        rows: list[list[RawCell]] = []
        origins: dict[int, tuple[int, int]] = {}
        for row in _own(table, "tr"):
            if is_on(row.find("{*}trPr/{*}hidden")):
                self.runs.hidden += (part.text or "" for part in row.iter("{*}t"))
                continue
            column = min(_count(row.find("{*}trPr/{*}gridBefore"), 0), MAX_COLUMNS)
            rows.append([RawCell("")] * column)
            for cell in _own(row, "tc"):
                width = _count(cell.find("{*}tcPr/{*}gridSpan"), 1) or 1
                merge = cell.find("{*}tcPr/{*}vMerge")
                if merge is not None and attribute(merge, "val") != "restart" and column in origins:
                    top, index = origins[column]
                    rows[top][index] = rows[top][index]._replace(rows=rows[top][index].rows + 1)
                else:
                    origins[column] = len(rows) - 1, len(rows[-1])
                    rows[-1].append(RawCell(self.runs.text_of(cell).replace("\t", "    "), width))
                column += width
        return rows


def _own(parent: Element, name: str) -> list[Element]:
    """Rows or cells, which content controls may wrap; not those of a table in a text box."""
    return [
        found
        for child in parent
        if name_of(child) in (name, "sdt", "sdtContent", "customXml", "ins", "moveTo")
        for found in ([child] if name_of(child) == name else _own(child, name))
    ]


def _count(element: Element | None, default: int) -> int:
    text = attribute(element, "val") or ""
    return int(text) if text.isdecimal() and len(text) < 6 else default
