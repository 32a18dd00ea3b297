import io

import pytest
from reportlab.lib.utils import ImageReader

from auditor import Settings, audit
from auditor.ingest import ocr
from tests.support import pdfs
from tests.support.needs import CORPUS, require
from tests.support.reports import HEADER, ROWS, TITLE, audit_content, codes, fields

RIGHT_ROWS = [[*ROWS[0][:5], "0.0208", "1.0"], *ROWS[1:]]


@pytest.fixture
def with_ocr():
    require(ocr.why_unavailable(Settings()) is None, "the ocr extra")


def scan_of(rows):
    return pdfs.scanned(pdfs.by_reportlab([TITLE], [HEADER, *rows]))


def monospaced(text):
    def draw(canvas):
        canvas.setFont("Courier", 7.5)
        for number, line in enumerate(text.splitlines()):
            canvas.drawString(30, 780 - 12 * number, line)

    return pdfs.drawn(draw)


def with_picture(picture, text):
    def draw(canvas):
        for number, line in enumerate(text.splitlines()):
            canvas.drawString(50, 780 - 16 * number, line)
        canvas.drawImage(ImageReader(picture), 30, 200, 540, 540 * picture.height / picture.width)

    return pdfs.drawn(draw)


def test_scans_of_the_corpus_give_85_percent_of_results_and_no_false_error(with_ocr, tmp_path):
    found = total = 0
    for seed, sample in enumerate(sorted([*CORPUS.glob("*.pdf"), *CORPUS.glob("*.txt")])[::5]):
        pdf = sample.read_bytes() if sample.suffix == ".pdf" else monospaced(sample.read_text(encoding="utf-8"))
        original, scan = (
            audit(sample),
            audit_content(tmp_path, pdfs.saved(pdfs.scanned(pdf, seed), "PDF", resolution=200)),
        )
        read = [(check.stated, check.status) for check in scan.results]
        verified = [(check.stated, check.status) for check in original.results if check.status != "unverified"]
        found, total = found + sum(result in read for result in verified), total + len(verified)
        errors = [[f.code for f in report.findings if f.severity == "error"] for report in (original, scan)]
        assert set(errors[1]) <= set(errors[0]) and len(errors[1]) <= len(errors[0]), sample.name
    assert found >= 0.85 * total


@pytest.mark.parametrize("form", ["PNG", "JPEG", "TIFF"])
def test_image_file_is_read_and_its_figures_are_marked(with_ocr, form, tmp_path):
    report = audit_content(tmp_path, pdfs.saved(scan_of(RIGHT_ROWS), form))
    assert (report.status, [check.place.ocr for check in report.results]) == ("clean", [True] * 3)


@pytest.mark.parametrize("form", ["PNG", "PDF"])
def test_mismatch_that_one_misread_digit_would_explain_is_read_again(with_ocr, form, tmp_path):
    rows = [[*ROWS[0][:5], "0.0268", "1.0"], *ROWS[1:]]
    assert codes(audit_content(tmp_path, pdfs.saved(scan_of(rows), form, resolution=200))) == ["result-mismatch"]


def test_pasted_table_is_read(with_ocr, tmp_path):
    picture = scan_of(RIGHT_ROWS)[0].crop((60, 270, 1600, 560))
    assert audit_content(tmp_path, with_picture(picture, f"{TITLE}\nThe results are in the table below.")).verified == 3
    document = pdfs.word_document([TITLE], [[""]])
    document.add_picture(io.BytesIO(pdfs.saved([picture], "PNG")))
    document.save(tmp_path / "pasted.docx")
    assert audit(tmp_path / "pasted.docx").verified == 3


def test_picture_called_a_limit_is_read_only_where_there_is_no_other_result(with_ocr, tmp_path):
    picture = scan_of(RIGHT_ROWS)[0].crop((60, 270, 1600, 560))
    report = audit_content(tmp_path, with_picture(picture, fields(more="3. Limits")))
    assert (report.status, report.verified, codes(report)) == ("clean", 1, ["content-skipped"])
    assert audit_content(tmp_path, with_picture(picture, f"{TITLE}\n3. Limits")).verified == 3


def test_font_without_a_unicode_map_is_read_from_its_picture(with_ocr, tmp_path):
    report = audit_content(tmp_path, pdfs.without_unicode_map(fields()))
    assert (report.status, report.results[0].place.ocr) == ("clean", True)


def test_without_the_extra_a_scan_is_incomplete_and_the_message_says_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.setattr(ocr, "find_spec", lambda name: None)
    monkeypatch.setattr(ocr, "_why_not_installed", ocr._why_not_installed.__wrapped__)
    report = audit_content(tmp_path, pdfs.saved(scan_of(ROWS), "PDF", resolution=200))
    assert report.status == "incomplete"
    assert 'pip install "mpe-auditor[ocr]"' in report.findings[0].message
