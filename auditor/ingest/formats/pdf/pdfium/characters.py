"""The characters of a page through PDFium, with what is needed to tell whether they are shown."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.ingest.formats.pdf.content import SPACE, UNKNOWN, Flags, Glyphs, Integers, turns_of
from auditor.ingest.formats.pdf.pdfium import bulk

_LINE_END_HYPHENS = (2, 0xFFFE)  # PDFium's own marks


@dataclass(frozen=True, slots=True)
class Characters:
    """Beside each glyph: its index in the text page, its text object, its font, and how it is painted."""

    glyphs: Glyphs
    indices: Integers
    owners: Integers
    fonts: Integers
    faint: Flags
    white: Flags
    unpainted: Flags


def characters_of(text_page: pdfium.PdfTextPage) -> Characters:
    page = bulk.address(text_page.raw)
    codes = bulk.returned("FPDFText_GetUnicode", page, range(text_page.count_chars()))
    spaces = np.flatnonzero(codes == SPACE)
    generated = np.zeros(len(codes) + 1, bool)
    generated[spaces] = bulk.returned("FPDFText_IsGenerated", page, spaces.tolist()) == 1
    marks = np.flatnonzero(np.isin(codes, _LINE_END_HYPHENS))
    codes[marks[bulk.returned("FPDFText_IsHyphen", page, marks.tolist()) == 1]] = ord("-")
    halves = _join_surrogates(codes)
    indices = np.flatnonzero(~generated[:-1] & ~halves & (codes != 10) & (codes != 13))
    owners = bulk.returned("FPDFText_GetTextObject", page, indices.tolist())
    indices, owners = indices[owners != 0], owners[owners != 0]
    boxes = bulk.written("FPDFText_GetLooseCharBox", np.float32, 4, page, indices.tolist())[:, (0, 3, 2, 1)]

    # The characters of one text object have one style.
    objects, firsts, run = np.unique(owners, return_index=True, return_inverse=True)
    samples, handles = indices[firsts].tolist(), objects.tolist()
    a, b, c, d = bulk.written("FPDFText_GetMatrix", np.float32, 6, page, samples).astype(float).T[:4]
    font_sizes = bulk.returned("FPDFText_GetFontSize", page, samples)
    sizes, signs = (abs(font_sizes) * np.hypot(c, d)).round(1), np.where(font_sizes < 0, -1, 1)
    origins = bulk.written("FPDFText_GetCharOrigin", np.float64, 2, page, samples)
    colours = bulk.written("FPDFText_GetFillColor", np.uint32, 4, page, samples)
    lightness, alpha = colours[:, :3].min(axis=1), colours[:, 3]
    modes = bulk.returned("FPDFTextObj_GetTextRenderMode", handles)
    glyphs = Glyphs(
        codes[indices],
        boxes.astype(float),
        np.where(sizes > 0, sizes, 10)[run],
        turns_of(a * signs, b * signs)[run],
        origins[run],
        generated[indices + 1 + np.append(halves, False)[indices + 1]],
    )
    return Characters(
        glyphs,
        indices,
        owners,
        fonts=bulk.returned("FPDFTextObj_GetFont", handles)[run],
        faint=((alpha < 200) | (lightness > 140))[run],
        white=(lightness > 245)[run],
        unpainted=((modes == raw.FPDF_TEXTRENDERMODE_INVISIBLE) | (alpha == 0))[run],
    )


def font_name(font: int) -> str:
    name = ctypes.create_string_buffer(128)
    raw.FPDFFont_GetBaseFontName(ctypes.cast(font, raw.FPDF_FONT), name, len(name))
    return name.value.decode("latin-1")


def _join_surrogates(codes: Integers) -> Flags:
    """A letter beyond U+FFFF comes in two halves. Put it in place of the first, and say where the second ones are."""
    firsts = np.flatnonzero((codes[:-1] >> 10 == 0x36) & (codes[1:] >> 10 == 0x37))
    codes[firsts] = 0x10000 + ((codes[firsts] & 0x3FF) << 10) + (codes[firsts + 1] & 0x3FF)
    seconds = np.zeros(len(codes), bool)
    seconds[firsts + 1] = True
    codes[(codes >> 11 == 0x1B) | (codes > 0x10FFFF)] = UNKNOWN
    return seconds
