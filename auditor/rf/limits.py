"""Exposure limits as tables of data, with their citations."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum


class Rules(StrEnum):
    FCC = "fcc"
    ISED_4 = "ised-4"
    ISED_5 = "ised-5"
    ISED_6 = "ised-6"
    ICNIRP = "icnirp"


class Tier(StrEnum):
    GENERAL = "general"
    OCCUPATIONAL = "occupational"

    @property
    def other(self) -> Tier:
        return Tier.OCCUPATIONAL if self is Tier.GENERAL else Tier.GENERAL


@dataclass(frozen=True, slots=True)
class Band:
    """From `low` to `high` MHz the value is coefficient × f^exponent.

    `checked` is false for a figure that was not compared with the rule's text: it can raise only a warning.
    """

    low: float
    high: float
    coefficient: float
    exponent: float = 0.0
    checked: bool = True

    def at(self, mhz: float) -> float:
        return self.coefficient * math.pow(mhz, self.exponent)


@dataclass(frozen=True, slots=True)
class Schedule:
    """A value by frequency. `scale` turns the rule's own unit into the base unit."""

    citation: str
    bands: tuple[Band, ...]
    scale: float = 1.0

    def at(self, mhz: float) -> float | None:
        """The value at a frequency; on the edge between two bands, the stricter."""
        values = [band.at(mhz) * self.scale for band in self.bands if band.low <= mhz <= band.high]
        return min(values, default=None)

    def strictest(self, low: float, high: float) -> float | None:
        """The lowest value over a range of frequencies."""
        edges = {low, high, *(band.low for band in self.bands if low < band.low < high)}
        return min((value for edge in edges if (value := self.at(edge)) is not None), default=None)

    def checked(self, mhz: float) -> bool:
        return all(band.checked for band in self.bands if band.low <= mhz <= band.high)


_FCC = "47 CFR 1.1310"
_ICNIRP = "ICNIRP and 1999/519/EC"
_W_M2 = 0.1

_ISED_GENERAL = (
    Band(10, 20, 2, checked=False),
    Band(20, 48, 8.944, -0.5, checked=False),
    Band(48, 300, 1.291),
    Band(300, 6000, 0.02619, 0.6834),
    Band(6000, 150_000, 10, checked=False),
    Band(150_000, 300_000, 6.67e-5, 1, checked=False),
)
_ISED_CONTROLLED = (
    Band(10, 20, 10, checked=False),
    Band(20, 48, 44.72, -0.5, checked=False),
    Band(48, 100, 6.455, checked=False),
    Band(100, 300, 0.6455, 0.5, checked=False),
    Band(300, 6000, 0.6455, 0.5),
    Band(6000, 150_000, 50, checked=False),
    Band(150_000, 300_000, 3.33e-4, 1, checked=False),
)


def _ised_4(plateau: float) -> Schedule:
    bands = (
        Band(30, 300, plateau / 5, checked=False),
        Band(300, 1500, plateau / 1500, 1, checked=False),
        Band(1500, 150_000, plateau, checked=False),
    )
    return Schedule("RSS-102 issue 4", bands, _W_M2)


def _icnirp(plateau: float) -> Schedule:
    bands = (Band(10, 400, plateau / 5), Band(400, 2000, plateau / 2000, 1), Band(2000, 300_000, plateau))
    return Schedule(_ICNIRP, bands, _W_M2)


DENSITY_LIMITS: dict[tuple[Rules, Tier], Schedule] = {
    (Rules.FCC, Tier.GENERAL): Schedule(
        _FCC,
        (
            Band(0.3, 1.34, 100),
            Band(1.34, 30, 180, -2),
            Band(30, 300, 0.2),
            Band(300, 1500, 1 / 1500, 1),
            Band(1500, 100_000, 1),
        ),
    ),
    (Rules.FCC, Tier.OCCUPATIONAL): Schedule(
        _FCC,
        (
            Band(0.3, 3, 100),
            Band(3, 30, 900, -2),
            Band(30, 300, 1),
            Band(300, 1500, 1 / 300, 1),
            Band(1500, 100_000, 5),
        ),
    ),
    (Rules.ISED_4, Tier.GENERAL): _ised_4(10),
    (Rules.ISED_4, Tier.OCCUPATIONAL): _ised_4(50),
    (Rules.ISED_5, Tier.GENERAL): Schedule("RSS-102 issue 5", _ISED_GENERAL, _W_M2),
    (Rules.ISED_5, Tier.OCCUPATIONAL): Schedule("RSS-102 issue 5", _ISED_CONTROLLED, _W_M2),
    (Rules.ISED_6, Tier.GENERAL): Schedule("RSS-102 issue 6", _ISED_GENERAL, _W_M2),
    (Rules.ISED_6, Tier.OCCUPATIONAL): Schedule("RSS-102 issue 6", _ISED_CONTROLLED, _W_M2),
    (Rules.ICNIRP, Tier.GENERAL): _icnirp(10),
    (Rules.ICNIRP, Tier.OCCUPATIONAL): _icnirp(50),
}

E_FIELD_LIMITS: dict[tuple[Rules, Tier], Schedule] = {
    (Rules.FCC, Tier.GENERAL): Schedule(_FCC, (Band(0.3, 1.34, 614), Band(1.34, 30, 824, -1), Band(30, 300, 27.5))),
    (Rules.FCC, Tier.OCCUPATIONAL): Schedule(_FCC, (Band(0.3, 3, 614), Band(3, 30, 1842, -1), Band(30, 300, 61.4))),
    (Rules.ISED_5, Tier.GENERAL): Schedule("RSS-102 issue 5", (Band(300, 6000, 3.142, 0.3417),)),
    (Rules.ISED_6, Tier.GENERAL): Schedule("RSS-102 issue 6", (Band(300, 6000, 3.142, 0.3417),)),
    (Rules.ICNIRP, Tier.GENERAL): Schedule(
        _ICNIRP, (Band(10, 400, 28), Band(400, 2000, 1.375, 0.5), Band(2000, 300_000, 61))
    ),
}

H_FIELD_LIMITS: dict[tuple[Rules, Tier], Schedule] = {
    (Rules.FCC, Tier.GENERAL): Schedule(_FCC, (Band(0.3, 1.34, 1.63), Band(1.34, 30, 2.19, -1), Band(30, 300, 0.073))),
    (Rules.FCC, Tier.OCCUPATIONAL): Schedule(_FCC, (Band(0.3, 3, 1.63), Band(3, 30, 4.89, -1), Band(30, 300, 0.163))),
    (Rules.ICNIRP, Tier.GENERAL): Schedule(
        _ICNIRP,
        (
            Band(10, 400, 0.073, checked=False),
            Band(400, 2000, 0.0037, 0.5, checked=False),
            Band(2000, 300_000, 0.16, checked=False),
        ),
    ),
}
