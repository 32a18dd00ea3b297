"""Printed arithmetic as it stands, and the signs that a converter has damaged it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from auditor.cues.senses import Sense
from auditor.figures.expressions import PI, Expression, Operand, Operation, Symbol, leaves, operations
from auditor.figures.figure import Figure, Working
from auditor.readings.operands import sides
from auditor.readings.terms import Term
from auditor.rf import pi, units
from auditor.rf.interval import Interval
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role
from auditor.rf.units import Dimension, Unit

_HAVE_A_ROOT = (Role.SAFE_DISTANCE, Role.SAR_VALUE, Role.FIELD)
_FUNCTIONS: dict[str, tuple[Callable[..., Interval], str]] = {
    "group": (lambda value: value, "({0})"),
    "root": (lambda value: value**0.5, "√{0}"),
    "log": (lambda value: value.apply(math.log10), "log{0}"),
    "antilog": (lambda power: power.apply(partial(math.pow, 10)), "10^{0}"),
    "^": (lambda base, power: power.apply(partial(math.pow, 10)) if base.value == 10 else base**power.value, "{0}^{1}"),
}
_NEIGHBOURS = (units.MW, units.WATT, units.MW_CM2, units.W_M2, units.CM, units.METRE, units.ONE, units.PERCENT)


def literal_terms(working: Working, sense: Sense, quotes: Mapping[Figure, Figure]) -> list[Term]:
    """The arithmetic in the figure's unit or a neighbouring one; the likeliest first."""
    figures = {figure.start: (figure, quotes.get(figure)) for figure in working.operands}
    found, whole = [], working.expression
    rooted = ((own, False) for own in _with_lost_root(whole, sense.role))
    for expression, loose in ((whole, False), (whole, True), *rooted):
        with suppress(ArithmeticError):
            term = _literal(expression, loose, sense.role, figures)
            for unit in (*_as_a_pulse_train(working, sense), *_units_of(working, sense)):
                found.append(Term(unit.to_base(term.value), "{0}", sense.role, unit.to_base, (term,)))
    return [term for term in found if term.value.finite]


def _with_lost_root(node: Expression, role: Role) -> Iterator[Expression]:
    """A product whose √ a converter has dropped: before its first factor, or its last."""
    is_rootless = not any(own.operator in ("root", "^") for own in operations(node))
    if role in _HAVE_A_ROOT and is_rootless and isinstance(node, Operation) and node.operator == "*":
        at = len(node.arguments) - 1 if role is Role.SAR_VALUE else 0
        root = Operation("root", (node.arguments[at],))
        yield replace(node, arguments=(*node.arguments[:at], root, *node.arguments[at + 1 :]))


def _as_a_pulse_train(working: Working, sense: Sense) -> Iterator[Unit]:
    """The unit of a product of a power, a time and a rate, each in a unit of its own."""
    printed = {own.start: own.unit for own in working.operands if own.unit and own.unit is not units.PERCENT}
    if sense.role in POWERS and Dimension.TIME in (own.dimension for own in printed.values()):
        below = dict(sides(working.expression))
        scales = {at: own.scale * (1e6 if own.dimension is Dimension.FREQUENCY else 1) for at, own in printed.items()}
        yield Unit("", Dimension.POWER, math.prod(1 / own if below.get(at) else own for at, own in scales.items()))


def _units_of(working: Working, sense: Sense) -> list[Unit]:
    unit, adds, printed = sense.unit, bool(working.signs), [own.unit for own in working.operands if own.unit]
    others = [own for own in _NEIGHBOURS if own.dimension is unit.dimension]
    if unit.dimension is Dimension.POWER:
        powers = [own for own in printed if own.dimension is Dimension.POWER]
        in_decibels = [own for own in powers if own.decibels and adds]
        in_decibels += [units.DBM] * (adds and not unit.decibels and any(own.decibels for own in printed))
        linear = [] if adds and unit.decibels else [own for own in powers if not own.decibels]
        return list(dict.fromkeys([*(in_decibels or linear)[:1], unit, *others, *[units.DBM] * adds]))
    if unit is units.PERCENT and not adds and not any(figure.value == 100 for figure in working.operands):
        return others
    return list(dict.fromkeys([unit, *others * (sense.role not in REGULATED)]))


def _literal(node: Expression, loose: bool, role: Role, figures: Mapping[int, tuple[Figure, Figure | None]]) -> Term:
    """`loose` puts everything after a slash in the denominator, and after a leading root under it."""
    if isinstance(node, Symbol):
        if node is not PI:
            raise ArithmeticError(f"{node.name} has no value")
        return Term(Interval.exact(math.pi), "π")
    if isinstance(node, Operand):
        return _operand(node, role, *figures.get(node.start, (None, None)))
    first, is_loose = node.arguments[0], loose and node.operator == "*"
    if is_loose and isinstance(first, Operation) and first.operator == "root":
        node = Operation("root", (replace(node, arguments=(*first.arguments, *node.arguments[1:])),))
    parts = [_literal(argument, loose, role, figures) for argument in node.arguments]
    inverse = [own or (is_loose and any(node.inverse[:at])) for at, own in enumerate(node.inverse)]
    signs = (" + ", " − ") if node.operator == "+" else (" × ", " / ")
    chain = "".join(f"{signs[flag]}{{{at}}}" for at, flag in enumerate(inverse)).removeprefix(signs[0]).strip()
    function, template = _FUNCTIONS.get(node.operator) or (partial(_chained, node.operator, inverse), chain)
    if node.operator == "*" and any(isinstance(own, Operation) and own.operator == "^" for own in node.arguments):
        parts = [Term(Interval.exact(1e6), "10^6") if part.template == "106" else part for part in parts]
    return Term(function(*(part.value for part in parts)), template, function=function, arguments=tuple(parts))


def _operand(operand: Operand, role: Role, figure: Figure | None, quotes: Figure | None) -> Term:
    number, unit = operand.number, operand.unit
    has_pi = unit is None and number.value > 3 and role in (*RESULTS, Role.MAX_GAIN) and role is not Role.SAR_VALUE
    if has_pi and (form := pi.form_of(number.value)):
        return Term(Interval.exact(form.exact), form.name)
    if figure is None or (figure.is_whole and unit is None):
        return Term(Interval.exact(number.value), number.text)
    value = Interval.around(number.value, 0 if figure.is_whole or (number.value * 2) % 1 == 0 else number.step / 2)
    value *= 0.01 if unit is units.PERCENT and role not in (Role.SUM, Role.RATIO) else 1
    return Term(value, f"{number.text} {unit.symbol if unit else ''}".strip(), figure=figure, unit=unit, quotes=quotes)


def _chained(kind: str, inverse: Sequence[bool], *values: Interval) -> Interval:
    result = Interval.exact(0 if kind == "+" else 1)
    for value, flag in zip(values, inverse, strict=True):
        result = result + (-value if flag else value) if kind == "+" else result / value if flag else result * value
    return result


def damage_of(working: Working, sense: Sense) -> str:
    """Why the arithmetic may not be all that was printed; empty where it is whole."""
    nodes = operations(working.expression)
    operators = {node.operator for node in nodes}
    if working.is_a_tail:
        return "its equation is broken up"
    minuends = (leaves(node) for node in nodes if node.inverse == (True,) and sense.role in _HAVE_A_ROOT)
    if any(_numbers(own) in (["1", "2"], ["0.5"]) for own in minuends):
        return "its equation has a root with a sign"
    has_decibels = any(own.unit and own.unit.decibels for own in working.operands)
    mixes = has_decibels and operators <= {"*", "group"} and not sense.unit.decibels
    if mixes or any(node.sign_lost for node in nodes):
        return "its equation has lost a sign"
    needs = {Role.DENSITY: {"^"}, Role.GAIN: {"^", "antilog", "log", "+"}}.get(sense.role, operators)
    needs = {"root", "^"} if sense.role in (*_HAVE_A_ROOT, Role.THRESHOLD) and operators != {"+"} else needs
    adds_tens = any(node.operator == "+" and _numbers(node.arguments).count("10") > 1 for node in nodes)
    is_lost = not needs & operators or adds_tens or {"102", "103", "202"} & {*_numbers(leaves(working.expression))}
    return "its equation may have lost a root or an exponent" if is_lost else ""


def _numbers(nodes: Sequence[Expression]) -> list[str]:
    return [own.number.text for own in nodes if isinstance(own, Operand)]


def has_one_meaning(working: Working) -> bool:
    """Whether no factor after a slash could belong either above the line or below it."""
    products = (node for node in operations(working.expression) if node.operator == "*" and any(node.inverse))
    return all(all(p.inverse[p.inverse.index(True) :]) or isinstance(p.arguments[-1], Operation) for p in products)
