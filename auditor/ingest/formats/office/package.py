"""The parts of a DOCX or XLSX file, and the links between them."""

from __future__ import annotations

import posixpath
import zipfile
import zlib
from dataclasses import dataclass
from urllib.parse import unquote

from lxml import etree

Element = etree._Element
DAMAGE = (etree.XMLSyntaxError, zipfile.BadZipFile, zlib.error, KeyError, EOFError, NotImplementedError, RuntimeError)


@dataclass(frozen=True, slots=True)
class Link:
    """`part` is None where the target is outside the file, or missing."""

    kind: str
    part: str | None


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self._names = {unquote(name).replace("\\", "/").lower(): name for name in archive.namelist()}

    def parse(self, part: str) -> Element:
        parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
        return etree.fromstring(self.archive.read(part), parser)

    def links(self, part: str) -> dict[str, Link]:
        """By their ids. A target is relative to the part's folder, or to the root if it starts with a slash."""
        folder, name = posixpath.split(part)
        listing = self._find(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            link.get("Id", ""): Link(
                link.get("Type", "").rpartition("/")[2], self._find(posixpath.join(folder, link.get("Target", "")))
            )
            for link in (self.parse(listing) if listing else ())
        }

    def linked(self, part: str, kind: str) -> list[str]:
        return sorted({link.part for link in self.links(part).values() if link.kind == kind and link.part})

    def main_part(self) -> str | None:
        usual = filter(None, map(self._find, ("word/document.xml", "xl/workbook.xml")))
        return next(iter(self.linked("", "officeDocument")), None) or next(usual, None)

    def _find(self, path: str) -> str | None:
        return self._names.get(posixpath.normpath(unquote(path).replace("\\", "/")).lstrip("/").lower())


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Element | None, name: str) -> str | None:
    attributes = () if element is None else element.attrib.items()
    return next((str(value) for key, value in attributes if str(key).rpartition("}")[2] == name), None)


def is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")
