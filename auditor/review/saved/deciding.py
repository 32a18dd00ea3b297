"""A review's decisions, entered in a finished report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from auditor.checks.status import status_of
from auditor.report import Check, CheckStatus, Decision, Finding, Outcome, Report, Severity
from auditor.review.saved.record import Review


def decided(report: Report, review: Review) -> Report:
    """A dismissed finding stays and no longer counts. A confirmed doubt is an error: the reviewer is its proof."""
    findings = [_ruled(finding, review) for finding in report.findings]
    if not any(finding.decision for finding in findings):
        return replace(report, findings=tuple(findings), reviewed=True)
    checks = tuple(_settled(index, check, findings) for index, check in enumerate(report.checks))
    proven = (
        replace(f, severity=Severity.ERROR) if f.is_doubt and f.decision is Decision.CONFIRMED else f for f in findings
    )
    ranked = sorted(proven, key=lambda f: (f.decision is Decision.DISMISSED, list(Severity).index(f.severity)))
    ruled = replace(report, checks=checks, findings=tuple(ranked), reviewed=True)
    counted = [replace(c, status=CheckStatus.CONSISTENT, suspected=None) if c.dismissed else c for c in checks]
    return replace(ruled, status=status_of(counted, ruled.standing, report.ignored))


def _ruled(finding: Finding, review: Review) -> Finding:
    ruling = review.ruling_on(finding)
    return replace(finding, decision=ruling.decision, remark=ruling.remark) if ruling else finding


def _settled(index: int, check: Check, findings: Sequence[Finding]) -> Check:
    if check.outcome not in (Outcome.WRONG, Outcome.DOUBTED):
        return check
    charges = (finding for finding in findings if finding.is_doubt or finding.severity is Severity.ERROR)
    own = [finding for finding in charges if finding.check == index or check.place in (finding.place, *finding.related)]
    if own and all(finding.decision is Decision.DISMISSED for finding in own):
        return replace(check, dismissed=True)
    if check.outcome is Outcome.DOUBTED and any(f.is_doubt and f.decision is Decision.CONFIRMED for f in own):
        return replace(check, status=CheckStatus.MISMATCH, recomputed=check.suspected, suspected=None, reason="")
    return check
