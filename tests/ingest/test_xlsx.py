"""A workbook is audited as Excel shows it."""

import io

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image
from openpyxl.styles import Font

from auditor import Settings
from auditor.ingest.formats.office.number_formats import displayed
from tests.support import pdfs
from tests.support.pictures import photograph, table_picture
from tests.support.reports import DENSITIES, HEADER, ROWS, TITLE, audit_content, codes, densities


def workbook(rows=ROWS):
    """The header is in row 3."""
    book = openpyxl.Workbook()
    book.active.title = "Wi-Fi"
    for row in ([TITLE], [], HEADER, *([row[0], *map(float, row[1:])] for row in rows)):
        book.active.append(row)
    return book


def audited(book, folder):
    stream = io.BytesIO()
    book.save(stream)
    return audit_content(folder, stream.getvalue(), Settings(ocr=False))


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (0.020832, "[>=1]0.0;0.0000", "0.0208"),
        (12.34, "[>=1]0.0;0.0000", "12.3"),
        (0.5, "[<0.01]0.0E+00;[<1]0.000;0", "0.500"),
        (0.000706, "[<0.01]0.0E+00;[<1]0.000;0", "7.1E-04"),
        (-2.5, "[Blue][>=1]0;0.00", "-2.50"),
        (69183, "0.0,", "69.2"),
        (69183, "#,##0,", "69"),
        (2437000000, '0,," MHz"', "2437 MHz"),
        (1258.93, "#,##0.0", "1258.9"),
        (1258.93, r"#\ ##0.0", "1258.9"),
        (0.126, "# ?/?", "0.125"),
        (1.52, "# ??/16", "1.5"),
        (0.3333, "?/?", "0.3333"),
        (-2.5, "0.0_);(0.0)", "-2.5"),
        (-2.5, "0.0;[Red]0.0", "-2.5"),
        (-2.5, '0.0" dBi";-0.0" dBi"', "-2.5 dBi"),
        (2.5, "+0.0;-0.0", "+2.5"),
        (-0.01, "0.0", "0.0"),
        (0, '0.0;-0.0;"n/a"', "n/a"),
        (20, '"R; "0" cm"', "R; 20 cm"),
        (0.125, "0.0%", "12.5%"),
        (2.08, '0.0"%"', "2.1%"),
        (0.020832, "##0.0E+0", "20.8E-03"),
        (2.675, "0.00", "2.68"),
        (0.5, "#.##", "0.5"),
        (100, "0.##", "100"),
        (18.4, "@", "18.4"),
        (18.4, ";;;", ""),
    ],
)
def test_number_format(value, number_format, shown):
    assert displayed(value, number_format) == shown


def hide_row(book):
    book.active.row_dimensions[4].hidden = True


def strike_row(book):
    for cell in book.active[4]:
        cell.font = Font(strike=True)


def move_row_to_a_hidden_sheet(book):
    other = book.copy_worksheet(book.active)
    other.sheet_state = "hidden"
    book.active.delete_rows(4)


def hide_stale_columns(book):
    book.active.delete_rows(4)
    book.active.insert_cols(6, 2)
    for row, stale in ((3, HEADER[5]), (4, 0.0385), (5, 0.0385)):
        book.active.cell(row, 6).value = book.active.cell(row, 7).value = stale
    book.active.column_dimensions.group("F", "G", hidden=True)


@pytest.mark.parametrize("change", [hide_row, strike_row, move_row_to_a_hidden_sheet, hide_stale_columns])
def test_what_is_not_shown_is_noted_and_not_audited(change, tmp_path):
    change(book := workbook())
    report = audited(book, tmp_path)
    assert (report.status, densities(report), codes(report)) == ("clean", DENSITIES[1:], ["content-skipped"])


def test_merged_cell_shows_though_its_first_row_is_hidden(tmp_path):
    book = workbook()
    book.active.merge_cells("D4:D6")
    hide_row(book)
    assert densities(audited(book, tmp_path)) == DENSITIES[1:]


def test_superscript_and_struck_part_of_a_cell(tmp_path):
    book, raised = workbook(), InlineFont(vertAlign="superscript")
    old = TextBlock(InlineFont(strike=True), "0.9 ")
    book.active["F4"] = CellRichText(old, "3.85 x 10", TextBlock(raised, "-"), TextBlock(raised, "2"))
    assert densities(audited(book, tmp_path)) == DENSITIES


@pytest.mark.parametrize(
    ("picture", "title", "found"),
    [
        (table_picture(ROWS), "LoRa", ["page-unread"]),
        (table_picture(ROWS), "Limits", ["content-skipped"]),
        (photograph(), "LoRa", []),
    ],
)
def test_picture_on_a_sheet(picture, title, found, tmp_path):
    book = workbook(ROWS[1:])
    book.active["A9"] = title
    book.active.add_image(Image(io.BytesIO(pdfs.saved([picture], "PNG"))), "A10")
    assert codes(audited(book, tmp_path)) == found


def test_place_gives_the_sheet_and_the_cell(tmp_path):
    book = workbook()
    book.active.move_range("A3:G6", rows=2, cols=27)
    result = audited(book, tmp_path).results[0]
    assert str(result.place) == 'sheet "Wi-Fi", cell AG6'
    assert {"AD6", "AE6"} <= {own.place.cell for own in result.inputs}
