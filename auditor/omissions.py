"""Findings for the parts of a file that were not read."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.ingest.document import Document, Nature
from auditor.report import Check, Finding, Severity

_PAGES_NAMED = 20


def omission_findings(document: Document, checks: Sequence[Check]) -> list[Finding]:
    """A picture that is called a limit is taken at its word only where the results were found elsewhere."""
    harmless = set(Nature) - {Nature.UNKNOWN} if any(check.is_result for check in checks) else {Nature.HIDDEN}
    pages: dict[tuple[str, bool], list[int]] = {}
    for gap in document.gaps:
        pages.setdefault((gap.reason, gap.nature in harmless), []).extend([gap.page] if gap.page else [])
    return [_finding(reason, sorted(set(own)), is_harmless) for (reason, is_harmless), own in pages.items()]


def _finding(reason: str, pages: Sequence[int], is_harmless: bool) -> Finding:
    numbers = ", ".join(map(str, pages[:_PAGES_NAMED])) + ", …" * (len(pages) > _PAGES_NAMED)
    where = f" on page{'s' * (len(pages) > 1)} {numbers}" if pages else ""
    if is_harmless:
        return Finding(code="content-skipped", severity=Severity.NOTE, message=f"Not audited{where}: {reason}.")
    return Finding(code="page-unread", severity=Severity.WARNING, message=f"Not read{where}: {reason}.")
