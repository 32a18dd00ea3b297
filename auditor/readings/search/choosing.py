"""Choose one reading for each column of a frame: first those that the arithmetic bears out, then the likeliest."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from auditor.cues.senses import Sense
from auditor.readings.search.enumeration import Search
from auditor.readings.search.evidence import Fit, Scale
from auditor.readings.search.frames import DEAREST_SENSE, Frame
from auditor.readings.search.routes import Column
from auditor.rf import units
from auditor.rf.roles import LIMIT_OF, POWERS, REGULATED, RESULTS, Role

SUPPORTING = (*POWERS, Role.GAIN, *REGULATED, Role.RATIO, Role.MARGIN, Role.MAX_GAIN, Role.EFFICIENCY)
_SOURCES = (*POWERS, Role.MEASURED_FIELD, Role.FIELD, Role.DENSITY)
_UNLIKELY = 2.5
_NEAR, _FAR = 1.6, 6.0  # the two reaches of the search
_BORNE_OUT = 1.0
_CLAIM = 3.0  # what it is worth that a group has a plain result, right or wrong
_PLAIN = 1.5  # a route this near the cheapest is weighed even where most rows contradict it
_MAY_BE_A_LIMIT = 0.005
_AS_PLAIN = 0.3
_DECLARED_TOO = 0.4  # a distance is worth a look sooner: whether it is a claim shows in its value
_OTHER_RULES = 3.5  # far enough for the other tier, and for an edition that is not named
_CLAIMED = 0.4  # the chance from which a column is taken to be computed


@dataclass(slots=True)
class Solution:
    """`fits` has each column's reading. `unread` has the columns that seem computed, and that no route reaches."""

    frame: Frame
    fits: dict[Column, Fit] = field(default_factory=dict)
    borne_out: set[Column] = field(default_factory=set)
    unread: dict[Column, Sense] = field(default_factory=dict)
    rivals: dict[Column, list[Fit]] = field(default_factory=dict)
    searched: dict[tuple[Column, Sense, float], list[Fit]] = field(default_factory=dict)  # since the last was settled

    @property
    def worth(self) -> float:
        """How much of the report it explains. A wrong row counts for a reading, since it must keep its place."""
        frame = self.frame
        explained = sum(
            max(fit.evidence - fit.cost, 0) * max(frame.distinct / len(frame.sample), 1)
            + 0.7 * sum(map(bool, fit.column.figures))
            for fit in map(self.fits.__getitem__, self.borne_out)
        )
        labelled = sum(0.3 * sum(map(bool, own.figures)) for own in frame.columns if own.cue.likeliest in own.cue.said)
        claimed = sum(_CLAIM for own in self.fits.values() if own.sense.role in RESULTS and own.cost < _UNLIKELY)
        return explained + labelled + min(claimed, _CLAIM)

    @property
    def is_proven(self) -> bool:
        return any(fit.is_proven and fit.sense.role in RESULTS for fit in self.fits.values())


def solve(frame: Frame, targets: Sequence[Column]) -> Solution:
    solution = Solution(frame)
    for column in (own for own in targets if own.cue.likeliest.role in RESULTS and len(targets) > 2):
        # A plain result spares the search for its inputs' unlikely senses.
        fit = best_fit(solution, column, _senses_worth_a_search(frame, column, RESULTS))
        if fit and fit.is_proven and fit.route.law and not fit.differing and _goes_along(fit):
            _settle(solution, fit)
            solution.borne_out.add(column)
    tried_as_results = _bear_out(solution, targets, RESULTS)
    tried = _bear_out(solution, targets, SUPPORTING)
    for column in sorted(targets, key=lambda own: -own.chance(*RESULTS)):
        if column not in solution.fits and (sense := _claimed(column)) and not _is_upstaged(solution, column, sense):
            fit = (tried_as_results if sense.role in RESULTS and len(targets) == 1 else tried).get(column)
            if not (fit and fit.sense.role is sense.role and _goes_along(fit)):
                fit = best_fit(solution, column, _senses(column, (sense.role,)))
            if fit and _is_no_limit(fit) and (result := tried_as_results.get(column)):
                fit = result
            if fit and not _is_borne_out(fit) and sense.role in (*POWERS, Role.GAIN) and not _is_named(fit):
                continue
            if fit:
                _settle(solution, fit)
            else:
                solution.unread[column] = sense
    if fit := _missing_result(solution, tried_as_results):
        _settle(solution, fit)
    return solution


def _missing_result(solution: Solution, tried: Mapping[Column, Fit | None]) -> Fit | None:
    """A record with a power and a limit has a result between them, even if no figure says that it is one."""
    senses = [fit.sense for fit in solution.fits.values()] + list(solution.unread.values())
    if solution.frame.group is None or any(own.role in (*RESULTS, Role.RATIO, Role.MAX_GAIN) for own in senses):
        return None
    limits = {own.role for own in senses}
    fits = [
        fit
        for fit in tried.values()
        if fit and fit.column.sense is None and LIMIT_OF.get(fit.sense.role) in limits and fit.cost < _UNLIKELY + 1
    ]
    best = max(fits, key=lambda own: own.score, default=None)
    return best if best and _goes_along(best) and best.route.mask % (1 << len(solution.frame.columns)) else None


def _is_no_limit(fit: Fit) -> bool:
    """A figure of the text that is far from every rule's is rather the result that its words may name too."""
    column = fit.column
    is_alone = column.position == 0 and len(column.figures) == 1 and column.first.number.telling_digits > 2
    return is_alone and fit.sense.role in REGULATED and fit.apart > 0.3 and column.chance(*RESULTS) > 0.1


def _is_upstaged(solution: Solution, column: Column, sense: Sense) -> bool:
    """Beside a result that is borne out, one round number in every row is no second one."""
    is_round = column.first.number.step >= 1 and len({str(own) for own in column.figures if own}) == 1
    return is_round and sense.role in RESULTS and any(own.sense == sense for own in solution.borne_out)


def _is_named(fit: Fit) -> bool:
    figure = fit.column.first
    twin = figure.twin or (fit.route.column and fit.route.column.first.twin is figure)
    is_a_used_gain = fit.sense.role is Role.GAIN and fit.column.sense is not None
    return fit.sense in fit.column.cue.said or bool(twin or figure.workings or figure.unit or is_a_used_gain)


def _bear_out(solution: Solution, targets: Sequence[Column], roles: Collection[Role]) -> dict[Column, Fit | None]:
    """The best-supported reading settles the senses of its columns, and the others must go along with it.

    Returns the best fit of each column that none bears out.
    """
    senses = {own: _senses_worth_a_search(solution.frame, own, roles) for own in targets if own not in solution.fits}
    open_fits = {own: best_fit(solution, own, senses[own]) for own in senses if senses[own]}
    while fits := [fit for fit in open_fits.values() if fit and _is_borne_out(fit)]:
        # Decibels and their plain value look the same in any role, so they settle nothing while a law can.
        fit = max(fits, key=lambda own: (own.route.law is not None, not own.differing, own.score))
        if fit.differing and roles is RESULTS and _is_wholly_something_else(solution, fit.column):
            del open_fits[fit.column]
        elif _goes_along(fit):
            _settle(solution, fit)
            solution.borne_out.add(fit.column)
            del open_fits[fit.column]
        else:
            again = best_fit(solution, fit.column, _senses(fit.column, roles))
            open_fits[fit.column] = again if again and _goes_along(again) else None
    return open_fits


def _is_wholly_something_else(solution: Solution, column: Column) -> bool:
    """Where the limit is 1, a column of ratios is also one of densities. Its other rows tell which."""
    may_be_a_ratio = column.sense is None and not (column.cue.unit and column.cue.likeliest in column.cue.said)
    other = best_fit(solution, column, _senses(column, SUPPORTING) + [Sense(Role.RATIO, units.ONE)] * may_be_a_ratio)
    if other and not other.differing and _is_borne_out(other) and _goes_along(other):
        _settle(solution, other)
        solution.borne_out.add(column)
    return column in solution.fits


def _is_borne_out(fit: Fit) -> bool:
    """A supporting figure with no label needs more, since there are so many small sums that it could be."""
    is_expected = fit.sense.role in RESULTS or fit.sense in fit.column.cue.said or fit.column.sense is not None
    if fit.sense.role in (Role.POWER, Role.GAIN) and fit.route.law and fit.agreeing == 1:
        is_expected = bool(fit.column.first.workings) or fit.column.position != 0
    return fit.agreeing > 0 and fit.score > _BORNE_OUT + 1.5 * (not is_expected)


def _senses(column: Column, roles: Collection[Role]) -> list[Sense]:
    costs = {column.sense: 0.0} if column.sense else column.cue.costs
    return [sense for sense, cost in costs.items() if sense.role in roles and cost < DEAREST_SENSE]


def _senses_worth_a_search(frame: Frame, column: Column, roles: Collection[Role]) -> list[Sense]:
    """An unlikely sense is not, for whole numbers or in a table with nothing that a result could start from."""
    senses = _senses(column, roles)
    has_source = frame.group is None or any(own.chance(*_SOURCES) > 0.2 for own in frame.columns if own is not column)
    sample = [figure for figure in column.figures[:20] if figure]
    is_whole = 2 * sum(figure.number.step >= 1 and not figure.workings for figure in sample) > len(sample)
    if column.sense or (has_source and not is_whole):
        return senses
    return [sense for sense in senses if column.cue.costs[sense] < _UNLIKELY]


def _claimed(column: Column) -> Sense | None:
    """The sense in which a column says that it was computed."""
    number = column.first.number
    is_round = number.telling_digits == 1 and (number.value >= 1 or number.text == "0.2") and not column.first.workings
    if is_round and column.chance(*REGULATED) > _MAY_BE_A_LIMIT and len({str(own) for own in column.figures}) == 1:
        return next(iter(_senses(column, REGULATED)), None) if column.chance(*RESULTS, *REGULATED) >= _CLAIMED else None
    for roles in (RESULTS, *((role,) for role in SUPPORTING)):
        if column.chance(*roles) + _DECLARED_TOO * (roles is RESULTS) * column.chance(
            Role.SAFE_DISTANCE
        ) >= _CLAIMED and (senses := _senses(column, roles)):
            return None if senses[0].role is Role.SAFE_DISTANCE and "foreign" in column.cue.tags else senses[0]
    return None


def best_fit(solution: Solution, column: Column, senses: Sequence[Sense]) -> Fit | None:
    """Search near the cheapest route first, and farther only where that leaves a row unexplained."""
    frame = solution.frame
    if frame.context.steps <= 0:
        solution.rivals[column] = []
        return None
    tolerance = frame.context.options.tolerance
    scales = [scale for sense in senses if (scale := Scale(column, sense, frame.sample, tolerance)).rows]
    fits = [fit for scale in scales if scale.cost < scales[0].cost + _NEAR for fit in _fits(solution, scale, _NEAR)]
    best = max(fits, key=lambda fit: fit.score, default=None)
    if best is None or best.differing or best.holes or (best.cost > 1 and best.score < _BORNE_OUT):
        # A dearer route is worth the work only if its evidence could pay for it.
        for scale in (
            own
            for own in scales
            if own.sense.role in RESULTS or (own.cost < 1 and (frame.distinct > 2 or own.sense.role in REGULATED))
        ):
            reach = min(scale.most_evidence - scale.cost - _BORNE_OUT, _FAR)
            reach = max(reach, _OTHER_RULES) if scale.sense.role in REGULATED else reach
            reach = min(reach, _NEAR + 1) if scale.cost > _UNLIKELY else reach
            if reach > _NEAR or (reach > 0 and scale.cost >= scales[0].cost + _NEAR):
                fits += _fits(solution, scale, reach)
    fits.sort(key=lambda fit: -fit.score)
    solution.rivals[column] = fits
    return fits[0] if fits else None


def _fits(solution: Solution, scale: Scale, reach: float) -> list[Fit]:
    if (key := (scale.column, scale.sense, reach)) not in solution.searched:
        solution.searched[key] = list(_weighed(solution.frame, scale, reach))
    return solution.searched[key]


def _weighed(frame: Frame, scale: Scale, reach: float) -> Iterator[Fit]:
    most, best = scale.most_evidence, -math.inf
    # In a sense that it does not claim, a figure counts only if the arithmetic bears it out.
    budget = math.inf if scale.cost < _UNLIKELY or frame.has_working else most - scale.cost - _BORNE_OUT
    routes = Search(frame, scale.column, scale.sense, reach, budget).routes() if budget > 0 else []
    frame.context.steps -= 40 + 3 * len(routes) + len(frame.columns) ** 2 // 4
    first = next((route for route in routes if not route.guess), None)
    cheapest, usual = (first.cost, first.term(scale.rows[0][0])) if first else (0, None)
    tried: set[str] = set()
    for route in routes:
        if most - scale.cost - route.cost < best - 1 and not frame.has_working:
            break
        term = route.term(scale.rows[0][0])
        is_plain = route.cost <= cheapest + _AS_PLAIN or bool(term and usual and term.value.miss(usual.value) < 0.01)
        size = f"{term.value.value:.2g}" if term else ""
        fit = scale.weigh(route, route.cost <= cheapest + _PLAIN or frame.has_working, is_plain, len(tried - {size}))
        tried.add(size)
        if fit:
            best = max(best, fit.score)
            yield fit


def _goes_along(fit: Fit) -> bool:
    leaves = [(leaf.column, leaf.sense) for leaf in fit.route.leaves() if leaf.column]
    return fit.column.sense in (None, fit.sense) and all(
        column.sense in (None, sense) and not column.sources & fit.column.bit for column, sense in leaves
    )


def _settle(solution: Solution, fit: Fit) -> None:
    solution.fits[fit.column] = fit
    solution.searched.clear()
    fit.column.sense = fit.sense
    if not fit.agreeing and fit.sense.role not in RESULTS:
        return
    for leaf in fit.route.leaves():
        if leaf.column and leaf.column.position is not None:
            leaf.column.sense = leaf.sense
            fit.column.sources |= leaf.column.bit | leaf.column.sources
    for column in solution.frame.columns:
        column.sources |= fit.column.sources if column.sources & fit.column.bit else 0
