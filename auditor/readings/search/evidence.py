"""How much it tells that a route gives a column's figures. One scale for all of it: log odds."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from auditor.cues.senses import Sense
from auditor.figures.numbers import Number
from auditor.readings.search.routes import Column, Route
from auditor.readings.terms import Term, stated_interval
from auditor.rf.interval import Interval
from auditor.rf.roles import REGULATED, RESULTS

PROVEN = 6.0  # above all that filings with shuffled numbers reach: see docs/accuracy.md
_SPREAD = 4.0  # a figure of a given role could lie anywhere within a factor of about e⁴
_NARROWEST = 0.0015  # π = 3.14 and the like blur anything finer
_CLOSE = 0.004
_UNCUED = 5.0
_PER_DIGIT = math.log(10)
_SOME_ROW_WRONG = 2.0
_NEARER_RULE, _NEARER = 0.3, 0.7
_USUAL_SLIP, _FARTHEST = math.log(2), 1.2
_NO_VALUE = 0.7
_LEAST_ROWS_TO_IMPLY = 3


@dataclass(frozen=True, slots=True)
class Fit:
    """A route to a column in a sense. Of the distinct rows, `agreeing` give `evidence` and `differing` do not."""

    column: Column
    sense: Sense
    route: Route
    cost: float
    evidence: float
    agreeing: int
    differing: int
    holes: int
    apart: float = 0

    @property
    def score(self) -> float:
        """Where some rows differ, the more ways there are to choose which, the less the others tell."""
        missed = self.differing + self.holes
        wrong = _SOME_ROW_WRONG + math.log(math.comb(self.agreeing + missed, missed)) if self.differing else 0
        return self.evidence - self.cost - wrong - _NO_VALUE * self.holes - self.apart

    @property
    def is_proven(self) -> bool:
        return self.evidence - self.cost >= PROVEN and self.agreeing >= self.differing


def agreement(stated: Interval, value: Interval, number: Number, tolerance: float) -> float | None:
    """None where they differ. Four digits that agree tell much, and a 1.0 nearly nothing."""
    miss = value.miss(stated)
    if miss > tolerance:
        return None
    if value.value <= 0:
        return 0.0
    own = stated.high - stated.low
    width = max((own + value.high - value.low) / value.value, _NARROWEST) + 4 * miss
    is_nearest = max(value.low - stated.value, stated.value - value.high) <= own / 4 + _NARROWEST * value.value
    evidence = math.log(_SPREAD / width) + 0.5 * is_nearest - (miss > _NARROWEST)
    return max(min(evidence, _PER_DIGIT * number.telling_digits - 0.5 * (not is_nearest)), 0.1 * is_nearest)


class Scale:
    """Weighs routes against some rows of a column."""

    def __init__(self, column: Column, sense: Sense, rows: Iterable[int], tolerance: float) -> None:
        self.column, self.sense, self.tolerance = column, sense, tolerance
        self.cost = 0 if column.sense else column.cue.costs.get(sense, _UNCUED)
        cells = [(row, figure) for row in rows if (figure := column.figures[row])]
        self.rows = [(row, figure.number, stated_interval(figure, *sense)) for row, figure in cells]

    @cached_property
    def most_evidence(self) -> float:
        """What a route would get if every row agreed with it."""
        return sum(
            {
                number.value: agreement(own, Interval.exact(own.value), number, 0) or 0 for _, number, own in self.rows
            }.values()
        )

    def weigh(self, route: Route, in_full: bool, is_plain: bool, tried: int) -> Fit | None:
        """Unless it is weighed in full, a route that most rows contradict gives nothing. Only the plainest
        route is allowed the tolerance: any other must fit closely.

        `tried` counts the cheaper routes: the more there were, the likelier that one fits by chance.
        """
        evidence, differing, holes, apart = 0.0, 0, 0, 0.0
        seen: set[tuple[float, float]] = set()
        for row, number, stated in self.rows:
            term = route.term(row)
            if term is None:
                holes += 1
            elif (key := (number.value, term.value.value)) not in seen:
                seen.add(key)
                own = agreement(stated, term.value, number, self.tolerance if is_plain else min(self.tolerance, _CLOSE))
                if own is None:
                    differing += 1
                    if min(stated.value, term.value.value) > 0:
                        apart = self._apart(abs(math.log(stated.value / term.value.value)))
                    if not in_full and (2 * differing > len(self.rows) or differing == len(seen) == 3):
                        return None
                elif not self._only_repeats(term, number):
                    evidence += own
        agreeing = len(seen) - differing
        cost = self.cost + route.cost + math.log(tried + 1) * (self.sense.role not in REGULATED)
        is_weak = self.sense.role in RESULTS and evidence < cost
        if not seen or (route.guess and (is_weak or not _may_guess(route, agreeing, differing))):
            return None
        return Fit(self.column, self.sense, route, cost, evidence, agreeing, differing, holes, apart)

    def _apart(self, distance: float) -> float:
        """Of two readings that both differ from a figure, the nearer was probably meant."""
        if self.sense.role in REGULATED:
            return _NEARER_RULE * distance
        return min(_NEARER * max(distance - _USUAL_SLIP, 0), _FARTHEST)

    def _only_repeats(self, term: Term, number: Number) -> bool:
        """A figure that only equals another shows no law."""
        return term.figure is not None and (term.unit is self.sense.unit or term.figure.number.value == number.value)


def _may_guess(route: Route, agreeing: int, differing: int) -> bool:
    implies = any(leaf.column and leaf.column.first.implied and leaf.column.first.start < 0 for leaf in route.leaves())
    return agreeing > differing and (agreeing >= _LEAST_ROWS_TO_IMPLY or not implies)
