"""Text that is in a page and that a reader does not see there, or sees struck out.

Geometry gives the suspects, and a rendering with and without them decides: few pages have any.
"""

from __future__ import annotations

import math

import numpy as np
import pypdfium2 as pdfium

from auditor.ingest.formats.pdf.content import (
    SPACE,
    Flags,
    Floats,
    Glyphs,
    Integers,
    centred_in,
    changes,
    is_digit,
    upright,
)
from auditor.ingest.formats.pdf.pdfium.characters import Characters
from auditor.ingest.formats.pdf.pdfium.objects import Drawing, Objects
from auditor.ingest.formats.pdf.pdfium.rendering import leave_a_mark

ANNOTATED = 0  # in place of a path's handle, for a line that an annotation draws
_AT_ONCE = 200  # shapes held against all of a page's text


def over_a_scan(characters: Characters, objects: Objects) -> Flags:
    """The invisible text that a scanner's own OCR lays over its picture."""
    found = characters.unpainted.copy()
    if found.any():
        found[found] = _in_any(characters.glyphs.boxes[found], objects.pictures.boxes)
    return found


def unseen(page: pdfium.PdfPage, characters: Characters, objects: Objects, drawing: Drawing, among: Flags) -> Flags:
    """Off the page, clipped away, painted over, unpainted, white on white, or in a layer that is switched off."""
    boxes, page_box = characters.glyphs.boxes, np.array(page.get_bbox())
    positions = objects.positions_of(characters.owners)
    hidden = among & ~centred_in(boxes, page_box)
    suspects = characters.unpainted | characters.white | objects.layered[positions]
    suspects |= ~centred_in(boxes, objects.clips.take(positions, axis=0)) | _under(
        drawing.fills, boxes, positions, objects
    )
    stamped = _under(_patches(page, objects), boxes, positions, objects)
    if is_digit(characters.glyphs.codes[stamped]).any():  # signatures and seals lie over words on most covers
        suspects |= stamped
    suspects &= among & ~hidden & ~over_a_scan(characters, objects)
    if (suspects & (characters.glyphs.codes != SPACE)).any():
        own = boxes[suspects]
        inset = 0.2 * (own[:, 2:] - own[:, :2]) * np.where(characters.glyphs.turns[suspects, None] % 2, (0, 1), (1, 0))
        hidden[suspects] = ~leave_a_mark(page, np.unique(characters.owners[suspects]), own + np.hstack([inset, -inset]))
    return np.asarray(hidden & (characters.glyphs.codes != SPACE))


def _patches(page: pdfium.PdfPage, objects: Objects) -> Objects:
    """The small pictures: one that fills the page is a watermark, or a scan with its text behind it."""
    pictures = objects.pictures
    widths, heights = (pictures.boxes[:, 2:] - pictures.boxes[:, :2]).T
    return pictures[widths * heights < math.prod(page.get_size()) / 4]


def _under(covers: Objects, boxes: Floats, positions: Integers, objects: Objects) -> Flags:
    """Which glyphs are drawn before one of the covers, and where it lies."""
    drawn_at, found = objects.positions_of(covers.handles), np.zeros(len(boxes), bool)
    for start in range(0, len(drawn_at), _AT_ONCE):
        part = slice(start, start + _AT_ONCE)
        found |= (centred_in(boxes, covers.boxes[part, None]) & (positions < drawn_at[part, None])).any(axis=0)
    return found


def _in_any(boxes: Floats, areas: Floats) -> Flags:
    found = np.zeros(len(boxes), bool)
    for start in range(0, len(areas), _AT_ONCE):
        found |= centred_in(boxes, areas[start : start + _AT_ONCE, None]).any(axis=0)
    return found


def struck_out(page: pdfium.PdfPage, glyphs: Glyphs, rules: Floats, handles: Integers) -> tuple[Flags, Flags]:
    """Which glyphs have a line through them, and which rules are those lines."""
    struck, strikes = np.zeros(len(glyphs), bool), np.zeros(len(rules), bool)
    for turns in glyphs.all_turns if len(rules) else ():
        lines, edges, baselines = upright(rules, turns), upright(glyphs.boxes, turns), glyphs.baselines
        own = (glyphs.turns == turns) & (glyphs.codes != SPACE)
        middles = (edges[:, 0] + edges[:, 2]) / 2
        for index in _through_text(lines, baselines[own], glyphs.sizes[own]).tolist():
            left, height, right, _ = lines[index]
            rise = (baselines - height) / glyphs.sizes
            spanned = own & (left < middles) & (middles < right)
            crossed = spanned & (rise > 0.17) & (rise < 0.47) & (left < edges[:, 0] + 1) & (edges[:, 2] - 1 < right)
            if not any(map(str.isalnum, glyphs[crossed].text)) or _is_border(lines[index], lines):
                continue
            if handles[index] == ANNOTATED or leave_a_mark(page, handles[[index]], glyphs.boxes[crossed]).mean() > 0.5:
                strikes[index] = True
                struck |= (
                    spanned & (rise > -0.35) & (rise < 0.9) & (crossed | (glyphs.sizes < glyphs.sizes[crossed][0]))
                )
    return struck, strikes


def _through_text(lines: Floats, baselines: Floats, sizes: Floats) -> Integers:
    """The level lines that are at the height of the middle of some text."""
    starts = changes(baselines) | changes(sizes)
    rows = np.unique(baselines[starts] + 1j * sizes[starts])
    level = np.flatnonzero((lines[:, 1] == lines[:, 3]) & (lines[:, 2] - lines[:, 0] > 2.5))
    rise = (rows.real - lines[level, 1, None]) / rows.imag
    return np.asarray(level[((rise > 0.17) & (rise < 0.47)).any(axis=1)])


def _is_border(line: Floats, lines: Floats) -> bool:
    """A table's own rule ends on its upright rules, and may run through text that overflows or spans two rows."""
    plumb = lines[(lines[:, 0] == lines[:, 2]) & (lines[:, 1] - 1 <= line[1]) & (line[1] <= lines[:, 3] + 1), 0]
    return all((abs(plumb - end) <= 1).any() for end in (line[0], line[2]))
