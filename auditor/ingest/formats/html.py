"""HTML pages."""

from __future__ import annotations

import base64
from collections.abc import Mapping
from html.parser import HTMLParser

import regex

from auditor.ingest.captions import caption_of
from auditor.ingest.characters import normalise, with_superscripts
from auditor.ingest.document import Block, Document, Gap, Source, hidden_gaps
from auditor.ingest.formats.css import Showing, StyleSheet
from auditor.ingest.formats.html_tables import span_of
from auditor.ingest.fractions import restack
from auditor.ingest.grids import RawCell, build_grid
from auditor.ingest.job import Job
from auditor.ingest.markup import plain

_BREAKS = {"p", "div", "br", "li", "h1", "h2", "h3", "h4", "h5", "h6", "pre", "caption", "section", "title", "dd"}
_NOT_CONTENT = {"script", "style", "head", "template", "annotation"}
_FOREIGN = {"svg": "a drawing", "math": "an equation in MathML"}
_EMBEDDED = {"iframe", "frame", "object", "embed", "canvas"}
_VOID = {"br", "hr", "img", "input", "meta", "link", "col", "embed", "frame", "base", "area", "source", "wbr"}
# The open elements that a start tag ends, up to the nearest table or list.
_ENDS = {"tr": ("tr",), "td": ("td", "th"), "th": ("td", "th"), "li": ("li",), "body": ("head",)}
_ENDS_PARAGRAPH = {*_BREAKS, "table", "ul", "ol"} - {"br"}
_DECORATION = regex.compile(r"logo|icon|signature|photo|spacer", regex.I)
_LOGO_WIDTH = 200  # pixels
_MAX_DEPTH = 200


def read_html(markup: str, job: Job) -> Document:
    reader = _Reader(StyleSheet(markup), job)
    reader.feed(markup)
    reader.close()
    reader.end_table()
    reader.end_line()
    return Document(reader.source, tuple(restack(reader.blocks)), tuple(reader.gaps))


class _Reader(HTMLParser):
    """Turns tags into lines and grids. Of nested tables the innermost is the grid; the outer ones only frame it."""

    def __init__(self, styles: StyleSheet, job: Job) -> None:
        super().__init__()
        self.styles, self.job = styles, job
        self.source = Source()
        self.blocks: list[Block] = []
        self.gaps: list[Gap] = []
        self.text: list[tuple[str, bool]] = []
        self.rows: list[list[RawCell]] | None = None
        self.span: tuple[int, int] | None = None
        self.open: list[tuple[str, Showing]] = []

    @property
    def showing(self) -> Showing:
        return self.open[-1][1] if self.open else Showing.PLAIN

    def inside(self, *tags: str) -> str | None:
        return next((tag for tag, _ in self.open if tag in tags), None)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.close_element(("p",) if tag in _ENDS_PARAGRAPH else _ENDS.get(tag, ()), ("table", "ul", "ol"))
        attributes = dict(attrs)
        showing = self.showing | self.styles.showing_of(tag, attributes)
        if tag not in _VOID and len(self.open) < _MAX_DEPTH:
            self.open.append((tag, showing))
        if Showing.ABSENT in showing:
            return
        if tag == "table":
            self.end_table()
            self.end_line()
            self.rows = []
        elif tag in ("tr", "td", "th") and self.rows is not None:
            self.end_cell()
            self.end_line()
            if tag == "tr" or not self.rows:
                self.rows.append([])
            if tag != "tr":
                self.span = span_of(attributes.get("colspan")), span_of(attributes.get("rowspan"))
        elif tag in _BREAKS or tag in ("tr", "td"):
            self.line_break()
        elif tag == "input" and attributes.get("type") in (None, "text", "number"):
            self.add_text(f" {attributes.get('value') or ''} ", showing)
        elif tag == "img":
            self.read_picture(attributes)
        elif tag in _EMBEDDED:
            self.gaps.append(Gap(None, f"what an <{tag}> element shows"))

    def handle_endtag(self, tag: str) -> None:
        if Showing.ABSENT not in self.showing:
            if tag == "table":
                self.end_table()
            elif tag in ("td", "th"):
                self.end_cell()
            elif tag in _BREAKS:
                self.line_break()
        self.close_element((tag,), () if tag == "table" else ("table",))

    def close_element(self, tags: tuple[str, ...], barriers: tuple[str, ...]) -> None:
        for depth in reversed(range(len(self.open) if tags else 0)):
            if self.open[depth][0] in tags:
                del self.open[depth:]
                return
            if self.open[depth][0] in barriers:
                return

    def handle_data(self, data: str) -> None:
        if not self.inside(*_NOT_CONTENT):
            self.add_text(data, self.showing)

    def add_text(self, text: str, showing: Showing) -> None:
        if showing & (Showing.ABSENT | Showing.INVISIBLE):
            self.gaps += hidden_gaps(text, "in hidden text")
        elif Showing.STRUCK in showing:
            self.gaps += hidden_gaps(text, "that are struck out")
        elif foreign := self.inside(*_FOREIGN):
            if text.strip() not in ("2", "4") and any(map(str.isdigit, text)):  # those of 4πR²
                self.gaps.append(caption_of(self.blocks).gap(None, f"{_FOREIGN[foreign]} with figures in it"))
        else:
            self.text.append((text, Showing.RAISED in showing))

    def read_picture(self, attributes: Mapping[str, str | None]) -> None:
        address, width = attributes.get("src") or "", (attributes.get("width") or "").removesuffix("px")
        if width.isdecimal() and int(width[:6]) < _LOGO_WIDTH:
            return
        self.line_break()
        caption = caption_of(self.blocks)
        if address.startswith("data:") and (data := _decoded(address)):
            from auditor.ingest.formats.image import read_pasted_picture

            blocks, gaps = read_pasted_picture(data, caption, self.source, self.job)
            self.blocks += blocks
            self.gaps += gaps
        elif not _DECORATION.search(f"{address[-80:]} {attributes.get('alt')}"):
            self.gaps.append(caption.gap(None, "a picture that is only linked; print the page to PDF and check that"))

    def line_break(self) -> None:
        if self.span:
            self.text.append((" ", False))
        else:
            self.end_line()

    def end_line(self) -> None:
        text, self.text = with_superscripts(self.text), []
        if text.strip():
            lines = text.splitlines() if self.inside("pre") else [regex.sub(r"[ \t\r\n]+", " ", text).strip()]
            self.blocks += [normalise(plain(self.source.add(line.expandtabs()))) for line in lines]

    def end_cell(self) -> None:
        if self.span and self.rows:
            self.rows[-1].append(RawCell(with_superscripts(self.text), *self.span))
            self.text = []
        self.span = None

    def end_table(self) -> None:
        self.end_cell()
        if self.rows:
            self.blocks.append(build_grid(self.source, self.rows))
        self.rows = None


def _decoded(address: str) -> bytes:
    try:
        return base64.b64decode(address.partition(";base64,")[2])
    except ValueError:
        return b""
