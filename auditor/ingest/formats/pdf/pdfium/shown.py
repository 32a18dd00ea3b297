"""The content of a page, less what a reader does not see."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import regex

from auditor.ingest.document import Gap, hidden_gaps
from auditor.ingest.formats.pdf.content import (
    SLANTED,
    SPACE,
    UNKNOWN,
    Content,
    Flags,
    Glyphs,
    glyphs_of,
    is_digit,
    is_watermark,
    straight,
    text_of,
)
from auditor.ingest.formats.pdf.pdfium import fonts, visibility
from auditor.ingest.formats.pdf.pdfium.characters import characters_of
from auditor.ingest.formats.pdf.pdfium.objects import Drawing
from auditor.ingest.formats.pdf.pdfium.pages import Page

_DECIMAL = regex.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])")


def page_content(loaded: Page, drawing: Drawing, number: int) -> Content:
    page, text_page, objects, overlay = loaded.page, loaded.text_page, loaded.objects, loaded.overlay
    characters = characters_of(text_page)
    codes, garbled = fonts.true_codes(characters, text_page)
    glyphs = replace(characters.glyphs, codes=codes)
    watermark = is_watermark(glyphs, characters.faint)
    hidden = visibility.unseen(page, characters, objects, drawing, ~watermark)
    gaps = hidden_gaps(text_of(codes[hidden]), "that no viewer shows", number)
    if _DECIMAL.search(text_of(codes[(glyphs.turns == SLANTED) & (glyphs.sizes < 16) & ~characters.faint])):
        gaps.append(Gap(number, "figures are set at a slant"))
    glyphs = glyphs[~(watermark | hidden | garbled)]
    if overlay.typed:
        glyphs += glyphs_of(overlay.typed)

    rules, handles = drawing.rules, drawing.rule_handles
    if overlay.strikes:
        annotated = straight(np.array(overlay.strikes))[0]
        rules = np.concatenate([rules, annotated])
        handles = np.append(handles, np.full(len(annotated), visibility.ANNOTATED))
    struck, strikes = visibility.struck_out(page, glyphs, rules, handles)
    gaps += hidden_gaps(text_of(glyphs.codes[struck]), "that are struck out", number)
    glyphs = glyphs[~struck]
    in_numbers = _unknown_before_digit(glyphs)
    if in_numbers.any():
        gaps.append(Gap(number, "a number has a character that its font does not name"))
    # Away from numbers, unknown glyphs are bullets, tick boxes and pieces of large brackets.
    glyphs = replace(glyphs, codes=np.where((glyphs.codes == UNKNOWN) & ~in_numbers, SPACE, glyphs.codes))
    is_scan = visibility.over_a_scan(characters, objects).sum() > len(codes) / 2
    return Content(glyphs, rules[~strikes], gaps, bool(is_scan), bool((garbled & ~watermark & ~hidden).any()))


def _unknown_before_digit(glyphs: Glyphs) -> Flags:
    """It may be a digit, a point or a sign."""
    found: Flags = glyphs.codes == UNKNOWN
    if not found.any():
        return found
    touches = abs(np.diff(glyphs.boxes[:, :2], axis=0)).max(axis=1) < 0.8 * glyphs.sizes[:-1]
    found[:-1] &= is_digit(glyphs.codes[1:]) & touches & ~glyphs.spaced[:-1]
    found[-1:] = False
    return found
