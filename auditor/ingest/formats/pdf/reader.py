"""Find the pages of a PDF that matter by their raw text, and lay out only those."""

from __future__ import annotations

import io
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.errors import UnreadableError
from auditor.ingest.captions import caption_of
from auditor.ingest.document import Block, Document, Gap, Line, Source
from auditor.ingest.formats.pdf import scans
from auditor.ingest.formats.pdf.content import Content, Floats, Integers, centred_in, upright
from auditor.ingest.formats.pdf.furniture import without_furniture
from auditor.ingest.formats.pdf.pdfium import fonts, rendering
from auditor.ingest.formats.pdf.pdfium.objects import drawing_of
from auditor.ingest.formats.pdf.pdfium.pages import Page, Pages, opened
from auditor.ingest.formats.pdf.pdfium.pages import open_pdf as open_pdf
from auditor.ingest.formats.pdf.pdfium.shown import page_content
from auditor.ingest.formats.pdf.words import sheets_of
from auditor.ingest.fractions import restack
from auditor.ingest.job import Job, refuse_long_text, refuse_over
from auditor.ingest.typesetting import Sheet, typeset

if TYPE_CHECKING:
    from PIL.Image import Image

Placed = list[tuple[float, Block]]
_NOT_DOCUMENTS = (".joboptions", ".icc", ".xmp", ".p7s", ".cer", ".swf")


@dataclass(slots=True)
class _Reading:
    job: Job
    texts: Sequence[str | None] = ()
    source: Source = field(default_factory=Source)
    pages: list[Placed] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    recognised: dict[int, str] = field(default_factory=dict)

    def document(self) -> Document:
        blocks = restack(list(without_furniture(self.pages)))
        texts = [(text or "") + self.recognised.get(number, "") for number, text in enumerate(self.texts, 1)]
        return Document(self.source, tuple(blocks), tuple(self.gaps), tuple(texts))

    def lay_out(self, content: Content, number: int) -> Placed:
        self.gaps += content.gaps
        placed: Placed = []
        for height, sheet in sheets_of(content):
            placed += [(top if height is None else height, block) for top, block in typeset(sheet, self.source, number)]
        return sorted(placed, key=lambda one: one[0])

    def lay_out_recognised(self, sheet: Sheet, number: int) -> Placed:
        self.recognised[number] = "\n".join([self.recognised.get(number, ""), *(word.text for word in sheet.words)])
        return typeset(sheet, self.source, number)


def read_pdf(data: bytes, job: Job) -> Document:
    try:
        with opened(data, job.settings.password) as pages:
            return replace(_read_pages(pages, job), reread=partial(scans.reread, data, job.settings))
    except pdfium.PdfiumError:
        return read_with_pdfminer(data, job)


def _read_pages(pages: Pages, job: Job) -> Document:
    _refuse_many_pages(len(pages), job)
    texts = [_raw_text(pages, index) for index in range(len(pages))]
    refuse_long_text(sum(len(text or "") for text in texts), job.settings)
    reading = _Reading(job, texts, gaps=_outside_the_pages(pages.pdf))
    selected = job.select_pages([text or "" for text in texts])
    for index, text in enumerate(texts):
        if index in selected or text is None or scans.has_little_text(text):
            try:
                reading.pages.append(_read_page(pages, index, reading))
            except pdfium.PdfiumError:
                reading.gaps.append(Gap(index + 1, "the page is damaged"))
    return reading.document()


def read_with_pdfminer(data: bytes, job: Job) -> Document:
    import pdfplumber

    from auditor.ingest.formats.pdf import miner

    reading = _Reading(job)
    try:
        with pdfplumber.open(io.BytesIO(data), password=job.settings.password) as pdf:
            _refuse_many_pages(len(pdf.pages), job)
            for number, page in enumerate(pdf.pages, 1):
                has_picture = any(image["width"] > page.width / 3 < 8 * image["height"] for image in page.images)
                reading.pages.append(reading.lay_out(miner.page_content(page), number))
                if not reading.pages[-1]:
                    reading.gaps.append(Gap(number, "the page has no text that can be read"))
                elif has_picture:
                    reading.gaps.append(Gap(number, "the file is damaged, so its pictures cannot be drawn"))
    except (UnreadableError, MemoryError):
        raise
    except Exception:  # pdfminer raises errors of any kind on a damaged file
        reading.gaps.append(Gap(len(reading.pages) + 1, "the file is damaged from this page on"))
    if not any(reading.pages):
        raise UnreadableError("it is a truncated or damaged PDF")
    return reading.document()


def _refuse_many_pages(count: int, job: Job) -> None:
    refuse_over(count, job.settings.limits.max_pages, f"its length, {count} pages,", "--max-pages")


def _outside_the_pages(pdf: pdfium.PdfDocument) -> list[Gap]:
    gaps = []
    names = [pdf.get_attachment(index).get_name() for index in range(pdf.count_attachments())]
    if names := [name for name in names if not name.lower().endswith(_NOT_DOCUMENTS)]:
        listed = ", ".join(names[:10]) + ", …" * (len(names) > 10)
        gaps.append(Gap(None, f"the files inside this PDF ({listed}); save each from a viewer and check it"))
    if pdf.get_formtype() in (raw.FORMTYPE_XFA_FULL, raw.FORMTYPE_XFA_FOREGROUND):
        gaps.append(Gap(None, "what is filled in on this XFA form; print it to PDF from Adobe Reader"))
    return gaps


def _raw_text(pages: Pages, index: int) -> str | None:
    """None where the page is damaged or its text is garbled."""
    try:
        page = pages[index]
    except pdfium.PdfiumError:
        return None
    text: str = page.text_page.get_text_range(errors="replace")
    return None if fonts.is_garbled_page(text, page.text_page) else text + page.overlay.text


def _read_page(pages: Pages, index: int, reading: _Reading) -> Placed:
    page, number, text = pages[index], index + 1, reading.texts[index]
    if text is None:
        return _recognise_page(page, number, "the page has no usable text", reading)
    drawing = drawing_of(page.objects)
    content = page_content(page, drawing, number)
    stationery = scans.stationery(pages, index, reading.texts)
    areas = scans.picture_areas(page, content, drawing.outlines, stationery)
    scanned = [area for area in areas if scans.fills_page(area, page) or scans.is_written_over(area, content)]
    if scans.has_little_text(text) and scans.is_drawn_piecemeal(page, drawing) and not scanned:
        scanned = [np.array(page.page.get_bbox())]
    recognised: Placed = []
    if content.garbled:
        recognised = _recognise_page(page, number, "a font does not say which characters it shows", reading)
    elif any(_shows_writing(page, area, stationery) for area in scanned):
        recognised = _recognise_page(page, number, "the page has no usable text", reading)
        areas = []
    if recognised:
        return recognised
    placed = reading.lay_out(content, number)
    pictures = [area for area in areas if not any(area is whole for whole in scanned)]
    for area in sorted(pictures, key=lambda area: upright(area, content.glyphs.main_turns)[1]):
        placed = _with_picture(placed, page, area, content, stationery, number, reading)
    return placed


def _glance(page: Page, area: Floats, stationery: Integers) -> Image:
    texts = page.objects.texts
    with rendering.without(np.append(stationery, texts.handles[centred_in(texts.boxes, area)])):
        return rendering.render(page.page, area, rendering.GLANCE_SCALE)[0]


def _shows_writing(page: Page, area: Floats, stationery: Integers) -> bool:
    from auditor.ingest.pictures import Subject, subject_of

    return subject_of(_glance(page, area, stationery)) is not Subject.OTHER


def _with_picture(
    placed: Placed, page: Page, area: Floats, content: Content, stationery: Integers, number: int, reading: _Reading
) -> Placed:
    from auditor.ingest.pasted import read_picture

    _, top, _, bottom = upright(area, content.glyphs.main_turns).tolist()
    above, below = [one for one in placed if one[0] <= top], [one for one in placed if one[0] > top]
    under = (block.text for height, block in below if height < bottom + 30 and isinstance(block, Line))
    caption = caption_of([block for _, block in above], next(filter(str.strip, under), ""))
    views = (lambda: _glance(page, area, stationery)), (lambda: rendering.render(page.page, area))
    sheet, gaps = read_picture(*views, caption, number, reading.job)
    reading.gaps += gaps
    return [*above, *((top, block) for _, block in reading.lay_out_recognised(sheet, number)), *below]


def _recognise_page(page: Page, number: int, why: str, reading: _Reading) -> Placed:
    from auditor.ingest import ocr

    if obstacle := ocr.why_unavailable(reading.job.settings):
        reading.gaps.append(Gap(number, f"{why}, and {obstacle}"))
        return []
    placed = reading.lay_out_recognised(ocr.recognise(*rendering.render(page.page), reading.job.settings), number)
    if not placed:
        reading.gaps.append(Gap(number, "OCR found no text"))
    return placed
