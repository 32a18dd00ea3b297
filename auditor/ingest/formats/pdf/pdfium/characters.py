"""The characters of a page through PDFium, with what is needed to tell whether they are shown."""

from __future__ import annotations

import ctypes
from dataclasses import dataclass

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from auditor.ingest.formats.pdf.content import (
    SPACE,
    UNKNOWN,
    Flags,
    Floats,
    Glyphs,
    Integers,
    baselines_of,
    changes,
    turns_of,
)
from auditor.ingest.formats.pdf.pdfium import bulk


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
    codes = _codes(text_page)
    spaces = (codes == SPACE).nonzero()[0]
    generated = np.zeros(len(codes) + 1, bool)
    generated[spaces] = bulk.returned("FPDFText_IsGenerated", page, spaces.tolist()) == 1
    halves = _join_surrogates(codes)
    indices = (~generated[:-1] & ~halves & (codes != 10) & (codes != 13)).nonzero()[0]
    owners = bulk.returned("FPDFText_GetTextObject", page, indices.tolist())
    indices, owners = indices[owners != 0], owners[owners != 0]
    boxes = bulk.written("FPDFText_GetLooseCharBox", np.float32, 4, page, indices.tolist()).take((0, 3, 2, 1), axis=1)

    # The characters of one text object have one style.
    starts = changes(owners)
    firsts, run = starts.nonzero()[0], starts.cumsum() - 1
    samples, handles = indices[firsts], owners[firsts].tolist()
    fonts = bulk.returned("FPDFTextObj_GetFont", handles)
    sizes, turns, baselines = _settings(page, samples, fonts, boxes[firsts])
    red, green, blue, alpha = bulk.written("FPDFText_GetFillColor", np.uint32, 4, page, samples.tolist()).T
    lightness = np.minimum(np.minimum(red, green), blue)
    modes = bulk.returned("FPDFTextObj_GetTextRenderMode", handles)
    spaced = generated[indices + 1 + np.append(halves, False)[indices + 1]]
    return Characters(
        Glyphs(codes[indices], boxes.astype(float), sizes[run], turns[run], baselines[run], spaced),
        indices,
        owners,
        fonts=fonts[run],
        faint=((alpha < 200) | (lightness > 140))[run],
        white=(lightness > 245)[run],
        unpainted=((modes == raw.FPDF_TEXTRENDERMODE_INVISIBLE) | (alpha == 0))[run],
    )


def _codes(text_page: pdfium.PdfTextPage) -> Integers:
    """The page's text comes in one call, but it leaves out control characters and respells some others."""
    page, count = bulk.address(text_page.raw), text_page.count_chars()
    text = text_page.get_text_range(errors="replace")
    codes = np.frombuffer(text.encode("utf-32-le"), "<u4").astype(np.int64)
    if len(codes) == count and codes.max(initial=0) <= 0xFFFF:
        doubtful = ((codes > 0x7E) | ((codes < SPACE) & (codes != 10) & (codes != 13))).nonzero()[0]
    else:
        codes, doubtful = np.zeros(count, np.int64), np.arange(count)
    codes[doubtful] = asked = bulk.returned("FPDFText_GetUnicode", page, doubtful.tolist())
    marks = doubtful[(asked == 2) | (asked == 0xFFFE)]  # PDFium's own, for a hyphen at the end of a line
    if len(marks):
        codes[marks[bulk.returned("FPDFText_IsHyphen", page, marks.tolist()) == 1]] = ord("-")
    return codes


def _settings(
    page: int, indices: Integers, fonts: Integers, boxes: NDArray[np.float32]
) -> tuple[Floats, Integers, Floats]:
    """The size, turns and baseline of each of these characters.

    Some producers make an object of every glyph. Level neighbours with one font and matrix, and boxes of the same
    top and bottom, are set alike, so PDFium is asked about the first alone.
    """
    matrices = bulk.written("FPDFText_GetMatrix", np.float32, 6, page, indices.tolist())
    marks = np.concatenate([matrices.T[[0, 1, 2, 3, 5]], boxes.T[1::2]])
    asked = changes(fonts) | (matrices[:, 1] != 0) | (boxes[:, 1] == boxes[:, 3])
    asked[1:] |= (marks[:, 1:] != marks[:, :-1]).any(axis=0)
    samples, run = indices[asked].tolist(), asked.cumsum() - 1
    a, b, c, d = matrices[asked].astype(float).T[:4]
    font_sizes = bulk.returned("FPDFText_GetFontSize", page, samples)
    sizes, signs = (abs(font_sizes) * np.hypot(c, d)).round(1), np.where(font_sizes < 0, -1, 1)
    turns = turns_of(a * signs, b * signs)
    baselines = baselines_of(bulk.written("FPDFText_GetCharOrigin", np.float64, 2, page, samples), turns)
    return np.where(sizes > 0, sizes, 10)[run], turns[run], baselines[run]


def font_name(font: int) -> str:
    name = ctypes.create_string_buffer(128)
    raw.FPDFFont_GetBaseFontName(ctypes.cast(font, raw.FPDF_FONT), name, len(name))
    return name.value.decode("latin-1")


def _join_surrogates(codes: Integers) -> Flags:
    """A letter beyond U+FFFF comes in two halves. Put it in place of the first, and say where the second ones are."""
    seconds = np.zeros(len(codes), bool)
    if codes.max(initial=0) < 0xD800:
        return seconds
    firsts = np.flatnonzero((codes[:-1] >> 10 == 0x36) & (codes[1:] >> 10 == 0x37))
    codes[firsts] = 0x10000 + ((codes[firsts] & 0x3FF) << 10) + (codes[firsts + 1] & 0x3FF)
    seconds[firsts + 1] = True
    codes[(codes >> 11 == 0x1B) | (codes > 0x10FFFF)] = UNKNOWN
    return seconds
