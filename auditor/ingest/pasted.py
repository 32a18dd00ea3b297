"""A picture among the text of a document: read by OCR, reported unread, or of no account."""

from __future__ import annotations

from collections.abc import Callable

import regex
from PIL.Image import Image

from auditor.ingest import ocr
from auditor.ingest.captions import Caption
from auditor.ingest.document import Gap, Nature
from auditor.ingest.job import Job
from auditor.ingest.pictures import Subject, subject_of
from auditor.ingest.typesetting import Sheet
from auditor.place import Box

View = tuple[Image, Callable[[Box], Box]]  # a picture, and the way from its pixels to the file's own space
_FIGURE = regex.compile(r"\d[.,]\d|\d ?(?:dB|[mu]?W|[cm]?m\b|[MG]Hz)")
_NOTHING = Sheet(())


def read_picture(
    glance: Callable[[], Image], close_up: Callable[[], View], caption: Caption, page: int | None, job: Job
) -> tuple[Sheet, list[Gap]]:
    """The picture comes as functions, since drawing it is most of the cost and is often not needed."""
    if caption.calls_it_limit and not job.every_picture:
        return _NOTHING, [Gap(page, "a picture of the limits", Nature.PUT_OFF)]
    subject = subject_of(glance())
    if subject is Subject.OTHER:
        return _NOTHING, []
    is_table = subject is Subject.TABLE
    what = f"{'a table' if is_table else 'a formula' if caption.calls_it_formula else 'some text'} is a picture"
    if obstacle := ocr.why_unavailable(job.settings):
        return _NOTHING, [caption.gap(page, f"{what}, and {obstacle}", may_be_table=is_table)]
    sheet = ocr.recognise(*close_up(), job.settings)
    if not sheet.words:
        return _NOTHING, [caption.gap(page, f"{what}, in which OCR found nothing", may_be_table=is_table)]
    # OCR garbles a formula in symbols, and nothing is lost with it.
    return sheet if is_table or any(_FIGURE.search(word.text) for word in sheet.words) else _NOTHING, []
