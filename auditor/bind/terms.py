"""A reading of a calculation: a tree of formulas whose leaves are printed figures."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product

from auditor.extract.figures import Figure, Role
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.units import Dimension, Unit

MAX_READINGS = 48
_PRODUCT = "{0} × {1}"
Corrections = Mapping[Figure, Interval]


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    """A value in base units. `cost` ranks readings, the likeliest lowest; `doubt` says why this one is a guess.

    `rule` names the table or formula of a regulation that the value comes from; `short` stands for the term
    inside another.
    """

    value: Interval
    template: str
    function: Callable[..., Interval] | None = None
    arguments: tuple[Term, ...] = ()
    figure: Figure | None = None
    unit: Unit | None = None
    cost: float = 0
    doubt: str = ""
    rule: object = None
    short: str = ""

    @property
    def text(self) -> str:
        if not self.arguments:
            return self.template
        if self.template == _PRODUCT and all(part.unit and part.unit.decibels for part in self.arguments):
            return f"({self.arguments[0].text} + {self.arguments[1].text})".replace("+ -", "− ")
        texts = (argument.short or argument.text for argument in self.arguments)
        return self.template.format(
            *(
                f"({text})" if f"/ {{{at}}}" in self.template and _is_product(text) else text
                for at, text in enumerate(texts)
            )
        )

    def leaves(self) -> Iterator[Term]:
        if self.figure is not None:
            yield self
        for argument in self.arguments:
            yield from argument.leaves()

    def figures(self, *roles: Role) -> list[Figure]:
        return [leaf.figure for leaf in self.leaves() if leaf.figure and (not roles or leaf.figure.role in roles)]

    def corrected(self, corrections: Corrections) -> Interval:
        """The value with some figures replaced. An operand follows the figure that it quotes."""
        if self.figure is not None:
            quoted = self.figure.twin if self.figure.column == "operand" else None
            return corrections.get(self.figure) or (corrections.get(quoted) if quoted else None) or self.value
        if self.function is None:
            return self.value
        return self.function(*(argument.corrected(corrections) for argument in self.arguments))

    def plus(self, cost: float, doubt: str = "") -> Term:
        return replace(self, cost=self.cost + cost, doubt=self.doubt or doubt) if cost or doubt else self


def _is_product(text: str) -> bool:
    return (" × " in text or " / " in text) and not (text.startswith(("(", "√(", "10^(")) and text.endswith(")"))


def constant(value: float, text: str, cost: float = 0) -> Term:
    return Term(Interval.exact(value), text, cost=cost)


def leaf(figure: Figure, unit: Unit, cost: float = 0, doubt: str = "", exact: bool = False) -> list[Term]:
    """A printed figure as an input; nothing where its value is impossible."""
    radius = 0 if exact else input_radius(figure, unit)
    try:
        value = unit.to_base(Interval.around(figure.number.value, radius))
    except ArithmeticError:
        return []
    if unit.dimension is not Dimension.DECIBEL and value.low < 0 <= value.value:
        value = Interval(0, value.value, value.high)
    text = f"{figure.number.text} {unit.symbol}".strip()
    return [Term(value, text, figure=figure, unit=unit, cost=cost, doubt=doubt)] if value.finite else []


def input_radius(figure: Figure, unit: Unit) -> float:
    """Declared values (20 cm, 2 dBi, 18 dBm) are exact; the others may have been rounded."""
    number = figure.number
    if figure.role in (
        Role.DISTANCE,
        Role.TEST_DISTANCE,
        Role.FREQUENCY,
        Role.CHAINS,
        Role.TOLERANCE,
        Role.SAR_LIMIT,
        Role.REFLECTION,
    ):
        return 0
    if unit.decibels or figure.role in (Role.DUTY, Role.LIMIT):
        return 0 if (number.value * 2) % 1 == 0 or number.value == 0.2 else number.step / 2
    if number.step >= 1 and not (unit is units.MW and number.value > 1):
        return 0
    return 0 if number.value == 1 else number.step / 2


def stated_interval(figure: Figure, unit: Unit) -> Interval:
    """Everything that rounds to a printed result, up or down. Nobody rounds a limit of 0.55 to 1."""
    value, step = figure.number.value, figure.number.step
    radius = 0.999 * step
    if step >= 1:
        radius = (
            step / 2
            if unit.decibels
            else min(radius, abs(value) * (0.05 if figure.role is Role.LIMIT else 0.5) or radius)
        )
    return unit.to_base(Interval.around(value, radius))


def combine(
    function: Callable[..., Interval], template: str, *options: Iterable[Term], cost: float = 0, rule: object = None
) -> list[Term]:
    """The formula applied to each combination of its inputs' readings, the likeliest first."""
    combinations = sorted(product(*options), key=lambda arguments: sum(argument.cost for argument in arguments))
    terms = []
    for arguments in combinations[: 4 * MAX_READINGS]:
        try:
            value = function(*(argument.value for argument in arguments))
        except ArithmeticError:
            continue
        if value.finite:
            doubt = next((argument.doubt for argument in arguments if argument.doubt), "")
            terms.append(
                Term(
                    value,
                    template,
                    function,
                    arguments,
                    cost=cost + sum(a.cost for a in arguments),
                    doubt=doubt,
                    rule=rule,
                )
            )
    return terms


def times(*options: Iterable[Term], cost: float = 0) -> list[Term]:
    return combine(operator.mul, _PRODUCT, *options, cost=cost)


def over(*options: Iterable[Term], cost: float = 0) -> list[Term]:
    return combine(operator.truediv, "{0} / {1}", *options, cost=cost)


def total(parts: Iterable[Term], cost: float = 0) -> list[Term]:
    own = [replace(part, cost=0) for part in parts]
    if len(own) < 2:
        return []
    template = "(" + " + ".join(f"{{{index}}}" for index in range(len(own))) + ")"
    return combine(lambda *values: sum(values, Interval.exact(0)), template, *([part] for part in own), cost=cost)


def likeliest(terms: Iterable[Term], count: int = MAX_READINGS) -> list[Term]:
    return sorted(terms, key=lambda term: term.cost)[:count]


def dearer(terms: Iterable[Term], cost: float, doubt: str = "") -> list[Term]:
    return [term.plus(cost, doubt) for term in terms]
