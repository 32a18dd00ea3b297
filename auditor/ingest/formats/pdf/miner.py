"""A page's content through pdfplumber's own parser: slower, but it opens some files and pages that PDFium refuses."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import Any

from pdfplumber.page import Page

from auditor.ingest.formats.pdf.content import Content, Glyph, straight, style_of
from auditor.place import Box

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)  # it logs each oddity of a damaged file


def page_content(page: Page) -> Content:
    try:
        return Content(list(_glyphs(page)), list(_rules(page)), [_box(page, image) for image in page.images])
    finally:
        page.close()


def _glyphs(page: Page) -> Iterator[Glyph]:
    for char in page.chars:
        a, b, c, d, x, y = char["matrix"]
        (a, b), (c, d) = _unrotated(page, a, b), _unrotated(page, c, d)
        height = char["height"] if char["upright"] else char["width"]
        colour = char.get("non_stroking_color") or (0,)
        faint = all(isinstance(part, float | int) and part > 0.55 for part in colour)
        style = style_of(
            (a, b, c, d), height / ((c * c + d * d) ** 0.5 or 1), str(char["fontname"]), _point(page, x, y), faint
        )
        if style and char["text"]:
            yield Glyph("\ufffd" if char["text"].startswith("(cid:") else char["text"], _box(page, char), style)


def _rules(page: Page) -> Iterator[Box]:
    for shape in (*page.lines, *page.rects, *page.curves):
        x0, y0, x1, y1 = _box(page, shape)
        segments = [((x0, y0), (x1, y1))]
        if shape["stroke"] and shape["object_type"] == "rect":
            segments = [((x0, y0), (x1, y0)), ((x0, y1), (x1, y1)), ((x0, y0), (x0, y1)), ((x1, y0), (x1, y1))]
        yield from (rule for start, end in segments if (rule := straight(start, end)))


def _box(page: Page, item: dict[str, Any]) -> Box:
    left = page.mediabox[0]
    (x0, y0), (x1, y1) = _point(page, item["x0"] - left, item["y0"]), _point(page, item["x1"] - left, item["y1"])
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _point(page: Page, x: float, y: float) -> tuple[float, float]:
    """pdfminer turns and shifts the page as a viewer does; places are in the page's own space."""
    left, bottom, right, top = page.page_obj.mediabox
    corner = {0: (left, bottom), 90: (right, bottom), 180: (right, top), 270: (left, top)}.get(page.rotation, (0, 0))
    across, up = _unrotated(page, x, y)
    return corner[0] + across, corner[1] + up


def _unrotated(page: Page, x: float, y: float) -> tuple[float, float]:
    return {90: (-y, x), 180: (-x, -y), 270: (y, -x)}.get(page.rotation, (x, y))
