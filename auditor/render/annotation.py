"""A copy of a PDF with highlights and comments on the faulty figures."""

from __future__ import annotations

import io
from collections.abc import Iterator

from pypdf import PdfReader, PdfWriter
from pypdf.annotations import Highlight, Text
from pypdf.constants import AnnotationFlag
from pypdf.errors import PyPdfError
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject, TextStringObject

from auditor.errors import UnreadableError
from auditor.place import Box, Place
from auditor.render import phrases
from auditor.report import Report, Severity

_COLOURS = {Severity.ERROR: "ff8a80", Severity.WARNING: "ffe066", Severity.NOTE: "a5d8ff"}
_PADDING = 1.0


def annotated(data: bytes, report: Report, password: str | None) -> tuple[bytes, int]:
    """The copy, and how many annotations it has gained. One that needed a password keeps it."""
    try:
        reader = PdfReader(io.BytesIO(data))
        locked = reader.is_encrypted and not reader.decrypt("")
        if locked:
            reader.decrypt(password or "")
        writer = PdfWriter(clone_from=reader)
        count = 0
        for subject, severity, comment, place in _remarks(report):
            if place and place.page and place.box:
                page, annotation = place.page - 1, _highlight(place.box, _COLOURS[severity])
            else:
                page, corner = 0, writer.pages[0].cropbox
                left, top = float(corner.left) + 8 + 24 * (count % 20), float(corner.top) - 8
                annotation = Text(rect=(left, top - 20, left + 20, top), text=comment, flags=AnnotationFlag.PRINT)
            for key, value in {"/Contents": comment, "/Subj": subject, "/T": "MPE auditor"}.items():
                annotation[NameObject(key)] = TextStringObject(value)
            writer.add_annotation(page, annotation)
            count += 1
        if locked:
            writer.encrypt(password or "", algorithm="AES-256")
        stream = io.BytesIO()
        writer.write(stream)
    except PyPdfError as error:
        raise UnreadableError(f"the PDF is too damaged to copy ({error})") from None
    return stream.getvalue(), count


def _remarks(report: Report) -> Iterator[tuple[str, Severity, str, Place | None]]:
    for finding in report.findings:
        lines = (f"{label}: {text}" if label else text for label, text in phrases.details(finding))
        comment = "\n".join([f"{finding.severity}[{finding.code}]", *lines])
        for place in (finding.place, *finding.related):
            yield finding.code, finding.severity, comment, place
    for check in phrases.unverified(report):
        yield "unverified", Severity.WARNING, f"unverified: {check.reason}", check.place


def _highlight(box: Box, colour: str) -> DictionaryObject:
    # Boxes are in the page's own space, as annotations are: neither rotation nor cropping moves them.
    x0, y0, x1, y1 = box[0] - _PADDING, box[1] - _PADDING, box[2] + _PADDING, box[3] + _PADDING
    corners = ArrayObject(FloatObject(value) for value in (x0, y1, x1, y1, x0, y0, x1, y0))
    return Highlight(rect=(x0, y0, x1, y1), quad_points=corners, highlight_color=colour, printing=True)
