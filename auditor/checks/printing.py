"""Findings about how right figures are printed: a wrong unit, exchanged headers, too few digits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.bind.calculation import Misprint
from auditor.checks import wording
from auditor.checks.judging import Judged
from auditor.extract.figures import Role
from auditor.report import CheckStatus, Finding, Severity

_COARSE = 0.2


def misprint_findings(misprints: Sequence[Misprint]) -> Iterator[Finding]:
    """One finding for each fault, however many tables repeat it."""
    places: dict[tuple[str, str], list[Misprint]] = {}
    for misprint in misprints:
        first, second = misprint.first, misprint.second
        if second:
            key = (
                "columns-swapped",
                f'The figures are right only with the headers "{first.label}" and "{second.label}" exchanged.',
            )
        else:
            printed, meant = (
                unit.symbol if unit and unit.symbol else "a plain ratio" for unit in (first.unit, misprint.unit)
            )
            key = "unit-misprint", f"The figures printed as {printed} are right only as {meant}."
        places.setdefault(key, []).append(misprint)
    for (code, message), own in places.items():
        more = f" The same holds in {len(own) - 1} more place{'s' * (len(own) > 2)}." if len(own) > 1 else ""
        related = tuple(misprint.first.place for misprint in own[1:])
        yield Finding(
            code=code,
            severity=Severity.WARNING,
            message=message + more,
            place=own[0].first.place,
            section=own[0].first.section,
            related=related,
        )


def coarse_results(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    coarse = [
        (judged, judged.term.value.value)
        for judged in all_judged
        if judged.figure.role in (Role.DENSITY, Role.FIELD)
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
        yield Finding(
            code="coarse-precision",
            severity=Severity.NOTE,
            message=message,
            place=judged.figure.place,
            section=judged.calculation.section,
            check=judged.index,
            related=related,
        )
