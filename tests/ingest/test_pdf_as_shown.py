"""A PDF is audited as a viewer shows it."""

import subprocess
import sys

import pytest
from pypdf.annotations import FreeText
from pypdf.generic import (
    ArrayObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    RectangleObject,
    StreamObject,
    TextStringObject,
)

from auditor import Settings
from auditor.ingest.job import Job
from auditor.ingest.reading import read_document
from tests.support import pdfs
from tests.support.needs import CORPUS
from tests.support.reports import DENSITIES, HEADER, ROWS, TITLE, audit_content, codes, densities, fields

NO_OCR = Settings(ocr=False)
RIGHT = DENSITIES[1:]
COLUMNS = (30, 80, 160, 230, 290, 360, 480)
WRONG_ROW_AT = 664
PROSE = "The laboratory keeps the records of this evaluation for ten years and shows them on request."


def draw_row(canvas, row, y, font="Helvetica"):
    canvas.setFont(font, 8)
    for x, cell in zip(COLUMNS, row, strict=True):
        canvas.drawString(x, y, cell)


def page(*more, rows=ROWS[1:]):
    """The right rows, and whatever else is drawn where the next row would be."""

    def draw(canvas):
        canvas.drawString(30, 740, TITLE)
        for number, row in enumerate([HEADER, *rows]):
            draw_row(canvas, row, 712 - 16 * number)
        for step in more:
            step(canvas)

    return pdfs.drawn(draw)


def wrong_row(canvas):
    draw_row(canvas, ROWS[0], WRONG_ROW_AT)


def pdf_value(value):
    if isinstance(value, dict) and not isinstance(value, DictionaryObject):
        return DictionaryObject({NameObject(key): pdf_value(own) for key, own in value.items()})
    if isinstance(value, list):
        return ArrayObject(map(pdf_value, value))
    if isinstance(value, str):
        return NameObject(value) if value[:1] == "/" else TextStringObject(value)
    return FloatObject(value) if isinstance(value, int | float) else value


def stream(writer, content, **entries):
    own = StreamObject()
    own.set_data(content.encode("latin-1"))
    own.update(pdf_value({f"/{key}": value for key, value in entries.items()}))
    return writer._add_object(own)


def with_map(pdf, font, characters):
    """Give a font a Unicode map, from its codes to any text."""

    def change(writer):
        pairs = " ".join(f"<{code:02x}> <{text.encode('utf-16-be').hex()}>" for code, text in characters.items())
        body = f"1 begincodespacerange <00> <ff> endcodespacerange {len(characters)} beginbfchar {pairs} endbfchar"
        for own in writer.pages[0]["/Resources"]["/Font"].values():
            if own.get_object()["/BaseFont"] == f"/{font}":
                own.get_object()[NameObject("/ToUnicode")] = stream(writer, f"begincmap {body} endcmap")

    return pdfs.rewritten(pdf, change)


def text_of(pdf):
    return [" ".join(block.text.split()) for block in read_document(pdf, Job(NO_OCR)).blocks if block.text]


@pytest.mark.parametrize("angle", [90, 180, 270])
@pytest.mark.parametrize("lines_of_prose", [1, 12])
def test_table_turned_on_an_upright_page(angle, lines_of_prose, tmp_path):
    def draw(canvas):
        for number, line in enumerate([TITLE, *[PROSE] * lines_of_prose]):
            canvas.drawString(30, 820 - 14 * number, line)
        canvas.translate(300, 310)
        canvas.rotate(angle)
        canvas.translate(-290, 0)
        for number, row in enumerate([HEADER, *ROWS]):
            draw_row(canvas, row, -16 * number)

    assert densities(audit_content(tmp_path, pdfs.drawn(draw))) == DENSITIES


@pytest.mark.parametrize("form", ["appearance", "contents only", "hidden"])
def test_row_typed_as_annotations(form, tmp_path):
    def change(writer):
        font = {"/Font": {"/F": {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}}}
        for x, cell in zip(COLUMNS, ROWS[0], strict=True):
            note = FreeText(text=cell, rect=(x - 2, WRONG_ROW_AT - 3, x + 42, WRONG_ROW_AT + 9))
            if form == "appearance":
                note[NameObject("/Contents")] = TextStringObject("stale")
                drawing = f"BT /F 8 Tf 2 3 Td ({cell}) Tj ET"
                look = stream(writer, drawing, Subtype="/Form", BBox=[0, 0, 44, 12], Resources=font)
                note[NameObject("/AP")] = pdf_value({"/N": look})
            note[NameObject("/F")] = NumberObject(2 if form == "hidden" else 4)
            writer.add_annotation(0, note)

    found = densities(audit_content(tmp_path, pdfs.rewritten(page(), change)))
    assert found == (RIGHT if form == "hidden" else [*RIGHT, DENSITIES[0]])


def test_letters_beyond_the_basic_plane():
    def draw(canvas):
        canvas.setFont("Times-Italic", 11)
        canvas.drawString(50, 700, "P = 69.18 mW")

    italics = {ord("P"): "\U0001d443", ord("m"): "\U0001d45a", ord("W"): "\U0001d44a"}
    assert text_of(with_map(pdfs.drawn(draw), "Times-Italic", italics)) == ["P = 69.18 mW"]


@pytest.mark.parametrize("shift", [-29, 0xE000, 160], ids=["glyph numbers", "private use", "other letters"])
def test_table_in_a_font_with_a_wrong_map_is_reported(shift, tmp_path):
    def table(canvas):
        draw_row(canvas, [cell.replace("²", "2") for cell in HEADER], 500, "Courier")
        draw_row(canvas, ROWS[0], 484, "Courier")
        for number in range(6):
            canvas.setFont("Helvetica", 10)
            canvas.drawString(30, 400 - 14 * number, PROSE)

    pdf = with_map(page(table), "Courier", {code: chr(code + shift) for code in range(33, 127)})
    report = audit_content(tmp_path, pdf, NO_OCR)
    assert (report.status, densities(report), codes(report)) == ("incomplete", RIGHT, ["page-unread"])


def gain_with(sign, mapped_to):
    def draw(canvas):
        text = canvas.beginText(50, 700)
        for font, words in (("Helvetica", f"{PROSE} Gain: "), ("Courier", sign), ("Helvetica", "2.5 dBi")):
            text.setFont(font, 9)
            text.textOut(words)
        canvas.drawText(text)

    return with_map(pdfs.drawn(draw), "Courier", {ord(sign): mapped_to})


@pytest.mark.parametrize("mapped_to", ["\x03", "\x02", "\ue001", "í", "2"])
def test_minus_is_told_by_its_shape(mapped_to):
    assert text_of(gain_with("-", mapped_to)) == [f"{PROSE} Gain: -2.5 dBi"]


def test_other_unnamed_glyph_in_a_number_is_reported(tmp_path):
    assert codes(audit_content(tmp_path, gain_with("7", "\x03"), NO_OCR)) == ["page-unread"]


def test_files_of_a_portfolio_are_named(tmp_path):
    report = audit_content(tmp_path, pdfs.rewritten(page(), lambda writer: writer.add_attachment("lora.pdf", page())))
    assert (report.status, "lora.pdf" in report.findings[0].message) == ("incomplete", True)


def clipped(canvas):
    window = canvas.beginPath()
    window.rect(0, WRONG_ROW_AT + 11, 595, 100)
    canvas.clipPath(window, stroke=0)
    wrong_row(canvas)


def clipped_by_a_form(canvas):
    canvas.beginForm("form", 0, 0, 595, 100)
    draw_row(canvas, ROWS[0], 120)
    canvas.endForm()
    canvas.translate(0, WRONG_ROW_AT - 120)
    canvas.doForm("form")


def painted_over(canvas, alpha=1):
    wrong_row(canvas)
    canvas.setFillColorRGB(1, 1, alpha, alpha)
    canvas.rect(20, WRONG_ROW_AT - 3, 550, 12, stroke=0, fill=1)


def white(canvas):
    canvas.setFillGray(1)
    wrong_row(canvas)


def unpainted(canvas):
    canvas.addLiteral("3 Tr")
    wrong_row(canvas)


def struck(canvas):
    wrong_row(canvas)
    canvas.line(28, WRONG_ROW_AT + 2.5, 500, WRONG_ROW_AT + 2.5)


def struck_by_annotation():
    top, bottom = WRONG_ROW_AT + 8, WRONG_ROW_AT - 2
    corners = [28, top, 500, top, 28, bottom, 500, bottom]
    line = pdf_value({"/Subtype": "/StrikeOut", "/Rect": [28, bottom, 500, top], "/QuadPoints": corners})
    return pdfs.rewritten(page(wrong_row), lambda writer: writer.add_annotation(0, line))


def cropped():
    def change(writer):
        writer.pages[0].cropbox = RectangleObject((0, WRONG_ROW_AT + 11, 595, 842))

    return pdfs.rewritten(page(wrong_row), change)


def in_a_layer(state):
    def change(writer):
        layer = writer._add_object(pdf_value({"/Type": "/OCG", "/Name": "Draft"}))
        writer.root_object[NameObject("/OCProperties")] = pdf_value({"/OCGs": [layer], "/D": {state: [layer]}})
        writer.pages[0]["/Resources"][NameObject("/Properties")] = pdf_value({"/Draft": layer})

    steps = (lambda canvas: canvas.addLiteral("/OC /Draft BDC")), wrong_row, (lambda canvas: canvas.addLiteral("EMC"))
    return pdfs.rewritten(page(*steps), change)


NOT_SHOWN = {
    **{step.__name__: page(step) for step in (clipped, clipped_by_a_form, painted_over, white, unpainted, struck)},
    "struck by an annotation": struck_by_annotation(),
    "cropped": cropped(),
    "layer": in_a_layer("/OFF"),
}


@pytest.mark.parametrize("how", NOT_SHOWN)
@pytest.mark.parametrize("angle", [0, 90])
def test_row_that_is_not_shown_is_noted_and_not_audited(how, angle, tmp_path):
    report = audit_content(tmp_path, pdfs.rewritten(NOT_SHOWN[how], lambda writer: writer.pages[0].rotate(angle)))
    assert (report.status, densities(report), codes(report)) == ("clean", RIGHT, ["content-skipped"])


def white_on_black(canvas):
    canvas.rect(20, WRONG_ROW_AT - 3, 550, 12, stroke=0, fill=1)
    white(canvas)


def over_a_white_line(canvas):
    canvas.setStrokeGray(1)
    canvas.line(28, WRONG_ROW_AT + 2.5, 500, WRONG_ROW_AT + 2.5)
    wrong_row(canvas)


SHOWN = {
    "highlighted": page(lambda canvas: painted_over(canvas, alpha=0.3)),
    "underlined": page(wrong_row, lambda canvas: canvas.line(28, WRONG_ROW_AT - 1, 500, WRONG_ROW_AT - 1)),
    "white on black": page(white_on_black),
    "over a white line": page(over_a_white_line),
    "layer": in_a_layer("/ON"),
}


@pytest.mark.parametrize("how", SHOWN)
def test_row_that_only_seems_hidden_is_audited(how, tmp_path):
    report = audit_content(tmp_path, SHOWN[how])
    assert (densities(report), "content-skipped" in codes(report)) == ([*RIGHT, DENSITIES[0]], False)


def test_exponent_drawn_in_pieces():
    def draw(canvas):
        canvas.drawString(50, 700, "7.06 x 10")
        canvas.setFont("Helvetica", 7)
        canvas.drawString(99.5, 705, "-")
        canvas.setFont("Helvetica", 7.5)
        canvas.drawString(102, 705, "4")

    assert text_of(pdfs.drawn(draw)) == ["7.06 x 10^-4"]


def test_text_of_an_outsize_page_is_no_watermark(tmp_path):
    pdf = pdfs.rewritten(pdfs.drawn(fields(density="0.0385 mW/cm2")), lambda writer: writer.pages[0].scale_by(6))
    assert [check.stated for check in audit_content(tmp_path, pdf).results] == [0.0385]


def test_audits_from_many_threads_agree():
    """In a process of its own, since PDFium would take the interpreter down with it."""
    script = (
        "import sys, auditor, concurrent.futures as futures\n"
        "with futures.ThreadPoolExecutor(8) as pool:\n"
        "    reports = list(pool.map(auditor.audit, [sys.argv[1]] * 120))\n"
        "print(reports[0].status, reports.count(reports[0]))"
    )
    done = subprocess.run([sys.executable, "-c", script, CORPUS / "wifi-card.pdf"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "discrepancies 120\n"), done.stderr
