"""Fonts that do not say which characters their glyphs are, or say it wrongly."""

from __future__ import annotations

from itertools import islice

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
import regex

from auditor.ingest.characters import SYMBOL_FONT
from auditor.ingest.formats.pdf.content import (
    SPACE,
    UNKNOWN,
    Flags,
    Integers,
    changes,
    is_digit,
    is_symbol_font,
    text_of,
    upright,
)
from auditor.ingest.formats.pdf.pdfium import bulk
from auditor.ingest.formats.pdf.pdfium.characters import Characters, font_name

_UNMAPPED = regex.compile(r"[\x00\x01\x03-\x08\x0e-\x1f\ufffd\ue000-\uefff\uf100-\uf8ff]")
_WORD = regex.compile(r"\b[A-Za-z][a-z]*[aeiou][a-z]+\b")
_SENSE = regex.compile(
    r"\d[.,]\d|\d{3}|dB|Hz|mW|=|(?i:the|and|page|test|report|tion)|[\p{Han}\p{Hangul}\p{Cyrillic}\p{Thai}]{2}"
    r"|[\p{Hiragana}\p{Katakana}\p{Arabic}\p{Hebrew}\p{Greek}\U0001d400-\U0001d7ff]{2}"
)
_FILLER = regex.compile(r"[\s._-]+")
_VOWEL = regex.compile(r"[aeiouy]", regex.I)
_FLAT_BY_NATURE = [*map(ord, "-~∼〜～_¯一ー…"), 0xF07E]


def is_garbled_page(text: str, text_page: pdfium.PdfTextPage) -> bool:
    """Whether the page's fonts lack a Unicode map, so that its text is only glyph numbers."""
    count, head = text_page.count_chars(), text[:2000]
    if not count or any(islice(_WORD.finditer(head), len(head) // 40, None)):
        return False
    sample = range(0, count, max(count // 12, 1))
    unmapped = sum(raw.FPDFText_HasUnicodeMapError(text_page, index) == 1 for index in sample)
    return unmapped > len(sample) / 2 or len(_UNMAPPED.findall(text)) > count / 10


def true_codes(characters: Characters, text_page: pdfium.PdfTextPage) -> tuple[Integers, Flags]:
    """Each glyph's character, or UNKNOWN; and which glyphs are in a font whose text is nonsense."""
    codes = characters.glyphs.codes.copy()
    codes[_is_minus(characters, text_page)] = ord("-")
    unmapped = ((codes < SPACE) & (codes != 9)) | ((codes >= 0xE000) & (codes < 0xF900) & (codes >> 8 != 0xF0))
    codes[unmapped] = UNKNOWN
    garbled = np.zeros(len(codes), bool)
    for font in set(characters.fonts[changes(characters.fonts)].tolist()):
        own = characters.fonts == font
        if is_symbol_font(font_name(font)):
            codes[own] = [ord(SYMBOL_FONT.get(code, chr(code))) for code in codes[own].tolist()]
        elif _is_nonsense(characters.glyphs.codes[own], codes[own] == UNKNOWN):
            garbled |= own
    return codes, garbled


def _is_nonsense(codes: Integers, unknown: Flags) -> bool:
    # Bullets and tick boxes are unknown too, but they are a few glyphs over and over.
    if np.count_nonzero(unknown) / len(unknown) > 0.1 and len(set(codes[unknown].tolist())) > 3:
        return True
    if _SENSE.search(text_of(codes)):
        return False
    text = _FILLER.sub("", text_of(codes[~unknown & (codes >> 8 != 0xF0)]))
    if len(text) < 24 or len(set(text)) < 8:
        return False
    return sum(map(str.isalnum, text)) < 0.6 * len(text) or len(_VOWEL.findall(text)) < 0.22 * sum(
        map(str.isalpha, text)
    )


def _is_minus(characters: Characters, text_page: pdfium.PdfTextPage) -> Integers:
    """The glyphs before a number that have the shape of a minus, whatever their font calls them."""
    glyphs, page = characters.glyphs, bulk.address(text_page.raw)
    printed = np.flatnonzero(glyphs.codes != SPACE)
    before, after = printed[:-1], printed[1:]
    codes = glyphs.codes[before]
    odd = (codes < SPACE) | (codes > 0x7E) | (characters.fonts[before] != characters.fonts[after])
    picks = before[odd & is_digit(glyphs.codes[after]) & (glyphs.turns[before] >= 0)]
    picks = picks[(glyphs.codes[picks, None] != _FLAT_BY_NATURE).all(axis=1)]
    if not len(picks):
        return np.asarray(picks)
    inks = bulk.written("FPDFText_GetCharBox", np.float64, 4, page, characters.indices[picks].tolist())[:, (0, 2, 1, 3)]
    found = np.zeros(len(picks), bool)
    for turns in set(glyphs.turns[picks].tolist()):
        left, top, right, bottom = upright(inks, turns).T / glyphs.sizes[picks]
        rise = glyphs.baselines[picks] / glyphs.sizes[picks] - (top + bottom) / 2
        flat = (bottom - top < 0.13) & (right - left > 0.22) & (rise > 0.15) & (rise < 0.5)
        found |= flat & (glyphs.turns[picks] == turns)
    return np.asarray(picks[found])
