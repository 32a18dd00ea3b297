"""A way to get a role's value for every record of a group: one column, or a law over other routes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from auditor.cues.senses import Cue, Sense
from auditor.figures.figure import Figure
from auditor.layouts.group import Cell
from auditor.readings.terms import Term, leaf
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.laws import FACTOR_LAWS, Law
from auditor.rf.roles import FACTORS, POWERS, Role
from auditor.rf.units import Unit

Reader = Callable[[Figure, Role, Unit], Term]
_NEUTRAL = Term(Interval.exact(1), "1")
_TOLERANCE = next(law for law in FACTOR_LAWS if law.takes[1] is Role.TOLERANCE)


@dataclass(slots=True, eq=False)
class Column:
    """A figure or a hole for each record. `position` is its place among the group's own; others have none.

    `sense` is set once a calculation has settled it, and `sources` then has the columns that it follows from.
    """

    figures: Sequence[Cell]
    cue: Cue
    bit: int
    position: int | None = None
    sense: Sense | None = None
    sources: int = 0
    quotes: Figure | None = None
    first: Figure = field(init=False)

    def __post_init__(self) -> None:
        self.first = next(figure for figure in self.figures if figure)

    def chance(self, *roles: Role) -> float:
        return float(self.sense.role in roles) if self.sense else self.cue.chance(*roles)


@dataclass(slots=True, eq=False)
class Route:
    """`mask` has a bit for each column that it uses. A route without a law reads `cells` of `column` in `sense`."""

    cost: float
    mask: int
    law: Law | None = None
    arguments: tuple[Route, ...] = ()
    column: Column | None = None
    sense: Sense | None = None
    cells: Sequence[Cell] = ()
    read: Reader = leaf
    guess: bool = False
    terms: dict[int, Term | None] = field(default_factory=dict)

    def term(self, row: int) -> Term | None:
        if row not in self.terms:
            try:
                self.terms[row] = self._applied(row) if self.law else self._read(row)
            except ArithmeticError:
                self.terms[row] = None
        return self.terms[row]

    def _read(self, row: int) -> Term | None:
        assert self.sense is not None and self.column is not None
        figure, (role, unit) = self.cells[row], self.sense
        if figure is None:
            return _NEUTRAL if role in FACTORS else None
        # A column may mix units, as in 900 MHz and 2.4 GHz.
        is_own = figure.unit and figure.unit.dimension is unit.dimension and figure.unit is not self.column.cue.unit
        term = self.read(figure, role, figure.unit if figure.unit and is_own else unit)
        term.quotes = self.column.quotes
        return term

    def _applied(self, row: int) -> Term | None:
        law = self.law
        assert law is not None
        arguments = []
        for argument in self.arguments:
            if (term := argument.term(row)) is None:
                return None
            arguments.append(term)
        if arguments and arguments[-1] is _NEUTRAL:
            return arguments[0]
        value = law.function(*[term.value for term in arguments])
        role = arguments[0].role if law in FACTOR_LAWS else law.gives
        return Term(value, law.template, role, law.function, tuple(arguments), law) if value.finite else None

    def leaves(self) -> list[Route]:
        return [self] if self.column else [leaf for argument in self.arguments for leaf in argument.leaves()]

    def laws(self) -> list[Law]:
        return [self.law, *(law for argument in self.arguments for law in argument.laws())] if self.law else []

    @property
    def has_tolerance(self) -> bool:
        """Whether it reads "10 ± 1 dBm" as 11 dBm."""
        return self.read is _with_tolerance

    def plus(self, cost: float) -> Route:
        """The same route at another price. The two share what has been worked out."""
        if not cost:
            return self
        return Route(
            self.cost + cost,
            *(self.mask, self.law, self.arguments, self.column, self.sense, self.cells, self.read, self.guess),
            self.terms,
        )

    def __str__(self) -> str:
        if self.law:
            return self.law.template.format(*map(str, self.arguments))
        assert self.sense is not None
        return f"{self.sense.role.public}{f' in {self.sense.unit.symbol}' if self.sense.unit.symbol else ''}"


def over(law: Law, arguments: Sequence[Route], cost: float) -> Route:
    mask, guess = 0, law.guess
    for argument in arguments:
        cost += argument.cost
        mask |= argument.mask
        guess = guess or argument.guess
    return Route(cost, mask, law, tuple(arguments), guess=guess)


def readings_of(column: Column, sense: Sense, cost: float) -> Iterator[Route]:
    """A column in one sense, in each way that its cells may be meant."""
    for cells, filling in _fillings(column.figures, sense.role):
        for read, extra in _readers(column, sense):
            yield Route(cost + filling + extra, column.bit, column=column, sense=sense, cells=cells, read=read)


def _fillings(cells: Sequence[Cell], role: Role) -> Iterator[tuple[Sequence[Cell], float]]:
    """A cell that is merged over several rows is printed in the first of them, or in the middle."""
    yield cells, 0
    if all(cells):
        return
    filled = [at for at, figure in enumerate(cells) if figure]
    if not (role in FACTORS and next(filter(None, cells)).implied):
        above, nearest, last = [], [], 0
        for at in range(len(cells)):
            last += last + 1 < len(filled) and filled[last + 1] <= at
            is_nearer = last + 1 < len(filled) and filled[last + 1] - at < abs(at - filled[last])
            above.append(cells[filled[last]])
            nearest.append(cells[filled[last + is_nearer]])
        yield above, 0.4 + 0.5 * (role in FACTORS)
        if nearest != above:
            yield nearest, 0.4 + 0.5 * (role in FACTORS) - 0.1 * (filled[0] > 0)


def _readers(column: Column, sense: Sense) -> Iterator[tuple[Reader, float]]:
    sample = (
        [figure for figure in column.figures[:200] if figure]
        if column.figures[0] is not column.figures[-1]
        else [column.first]
    )
    if sense.role in POWERS and any(figure.number.tolerance for figure in sample):
        yield _with_tolerance, 0
        yield leaf, 1.2
    else:
        yield leaf, 0
    if sense.unit.decibels and any(figure.maybe_negative for figure in sample):
        yield _negated, 0.3
    if sense.role is Role.BAND and any(figure.twin for figure in sample):
        yield _downlink, 1.5
    if sense.role is Role.DUTY and sample[0].implied and "push" not in sample[0].number.text.lower():
        yield _of_longer_frame, 0.3
    if (
        sense == (Role.FREQUENCY, units.GHZ)
        and sample[0].operand
        and not (sample[0].unit or column.quotes or "root" in column.cue.tags)
    ):
        yield _root_taken, 1.5
    if sense.role is Role.DISTANCE and sample[0].operand and sample[0].unit is None:
        root = math.sqrt(abs(sample[0].number.value))
        if root > 2 and round(root, 1) == root:
            yield _square_taken, -0.3 if root >= 10 and root % 5 == 0 else 0.5
        if sample[0].number.text.endswith("2") and len(sample[0].number.text) > 1:
            yield _square_lost, -0.5 if sample[0].number.text[-2] in "05" else 0.3


def _with_tolerance(figure: Figure, role: Role, unit: Unit) -> Term:
    nominal, tolerance = leaf(figure, role, unit), figure.number.tolerance
    if not tolerance:
        return nominal
    raised = Term(Interval.exact(10 ** (tolerance / 10)), f"{tolerance:g} dB", Role.TOLERANCE, unit=units.DB)
    return Term(
        nominal.value * raised.value, _TOLERANCE.template, role, _TOLERANCE.function, (nominal, raised), _TOLERANCE
    )


def _as(figure: Figure, role: Role, unit: Unit, value: float, text: str) -> Term:
    term = leaf(replace(figure, number=replace(figure.number, value=value, text=text)), role, unit)
    term.figure = figure
    return term


def _negated(figure: Figure, role: Role, unit: Unit) -> Term:
    number = figure.number
    return (
        _as(figure, role, unit, -number.value, f"-{number.text}") if figure.maybe_negative else leaf(figure, role, unit)
    )


def _downlink(figure: Figure, role: Role, unit: Unit) -> Term:
    return leaf(figure.twin or figure, role, unit)


def _of_longer_frame(figure: Figure, role: Role, unit: Unit) -> Term:
    """A GSM frame is 8.3 bursts long."""
    return _as(figure, role, unit, figure.number.value * 8 / 8.3, f"{figure.number.value * 8:g}/8.3")


def _square_taken(figure: Figure, role: Role, unit: Unit) -> Term:
    """The 400 of 4π × 400."""
    value = math.sqrt(abs(figure.number.value))
    return _as(figure, role, unit, value, f"{value:g}")


def _root_taken(figure: Figure, role: Role, unit: Unit) -> Term:
    """The 1.57 that stands for √2.48."""
    number = figure.number
    root = Interval.around(number.value, number.step / 2)
    return Term(unit.to_base(root * root), f"{number.text}² {unit.symbol}", role, figure=figure, unit=unit)


def _square_lost(figure: Figure, role: Role, unit: Unit) -> Term:
    """The 202 that was 20²."""
    try:
        return _as(figure, role, unit, float(figure.number.text[:-1].replace(",", ".")), figure.number.text[:-1])
    except ValueError as error:
        raise ArithmeticError(str(error)) from error
