"""Figures that a user types, such as `20cm` or `1.8 dBi`."""

from __future__ import annotations

import math

from auditor.cues.senses import units_of
from auditor.errors import UsageError
from auditor.figures.figure import Figure
from auditor.figures.numbers import Habit, scan
from auditor.place import Place
from auditor.rf import units
from auditor.rf.roles import Role
from auditor.rf.units import Dimension

_EXAMPLES = {
    Role.POWER: "18.4dBm or 69mW",
    Role.EIRP: "20.2dBm or 105mW",
    Role.ERP: "18dBm or 64mW",
    Role.MEASURED_FIELD: "96.7dBuV/m",
    Role.TEST_DISTANCE: "3m",
    Role.DIAMETER: "2.4m",
    Role.HEIGHT: "3m",
    Role.EFFICIENCY: "65% or 0.65",
    Role.GAIN: "1.8dBi, -0.35dBd or 1.51 (numeric)",
    Role.DISTANCE: "20cm",
    Role.FREQUENCY: "2437MHz or 824-849MHz",
    Role.DUTY: "50% or 0.5",
    Role.LOSS: "1.5dB",
    Role.TOLERANCE: "1dB",
}
_WITHOUT_UNIT = {Role.GAIN: units.NUMERIC, Role.DUTY: units.ONE, Role.EFFICIENCY: units.ONE}
NOWHERE = Place(0, 0, 0)
ASSUMABLE = (Role.DISTANCE, Role.GAIN, Role.FREQUENCY, Role.DUTY)


def typed_figure(role: Role, text: str) -> Figure:
    text = text.strip()
    found = list(scan(text, Habit()))
    unit = (
        (found[0].unit or _WITHOUT_UNIT.get(role))
        if len(found) == 1 and (found[0].start, found[0].end) == (0, len(text))
        else None
    )
    if unit is None or unit.dimension is not units_of(role)[0].dimension:
        raise UsageError(f"cannot read the {role} {text!r}: write it like {_EXAMPLES[role]}")
    value = found[0].number.value
    in_range = (
        abs(value) <= 150
        if unit.decibels
        else 1e-12 < value * unit.scale <= (1 if unit.dimension is Dimension.SHARE else 1e15)
    )
    if not math.isfinite(value) or not in_range:
        raise UsageError(f"the {role} {text!r} is out of range")
    return Figure(found[0].number, unit, -1, -1, NOWHERE)


def assumed_figure(assumption: str) -> tuple[Role, Figure]:
    name, equals, text = assumption.partition("=")
    if not equals or name.strip() not in ASSUMABLE:
        raise UsageError(f"cannot assume {assumption!r}: write NAME=VALUE, where NAME is one of {', '.join(ASSUMABLE)}")
    return Role(name.strip()), typed_figure(Role(name.strip()), text)
