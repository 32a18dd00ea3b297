"""A page's content through pdfplumber's own parser: slower, but it opens some files and pages that PDFium refuses."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
from pdfplumber.page import Page

from auditor.ingest.characters import SYMBOL_FONT
from auditor.ingest.formats.pdf.content import (
    Content,
    Glyphs,
    centred_in,
    glyphs_of,
    is_symbol_font,
    is_watermark,
    straight,
    turns_of,
)
from auditor.place import Box

logging.getLogger("pdfminer").setLevel(logging.CRITICAL)  # it logs each oddity of a damaged file


def page_content(page: Page) -> Content:
    try:
        return Content(_glyphs(page), straight(np.array(list(_segments(page))).reshape(-1, 4))[0])
    finally:
        page.close()


def _glyphs(page: Page) -> Glyphs:
    rows, faint = [], []
    for char in page.chars:
        a, b, _, _, x, y = char["matrix"]
        size = round(char["height"] if char["upright"] else char["width"], 1) or 10
        style = size, int(turns_of(*np.array(_unrotated(page, a, b)))), _point(page, x, y)
        colour = char.get("non_stroking_color") or (0,)
        for letter in "\ufffd" if char["text"].startswith("(cid:") else char["text"]:
            shown = SYMBOL_FONT.get(ord(letter), letter) if is_symbol_font(str(char["fontname"])) else letter
            rows.append((shown, _box(page, char), *style))
            faint.append(all(isinstance(part, float | int) and part > 0.55 for part in colour))
    glyphs = glyphs_of(rows)
    corners = np.sort(np.array(page.page_obj.cropbox, float).reshape(2, 2), axis=0)
    return glyphs[centred_in(glyphs.boxes, corners.ravel()) & ~is_watermark(glyphs, np.array(faint, bool))]


def _segments(page: Page) -> Iterator[Box]:
    for shape in (*page.lines, *page.rects, *page.curves):
        x0, y0, x1, y1 = _box(page, shape)
        if shape["stroke"] and shape["object_type"] == "rect":
            yield from ((x0, y0, x1, y0), (x0, y1, x1, y1), (x0, y0, x0, y1), (x1, y0, x1, y1))
        else:
            yield x0, y0, x1, y1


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
