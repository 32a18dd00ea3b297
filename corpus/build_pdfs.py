"""Typeset each Markdown file in sources/ as the PDF of the same name: `python corpus/build_pdfs.py [FOLDER]`."""

from __future__ import annotations

import sys
from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Spacer, Table

_BODY = ParagraphStyle("body", fontName="Helvetica", fontSize=10, leading=13, spaceAfter=5)
_HEADING = ParagraphStyle("heading", _BODY, fontName="Helvetica-Bold", fontSize=13, spaceBefore=12, spaceAfter=9)
_CELL = ParagraphStyle("cell", _BODY, fontSize=8.5, leading=11, alignment=TA_CENTER)


def typeset(markdown: str, target: Path) -> None:
    story: list[Flowable] = []
    for block in markdown.strip().split("\n\n"):
        if block.startswith("|"):
            story += [_table(block), Spacer(1, 10)]
        else:
            story.append(Paragraph(_markup(block.lstrip("# ")), _HEADING if block.startswith("#") else _BODY))
    # `invariant` leaves out the time, so that the same source gives the same bytes.
    document = SimpleDocTemplate(str(target), pagesize=A4, leftMargin=40, rightMargin=40, invariant=True)
    document.build(story, onFirstPage=_furniture, onLaterPages=_furniture)


def _markup(text: str) -> str:
    return escape(text).replace("²", "<super>2</super>")


def _table(block: str) -> Table:
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in block.splitlines())
    cells = [[Paragraph(_markup(cell), _CELL) for cell in row] for row in (header, *rows)]
    table = Table(cells, repeatRows=1)
    table.setStyle(
        [
            ("GRID", (0, 0), (-1, -1), 0.5, colors.black),
            ("BACKGROUND", (0, 0), (-1, 0), colors.whitesmoke),
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ]
    )
    return table


def _furniture(canvas: Canvas, document: SimpleDocTemplate) -> None:
    canvas.setFont("Helvetica", 8)
    canvas.drawString(46, A4[1] - 40, "Sample report for a made-up device")
    canvas.drawRightString(A4[0] - 46, 36, f"Page {canvas.getPageNumber()}")


if __name__ == "__main__":
    corpus = Path(__file__).parent
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else corpus
    for source in sorted(corpus.glob("sources/*.md")):
        typeset(source.read_text(encoding="utf-8"), folder / f"{source.stem}.pdf")
