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
    ICNIRP_2020 = "icnirp-2020"
    ICNIRP_2020_LOCAL = "icnirp-2020-local"

    @property
    def region(self) -> str:
        return self.value.partition("-")[0].replace("icnirp", "eu")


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


@dataclass(frozen=True, slots=True, eq=False)
class Schedule:
    """A value by frequency. `scale` turns the rule's own unit into the base unit."""

    citation: str
    bands: tuple[Band, ...]
    scale: float = 1.0

    def at(self, mhz: float) -> float | None:
        band = self._band(mhz)
        return band.at(mhz) * self.scale if band else None

    def strictest(self, low: float, high: float) -> float | None:
        """The lowest value over a range of frequencies."""
        edges = {low, high, *(band.low for band in self.bands if low < band.low < high)}
        return min((value for edge in edges if (value := self.at(edge)) is not None), default=None)

    def checked(self, mhz: float) -> bool:
        band = self._band(mhz)
        return band is not None and band.checked

    def _band(self, mhz: float) -> Band | None:
        """A band has its lower edge and not its upper one; the last has both."""
        return next((band for band in reversed(self.bands) if band.low <= mhz <= band.high), None)


_FCC = "47 CFR 1.1310"
_ICNIRP = "ICNIRP and 1999/519/EC"
_ICNIRP_2020 = "ICNIRP 2020, whole body"
_ICNIRP_LOCAL = "ICNIRP 2020, local"
_W_M2 = 0.1

_ISED_GENERAL = (
    Band(10, 20, 2),
    Band(20, 48, 8.944, -0.5),
    Band(48, 300, 1.291),
    Band(300, 6000, 0.02619, 0.6834),
    Band(6000, 150_000, 10),
    Band(150_000, 300_000, 6.67e-5, 1),
)
_ISED_CONTROLLED = (
    Band(10, 20, 10),
    Band(20, 48, 44.72, -0.5),
    Band(48, 100, 6.455),
    Band(100, 6000, 0.6455, 0.5),
    Band(6000, 150_000, 50),
    Band(150_000, 300_000, 3.33e-4, 1),
)


def _ised_4(plateau: float) -> Schedule:
    bands = (
        Band(30, 300, plateau / 5, checked=False),
        Band(300, 1500, plateau / 1500, 1, checked=False),
        Band(1500, 150_000, plateau, checked=False),
    )
    return Schedule("RSS-102 issue 4", bands, _W_M2)


def _icnirp(plateau: float, citation: str = _ICNIRP, lowest: float = 10) -> Schedule:
    bands = (Band(lowest, 400, plateau / 5), Band(400, 2000, plateau / 2000, 1), Band(2000, 300_000, plateau))
    return Schedule(citation, bands, _W_M2)


def _icnirp_local(times: float) -> Schedule:
    bands = (
        Band(30, 400, 10 * times, checked=False),
        Band(400, 2000, 0.058 * times, 0.86, checked=False),
        Band(2000, 6000, 40 * times, checked=False),
        Band(6000, 300_000, 55 * times * 1000**0.177, -0.177, checked=False),
    )
    return Schedule(_ICNIRP_LOCAL, bands, _W_M2)


def _below_30(coefficient: float, exponent: float) -> Band:
    return Band(0.1, 30, coefficient, exponent, checked=False)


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
    (Rules.ICNIRP_2020, Tier.GENERAL): _icnirp(10, _ICNIRP_2020, 30),
    (Rules.ICNIRP_2020, Tier.OCCUPATIONAL): _icnirp(50, _ICNIRP_2020, 30),
    (Rules.ICNIRP_2020_LOCAL, Tier.GENERAL): _icnirp_local(1),
    (Rules.ICNIRP_2020_LOCAL, Tier.OCCUPATIONAL): _icnirp_local(5),
}

E_FIELD_LIMITS: dict[tuple[Rules, Tier], Schedule] = {
    (Rules.FCC, Tier.GENERAL): Schedule(_FCC, (Band(0.3, 1.34, 614), Band(1.34, 30, 824, -1), Band(30, 300, 27.5))),
    (Rules.FCC, Tier.OCCUPATIONAL): Schedule(_FCC, (Band(0.3, 3, 614), Band(3, 30, 1842, -1), Band(30, 300, 61.4))),
    (Rules.ISED_5, Tier.GENERAL): Schedule("RSS-102 issue 5", (Band(300, 6000, 3.142, 0.3417),)),
    (Rules.ISED_6, Tier.GENERAL): Schedule("RSS-102 issue 6", (Band(300, 6000, 3.142, 0.3417),)),
    (Rules.ICNIRP, Tier.GENERAL): Schedule(
        _ICNIRP, (Band(10, 400, 28), Band(400, 2000, 1.375, 0.5), Band(2000, 300_000, 61))
    ),
    (Rules.ICNIRP_2020, Tier.GENERAL): Schedule(
        _ICNIRP_2020, (_below_30(300, -0.7), Band(30, 400, 27.7, checked=False), Band(400, 2000, 1.375, 0.5))
    ),
    (Rules.ICNIRP_2020, Tier.OCCUPATIONAL): Schedule(_ICNIRP_2020, (_below_30(660, -0.7),)),
    (Rules.ICNIRP_2020_LOCAL, Tier.GENERAL): Schedule(_ICNIRP_LOCAL, (_below_30(671, -0.7),)),
    (Rules.ICNIRP_2020_LOCAL, Tier.OCCUPATIONAL): Schedule(_ICNIRP_LOCAL, (_below_30(1504, -0.7),)),
}

H_FIELD_LIMITS: dict[tuple[Rules, Tier], Schedule] = {
    (Rules.FCC, Tier.GENERAL): Schedule(_FCC, (Band(0.3, 1.34, 1.63), Band(1.34, 30, 2.19, -1), Band(30, 300, 0.073))),
    (Rules.FCC, Tier.OCCUPATIONAL): Schedule(_FCC, (Band(0.3, 3, 1.63), Band(3, 30, 4.89, -1), Band(30, 300, 0.163))),
    (Rules.ICNIRP, Tier.GENERAL): Schedule(
        _ICNIRP, (Band(10, 400, 0.073), Band(400, 2000, 0.0037, 0.5), Band(2000, 300_000, 0.16))
    ),
    (Rules.ICNIRP_2020, Tier.GENERAL): Schedule(
        _ICNIRP_2020, (_below_30(2.2, -1), Band(30, 400, 0.073), Band(400, 2000, 0.0037, 0.5))
    ),
    (Rules.ICNIRP_2020, Tier.OCCUPATIONAL): Schedule(_ICNIRP_2020, (_below_30(4.9, -1),)),
}
