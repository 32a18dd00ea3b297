import json
import subprocess
import sys

import pytest

from auditor import audit
from auditor.checks.catalogue import CODES
from tests.support.needs import CORPUS, ROOT
from tests.support.reports import codes, outcomes

SAMPLES = sorted([*CORPUS.glob("*.pdf"), *CORPUS.glob("*.txt")])
ABOUT_THE_FILE = {"unreadable", "page-unread", "content-skipped", "ocr-mismatch"}


def expected(sample):
    return json.loads(sample.with_suffix(".expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_sample_gets_its_expected_findings(sample):
    report, wanted = audit(sample), expected(sample)
    found = [finding.code + (f": {finding.cause}" if finding.cause else "") for finding in report.findings]
    assert (report.status, len(report.results), found) == (wanted["status"], wanted["results"], wanted["findings"])
    assert set(wanted.get("near_miss_of", ())).isdisjoint(codes(report))


def test_each_code_has_a_sample_and_a_near_miss():
    shown = {finding.partition(":")[0] for sample in SAMPLES for finding in expected(sample)["findings"]}
    nearly = {code for sample in SAMPLES for code in expected(sample).get("near_miss_of", ())}
    assert shown == nearly == CODES.keys() - ABOUT_THE_FILE


def test_rebuilt_pdfs_and_their_sources_give_the_same_checks(tmp_path):
    subprocess.run([sys.executable, CORPUS / "build_pdfs.py", tmp_path], check=True)
    for pdf in CORPUS.glob("*.pdf"):
        source = CORPUS / "sources" / f"{pdf.stem}.md"
        assert outcomes(audit(pdf)) == outcomes(audit(tmp_path / pdf.name)) == outcomes(audit(source)) != []


def test_generated_files_are_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts" / "regenerate.py", tmp_path], check=True)
    written = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")]
    assert len(written) == 4
    for path in written:
        assert (ROOT / path).read_bytes() == (tmp_path / path).read_bytes(), f"run `make generated`: {path} is stale"
