"""Approximations of π: those that a report prints, and those that its digits give away."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from auditor.checks.judging.judged import Judged
from auditor.cues.constants import PiConstant
from auditor.report import CheckStatus, Finding, Severity
from auditor.rf import pi
from auditor.rf.interval import Interval
from auditor.rf.roles import Role

_MIXED = 0.0002
_EXPONENTS = {Role.DENSITY: 1.0, Role.SAFE_DISTANCE: 0.5}
_UNPRINTED = {**pi.COMMON_VALUES, "3.1447 (from 0.0795)": 1 / (4 * 0.0795), "3.1437 (from 0.282)": 1 / (4 * 0.282**2)}


def pi_findings(constants: Sequence[PiConstant], all_judged: Sequence[Judged]) -> Iterator[Finding]:
    # 3.14 and 12.56 are one approximation; π to eight digits is none.
    distinct = list(
        {round(c.implied_pi, 6): c for c in reversed(constants) if abs(c.implied_pi / math.pi - 1) > 1e-7}.values()
    )[::-1]
    if not constants:
        yield from _implied(all_judged)
    elif distinct:
        values = [constant.implied_pi for constant in distinct]
        mixed = max(values) / min(values) - 1 > _MIXED
        lead = f"The report mixes {len(distinct)} approximations of π" if mixed else "The report approximates π"
        effects = [(constant.text, _effect(constant)) for constant in distinct]
        yield Finding(
            code="pi-mixed" if mixed else "pi-approximation",
            severity=Severity.WARNING if mixed else Severity.NOTE,
            message=f"{lead}: " + "; ".join(" ".join(effect) for effect in effects) + ".",
            place=distinct[0].place,
            details=(("stated", f"{len(distinct)} approximations of π"), *effects) if len(distinct) > 1 else (),
            related=tuple(constant.place for constant in distinct[1:]),
        )


def _effect(constant: PiConstant) -> str:
    implied = constant.implied_pi
    change = (
        f"a distance by {pi.distance_error_percent(implied):+.4f}%"
        if constant.form is pi.INVERSE_ROOT
        else f"a density by {pi.density_error_percent(implied):+.4f}%"
    )
    return f"({constant.place}) stands for {constant.form.name}, implies π = {implied:.5f} and changes {change}"


def _implied(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    if all(judged.status is not CheckStatus.MINOR for judged in all_judged):
        return
    possible = {
        judged: _possible_values(judged)
        for judged in all_judged
        if judged.role in _EXPONENTS and judged.status in (CheckStatus.CONSISTENT, CheckStatus.MINOR)
    }
    telling = {
        judged: names
        for judged, names in possible.items()
        if names and "π" not in names and judged.status is CheckStatus.MINOR
    }
    unexplained = sum(not names for names in possible.values())
    if not telling or unexplained:
        return
    first = next(iter(telling))
    common = set.intersection(*possible.values())
    if common:
        name = next(name for name in _UNPRINTED if name in common)
        message = (
            f"No π is printed, but {len(telling)} result{'s' * (len(telling) > 1)} cannot come from true π and "
            f"fit{'s' * (len(telling) == 1)} π = {name}, which changes a density by "
            f"{pi.density_error_percent(_UNPRINTED[name]):+.4f}%."
        )
    else:
        other = next((judged for judged, names in possible.items() if not names & telling[first]), None)
        if other is None:
            return
        names = [next(name for name in ("π", *_UNPRINTED) if name in possible[judged]) for judged in (first, other)]
        message = (
            f"No π is printed, but the digits show that results used different values: {names[0]} on "
            f"{first.figure.place}, and {'true π' if names[1] == 'π' else names[1]} on {other.figure.place}."
        )
    yield Finding(
        code="pi-implied",
        severity=Severity.NOTE if common else Severity.WARNING,
        message=message,
        place=first.figure.place,
        check=first.index,
    )


def _possible_values(judged: Judged) -> set[str]:
    assert judged.term is not None
    exponent, value = _EXPONENTS[judged.role], judged.term.value
    options = {"π": math.pi, **_UNPRINTED}
    return {
        name
        for name, own in options.items()
        if (value * Interval.exact((math.pi / own) ** exponent)).miss(judged.calculation.stated) == 0
    }
