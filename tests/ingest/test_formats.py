"""One table in every format and encoding gives the same checks."""

import csv
import io

import openpyxl
import pytest
from docx.oxml import parse_xml

from tests.support import pdfs
from tests.support.reports import DENSITIES, HEADER, ROWS, TABLE, TITLE, audit_content, densities, fields

FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")
MATH = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'


def delimited(delimiter, rows=(HEADER, *ROWS)):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue()


def saved(document):
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def html():
    rows = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in (HEADER, *ROWS))
    page = (
        "<html><head><style>td "
        f"{{ width: 20cm }}</style></head><body><h1>{TITLE}</h1><table>{rows}</table></body></html>"
    )
    return page.replace("²", "<sup>2</sup>")


VARIANTS = {
    **{name: TABLE.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "gbk": ("射频暴露评估报告 功率密度\n" + TABLE.replace("²", "2")).encode("gbk"),
    "big5": ("射頻暴露評估報告 功率密度\n" + TABLE.replace("²", "2")).encode("big5"),
    "shift-jis": ("電波ばく露の評価 電力密度\n" + TABLE.replace("²", "2")).encode("shift_jis"),
    "crlf": TABLE.replace("\n", "\r\n"),
    "cr": TABLE.replace("\n", "\r"),
    "no-break spaces": TABLE.replace(" ", "\u00a0"),
    "full-width digits": TABLE.translate(FULL_WIDTH),
    "upper case": TABLE.upper(),
    "lower case": TABLE.lower(),
    "empty rows": TABLE.replace("\n", "\n\n"),
    "csv": delimited(","),
    "tsv": delimited("\t"),
    "csv with a title and empty rows": delimited(",", [[TITLE], [], HEADER, ROWS[0], [""] * 7, *ROWS[1:]]),
    "semicolons and decimal commas": delimited(";").replace(".", ",").replace("802,11", "802.11"),
    "colour codes": delimited(",").replace("802.11g", "\x1b[31m802.11g\x1b[0m"),
    "html": html(),
    "docx": saved(pdfs.word_document([TITLE], [HEADER, *ROWS])),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_variant_gives_the_checks_of_the_clean_file(name, tmp_path):
    assert densities(audit_content(tmp_path, VARIANTS[name], name="report.pdf")) == DENSITIES


@pytest.mark.parametrize("encoding", ["gbk", "big5", "shift_jis"])
def test_pi_and_times_survive_a_legacy_encoding(encoding, tmp_path):
    text = "功率密度 RF exposure\nS ＝ 69.183 × 1.514 ／ （4π × 20^2） ＝ 0.0385 mW/cm2\n"
    assert densities(audit_content(tmp_path, text.encode(encoding))) == DENSITIES[:1]


def test_docx_with_merged_cells_and_a_superscript(tmp_path):
    document = pdfs.word_document([TITLE], [HEADER, *ROWS])
    table = document.tables[0]
    for column in (3, 4):
        table.cell(2, column).text = table.cell(3, column).text = ""
        table.cell(1, column).merge(table.cell(3, column))
    table.cell(1, 5).text = "3.85 × 10"
    table.cell(1, 5).paragraphs[0].add_run("-2").font.superscript = True
    assert densities(audit_content(tmp_path, saved(document))) == DENSITIES


def test_word_equation(tmp_path):
    def run(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    square = f"<m:sSup><m:e>{run('20')}</m:e><m:sup>{run('2')}</m:sup></m:sSup>"
    fraction = f"<m:f><m:num>{run('69.183×1.514')}</m:num><m:den>{run('4π×')}{square}</m:den></m:f>"
    document = pdfs.word_document([TITLE], [[""]])
    equation = f"<m:oMath {MATH}>{run('S=')}{fraction}{run('=0.0385 mW/cm²')}</m:oMath>"
    document.add_paragraph()._p.append(parse_xml(equation))
    assert densities(audit_content(tmp_path, saved(document))) == DENSITIES[:1]


@pytest.mark.parametrize(
    ("number_format", "printed", "status"),
    [("0.00", "0.02", "consistent"), ("0.0000", "0.0231", "mismatch"), ("0.00E+00", "2.31E-02", "mismatch")],
)
def test_xlsx_is_judged_as_displayed(number_format, printed, status, tmp_path):
    book = openpyxl.Workbook()
    for row in ([TITLE], [], HEADER, ["802.11b", 2437, 18.4, 1.8, 20, 0.02314159, 1]):
        book.active.append(row)
    book.active["F4"].number_format = number_format
    (result,) = audit_content(tmp_path, saved(book)).results
    assert (result.printed, result.status) == (printed, status)


def test_xlsx_whose_formulas_were_never_computed_is_not_clean(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADER, ["802.11b", 2437, 18.4, 1.8, 20, 0.0208, 1], ["802.11g", 2412, 20, 1.8, 20, "=C3/D3", 1]):
        book.active.append(row)
    assert audit_content(tmp_path, saved(book)).status == "incomplete"


def test_two_reports_in_one_file_share_no_figures(tmp_path):
    cover = "RF Exposure Report\nFCC ID: {}\n"
    text = cover.format("2ZZZZ-A1") + fields() + "\n" + cover.format("2ZZZZ-B2") + fields(gain=None)
    assert [check.status for check in audit_content(tmp_path, text).results] == ["consistent", "unverified"]


@pytest.mark.parametrize("cell", ["", "#REF!", "NaN"])
def test_row_without_its_power_is_not_judged_by_the_next_row_s(cell, tmp_path):
    rows = [HEADER, [*ROWS[0][:2], cell, *ROWS[0][3:]], *ROWS[1:]]
    assert densities(audit_content(tmp_path, delimited(",", rows))) == [(0.0385, None, "unverified"), *DENSITIES[1:]]


def test_negative_gain_with_its_minus_last(tmp_path):
    # 69.183 mW × 0.56234 / 5026.5 cm² = 0.00774 mW/cm².
    rows = [HEADER, [*ROWS[0][:3], "2.5-", "20", "0.0077", "1.0"], *ROWS[1:]]
    assert densities(audit_content(tmp_path, delimited(",", rows))) == [(0.0077, 0.0077, "consistent"), *DENSITIES[1:]]


def test_csv_table_among_shorter_rows(tmp_path):
    notes = [
        ["FCC ID", "2ZZZZ-A1"],
        ["Model", "A-1"],
        ["Category", "Mobile"],
        ["Applicant", "Sample"],
        ["Rule", "Part 2"],
    ]
    rows = [[TITLE], *notes, ["1. Results"], HEADER, *ROWS, ["The device complies."]]
    assert densities(audit_content(tmp_path, delimited(",", rows))) == DENSITIES


def test_spreadsheet_error_in_place_of_a_result_is_not_clean(tmp_path):
    rows = [HEADER, [*ROWS[0][:5], "#DIV/0!", "1.0"], *ROWS[1:]]
    assert audit_content(tmp_path, delimited(",", rows)).status == "incomplete"


def test_gain_in_a_table_of_device_data_conflicts_with_the_calculation(tmp_path):
    device = "| FCC ID | 2ZZZZ-A1 |\n| Model | A-1 |\n| Antenna gain | 19.0 dBi |\n\nContains FCC ID: 2YYYY-M1\n\n"
    report = audit_content(tmp_path, device + TABLE.replace("0.0385", "0.0208"))
    # The worst row: 20.0 dBm + 19 dBi at 20 cm is 1.580 mW/cm².
    assert [(f.code, f.verdict_changed, "1.58 mW/cm²" in f.message) for f in report.findings] == [
        ("input-conflict", True, True)
    ]


def test_fcc_id_is_not_that_of_a_module(tmp_path):
    report = audit_content(tmp_path, "Contains FCC ID: 2YYYY-M1\n" + fields(more="FCC ID: 2ZZZZ-A1\n"))
    assert report.identity.fcc_id == "2ZZZZ-A1"
