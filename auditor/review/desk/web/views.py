"""What the page is told, as JSON. The wording and the marks are those of the HTML report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict

from auditor.corrections import ROLE_UNITS
from auditor.place import Place
from auditor.render import phrases
from auditor.render.evidence import Mark, check_marks, finding_marks
from auditor.render.letter.content import DEFICIENCIES, QUESTIONS, UNCONFIRMED, letter_on
from auditor.render.phrases import printable
from auditor.render.records import Record
from auditor.report import Check, Finding, Outcome, Report, Status
from auditor.review.desk.case import Case, key_of
from auditor.review.desk.contents import AbsentError, absence_of
from auditor.review.desk.desk import Desk
from auditor.review.desk.queue import Filter
from auditor.review.desk.rows import Origin, Row, awaits_decision
from auditor.review.desk.web.guards import too_large
from auditor.review.saved.correcting import ROLE_WORDS, in_words
from auditor.review.saved.record import Reading, assumed_name
from auditor.settings import MEGABYTE

PAGE_SIZE = 50
_PLAIN = {"1": "plain number", "numeric": "numeric"}
_LETTER_PARTS = {"deficiencies": DEFICIENCIES, "questions": QUESTIONS, "unconfirmed": UNCONFIRMED}


def desk_view(desk: Desk) -> Record:
    rows = desk.queue.rows()
    return {
        "subject": printable(desk.subject.resolve().name) if desk.subject else "",
        "reviews": printable(str(desk.storage.reviews.path)),
        "max_bytes": desk.settings.limits.max_file_mb * MEGABYTE,
        "too_large": too_large(desk.settings.limits),
        "only": rows[0].id if len(rows) == 1 and rows[0].origin is Origin.GIVEN else None,
        "roles": {
            role: {
                "name": ROLE_WORDS[role],
                "units": {unit: phrases.unit_symbol(unit) or _PLAIN[unit] for unit in units},
            }
            for role, units in ROLE_UNITS.items()
        },
    }


def queue_view(desk: Desk, wanted: Filter, page: int) -> Record:
    if desk.scan and wanted.search:
        desk.scan.make_searchable()
    matching = desk.queue.matching(wanted)
    page = max(min(page, (len(matching) - 1) // PAGE_SIZE), 0)
    shown = matching[page * PAGE_SIZE : (page + 1) * PAGE_SIZE]
    if desk.scan:
        desk.scan.summarise(shown)
    return {
        "total": len(desk.queue.rows()),
        "matching": len(matching),
        "page": page,
        "first": page * PAGE_SIZE,
        "counts": desk.queue.counts(),
        "rows": [_row(row, desk) for row in shown],
    }


def _row(row: Row, desk: Desk) -> Record:
    return {
        "id": row.id,
        "name": printable(row.name),
        "status": row.standing and row.standing.status,
        "dropped": row.origin is Origin.DROPPED,
        "absence": absence_of(row, desk.settings.limits),
        **(row.summary or {}),
    }


def report_view(case: Case) -> Record:
    report, review, row = case.report(), case.review(), case.row
    identity = asdict(report.identity)
    sections = letter_on(report).sections
    unverified = set(phrases.unverified(report))
    return {
        "id": row.id,
        "name": printable(row.name),
        "path": printable(row.path),
        "digest": row.digest,
        "status": report.status,
        "results": phrases.results(report.outcomes) if report.status is not Status.UNREADABLE else "",
        "identity": {label: printable(value) for label, value in identity.items() if value},
        "absence": case.absence.how if isinstance(case.absence, AbsentError) else None,
        "readable": report.status is not Status.UNREADABLE and case.absence is None,
        "findings": [_finding(finding, report) for finding in report.findings],
        "checks": [_check(check) | {"listed": check in unverified} for check in report.checks],
        "corrections": [
            {"words": printable(words), "line": reading.place.line, "column": reading.place.column}
            for reading, words in zip(review.corrections, _correction_words(report, review.corrections), strict=True)
        ],
        "inputs": [
            {"name": assumed_name(a), "value": printable(a.partition("=")[2]), "used": a in report.assumptions}
            for a in review.assume
        ],
        "letter": {key: len(sections.get(heading, ())) for key, heading in _LETTER_PARTS.items()},
    }


def _correction_words(report: Report, readings: Sequence[Reading]) -> list[str]:
    """The audit's own words say too where a correction was not applied."""
    return [next((w for w in report.corrections if w.startswith(own)), own) for own in map(in_words, readings)]


def _finding(finding: Finding, report: Report) -> Record:
    check = report.checks[finding.check] if finding.check is not None else None
    return {
        "key": key_of(finding),
        "kind": phrases.kind(finding),
        "code": finding.code,
        "title": printable(phrases.opening(finding)),
        "where": printable(phrases.location(finding)),
        "lines": [(label, printable(text)) for label, text in phrases.details(finding) if label != "reviewer"],
        "marks": _marks(finding_marks(finding, report)),
        "place": finding.place and _place(finding.place),
        "figures": [_key_at(place) for place in (finding.place, *finding.related) if place],
        "corrected": bool(check and check.corrected),
        "decision": finding.decision,
        "remark": printable(finding.remark),
        "open": awaits_decision(finding),
    }


def _check(check: Check) -> Record:
    ours = phrases.recomputed(check) or phrases.suspected(check)
    lines = {
        "stated": phrases.stated(check),
        "recomputed" if check.suspected is None else "suspected": " = ".join(
            filter(None, (ours, ours and check.formula))
        ),
        "reason": check.reason if check.outcome is not Outcome.AGREE else "",
    }
    return {
        "key": _key_at(check.place),
        "kind": check.outcome,
        "word": "nearly agrees" if check.status == "minor" else phrases.OUTCOME_WORDS[check.outcome],
        "title": printable(f"{phrases.quantity(check)} {phrases.stated(check)}"),
        "where": printable(phrases.location(check)),
        "place": _place(check.place),
        "is_result": check.is_result,
        "reason": printable(check.reason),
        "lines": [(label, printable(text)) for label, text in lines.items() if text],
        "marks": _marks(check_marks(check)),
        "corrected": check.corrected,
    }


def _key_at(place: Place) -> str:
    return f"check@{place.line}:{place.column}"


def numbers_view(case: Case) -> list[Record]:
    return [n | {"place": _place(n["place"]), "text": printable(n["text"])} for n in case.numbers()]


def _marks(marks: Iterable[Mark]) -> list[Record]:
    return [{"key": m.key, "label": printable(m.label), "place": m.place and _place(m.place)} for m in marks]


def _place(place: Place) -> Record:
    return {"line": place.line, "column": place.column, "end": place.end_column, "page": place.page, "box": place.box}
