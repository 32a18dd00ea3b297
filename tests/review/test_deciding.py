"""What decisions do to a report."""

from dataclasses import replace

import pytest

from auditor import CheckStatus, Finding, Place, Report, Severity, Status
from auditor.outcome import exit_code_of
from auditor.render import phrases
from auditor.render.letter.markdown import to_markdown
from auditor.render.records import record_of
from auditor.report import Decision
from auditor.review.saved.deciding import decided
from auditor.review.saved.record import Review
from tests.support.judged import doubt, doubted, error, place, result

CONFIRMED, DISMISSED = Decision.CONFIRMED, Decision.DISMISSED
ERROR, DOUBT = error(2, 1), doubt(3, 2, related=(place(4),))
REPORT = Report(
    path="report.txt",
    status=Status.DISCREPANCIES,
    checks=(result(1), result(2, CheckStatus.MISMATCH), doubted(3), doubted(4)),
    findings=(ERROR, DOUBT),
)


def review(*rulings):
    own = Review(sha256="0" * 64)
    for finding, decision in rulings:
        own = own.with_ruling(finding, decision, "as the lab's note says")
    return own


@pytest.mark.parametrize(
    ("of_error", "of_doubt", "status", "conclusion"),
    [
        (CONFIRMED, None, "discrepancies", "1 error, 1 doubt; 4 results: 1 agrees, 1 wrong, 2 in doubt, 0 not"),
        (DISMISSED, None, "incomplete", "1 doubt, 1 dismissed finding; 4 results: 1 agrees, 0 wrong, 2 in doubt"),
        (DISMISSED, CONFIRMED, "discrepancies", "1 error, 1 dismissed finding; 4 results: 1 agrees, 2 wrong"),
        (DISMISSED, DISMISSED, "clean", "0 wrong, 0 not checked, 3 accepted by the reviewer"),
    ],
)
def test_status_follows_the_decisions(of_error, of_doubt, status, conclusion):
    report = decided(REPORT, review((ERROR, of_error), (DOUBT, of_doubt)))
    assert (report.status, len(report.findings)) == (status, 2)
    assert conclusion in phrases.conclusion(report)


def test_dismissed_finding_stays_in_the_json_and_fails_nothing():
    report = decided(REPORT, review((ERROR, DISMISSED), (DOUBT, DISMISSED)))
    marks = [(f["code"], f["decision"], f["remark"]) for f in record_of(report)["findings"]]
    assert marks == [(finding.code, "dismissed", "as the lab's note says") for finding in REPORT.findings]
    assert exit_code_of([report], "warning") == 0


def test_dismissal_does_not_clear_a_result_that_was_never_checked():
    report = replace(REPORT, checks=(*REPORT.checks, result(5, CheckStatus.UNVERIFIED)))
    assert decided(report, review((ERROR, DISMISSED), (DOUBT, DISMISSED))).status == "incomplete"


def test_confirmed_doubt_is_a_deficiency_and_no_question():
    letter = to_markdown([decided(REPORT, review((ERROR, DISMISSED), (DOUBT, CONFIRMED)))])
    assert "### To be corrected\n\n1. **Line 3.** The report states 0.0385 mW/cm², where we compute 0.077" in letter
    assert ("?" in letter, "unconfirmed" in letter) == (False, False)


def test_decision_keeps_to_its_box_when_lines_move():
    def at(line, y):
        return replace(ERROR, place=Place(line, 10, 16, 2, (100, y, 130, y + 10)))

    own = review((at(2, 500), DISMISSED))
    assert (bool(own.ruling_on(at(40, 500.4))), own.ruling_on(at(2, 488))) == (True, None)


def test_findings_with_no_place_are_told_apart_by_their_message():
    one, other = (Finding(code="page-unread", severity=Severity.WARNING, message=f"Page {n}.") for n in (1, 2))
    report = Report(path="", status=Status.INCOMPLETE, checks=(result(1),), findings=(one, other))
    assert decided(report, review((one, DISMISSED))).status == "incomplete"
    assert decided(report, review((one, DISMISSED), (other, DISMISSED))).status == "clean"
