"""An input that stands where a result's should, and that the result does not follow from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from auditor.figures.figure import Figure
from auditor.readings.records import Calculation
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.terms import Term
from auditor.rf.roles import POWERS, Role

_INPUTS = (*POWERS, Role.GAIN, Role.DISTANCE)
_PLAINER = 0.15
_NOTICEABLE = 0.1


def passed_over(solution: Solution, fit: Fit, row: int, term: Term) -> Figure | None:
    """The labelled figure by which a plainer reading differs from the one that fits."""
    rivals = (own for own in solution.rivals.get(fit.column, ()) if own.sense == fit.sense and not own.route.guess)
    plainest = min(rivals, key=lambda own: own.route.cost, default=fit)
    other = plainest.route.term(row) if plainest.route.cost < fit.route.cost - _PLAINER else None
    if other is None or other.value.miss(term.value) < _NOTICEABLE:
        return None
    used, theirs = term.figures(), other.figures()
    replaced = {own.role for own in term.leaves() if own.figure not in theirs}
    unused = [leaf for leaf in plainest.route.leaves() if leaf.cells[row] not in used]
    if len(unused) != 1 or unused[0].column is None or unused[0].sense is None:
        return None
    if solution.frame.size > 1 and unused[0].column.position is None:
        return None
    sense, cue = unused[0].sense, unused[0].column.cue
    is_labelled = sense in cue.said and cue.is_sure(sense) and cue.tags.isdisjoint(("bound", "example"))
    return unused[0].cells[row] if is_labelled and sense.role in _INPUTS and sense.role in replaced else None


def without_accounted_strays(calculations: Sequence[Calculation]) -> list[Calculation]:
    """A figure that another calculation takes or gives is no stray."""
    if not any(own.stray for own in calculations):
        return list(calculations)
    taken = {own.figure for own in calculations if own.term}
    taken.update(figure for own in calculations if own.term for figure in own.term.figures())
    return [replace(own, stray=None) if own.stray in taken else own for own in calculations]
