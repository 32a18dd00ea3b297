"""The readings of printed arithmetic as it stands."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from auditor.bind.scope import Scope
from auditor.bind.terms import Term, combine, constant, dearer
from auditor.extract.figures import PI, Expression, Figure, Number, Operand, Operation, Role, Symbol, leaves
from auditor.rf import pi, units
from auditor.rf.interval import Interval
from auditor.rf.units import Dimension, Unit

GARBLED = "the equation is garbled"


def is_whole(working: Expression) -> bool:
    return isinstance(working, Operation) and (
        working.operator == "+" or (len(leaves(working)) == 2 and working.operator == "*" and not any(working.inverse))
    )


def literal_readings(working: Expression, scope: Scope, unit: Unit) -> list[Term]:
    """The arithmetic as it stands, in the result's unit or a neighbouring one."""
    operands = [part for part in leaves(working) if isinstance(part, Operand)]
    terms = [*literal_terms(working, False, scope), *dearer(literal_terms(working, True, scope), 0.3)]
    has_function = not _is_plain(working)
    in_decibels = (
        bool(operands)
        and not has_function
        and is_whole(working)
        and isinstance(working, Operation)
        and working.operator == "+"
        and any(o.unit and o.unit.decibels for o in operands)
    )
    readings = [(unit, 0.0)]
    if unit.dimension is Dimension.POWER and (in_decibels or not unit.decibels):
        printed = next(
            (
                o.unit
                for o in operands
                if o.unit and o.unit.dimension is Dimension.POWER and bool(o.unit.decibels) == in_decibels
            ),
            None,
        )
        usual = units.DBM if in_decibels else printed or unit
        readings = [
            (printed or usual, 0.0),
            *(
                (other, 0.5)
                for other in (unit, units.MW, units.WATT, units.DBM)
                if other is not (printed or usual) and (other is not units.DBM or working_adds(working))
            ),
        ]
    elif unit in (units.PERCENT, units.ONE):
        fraction = (
            unit is units.PERCENT
            and not any(o.number.value == 100 or o.unit is units.PERCENT for o in operands)
            and not _is_whole_sum(working)
        )
        readings = [
            (units.ONE, 0.4 * (unit is units.PERCENT and not fraction)),
            (units.PERCENT, 0.4 * (fraction or unit is units.ONE)),
        ]
    elif unit.dimension in (Dimension.DENSITY, Dimension.LENGTH):
        readings += [
            (other, 0.6)
            for other in (
                (units.MW_CM2, units.W_M2) if unit.dimension is Dimension.DENSITY else (units.CM, units.METRE)
            )
            if other is not unit and scope.target.role is not Role.LIMIT
        ]
    mixes_decibels = (
        not in_decibels and not unit.decibels and not has_function and any(o.unit and o.unit.decibels for o in operands)
    )
    lost_exponent = any(o.number.text in ("102", "103") for o in operands) or (
        not has_function and unit.dimension is Dimension.GAIN
    )
    doubt = GARBLED if mixes_decibels or lost_exponent or _is_garbled(working) else ""
    return [reading.plus(cost, doubt) for own, cost in readings for reading in combine(own.to_base, "{0}", terms)]


def working_adds(working: Expression) -> bool:
    return isinstance(working, Operation) and working.operator == "+"


def _is_whole_sum(working: Expression) -> bool:
    return (
        isinstance(working, Operation)
        and working.operator == "+"
        and all(isinstance(part, Operand) for part in working.arguments)
    )


def _is_plain(node: Expression) -> bool:
    return not isinstance(node, Operation) or (
        node.operator in ("+", "*", "group") and all(map(_is_plain, node.arguments))
    )


def _is_garbled(node: Expression) -> bool:
    """Whether numbers stand side by side without a sign, exponents are lost, or a unit is unknown."""
    if isinstance(node, Operation):
        bare_tens = sum(isinstance(part, Operand) and part.number.text == "10" for part in node.arguments)
        lost_exponents = node.operator == "+" and bare_tens > 1  # 10^(G1/20) + 10^(G2/20)
        return node.sign_lost or lost_exponents or any(map(_is_garbled, node.arguments))
    return isinstance(node, Operand) and node.unit is not None and node.unit.dimension is Dimension.FOREIGN


def literal_terms(node: Expression, loose: bool, scope: Scope | None = None) -> list[Term]:
    """`loose` puts everything after a slash in the denominator."""
    if isinstance(node, Symbol):
        return [constant(math.pi, "π")] if node is PI else []
    if isinstance(node, Operand):
        return _literal_operand(node, scope)
    parts = [literal_terms(argument, loose, scope) for argument in node.arguments]
    if node.operator in _FUNCTIONS:
        return combine(*_FUNCTIONS[node.operator], *parts)
    if node.operator == "^":
        return combine(_raised, "{0}^{1}", *parts)
    first_slash = node.inverse.index(True) if any(node.inverse) else len(parts)
    inverse = tuple(
        flag or (loose and node.operator == "*" and at > first_slash) for at, flag in enumerate(node.inverse)
    )
    signs = (" + ", " − ") if node.operator == "+" else (" × ", " / ")
    template = "".join(f"{signs[flag]}{{{at}}}" for at, flag in enumerate(inverse)).removeprefix(signs[0]).strip()
    if node.operator == "*" and any(isinstance(a, Operation) and a.operator == "^" for a in node.arguments):
        parts = [
            [constant(1e6, "10^6")] if isinstance(a, Operand) and a.number.text == "106" else part
            for a, part in zip(node.arguments, parts, strict=True)
        ]
    return combine(partial(_chained, node.operator, inverse), template, *(part[:1] for part in parts))


def _literal_operand(operand: Operand, scope: Scope | None) -> list[Term]:
    number = operand.number
    form = (
        pi.form_of(number.value)
        if operand.unit is None
        and number.value > 3
        and scope
        and scope.target.role in (Role.DENSITY, Role.SAFE_DISTANCE, Role.MAX_GAIN)
        else None
    )
    if form:
        return [constant(form.exact, form.name)]
    if scope is None or (number.step >= 1 and operand.unit is None):
        return [constant(number.value, number.text)] if math.isfinite(number.value) else []
    radius = 0 if number.step >= 1 or (number.value * 2) % 1 == 0 else number.step / 2
    scale = 0.01 if operand.unit is units.PERCENT and scope.target.role not in (Role.SUM, Role.RATIO) else 1
    figure = operand_figure(operand, Role.UNKNOWN, operand.unit, scope)
    value = Interval.around(number.value, radius) * scale
    quoted = next(
        (
            f
            for f in scope.index.of(Role.DENSITY, Role.LIMIT, Role.RATIO)[:200]
            if f.number.value == number.value and f.unit in (units.MW_CM2, units.ONE)
        ),
        None,
    )
    unique = quoted and number.value != 1 and scope.target.role in (Role.SUM, Role.RATIO)
    return (
        [Term(value, str(figure), figure=replace(figure, twin=quoted) if unique else figure, unit=operand.unit)]
        if value.finite
        else []
    )


def _chained(kind: str, inverse: Sequence[bool], *values: Interval) -> Interval:
    result = Interval.exact(0 if kind == "+" else 1)
    for value, flag in zip(values, inverse, strict=True):
        result = (
            (result - value if flag else result + value)
            if kind == "+"
            else (result / value if flag else result * value)
        )
    return result


def _raised(base: Interval, exponent: Interval) -> Interval:
    if base.value == 10:
        return exponent.apply(lambda power: math.pow(10, power))
    return base**exponent.value


_FUNCTIONS = {
    "group": (lambda value: value, "({0})"),
    "root": (lambda value: value**0.5, "√{0}"),
    "log": (lambda value: value.apply(math.log10), "log{0}"),
    "antilog": (lambda value: value.apply(lambda power: math.pow(10, power)), "10^{0}"),
}


def operand_figure(
    operand: Operand, role: Role, unit: Unit | None, scope: Scope, quoted: Figure | None = None
) -> Figure:
    number: Number = operand.number
    return Figure(role, number, unit, operand.place, scope.target.order, column="operand", twin=quoted)
