"""A working taken apart into its factors, with those that make up 4π set aside."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from auditor.bind.literal import literal_terms
from auditor.extract.figures import PI, Expression, Operand, Operation
from auditor.rf import pi

_SPHERE_NUMBERS = (4, 30, 120, 377, 3770)


@dataclass(frozen=True, slots=True)
class Factor:
    """`power` is negative in the denominator; `after_slash`, where only lost brackets would put it there."""

    node: Expression
    power: float
    after_slash: bool = False

    @property
    def operand(self) -> Operand | None:
        return self.node if isinstance(self.node, Operand) else None

    @property
    def bare(self) -> float | None:
        return self.operand.number.value if self.operand and self.operand.unit is None else None


def factors_of(node: Expression, power: float = 1, after_slash: bool = False) -> list[Factor]:
    if isinstance(node, Operation):
        if node.operator in ("group", "root"):
            return factors_of(node.arguments[0], power / (2 if node.operator == "root" else 1), after_slash)
        if node.operator == "*":
            slash = node.inverse.index(True) if any(node.inverse) else len(node.inverse)
            pairs = enumerate(zip(node.arguments, node.inverse, strict=True))
            return [
                f
                for at, (part, inverse) in pairs
                for f in factors_of(part, -power if inverse else power, after_slash or (at > slash and not inverse))
            ]
        exponent = _plain_value(node.arguments[1]) if node.operator == "^" else None
        if (
            exponent in (2, 0.5)
            and exponent
            and not (isinstance(node.arguments[0], Operand) and node.arguments[0].number.text == "10" and exponent != 2)
        ):
            return factors_of(node.arguments[0], power * exponent, after_slash)
    return [Factor(node, power, after_slash)]


def _plain_value(node: Expression) -> float | None:
    terms = literal_terms(node, loose=False)
    return terms[0].value.value if terms else None


def without_sphere(factors: Sequence[Factor]) -> tuple[list[Factor], list[float | str]]:
    """The factors apart from 4, π and the constants that stand for them; and which of those there were."""
    has_impedance = any(factor.bare in (377, 3770, 120) for factor in factors)
    has_pi = any(factor.node is PI for factor in factors)
    rest: list[Factor] = []
    seen: list[float | str] = []
    for factor in factors:
        value, below = factor.bare, factor.power < 0 or factor.after_slash
        form = (
            (pi.INVERSE if value == 0.08 else pi.form_of(value))
            if value and not has_pi and not has_impedance and not any(isinstance(s, str) for s in seen)
            else None
        )
        if factor.node is PI or (
            form and below == (form.exact > 1) and (below or not any(f.bare == 4 and f.power < 0 for f in factors))
        ):
            seen.append(form.name if form else "π")
        elif (
            value in _SPHERE_NUMBERS
            and value
            and value not in seen
            and (below if value != 30 else has_impedance and not below)
            and (value != 4 or not has_impedance)
        ):
            seen.append(value)
        else:
            rest.append(factor)
    return rest, seen
