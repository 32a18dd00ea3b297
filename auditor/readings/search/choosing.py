"""Choose one reading for each column of a frame: first those that the arithmetic bears out, then the likeliest."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from operator import attrgetter

from auditor.cues.senses import Sense
from auditor.readings.search.enumeration import Search
from auditor.readings.search.evidence import BORNE_OUT, Fit, Scale
from auditor.readings.search.frames import DEAREST_SENSE, Frame
from auditor.readings.search.routes import Column
from auditor.rf import units
from auditor.rf.roles import LIMIT_OF, POWERS, REGULATED, RESULTS, Role

SUPPORTING = (*POWERS, Role.GAIN, *REGULATED, Role.RATIO, Role.MARGIN, Role.MAX_GAIN, Role.EFFICIENCY)
_SOURCES = (*POWERS, Role.MEASURED_FIELD, Role.FIELD, Role.DENSITY)
_UNLIKELY = 2.5
_NEAR, _FAR = 1.6, 6.0  # the two reaches of the search
_CLAIM = 3.0  # what it is worth that a group has a plain result, right or wrong
_PLAIN = 1.5  # a route this near the cheapest is weighed even where most rows contradict it
_MAY_BE_A_LIMIT = 0.005
_AS_PLAIN = 0.3
_DECLARED_TOO = 0.4  # a distance is worth a look sooner: whether it is a claim shows in its value
_OTHER_RULES = 3.5  # far enough for the other tier, and for an edition that is not named
_CLAIMED = 0.4  # the chance from which a column is taken to be computed
_by_score = attrgetter("score")


class Solution:
    """`fits` has each target's reading. `unread` has the columns that seem computed, and that no route reaches."""

    def __init__(self, frame: Frame, targets: Sequence[Column]) -> None:
        self.frame = frame
        self.fits: dict[Column, Fit] = {}
        self.borne_out: list[Fit] = []
        self.unread: dict[Column, Sense] = {}
        self.rivals: dict[Column, list[Fit]] = {}
        self._searched: dict[tuple[Column, Sense, float], list[Fit]] = {}  # since the last was settled
        for column in (own for own in targets if own.cue.likeliest.role in RESULTS and len(targets) > 2):
            # A plain result spares the search for its inputs' unlikely senses.
            fit = self._best_fit(column, self._worth_a_search(column, RESULTS))
            if fit and fit.is_proven and fit.route.law and not fit.differing and fit.goes_along:
                self._settle(fit, True)
        as_results, tried = self._bear_out(targets, RESULTS), self._bear_out(targets, SUPPORTING)
        for column in sorted(targets, key=lambda own: -own.chance(*RESULTS)):
            if column not in self.fits and (sense := _claimed(column)):
                fit = (as_results if sense.role in RESULTS and len(targets) == 1 else tried).get(column)
                if not (fit and fit.role is sense.role and fit.goes_along):
                    fit = self._best_fit(column, _senses(column, (sense.role,)))
                if fit is None:
                    self.unread[column] = sense
                elif sense.role not in (*POWERS, Role.GAIN) or fit.is_borne_out or _is_named(fit):
                    self._settle((_is_no_limit(fit) and as_results.get(column)) or fit)
        self._claim_a_result(filter(None, as_results.values()))

    @property
    def worth(self) -> float:
        """How much of the report it explains. A wrong row counts for a reading, since it must keep its place."""
        scale = max(self.frame.distinct / len(self.frame.sample), 1)
        explained = sum(max(fit.net, 0) * scale + 0.7 * sum(map(bool, fit.column.figures)) for fit in self.borne_out)
        labelled = sum(0.3 * sum(map(bool, own.figures)) for own in self.frame.columns if own.cue.is_said)
        return explained + labelled + _CLAIM * any(f.role in RESULTS and f.cost < _UNLIKELY for f in self.fits.values())

    @property
    def is_proven(self) -> bool:
        return any(fit.is_proven and fit.role in RESULTS for fit in self.fits.values())

    def sense_of(self, column: Column) -> Sense:
        return column.sense or self.unread.get(column) or column.cue.likeliest

    def _claim_a_result(self, tried: Iterable[Fit]) -> None:
        """A record with a power and a limit has a result between them, even if no figure says that it is one."""
        roles = {fit.role for fit in self.fits.values()} | {sense.role for sense in self.unread.values()}
        fits = (f for f in tried if not f.column.sense and LIMIT_OF.get(f.role) in roles and f.cost < _UNLIKELY + 1)
        best = max(fits, key=_by_score, default=None)
        is_missing = self.frame.group and roles.isdisjoint((*RESULTS, Role.RATIO, Role.MAX_GAIN))
        if is_missing and best and best.goes_along and any(leaf.column.is_own for leaf in best.leaves):
            self._settle(best)

    def _bear_out(self, targets: Sequence[Column], roles: Collection[Role]) -> dict[Column, Fit | None]:
        """The best-supported reading settles its columns, and the others must go along. Gives the best of the rest."""
        senses = {own: self._worth_a_search(own, roles) for own in targets if own not in self.fits}
        open_fits = {own: self._best_fit(own, senses[own]) for own in senses if senses[own]}
        while fits := [fit for fit in open_fits.values() if fit and fit.is_borne_out]:
            # Decibels and their plain value look the same in any role, so they settle nothing while a law can.
            fit = max(fits, key=lambda own: (own.route.law is not None, not own.differing, own.score))
            fit = (self._as_supporting(fit.column) if fit.differing and roles is RESULTS else None) or fit
            if fit.goes_along:
                self._settle(fit, True)
                del open_fits[fit.column]
            else:
                again = self._best_fit(fit.column, _senses(fit.column, roles))
                open_fits[fit.column] = again if again and again.goes_along else None
        return open_fits

    def _as_supporting(self, column: Column) -> Fit | None:
        """Where the limit is 1, a column of ratios is also one of densities. Its other rows tell which."""
        may_be_a_ratio = column.sense is None and not (column.cue.unit and column.cue.is_said)
        fit = self._best_fit(column, _senses(column, SUPPORTING) + [Sense(Role.RATIO, units.ONE)] * may_be_a_ratio)
        return fit if fit and not fit.differing and fit.is_borne_out and fit.goes_along else None

    def _worth_a_search(self, column: Column, roles: Collection[Role]) -> list[Sense]:
        """An unlikely sense is not, for whole numbers or in a table with nothing that a result could start from."""
        others = (own for own in self.frame.columns if own is not column)
        has_source = self.frame.group is None or any(own.chance(*_SOURCES) > 0.2 for own in others)
        are_whole = [figure.is_whole and not figure.workings for figure in column.figures[:20] if figure]
        is_promising = has_source and 2 * sum(are_whole) <= len(are_whole)
        return _senses(column, roles, DEAREST_SENSE if is_promising else _UNLIKELY)

    def _best_fit(self, column: Column, senses: Sequence[Sense]) -> Fit | None:
        """Search near the cheapest route first, and farther only where that leaves a row unexplained."""
        frame = self.frame
        scales = [own for sense in senses if frame.context.steps > 0 and (own := Scale(frame, column, sense)).rows]
        fits = [fit for scale in scales if scale.cost < scales[0].cost + _NEAR for fit in self._fits(scale, _NEAR)]
        best = max(fits, key=_by_score, default=None)
        is_open = best is None or best.differing or best.holes or (best.cost > 1 and best.score < BORNE_OUT)
        for scale in scales if is_open else ():
            # A dearer route is worth the work only if its evidence could pay for it.
            role, reach = scale.sense.role, min(scale.most_evidence - scale.cost - BORNE_OUT, _FAR)
            reach = max(reach, _OTHER_RULES) if role in REGULATED else reach
            reach = min(reach, _NEAR + 1) if scale.cost > _UNLIKELY else reach
            matters = role in RESULTS or (scale.cost < 1 and (frame.distinct > 2 or role in REGULATED))
            if matters and reach > _NEAR * (scale.cost < scales[0].cost + _NEAR):
                fits += self._fits(scale, reach)
        self.rivals[column] = sorted(fits, key=lambda fit: -fit.score)
        return self.rivals[column][0] if fits else None

    def _fits(self, scale: Scale, reach: float) -> list[Fit]:
        if (key := (scale.column, scale.sense, reach)) not in self._searched:
            self._searched[key] = list(_weighed(self.frame, scale, reach))
        return self._searched[key]

    def _settle(self, fit: Fit, is_borne_out: bool = False) -> None:
        self.fits[fit.column], fit.column.sense = fit, fit.sense
        self.borne_out += [fit] * is_borne_out
        self._searched.clear()
        if fit.agreeing or fit.role in RESULTS:
            for leaf in (leaf for leaf in fit.leaves if leaf.column.is_own):
                leaf.column.sense = leaf.sense
                fit.column.sources |= leaf.column.bit | leaf.column.sources
            for column in self.frame.columns:
                column.sources |= fit.column.sources if column.sources & fit.column.bit else 0


def _is_no_limit(fit: Fit) -> bool:
    """A figure of the text that is far from every rule's is rather the result that its words may name too."""
    is_alone = fit.column.position == 0 and len(fit.column.figures) == 1 and fit.figure.number.telling_digits > 2
    return is_alone and fit.role in REGULATED and fit.apart > 0.3 and fit.column.chance(*RESULTS) > 0.1


def _is_named(fit: Fit) -> bool:
    figure, source = fit.figure, fit.route.column
    is_a_used_gain = fit.role is Role.GAIN and fit.column.sense is not None
    is_twin = figure.twin or (source and source.first.twin is figure)
    return fit.is_said or bool(is_twin or figure.workings or figure.unit or is_a_used_gain)


def _senses(column: Column, roles: Collection[Role], dearest: float = DEAREST_SENSE) -> list[Sense]:
    return [sense for sense, cost in column.costs.items() if sense.role in roles and cost < dearest]


def _claimed(column: Column) -> Sense | None:
    """The sense in which a column says that it was computed."""
    number = column.first.number
    is_round = number.telling_digits == 1 and (number.value >= 1 or number.text == "0.2") and not column.first.workings
    if is_round and column.chance(*REGULATED) > _MAY_BE_A_LIMIT and len(set(map(str, column.figures))) == 1:
        return next(iter(_senses(column, REGULATED)), None) if column.chance(*RESULTS, *REGULATED) >= _CLAIMED else None
    for roles in (RESULTS, *((role,) for role in SUPPORTING)):
        chance = column.chance(*roles) + (_DECLARED_TOO * column.chance(Role.SAFE_DISTANCE) if roles is RESULTS else 0)
        if chance >= _CLAIMED and (senses := _senses(column, roles)):
            return None if senses[0].role is Role.SAFE_DISTANCE and "foreign" in column.cue.tags else senses[0]
    return None


def _weighed(frame: Frame, scale: Scale, reach: float) -> Iterator[Fit]:
    most, best, row = scale.most_evidence - scale.cost, -math.inf, scale.rows[0][0]
    # In a sense that it does not claim, a figure counts only if the arithmetic bears it out.
    budget = math.inf if scale.cost < _UNLIKELY or frame.has_working else most - BORNE_OUT
    routes = Search(frame, scale.column, scale.sense, reach, budget).routes() if budget > 0 else []
    frame.context.steps -= 40 + 3 * len(routes) + len(frame.columns) ** 2 // 4
    cheapest, usual = next(((route.cost, route.term(row)) for route in routes if not route.guess), (0, None))
    tried: set[str] = set()
    for route in routes:
        if most - route.cost < best - 1 and not frame.has_working:
            break
        term, in_full = route.term(row), route.cost <= cheapest + _PLAIN or frame.has_working
        is_plain = route.cost <= cheapest + _AS_PLAIN or bool(term and usual and term.value.miss(usual.value) < 0.01)
        tried.add(f"{term.value.value:.2g}" if term else "")
        if fit := scale.weigh(route, in_full, is_plain, len(tried)):
            best = max(best, fit.score)
            yield fit
