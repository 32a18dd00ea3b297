"""The real labelled filings in ../shared, and their damaged copies."""

import re
import shlex
import subprocess
import sys
import tomllib

import pytest

from auditor import Settings, audit
from auditor.cues.relevance import pages_that_matter
from auditor.ingest.formats.pdf.reader import read_with_pdfminer
from auditor.ingest.job import Job
from auditor.pipeline import exhibits_of, report_on
from tests.support import pdfs
from tests.support.command import COMMAND
from tests.support.needs import ROOT, program, shared
from tests.support.reports import audit_content, codes, outcomes

SETS = tomllib.loads((ROOT / "tests" / "floors.toml").read_text(encoding="utf-8"))


def tool(name, *arguments):
    done = subprocess.run([sys.executable, shared() / "tools" / name, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def reference(number):
    (path,) = (shared() / "filings" / "reference").glob(f"{number}_*.txt")
    return path


@pytest.mark.parametrize("name", SETS)
def test_set_keeps_its_floors(name, tmp_path):
    folders = [shared() / "filings" / folder for folder in SETS[name]["folders"]]
    if seed := SETS[name].get("seed"):
        program("pdftotext")
        tool("damage.py", *folders, "--out", tmp_path, "--seed", str(seed))
        folders = sorted(tmp_path.iterdir())
    output = tool("score.py", *folders, "--command", shlex.join(COMMAND), "--verbose")
    counts = {figure: int(count) for figure, count in re.findall(r"(\w+) (\d+)/", output.splitlines()[-1])}
    short = [figure for figure, floor in SETS[name]["at_least"].items() if counts[figure] < floor]
    over = [figure for figure, ceiling in SETS[name]["at_most"].items() if counts[figure] > ceiling]
    assert short + over == [], output


def test_every_case_holds():
    output = tool("cases.py", shared() / "cases", "--command", shlex.join(COMMAND))
    held, total = re.findall(r"(\d+)/(\d+) cases hold", output)[-1]
    assert int(held) == int(total) > 0, output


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
