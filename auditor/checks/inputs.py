"""Findings about the inputs themselves: impossible, contradicted elsewhere in the report, or too low."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from auditor.bind.inputs import base_value
from auditor.bind.scope import Index
from auditor.bind.terms import Term
from auditor.checks import wording
from auditor.checks.judging import Judged, share_of
from auditor.extract.figures import RESULTS, Figure, Operand, Role, Tag, leaves
from auditor.extract.statements import Topic
from auditor.report import CheckStatus, Finding, Severity
from auditor.rf import units
from auditor.rf.interval import Interval

_LARGEST = {Role.POWER: 1e13, Role.EIRP: 1e16, Role.ERP: 1e16, Role.GAIN: 1e10, Role.DENSITY: 1e15}
_NOTICEABLE = 10**0.03  # 0.3 dB


def impossible_inputs(index: Index, all_judged: Sequence[Judged]) -> Iterator[Finding]:
    far_field = any(judged.figure.role in (Role.DENSITY, Role.FIELD) for judged in all_judged)
    roles = (*_LARGEST, Role.DISTANCE, Role.SAFE_DISTANCE, Role.FIELD, Role.SAR_VALUE)
    by_guess = {figure for table in index.exhibit.tables if table.guessed for figure in table.figures}
    for figure in (figure for figure in index.of(*roles) if all_judged and figure not in by_guess):
        value = base_value(figure) if figure.unit else figure.number.value
        if value is None or not math.isfinite(value) or abs(value) > _LARGEST.get(figure.role, 1e15):
            reason = "is beyond any real value"
        elif (
            figure.role in (Role.DISTANCE, Role.SAFE_DISTANCE)
            and far_field
            and (value < 0 or (value == 0 and figure.unit is not units.MM and figure.number.step >= 0.1))
        ):
            reason = "must be over zero"
        else:
            continue
        yield Finding(
            code="impossible-input",
            severity=Severity.ERROR,
            message=f"The {wording.name_of(figure.role)} of {figure} {reason}.",
            place=figure.place,
            section=figure.section,
        )


def zero_divisors(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    for judged in all_judged:
        if judged.term is None and judged.figure.role is Role.DENSITY and judged.figure.workings:
            last = leaves(judged.figure.workings[0])[-2:]  # the distance, and its exponent
            if zero := next((part for part in last if isinstance(part, Operand) and part.number.value == 0), None):
                message = "The equation divides by a distance of zero."
                yield Finding(code="impossible-input", severity=Severity.ERROR, message=message, place=zero.place)


def _results(all_judged: Sequence[Judged]) -> list[tuple[Judged, Term]]:
    return [
        (judged, judged.term)
        for judged in all_judged
        if judged.term and judged.figure.role in RESULTS and judged.status is not CheckStatus.UNVERIFIED
    ]


def _sources(term: Term, chain: dict[Figure, Term], depth: int = 4) -> Iterator[Term]:
    """The inputs of a reading, and the inputs of those."""
    for part in term.leaves():
        yield part
        if depth and part.figure in chain:
            yield from _sources(chain[part.figure], chain, depth - 1)


def input_conflicts(index: Index, all_judged: Sequence[Judged]) -> Iterator[Finding]:
    """A gain or a distance that the text gives once, and that no calculation uses."""
    chain = {judged.figure: judged.term for judged in all_judged if judged.term}
    results = _results(all_judged)
    for role in (Role.GAIN, Role.DISTANCE):
        used = [
            (judged, part)
            for judged, term in results
            for part in _sources(term, chain)
            if part.figure and part.figure.role is role
        ]
        stated = [
            figure
            for figure in index.of(role)
            if figure not in index.rows
            and figure.unit
            and not figure.tags & {Tag.WEAK, Tag.EXAMPLE}
            and not figure.twin
            and figure.column != "operand"
        ]
        values = {round(value, 2) for figure in stated if (value := base_value(figure))}
        if not used or len(values) != 1 or len({round(part.value.value, 1) for _, part in used}) > 1:
            continue
        declared, (judged, part) = Interval.exact(base_value(stated[0]) or 0), used[0]
        if (
            any(own.value.miss(declared) < 0.03 for _, own in used)
            or part.figure is None
            or min(part.value.low, declared.value) <= 0
            or not _is_conflict(role, declared.value, part.value.value, index)
        ):
            continue
        assert judged.term is not None
        result = judged.term.value * (declared / part.value) ** _exponent(judged.figure.role, role)
        overturns = (judged.share or 2) <= 1 < (share_of(judged.figure.role, result.low, judged.bound) or 0)
        overturns = overturns and judged.figure.role is not Role.SAFE_DISTANCE
        outcome = (
            f"{wording.like_stated(judged.term.value.value, judged.calculation)} with {part.figure} and "
            f"{wording.like_stated(result.value, judged.calculation)} with {stated[0]}"
        )
        message = (
            f"The {role} is {stated[0]} on {stated[0].place} and {part.figure} on {part.figure.place}. The "
            f"{wording.name_of(judged.figure.role)} is {outcome}{', which is over the limit' * overturns}."
        )
        yield Finding(
            code="input-conflict",
            severity=Severity.WARNING,
            message=message,
            place=part.figure.place,
            section=judged.calculation.section,
            check=judged.index,
            related=(stated[0].place,),
            verdict_changed=overturns,
        )


def _is_conflict(role: Role, declared: float, used: float, index: Index) -> bool:
    if role is Role.DISTANCE:
        return 20 <= declared < used and not index.of(Role.SAFE_DISTANCE)
    explained = index.mentions(Topic.CHAINS) if used > declared else index.mentions(Topic.LOSS)
    return not explained and not (declared < 1 and used == 1)  # a negative gain is often taken as 0 dBi


def _exponent(result: Role, source: Role) -> float:
    if source is Role.GAIN:
        return 0.5 if result in (Role.SAFE_DISTANCE, Role.FIELD) else 1
    return -2 if result is Role.DENSITY else -1


def low_powers(index: Index, all_judged: Sequence[Judged]) -> Iterator[Finding]:
    """The first power that is used or declared as the maximum although the report prints a higher one for it."""
    chain = {judged.figure: judged.term for judged in all_judged if judged.term}
    found = [pair for judged, term in _results(all_judged) if (pair := _higher_power(judged, term, chain, index))]
    if found:
        judged, used, higher = found[0]
        assert judged.term is not None
        factor = (_highest(higher) / used.value.value) ** _exponent(judged.figure.role, Role.GAIN)
        kind = (
            "tune-up"
            if Tag.TUNE_UP in higher.tags or higher.number.tolerance
            else "measured"
            if Tag.MEASURED in higher.tags
            else "maximum"
        )
        message = (
            f"The calculation uses {used.text}, under the {kind} power of "
            f"{wording.amount(_highest(higher), higher.unit or units.MW)} on {higher.place}. "
            f"With that, the {wording.name_of(judged.figure.role)} is "
            f"{wording.like_stated(judged.term.value.value * factor, judged.calculation)}."
        ) + (f" The same holds for {len(found) - 1} more." if len(found) > 1 else "")
        yield Finding(
            code="power-below-measured",
            severity=Severity.WARNING,
            message=message,
            place=used.figures()[0].place,
            section=judged.calculation.section,
            check=judged.index,
            related=(higher.place,),
        )
    else:
        yield from _low_tune_up(index)


def _highest(figure: Figure) -> float:
    return (base_value(figure) or 0) * math.pow(10, (figure.number.tolerance or 0) / 10)


def _higher_power(
    judged: Judged, term: Term, chain: dict[Figure, Term], index: Index
) -> tuple[Judged, Term, Figure] | None:
    sources = [part for part in _sources(term, chain) if part.figure and part.figure.role is Role.POWER]
    if (
        not sources
        or min(part.value.value for part in sources) <= 0
        or any(
            part.figure and Tag.AVERAGE in part.figure.tags and Tag.TUNE_UP not in part.figure.tags for part in sources
        )
    ):
        return None
    used = max(
        (
            *sources,
            *_raised(term),
            *(own for part in sources if part.figure in chain for own in _raised(chain[part.figure])),
        ),
        key=lambda part: part.value.value,
    )
    scope = judged.calculation.scope
    rivals = [figure for figure in scope.row.figures if figure.role is Role.POWER] if scope.row else []
    if not scope.row or len(scope.view.table.rows if scope.view else ()) == 1:
        in_text = [
            figure
            for figure in index.of(Role.POWER)[:100]
            if figure not in index.rows and figure.tags & {Tag.MEASURED, Tag.TUNE_UP} and Tag.WEAK not in figure.tags
        ]
        rivals += in_text if len(index.of(judged.figure.role)) == 1 else []
    peak_only = {Tag.PEAK, Tag.TOTAL} - {tag for part in sources if part.figure for tag in part.figure.tags}
    higher = [
        f
        for f in rivals
        if not f.tags & peak_only
        and (base_value(f) or 0) < 1e12
        and _highest(f) > used.value.high * 1.02
        and not (judged.figure.role is Role.SAR_VALUE and round(_highest(f)) == used.value.value)  # the rule rounds
        and not (f in chain and chain[f].value.value < used.value.high * 1.02)
    ]
    return (judged, used, max(higher, key=_highest)) if higher and not any(index.of(Role.LOSS, Role.DUTY)) else None


def _raised(term: Term) -> Iterator[Term]:
    if term.rule is Role.TOLERANCE:
        yield term
    for argument in term.arguments:
        yield from _raised(argument)


def _low_tune_up(index: Index) -> Iterator[Finding]:
    powers = [figure for figure in index.of(Role.POWER) if figure.unit and (base_value(figure) or 1e12) < 1e12]
    declared = [figure for figure in powers if {Tag.TUNE_UP, Tag.MAXIMUM} <= figure.tags and figure not in index.rows]
    others = [
        figure
        for figure in powers
        if not figure.tags & {Tag.TUNE_UP, Tag.EXAMPLE, Tag.TOTAL, Tag.PEAK, Tag.WEAK}
        and (figure in index.rows or Tag.MEASURED in figure.tags)
    ]
    if (
        len({_highest(figure) for figure in declared}) != 1
        or not others
        or any(Tag.TUNE_UP in figure.tags and figure in index.rows for figure in powers)
    ):
        return
    highest = max(others, key=_highest)
    if _highest(highest) > _highest(declared[0]) * _NOTICEABLE:
        message = (
            f"The maximum tune-up power, {declared[0]}, is under the power of {highest} that the report gives on "
            f"{highest.place}."
        )
        yield Finding(
            code="power-below-measured",
            severity=Severity.WARNING,
            message=message,
            place=declared[0].place,
            section=declared[0].section,
            related=(highest.place,),
        )
