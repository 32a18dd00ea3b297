"""Findings about the inputs themselves: impossible, not printed, contradicted elsewhere in the report, or too low."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from auditor.checks import wording
from auditor.checks.judging.judged import Judged, share_of
from auditor.checks.judging.proof import Witness
from auditor.figures.expressions import Operand, leaves
from auditor.figures.figure import Figure
from auditor.readings.records import Exhibit, Fact
from auditor.readings.terms import Term
from auditor.report import Finding, Severity
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.roles import FIELDS, RESULTS, Role

_LARGEST = {Role.POWER: 1e13, Role.EIRP: 1e16, Role.ERP: 1e16, Role.GAIN: 1e10, Role.DENSITY: 1e15}
_NOTICEABLE = 10**0.03  # 0.3 dB
_SAME_PARAGRAPH = 500  # characters
_LABELLED = Witness("closed", "the figure has its own label and unit, and no other could take its place")
Chain = Mapping[Figure, Term]


def impossible_inputs(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    """A result that agrees with its inputs is an alibi for all of them: the odd figure was then none of them."""
    open_results = [judged for judged in all_judged if judged.role in RESULTS and not judged.is_verified]
    far_field = any(judged.role in (Role.DENSITY, *FIELDS) for judged in open_results)
    rows = {judged.calculation.fact.row for judged in open_results}
    for fact in exhibit.of(*_LARGEST, Role.DISTANCE, Role.SAFE_DISTANCE, Role.FIELD, Role.SAR_VALUE) if rows else ():
        value = fact.base
        is_no_length = value is not None and (value < 0 or (value == 0 and fact.unit is not units.MM))
        if value is None or not math.isfinite(value) or abs(value) > _LARGEST.get(fact.role, 1e15):
            reason = "is beyond any real value"
        elif fact.role is Role.DISTANCE and far_field and is_no_length and not fact.figure.cut_off:
            reason = "must be over zero"
        else:
            continue
        if fact.is_said and (fact.row is None or fact.row in rows):
            message = f"The {wording.name_of(fact.role)} of {fact} {reason}."
            finding = Finding(
                code="impossible-input", severity=Severity.ERROR, message=message, place=fact.figure.place
            )
            yield wording.witnessed(finding, _LABELLED)
    for judged in open_results:
        working = judged.figure.workings[0] if judged.figure.workings and judged.role is Role.DENSITY else None
        last = leaves(working.expression)[-2:] if working else []  # the distance, and its exponent
        if working and (zero := next((own for own in last if isinstance(own, Operand) and not own.number.value), None)):
            place = next((own.place for own in working.operands if own.start == zero.start), None)
            message = "The equation divides by a distance of zero."
            finding = Finding(code="impossible-input", severity=Severity.ERROR, message=message, place=place)
            yield wording.witnessed(finding, Witness("working", "the report's own equation, read whole, has no value"))


def unstated_inputs(all_judged: Sequence[Judged]) -> Iterator[Finding]:
    implied = [
        (own, leaf)
        for own, term in _results(all_judged)
        for leaf in term.leaves(Role.DISTANCE)
        if leaf.figure and leaf.figure.implied
    ]
    for text in dict.fromkeys(leaf.text for _, leaf in implied):
        users = [own for own, leaf in implied if leaf.text == text]
        message = f"No distance is printed for {len(users)} results. They were verified at {text}, which they imply."
        yield Finding(
            code="input-not-stated",
            severity=Severity.WARNING,
            message=message,
            place=users[0].figure.place,
            check=users[0].index,
        )


def _results(all_judged: Sequence[Judged]) -> list[tuple[Judged, Term]]:
    return [(own, own.term) for own in all_judged if own.term and own.role in RESULTS and own.is_verified]


def _sources(term: Term, chain: Chain, role: Role, depth: int = 4) -> Iterator[Term]:
    """The inputs of a reading, and the inputs of those."""
    for part in term.leaves():
        if part.role is role:
            yield part
        if depth and part.figure and part.figure in chain:
            yield from _sources(chain[part.figure], chain, role, depth - 1)


def _chain(all_judged: Sequence[Judged]) -> Chain:
    return {judged.figure: judged.term for judged in all_judged if judged.term and judged.role not in RESULTS}


def input_conflicts(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    """A gain or a distance that the text declares, and that no calculation uses."""
    chain, results = _chain(all_judged), _results(all_judged)[:300]
    for role in (Role.GAIN, Role.DISTANCE):
        used = [(judged, part) for judged, term in results for part in _sources(term, chain, role)]
        declared = _declared(role, used, exhibit) if used else None
        if (
            declared is None
            or not declared.base
            or not _is_conflict(role, declared.base, used[0][1].value.value, exhibit)
        ):
            continue
        judged, part = max(used, key=lambda pair: pair[0].share or 0)
        assert judged.term is not None and part.figure is not None
        result = judged.term.value * (Interval.exact(declared.base) / part.value.value) ** _exponent(judged.role, role)
        overturns = (judged.share or 2) <= 1 < (share_of(judged.role, result.low, judged.bound) or 0)
        overturns = overturns and judged.role is not Role.SAFE_DISTANCE
        outcome = (
            f"{wording.like_stated(judged.term.value.value, judged.calculation)} with {part.text} and "
            f"{wording.like_stated(result.value, judged.calculation)} with {declared}"
        )
        message = (
            f"The {role} is {declared} on {declared.figure.place} and {part.text} on {part.figure.place}. The "
            f"{wording.name_of(judged.role)} is {outcome}{', which is over the limit' * overturns}."
        )
        yield Finding(
            code="input-conflict",
            severity=Severity.WARNING,
            message=message,
            place=part.figure.place,
            section=judged.calculation.section,
            check=judged.index,
            related=(declared.figure.place,),
            verdict_changed=overturns,
        )


def _declared(role: Role, used: Sequence[tuple[Judged, Term]], exhibit: Exhibit) -> Fact | None:
    """The one other value in the text: the only one there, or a second distance beside the one that was used."""
    first = used[0][1]
    if first.figure is None or first.value.low <= 0 or len({round(part.value.value, 1) for _, part in used}) > 1:
        return None
    stated = [
        fact
        for fact in exhibit.of(role)[:300]
        if fact.row is None
        and fact.figure.unit
        and fact.is_said
        and fact.base
        and not fact.figure.twin
        and "example" not in fact.tags
    ]
    others = [
        fact for fact in stated if all(part.value.miss(Interval.exact(fact.base or 0)) >= 0.03 for _, part in used)
    ]
    beside = [
        fact
        for fact in others
        if role is Role.DISTANCE
        and abs(fact.figure.start - first.figure.start) < _SAME_PARAGRAPH
        and fact.tags.isdisjoint(("bound", "calculated"))
    ]
    is_only = others == stated and len({round(fact.base or 0, 2) for fact in stated}) == 1
    is_in_text = any(fact.figure is first.figure for fact in stated)
    is_only = is_only and (role is Role.GAIN or (others[0].base or 0) < first.value.value)
    return others[0] if is_only else beside[0] if beside and is_in_text else None


def _is_conflict(role: Role, declared: float, used: float, exhibit: Exhibit) -> bool:
    if role is Role.DISTANCE:
        return min(declared, used) >= 20 and not exhibit.of(Role.SAFE_DISTANCE)
    explained = ("chains" if used > declared else "loss") in exhibit.topics
    return not explained and not (declared < 1 and used == 1)  # a negative gain is often taken as 0 dBi


def _exponent(result: Role, source: Role) -> float:
    if source is Role.GAIN:
        return 0.5 if result in (Role.SAFE_DISTANCE, *FIELDS) else 1
    return -2 if result is Role.DENSITY else -1


def low_powers(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    """The first power that is used or declared as the maximum although the report prints a higher one for it."""
    chain = _chain(all_judged)
    results = [] if exhibit.of(Role.LOSS, Role.DUTY, Role.CHAINS) else _results(all_judged)
    found = [(judged, *pair) for judged, term in results if (pair := _higher_power(judged, term, chain, exhibit))]
    if not found:
        yield from _low_tune_up(exhibit)
        return
    changes = [(_highest(higher) / used.value.value) ** _exponent(own.role, Role.GAIN) for own, used, higher in found]
    (judged, used, higher), factor = found[0], changes[0]
    assert judged.term is not None
    is_tune_up = "tune-up" in higher.tags or higher.figure.number.tolerance
    kind = "tune-up" if is_tune_up else "measured" if "measured" in higher.tags else "maximum"
    message = (
        f"The calculation uses {used.text}, under the {kind} power of {wording.amount(_highest(higher), higher.unit)} "
        f"on {higher.figure.place}. With that, the {wording.name_of(judged.role)} is "
        f"{wording.like_stated(judged.term.value.value * factor, judged.calculation)}."
    ) + (f" The same holds for {len(found) - 1} more." if len(found) > 1 else "")
    shares = ((own.share or 0, change) for (own, _, _), change in zip(found, changes, strict=True))
    yield Finding(
        code="power-below-measured",
        severity=Severity.WARNING,
        message=message,
        place=used.figures()[0].place,
        section=judged.calculation.section,
        check=judged.index,
        related=(higher.figure.place,),
        verdict_changed=any(share <= 1 < share * change for share, change in shares),
    )


def _highest(fact: Fact) -> float:
    return (fact.base or 0) * math.pow(10, (fact.figure.number.tolerance or 0) / 10)


def _higher_power(judged: Judged, term: Term, chain: Chain, exhibit: Exhibit) -> tuple[Term, Fact] | None:
    row = judged.calculation.fact.row
    rivals = row.of(Role.POWER) if row else []
    if (not row or row.size == 1) and len(exhibit.of(judged.role)) == 1:
        rivals += [
            own for own in exhibit.of(Role.POWER)[:100] if own.row is None and own.tags & {"measured", "tune-up"}
        ]
    sources = list(_sources(term, chain, Role.POWER)) if len(rivals) > (row is not None) else []
    figures = [part.figure for part in sources if part.figure]
    tags = {tag for figure in figures if figure in exhibit.facts for tag in exhibit.facts[figure].tags}
    if not sources or min(part.value.value for part in sources) <= 0 or ("average" in tags and "tune-up" not in tags):
        return None
    steps = (term, *(chain[figure] for figure in figures if figure in chain))
    raised = (part for step in steps for part in step.parts() if part.law and part.law.takes[1:] == (Role.TOLERANCE,))
    used = max((*sources, *raised), key=lambda part: part.value.value)
    higher = [
        own
        for own in rivals
        if own.is_said
        and not own.tags & ({"peak", "total", "bound"} - tags)
        and 1e12 > _highest(own) > used.value.high * 1.02
        and not (judged.role is Role.SAR_VALUE and round(_highest(own)) == round(used.value.value))  # the rule rounds
        and not (own.figure in chain and chain[own.figure].value.value < used.value.high * 1.02)
    ]
    return (used, max(higher, key=_highest)) if higher else None


def _low_tune_up(exhibit: Exhibit) -> Iterator[Finding]:
    powers = [fact for fact in exhibit.of(Role.POWER) if fact.unit.decibels or fact.is_said]
    declared = [fact for fact in powers if {"tune-up", "maximum"} <= fact.tags and fact.row is None]
    if len({_highest(fact) for fact in declared}) != 1 or any("tune-up" in fact.tags and fact.row for fact in powers):
        return
    others = [
        fact
        for fact in powers
        if not fact.tags & {"tune-up", "example", "total", "peak"}
        and (fact.row or "measured" in fact.tags)
        and (fact.base or 1e12) < 1e12
    ]
    highest = max(others, key=_highest, default=None)
    if highest and _highest(highest) > _highest(declared[0]) * _NOTICEABLE:
        message = (
            f"The maximum tune-up power, {declared[0]}, is under the power of {highest} that the report gives on "
            f"{highest.figure.place}."
        )
        place, related = declared[0].figure.place, (highest.figure.place,)
        yield Finding(
            code="power-below-measured", severity=Severity.WARNING, message=message, place=place, related=related
        )
