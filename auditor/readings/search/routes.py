"""A way to get a role's value for every record of a group: one column, or a law over other routes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from auditor.cues.senses import Cue, Sense
from auditor.figures.figure import Cell, Figure
from auditor.readings.terms import Term, leaf
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.laws import FACTOR_LAWS, Law
from auditor.rf.roles import FACTORS, POWERS, Role

Meant = Callable[[Figure], Figure]
_NEUTRAL = Term(Interval.exact(1), "1")
_TOLERANCE = next(law for law in FACTOR_LAWS if law.takes[1] is Role.TOLERANCE)


@dataclass(slots=True, eq=False)
class Column:
    """A figure or a hole for each record. `position` is its place among the group's own, and -1 outside them.

    `sense` is set once a calculation has settled it, and `sources` then has the columns that it follows from.
    """

    figures: Sequence[Cell]
    cue: Cue
    bit: int
    position: int = -1
    sense: Sense | None = None
    sources: int = 0
    quotes: Figure | None = None
    first: Figure = field(init=False)
    is_own: bool = field(init=False)

    def __post_init__(self) -> None:
        self.first, self.is_own = next(filter(None, self.figures)), self.position >= 0

    @property
    def costs(self) -> Mapping[Sense, float]:
        return {self.sense: 0.0} if self.sense else self.cue.costs

    def chance(self, *roles: Role) -> float:
        return float(self.sense.role in roles) if self.sense else self.cue.chance(*roles)

    def unit_of(self, figure: Figure, usual: units.Unit) -> units.Unit:
        """A column may mix units, as in 900 MHz and 2.4 GHz."""
        own = figure.unit
        return own if own and own.dimension is usual.dimension and own is not self.cue.unit else usual


@dataclass(slots=True, eq=False)
class Leaf:
    """Reads `cells` of `column` in `sense`. With `has_tolerance`, it reads "10 ± 1 dBm" as 11 dBm."""

    cost: float
    mask: int  # a bit for each column that it uses
    column: Column
    sense: Sense
    cells: Sequence[Cell]
    meant: Meant | None = None
    has_tolerance: bool = False
    guess: bool = False
    terms: dict[int, Term | None] = field(default_factory=dict)
    law: None = None

    def work_out(self, row: int) -> Term | None:
        figure, (role, unit) = self.cells[row], self.sense
        if figure is None:
            return _NEUTRAL if role in FACTORS else None
        term = leaf(self.meant(figure) if self.meant else figure, role, self.column.unit_of(figure, unit))
        term.figure, term.quotes = figure, self.column.quotes
        if not (self.has_tolerance and (decibels := figure.number.tolerance)):
            return term
        more = Term(Interval.exact(10 ** (decibels / 10)), f"{decibels:g} dB", Role.TOLERANCE, unit=units.DB)
        return Term(term.value * more.value, _TOLERANCE.template, role, _TOLERANCE.function, (term, more), _TOLERANCE)

    def term(self, row: int) -> Term | None:
        return self.terms[row] if row in self.terms else _kept(self, row)

    def leaves(self) -> list[Leaf]:
        return [self]

    def plus(self, cost: float) -> Leaf:
        """The same route at another price. The two share what has been worked out."""
        own = self.mask, self.column, self.sense, self.cells, self.meant, self.has_tolerance, self.guess, self.terms
        return Leaf(self.cost + cost, *own) if cost else self

    def __str__(self) -> str:
        return str(self.sense)


@dataclass(slots=True, eq=False)
class Step:
    cost: float
    mask: int
    law: Law
    arguments: Sequence[Route]
    guess: bool
    terms: dict[int, Term | None]
    column: None = None
    has_tolerance: bool = False

    def work_out(self, row: int) -> Term | None:
        law, arguments = self.law, []
        for argument in self.arguments:
            if (term := argument.term(row)) is None:
                return None
            arguments.append(term)
        if arguments and arguments[-1] is _NEUTRAL:
            return arguments[0]
        value = law.function(*[term.value for term in arguments])
        role = arguments[0].role if law in FACTOR_LAWS else law.gives
        return Term(value, law.template, role, law.function, tuple(arguments), law) if value.finite else None

    def term(self, row: int) -> Term | None:
        return self.terms[row] if row in self.terms else _kept(self, row)

    def leaves(self) -> list[Leaf]:
        return [leaf for argument in self.arguments for leaf in argument.leaves()]

    def plus(self, cost: float) -> Step:
        return Step(self.cost + cost, self.mask, self.law, self.arguments, self.guess, self.terms) if cost else self

    def __str__(self) -> str:
        return self.law.template.format(*self.arguments)


Route = Leaf | Step


def _kept(route: Route, row: int) -> Term | None:
    try:
        return route.terms.setdefault(row, route.work_out(row))
    except ArithmeticError:
        return route.terms.setdefault(row, None)


def over(law: Law, arguments: Sequence[Route], cost: float) -> Step:
    mask, guess = 0, law.guess
    for argument in arguments:
        cost, mask, guess = cost + argument.cost, mask | argument.mask, guess or argument.guess
    return Step(cost, mask, law, arguments, guess, {})


def readings_of(column: Column, sense: Sense, cost: float) -> Iterator[Leaf]:
    """A column in one sense, in each way that its cells may be meant."""
    is_constant = column.figures[0] and column.figures[0] is column.figures[-1]
    sample = [column.first] if is_constant else [*filter(None, column.figures[:200])] or [column.first]
    has_tolerance = sense.role in POWERS and any(figure.number.tolerance for figure in sample)
    for cells, filling in _fillings(column, sense.role):
        if has_tolerance:
            yield Leaf(cost + filling, column.bit, column, sense, cells, None, True)
        for meant, extra in ((None, 1.2 * has_tolerance), *_other_meanings(sample, sense)):
            yield Leaf(cost + filling + extra, column.bit, column, sense, cells, meant)


def _fillings(column: Column, role: Role) -> Iterator[tuple[Sequence[Cell], float]]:
    """A cell that is merged over several rows is printed in the first of them, or in the middle."""
    yield (cells := column.figures), 0
    if all(cells) or (role in FACTORS and column.first.implied):
        return
    filled = [at for at, figure in enumerate(cells) if figure]
    above, nearest, last = [], [], 0
    for at in range(len(cells)):
        last += last + 1 < len(filled) and filled[last + 1] <= at
        is_nearer = last + 1 < len(filled) and filled[last + 1] - at < abs(at - filled[last])
        above.append(cells[filled[last]])
        nearest.append(cells[filled[last + is_nearer]])
    yield above, 0.4 + 0.5 * (role in FACTORS)
    if nearest != above:
        yield nearest, 0.4 + 0.5 * (role in FACTORS) - 0.1 * (filled[0] > 0)


def _other_meanings(sample: Sequence[Figure], sense: Sense) -> Iterator[tuple[Meant, float]]:
    first, text = sample[0], sample[0].number.text
    if sense.unit.decibels and any(figure.maybe_negative for figure in sample):
        yield lambda own: own.negated() if own.maybe_negative else own, 0.3
    if sense.role is Role.DUTY and first.implied and "push" not in text.lower():  # a GSM frame is 8.3 bursts long
        yield lambda own: own.meaning(own.value * 8 / 8.3, f"{own.value * 8:g}/8.3"), 0.3
    if sense.role is Role.DISTANCE and first.operand and first.unit is None:
        if (root := math.sqrt(abs(first.value))) > 2 and round(root, 1) == root:  # the 400 of 4π × 400
            yield lambda own: own.meaning(root, f"{root:g}"), -0.3 if root >= 10 and root % 5 == 0 else 0.5
        if text[-1] == "2" and (base := text[:-1].replace(",", ".")).replace(".", "", 1).isdecimal():  # 202 was 20²
            yield lambda own: own.meaning(float(base), text[:-1]), -0.5 if text[-2] in "05" else 0.3
