"""What a second look changes in a report."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from auditor.place import Place
from auditor.report import Check, CheckStatus, Finding, Report, Severity, Status

_CODE = "ocr-mismatch"
_LOOK = "the page, since OCR is not sure of a figure"


def figures_of(check: Check) -> list[tuple[Place, str]]:
    return [(check.place, check.printed), *((one.place, one.printed) for one in check.inputs if one.place)]


def marked_as_ocr(report: Report, lines: Collection[int]) -> Report:
    """The checks took the confirmed figures for print; whoever reads the report must still know that OCR read them."""

    def marked(place: Place) -> Place:
        return replace(place, ocr=True) if place.line in lines else place

    checks = (
        replace(
            check,
            place=marked(check.place),
            inputs=tuple(replace(one, place=one.place and marked(one.place)) for one in check.inputs),
        )
        for check in report.checks
    )
    findings = (
        replace(
            finding,
            place=finding.place and marked(finding.place),
            related=tuple(map(marked, finding.related)),
            copied_from=finding.copied_from and marked(finding.copied_from),
        )
        for finding in report.findings
    )
    return replace(report, checks=tuple(checks), findings=tuple(findings))


def with_doubts(report: Report, unsure: Collection[Place], ignore: Collection[str]) -> Report:
    """Each error that rests on an unsure figure, as a doubt."""
    starts = {(place.line, place.column) for place in unsure}
    shaky = {
        index
        for index, check in enumerate(report.checks)
        if any((place.line, place.column) in starts for place, _ in figures_of(check))
    }
    errors = [finding for finding in report.findings if finding.severity is Severity.ERROR]
    withdrawn = [error for error in errors if error.check in shaky]
    if not withdrawn:
        return report
    places = {place for error in withdrawn for place in (error.place, *error.related)}
    checks = (
        replace(
            check,
            status=CheckStatus.UNVERIFIED,
            recomputed=None,
            recomputed_share=None,
            suspected=check.recomputed,
            reason=f"look at {_LOOK}",
        )
        if check.status is CheckStatus.MISMATCH and check.place in places
        else check
        for check in report.checks
    )
    proven = [error for error in errors if error.check not in shaky]
    doubts = [] if _CODE in ignore else map(_as_doubt, withdrawn)
    return replace(
        report,
        status=Status.DISCREPANCIES if proven else Status.INCOMPLETE,
        checks=tuple(checks),
        findings=(*proven, *doubts, *(one for one in report.findings if one.severity is not Severity.ERROR)),
        ignored=tuple(dict.fromkeys([*report.ignored, *[_CODE] * (_CODE in ignore)])),
    )


def _as_doubt(error: Finding) -> Finding:
    labels = {"stated": "stated", "recomputed": "suspected", "rule": "suspected"}
    details = [(labels[label], text) for label, text in error.details if label in labels]
    return replace(
        error,
        code=_CODE,
        severity=Severity.WARNING,
        message=f"Not proven; look at {_LOOK}. As it was read: {error.message}",
        details=(*details, ("look at", _LOOK)),
        cause=None,
        witness=None,
    )
