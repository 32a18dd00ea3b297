"""Findings about how right figures are printed: a wrong unit, exchanged headers, too few digits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from auditor.checks import wording
from auditor.checks.judging.judged import Judged
from auditor.readings.records import Fact
from auditor.report import CheckStatus, Finding, Severity
from auditor.rf import units
from auditor.rf.roles import RESULTS, Role

_COARSE = 0.2


def misprint_findings(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    """One finding for each fault, however many tables repeat it."""
    faults: dict[tuple[str, str], list[Finding]] = {}
    firsts = {own.calculation.fact.column or own.figure: own for own in reversed(all_judged) if own.is_verified}
    for judged in reversed(firsts.values()):
        if fault := _misprint(judged.calculation.fact, judged.role in RESULTS):
            (code, message), place = fault, judged.figure.place
            finding = Finding(
                code=code, severity=Severity.WARNING, message=message, place=place, section=judged.calculation.section
            )
            if not judged.calculation.fact.row or all(
                own.place and own.place.line != place.line for own in faults.get(fault, ())
            ):
                faults.setdefault(fault, []).append(finding)
    yield from map(wording.as_one, faults.values())


def _misprint(fact: Fact, is_result: bool) -> tuple[str, str] | None:
    printed = fact.cue.unit
    if printed in (units.MW_M2, units.W_CM2, units.DBW_CM2) and fact.unit is not printed:
        return "unit-misprint", f"The figures printed as {printed.symbol} are right only as {fact.unit.symbol}."
    odd = [own for own in fact.row.facts if own.cue.said and not own.is_said] if fact.row and is_result else []
    for first, second in combinations(odd, 2):
        if (first.role, first.unit) in second.cue.said and (second.role, second.unit) in first.cue.said:
            headers = f'"{first.cue.label}" and "{second.cue.label}"'
            return "columns-swapped", f"The figures are right only with the headers {headers} exchanged."
    return None


def coarse_results(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    coarse = [
        (judged, judged.term.value.value)
        for judged in all_judged
        if judged.role in (Role.DENSITY, Role.FIELD)
        and judged.status is CheckStatus.CONSISTENT
        and judged.term
        and judged.figure.number.digits < 2
        if abs(judged.calculation.stated.value - judged.term.value.value) > _COARSE * judged.term.value.value
    ]
    if coarse:
        judged, value = coarse[0]
        more = f" So it does in {len(coarse) - 1} more." if len(coarse) > 1 else ""
        message = (
            f"Rounding hides much of the result: {wording.stated(judged.calculation)} stands for "
            f"{wording.amount(value, judged.calculation.unit, 2)}.{more}"
        )
        related = tuple(other.figure.place for other, _ in coarse[1:])
        yield replace(judged.finding("coarse-precision", Severity.NOTE, message), related=related)
