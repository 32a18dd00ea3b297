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
LIGHT_CM_MHZ = 29_979.2458
# Labs print 2.14 to 2.2 dB for a dipole, 104.7 to 104.8 dB between a field and its EIRP, and 3e8 m/s for light.
DIPOLE = Interval(10**0.2139, 1.64, 10**0.22)
_FIELD_ROUNDING = Interval(10**-0.0075, 1, 10**0.0075)
_LIGHT = Interval(LIGHT_CM_MHZ, LIGHT_CM_MHZ, 30_000)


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
    return (field_v_m * distance_cm / 100) ** 2 / 30 * 1000 * _FIELD_ROUNDING


def field_distance(eirp_mw: Interval, limit_v_m: Interval) -> Interval:
    """The distance in cm at which the field falls to the limit."""
    return 100 * (30 * eirp_mw / 1000) ** 0.5 / limit_v_m


def sar_value(power_mw: Interval, distance_cm: Interval, frequency_mhz: Interval) -> Interval:
    """(P / d) × √f of KDB 447498 D01, section 4.3.1. Under 5 mm counts as 5 mm."""
    distance_mm = distance_cm.apply(lambda cm: 10 * max(cm, SAR_FLOOR_CM))
    return power_mw / distance_mm * (frequency_mhz / 1000) ** 0.5


def rounded_sar_value(power_mw: Interval, distance_cm: Interval, frequency_mhz: Interval) -> Interval:
    """The same with the power and the distance rounded to whole mW and mm first, as the rule says."""
    power = power_mw.apply(lambda mw: float(int(mw + 0.5)))
    return sar_value(power, distance_cm.apply(lambda cm: int(10 * cm + 0.5) / 10), frequency_mhz)


def wavelength(frequency_mhz: Interval) -> Interval:
    return _LIGHT / frequency_mhz


def near_field_density(efficiency: Interval, power_mw: Interval, diameter_cm: Interval) -> Interval:
    """On the axis of an aperture antenna (OET Bulletin 65, equation 13)."""
    return 16 * efficiency * power_mw / (pi * diameter_cm**2)


def aperture_efficiency(gain: Interval, wavelength_cm: Interval, diameter_cm: Interval) -> Interval:
    return gain * wavelength_cm**2 / (pi**2 * diameter_cm**2)


def transition_density(near_mw_cm2: Interval, near_end_cm: Interval, distance_cm: Interval) -> Interval:
    """S_nf·R_nf/R, which never passes the near field's own figure (OET Bulletin 65, equation 17)."""
    return near_mw_cm2 * (near_end_cm / distance_cm).apply(lambda share: min(share, 1))


def correlated_gain(*gains: Interval) -> Interval:
    return sum((gain**0.5 for gain in gains), Interval.exact(0)) ** 2 / len(gains)


def uncorrelated_gain(*gains: Interval) -> Interval:
    return sum(gains, Interval.exact(0)) / len(gains)
