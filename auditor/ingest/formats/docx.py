"""Word documents: paragraphs, tables with merged cells, superscripts, equations and pasted pictures of tables."""

from __future__ import annotations

import posixpath
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from lxml import etree

from auditor.errors import UnreadableError
from auditor.ingest.characters import SYMBOL_FONT
from auditor.ingest.document import Block, Document, Gap, Line, Source
from auditor.ingest.formats.text import blocks_of
from auditor.ingest.fractions import restack
from auditor.ingest.grids import MAX_COLUMNS, RawCell, build_grid
from auditor.ingest.job import Job, refuse_long_text

Element = etree._Element
_UNPRINTED = {"del", "moveFrom", "instrText", "Fallback", "pPr", "rPr", "tcPr", "ctrlPr"}
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_MATH = {
    "f": "(({num})/({den}))",
    "sSup": "{e}^({sup})",
    "sSub": "{e}{sub}",
    "sSubSup": "{e}{sub}^({sup})",
    "rad": "√({e})",
}


def read_docx(package: zipfile.ZipFile, job: Job) -> Document:
    try:
        reader = _Reader(package, job)
        for name in sorted(package.namelist()):
            if name.startswith("word/header") and name.endswith(".xml"):
                reader.read_body(_parse(package, name))
        main = next(name for name in package.namelist() if name.startswith("word/document"))
        reader.read_body(_parse(package, main), _relationships(package, main))
    except (etree.XMLSyntaxError, zipfile.BadZipFile, zlib.error, KeyError, EOFError, NotImplementedError) as error:
        raise UnreadableError(f"it is a damaged DOCX file ({error})") from None
    return Document(reader.source, tuple(restack(reader.blocks)), tuple(reader.gaps))


def _parse(package: zipfile.ZipFile, name: str) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    return etree.fromstring(package.read(name), parser)


def _relationships(package: zipfile.ZipFile, part: str) -> dict[str, str]:
    name = f"word/_rels/{posixpath.basename(part)}.rels"
    links = _parse(package, name) if name in package.namelist() else []
    return {link.get("Id", ""): posixpath.normpath(posixpath.join("word", link.get("Target", ""))) for link in links}


class _Reader:
    def __init__(self, package: zipfile.ZipFile, job: Job) -> None:
        self.package = package
        self.job = job
        self.source = Source()
        self.blocks: list[Block] = []
        self.gaps: list[Gap] = []

    def read_body(self, parent: Element, links: dict[str, str] | None = None) -> None:
        for are_paragraphs, children in groupby(parent, lambda child: _name(child) == "p"):
            if are_paragraphs:
                self.read_paragraphs(children, links)
            else:
                self.read_containers(children, links)

    def read_paragraphs(self, paragraphs: Iterable[Element], links: dict[str, str] | None) -> None:
        lines: list[Line] = []
        for paragraph in paragraphs:
            lines += [self.source.add(line) for line in _text(paragraph).rstrip("\n").split("\n")]
            refuse_long_text(self.source.size, self.job.settings)
            if next(paragraph.iter("{*}blip", "{*}OLEObject"), None) is not None:
                self.blocks += blocks_of(lines)
                lines = []
                self.read_pictures(paragraph, links or {})
        self.blocks += blocks_of(lines)

    def read_containers(self, children: Iterable[Element], links: dict[str, str] | None) -> None:
        for child in children:
            if _name(child) == "tbl" and child.find(".//{*}tbl") is None:
                self.blocks.append(build_grid(self.source, _rows(child)))
                self.read_pictures(child, links or {})
            elif _name(child) not in _UNPRINTED:
                self.read_body(child, links)
            refuse_long_text(self.source.size, self.job.settings)

    def read_pictures(self, parent: Element, links: dict[str, str]) -> None:
        if any("Excel" in embedded.get("ProgID", "") for embedded in parent.iter("{*}OLEObject")):
            self.gaps.append(Gap(None, "an embedded spreadsheet was not read: save the document as PDF"))
        for picture in parent.iter("{*}blip"):
            name = links.get(_attribute(picture, "embed") or "", "")
            if name in self.package.namelist():
                from auditor.ingest.formats.image import read_pasted_picture

                blocks, gaps = read_pasted_picture(self.package.read(name), self.source, self.job)
                self.blocks += blocks
                self.gaps += gaps


def _rows(table: Element) -> list[list[RawCell]]:
    rows: list[list[RawCell]] = []
    origins: dict[int, tuple[int, int]] = {}
    for row in table.iter("{*}tr"):
        column = min(_count(row.find("{*}trPr/{*}gridBefore"), 0), MAX_COLUMNS)
        rows.append([RawCell("")] * column)
        for cell in row.iter("{*}tc"):
            width = _count(cell.find("{*}tcPr/{*}gridSpan"), 1) or 1
            merge = cell.find("{*}tcPr/{*}vMerge")
            if merge is not None and _attribute(merge, "val") != "restart" and column in origins:
                top, index = origins[column]
                rows[top][index] = replace(rows[top][index], rows=rows[top][index].rows + 1)
            else:
                origins[column] = len(rows) - 1, len(rows[-1])
                rows[-1].append(RawCell(_text(cell).replace("\t", "    "), width))
            column += width
    return rows


def _text(element: Element) -> str:
    return "".join(_pieces(element))


def _pieces(element: Element) -> Iterator[str]:
    name = _name(element)
    if name == "t":
        yield element.text or ""
    elif name == "sym":
        code = _attribute(element, "char") or ""
        yield SYMBOL_FONT.get(int(code[-2:], 16), " ") if len(code) == 4 and code[-2:].isalnum() else " "
    elif name in _CHARACTERS:
        yield _CHARACTERS[name]
    elif name in _MATH:
        parts = dict.fromkeys(("num", "den", "e", "sup", "sub"), "") | {_name(part): _text(part) for part in element}
        yield _MATH[name].format_map(parts).replace("^(2)", "^2")
    elif name == "d":
        yield "(" + ", ".join(_text(part) for part in element.iterfind("{*}e")) + ")"
    elif name == "r":
        yield _run(element)
    elif name not in _UNPRINTED:
        for child in element:
            yield from _pieces(child)
        if name == "p":
            yield "\n"


def _run(run: Element) -> str:
    text = "".join(piece for child in run for piece in _pieces(child))
    if (hidden := run.find("{*}rPr/{*}vanish")) is not None and _attribute(hidden, "val") not in ("0", "false"):
        return ""
    if _attribute(run.find("{*}rPr/{*}rFonts"), "ascii") == "Symbol":
        text = "".join(SYMBOL_FONT.get(ord(char), char) for char in text)
    if text.strip() and _attribute(run.find("{*}rPr/{*}vertAlign"), "val") == "superscript":
        return f"^({text})" if "/" in text and text[0] != "(" else f"^{text}"
    return text


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _attribute(element: Element | None, name: str) -> str | None:
    attributes = () if element is None else element.attrib.items()
    return next((str(value) for key, value in attributes if str(key).rpartition("}")[2] == name), None)


def _count(element: Element | None, default: int) -> int:
    text = _attribute(element, "val") or ""
    return int(text) if text.isdecimal() and len(text) < 6 else default
