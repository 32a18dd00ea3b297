"""The numbers of a printed equation as the inputs of a law."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from auditor.cues import senses
from auditor.cues.senses import Cue, Label, Sense, Sizes
from auditor.figures.expressions import Expression, Operand, Operation, leaves, operations
from auditor.figures.figure import Figure, Working
from auditor.rf import pi, units
from auditor.rf.roles import POWERS, Role

CONSTANTS = (1, 2, 4, 10, 30, 100, 120, 377, 1000, 3770)
_NEVER_INPUTS = (4, 120, 377, 3770)
_ABOVE = (*POWERS, Role.GAIN, Role.FREQUENCY, Role.DUTY, Role.MEASURED_FIELD, Role.TEST_DISTANCE, Role.TOLERANCE)
_BELOW = (Role.DISTANCE, Role.LIMIT, Role.E_LIMIT, Role.LOSS, Role.HEIGHT, Role.DIAMETER, Role.AREA)
_FIELDS = (Role.DENSITY, Role.FIELD)  # an operand is one only where it repeats one
_IN_CM, _IN_METRES = Sense(Role.DISTANCE, units.CM), Sense(Role.DISTANCE, units.METRE)
_IS_AN_INPUT = 1.5  # a number that no formula holds is there to be used
Printed = Mapping[float, list[tuple[Figure, Cue]]]


class Input(NamedTuple):
    figure: Figure
    cue: Cue
    needed: bool  # it cannot be a constant of the formula
    quotes: Figure | None


def inputs_of(working: Working, printed: Printed, topics: frozenset[str]) -> list[Input]:
    """An operand has the senses of a labelled figure that it repeats, and else those that suit its size and side."""
    found, nodes, is_sar = [], operations(working.expression), "sar-exclusion" in topics
    # Only a sum adds decibels, and only a power of ten takes them.
    adds = any(n.operator in ("+", "antilog") for n in nodes) or any(f.number.text == "10" for f in working.operands)
    # In the SAR formula the frequency stands alone under the root.
    roots = (leaves(node) for node in nodes if node.operator == "root" and is_sar)
    alone = [own[0].start for own in roots if len(own) == 1 and isinstance(own[0], Operand)]
    below = dict(sides(working.expression))
    for figure in (own for own in working.operands if own.start in below and (own.unit or not pi.form_of(own.value))):
        value, unit, is_below = figure.value, figure.unit, below[figure.start]
        side = (*_ABOVE, *_BELOW) if unit not in (None, units.DB) else _BELOW if is_below else _ABOVE
        roles = [own for own in side if not alone or (own is Role.FREQUENCY) == (figure.start in alone)]
        odds = Sizes([figure.number]).weigh(senses.by_header(Label(), (unit,) if unit else (), topics))
        odds = {own: odds[own] for own in odds if own.role in roles and (unit or adds or not own.unit.decibels)}
        odds = senses.normalised(odds)
        if is_below and not unit:  # it may be a square, so its size says little
            odds |= {_IN_CM: 0.5, _IN_METRES: 0.1 if value < 10 else 0.004}
        if is_sar and Role.FREQUENCY in roles and not unit and 0.3 < value < 6:
            odds[Sense(Role.FREQUENCY, units.GHZ)] = 0.5
        same = [(own, cue.likeliest) for own, cue in printed.get(value, ()) if own.start < figure.start][-3:]
        quoted = {f: own for f, own in same if own.role in (*roles, *_FIELDS) and unit in (None, f.unit)}
        for kind in (sense.unit.dimension for sense in quoted.values()):
            odds = {sense: own / 5 for sense, own in odds.items() if sense.unit.dimension is not kind or own == 1}
        odds |= dict.fromkeys(quoted.values(), 1.0)
        is_needed = unit is not None or value not in CONSTANTS
        bonus = _IS_AN_INPUT if is_needed else 0.3 if quoted else -2 + 1.5 * (value in (1, 100))
        costs = {own: -math.log(odds[own]) - bonus for own in sorted(odds, key=lambda s: -odds[s]) if odds[own] > 0.003}
        if costs and (unit or quoted or value not in _NEVER_INPUTS):
            cue = Cue(costs, said=frozenset(costs), unit=unit)
            found.append(Input(figure, cue, is_needed, next(reversed(quoted), None)))
    return found[:16]


def sides(node: Expression, is_below: bool = False) -> Iterator[tuple[int, bool]]:
    """Where each operand but an exponent starts, and whether it follows a slash: brackets are often left out."""
    if isinstance(node, Operand):
        yield node.start, is_below
    elif isinstance(node, Operation):
        for at, part in enumerate(node.arguments):
            is_taken_off = any(node.inverse[: at + 1] if node.operator == "*" else node.inverse[at : at + 1])
            if not (node.operator == "^" and at and all(getattr(own, "is_constant", False) for own in leaves(part))):
                yield from sides(part, is_below or is_taken_off)
