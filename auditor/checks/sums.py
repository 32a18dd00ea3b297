"""Findings about radios that run together: a sum that is missing, leaves out the worst, or adds other figures."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.bind.scope import Index, frequency_range
from auditor.checks import wording
from auditor.checks.judging import Judged
from auditor.checks.verdicts import is_decisive
from auditor.extract.figures import Operand, Operation, Role, Tag
from auditor.extract.statements import radio_of
from auditor.report import Finding, Severity

_WIFI_BANDS = {"5 GHz": (5000, 5925), "6 GHz": (5925, 7200)}
_ROUNDING = 0.03


def unsummed_radios(index: Index, all_judged: Sequence[Judged]) -> Iterator[Finding]:
    place = index.exhibit.statements.together
    totals = [judged for judged in all_judged if _is_total(judged)]
    worst = _worst_by_radio([judged for judged in all_judged if not _is_total(judged)]) if place else {}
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


def stale_terms(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    """A sum, right as arithmetic, of figures that are none of the report's results."""
    sums = [judged for judged in all_judged if judged.figure.role is Role.SUM and _plain_terms(judged)]
    results = [judged for judged in all_judged if judged.figure.role in (Role.DENSITY, Role.RATIO, Role.SAR_VALUE)]
    if not sums or any(judged.share is None for judged in results if judged.figure.role is not Role.RATIO):
        return
    known = {value for judged in results for value in (judged.figure.number.value, _share(judged), judged.stated_share)}
    worst = _worst_by_radio(results)
    for judged in sums[:20]:
        terms = _plain_terms(judged)
        stale = [term for term in terms if not any(value and _is_about(term, value) for value in known)]
        if stale and len(worst) >= len(terms):
            figures = " and ".join(term.number.text for term in stale)
            yield Finding(
                code="input-conflict",
                severity=Severity.WARNING,
                message=f"The sum adds {figures}, which no result of the report gives. {_sum_of(worst)}",
                place=stale[0].place,
                section=judged.calculation.section,
                check=judged.index,
                verdict_changed=sum(worst.values()) > 1,
            )


def _plain_terms(judged: Judged) -> list[Operand]:
    working = judged.figure.workings[0] if judged.figure.workings else None
    terms = working.arguments if isinstance(working, Operation) and working.operator == "+" else ()
    operands = [term for term in terms if isinstance(term, Operand) and term.unit is None]
    return operands if len(operands) == len(terms) else []


def _is_about(term: Operand, value: float) -> bool:
    return abs(term.number.value - value) <= term.number.step + _ROUNDING * value


def _share(judged: Judged) -> float:
    return judged.right.value if judged.figure.role is Role.RATIO and judged.right else judged.share or 0


def _is_total(judged: Judged) -> bool:
    figure, row = judged.figure, judged.calculation.scope.row
    adds = judged.term is not None and len(judged.term.figures(Role.DENSITY, Role.RATIO, Role.UNKNOWN)) > 1
    called_total = Tag.TOTAL in figure.tags or bool(row and row.total)
    return figure.role is Role.SUM or (figure.role in (Role.DENSITY, Role.RATIO) and (called_total or adds))


def _worst_by_radio(all_judged: Sequence[Judged]) -> dict[str, float]:
    worst: dict[str, float] = {}
    for judged in all_judged:
        if judged.figure.role is Role.DENSITY and judged.share is not None and is_decisive(judged):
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
    scope = judged.calculation.scope
    technology = radio_of(f"{scope.row.label if scope.row else judged.figure.label} {judged.figure.section}")
    nearest = min(scope.find(Role.FREQUENCY), key=lambda candidate: candidate.cost, default=None)
    if technology == "cellular" or nearest is None:
        return technology or "unnamed"
    mhz = frequency_range(nearest.figure)[0]
    band = next((name for name, (low, high) in _WIFI_BANDS.items() if low <= mhz < high), f"{mhz // 100 / 10:g} GHz")
    return f"{technology} {band}".strip()
