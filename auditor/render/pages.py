"""Pictures of the pages of a PDF or an image file."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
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


@contextmanager
def page_pictures(data: bytes, settings: Settings) -> Iterator[PagePicture]:
    """A function from a page's number to its picture, and to the way from a `Place`'s box to pixels."""
    if is_image(data):
        yield lru_cache(2)(lambda number: _frame(data, number, settings))
        return
    try:
        pdf = open_pdf(data, settings.password) if is_pdf(data) else None
    except pdfium.PdfiumError:
        pdf = None
    if pdf is None:
        yield lambda number: None
    else:
        with closing(pdf):
            yield lru_cache(2)(lambda number: _page(pdf, number))


def _page(pdf: pdfium.PdfDocument, number: int) -> Shown | None:
    try:
        page = pdf[number - 1]
        bitmap = page.render(scale=_LONGEST_SIDE / max(*page.get_size(), 1), grayscale=True)
    except (pdfium.PdfiumError, ValueError):
        return None
    converter = bitmap.get_posconv(page)

    def to_pixels(box: Box) -> Box:
        (x0, y0), (x1, y1) = converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:])
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    return bitmap.to_pil().copy(), to_pixels


def _frame(data: bytes, number: int, settings: Settings) -> Shown:
    picture = next(islice(frames(data, settings.limits), number - 1, None))
    scale = min(_LONGEST_SIDE / max(picture.size), 1)
    small = picture.resize((max(round(picture.width * scale), 1), max(round(picture.height * scale), 1)))
    return small, lambda box: (box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale)
