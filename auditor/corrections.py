"""What a person who can see the page says that a number is."""

from __future__ import annotations

from dataclasses import dataclass

from auditor.place import Place

NO_RESULT = "none"
_POWER = ("dBm", "mW", "W", "dBW", "kW", "uW")
_LENGTH = ("cm", "m", "mm", "in", "ft")
_DENSITY = ("mW/cm2", "W/m2", "uW/cm2")
_FIELD = ("V/m", "A/m", "dBuV/m")
# The roles that a correction may give, and the units of each.
ROLE_UNITS = {
    "power": _POWER,
    "eirp": _POWER,
    "erp": _POWER,
    "gain": ("dBi", "numeric", "dBd"),
    "distance": _LENGTH,
    "frequency": ("MHz", "GHz", "kHz"),
    "tolerance": ("dB", "%"),
    "loss": ("dB",),
    "duty": ("%", "1", "dB"),
    "density": _DENSITY,
    "safe_distance": _LENGTH,
    "field": _FIELD,
    "sar_value": ("1",),
    "limit": (*_DENSITY, "V/m", "A/m"),
    "threshold": _POWER,
    "ratio": ("1", "%"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class Correction:
    """The number printed at `line` and `column` (as in its `Place`) has this role and unit.

    The role `none` says that it is neither an input nor a result. `whole_column` says the same of the numbers that
    stand with it in the other rows of its table.
    """

    line: int
    column: int
    role: str
    unit: str | None = None
    whole_column: bool = False


@dataclass(frozen=True, slots=True)
class PrintedNumber:
    """A number as it was read. Those of one table column share their `column`."""

    place: Place
    printed: str
    role: str | None
    unit: str | None
    column: str | None
