"""The exit code that a set of reports comes to."""

from __future__ import annotations

from collections.abc import Collection

from auditor.report import Report, Status

_CODES = {Status.DISCREPANCIES: 1, Status.UNREADABLE: 2, Status.INCOMPLETE: 3, Status.NO_CALCULATION: 3}
USAGE_ERROR = 2
INTERRUPTED = 130
BROKEN_PIPE = 141


def exit_code_of(reports: Collection[Report], fail_on: str) -> int:
    severities = {finding.severity for report in reports for finding in report.standing}
    return exit_code({report.status for report in reports}, severities, fail_on)


def exit_code(statuses: Collection[str], severities: Collection[str], fail_on: str) -> int:
    """The first of 1, 2, 3 and 0 that applies."""
    failing = {"error": (), "warning": ("warning",), "note": ("warning", "note")}[fail_on]
    if any(severity in severities for severity in failing):
        return 1
    return next((code for status, code in _CODES.items() if status in statuses), 0)
