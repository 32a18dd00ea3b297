"""Findings about the inputs themselves: impossible, not printed, or too low."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged
from auditor.checks.judging.proof import Witness
from auditor.checks.judging.sources import Sources
from auditor.figures.expressions import Operand, leaves
from auditor.readings.records import Exhibit, Fact
from auditor.readings.terms import Term
from auditor.report import Finding, Severity
from auditor.rf import units
from auditor.rf.roles import FIELDS, RESULTS, Role, exponent

_LARGEST = {Role.POWER: 1e13, Role.EIRP: 1e16, Role.ERP: 1e16, Role.GAIN: 1e10, Role.DENSITY: 1e15}
_NOTICEABLE = 10**0.03  # 0.3 dB
_LABELLED = Witness("closed", "the figure has its own label and unit, and no other could take its place")


def impossible_inputs(all_judged: Sequence[Judged], exhibit: Exhibit) -> Iterator[Finding]:
    """A result that agrees with its inputs is an alibi for all of them: the odd figure was then none of them."""
    open_results = [judged for judged in all_judged if judged.role in RESULTS and not judged.is_verified]
    far_field = any(judged.role in (Role.DENSITY, *FIELDS) for judged in open_results)
    rows = {judged.calculation.fact.row for judged in open_results}
    for fact in exhibit.of(*_LARGEST, Role.DISTANCE, Role.SAFE_DISTANCE, Role.FIELD, Role.SAR_VALUE) if rows else ():
        value = fact.base
        is_no_length = value is not None and (value < 0 or (value == 0 and fact.unit is not units.MM))
        if value is None or not math.isfinite(value) or abs(value) > _LARGEST.get(fact.role, 1e15):
            if open_results[0].cross_check.has_rival(fact):
                continue
            reason = "is beyond any real value"
        elif fact.role is Role.DISTANCE and far_field and is_no_length and not fact.figure.cut_off:
            reason = "must be over zero"
        else:
            continue
        is_open = fact.is_said and (fact.row is None or fact.row in rows)
        calculations = (own.calculation for own in open_results)
        if is_open and not open_results[0].cross_check.excuses_input(fact, calculations):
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


def unstated_inputs(sources: Sources) -> Iterator[Finding]:
    implied = [
        (own, leaf)
        for own, term in sources.results
        for leaf in term.leaves(Role.DISTANCE)
        if leaf.figure and leaf.figure.implied
    ]
    for text in dict.fromkeys(leaf.text for _, leaf in implied):
        users = [own for own, leaf in implied if leaf.text == text]
        message = f"No distance is printed for {len(users)} results. They were verified at {text}, which they imply."
        yield users[0].finding("input-not-stated", Severity.WARNING, message)


def low_powers(sources: Sources, exhibit: Exhibit) -> Iterator[Finding]:
    """The first power that is used or declared as the maximum although the report prints a higher one for it."""
    results = [] if exhibit.of(Role.LOSS, Role.DUTY, Role.CHAINS) else sources.results
    found = [(judged, *pair) for judged, term in results if (pair := _higher_power(judged, term, sources, exhibit))]
    if not found:
        yield from _low_tune_up(exhibit)
        return
    changes = [(_highest(higher) / used.value.value) ** exponent(own.role) for own, used, higher in found]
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
    yield replace(
        judged.finding("power-below-measured", Severity.WARNING, message),
        place=used.figures()[0].place,
        related=(higher.figure.place,),
        verdict_changed=any(share <= 1 < share * change for share, change in shares),
    )


def _highest(fact: Fact) -> float:
    return (fact.base or 0) * math.pow(10, (fact.figure.number.tolerance or 0) / 10)


def _higher_power(judged: Judged, term: Term, all_sources: Sources, exhibit: Exhibit) -> tuple[Term, Fact] | None:
    chain, row = all_sources.steps, judged.calculation.fact.row
    rivals = row.of(Role.POWER) if row else []
    if (not row or row.size == 1) and len(exhibit.of(judged.role)) == 1:
        rivals += [
            own for own in exhibit.of(Role.POWER)[:100] if own.row is None and own.tags & {"measured", "tune-up"}
        ]
    sources = list(all_sources.of(term, Role.POWER)) if len(rivals) > (row is not None) else []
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
