import io

import pytest
from pypdf import PdfReader, Transformation
from pypdf.generic import NameObject, RectangleObject

from auditor import Settings
from tests.support import pdfs
from tests.support.reports import DENSITIES, HEADER, ROWS, TITLE, audit_content, codes, densities, fields

PLAIN = pdfs.by_reportlab([TITLE], [HEADER, *ROWS])


def turn_content(writer):
    page = writer.pages[0]
    width, height = float(page.mediabox.width), float(page.mediabox.height)
    page.add_transformation(Transformation().rotate(90).translate(height, 0))
    page.mediabox = page.cropbox = RectangleObject((0, 0, height, width))


def watermark(canvas, document):
    canvas.drawString(40, 810, f"Report No. 25-0114, issued at 20.5 °C          Page {canvas.getPageNumber()} of 3")
    canvas.saveState()
    canvas.setFillGray(0.85)
    canvas.setFont("Helvetica", 70)
    canvas.rotate(35)
    canvas.drawString(400, 400, "DRAFT 2025")
    canvas.restoreState()


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_rotated_page(angle, tmp_path):
    assert densities(audit_content(tmp_path, pdfs.rewritten(PLAIN, lambda w: w.pages[0].rotate(angle)))) == DENSITIES


def test_sideways_content(tmp_path):
    assert densities(audit_content(tmp_path, pdfs.rewritten(PLAIN, turn_content))) == DENSITIES


@pytest.mark.parametrize("style", ["ruled", "unruled"])
@pytest.mark.parametrize("repeat_header", [True, False])
def test_table_over_pages_with_a_running_header_and_a_watermark(style, repeat_header, tmp_path):
    rows = [[f"Mode {chr(65 + at // 26)}{chr(65 + at % 26)}", *row[1:]] for at, row in enumerate(ROWS * 30)]
    pdf = pdfs.by_reportlab([TITLE], [HEADER, *rows], style, watermark, repeat_header)
    assert len(PdfReader(io.BytesIO(pdf)).pages) == 3
    assert densities(audit_content(tmp_path, pdf)) == DENSITIES * 30


def test_passwords(tmp_path):
    owner_only = pdfs.rewritten(PLAIN, lambda w: w.encrypt("", "owner", algorithm="AES-256"))
    locked = pdfs.rewritten(PLAIN, lambda w: w.encrypt("sesame", algorithm="AES-256"))
    assert densities(audit_content(tmp_path, owner_only)) == DENSITIES
    assert densities(audit_content(tmp_path, locked, Settings(password="sesame"))) == DENSITIES
    assert "--password" in audit_content(tmp_path, locked).findings[0].message
    assert "password is wrong" in audit_content(tmp_path, locked, Settings(password="barley")).findings[0].message


def test_doubled_bold_characters(tmp_path):
    def draw(canvas):
        for number, line in enumerate(fields(density="0.0385 mW/cm2").splitlines()):
            for shift in (0, 0.35):
                canvas.drawString(50 + shift, 780 - 16 * number, line)

    assert densities(audit_content(tmp_path, pdfs.drawn(draw))) == DENSITIES[:1]


def test_stacked_fraction_with_a_superscript_and_pi_in_the_symbol_font(tmp_path):
    def draw(canvas):
        pieces = [(50, 780, TITLE), (50, 700, "S ="), (80, 708, "69.183 × 1.514"), (92, 690, "4"), (108, 690, "× 20")]
        for x, y, text in [*pieces, (172, 700, "= 0.0385 mW/cm")]:
            canvas.drawString(x, y, text)
        canvas.line(78, 704, 166, 704)
        canvas.setFont("Symbol", 12)
        canvas.drawString(99, 690, "π")
        canvas.setFont("Helvetica", 8)
        canvas.drawString(132, 695, "2")
        canvas.drawString(263, 705, "2")

    assert densities(audit_content(tmp_path, pdfs.drawn(draw))) == DENSITIES[:1]


def test_form_fields(tmp_path):
    def draw(canvas):
        canvas.drawString(50, 780, TITLE)
        typed = {"Power (dBm)": "18.4", "Gain (dBi)": "1.8", "Distance (cm)": "20", "Power density (mW/cm2)": "0.0385"}
        for number, (label, value) in enumerate(typed.items()):
            canvas.drawString(50, 740 - 30 * number, f"{label}:")
            canvas.acroForm.textfield(name=f"f{number}", value=value, x=220, y=734 - 30 * number, width=90, height=20)

    assert densities(audit_content(tmp_path, pdfs.drawn(draw))) == DENSITIES[:1]


def test_one_damaged_page_does_not_lose_the_others(tmp_path):
    def break_first_page(writer):
        writer.pages[0].get_object()[NameObject("/Type")] = NameObject("/Broken")
        writer.root_object["/Pages"]["/Kids"][0] = NameObject("/Gone")

    report = audit_content(tmp_path, pdfs.rewritten(pdfs.drawn("Cover", fields()), break_first_page))
    assert (report.status, codes(report), report.verified) == ("incomplete", ["page-unread"], 1)


def test_long_report_keeps_the_page_that_holds_an_input(tmp_path):
    filler = "Radiated emissions\n" + "Channel 6   2437.0 MHz   54.2 dBuV/m   74.0 dBuV/m   Pass\n" * 40
    pages = ["Test report", "The equipment under test is described below.\nAntenna gain: 1.8 dBi", *[filler] * 20]
    pdf = pdfs.drawn(*pages, fields(gain=None), filler)
    for settings in (Settings(), Settings(all_pages=True)):
        assert densities(audit_content(tmp_path, pdf, settings)) == [(0.0208, 0.0208, "consistent")]
