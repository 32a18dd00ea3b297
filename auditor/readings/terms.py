"""A calculation as a tree of laws whose leaves are printed figures."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from auditor.figures.figure import Figure
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.laws import Law, added
from auditor.rf.roles import REGULATED, Role
from auditor.rf.units import Dimension, Unit

_PRODUCT = "{0} × {1}"
_DECLARED = (
    *(Role.DISTANCE, Role.TEST_DISTANCE, Role.FREQUENCY, Role.CHAINS, Role.TOLERANCE, Role.SAR_LIMIT),
    *(Role.REFLECTION, Role.DIAMETER, Role.HEIGHT, Role.ON_TIME, Role.PERIOD),
)
_BASE_UNITS = {Role.LIMIT: units.MW_CM2, Role.E_LIMIT: units.V_M, Role.H_LIMIT: units.A_M, Role.THRESHOLD: units.MW}


@dataclass(slots=True, eq=False)
class Term:
    """A value in base units. A leaf has a `figure`, read in `unit`; `quotes` is the figure that an operand repeats."""

    value: Interval
    template: str
    role: Role = Role.OTHER
    function: Callable[..., Interval] | None = None
    arguments: tuple[Term, ...] = ()
    law: Law | None = None
    figure: Figure | None = None
    unit: Unit | None = None
    quotes: Figure | None = None

    @property
    def text(self) -> str:
        if not self.arguments:
            return self.template
        if self.template == _PRODUCT and all(part.unit and part.unit.decibels for part in self.arguments):
            return f"({self.arguments[0].text} + {self.arguments[1].text})".replace("+ -", "− ")
        texts = [argument._inside for argument in self.arguments]
        texts = [_as_divisor(own) if f"/ {{{at}}}" in self.template else own for at, own in enumerate(texts)]
        return self.template.format(*texts).replace("GHz in GHz", "GHz")

    @property
    def _inside(self) -> str:
        """Within another term, a rule's figure stands for itself."""
        if self.law and self.law.is_rule and self.role in _BASE_UNITS:
            return f"{self.value.value:.4g} {_BASE_UNITS[self.role].symbol}"
        return self.text

    def gives(self, stated: Interval, tolerance: float = 0) -> bool:
        return self.value.miss(stated) <= tolerance

    def had_it_been(self, figure: Figure, other: Figure, role: Role, unit: Unit) -> Interval | None:
        try:
            return self.corrected({figure: input_interval(other, role, unit)})
        except ArithmeticError:
            return None

    def parts(self) -> Iterator[Term]:
        yield self
        for argument in self.arguments:
            yield from argument.parts()

    def leaves(self, *roles: Role) -> list[Term]:
        if self.figure is not None:
            return [self] if not roles or self.role in roles else []
        return [leaf for argument in self.arguments for leaf in argument.leaves(*roles)]

    def figures(self, *roles: Role) -> list[Figure]:
        return [leaf.figure for leaf in self.leaves(*roles) if leaf.figure]

    def corrected(self, corrections: Mapping[Figure, Interval]) -> Interval:
        """The value with some figures replaced. An operand follows the figure that it quotes."""
        if self.figure is not None:
            return corrections.get(self.figure) or (corrections.get(self.quotes) if self.quotes else None) or self.value
        if self.function is None:
            return self.value
        return self.function(*(argument.corrected(corrections) for argument in self.arguments))


def _as_divisor(text: str) -> str:
    is_bracketed = text.startswith(("(", "√(", "10^(")) and text.endswith(")")
    return f"({text})" if (" × " in text or " / " in text) and not is_bracketed else text


def applied(law: Law, *arguments: Term) -> Term:
    """Raises ArithmeticError where the law has no value."""
    return Term(law.function(*(own.value for own in arguments)), law.template, law.gives, law.function, arguments, law)


def summed(role: Role, parts: list[Term]) -> Term:
    template = " + ".join(f"{{{at}}}" for at in range(len(parts)))
    return Term(added(*(part.value for part in parts)), template, role, added, tuple(parts))


def leaf(figure: Figure, role: Role, unit: Unit) -> Term:
    """A printed figure as an input. Raises ArithmeticError where its value is impossible."""
    text = figure.number.text if figure.implied else f"{figure.number.text} {unit.symbol}".strip()
    return Term(input_interval(figure, role, unit), text, role, figure=figure, unit=unit)


def input_interval(figure: Figure, role: Role, unit: Unit) -> Interval:
    """Declared values (20 cm, 2 dBi, 18 dBm) are exact; the others may have been rounded."""
    number = figure.number
    value, radius = number.value, number.step / 2
    if number.low is not None and role in (Role.FREQUENCY, Role.BAND):
        return unit.to_base(Interval(number.low, value, value))
    if role in _DECLARED:
        radius = 0
    elif unit.decibels or role is Role.DUTY or role in REGULATED:
        radius = 0 if (value * 2) % 1 == 0 or value == 0.2 or figure.implied else radius
    elif value == 1 or (number.step >= 1 and not (unit is units.MW and value > 1)):
        radius = 0
    if unit.decibels and role in (Role.LOSS, Role.DUTY):
        value = abs(value) if role is Role.LOSS else -abs(value)  # labs write them with either sign
    base = unit.to_base(Interval.around(value, radius))
    if role is Role.TOLERANCE and unit.dimension is Dimension.SHARE:
        return base + 1
    if base.value < 0 or not base.finite:
        raise ArithmeticError(f"{number.text} is no {role}")
    return base if base.low >= 0 else Interval(0, base.value, base.high)


def stated_interval(figure: Figure, role: Role, unit: Unit) -> Interval:
    """Everything that rounds to a printed result, up or down. Nobody rounds a limit of 0.55 to 1."""
    value, step = figure.number.value, figure.number.step
    radius = 0.999 * step
    if step >= 1:
        share = 0.05 if role in REGULATED else 0.5
        radius = step / 2 if unit.decibels or role is Role.GAIN else min(radius, abs(value) * share or radius)
    elif role in REGULATED and value * 2 % 1 == 0:
        radius = min(radius, abs(value) * 0.05)
    try:
        return unit.to_base(Interval.around(value, radius))
    except OverflowError:
        return Interval.exact(float("inf"))
