"""Pictures of the pages of a PDF or an image file."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import pypdfium2 as pdfium
from PIL.Image import Image

from auditor.ingest.formats.image import frames
from auditor.ingest.formats.pdf.reader import open_pdf
from auditor.ingest.reading import is_image, is_pdf
from auditor.place import Box
from auditor.render.evidence import PagePicture
from auditor.settings import Settings

Shown = tuple[Image, Callable[[Box], Box]]
_LONGEST_SIDE = 2000  # pixels
_FINE, _FAR = 1_000_000, 1000  # PDFium converts to whole pixels, so ask for many, and over a long way


@dataclass(frozen=True, slots=True)
class Shape:
    """A page as it is seen. `matrix` (a, b, c, d, e, f) takes a `Place`'s x and y to shares of its width and height:
    ax + cy + e, and bx + dy + f.
    """

    width: float
    height: float
    matrix: tuple[float, ...] | None


@contextmanager
def page_pictures(data: bytes, settings: Settings, *, colour: bool = False) -> Iterator[PagePicture]:
    """A function from a page's number to its picture, and to the way from a `Place`'s box to pixels."""
    if is_image(data):
        yield lru_cache(2)(lambda number: _frame(data, number, settings))
    elif (pdf := _opened(data, settings)) is None:
        yield lambda number: None
    else:
        with closing(pdf):
            yield lru_cache(2)(lambda number: _page(pdf, number, colour))


def page_shapes(data: bytes, settings: Settings, marked: Container[int | None]) -> list[Shape]:
    """Of every page; a PDF's page has a matrix only if it is `marked`, since that means loading it."""
    if is_image(data):
        sizes = (frame.size for frame in frames(data, settings.limits))
        return [Shape(width, height, (1 / width, 0, 0, 1 / height, 0, 0)) for width, height in sizes]
    if (pdf := _opened(data, settings)) is None:
        return []
    with closing(pdf):
        return [_shape(pdf, index, index + 1 in marked) for index in range(len(pdf))]


def _opened(data: bytes, settings: Settings) -> pdfium.PdfDocument | None:
    try:
        return open_pdf(data, settings.password) if is_pdf(data) else None
    except pdfium.PdfiumError:
        return None


def _shape(pdf: pdfium.PdfDocument, index: int, marked: bool) -> Shape:
    try:
        width, height = pdf.get_page_size(index)
        if not marked:
            return Shape(width, height, None)
        converter = pdfium.PdfPosConv(pdf[index], (0, 0, _FINE, _FINE, 0))
        origin, *ends = (converter.to_bitmap(x, y) for x, y in ((0, 0), (_FAR, 0), (0, _FAR)))
    except pdfium.PdfiumError:
        return Shape(1, 1, None)
    slopes = ((end[axis] - origin[axis]) / _FAR for end in ends for axis in (0, 1))
    return Shape(width, height, tuple(value / _FINE for value in (*slopes, *origin)))


def _page(pdf: pdfium.PdfDocument, number: int, colour: bool) -> Shown | None:
    try:
        page = pdf[number - 1]
        bitmap = page.render(scale=_LONGEST_SIDE / max(*page.get_size(), 1), grayscale=not colour)
    except (pdfium.PdfiumError, ValueError):
        return None
    converter = bitmap.get_posconv(page)

    def to_pixels(box: Box) -> Box:
        (x0, y0), (x1, y1) = converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:])
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    return bitmap.to_pil().copy(), to_pixels


def _frame(data: bytes, number: int, settings: Settings) -> Shown | None:
    picture = next(islice(frames(data, settings.limits), number - 1, None), None) if number > 0 else None
    if picture is None:
        return None
    scale = min(_LONGEST_SIDE / max(picture.size), 1)
    small = picture.resize((max(round(picture.width * scale), 1), max(round(picture.height * scale), 1)))
    return small, lambda box: (box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale)
