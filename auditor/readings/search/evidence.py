"""How much it tells that a route gives a column's figures. One scale for all of it: log odds."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from auditor.cues.senses import Sense
from auditor.figures.figure import Figure
from auditor.figures.numbers import Number
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column, Leaf, Route
from auditor.readings.terms import Term, stated_interval
from auditor.rf.interval import Interval
from auditor.rf.roles import REGULATED, RESULTS, Role

PROVEN = 6.0  # filings with shuffled numbers reach it in under one group of 1,000: see docs/accuracy.md
BORNE_OUT = 1.0
_SPREAD = 4.0  # a figure of a given role could lie anywhere within a factor of about e⁴
_NARROWEST = 0.0015  # π = 3.14 and the like blur anything finer
_CLOSE = 0.004
_UNCUED = 5.0
_SOME_ROW_WRONG = 2.0
_NEARER_RULE, _NEARER = 0.3, 0.7
_USUAL_SLIP, _FARTHEST = math.log(2), 1.2
_NO_VALUE = 0.7
_LEAST_ROWS_TO_IMPLY = 3


@dataclass(slots=True, eq=False)
class Fit:
    """A route to a column in a sense. Of the distinct rows, `agreeing` give evidence and `differing` do not."""

    column: Column
    sense: Sense
    role: Role
    figure: Figure  # the column's first
    route: Route
    cost: float
    evidence: float
    score: float  # the evidence, less the cost and what the other rows take off
    agreeing: int
    differing: int
    holes: int
    apart: float

    @property
    def net(self) -> float:
        """What counts towards proof. A bonus helps to choose a reading, and shows nothing."""
        return self.evidence - max(self.cost, 0)

    @property
    def leaves(self) -> list[Leaf]:
        return self.route.leaves()

    @property
    def is_said(self) -> bool:
        return self.sense in self.column.cue.said

    @property
    def is_proven(self) -> bool:
        is_lone = self.agreeing + self.differing == 1  # most of what chance gives is one record
        return self.net >= PROVEN + is_lone and self.agreeing >= self.differing

    @property
    def is_borne_out(self) -> bool:
        """A supporting figure with no label needs more, since there are so many small sums that it could be."""
        is_expected = self.role in RESULTS or self.is_said or self.column.sense is not None
        if self.role in (Role.POWER, Role.GAIN) and self.route.law and self.agreeing == 1:
            is_expected = bool(self.figure.workings) or self.column.position != 0
        return self.agreeing > 0 and self.score > BORNE_OUT + 1.5 * (not is_expected)

    @property
    def goes_along(self) -> bool:
        """With the senses that are settled, and without going round in a circle."""
        bit = self.column.bit
        agree = (own.column.sense in (None, own.sense) and not own.column.sources & bit for own in self.leaves)
        return self.column.sense in (None, self.sense) and all(agree)

    def uses(self, column: Column) -> bool:
        return bool((self.column.bit | self.route.mask) & column.bit)

    def __str__(self) -> str:
        return f"{self.sense} = {self.route}"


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
    return max(min(evidence, math.log(10) * number.telling_digits - 0.5 * (not is_nearest)), 0.1 * is_nearest)


class Scale:
    """Weighs routes against the sampled rows of a column."""

    def __init__(self, frame: Frame, column: Column, sense: Sense) -> None:
        self.column, self.sense, self.tolerance = column, sense, frame.tolerance
        self.cost = 0 if column.sense else column.cue.costs.get(sense, _UNCUED)
        self.rows = [(at, f.number, stated_interval(f, *sense)) for at in frame.sample if (f := column.figures[at])]

    @cached_property
    def most_evidence(self) -> float:
        """What a route would get if every row agreed with it."""
        distinct = {number.value: (number, stated) for _, number, stated in self.rows}.values()
        return sum(agreement(stated, Interval.exact(stated.value), number, 0) or 0 for number, stated in distinct)

    def weigh(self, route: Route, in_full: bool, is_plain: bool, tried: int) -> Fit | None:
        """Unless it is weighed in full, a route that most rows contradict gives nothing. Only a plain route is allowed
        the tolerance. The more values were `tried`, the likelier that one fits by chance.
        """
        evidence, differing, holes, apart, (role, unit) = 0.0, 0, 0, 0.0, self.sense
        seen: set[tuple[float, float]] = set()
        for row, number, stated in self.rows:
            if (term := route.term(row)) is None:
                holes += 1
            elif (key := (number.value, term.value.value)) not in seen:
                seen.add(key)
                own = agreement(stated, term.value, number, self.tolerance if is_plain else min(self.tolerance, _CLOSE))
                if own is None:
                    differing, apart = differing + 1, _apart(role, stated.value, term.value.value, apart)
                    if not in_full and (2 * differing > len(self.rows) or differing == len(seen) == 3):
                        return None
                elif not (term.figure and term.unit is unit) and not _only_repeats(number, role, term):
                    evidence += own
        agreeing, missed = len(seen) - differing, differing + holes
        cost = self.cost + route.cost + math.log(tried) * (role not in REGULATED)
        is_weak = role in RESULTS and evidence < cost
        if not seen or (route.guess and (is_weak or not _may_guess(route, agreeing, differing))):
            return None
        # Where some rows differ, the more ways there are to choose which, the less the others tell.
        wrong = _SOME_ROW_WRONG + math.log(math.comb(agreeing + missed, missed)) if differing else 0
        weights = cost, evidence, evidence - cost - wrong - _NO_VALUE * holes - apart
        return Fit(self.column, self.sense, role, self.column.first, route, *weights, agreeing, differing, holes, apart)


def _apart(role: Role, stated: float, value: float, so_far: float) -> float:
    """Of two readings that both differ from a figure, the nearer was probably meant."""
    if min(stated, value) <= 0:
        return so_far
    distance = abs(math.log(stated / value))
    return _NEARER_RULE * distance if role in REGULATED else min(_NEARER * max(distance - _USUAL_SLIP, 0), _FARTHEST)


def _only_repeats(number: Number, role: Role, term: Term) -> bool:
    """A figure that equals its source shows no law, nor does a result with the digits of an input of another kind."""
    others = [own for own in term.leaves() if own.role != role] if role in RESULTS and number.telling_digits > 2 else []
    return any(own.figure and own.figure.value == number.value for own in (term, *others))


def _may_guess(route: Route, agreeing: int, differing: int) -> bool:
    implies = any(leaf.column.first.implied and leaf.column.first.start < 0 for leaf in route.leaves())
    return agreeing > differing and (agreeing >= _LEAST_ROWS_TO_IMPLY or not implies)
