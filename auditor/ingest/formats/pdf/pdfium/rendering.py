"""Pictures of a page or of a part of it, with or without some of its objects."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.ingest.formats.pdf.content import Flags, Floats, Integers, bounds_of, upright
from auditor.ingest.formats.pdf.pdfium import bulk
from auditor.place import Box

if TYPE_CHECKING:
    from auditor.ingest.pasted import View

OCR_SCALE = 200 / 72
GLANCE_SCALE = 100 / 72
_LONGEST_SIDE = 3600  # pixels


def render(page: pdfium.PdfPage, area: Floats | None = None, scale: float = OCR_SCALE) -> View:
    """A picture of the page or a part of it as a viewer turns it, and the way from its pixels to the page's space."""
    turns = page.get_rotation() // 90
    left, top, right, bottom = upright(np.array(page.get_bbox()), turns).tolist()
    x0, y0, x1, y1 = (left, top, right, bottom) if area is None else upright(area, turns).tolist()
    x0, y0, x1, y1 = max(x0, left), max(y0, top), min(x1, right), min(y1, bottom)
    scale = min(scale, _LONGEST_SIDE / max(x1 - x0, y1 - y0, 1))
    across, down = round((x0 - left) * scale), round((y0 - top) * scale)
    width, height = max(math.ceil((x1 - x0) * scale), 1), max(math.ceil((y1 - y0) * scale), 1)
    with closing(pdfium.PdfBitmap.new_native(width, height, raw.FPDFBitmap_Gray)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        whole = -across, -down, round((right - left) * scale), round((bottom - top) * scale), 0, raw.FPDF_ANNOT
        raw.FPDF_RenderPageBitmap(bitmap, page, *whole)
        if page.formenv:
            raw.FPDF_FFLDraw(page.formenv, bitmap, page, *whole)
        picture = bitmap.to_pil().copy()

    def to_page(box: Box) -> Box:
        a, c = (left + (x + across) / scale for x in box[::2])
        b, d = (top + (y + down) / scale for y in box[1::2])
        return ((a, -d, c, -b), (b, a, d, c), (-c, b, -a, d), (-d, -c, -b, -a))[turns]

    return picture, to_page


@contextmanager
def without(handles: Integers) -> Iterator[None]:
    """Leave these objects out of what is rendered."""
    bulk.returned("FPDFPageObj_SetIsActive", handles.tolist(), 0)
    try:
        yield
    finally:
        bulk.returned("FPDFPageObj_SetIsActive", handles.tolist(), 1)


def leave_a_mark(page: pdfium.PdfPage, handles: Integers, boxes: Floats) -> Flags:
    """For each box, whether it would look different without these objects."""
    area = bounds_of(boxes) + np.array([-2, -2, 2, 2])
    whole, to_page = render(page, area, 2)
    with without(handles):
        bare = render(page, area, 2)[0]
    changed = abs(np.asarray(whole, np.int16) - np.asarray(bare, np.int16)) > 12
    turns = page.get_rotation() // 90
    left, top, right, _ = upright(np.array(to_page((0, 0, *whole.size))), turns)
    pixels = ((upright(boxes, turns) - (left, top, left, top)) * whole.width / (right - left)).clip(min=0).astype(int)
    return np.array([changed[y0 : y1 + 1, x0 : x1 + 1].any() for x0, y0, x1, y1 in pixels.tolist()], bool)
