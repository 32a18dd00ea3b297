"""Which report is worse: by proof first. Said twice, for stored audits in SQL and for a report in hand."""

from __future__ import annotations

from auditor.report import DOUBT_CODES, Report, Severity, Status

Rank = tuple[float, ...]  # the least is the worst

IS_DOUBT = f"(code IN {DOUBT_CODES} AND severity != 'error')"
DOUBTS = f"(SELECT count(*) FROM findings WHERE findings.audit = audits.id AND {IS_DOUBT})"
_OUTDATED = "instr(recipe, ':') = 0"
# Proven errors; errors of a release that asked for no proof; doubts; the rest.
_PROOF = f"CASE WHEN status = 'discrepancies' THEN {_OUTDATED} WHEN {DOUBTS} THEN 2 ELSE 3 END"
RANK = f"""{_PROOF}, -verdict_changed, -coalesce(understated_by, 0), -errors, -{DOUBTS}, status != 'incomplete',
    -warnings, status = 'clean' """


def rank_of(report: Report) -> Rank:
    errors = [finding for finding in report.standing if finding.severity is Severity.ERROR]
    doubts = [finding for finding in report.standing if finding.is_doubt]
    return (
        0 if report.status is Status.DISCREPANCIES else 2 if doubts else 3,
        -any(finding.verdict_changed for finding in errors or doubts or report.standing),
        -max((error.factor or 0 for error in errors if error.direction == "understated"), default=0),
        -len(errors),
        -len(doubts),
        report.status is not Status.INCOMPLETE,
        -report.count(Severity.WARNING),
        report.status is Status.CLEAN,
    )
