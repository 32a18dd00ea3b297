"""Printed arithmetic: as it stands, and with its numbers as the inputs of a law."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from auditor.cues import senses
from auditor.cues.senses import Cue, Label, Sense, Sizes
from auditor.figures.expressions import PI, Expression, Operand, Operation, Symbol, leaves
from auditor.figures.figure import Figure, Working
from auditor.readings.terms import Term
from auditor.rf import pi, units
from auditor.rf.interval import Interval
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role
from auditor.rf.units import Dimension, Unit

_ABOVE = (*POWERS, Role.GAIN, Role.FREQUENCY, Role.DUTY, Role.MEASURED_FIELD, Role.TEST_DISTANCE, Role.TOLERANCE)
_BELOW = (Role.DISTANCE, Role.LIMIT, Role.E_LIMIT, Role.LOSS, Role.HEIGHT, Role.DIAMETER, Role.AREA)
_HAVE_A_ROOT = (Role.SAFE_DISTANCE, Role.SAR_VALUE, Role.FIELD)
CONSTANTS = (1, 2, 4, 10, 30, 100, 120, 377, 1000, 3770)
_NEVER_INPUTS = (4, 120, 377, 3770)
_IS_AN_INPUT = 1.5  # a number that no formula holds is there to be used
_FUNCTIONS: dict[str, tuple[Callable[[Interval], Interval], str]] = {
    "group": (lambda value: value, "({0})"),
    "root": (lambda value: value**0.5, "√{0}"),
    "log": (lambda value: value.apply(math.log10), "log{0}"),
    "antilog": (lambda value: value.apply(lambda power: math.pow(10, power)), "10^{0}"),
}
_NEIGHBOURS = {
    Dimension.POWER: (units.MW, units.WATT),
    Dimension.DENSITY: (units.MW_CM2, units.W_M2),
    Dimension.LENGTH: (units.CM, units.METRE),
    Dimension.SHARE: (units.ONE, units.PERCENT),
}


@dataclass(frozen=True, slots=True)
class Input:
    """An operand with its cue. It is `needed` unless it may be a constant of the formula."""

    figure: Figure
    cue: Cue
    needed: bool
    quotes: Figure | None


def inputs_of(
    working: Working, printed: Mapping[float, list[tuple[Figure, Cue]]], topics: frozenset[str]
) -> list[Input]:
    """An operand has the senses of a labelled figure that it repeats, and else those that suit its size and side."""
    found = []
    adds = any(node.operator in ("+", "antilog") for node in _operations(working.expression)) or any(
        own.number.text == "10" for own in working.operands
    )
    roots = [leaves(node) for node in _operations(working.expression) if node.operator == "root"]
    # In the SAR formula the frequency stands alone under the root.
    alone = [own[0].start for own in roots if len(own) == 1 and isinstance(own[0], Operand)]
    sides = {operand.start: is_below for operand, is_below in _sides(working.expression, False)}
    for figure in working.operands:
        if figure.start not in sides or (figure.unit is None and pi.form_of(figure.number.value)):
            continue
        is_below, is_needed = sides[figure.start], figure.unit is not None or figure.number.value not in CONSTANTS
        label = Label((), (figure.unit,) if figure.unit else ())
        odds = Sizes([figure.number]).weigh(senses.by_header(Label(), label.units, topics))
        has_unit = figure.unit not in (None, units.DB)
        roles: tuple[Role, ...] = (*_ABOVE, *_BELOW) if has_unit else _BELOW if is_below else _ABOVE
        if alone and "sar-exclusion" in topics:
            roles = tuple(own for own in roles if (own is Role.FREQUENCY) == (figure.start in alone))
        # Only a sum adds decibels, and only a power of ten takes them.
        may_be_decibels = figure.unit is not None or adds
        odds = senses.normalised(
            {own: odds[own] for own in odds if own.role in roles and (may_be_decibels or not own.unit.decibels)}
        )
        if is_below and figure.unit is None:  # it may be a square, so its size says little
            in_metres = 0.1 if figure.number.value < 10 else 0.004
            odds |= {Sense(Role.DISTANCE, units.CM): 0.5, Sense(Role.DISTANCE, units.METRE): in_metres}
        if (
            Role.FREQUENCY in roles
            and figure.unit is None
            and 0.3 < figure.number.value < 6
            and "sar-exclusion" in topics
        ):
            odds[Sense(Role.FREQUENCY, units.GHZ)] = 0.5
        same = [own for own in printed.get(figure.number.value, ()) if own[0].start < figure.start][-3:]
        quoted = [
            (own, cue)
            for own, cue in same
            if cue.likeliest.role in (*roles, Role.DENSITY, Role.FIELD) and figure.unit in (None, own.unit)
        ]
        for _, cue in quoted:
            kind = cue.likeliest.unit.dimension
            odds = {sense: own / 5 for sense, own in odds.items() if sense.unit.dimension is not kind or own == 1}
        odds |= {cue.likeliest: 1.0 for _, cue in quoted}
        if figure.number.value in _NEVER_INPUTS and not (figure.unit or quoted):
            continue
        is_a_frequency = round(figure.number.value * 1000, 3) in printed  # printed in MHz, so no root was taken yet
        tags = frozenset({"root"} if roots or is_a_frequency else ())
        bonus = _IS_AN_INPUT if is_needed else 0.3 if quoted else -2 + 1.5 * (figure.number.value in (1, 100))
        costs = {sense: -math.log(own) - bonus for sense, own in odds.items() if own > 0.003}
        if costs:
            cue = Cue(dict(sorted(costs.items(), key=lambda item: item[1])), tags, "", frozenset(costs), figure.unit)
            found.append(Input(figure, cue, is_needed, quoted[-1][0] if quoted else None))
    return found[:16]


def _sides(node: Expression, is_below: bool) -> Iterator[tuple[Operand, bool]]:
    """Each operand but an exponent, and whether it follows a slash: labs often leave a denominator unbracketed."""
    if isinstance(node, Operand):
        yield node, is_below
    elif isinstance(node, Operation):
        for at, argument in enumerate(node.arguments):
            is_taken_off = any(node.inverse[: at + 1] if node.operator == "*" else node.inverse[at : at + 1])
            if not (
                node.operator == "^" and at and all(getattr(own, "is_constant", False) for own in leaves(argument))
            ):
                yield from _sides(argument, is_below or is_taken_off)


def literal_terms(working: Working, sense: Sense, quotes: Mapping[Figure, Figure]) -> list[Term]:
    """The arithmetic as it stands, in the figure's unit or a neighbouring one; the likeliest first."""
    figures = {figure.start: figure for figure in working.operands}
    found = []
    variants = [(working.expression, False), (working.expression, True)]
    for expression, loose in [*variants, *((own, False) for own in _with_lost_root(working.expression, sense.role))]:
        try:
            term = _literal(expression, loose, sense.role, figures, quotes)
            if scaled := _in_base_units(working, term, sense):
                found.append(scaled)
            for unit in _units_of(working, sense):
                found.append(Term(unit.to_base(term.value), "{0}", sense.role, unit.to_base, (term,)))
        except ArithmeticError:
            continue
    return [term for term in found if term.value.finite]


def _with_lost_root(expression: Expression, role: Role) -> Iterator[Expression]:
    """A product whose √ a converter has dropped: before its first factor, or its last."""
    is_rootless = not any(node.operator in ("root", "^") for node in _operations(expression))
    if role in _HAVE_A_ROOT and is_rootless and isinstance(expression, Operation) and expression.operator == "*":
        first, *others = expression.arguments
        last = Operation("root", (others[-1],)) if others else first
        parts = (first, *others[:-1], last) if role is Role.SAR_VALUE else (Operation("root", (first,)), *others)
        yield replace(expression, arguments=parts)


def _in_base_units(working: Working, term: Term, sense: Sense) -> Term | None:
    """A product of a power, a time and a rate, each in a unit of its own."""
    printed = [figure.unit for figure in working.operands if figure.unit]
    if (
        sense.role not in POWERS
        or all(unit.dimension is not Dimension.TIME for unit in printed)
        or any(unit.decibels for unit in printed)
    ):
        return None
    below = {operand.start for operand, is_below in _sides(working.expression, False) if is_below}
    scales = (
        (own.unit.scale * (1e6 if own.unit.dimension is Dimension.FREQUENCY else 1), own)
        for own in working.operands
        if own.unit and own.unit is not units.PERCENT
    )
    scale = math.prod(1 / factor if own.start in below else factor for factor, own in scales)
    return Term(term.value * scale, "{0}", sense.role, lambda value: value * scale, (term,))


def _units_of(working: Working, sense: Sense) -> list[Unit]:
    unit = sense.unit
    printed = [figure.unit for figure in working.operands if figure.unit and figure.unit.dimension is unit.dimension]
    adds = isinstance(working.expression, Operation) and working.expression.operator == "+"
    if unit.dimension is Dimension.POWER:
        in_decibels = [own for own in printed if own.decibels] if adds else []
        linear = [own for own in printed if not own.decibels and not (adds and unit.decibels)]
        has_decibels = adds and any(figure.unit and figure.unit.decibels for figure in working.operands)
        first = in_decibels[:1] or ([units.DBM] if has_decibels and not unit.decibels else linear[:1])
        return list(dict.fromkeys([*first, unit, *_NEIGHBOURS[unit.dimension], *([units.DBM] * adds)]))
    if unit is units.PERCENT and not adds and not any(figure.number.value == 100 for figure in working.operands):
        return [units.ONE, unit]
    return list(dict.fromkeys([unit, *(_NEIGHBOURS.get(unit.dimension, ()) if sense.role not in REGULATED else ())]))


def _literal(
    node: Expression, loose: bool, role: Role, figures: Mapping[int, Figure], quotes: Mapping[Figure, Figure]
) -> Term:
    """`loose` puts everything after a slash in the denominator, and after a leading root under it."""
    if isinstance(node, Symbol):
        if node is not PI:
            raise ArithmeticError(f"{node.name} has no value")
        return Term(Interval.exact(math.pi), "π")
    if isinstance(node, Operand):
        return _operand(node, role, figures.get(node.start), quotes)
    if (
        loose
        and node.operator == "*"
        and isinstance(first := node.arguments[0], Operation)
        and first.operator == "root"
    ):
        node = Operation("root", (replace(node, arguments=(*first.arguments, *node.arguments[1:])),))
    parts = [_literal(argument, loose, role, figures, quotes) for argument in node.arguments]
    if node.operator in _FUNCTIONS:
        function, template = _FUNCTIONS[node.operator]
        return Term(function(parts[0].value), template, function=function, arguments=tuple(parts))
    if node.operator == "^":
        return Term(_raised(*(part.value for part in parts)), "{0}^{1}", function=_raised, arguments=tuple(parts))
    inverse = [
        own or (loose and node.operator == "*" and any(node.inverse[:at])) for at, own in enumerate(node.inverse)
    ]
    signs = (" + ", " − ") if node.operator == "+" else (" × ", " / ")
    template = "".join(f"{signs[flag]}{{{at}}}" for at, flag in enumerate(inverse)).removeprefix(signs[0]).strip()
    if node.operator == "*" and any(isinstance(own, Operation) and own.operator == "^" for own in node.arguments):
        parts = [Term(Interval.exact(1e6), "10^6") if part.template == "106" else part for part in parts]
    chained = partial(_chained, node.operator, inverse)
    return Term(chained(*(part.value for part in parts)), template, function=chained, arguments=tuple(parts))


def _operand(operand: Operand, role: Role, figure: Figure | None, quotes: Mapping[Figure, Figure]) -> Term:
    number = operand.number
    has_pi = (
        operand.unit is None and number.value > 3 and role in (*RESULTS, Role.MAX_GAIN) and role is not Role.SAR_VALUE
    )
    if has_pi and (form := pi.form_of(number.value)):
        return Term(Interval.exact(form.exact), form.name)
    if figure is None or (number.step >= 1 and operand.unit is None):
        return Term(Interval.exact(number.value), number.text)
    radius = 0 if number.step >= 1 or (number.value * 2) % 1 == 0 else number.step / 2
    scale = 0.01 if operand.unit is units.PERCENT and role not in (Role.SUM, Role.RATIO) else 1
    text = f"{number.text} {operand.unit.symbol if operand.unit else ''}".strip()
    value = Interval.around(number.value, radius) * scale
    return Term(value, text, figure=figure, unit=operand.unit, quotes=quotes.get(figure))


def _chained(kind: str, inverse: Sequence[bool], *values: Interval) -> Interval:
    result = Interval.exact(0 if kind == "+" else 1)
    for value, flag in zip(values, inverse, strict=True):
        if kind == "+":
            result = result - value if flag else result + value
        else:
            result = result / value if flag else result * value
    return result


def _raised(base: Interval, exponent: Interval) -> Interval:
    if base.value == 10:
        return exponent.apply(lambda power: math.pow(10, power))
    return base**exponent.value


def damage_of(working: Working, sense: Sense) -> str:
    """Why the arithmetic may not be all that was printed; empty where it is whole."""
    expression = working.expression
    operators = {node.operator for node in _operations(expression)}
    operands = [part for part in leaves(expression) if isinstance(part, Operand)]
    needs = {Role.DENSITY: {"^"}, Role.GAIN: {"^", "antilog", "log", "+"}}.get(sense.role)
    if sense.role in (*_HAVE_A_ROOT, Role.THRESHOLD) and operators != {"+"}:
        needs = {"root", "^"}
    mixes = (
        not sense.unit.decibels and operators <= {"*", "group"} and any(o.unit and o.unit.decibels for o in operands)
    )
    lost_tens = any(
        node.operator == "+" and sum(isinstance(own, Operand) and own.number.text == "10" for own in node.arguments) > 1
        for node in _operations(expression)
    )
    if working.is_a_tail:
        return "its equation is broken up"
    if sense.role in _HAVE_A_ROOT and any(map(_is_minus_a_half, _operations(expression))):
        return "its equation has a root with a sign"
    if any(node.sign_lost for node in _operations(expression)) or mixes:
        return "its equation has lost a sign"
    if (needs and not needs & operators) or lost_tens or any(o.number.text in ("102", "103", "202") for o in operands):
        return "its equation may have lost a root or an exponent"
    return ""


def _is_minus_a_half(node: Operation) -> bool:
    numbers = [own.number.text for own in leaves(node) if isinstance(own, Operand)]
    return node.inverse == (True,) and numbers in (["1", "2"], ["0.5"])


def has_one_meaning(working: Working) -> bool:
    """Whether no factor after a slash could belong either above the line or below it."""
    products = (node for node in _operations(working.expression) if node.operator == "*" and any(node.inverse))
    return all(
        all(node.inverse[node.inverse.index(True) :]) or isinstance(node.arguments[-1], Operation) for node in products
    )


def _operations(node: Expression) -> Iterator[Operation]:
    if isinstance(node, Operation):
        yield node
        for argument in node.arguments:
            yield from _operations(argument)
