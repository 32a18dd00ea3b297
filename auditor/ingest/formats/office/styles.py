"""How a run of text looks in Word, from its own properties and from the styles that it inherits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import regex

from auditor.ingest.formats.office.package import Element, attribute, is_on, name_of

Properties = dict[str, Element]
_HEADING = regex.compile(r"heading \d|title", regex.I)
_NOTE_MARK = regex.compile(r"(?:foot|end)note ?reference", regex.I)


@dataclass(frozen=True, slots=True)
class Look:
    hidden: bool = False
    struck: bool = False
    raised: bool = False
    note_mark: bool = False
    symbol_font: bool = False


class Styles:
    def __init__(self, root: Element | None) -> None:
        styles = [] if root is None else root.findall("{*}style")
        self._by_id = {attribute(style, "styleId"): style for style in styles}
        self._defaults = _properties(None if root is None else root.find("{*}docDefaults/{*}rPrDefault/{*}rPr"))
        self._inherited = cache(self._inherit)

    def look_of(self, run: Element, paragraph: Element | None) -> Look:
        own = {name: part for holder in run.iterfind("{*}rPr") for name, part in _properties(holder).items()}
        style = attribute(own.get("rStyle"), "val")
        outer, inner = self._inherited(_style_of(paragraph)), self._inherited(style)

        def toggled(name: str) -> bool:
            """Set by both the paragraph's style and the character style, such a property is off again."""
            if name in own:
                return is_on(own[name])
            return is_on(self._defaults.get(name)) or is_on(outer.get(name)) != is_on(inner.get(name))

        final = self._defaults | outer | inner | own
        lift = attribute(final.get("position"), "val") or ""  # in half points
        return Look(
            hidden=toggled("vanish"),
            struck=toggled("strike") or is_on(final.get("dstrike")),
            raised=attribute(final.get("vertAlign"), "val") == "superscript"
            or (lift.isdecimal() and int(lift[:4]) >= 6 and "sz" in own),
            note_mark=bool(_NOTE_MARK.fullmatch(self._name(style))),
            symbol_font=attribute(final.get("rFonts"), "ascii") == "Symbol",
        )

    def is_heading(self, paragraph: Element) -> bool:
        style = _style_of(paragraph)
        levels = (holder.find("{*}pPr/{*}outlineLvl") for holder in (paragraph, *self._lineage(style)))
        level = next((attribute(level, "val") for level in levels if level is not None), "9")
        return level != "9" or bool(_HEADING.fullmatch(self._name(style)))

    def _name(self, style: str | None) -> str:
        return attribute(self._by_id[style].find("{*}name"), "val") or "" if style in self._by_id else style or ""

    def _inherit(self, style: str | None) -> Properties:
        lineage = reversed(list(self._lineage(style)))
        return {name: part for own in lineage for name, part in _properties(own.find("{*}rPr")).items()}

    def _lineage(self, style: str | None) -> Iterator[Element]:
        seen: set[str | None] = {None}
        while style in self._by_id and style not in seen:
            seen.add(style)
            yield self._by_id[style]
            style = attribute(self._by_id[style].find("{*}basedOn"), "val")


def _style_of(paragraph: Element | None) -> str | None:
    return None if paragraph is None else attribute(paragraph.find("{*}pPr/{*}pStyle"), "val")


def _properties(holder: Element | None) -> Properties:
    return {} if holder is None else {name_of(part): part for part in holder}
