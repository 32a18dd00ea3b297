"""Power thresholds below which a device is excluded or exempt from evaluation. All in mW, cm and MHz."""

from __future__ import annotations

import math
from enum import StrEnum

from auditor.rf.formulas import SAR_FLOOR_CM
from auditor.rf.limits import Band, Schedule

SAR_1G = 3.0
SAR_10G = 7.5
BLANKET_EXEMPTION_MW = 1.0
LOW_POWER_EXCLUSIONS_MW = (20.0, 40.0, 100.0, 200.0)


class Exemption(StrEnum):
    SAR_EXCLUSION = "KDB 447498 D01"
    SIXTY_OVER_F = "60/f"
    BLANKET = "47 CFR 1.1307(b)(3)(i)(A)"
    SAR_BASED = "47 CFR 1.1307(b)(3)(i)(B)"
    MPE_BASED = "47 CFR 1.1307(b)(3)(i)(C)"
    ISED = "RSS-102"
    ISED_4 = "RSS-102 issue 4"
    LOW_POWER = "EN 62479"


_ERP_PER_SQUARE_METRE = Schedule(
    Exemption.MPE_BASED,
    (
        Band(0.3, 1.34, 1920, checked=False),
        Band(1.34, 30, 3450, -2, checked=False),
        Band(30, 300, 3.83, checked=False),
        Band(300, 1500, 0.0128, 1),
        Band(1500, 100_000, 19.2, checked=False),
    ),
    1000,
)
_ISED_EIRP = Schedule(
    Exemption.ISED,
    (Band(0, 20, 1), Band(20, 48, 4.49, -0.5), Band(48, 300, 0.6), Band(300, 6000, 0.0131, 0.6834), Band(6000, 3e5, 5)),
    1000,
)


def sar_exclusion(mhz: float, distance_cm: float, numeric_threshold: float = SAR_1G) -> float:
    """KDB 447498 D01 v06, section 4.3.1."""
    distance_mm = 10 * max(distance_cm, SAR_FLOOR_CM)
    if mhz < 100:
        at_100 = sar_exclusion(100, max(distance_cm, 5), numeric_threshold) * (1 + math.log10(100 / mhz))
        return at_100 / 2 if distance_mm <= 50 else at_100
    near = numeric_threshold * min(distance_mm, 50) / math.sqrt(mhz / 1000)
    return near + max(distance_mm - 50, 0) * min(mhz / 150, 10)


def sixty_over_f(mhz: float) -> float:
    """The threshold before 2013."""
    return 60 / (mhz / 1000)


def sar_based(mhz: float, distance_cm: float) -> float:
    """Pth of 47 CFR 1.1307(b)(3)(i)(B), for 0.3 to 6 GHz and up to 40 cm."""
    if not 300 <= mhz <= 6000 or distance_cm > 40:
        raise ArithmeticError("outside the range of the SAR-based exemption")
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


def is_checked(exemption: Exemption, mhz: float) -> bool:
    """Whether the threshold was compared with the rule's text; if not, it can raise only a warning."""
    return exemption is not Exemption.MPE_BASED or _ERP_PER_SQUARE_METRE.checked(mhz)


def _scheduled(schedule: Schedule, mhz: float) -> float:
    value = schedule.at(mhz)
    if value is None:
        raise ArithmeticError(f"{schedule.citation} has no threshold at {mhz:g} MHz")
    return value
