"""The power and the gain among a working's factors, and the printed figures that they quote."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import replace

from auditor.bind import inputs
from auditor.bind.factors import Factor
from auditor.bind.literal import literal_terms, operand_figure
from auditor.bind.scope import Scope
from auditor.bind.terms import Term, combine, constant, dearer, leaf
from auditor.extract.figures import POWERS, Figure, Operand, Role
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.units import Dimension

SCALINGS = (10, 100, 1000, 10_000, 0.1, 0.01, 0.001)


def eirps_of(factors: Sequence[Factor], scope: Scope, in_watts: bool) -> list[Term]:
    """The product of a numerator's factors, in mW. Powers of ten that only change the unit are dropped."""
    kept = [f for at, f in enumerate(factors) if at == 0 or f.bare not in SCALINGS]
    variants = [(factors, 0.0)] if len(kept) == len(factors) else [(factors, 0.0), (kept, 0.3)]
    if len(kept) < len(factors) and (
        in_watts or any(f.power < 0 or at > 1 for at, f in enumerate(factors) if f not in kept)
    ):
        variants = [(kept, 0.0), (factors, 0.3)]
    terms: list[Term] = []
    for own, cost in variants:
        power_at = next(
            (
                at
                for at, f in enumerate(own)
                if f.operand and f.operand.unit and f.operand.unit.dimension is Dimension.POWER
            ),
            None,
        )
        if power_at is None:
            power_at = next(
                (
                    at
                    for at, f in enumerate(own)
                    if f.operand
                    and quoted_figure(f.operand, POWERS, scope)
                    and not quoted_figure(f.operand, (Role.GAIN,), scope)
                ),
                0,
            )
        product: list[Term] = []
        for at, factor in enumerate(own):
            is_gain = at == (1 if power_at == 0 else 0)
            options = (
                _power(factor, scope, in_watts, alone=len(own) == 1)
                if at == power_at
                else _gain(factor, scope)
                if is_gain
                else literal_terms(factor.node, False, scope)
            )
            joined = (operator.truediv, "{0} / {1}") if factor.power < 0 else (operator.mul, "{0} × {1}")
            product = combine(*joined, product, options) if at else options
        terms += dearer(product, cost)
    return terms


def _power(factor: Factor, scope: Scope, in_watts: bool, alone: bool) -> list[Term]:
    operand = factor.operand
    if operand is None:
        scaled = [constant(1000, "W")] if in_watts else []
        terms = literal_terms(factor.node, False, scope)
        return [*terms, *combine(operator.mul, "{0} {1}", terms, scaled, cost=0.2)]
    role = Role.EIRP if alone else Role.POWER
    if operand.unit and operand.unit.dimension is Dimension.POWER:
        return leaf(
            operand_figure(operand, role, operand.unit, scope, quoted_figure(operand, POWERS, scope)), operand.unit
        )
    if (quoted := quoted_figure(operand, POWERS, scope)) and quoted.unit:
        return leaf(operand_figure(operand, role, quoted.unit, scope, quoted), quoted.unit)
    usual, other = (units.WATT, units.MW) if in_watts else (units.MW, units.WATT)
    known = [term.value for term in inputs.printed_powers(scope)]
    terms = [
        term
        for unit, cost in ((usual, 0.0), (other, 0.7))
        for term in leaf(operand_figure(operand, role, unit, scope), unit, cost)
    ]
    confirmed = [replace(term, cost=0) for term in terms if any(value.miss(term.value) < 0.01 for value in known)]
    return confirmed or (terms if in_watts or scope.target.unit is units.W_M2 else terms[:1])


def _gain(factor: Factor, scope: Scope) -> list[Term]:
    operand = factor.operand
    if operand is None or (operand.unit and operand.unit.dimension not in (Dimension.GAIN, Dimension.DECIBEL)):
        return literal_terms(factor.node, False, scope)
    quoted = quoted_figure(operand, (Role.GAIN,), scope)
    unit = operand.unit or (quoted and quoted.unit) or units.NUMERIC
    return leaf(operand_figure(operand, Role.GAIN, unit, scope, quoted), unit)


def quoted_figure(operand: Operand, roles: tuple[Role, ...], scope: Scope) -> Figure | None:
    """The figure that an operand repeats. One in dB counts only where no figure converts to the operand."""
    figures = [c.figure for c in scope.find(*roles) if c.figure.unit and c.figure.column != "operand"]
    same = [figure for figure in figures if figure.number.value == operand.number.value]
    linear = [figure for figure in same if figure.unit and not figure.unit.decibels]
    printed = Interval.around(operand.number.value, operand.number.step)
    converts = any(
        (value := inputs.base_value(f)) and Interval.exact(value).miss(printed) < 0.01 for f in figures if f not in same
    )
    return linear[0] if linear else same[0] if same and not converts and operand.number.value != 1 else None
