"""Without OCR, a picture costs a report its `clean` only if it may hold a result."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps
from reportlab.lib.utils import ImageReader

from auditor import Settings, audit
from tests.support import pdfs
from tests.support.needs import shared
from tests.support.pictures import logo, photograph, plot, table_picture, text_picture
from tests.support.reports import HEADER, ROWS, audit_content, codes, fields

NO_OCR = Settings(ocr=False)
TABLE = table_picture(ROWS)
WORKING = text_picture(["S = 251.2 x 1.585 / 5026.5 = 0.0315 mW/cm2"])


def page(picture, text, below="", strips=1):
    def draw(canvas):
        for number, line in enumerate(text.splitlines()):
            canvas.drawString(50, 780 - 16 * number, line)
        height, step = 500 * picture.height / picture.width, picture.height / strips
        for strip in range(strips):
            piece = ImageReader(picture.crop((0, round(strip * step), picture.width, round((strip + 1) * step))))
            canvas.drawImage(piece, 40, 600 - height * (strip + 1) / strips, 500, height / strips)
        canvas.drawString(50, 585 - height, below)

    return draw


def found(folder, *pages):
    report = audit_content(folder, pdfs.drawn(*pages), NO_OCR)
    return report.status, codes(report)


CLEAN, NOTED, UNREAD = ("clean", []), ("clean", ["content-skipped"]), ("incomplete", ["page-unread"])


@pytest.mark.parametrize("picture", [photograph, plot, logo])
def test_other_pictures_cost_nothing(picture, tmp_path):
    assert found(tmp_path, page(picture(), fields())) == CLEAN


@pytest.mark.parametrize(
    ("above", "below", "outcome"),
    [
        ("3.2 Test limit", "", NOTED),
        ("", "Table 2: Reference levels for the general public", NOTED),
        ("The exemption limits for routine evaluation that apply to it are those\nof the following table.", "", NOTED),
        ("3.2 Limits and results", "", UNREAD),
        ("3.2 Limits\nThe LoRa radio gives:", "", UNREAD),
        ("3.2 Limits\nThey are those of the rule.\n3.3 LoRa", "", UNREAD),
        ("The limits are those of the rule.\nThe second radio is in the table below.", "", UNREAD),
        ("The table below compares each density with its limit.", "", UNREAD),
        ("3.2 Test method", "", UNREAD),
    ],
)
def test_pasted_table_is_judged_by_its_heading_or_caption(above, below, outcome, tmp_path):
    assert found(tmp_path, fields(), page(TABLE, above, below)) == outcome


def test_picture_called_a_limit_is_unread_where_no_result_was_found(tmp_path):
    assert found(tmp_path, page(TABLE, "RF exposure\n3.2 Test limit")) == UNREAD


@pytest.mark.parametrize(("heading", "outcome"), [("4. LoRa", UNREAD), ("4. Calculation formula", NOTED)])
def test_picture_of_one_line(heading, outcome, tmp_path):
    assert found(tmp_path, fields(), page(WORKING, heading)) == outcome


def test_table_that_is_light_on_dark_or_cut_into_strips(tmp_path):
    assert found(tmp_path, page(ImageOps.invert(TABLE), fields())) == UNREAD
    assert found(tmp_path, page(TABLE, fields(), strips=12)) == UNREAD


def test_photographs_on_a_letterhead(tmp_path):
    letterhead = text_picture(["Sample Laboratories, 1 Long Road, Sampletown"] * 3, (1000, 1414))

    def on_letterhead(draw):
        return lambda canvas: (canvas.drawImage(ImageReader(letterhead), 0, 0, 595, 842), draw(canvas))

    assert found(tmp_path, *(on_letterhead(page(photograph(), text)) for text in (fields(), "Page 2"))) == CLEAN


def test_scan_with_a_header_stamped_on_it(tmp_path):
    scan = pdfs.scanned(pdfs.drawn(fields(density="0.0385 mW/cm2")))[0]

    def stamped(canvas):
        canvas.drawImage(ImageReader(scan), 0, 0, 595, 842)
        canvas.drawString(50, 820, "Filed with the application as exhibit eleven, page two of two pages")

    assert found(tmp_path, fields(), stamped) == UNREAD


def test_table_whose_letters_are_drawn_as_outlines(tmp_path):
    def draw(canvas):
        for number, line in enumerate(fields().splitlines()):
            canvas.drawString(50, 780 - 16 * number, line)
        for down, row in enumerate([HEADER, *ROWS]):
            for across, cell in enumerate(row):
                outline(canvas, cell[:14], 30 + 78 * across, 500 - 18 * down)

    assert found(tmp_path, draw) == UNREAD


def outline(canvas, text, x, y):
    """Each letter is one filled path, traced from a picture of it."""
    font = ImageFont.load_default(18)
    for char in text.replace(" ", ""):
        picture, path = Image.new("1", (20, 24)), canvas.beginPath()
        ImageDraw.Draw(picture).text((0, 0), char, 1, font)
        for down, across in zip(*np.nonzero(np.asarray(picture)), strict=True):
            path.rect(x + across / 2, y - down / 2, 0.5, 0.5)
        canvas.drawPath(path, stroke=0, fill=1)
        x += font.getlength(char) / 2 + 0.5


def test_text_that_a_scanner_laid_over_its_picture_is_read_and_marked(tmp_path):
    scan = pdfs.scanned(pdfs.drawn(fields()))[0]

    def searchable(canvas):
        canvas.drawImage(ImageReader(scan), 0, 0, 595, 842)
        canvas.addLiteral("3 Tr")
        for number, line in enumerate(fields().splitlines()):
            canvas.drawString(50, 780 - 14 * number, line)

    report = audit_content(tmp_path, pdfs.drawn(searchable), NO_OCR)
    assert (report.status, report.results[0].place.ocr) == ("clean", True)


def test_real_report_with_pages_of_photographs_is_clean():
    assert audit(shared() / "filings" / "harder" / "pdf-wifi-module-en62479.pdf", NO_OCR).status == "clean"
