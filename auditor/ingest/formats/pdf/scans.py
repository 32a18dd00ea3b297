"""Pages and pasted pictures of a PDF that have no usable text."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw
import regex

from auditor import patterns
from auditor.ingest.formats.pdf.content import Content
from auditor.place import Box

if TYPE_CHECKING:
    from PIL.Image import Image

_UNMAPPED = regex.compile(r"[\x00\x01\x03-\x08\x0e-\x1f\ufffd\ue000-\uefff\uf100-\uf8ff]")
_MIN_TEXT = 40
_OCR_SCALE = 200 / 72
_LONGEST_SIDE = 3600  # pixels


def is_garbled(text: str, text_page: pdfium.PdfTextPage) -> bool:
    """Whether the page's fonts lack a Unicode map, so that its text is only glyph numbers."""
    count = text_page.count_chars()
    sample = range(0, count, max(count // 12, 1))
    unmapped = sum(raw.FPDFText_HasUnicodeMapError(text_page, index) == 1 for index in sample)
    readable = len(patterns.findall(r"\b[A-Za-z][a-z]*[aeiou][a-z]+\b", text[:2000])) > len(text[:2000]) / 40
    return count > 0 and not readable and (unmapped > len(sample) / 2 or len(_UNMAPPED.findall(text)) > count / 10)


def has_little_text(text: str) -> bool:
    return len("".join(text.split())) < _MIN_TEXT


def bare_pictures(page: pdfium.PdfPage, content: Content) -> Iterator[Box]:
    """Pictures large enough to hold a table, with next to no text over them."""
    left, bottom, right, top = page.get_bbox()
    narrow_side = min(right - left, top - bottom)
    for x0, y0, x1, y1 in dict.fromkeys(content.pictures):
        if max(x1 - x0, y1 - y0) > 0.35 * narrow_side and min(x1 - x0, y1 - y0) > 24:
            covering = sum(x0 < g.box[0] < x1 and y0 < g.box[1] < y1 and g.text != " " for g in content.glyphs)
            if covering < _MIN_TEXT:
                yield x0, y0, x1, y1


def render(
    page: pdfium.PdfPage, area: Box | None = None, scale: float = _OCR_SCALE
) -> tuple[Image, Callable[[Box], Box]]:
    """A picture of the page or a part of it, and the way from its pixels to the page's own space."""
    scale = min(scale, _LONGEST_SIDE / max(*page.get_size(), 1))
    bitmap = page.render(scale=scale, grayscale=True)
    converter = bitmap.get_posconv(page)
    picture: Image = bitmap.to_pil()
    left = top = 0
    if area:
        (x0, y0), (x1, y1) = converter.to_bitmap(*area[:2]), converter.to_bitmap(*area[2:])
        left, top = max(min(x0, x1), 0), max(min(y0, y1), 0)
        picture = picture.crop(
            (left, top, max(min(max(x0, x1), picture.width), left + 1), max(min(max(y0, y1), picture.height), top + 1))
        )

    def to_page(box: Box) -> Box:
        (x0, y0), (x1, y1) = (converter.to_page(round(x + left), round(y + top)) for x, y in (box[:2], box[2:]))
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    return picture, to_page
