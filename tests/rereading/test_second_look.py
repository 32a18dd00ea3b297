"""A scanner's own text layer gives the first reading here, so that each test chooses what is misread."""

import pypdfium2 as pdfium
import pytest
from reportlab.lib.utils import ImageReader

from auditor import Settings
from auditor.ingest import ocr
from tests.support import pdfs
from tests.support.needs import require
from tests.support.reports import DENSITIES, HEADER, ROWS, TITLE, audit_content, codes, densities

COLUMNS = (30, 80, 160, 230, 290, 360, 480)


@pytest.fixture(autouse=True)
def with_ocr():
    require(ocr.why_unavailable(Settings()) is None, "the ocr extra")


def draw(canvas, gain, density):
    canvas.setFont("Helvetica", 9)
    canvas.drawString(30, 780, TITLE)
    for down, row in enumerate([HEADER, [*ROWS[0][:3], gain, "20", density, "1.0"], *ROWS[1:]]):
        for x, cell in zip(COLUMNS, row, strict=True):
            canvas.drawString(x, 750 - 18 * down, cell)


def scan(shown, read=None, dpi=200):
    """`shown` and `read` are the first row's gain and density."""
    picture = pdfium.PdfDocument(pdfs.drawn(lambda canvas: draw(canvas, *shown)))[0].render(scale=dpi / 72).to_pil()

    def searchable(canvas):
        canvas.drawImage(ImageReader(picture), 0, 0, 595.3, 841.9)
        canvas.addLiteral("3 Tr")
        draw(canvas, *read or shown)

    return pdfs.drawn(searchable)


@pytest.mark.parametrize("read", [("1.8", "0.0268"), ("18", "0.0208"), ("7.8", "0.0208")])
def test_misread_figure_is_mended(read, tmp_path):
    report = audit_content(tmp_path, scan(("1.8", "0.0208"), read))
    assert (report.status, densities(report)) == ("clean", [(0.0208, 0.0208, "consistent"), *DENSITIES[1:]])


def test_wrong_digit_that_every_look_confirms_is_an_error(tmp_path):
    report = audit_content(tmp_path, scan(("1.8", "0.0268")))
    assert (codes(report), densities(report)[0]) == (["result-mismatch"], (0.0268, 0.0208, "mismatch"))
    assert all(figure.place.ocr for figure in (report.findings[0], report.results[0], *report.results[0].inputs))


@pytest.mark.parametrize("density", ["0.0268", "0.0385"])
def test_error_in_a_coarse_scan_is_a_doubt_with_its_right_value(density, tmp_path):
    report = audit_content(tmp_path, scan(("1.8", density), dpi=75))
    assert (report.status, codes(report)) == ("incomplete", ["ocr-mismatch"])
    assert (report.results[0].status, round(report.results[0].suspected, 4)) == ("unverified", 0.0208)


def test_error_that_a_closer_look_does_not_bear_out_is_a_doubt(tmp_path):
    pdf = scan(("1.8", "0.0208"), ("1.8", "0.0385"))
    assert codes(audit_content(tmp_path, pdf)) == ["ocr-mismatch"]
    ignoring = audit_content(tmp_path, pdf, Settings(ignore=("ocr-mismatch",)))
    assert (ignoring.status, ignoring.findings, ignoring.ignored) == ("incomplete", (), ("ocr-mismatch",))
