"""Open a PDF, find the pages that matter by their raw text, and lay out only those."""

from __future__ import annotations

import io
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from auditor.errors import UnreadableError
from auditor.ingest.document import Block, Document, Gap, Source
from auditor.ingest.formats.pdf import pdfium as fast
from auditor.ingest.formats.pdf import scans
from auditor.ingest.formats.pdf.content import sheet_of, upright
from auditor.ingest.formats.pdf.furniture import without_furniture
from auditor.ingest.fractions import restack
from auditor.ingest.job import Job, refuse_long_text, refuse_over
from auditor.ingest.typesetting import typeset
from auditor.place import Box

Placed = list[tuple[float, Block]]
_GLANCE_SCALE = 100 / 72


@dataclass(slots=True)
class _Reading:
    job: Job
    source: Source = field(default_factory=Source)
    pages: list[Placed] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    recognised: dict[int, str] = field(default_factory=dict)

    def document(self, raw_texts: Sequence[str | None] = ()) -> Document:
        blocks = restack(list(without_furniture(self.pages)))
        texts = [text or "" for text in raw_texts]
        for number, text in self.recognised.items():
            texts[number - 1] += text
        return Document(self.source, tuple(blocks), tuple(self.gaps), tuple(texts))


def open_pdf(data: bytes, password: str | None) -> pdfium.PdfDocument:
    """Open with the password, or without where the file needs none: one password serves a whole batch."""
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


def read_pdf(data: bytes, job: Job) -> Document:
    try:
        pdf = open_pdf(data, job.settings.password)
    except pdfium.PdfiumError:
        return read_with_pdfminer(data, job)
    with closing(pdf):
        _refuse_many_pages(len(pdf), job)
        reading = _Reading(job)
        texts = [_raw_text(pdf, index) for index in range(len(pdf))]
        refuse_long_text(sum(len(text or "") for text in texts), job.settings)
        selected = job.select_pages([text or "" for text in texts])
        for index, text in enumerate(texts):
            if index in selected or text is None or scans.has_little_text(text):
                try:
                    with closing(pdf[index]) as page:
                        reading.pages.append(_read_page(page, index + 1, text, reading))
                except pdfium.PdfiumError:
                    reading.gaps.append(Gap(index + 1, "the page is damaged"))
        return reading.document(texts)


def read_with_pdfminer(data: bytes, job: Job) -> Document:
    import pdfplumber

    from auditor.ingest.formats.pdf import miner

    reading = _Reading(job)
    try:
        with pdfplumber.open(io.BytesIO(data), password=job.settings.password) as pdf:
            _refuse_many_pages(len(pdf.pages), job)
            for number, page in enumerate(pdf.pages, 1):
                reading.pages.append(typeset(sheet_of(miner.page_content(page)), reading.source, number))
                if not reading.pages[-1]:
                    reading.gaps.append(Gap(number, "the page has no text that can be read"))
    except (UnreadableError, MemoryError):
        raise
    except Exception:  # pdfminer raises errors of any kind on a damaged file
        reading.gaps.append(Gap(len(reading.pages) + 1, "the file is damaged from this page on"))
    if not any(reading.pages):
        raise UnreadableError("it is a truncated or damaged PDF")
    return reading.document()


def _refuse_many_pages(count: int, job: Job) -> None:
    refuse_over(count, job.settings.limits.max_pages, f"its length, {count} pages,", "--max-pages")


def _raw_text(pdf: pdfium.PdfDocument, index: int) -> str | None:
    """None where the page is damaged or its text is garbled."""
    try:
        with closing(pdf[index]) as page, closing(page.get_textpage()) as text_page:
            text: str = text_page.get_text_range(errors="replace")
            return None if scans.is_garbled(text, text_page) else text
    except pdfium.PdfiumError:
        return None


def _read_page(page: pdfium.PdfPage, number: int, text: str | None, reading: _Reading) -> Placed:
    if text is None:
        return _recognise(page, number, None, reading)
    content = fast.page_content(page)
    pictures = list(scans.bare_pictures(page, content))
    if scans.has_little_text(text) and (content.pictures or raw.FPDFPage_CountObjects(page) > 50):
        from auditor.ingest.pictures import shows_text

        if shows_text(scans.render(page, scale=_GLANCE_SCALE)[0]):
            return _recognise(page, number, None, reading)
        pictures = []
    blocks = typeset(sheet_of(content), reading.source, number)
    for area in pictures:
        from auditor.ingest.pictures import shows_table, shows_text

        glance = scans.render(page, area, _GLANCE_SCALE)[0]
        fills_page = (area[2] - area[0]) * (area[3] - area[1]) > 0.7 * page.get_width() * page.get_height()
        if shows_text(glance) if fills_page else shows_table(glance):
            top = upright(area, content.turns)[1]
            blocks += [(top, block) for _, block in _recognise(page, number, area, reading)]
    return sorted(blocks, key=lambda placed: placed[0])


def _recognise(page: pdfium.PdfPage, number: int, area: Box | None, reading: _Reading) -> Placed:
    from auditor.ingest import ocr

    if reason := ocr.why_unavailable(reading.job.settings):
        what = "a table is a picture" if area else "the page has no usable text"
        reading.gaps.append(Gap(number, f"{what}, and {reason}"))
        return []
    sheet = ocr.recognise(*scans.render(page, area), reading.job.settings)
    reading.recognised[number] = "\n".join(word.text for word in sheet.words)
    blocks = typeset(sheet, reading.source, number)
    if not blocks:
        reading.gaps.append(Gap(number, "OCR found no text"))
    return blocks
