"""The text that Word shows of a paragraph or a cell."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from auditor.ingest.characters import SYMBOL_FONT, with_superscripts
from auditor.ingest.formats.office import equations
from auditor.ingest.formats.office.package import Element, attribute, name_of
from auditor.ingest.formats.office.styles import Styles

Piece = tuple[str, bool]  # text, and whether it is raised
UNPRINTED = {"del", "moveFrom", "Fallback", "pPr", "rPr", "tcPr", "trPr", "tblPr", "sdtPr", "ctrlPr", "sectPr", "rt"}
INSERTS = {"drawing", "pict", "object", "altChunk", "subDoc", "contentPart"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


@dataclass(slots=True)
class Runs:
    """Collects, as it goes, the text that it leaves out and the things that are not text."""

    styles: Styles
    hidden: list[str] = field(default_factory=list)
    struck: list[str] = field(default_factory=list)
    inserts: list[Element] = field(default_factory=list)
    _in_note_reference: bool = False

    def text_of(self, element: Element) -> str:
        return with_superscripts(self._pieces(element))

    def _pieces(self, element: Element) -> Iterator[Piece]:
        name = name_of(element)
        if name == "r":
            yield from self._run(element)
        elif name in equations.STRUCTURES:
            yield equations.linear(element, self.text_of), False
        elif name in ("del", "moveFrom"):
            self.struck += (part.text or "" for part in element.iter("{*}delText"))
        elif name in INSERTS:
            self.inserts.append(element)
        elif name == "fldSimple" and "NOTEREF" in (attribute(element, "instr") or ""):
            yield from (piece for child in element for piece in self._pieces(child) if not piece[1])
        elif name not in UNPRINTED:
            yield from self._characters(element, name)

    def _characters(self, element: Element, name: str) -> Iterator[Piece]:
        if name == "t":
            yield element.text or "", False
        elif name == "sym":
            yield _symbol(element), False
        elif name in _CHARACTERS:
            yield _CHARACTERS[name], False
        elif name == "instrText":
            self._in_note_reference |= "NOTEREF" in (element.text or "")
            if (element.text or "").split()[:1] in (["EQ"], ["eq"]):
                self.inserts.append(element)
        elif name == "fldChar":
            self._in_note_reference &= attribute(element, "fldCharType") != "end"
        else:
            for child in element:
                yield from self._pieces(child)
            if name == "p":
                yield "\n", False

    def _run(self, run: Element) -> Iterator[Piece]:
        look = self.styles.look_of(run, next(run.iterancestors("{*}p"), None))
        inserts_before = len(self.inserts)
        text = "".join(text for child in run for text, _ in self._pieces(child))
        if look.hidden or look.struck:
            (self.hidden if look.hidden else self.struck).append(text)
            if look.hidden:
                del self.inserts[inserts_before:]
        elif not (look.raised and (look.note_mark or self._in_note_reference) and not _is_exponent(run, text)):
            yield "".join(SYMBOL_FONT.get(ord(char), char) for char in text) if look.symbol_font else text, look.raised


def _is_exponent(run: Element, text: str) -> bool:
    """Some authors take the style of footnote marks for any superscript."""
    before = "".join(
        part.text or ""
        for other in list(run.itersiblings("{*}r", preceding=True))[1::-1]
        for part in other.iter("{*}t")
    )
    return (text == "2" and before.endswith(("m", "R", "r", "d"))) or "-" in (text[:1], before[-1:])


def _symbol(element: Element) -> str:
    try:
        code = int(attribute(element, "char") or "", 16)
    except ValueError:
        return " "
    if 0xFF < code < 0xD800:
        return chr(code)
    return SYMBOL_FONT.get(code & 0xFF, " ") if (attribute(element, "font") or "Symbol") == "Symbol" else " "
