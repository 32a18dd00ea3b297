"""A review's corrections as settings, by which the reader takes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from auditor.corrections import NO_RESULT, Correction, PrintedNumber
from auditor.ingest.document import Source
from auditor.report import Report
from auditor.review.saved.record import Reading, Review, assumed_name
from auditor.settings import Settings

ROLE_WORDS = {
    "power": "power",
    "eirp": "EIRP",
    "erp": "ERP",
    "gain": "antenna gain",
    "distance": "distance",
    "frequency": "frequency",
    "tolerance": "tune-up tolerance",
    "loss": "cable loss",
    "duty": "duty cycle",
    "density": "power density",
    "safe_distance": "safe distance",
    "field": "field strength",
    "sar_value": "SAR value",
    "limit": "limit",
    "threshold": "threshold",
    "ratio": "ratio",
}


def corrected_settings(
    review: Review, source: Source, settings: Settings, numbers: Callable[[], Iterable[PrintedNumber]]
) -> tuple[Settings, tuple[str, ...]]:
    """The settings, and each correction in words. `numbers` is asked only where the lines have moved."""
    places = cache(lambda: [number.place for number in numbers()])
    corrections, words = [], []
    for reading in review.corrections:
        line, column = reading.place.line, reading.place.column
        if not _is_printed(reading, source, line, column):
            moved = (p for p in places() if reading.place.is_at(p) and _is_printed(reading, source, p.line, p.column))
            if (place := next(moved, None)) is None:
                words.append(f"{in_words(reading)} (not applied: no such number was read there)")
                continue
            line, column = place.line, place.column
        role, unit, whole_column = reading.role, reading.unit, reading.whole_column
        corrections.append(Correction(line=line, column=column, role=role, unit=unit, whole_column=whole_column))
        words.append(in_words(reading))
    typed = set(map(assumed_name, review.assume))
    assume = (*(kept for kept in settings.assume if assumed_name(kept) not in typed), *review.assume)
    return replace(settings, assume=assume, corrections=(*settings.corrections, *corrections)), tuple(words)


def with_corrections_marked(report: Report, review: Review, words: tuple[str, ...]) -> Report:
    """The reader marks the checks that rest on a corrected number; a typed input is a correction too."""
    typed = set(map(assumed_name, review.assume))
    checks = (
        replace(check, corrected=True) if any(not i.place and i.role in typed for i in check.inputs) else check
        for check in report.checks
    )
    return replace(report, checks=tuple(checks), corrections=words)


def in_words(reading: Reading) -> str:
    where = f"page {reading.place.page}" if reading.place.box else f"line {reading.place.line}"
    subject = f"the column of {reading.text}" if reading.whole_column else reading.text
    if reading.role == NO_RESULT:
        return f"{subject} ({where}) is no result or input"
    unit = f" in {reading.unit}" * (reading.unit not in (None, "1", "numeric")) + ", numeric" * (
        reading.unit == "numeric"
    )
    return f"{subject} ({where}) is the {ROLE_WORDS[reading.role]}{unit}"


def _is_printed(reading: Reading, source: Source, line: int, column: int) -> bool:
    if not (
        0 < line <= len(source.lines) and column > 0 and source.lines[line - 1].startswith(reading.text, column - 1)
    ):
        return False
    return source.page_of(sum(len(text) + 1 for text in source.lines[: line - 1])) == reading.place.page
