"""The real labelled filings in ../shared, and the model-written sets in rounds/."""

import json
import shlex
import subprocess
import sys

import pytest

from auditor import Settings, audit
from auditor.cues.relevance import pages_that_matter
from auditor.ingest.formats.pdf.reader import read_with_pdfminer
from auditor.ingest.job import Job
from auditor.pipeline import exhibits_of, report_on
from tests.support import pdfs
from tests.support.command import COMMAND
from tests.support.needs import ROOT, shared
from tests.support.reports import audit_content, codes, outcomes

ROUNDS = sorted(path for path in (ROOT / "tests" / "rounds").iterdir() if path.is_dir())


def score(folders, requirements):
    command = [sys.executable, shared() / "tools" / "score.py", *folders, "--command", shlex.join(COMMAND), "--verbose"]
    done = subprocess.run([*command, "--require", *requirements.split()], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def reference(number):
    (path,) = (shared() / "filings" / "reference").glob(f"{number}_*.txt")
    return path


def test_reference_reports_score_in_full():
    score([shared() / "filings" / "reference"], "results=1 real_errors=1 planted=1 false_alarms=0 false_clean=0")


def test_all_filings_meet_the_targets():
    folders = [shared() / "filings" / name for name in ("reference", "public", "first-sight", "pdf")]
    score(folders, "results=0.95 supporting=0.90 real_errors=0.85 planted=0.95 false_alarms=0 false_clean=0")


@pytest.mark.parametrize("folder", ROUNDS, ids=lambda path: path.name)
def test_round_keeps_its_score(folder):
    score([folder], "results=0.94 supporting=0.93 real_errors=0.8 planted=0.88 false_alarms=0")


@pytest.mark.parametrize("folder", ROUNDS, ids=lambda path: path.name)
def test_right_reports_get_no_error_and_wrong_ones_never_pass_in_silence(folder):
    """The scorer sees only mismatched figures, not a false verdict."""
    for labels in folder.glob("*.json"):
        verdicts = {claim["verdict"] for claim in json.loads(labels.read_text(encoding="utf-8"))["claims"]}
        report = audit(next(path for path in folder.glob(f"{labels.stem}.*") if path != labels))
        if verdicts <= {"ok"}:
            assert report.status != "discrepancies", labels.name
        elif "wrong" in verdicts:
            assert {"error", "warning"} & {finding.severity for finding in report.findings}, labels.name


def test_copied_density_is_the_only_error_of_the_reference_reports():
    (finding,) = (report := audit(reference("000"))).findings
    check = report.checks[finding.check]
    assert (finding.code, finding.cause, finding.section[:3]) == ("result-mismatch", "copied-value", "3.2")
    assert (check.stated, round(check.recomputed, 4)) == (0.0385, 0.0208)
    assert "section 3.5" in finding.message


@pytest.mark.parametrize(
    ("number", "wanted"),
    [
        ("001", {"pi-mixed", "formula-misprint", "coarse-precision"}),
        ("002", {"pi-approximation", "limit-table-misprint"}),
        ("003", {"power-below-measured", "limit-table-misprint"}),
        ("004", {"pi-mixed", "formula-misprint"}),
    ],
)
def test_other_reference_reports_are_clean(number, wanted):
    report = audit(reference(number))
    assert (report.status, set(codes(report))) == ("clean", wanted)


@pytest.mark.parametrize("number", ["000", "001", "002", "003", "004"])
def test_reference_report_typeset_as_a_pdf_gives_the_same_checks(number, tmp_path):
    path = tmp_path / "report.docx"
    pdfs.from_converted_text(reference(number).read_text(encoding="utf-8")).save(path)
    (pdf,) = pdfs.by_libreoffice([path], tmp_path)
    assert outcomes(audit(pdf)) == outcomes(audit(reference(number)))


def test_real_pdf_has_ten_right_densities_and_a_lax_limit():
    report = audit(shared() / "filings" / "pdf" / "lte-lora-ble-sum.pdf")
    assert [check.status for check in report.checks if check.quantity == "density"] == ["consistent"] * 10
    (error,) = (finding for finding in report.findings if finding.severity == "error")
    check = report.checks[error.check]
    assert (error.code, check.stated, check.recomputed) == ("limit-mismatch", 1, pytest.approx(824 / 1500))


def test_pdfium_and_pdfminer_and_every_page_give_the_same_checks(tmp_path):
    settings = Settings(ocr=False)
    for path in (shared() / "filings" / "pdf").glob("*.pdf"):
        fast = outcomes(audit(path, settings))
        assert outcomes(audit_content(tmp_path, path.read_bytes(), Settings(ocr=False, all_pages=True))) == fast, path
        document = read_with_pdfminer(path.read_bytes(), Job(settings, pages_that_matter))
        assert outcomes(report_on("", document, exhibits_of(document, settings), settings)) == fast, path
