"""The parts of a page that may show writing and have no text: pictures, and letters drawn as outlines."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.ingest.formats.pdf.content import SPACE, Content, Flags, Floats, Integers, bounds_of, centred_in, upright
from auditor.ingest.formats.pdf.pdfium import bulk
from auditor.ingest.formats.pdf.pdfium.objects import Drawing
from auditor.ingest.formats.pdf.pdfium.pages import Mark, Page, Pages, opened
from auditor.ingest.formats.pdf.pdfium.rendering import render
from auditor.place import Place
from auditor.settings import Settings

MIN_TEXT = 40  # characters
_BACKDROP_TEXT = 300  # a picture under so many characters is a backdrop
_MARGIN = 0.12  # of the page's height, at its head and its foot
_MIN_OUTLINES = 25
_MIN_PIECES = 50
_CLOSE_SCALE = 500 / 72


def has_little_text(text: str) -> bool:
    return len("".join(text.split(None, MIN_TEXT))) < MIN_TEXT


def stationery(pages: Pages, index: int, texts: Sequence[str | None]) -> Integers:
    """The handles of the pictures that the next or the last page has too, in the same place and along with text."""
    own = pages[index].picture_marks
    repeated: set[Mark] = set()
    for other in (index - 1, index + 1) if own else ():
        if 0 <= other < len(texts) and all((texts[at] or "").strip() for at in (index, other)):
            with suppress(pdfium.PdfiumError):
                repeated.update(pages[other].picture_marks.values())
    return np.array([handle for handle, mark in own.items() if mark in repeated], np.int64)


def picture_areas(page: Page, content: Content, outlines: Floats, ignored: Integers) -> list[Floats]:
    """Those in the body of the page that are large enough to hold a result, and are not merely behind its text."""
    pictures = page.objects.pictures
    if len(pictures) == len(ignored) and len(outlines) < _MIN_OUTLINES:
        return []
    pictures = pictures[~np.isin(pictures.handles, ignored, kind="sort")]
    boxes, clips, whole = pictures.boxes, pictures.clips, np.array(page.page.get_bbox())
    lows, highs = np.maximum(boxes[:, :2], clips[:, :2]), np.minimum(boxes[:, 2:], clips[:, 2:])
    areas = _joined(np.hstack([np.maximum(lows, whole[:2]), np.minimum(highs, whole[2:])]))
    turns = content.glyphs.main_turns
    outlines = outlines[_in_body(outlines, whole, turns)]
    if len(outlines) >= _MIN_OUTLINES:
        areas.append(bounds_of(outlines) + np.array([-4, -4, 4, 4]))
    return [
        area
        for area in areas
        if (area[2:] - area[:2]).max() > 0.25 * (whole[2:] - whole[:2]).min()
        and (area[2:] - area[:2]).min() > 9
        and _in_body(area, whole, turns)
        and _text_over(area, content) < (MIN_TEXT if content.ocr else _BACKDROP_TEXT)
    ]


def is_drawn_piecemeal(page: Page, drawing: Drawing) -> bool:
    """Whether it has so many small shapes or pictures that they may be letters."""
    pieces = (page.objects.kinds != raw.FPDF_PAGEOBJ_TEXT) & ~np.isin(page.objects.handles, drawing.rule_handles)
    return bool(pieces.sum() > _MIN_PIECES)


def fills_page(area: Floats, page: Page) -> bool:
    return bool(np.prod(area[2:] - area[:2]) > 0.7 * np.prod(page.page.get_size()))


def is_written_over(area: Floats, content: Content) -> bool:
    return _text_over(area, content) >= MIN_TEXT


def _text_over(area: Floats, content: Content) -> int:
    return int((centred_in(content.glyphs.boxes, area) & (content.glyphs.codes != SPACE)).sum())


def _in_body(boxes: Floats, whole: Floats, turns: int) -> Flags:
    _, head, _, foot = upright(whole, turns)
    turned, margin = upright(boxes, turns), _MARGIN * (foot - head)
    return np.asarray((turned[..., 3] > head + margin) & (turned[..., 1] < foot - margin))


def _joined(boxes: Floats) -> list[Floats]:
    """Printer drivers cut a picture into strips."""
    areas: list[Floats] = []
    for box in boxes[(boxes[:, 2:] > boxes[:, :2]).all(axis=1)]:
        last = areas[-1] if areas else None
        aligned = last is not None and (abs(last - box).reshape(2, 2).max(axis=0) < 1).any()
        if last is not None and aligned and (box[:2] < last[2:] + 1).all() and (last[:2] < box[2:] + 1).all():
            areas[-1] = bounds_of(np.array([last, box]))
        else:
            areas.append(box)
    return areas


def reread(data: bytes, settings: Settings, places: Sequence[Place]) -> list[list[str]]:
    from auditor.ingest import ocr

    def closely(page: Page, box: Floats) -> list[str]:
        turns = page.page.get_rotation() // 90
        left, top, right, bottom = upright(box, turns)
        grow = (bottom - top) * np.roll([ocr.STRIP_REACH, ocr.STRIP_RISE], turns % 2)
        strip, to_page = render(page.page, box + np.append(-grow, grow), _CLOSE_SCALE)
        start, _, end, _ = upright(np.array(to_page((0, 0, *strip.size))), turns)
        scale = strip.width / (end - start)
        span = (left - start) * scale, (right - start) * scale
        return ocr.read_closely(strip, span, (bottom - top) * _resolution(page, box), settings)

    if ocr.why_unavailable(settings):
        return [[] for _ in places]
    with opened(data, settings.password) as pages:
        return [closely(pages[at.page - 1], np.array(at.box)) if at.page and at.box else [] for at in places]


def _resolution(page: Page, box: Floats) -> float:
    """Pixels to a point of the finest picture at that place."""
    pictures = page.objects.pictures
    pictures = pictures[centred_in(box, pictures.boxes)]
    pixels = bulk.written("FPDFImageObj_GetImagePixelSize", np.uint32, 2, pictures.handles.tolist()).astype(float)
    areas = np.prod(pictures.boxes[:, 2:] - pictures.boxes[:, :2], axis=1).clip(min=1)
    return float(max(np.sqrt(pixels.prod(axis=1) / areas), default=_CLOSE_SCALE))
