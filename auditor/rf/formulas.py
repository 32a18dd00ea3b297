"""The canonical formulas (OET Bulletin 65, KDB 447498, KDB 662911), in base units and with true π."""

from __future__ import annotations

from math import pi

from auditor.rf.interval import Interval

FREE_SPACE_OHMS = 120 * pi
GROUND_REFLECTION = 2.56
FULL_REFLECTION = 4.0
SAR_FLOOR_CM = 0.5
MOBILE_SEPARATION_CM = 20.0
SAR_TOP_MHZ = 6000.0


def power_density(eirp_mw: Interval, distance_cm: Interval) -> Interval:
    """Far-field power density in mW/cm² (OET Bulletin 65, equation 4)."""
    return eirp_mw / (4 * pi * distance_cm**2)


def safe_distance(eirp_mw: Interval, limit_mw_cm2: Interval) -> Interval:
    """The distance in cm at which the density falls to the limit."""
    return (eirp_mw / (4 * pi * limit_mw_cm2)) ** 0.5


def largest_gain(limit_mw_cm2: Interval, distance_cm: Interval, power_mw: Interval) -> Interval:
    """The numeric gain at which the density reaches the limit."""
    return limit_mw_cm2 * 4 * pi * distance_cm**2 / power_mw


def electric_field(eirp_mw: Interval, distance_cm: Interval) -> Interval:
    """E = √(30·P·G)/d in V/m."""
    return (30 * eirp_mw / 1000) ** 0.5 / (distance_cm / 100)


def magnetic_field(field_v_m: Interval) -> Interval:
    return field_v_m / FREE_SPACE_OHMS


def density_of_field(field_v_m: Interval) -> Interval:
    """The plane-wave density in mW/cm²."""
    return field_v_m**2 / (10 * FREE_SPACE_OHMS)


def field_of_density(density_mw_cm2: Interval) -> Interval:
    return (density_mw_cm2 * 10 * FREE_SPACE_OHMS) ** 0.5


def eirp_of_field(field_v_m: Interval, distance_cm: Interval) -> Interval:
    """The EIRP in mW behind a field strength measured at a distance."""
    return (field_v_m * distance_cm / 100) ** 2 / 30 * 1000


def sar_value(power_mw: Interval, distance_cm: Interval, frequency_mhz: Interval) -> Interval:
    """(P / d) × √f of KDB 447498 D01, section 4.3.1. Under 5 mm counts as 5 mm."""
    distance_mm = distance_cm.apply(lambda cm: 10 * max(cm, SAR_FLOOR_CM))
    return power_mw / distance_mm * (frequency_mhz / 1000) ** 0.5


def correlated_gain(*gains: Interval) -> Interval:
    return sum((gain**0.5 for gain in gains), Interval.exact(0)) ** 2 / len(gains)


def uncorrelated_gain(*gains: Interval) -> Interval:
    return sum(gains, Interval.exact(0)) / len(gains)
