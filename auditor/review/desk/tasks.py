"""What the desk asks of a worker. All that opens a report's bytes happens here, under the limits."""

from __future__ import annotations

import io
import pickle
from importlib import import_module

from auditor.errors import UnreadableError
from auditor.ingest.document import Document
from auditor.ingest.reading import read_document
from auditor.pipeline import audit_corrected, job_for, numbers_of, settings_under
from auditor.render.evidence import evidence_for
from auditor.render.records import Record
from auditor.report import Report
from auditor.review.desk.sheets import sheet_of, written_at
from auditor.review.saved.record import Review
from auditor.settings import Settings

# A Document, pickled. The server keeps it, so that any worker can answer a correction without reading the file again.
Packed = bytes


def warm_up() -> None:
    for module in ("auditor.ingest.formats.pdf.reader", "auditor.render.pages"):
        import_module(module)


def read(data: bytes, settings: Settings) -> Packed:
    return pickle.dumps(read_document(data, job_for(settings)))


def audit(document: Packed, settings: Settings, review: Review) -> Report:
    """With the review's corrections, and without its decisions."""
    return audit_corrected("", _unpacked(document), settings, review)


def numbers(packed: Packed, settings: Settings, review: Review) -> list[Record]:
    document = _unpacked(packed)
    return [
        {"place": n.place, "text": written_at(n.place, document), "role": n.role, "unit": n.unit, "column": n.column}
        for n in numbers_of(document, settings_under(review, document, settings)[0])
    ]


def sheet(data: bytes, document: Packed, settings: Settings, report: Report) -> Record:
    return sheet_of(data, _unpacked(document), settings, report)


def picture(data: bytes, settings: Settings, number: int) -> bytes:
    from auditor.render.pages import page_pictures

    with page_pictures(data, settings, colour=True) as pictures:
        shown = pictures(number)
    if shown is None:
        raise UnreadableError(f"page {number} cannot be drawn")
    stream = io.BytesIO()
    shown[0].save(stream, "PNG", compress_level=1)
    return stream.getvalue()


def html_report(data: bytes, settings: Settings, report: Report) -> bytes:
    from auditor.render.html import report_page
    from auditor.render.pages import page_pictures

    with page_pictures(data, settings) as pictures:
        return report_page([(report, evidence_for(report, pictures))]).encode()


def marked_pdf(data: bytes, settings: Settings, report: Report) -> bytes:
    from auditor.render.annotation import annotated

    return annotated(data, report, settings.password).data


def _unpacked(document: Packed) -> Document:
    unpacked: Document = pickle.loads(document)
    return unpacked
