"""The status that a report's checks and findings come to."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.report import Check, CheckStatus, Finding, Severity, Status


def status_of(checks: Sequence[Check], findings: Sequence[Finding], ignored: Sequence[str]) -> Status:
    """A page that was not read counts even where its code is ignored."""
    results = [check for check in checks if check.is_result]
    if any(finding.severity is Severity.ERROR for finding in findings):
        return Status.DISCREPANCIES
    unread = "page-unread" in (*ignored, *(finding.code for finding in findings))
    is_open = any(finding.is_doubt or finding.verdict_changed for finding in findings)
    if unread or is_open or any(check.status is CheckStatus.UNVERIFIED for check in results):
        return Status.INCOMPLETE
    return Status.CLEAN if results else Status.NO_CALCULATION
