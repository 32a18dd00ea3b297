"""Units, and conversion to the base unit of each dimension (mW, cm, MHz, mW/cm², V/m, A/m, a plain ratio)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum, auto

from auditor.rf.interval import Interval

DIPOLE_GAIN_DB = 2.15
DIPOLE_GAIN = 10 ** (DIPOLE_GAIN_DB / 10)


class Dimension(StrEnum):
    POWER = auto()
    GAIN = auto()
    DECIBEL = auto()
    LENGTH = auto()
    AREA = auto()
    FREQUENCY = auto()
    DENSITY = auto()
    E_FIELD = auto()
    H_FIELD = auto()
    SHARE = auto()
    TIME = auto()
    FOREIGN = auto()


@dataclass(frozen=True, slots=True, eq=False)
class Unit:
    """`scale` is the base value of 1, or of 0 dB; `decibels` is 10 or 20 for a logarithmic unit."""

    name: str
    dimension: Dimension
    scale: float = 1.0
    decibels: int = 0

    @property
    def symbol(self) -> str:
        """The name as a person writes it; empty for a plain number."""
        if self.name in ("numeric", "1"):
            return ""
        return self.name.replace("m2", "m²").replace("uW", "µW").replace("uV", "µV")

    def to_base(self, printed: Interval) -> Interval:
        if self.decibels:
            scale, per = self.scale, self.decibels
            return Interval(*(scale * 10 ** (x / per) for x in (printed.low, printed.value, printed.high)))
        return printed if self.scale == 1 else printed * self.scale

    def from_base(self, base: float) -> float:
        return self.decibels * math.log10(base / self.scale) if self.decibels else base / self.scale


MW = Unit("mW", Dimension.POWER)
WATT = Unit("W", Dimension.POWER, 1e3)
KW = Unit("kW", Dimension.POWER, 1e6)
UW = Unit("uW", Dimension.POWER, 1e-3)
NW = Unit("nW", Dimension.POWER, 1e-6)
DBM = Unit("dBm", Dimension.POWER, 1, 10)
DBW = Unit("dBW", Dimension.POWER, 1e3, 10)
NUMERIC = Unit("numeric", Dimension.GAIN)
DBI = Unit("dBi", Dimension.GAIN, 1, 10)
DBD = Unit("dBd", Dimension.GAIN, DIPOLE_GAIN, 10)
DB = Unit("dB", Dimension.DECIBEL, 1, 10)
MM = Unit("mm", Dimension.LENGTH, 0.1)
CM = Unit("cm", Dimension.LENGTH)
METRE = Unit("m", Dimension.LENGTH, 100)
INCH = Unit("in", Dimension.LENGTH, 2.54)
FOOT = Unit("ft", Dimension.LENGTH, 30.48)
CM2 = Unit("cm2", Dimension.AREA)
M2 = Unit("m2", Dimension.AREA, 1e4)
KHZ = Unit("kHz", Dimension.FREQUENCY, 1e-3)
MHZ = Unit("MHz", Dimension.FREQUENCY)
GHZ = Unit("GHz", Dimension.FREQUENCY, 1e3)
MW_CM2 = Unit("mW/cm2", Dimension.DENSITY)
W_M2 = Unit("W/m2", Dimension.DENSITY, 0.1)
UW_CM2 = Unit("uW/cm2", Dimension.DENSITY, 1e-3)
MW_M2 = Unit("mW/m2", Dimension.DENSITY, 1e-4)
W_CM2 = Unit("W/cm2", Dimension.DENSITY, 1e3)
DBW_M2 = Unit("dBW/m2", Dimension.DENSITY, 0.1, 10)
DBW_CM2 = Unit("dBW/cm2", Dimension.DENSITY, 1e3, 10)
DBM_CM2 = Unit("dBm/cm2", Dimension.DENSITY, 1, 10)
V_M = Unit("V/m", Dimension.E_FIELD)
MV_M = Unit("mV/m", Dimension.E_FIELD, 1e-3)
UV_M = Unit("uV/m", Dimension.E_FIELD, 1e-6)
DBUV_M = Unit("dBuV/m", Dimension.E_FIELD, 1e-6, 20)
A_M = Unit("A/m", Dimension.H_FIELD)
ONE = Unit("1", Dimension.SHARE)
PERCENT = Unit("%", Dimension.SHARE, 0.01)
SECOND = Unit("s", Dimension.TIME)
MILLISECOND = Unit("ms", Dimension.TIME, 1e-3)
MICROSECOND = Unit("us", Dimension.TIME, 1e-6)
MINUTE = Unit("min", Dimension.TIME, 60)
W_KG = Unit("W/kg", Dimension.FOREIGN)
FOREIGN = Unit("other", Dimension.FOREIGN)

BY_NAME = {unit.name: unit for unit in tuple(globals().values()) if isinstance(unit, Unit)}
