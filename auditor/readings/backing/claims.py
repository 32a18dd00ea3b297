"""Whether a figure that differs was meant to follow from the others, and is not just measured or declared."""

from __future__ import annotations

from auditor.readings.backing.support import is_labelled
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.search.routes import Leaf
from auditor.readings.terms import stated_interval
from auditor.rf.roles import REGULATED, RESULTS, Role

_STAGES = frozenset({"tune-up", "average", "total", "net", "target", "measured", "peak", "minimum", "tolerance"})
_COMPUTED_DISTANCE = frozenset({"safe", "mpe", "calculated", "result", "minimum"})


def claims_a_law(solution: Solution, fit: Fit, peers: int) -> bool:
    if fit.role is Role.SAFE_DISTANCE:
        return bool(peers or fit.figure.workings) or _is_a_computed_distance(solution, fit)
    if fit.role in (*RESULTS, *REGULATED) or fit.figure.workings:
        return True
    is_established = fit.agreeing > 1 and fit.agreeing >= 2 * fit.differing
    if fit.role in (Role.RATIO, Role.MAX_GAIN):
        return is_established or (fit.is_said and bool(solution.frame.group or not fit.figure.is_whole))
    if isinstance(fit.route, Leaf):
        return _restates(solution, fit, fit.route, is_established)
    is_in_row = not fit.route.guess and all(own.column.is_own and own.sense != fit.sense for own in fit.leaves)
    is_radiated = fit.role in (Role.EIRP, Role.ERP) and "measured" not in fit.column.cue.tags
    return is_established or (is_radiated and is_in_row and is_labelled(solution, fit))


def _is_a_computed_distance(solution: Solution, fit: Fit) -> bool:
    cue, term, chance = fit.column.cue, fit.route.term(0), fit.column.cue.chance(fit.role)
    is_called_so = bool(cue.tags & _COMPUTED_DISTANCE) or cue.label.endswith(("=", ":"))
    is_too_close = is_called_so and term is not None and stated_interval(fit.figure, *fit.sense).high < term.value.low
    is_precise = not fit.figure.is_whole and cue.tags & {"distance", "declared"} == {"distance"}
    is_likely = chance > 0.5 and (is_called_so or is_precise or solution.frame.group is not None)
    is_solved_for = is_precise and cue.label.endswith("=") and chance > 0.25
    is_restated = any(own.route.column is fit.column for own in solution.fits.values())
    return is_likely or is_solved_for or is_restated or is_too_close or fit.agreeing > max(fit.differing, 1)


def _restates(solution: Solution, fit: Fit, leaf: Leaf, is_established: bool) -> bool:
    """Whether a power or a gain is printed as another one in another unit."""
    source, target, frame, scope = leaf.column, fit.column, solution.frame, solution.frame.context.scope
    if leaf.sense.unit is fit.sense.unit:
        return is_established and bool(source.first.number.tolerance)
    if source.first.is_twin_of(target.first) or is_established:
        return source.first.is_twin_of(target.first) or not (fit.sense.unit.decibels and target.first.is_whole)
    is_taken = any(own is not fit and own.agreeing and own.route.column is source for own in solution.fits.values())
    is_used = fit.role is Role.GAIN and any(own.route.mask & target.bit for own in solution.borne_out)
    is_clear = is_labelled(solution, fit) or (is_used and not source.is_own)
    if is_taken or not is_clear or (target.cue.tags - source.cue.tags) & _STAGES or fit.sense.unit.decibels:
        return False
    if source.is_own and frame.group:
        return abs(target.position - source.position) == 1 or fit.role is Role.GAIN
    steps = None if frame.group else scope.steps(source.first.start, frame.start)
    if fit.role is not Role.GAIN:
        return steps == 1 and source.cue.tags == target.cue.tags
    gains = (own for own in scope.between(Role.GAIN, 0, len(frame.sheet.text)) if own.is_sure and own.figure.unit)
    is_the_only = len({round(own.size, 2) for own in gains if own.sense.unit.decibels}) == 1
    is_declared = is_the_only and bool(source.first.unit and leaf.sense.unit.decibels)
    return is_declared and (steps in (0, 1, 2) or frame.context.topics.isdisjoint(("chains", "loss")))
