"""Two values for one input: the one that a result follows from, and another that the report prints for it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.checks import wording
from auditor.checks.judging.judged import Judged, share_of
from auditor.checks.judging.leftovers import Leftovers
from auditor.checks.judging.sources import Sources
from auditor.readings.records import Exhibit, Fact
from auditor.readings.terms import Term
from auditor.report import Finding, Severity
from auditor.rf.interval import Interval
from auditor.rf.roles import Role, exponent

_SAME_PARAGRAPH = 500  # characters
_MOST_COMPARED = 300
Conflict = tuple[Judged, Term, Fact]


def input_conflicts(sources: Sources, exhibit: Exhibit, known: Sequence[Finding]) -> Iterator[Finding]:
    """One finding for each figure or column that contradicts an input, unless a `known` one points at it."""
    told = {place for finding in known for place in finding.related}
    found: dict[object, list[Conflict]] = {}
    for conflict in (*_declared_otherwise(sources, exhibit), *Leftovers(sources, exhibit).conflicts()):
        if (other := conflict[2]).figure.place not in told:
            found.setdefault(other.column or other.figure, []).append(conflict)
    for conflicts in found.values():
        worst = max(conflicts, key=lambda own: _share_with(*own) or 0)
        others = dict.fromkeys(own.figure.place for _, _, own in (worst, *conflicts))
        yield replace(_finding(*worst), related=tuple(others))
    for judged, term in sources.results:
        if stray := judged.calculation.stray:
            message = (
                f"The {wording.name_of(judged.role)} of {wording.stated(judged.calculation)} follows from "
                f"{term.text}, and not from the {stray} in its equation."
            )
            yield replace(judged.finding("input-conflict", Severity.WARNING, message), place=stray.place)


def _value_with(judged: Judged, used: Term, other: Fact) -> Interval:
    assert judged.term is not None and other.base is not None
    return judged.term.value * math.pow(other.base / used.value.value, exponent(judged.role, used.role))


def _share_with(judged: Judged, used: Term, other: Fact) -> float | None:
    is_compared = judged.role is not Role.SAFE_DISTANCE
    return share_of(judged.role, _value_with(judged, used, other).low, judged.bound) if is_compared else None


def _finding(judged: Judged, used: Term, other: Fact) -> Finding:
    assert judged.term is not None and used.figure is not None
    overturns = (judged.share or 2) <= 1 < (_share_with(judged, used, other) or 0)
    ours, theirs = (
        wording.like_stated(own.value, judged.calculation)
        for own in (judged.term.value, _value_with(judged, used, other))
    )
    message = (
        f"The {wording.name_of(used.role)} is {other} on {other.figure.place} and {used.text} on {used.figure.place}. "
        f"The {wording.name_of(judged.role)} is {ours} with {used.text} and {theirs} with {other}"
        f"{', which is over the limit' * overturns}."
    )
    finding = judged.finding("input-conflict", Severity.WARNING, message)
    return replace(finding, place=used.figure.place, verdict_changed=overturns)


def _declared_otherwise(sources: Sources, exhibit: Exhibit) -> Iterator[Conflict]:
    """A gain or a distance that the text declares, and that no calculation uses."""
    for role in (Role.GAIN, Role.DISTANCE):
        used = [(judged, part) for judged, term in sources.results[:_MOST_COMPARED] for part in sources.of(term, role)]
        declared = _declared(role, used, exhibit) if used else None
        if declared and declared.base and _is_conflict(role, declared.base, used[0][1].value.value, exhibit):
            yield *max(used, key=lambda pair: pair[0].share or 0), declared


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
