"""An open PDF and its pages. PDFium is not thread-safe, so one PDF is open at a time."""

from __future__ import annotations

import threading
import zlib
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cached_property

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.errors import UnreadableError
from auditor.ingest.formats.pdf.pdfium import bulk
from auditor.ingest.formats.pdf.pdfium.annotations import Overlay, take_overlay
from auditor.ingest.formats.pdf.pdfium.objects import Objects, objects_of

Mark = tuple[int, ...]  # the same for one picture in one place, on whatever page
PDFIUM_LOCK = threading.RLock()
_PAGES_KEPT = 12  # those of a short report are parsed once, for both their raw text and their layout


def open_pdf(data: bytes, password: str | None) -> pdfium.PdfDocument:
    """Open with the password, or without where the file needs none: one password serves a whole batch.

    Where there are threads, hold PDFIUM_LOCK until the document is closed.
    """
    try:
        pdf = pdfium.PdfDocument(data, password=password)
    except pdfium.PdfiumError as error:
        if error.err_code != raw.FPDF_ERR_PASSWORD:
            raise
        try:
            pdf = pdfium.PdfDocument(data)
        except pdfium.PdfiumError:
            advice = "the password is wrong" if password else "give its password with --password"
            raise UnreadableError(f"it is a locked PDF: {advice}") from None
    if pdf.get_formtype() == raw.FORMTYPE_ACRO_FORM:
        pdf.init_forms()
    return pdf


class Page:
    def __init__(self, page: pdfium.PdfPage, overlay: Overlay) -> None:
        self.page, self.overlay = page, overlay
        self.text_page = page.get_textpage()

    @cached_property
    def objects(self) -> Objects:
        return objects_of(self.page)

    @cached_property
    def picture_marks(self) -> dict[int, Mark]:
        """By the picture's handle."""
        pictures = self.objects.pictures
        handles, boxes = pictures.handles.tolist(), pictures.boxes.round().astype(int).tolist()
        return {handle: (_checksum(handle), *box) for handle, box in zip(handles, boxes, strict=True)}


def _checksum(picture: int) -> int:
    (length,) = bulk.returned("FPDFImageObj_GetImageDataRaw", [picture], 0, 0).tolist()
    data = np.zeros(length, np.uint8)
    bulk.returned("FPDFImageObj_GetImageDataRaw", [picture], data.ctypes.data, length)
    return zlib.crc32(data.data)


class Pages:
    """A page stays open until a dozen others have been asked for."""

    def __init__(self, pdf: pdfium.PdfDocument) -> None:
        self.pdf = pdf
        self._open: OrderedDict[int, Page] = OrderedDict()
        self._overlays: dict[int, Overlay] = {}

    def __len__(self) -> int:
        return len(self.pdf)

    def __getitem__(self, index: int) -> Page:
        if index not in self._open:
            self._open[index] = self._load(index)
        self._open.move_to_end(index)
        if len(self._open) > _PAGES_KEPT:
            self._open.popitem(last=False)[1].page.close()
        return self._open[index]

    def _load(self, index: int) -> Page:
        with _closed_on_error(self.pdf[index]) as page:
            if index in self._overlays:
                return Page(page, self._overlays[index])
            overlay = self._overlays[index] = take_overlay(page)
            if not overlay.flattened:
                return Page(page, overlay)
        page.close()
        return self._load(index)


@contextmanager
def opened(data: bytes, password: str | None) -> Iterator[Pages]:
    with PDFIUM_LOCK, closing(open_pdf(data, password)) as pdf:
        yield Pages(pdf)


@contextmanager
def _closed_on_error(page: pdfium.PdfPage) -> Iterator[pdfium.PdfPage]:
    """Left to the garbage collector, it could be closed in a thread that does not hold the lock."""
    try:
        yield page
    except BaseException:
        page.close()
        raise
