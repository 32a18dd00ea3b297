"""The letter as a Word document, in plain styles that a reviewer's own template can replace."""

from __future__ import annotations

import io
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.shared import Inches, Pt, RGBColor

from auditor.render.letter.content import Item, Letter
from auditor.render.phrases import printable

_TITLE = "Review of the RF exposure report"
_GREY = RGBColor(0x52, 0x5D, 0x6E)


def word_document_of(letter: Letter) -> bytes:
    document = _blank()
    document.add_heading(_TITLE, 1)
    document.add_paragraph().add_run(printable(letter.title)).bold = True
    for text in filter(None, (letter.subject, f"Status: {letter.status} ({letter.conclusion}).", *letter.premises)):
        document.add_paragraph(printable(text))
    for heading, items in letter.sections.items():
        document.add_heading(heading, 2)
        for item in items:
            _add_item(document, item)
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def _blank() -> Document:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = _TITLE, "", ""
    properties.created = properties.modified = datetime.now(UTC)
    document.sections[0].left_margin = document.sections[0].right_margin = Inches(1)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = "Calibri", Pt(11), Pt(6)
    return document


def _add_item(document: Document, item: Item) -> None:
    paragraph = document.add_paragraph(style="List Number")
    paragraph.paragraph_format.keep_with_next = bool(item.lines)
    if item.where:
        paragraph.add_run(f"{printable(item.where)}. ").bold = True
    paragraph.add_run(printable(item.sentence))
    if item.code:
        paragraph.add_run(f" ({item.code})").font.color.rgb = _GREY
    for line in item.lines:
        document.add_paragraph(printable(line), style="List Bullet 2")
