"""What a user says: figures such as `20cm` or `1.8 dBi`, and corrections of what a number is."""

from __future__ import annotations

from auditor.corrections import Correction
from auditor.cues.senses import EXAMPLES, NO_SENSE, Cue, Sense, certain, units_of
from auditor.errors import UsageError
from auditor.figures.figure import Figure
from auditor.figures.numbers import Habit, scan
from auditor.place import Place
from auditor.rf import units
from auditor.rf.roles import Role

_WITHOUT_UNIT = {Role.GAIN: units.NUMERIC, Role.DUTY: units.ONE, Role.EFFICIENCY: units.ONE}
ASSUMABLE = (Role.DISTANCE, Role.GAIN, Role.FREQUENCY, Role.DUTY)


def typed_figure(role: Role, text: str) -> Figure:
    own = next(scan(text := text.strip(), Habit()), None)
    unit = own.unit or _WITHOUT_UNIT.get(role) if own and (own.start, own.end) == (0, len(text)) else None
    if own is None or unit is None or unit.dimension is not units_of(role)[0].dimension:
        raise UsageError(f"cannot read the {role} {text!r}: write it like {' or '.join(EXAMPLES[role])}")
    value, most = own.number.value, 1 if unit.dimension is units.Dimension.SHARE else 1e15
    if not (abs(value) <= 150 if unit.decibels else 1e-12 < value * unit.scale <= most):
        raise UsageError(f"the {role} {text!r} is out of range")
    return Figure(own.number, unit, -1, -1, Place(0, 0, 0))


def assumed_figure(assumption: str) -> tuple[Role, Figure]:
    name, equals, text = assumption.partition("=")
    if not equals or name.strip() not in ASSUMABLE:
        raise UsageError(f"cannot assume {assumption!r}: write NAME=VALUE, where NAME is one of {', '.join(ASSUMABLE)}")
    return Role(name.strip()), typed_figure(Role(name.strip()), text)


def corrected_cue(correction: Correction) -> Cue:
    """A correction is a cue that outweighs every other."""
    roles = [role for role in Role if role.public == correction.role and role is not Role.BAND]
    senses = [Sense(role, unit) for role in roles for unit in units_of(role) if correction.unit in (None, unit.name)]
    senses += [Sense(role, units.BY_NAME[correction.unit]) for role in roles if correction.unit]
    return certain(next(iter(senses), NO_SENSE), "corrected", corrected=True)
