"""Power thresholds below which a device is excluded or exempt, each with its range. All in mW, cm and MHz."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from auditor.rf.formulas import LIGHT_CM_MHZ, MOBILE_SEPARATION_CM, SAR_FLOOR_CM, SAR_TOP_MHZ
from auditor.rf.limits import Band, Schedule
from auditor.rf.roles import Role

SAR_1G = 3.0
SAR_10G = 7.5
_SAR_FORMULA_CM = 5.0

_ERP_PER_SQUARE_METRE = Schedule(
    "47 CFR 1.1307(b)(3)(i)(C)",
    (
        Band(0.3, 1.34, 1920),
        Band(1.34, 30, 3450, -2),
        Band(30, 300, 3.83),
        Band(300, 1500, 0.0128, 1),
        Band(1500, 100_000, 19.2),
    ),
    1000,
)
_ISED_EIRP = Schedule(
    "RSS-102",
    (Band(0, 20, 1), Band(20, 48, 4.49, -0.5), Band(48, 300, 0.6), Band(300, 6000, 0.0131, 0.6834), Band(6000, 3e5, 5)),
    1000,
)
# RSS-102 within 20 cm: a row for each frequency, and a column for each 5 mm up to 50.
_ISED_MHZ = (300, 450, 835, 1900, 2450, 3500, 5800)
_ISED_TABLES = {
    5: (
        (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
        (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
        (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
        (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
        (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
        (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
        (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
    ),
    6: (
        (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
        (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
        (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
        (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
        (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
        (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
        (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
    ),
}


def sar_exclusion(mhz: float, distance_cm: float, numeric_threshold: float = SAR_1G) -> float:
    """KDB 447498 D01 v06, section 4.3.1, in its three ranges."""
    distance_mm = 10 * max(distance_cm, SAR_FLOOR_CM)
    if mhz < 100:
        at_100 = sar_exclusion(100, max(distance_cm, 5), numeric_threshold) * (1 + math.log10(100 / mhz))
        return at_100 / 2 if distance_mm <= 50 else at_100
    near = numeric_threshold * min(distance_mm, 50) / math.sqrt(mhz / 1000)
    return near + max(distance_mm - 50, 0) * min(mhz / 150, 10)


def sixty_over_f(mhz: float) -> float:
    """The threshold before 2013."""
    return 60 / (mhz / 1000)


def sar_based(mhz: float, distance_cm: float = MOBILE_SEPARATION_CM) -> float:
    """Pth of 47 CFR 1.1307(b)(3)(i)(B)."""
    ghz = mhz / 1000
    erp_at_20cm = min(2040 * ghz, 3060)
    exponent = -math.log10(60 / (erp_at_20cm * math.sqrt(ghz)))
    return erp_at_20cm * math.pow(min(max(distance_cm, SAR_FLOOR_CM), 20) / 20, exponent)


def mpe_based(mhz: float, distance_cm: float) -> float:
    """The ERP threshold of 47 CFR 1.1307(b)(3)(i)(C)."""
    return _scheduled(_ERP_PER_SQUARE_METRE, mhz) * (distance_cm / 100) ** 2


def ised_eirp(mhz: float) -> float:
    """RSS-102 issues 5 and 6, beyond 20 cm."""
    return _scheduled(_ISED_EIRP, mhz)


def ised_4_eirp(mhz: float) -> float:
    return 2500.0 if mhz < 1500 else 5000.0


def ised_table(mhz: float, distance_cm: float, issue: int = 5, times: float = 1) -> float:
    """RSS-102 within 20 cm: interpolated between rows, in the column of the next smaller distance."""
    column = min(max(int(distance_cm * 2 + 1e-9), 1), 10) - 1
    powers = [row[column] for row in _ISED_TABLES[issue]]
    above = min(max(bisect_right(_ISED_MHZ, mhz), 1), len(_ISED_MHZ) - 1)
    low, high = _ISED_MHZ[above - 1 : above + 1]
    share = min(max((mhz - low) / (high - low), 0), 1)
    return times * (powers[above - 1] + share * (powers[above] - powers[above - 1]))


def ised_table_spread(mhz: float, distance_cm: float, issue: int, times: float) -> list[float]:
    """What else labs fairly take from that table: the nearest row, or a distance between its columns."""
    row = min(_ISED_MHZ, key=lambda own: abs(own - mhz))
    past_column = max(distance_cm * 2, 1) % 1
    values = []
    for frequency in (mhz, row):
        lower, upper = (ised_table(frequency, distance_cm + step, issue, times) for step in (0, 0.5))
        values += [lower, lower + past_column * (upper - lower)]
    return values


def _scheduled(schedule: Schedule, mhz: float) -> float:
    value = schedule.at(mhz)
    if value is None:
        raise ArithmeticError(f"{schedule.citation} has no threshold at {mhz:g} MHz")
    return value


@dataclass(frozen=True, slots=True)
class Range:
    """Where a rule holds, edges included. With `far_field`, only from λ/2π outwards."""

    mhz: tuple[float, float] = (0, math.inf)
    cm: tuple[float, float] = (0, math.inf)
    far_field: bool = False

    def breach(self, mhz: float | None, cm: float | None) -> str:
        """Why a frequency or a distance lies outside; empty where neither does."""
        if mhz is not None and not self.mhz[0] <= mhz <= self.mhz[1]:
            return f"holds {_between(self.mhz, 'MHz')}, not at {mhz:,g} MHz"
        if cm is not None and not self.cm[0] <= cm <= self.cm[1]:
            return f"holds {_between(self.cm, 'cm')}, not at {cm:g} cm"
        if self.far_field and mhz and cm is not None and cm < (nearest := LIGHT_CM_MHZ / mhz / (2 * math.pi)):
            return f"holds from λ/2π = {nearest:.3g} cm outwards, not at {cm:g} cm"
        return ""


def _between(edges: tuple[float, float], unit: str) -> str:
    low, high = edges
    if high == math.inf:
        return f"from {low:,g} {unit} on"
    return f"from {low:,g} to {high:,g} {unit}" if low else f"up to {high:,g} {unit}"


@dataclass(frozen=True, slots=True, eq=False)
class Exemption:
    """A threshold with its range. Of the powers in `counts`, the greatest is held against it.

    `takes` are the arguments of `threshold`. Where it is not `checked` against the rule's text, it raises no error.
    """

    name: str
    citation: str
    threshold: Callable[..., float]
    takes: tuple[Role, ...]
    counts: tuple[Role, ...] = (Role.POWER,)
    holds: Range = Range()
    checked: Callable[..., bool] = lambda *conditions: True
    spread: Callable[..., list[float]] | None = None

    def at(self, mhz: float, cm: float) -> float:
        return self.threshold(*(mhz, cm)[: len(self.takes)])


_F = (Role.FREQUENCY,)
_F_D = (Role.FREQUENCY, Role.DISTANCE)
_PORTABLE = Range((0, SAR_TOP_MHZ), (0, MOBILE_SEPARATION_CM))
_MOBILE = Range(cm=(MOBILE_SEPARATION_CM, math.inf))
_KDB = "KDB 447498 D01"
_CFR = "47 CFR 1.1307(b)(3)(i)"
_WITH_ERP = (Role.POWER, Role.ERP)
_WITH_EIRP = (Role.POWER, Role.EIRP)
SAR_FORMULA = Range((100, SAR_TOP_MHZ), (0, _SAR_FORMULA_CM))


def _ised_within_20cm(issue: int, use: str, times: float) -> Exemption:
    threshold = partial(ised_table, issue=issue, times=times)
    spread = partial(ised_table_spread, issue=issue, times=times)
    citation = f"RSS-102 issue {issue}, within 20 cm{f', {use}' * bool(use)}"

    def checked(mhz: float, distance_cm: float) -> bool:
        return (issue, use, mhz) == (5, "", 2450) and distance_cm <= SAR_FLOOR_CM

    name = f"ised-{issue}-table {use}".strip()
    return Exemption(name, citation, threshold, _F_D, _WITH_EIRP, _PORTABLE, checked, spread)


def _low_power(use: str, milliwatts: float) -> Exemption:
    citation = f"EN 62479, {use or 'public, head and trunk'}"
    return Exemption(f"low-power {use}".strip(), citation, lambda: milliwatts, (), _WITH_EIRP, checked=lambda: not use)


EXEMPTIONS = {
    exemption.name: exemption
    for exemption in (
        Exemption("sar-exclusion", _KDB, sar_exclusion, _F_D, holds=_PORTABLE),
        Exemption(
            "sar-exclusion limbs",
            f"{_KDB}, 10-g",
            partial(sar_exclusion, numeric_threshold=SAR_10G),
            _F_D,
            holds=_PORTABLE,
        ),
        Exemption("sixty-over-f", "60/f", sixty_over_f, _F),
        Exemption("blanket", f"{_CFR}(A)", lambda: 1.0, ()),
        Exemption("sar-based", f"{_CFR}(B)", sar_based, _F_D, _WITH_ERP, Range((300, SAR_TOP_MHZ), (0, 40))),
        Exemption("sar-based at-20-cm", f"{_CFR}(B), ERP at 20 cm", sar_based, _F, _WITH_ERP),
        Exemption("mpe-based", f"{_CFR}(C)", mpe_based, _F_D, (Role.ERP,), Range((0.3, 100_000), far_field=True)),
        Exemption("ised", "RSS-102, beyond 20 cm", ised_eirp, _F, (Role.EIRP,), _MOBILE),
        Exemption("ised-4", "RSS-102 issue 4, beyond 20 cm", ised_4_eirp, _F, (Role.EIRP,), _MOBILE),
        *(
            _ised_within_20cm(issue, use, times)
            for issue in _ISED_TABLES
            for use, times in (("", 1), ("limbs", 2.5), ("occupational", 5))
        ),
        Exemption("ised implant", "RSS-102, implants", lambda: 1.0, (), _WITH_EIRP, checked=lambda: False),
        *(
            _low_power(use, milliwatts)
            for use, milliwatts in (("", 20), ("limbs", 40), ("occupational", 100), ("occupational limbs", 200))
        ),
    )
}
