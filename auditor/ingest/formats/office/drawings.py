"""The pictures, objects and diagrams in an Office file. What is not understood is reported unread."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import regex

from auditor.ingest.captions import Caption
from auditor.ingest.document import Block, Gap, Nature, Source
from auditor.ingest.formats.office.metafiles import Metafile, read_metafile
from auditor.ingest.formats.office.package import Element, Link, Package, attribute, name_of
from auditor.ingest.job import Job

_ADVICE = "save the file as PDF and check that"
_UNREAD = {
    "altChunk": "text that was merged in from another file; open the file in Word and save it again",
    "subDoc": "a subdocument, which is in another file",
    "contentPart": "handwriting",
    "instrText": f"an equation field; {_ADVICE}",
}
_KNOWN_GRAPHICS = ("picture", "wordprocessingShape", "wordprocessingGroup", "wordprocessingCanvas", "lockedCanvas")
_DIGITS = regex.compile(r"\d+")
_CONSTANTS = {"1", "2", "4", "10", "30", "120", "377", "3770"}  # those of the formulas
_VML_WIDTH = regex.compile(r"(?<![\w-])width: ?(\d{1,5}(?:\.\d{1,9})?)(pt|in)")
_POINTS_PER_UNIT = {"pt": 1, "in": 72}
_EMUS_PER_POINT = 12_700
_LOGO_WIDTH = 150  # points


@dataclass(slots=True)
class Drawings:
    package: Package
    source: Source
    job: Job
    gaps: list[Gap] = field(default_factory=list)

    def read(self, insert: Element, links: Mapping[str, Link], caption: Caption) -> list[Block]:
        """The blocks that OCR finds in it."""
        if name_of(insert) in _UNREAD:
            self.gaps.append(Gap(None, _UNREAD[name_of(insert)]))
            return []
        parts = list(shown_parts(insert))
        program = next((part.get("ProgID", "object") for part in parts if name_of(part) == "OLEObject"), None)
        pictures = [part for part in parts if name_of(part) in ("blip", "imagedata") and part.attrib]
        if program and (program.startswith("Excel") or not pictures):
            self.gaps.append(Gap(None, f"an embedded {_object_name(program)}; {_ADVICE}"))
            return []
        for kind in (part.get("uri", "").rpartition("/")[2] for part in parts if name_of(part) == "graphicData"):
            if kind.startswith("chart"):
                self.gaps.append(Gap(None, "a chart", Nature.RULE))
            elif kind not in ("", *_KNOWN_GRAPHICS):
                self.gaps.append(caption.gap(None, f"a diagram; {_ADVICE}"))
        blocks: list[Block] = []
        for picture in pictures:
            link = links.get(next(filter(None, (attribute(picture, key) for key in ("embed", "id", "relid"))), ""))
            data = self.package.archive.read(link.part) if link and link.part else None
            if program or not _is_logo(insert, data):
                blocks += self._read_picture(data, caption, program)
        return blocks

    def _read_picture(self, data: bytes | None, caption: Caption, program: str | None) -> list[Block]:
        from auditor.ingest.formats.image import read_pasted_picture

        if data is None:
            self.gaps.append(caption.gap(None, "a picture that is only linked, and not in the file"))
            return []
        metafile = read_metafile(data)
        if metafile and (program or metafile.texts or len(metafile.bitmaps) != 1 or not metafile.is_whole):
            self._report_metafile(metafile, caption, program)
            return []
        blocks, gaps = read_pasted_picture(metafile.bitmaps[0] if metafile else data, caption, self.source, self.job)
        self.gaps += gaps
        if program and not blocks and not gaps:
            self.gaps.append(Gap(None, f"an embedded {_object_name(program)}; {_ADVICE}"))
        return blocks

    def _report_metafile(self, metafile: Metafile, caption: Caption, program: str | None) -> None:
        what = f"an embedded {_object_name(program)}" if program else "an EMF or WMF picture"
        is_all_text = metafile.is_whole and "".join(metafile.texts).strip() and not metafile.bitmaps
        is_equation = _object_name(program or "") == "equation"
        if (
            is_all_text
            and (is_equation or not program)
            and _CONSTANTS.issuperset(_DIGITS.findall(" ".join(metafile.texts)))
        ):
            self.gaps.append(Gap(None, f"{what} that has words or symbols only", Nature.RULE))
        else:
            self.gaps.append(caption.gap(None, f"{what}; {_ADVICE}"))


def shown_parts(element: Element) -> Iterator[Element]:
    """Its descendants, without the copies kept for older programs, and without what its text boxes hold."""
    for child in element:
        if name_of(child) != "Fallback":
            yield child
            if name_of(child) != "txbxContent":
                yield from shown_parts(child)


def _object_name(program: str) -> str:
    return "spreadsheet" if program.startswith("Excel") else "equation" if program.startswith("Equation") else "object"


def _is_logo(insert: Element, data: bytes | None) -> bool:
    metafile = read_metafile(data or b"")
    return _is_small(insert) and not (metafile and _DIGITS.search("".join(metafile.texts)))


def _is_small(insert: Element) -> bool:
    extent = insert.find("*/{*}extent")
    if extent is not None and (emus := extent.get("cx", "")).isdecimal():
        return 0 < int(emus[:12]) / _EMUS_PER_POINT < _LOGO_WIDTH
    widths = (_VML_WIDTH.search(shape.get("style", "")) for shape in insert)
    return any(width and float(width[1]) * _POINTS_PER_UNIT[width[2]] < _LOGO_WIDTH for width in widths)
