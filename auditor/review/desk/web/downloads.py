"""What a reviewer takes away from the desk."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import PureWindowsPath

from auditor.errors import UsageError
from auditor.ingest.reading import is_pdf
from auditor.render.letter.content import letter_on
from auditor.render.letter.markdown import markdown_of
from auditor.render.phrases import printable
from auditor.render.records import to_json
from auditor.review.desk import tasks
from auditor.review.desk.case import Case
from auditor.review.saved.files import encoded

MEDIA_TYPES = {
    "letter.docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "letter.md": "text/markdown",
    "marked.pdf": "application/pdf",
    "audit.html": "text/html",
    "audit.json": "application/json",
    "review.json": "application/json",
}


@dataclass(frozen=True, slots=True)
class Download:
    name: str
    content: bytes


def download(case: Case, kind: str, unconfirmed: bool) -> Download:
    """`kind` is a key of MEDIA_TYPES."""
    if kind == "review.json":  # named as in a folder of reviews, so that it can be put into one
        review = case.review()
        return Download(f"{review.sha256}.json", encoded(review))
    stem = printable(PureWindowsPath(case.row.name).stem)  # which parts a path at either slash
    return Download(f"{stem}-{kind}", _content(case, kind, unconfirmed))


def _content(case: Case, kind: str, unconfirmed: bool) -> bytes:
    report, desk = case.report(), case.desk
    if kind == "letter.docx":
        from auditor.render.letter.word import word_document_of

        return word_document_of(letter_on(report, unconfirmed=unconfirmed))
    if kind == "letter.md":
        return markdown_of(letter_on(report, unconfirmed=unconfirmed)).encode()
    if kind == "audit.json":
        return to_json([report]).encode()
    if kind == "audit.html":
        return desk.crew.run(tasks.html_report, b"" if case.absence else case.data, desk.settings, report)
    if not is_pdf(case.data):
        raise UsageError("only a PDF can be marked; the HTML report shows the findings of any file in place")
    return desk.crew.run(tasks.marked_pdf, case.data, desk.settings, report)
