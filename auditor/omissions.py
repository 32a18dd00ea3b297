"""Findings for the parts of a file that were not read."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.ingest.document import Document
from auditor.report import Check, Finding, Severity


def omission_findings(document: Document, checks: Sequence[Check]) -> list[Finding]:
    return [_gap_finding(reason, pages) for reason, pages in _gaps(document).items()]


def _gaps(document: Document) -> dict[str, list[int]]:
    pages: dict[str, list[int]] = {}
    for gap in document.gaps:
        pages.setdefault(gap.reason, []).extend([gap.page] if gap.page else [])
    return pages


def _gap_finding(reason: str, pages: Sequence[int]) -> Finding:
    where = (
        f" on page{'s' * (len(pages) > 1)} {', '.join(map(str, pages[:20]))}{', …' * (len(pages) > 20)}"
        if pages
        else ""
    )
    return Finding(code="page-unread", severity=Severity.WARNING, message=f"Not read{where}: {reason}.")
