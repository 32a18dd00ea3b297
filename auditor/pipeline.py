"""The way through: ingest, read, check."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from auditor.checks.catalogue import CODES
from auditor.checks.review import review
from auditor.checks.status import status_of
from auditor.corrections import NO_RESULT, ROLE_UNITS, PrintedNumber
from auditor.cues.relevance import pages_that_matter
from auditor.cues.typed import assumed_figure
from auditor.errors import UnreadableError, UsageError, require_known
from auditor.ingest.document import Document
from auditor.ingest.job import Job
from auditor.ingest.reading import read_document, read_file, read_string
from auditor.omissions import omission_findings
from auditor.readings.options import Options
from auditor.readings.reader import read_exhibits
from auditor.readings.records import Exhibit
from auditor.report import Check, Finding, Report, Severity, unreadable
from auditor.rereading.second_look import with_second_look
from auditor.review.saved.correcting import corrected_settings, with_corrections_marked
from auditor.review.saved.deciding import decided
from auditor.review.saved.files import review_for
from auditor.review.saved.record import Review
from auditor.rf.limits import Rules, Tier
from auditor.settings import Settings

RULE_NAMES = {rules.value: (rules,) for rules in Rules} | {
    "ised": (Rules.ISED_5, Rules.ISED_6, Rules.ISED_4),
    "icnirp-2020": (Rules.ICNIRP_2020, Rules.ICNIRP_2020_LOCAL),
}
_FIRST = ("verdict-mismatch", "limit-exceeded")
_EXCERPT_LINES = 2
_EXCERPT_WIDTH = 400


def audit(path: str | os.PathLike[str], settings: Settings | None = None) -> Report:
    """Audit a file. One that cannot be read gives a report whose status is `unreadable`."""
    own = settings or Settings()
    options_for(own)
    try:
        return audit_bytes(read_file(Path(path), own.limits), os.fspath(path), own)
    except UnreadableError as error:
        return unreadable(os.fspath(path), str(error))


def audit_text(text: str, settings: Settings | None = None) -> Report:
    """Audit a report given as plain text, Markdown, HTML or CSV."""
    own = settings or Settings()
    saved = review_for(text.encode(errors="surrogatepass"), "<text>", own)
    return _audit("<text>", lambda: read_string(text, job_for(own)), own, saved)


def audit_bytes(data: bytes, name: str, settings: Settings, saved: Review | None = None) -> Report:
    saved = saved or review_for(data, name, settings)
    return _audit(name, lambda: read_document(data, job_for(settings)), settings, saved)


def audit_document(name: str, document: Document, settings: Settings) -> Report:
    def audit_once(own: Document) -> Report:
        return report_on(name, own, exhibits_of(own, settings), settings)

    return with_second_look(document, audit_once, settings.ignore)


def audit_reviewed(name: str, document: Document, settings: Settings, saved: Review | None) -> Report:
    if saved is None:
        return audit_document(name, document, settings)
    return decided(audit_corrected(name, document, settings, saved), saved)


def audit_corrected(name: str, document: Document, settings: Settings, saved: Review) -> Report:
    """With a review's corrections, and not yet its decisions."""
    own, words = settings_under(saved, document, settings)
    return with_corrections_marked(audit_document(name, document, own), saved, words)


def settings_under(saved: Review, document: Document, settings: Settings) -> tuple[Settings, tuple[str, ...]]:
    return corrected_settings(saved, document.source, settings, lambda: numbers_of(document, settings))


def numbers_of(document: Document, settings: Settings) -> list[PrintedNumber]:
    """Every number that a correction can be about, as it is read now."""
    numbers = []
    for at, exhibit in enumerate(exhibits_of(document, settings)):
        for figure, fact in exhibit.facts.items():
            is_known = fact.unit.name in ROLE_UNITS.get(fact.role.public, ()) and not figure.operand
            role, unit = (fact.role.public, fact.unit.name) if is_known else (None, None)
            numbers.append(
                PrintedNumber(figure.place, figure.number.text, role, unit, fact.column and f"{at}.{fact.column}")
            )
    return numbers


def job_for(settings: Settings) -> Job:
    return Job(settings) if settings.all_pages else Job(settings, pages_that_matter)


def options_for(settings: Settings) -> Options:
    """Raises UsageError for a setting that makes no sense."""
    if not (math.isfinite(settings.tolerance) and 0 <= settings.tolerance < 100):
        raise UsageError(f"the tolerance is a percentage from 0 to under 100, not {settings.tolerance:g}")
    require_known("rules", settings.rules, list(RULE_NAMES))
    require_known("tier", settings.tier, list(Tier))
    for code in settings.ignore:
        require_known("finding code", code, [code for code in CODES if code != "unreadable"])
    for correction in settings.corrections:
        require_known("role", correction.role, [*ROLE_UNITS, NO_RESULT])
        require_known("unit", correction.unit, ROLE_UNITS.get(correction.role, ()))
    rules = RULE_NAMES[settings.rules] if settings.rules else ()
    return Options(
        settings.tolerance / 100,
        rules,
        Tier(settings.tier) if settings.tier else None,
        tuple(map(assumed_figure, settings.assume)),
        settings.corrections,
        settings.limits.max_depth,
    )


def exhibits_of(document: Document, settings: Settings) -> list[Exhibit]:
    return read_exhibits(document, options_for(settings))


def _audit(name: str, read: Callable[[], Document], settings: Settings, saved: Review | None) -> Report:
    options_for(settings)
    try:
        document = read()
    except UnreadableError as error:
        return unreadable(name, str(error))
    return audit_reviewed(name, document, settings, saved)


def report_on(name: str, document: Document, exhibits: Sequence[Exhibit], settings: Settings) -> Report:
    checks: list[Check] = []
    findings: list[Finding] = []
    for exhibit in exhibits:
        own_checks, own_findings = review(exhibit, len(checks))
        checks += own_checks
        findings += own_findings
    findings += omission_findings(document, checks)
    ignored = tuple(dict.fromkeys(finding.code for finding in findings if finding.code in settings.ignore))
    findings = sorted((finding for finding in findings if finding.code not in settings.ignore), key=_urgency)
    used = {source.role for check in checks for source in check.inputs if source.place is None}
    report = Report(
        path=name,
        status=status_of(checks, findings, ignored),
        checks=tuple(checks),
        findings=tuple(findings),
        ignored=ignored,
        identity=exhibits[0].identity,
        assumptions=tuple(assumption for assumption in settings.assume if assumption.partition("=")[0].strip() in used),
    )
    return replace(report, excerpts=_excerpts(report, document))


def _urgency(finding: Finding) -> tuple[int, bool, int]:
    return (
        list(Severity).index(finding.severity),
        finding.code not in _FIRST,
        finding.place.line if finding.place else 0,
    )


def _excerpts(report: Report, document: Document) -> dict[int, str]:
    lines = document.source.lines
    numbers: set[int] = set()
    for finding in report.findings:
        check = report.checks[finding.check] if finding.check is not None else None
        for place in (
            finding.place,
            *finding.related[:8],
            *(source.place for source in (check.inputs if check else ())),
        ):
            if place:
                numbers.update(
                    range(max(place.line - 2 * _EXCERPT_LINES, 1), min(place.line + _EXCERPT_LINES, len(lines)) + 1)
                )
    return {number: lines[number - 1][:_EXCERPT_WIDTH] for number in sorted(numbers)}
