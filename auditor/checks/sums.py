"""Findings about the worst case: a sum that is missing or adds other figures, and a summary that understates."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged
from auditor.checks.verdicts import is_decisive
from auditor.cues.lexicon import concepts_of
from auditor.cues.topics import radio_of
from auditor.figures.expressions import Operation
from auditor.figures.figure import Figure
from auditor.readings.records import Exhibit
from auditor.report import Finding, Severity
from auditor.rf.roles import LIMIT_OF, Role

_WIFI_BANDS = {"5 GHz": (5000, 5925), "6 GHz": (5925, 7200)}
_ROUNDING = 0.03


def unsummed_radios(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    place = exhibit.statements.together
    totals = [judged for judged in all_judged if _is_total(judged)] if place else []
    worst = _worst_by_radio([judged for judged in all_judged if not _is_total(judged)], exhibit) if place else {}
    if len(worst) < 2:
        return
    if not totals:
        fault = "sums nothing"
    elif all(0 < _share(total) < 0.9 * max(worst.values()) for total in totals):
        fault, place = "its sum leaves out the worst of them", totals[0].figure.place
    else:
        return
    yield Finding(
        code="simultaneous-not-summed",
        severity=Severity.WARNING,
        message=f"The report says that radios run together, and {fault}. {_sum_of(worst)}",
        place=place,
        verdict_changed=sum(worst.values()) > 1,
    )


def stale_terms(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    """A sum, right as arithmetic, of figures that are none of the report's results."""
    sums = [judged for judged in all_judged if judged.role is Role.SUM and _plain_terms(judged)]
    results = [judged for judged in all_judged if judged.role in (Role.DENSITY, Role.RATIO, Role.SAR_VALUE)]
    if not sums or any(judged.share is None for judged in results if judged.role is not Role.RATIO):
        return
    known = {value for judged in results for value in (judged.figure.number.value, _share(judged), judged.stated_share)}
    worst = _worst_by_radio(results, exhibit)
    for judged in sums[:20]:
        terms = _plain_terms(judged)
        stale = [term for term in terms if not any(value and _is_about(term, value) for value in known)]
        if stale and len(worst) >= len(terms):
            figures = " and ".join(term.number.text for term in stale)
            message = f"The sum adds {figures}, which no result of the report gives. {_sum_of(worst)}"
            finding = judged.finding("input-conflict", Severity.WARNING, message)
            yield replace(finding, place=stale[0].place, verdict_changed=sum(worst.values()) > 1)


def understated_summaries(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    """A sentence that gives a row's result as the worst, where another row of that table is worse."""
    quoted = set(exhibit.repeats.values())
    for fact, source in exhibit.repeats.items():
        is_called_worst = not fact.row and "maximum" in fact.tags and fact.figure.number.step < 1
        if not is_called_worst or source.role not in LIMIT_OF or source.fact.column is None:
            continue
        column = [own for own in all_judged if own.calculation.fact.column == source.fact.column and own.right]
        highest = max(column, key=lambda own: own.calculation.stated.value, default=None)
        nearest = max(column, key=lambda own: own.stated_share or own.calculation.stated.value, default=None)
        if (
            highest
            and nearest
            and not any(
                own.calculation.stated.miss(other.stated) <= _ROUNDING for own in (highest, nearest) for other in quoted
            )
        ):
            message = (
                f"The worst {wording.name_of(source.role)} is given as {fact}, but "
                f"{wording.where(highest.calculation)} has {wording.stated(highest.calculation)}."
            )
            related = (highest.figure.place,)
            yield Finding(
                code="input-conflict",
                severity=Severity.WARNING,
                message=message,
                place=fact.figure.place,
                check=highest.index,
                related=related,
            )
            return


def _plain_terms(judged: Judged) -> list[Figure]:
    working = judged.figure.workings[0] if judged.figure.workings else None
    adds = working and isinstance(working.expression, Operation) and working.expression.operator == "+"
    terms = [own for own in working.operands if own.unit is None] if working and adds else []
    return (
        terms
        if working and isinstance(working.expression, Operation) and len(terms) == len(working.expression.arguments)
        else []
    )


def _is_about(term: Figure, value: float) -> bool:
    return abs(term.number.value - value) <= term.number.step + _ROUNDING * value


def _share(judged: Judged) -> float:
    return judged.right.value if judged.role is Role.RATIO and judged.right else judged.share or 0


def _is_total(judged: Judged) -> bool:
    fact = judged.calculation.fact
    adds = judged.term is not None and len(judged.term.figures(Role.DENSITY, Role.RATIO, Role.OTHER)) > 1
    is_called_total = not {"total", "sum"}.isdisjoint((*fact.tags, *concepts_of(fact.row.name if fact.row else "")))
    return fact.role is Role.SUM or (fact.role in (Role.DENSITY, Role.RATIO) and (is_called_total or adds))


def _worst_by_radio(all_judged: Sequence[Judged], exhibit: Exhibit) -> dict[str, float]:
    worst: dict[str, float] = {}
    for judged in all_judged:
        if judged.role is Role.DENSITY and judged.share is not None and is_decisive(judged, exhibit):
            radio = _radio(judged)
            worst[radio] = max(worst.get(radio, 0), judged.share)
    return worst


def _sum_of(worst: dict[str, float]) -> str:
    parts = " + ".join(f"{wording.rounded(share)} ({radio})" for radio, share in worst.items())
    total = sum(worst.values())
    outcome = "over" if total > 1 else "within"
    return (
        f"If all run at once, their worst ratios add up to {parts} = {wording.rounded(total)}, {outcome} the limit "
        "of 1."
    )


def _radio(judged: Judged) -> str:
    """A radio is told by its technology where the row names one, and by its band."""
    calculation = judged.calculation
    technology = radio_of(f"{calculation.section} {'' if calculation.fact.row else calculation.fact.cue.label}")
    if technology == "cellular" or calculation.setting.frequency is None:
        return technology or "unnamed"
    mhz = calculation.setting.frequency.value.low
    band = next((name for name, (low, high) in _WIFI_BANDS.items() if low <= mhz < high), f"{mhz // 100 / 10:g} GHz")
    return f"{technology} {band}".strip()
