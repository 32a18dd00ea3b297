"""PDFs from two producers, and scans of them."""

import io
import random
import re
import subprocess
from itertools import groupby

import docx
import pypdfium2 as pdfium
from docx.enum.section import WD_ORIENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt
from PIL import Image, ImageFilter
from pypdf import PdfReader, PdfWriter
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Spacer, Table

from tests.support.needs import program

PAGE_STYLES = ("ruled", "unruled", "landscape", "rotated headers")
_TEXT = ParagraphStyle("text", fontName="Helvetica", fontSize=10, leading=13, spaceAfter=6)
_CELL = ParagraphStyle("cell", _TEXT, fontSize=8, leading=10, alignment=1)


class _Upright(Flowable):
    def __init__(self, text):
        super().__init__()
        self.text, self.width, self.height = text, 10, 135

    def draw(self):
        self.canv.rotate(90)
        self.canv.setFont("Helvetica", 8)
        self.canv.drawString(0, -8, self.text)


def by_reportlab(paragraphs, grid, style="ruled", on_page=None, repeat_header=True):
    def cell(text):
        return Paragraph(text.replace("²", "<super>2</super>"), _CELL)

    header = [_Upright(text) if style == "rotated headers" else cell(text) for text in grid[0]]
    table = Table([header, *([cell(text) for text in row] for row in grid[1:])], repeatRows=int(repeat_header))
    table.setStyle([("ALIGN", (0, 0), (-1, -1), "CENTER"), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")])
    if style != "unruled":
        table.setStyle([("GRID", (0, 0), (-1, -1), 0.5, colors.black)])
    stream = io.BytesIO()
    size = landscape(A4) if style == "landscape" else A4
    decorate = on_page or (lambda canvas, document: None)
    SimpleDocTemplate(stream, pagesize=size, leftMargin=36, rightMargin=36, invariant=True).build(
        [*(Paragraph(text, _TEXT) for text in paragraphs), Spacer(1, 12), table], decorate, decorate
    )
    return stream.getvalue()


def drawn(*pages):
    """Each page is a function that draws on a canvas, or a text."""
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=A4, invariant=True)
    for page in pages:
        if isinstance(page, str):
            canvas.setFont("Helvetica", 10)
            for number, line in enumerate(page.splitlines()):
                canvas.drawString(50, 780 - 14 * number, line)
        else:
            page(canvas)
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def word_document(paragraphs, grid, style="ruled"):
    document = docx.Document()
    document.styles["Normal"].font.size, document.styles["Normal"].font.name = Pt(8), "Liberation Sans"
    section = document.sections[0]
    section.left_margin = section.right_margin = Pt(36)
    if style == "landscape":
        section.orientation = WD_ORIENT.LANDSCAPE
        section.page_width, section.page_height = section.page_height, section.page_width
    for text in paragraphs:
        document.add_paragraph(text)
    table = document.add_table(len(grid), len(grid[0]), style=None if style == "unruled" else "Table Grid")
    for row, texts in zip(table.rows, grid, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    if style == "rotated headers":
        table.rows[0].height = Pt(100)
        for cell in table.rows[0].cells:
            cell._tc.get_or_add_tcPr().append(OxmlElement("w:textDirection", {qn("w:val"): "btLr"}))
    return document


def by_libreoffice(paths, folder):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [
        program("soffice", "libreoffice"),
        profile,
        "--headless",
        "--convert-to",
        "pdf",
        "--outdir",
        folder,
        *paths,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / f"{path.stem}.pdf" for path in paths]


def scanned(pdf, seed=0):
    """Each page at 200 dpi, skewed by up to a degree, blurred and compressed as by an office scanner."""
    chance, pictures = random.Random(seed), []
    for page in pdfium.PdfDocument(pdf):
        picture = page.render(scale=200 / 72, grayscale=True).to_pil()
        angle = chance.choice([-1, 1]) * chance.uniform(0.3, 1)
        picture = picture.rotate(angle, Image.Resampling.BICUBIC, fillcolor=255).filter(ImageFilter.GaussianBlur(0.5))
        pictures.append(Image.open(io.BytesIO(saved([picture], "JPEG", quality=70))))
    return pictures


def saved(pictures, form, **options):
    stream = io.BytesIO()
    more = {"save_all": True, "append_images": pictures[1:]} if len(pictures) > 1 else {}
    pictures[0].save(stream, form, **more, **options)
    return stream.getvalue()


def from_converted_text(text):
    """A Word document with real tables, and with LaTeX set as a reader would see it."""
    document = word_document([], [[""]], "unruled")
    for is_table, lines in groupby(map(_without_latex, text.splitlines()), lambda line: "\t" in line):
        if not is_table:
            for line in filter(str.strip, lines):
                document.add_paragraph(line)
            continue
        grid = [line.split("\t") for line in lines]
        table = document.add_table(len(grid), max(map(len, grid)), style="Table Grid")
        for row, texts in zip(table.rows, grid, strict=True):
            for cell, own in zip(row.cells, texts, strict=False):
                cell.text = own.strip()
    return document


def _without_latex(line):
    line = re.sub(r"<sup>2</sup>|\^\{2\}|\^2(?!\d)", "²", line.replace("<br>", " ")).replace(r"\mathbf{p}", "π")
    for command, sign in {
        "times": "×",
        "pi": "π",
        "cdot": "×",
        "left": "",
        "right": "",
        "qquad": " ",
        "quad": " ",
        ",": " ",
    }.items():
        line = line.replace(f"\\{command}", sign)
    for _ in range(4):
        line = re.sub(r"\\(?:text|mathrm|mathbf)\{([^{}]*)\}|_\{([^{}]*)\}", r"\1\2", line)
        line = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", re.sub(r"\\sqrt\{([^{}]*)\}", r"√(\1)", line))
        line = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", line)
    return re.sub(r"\$|\*\*|^#+ |</?\w+>", "", line)


def without_unicode_map(text):
    """The glyphs look right, but their codes mean nothing."""
    pdfmetrics.registerFont(TTFont("Subset", "Vera.ttf", asciiReadable=False))

    def draw(canvas):
        canvas.setFont("Subset", 11)
        for number, line in enumerate(text.splitlines()):
            canvas.drawString(50, 780 - 18 * number, line)

    writer, stream = PdfWriter(clone_from=io.BytesIO(drawn(draw))), io.BytesIO()
    for font in writer.pages[0]["/Resources"]["/Font"].values():
        font.get_object().pop("/ToUnicode", None)
    writer.write(stream)
    return stream.getvalue()


def rewritten(pdf, change):
    writer = PdfWriter(clone_from=PdfReader(io.BytesIO(pdf)))
    change(writer)
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()
