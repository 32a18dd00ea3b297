"""Figures that a user types, such as `20cm` or `1.8 dBi`."""

from __future__ import annotations

import math

from auditor.errors import UsageError
from auditor.extract.figures import Figure, Role, Tag
from auditor.extract.numbers import Habit, scan
from auditor.extract.roles import dimension_of
from auditor.place import Place
from auditor.rf import units
from auditor.rf.units import Dimension

_EXAMPLES = {
    Role.POWER: "18.4dBm or 69mW",
    Role.GAIN: "1.8dBi, -0.35dBd or 1.51 (numeric)",
    Role.DISTANCE: "20cm",
    Role.FREQUENCY: "2437MHz or 824-849MHz",
    Role.DUTY: "50% or 0.5",
    Role.LOSS: "1.5dB",
    Role.TOLERANCE: "1dB",
}
_WITHOUT_UNIT = {Role.GAIN: units.NUMERIC, Role.DUTY: units.ONE}
ASSUMABLE = (Role.DISTANCE, Role.GAIN, Role.FREQUENCY, Role.DUTY)


def typed_figure(role: Role, text: str) -> Figure:
    text = text.strip()
    found = list(scan(text, Habit()))
    unit = (
        (found[0].unit or _WITHOUT_UNIT.get(role))
        if len(found) == 1 and (found[0].start, found[0].end) == (0, len(text))
        else None
    )
    if unit is None or unit.dimension is not dimension_of(role):
        raise UsageError(f"cannot read the {role} {text!r}: write it like {_EXAMPLES[role]}")
    value = found[0].number.value
    in_range = (
        abs(value) <= 150
        if unit.decibels
        else 1e-12 < value * unit.scale <= (1 if unit.dimension is Dimension.SHARE else 1e15)
    )
    if not math.isfinite(value) or not in_range:
        raise UsageError(f"the {role} {text!r} is out of range")
    return Figure(role, found[0].number, unit, Place(0, 0, 0), -1, frozenset({Tag.ASSUMED}))


def assumed_figure(assumption: str) -> Figure:
    name, equals, text = assumption.partition("=")
    if not equals or name.strip() not in ASSUMABLE:
        raise UsageError(f"cannot assume {assumption!r}: write NAME=VALUE, where NAME is one of {', '.join(ASSUMABLE)}")
    return typed_figure(Role(name.strip()), text)
