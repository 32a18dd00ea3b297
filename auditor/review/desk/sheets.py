"""The report as the page shows it: pictures of its pages where it has any, and its lines."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import asdict
from itertools import accumulate

import regex

from auditor.ingest.document import Document
from auditor.ingest.reading import is_image, is_pdf
from auditor.place import Place
from auditor.render.records import Record
from auditor.report import Report
from auditor.settings import Settings

_MAX_LINES = 5000
_LINES_AROUND = 40
_UNPRINTABLE = regex.compile(r"(?!\t)[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]")


def sheet_of(data: bytes, document: Document, settings: Settings, report: Report) -> Record:
    source = document.source
    pages = []
    if is_pdf(data) or is_image(data):
        from auditor.render.pages import page_shapes

        starts = accumulate((len(line) + 1 for line in source.lines[:-1]), initial=0) if source.lines else ()
        pages = [asdict(shape) for shape in page_shapes(data, settings, set(map(source.page_of, starts)))]
    # One character for one, so that columns stay true.
    lines = [(n, _UNPRINTABLE.sub(" ", source.lines[n - 1])) for n in sorted(_lines_shown(len(source.lines), report))]
    return {"pages": pages, "lines": lines, "is_pdf": is_pdf(data)}


def written_at(place: Place, document: Document) -> str:
    return document.source.lines[place.line - 1][place.column - 1 : place.end_column - 1]


def _lines_shown(count: int, report: Report) -> Collection[int]:
    """Of a very long text, the start and what stands around each figure and finding."""
    if count <= _MAX_LINES:
        return range(1, count + 1)
    places = [finding.place for finding in report.findings]
    places += [place for check in report.checks for place in (check.place, *(i.place for i in check.inputs))]
    middles = {1, *(place.line for place in places if place)}
    return {n for line in middles for n in range(max(line - _LINES_AROUND, 1), min(line + _LINES_AROUND, count) + 1)}
