"""Every table of limits and thresholds at its band edges, and the published worked values."""

import pytest

from auditor import Settings, audit_text
from auditor.rf import formulas, pi, thresholds
from auditor.rf.interval import Interval
from auditor.rf.limits import DENSITY_LIMITS, E_FIELD_LIMITS, H_FIELD_LIMITS, Rules, Tier
from tests.support.reports import codes, fields

ISED_GENERAL = {9.9: None, 10: 2, 19.9: 2, 21: 1.9517, 47.9: 1.2923, 49: 1.291, 299: 1.291, 301: 1.2942, 902: 2.740}
ISED_GENERAL |= {2412: 5.366, 5180: 9.047, 5999: 10.00, 6001: 10, 150e3: 10, 300e3: 20.01, 301e3: None}
ISED_CONTROLLED = {10: 10, 19.9: 10, 21: 9.7587, 47.9: 6.4615, 49: 6.455, 99: 6.455, 101: 6.4872, 2412: 31.70}
ISED_CONTROLLED |= {5999: 50, 6001: 50, 149e3: 50, 300e3: 99.9}
# By MHz, in W/m².
DENSITIES = {
    ("fcc", "general"): {0.29: None, 0.3: 1000, 1.33: 1000, 1.35: 987.65, 29: 2.1403, 30: 2, 300: 2, 301: 2.0067}
    | {824: 5.4933, 1499: 9.9933, 1500: 10, 100e3: 10, 100_001: None},
    ("fcc", "occupational"): {0.3: 1000, 3: 1000, 3.1: 936.52, 30: 10, 300: 10, 450: 15, 1500: 50, 100e3: 50},
    ("ised-4", "general"): {29: None, 30: 2, 300: 2, 900: 6, 1500: 10, 150e3: 10},
    ("ised-4", "occupational"): {30: 10, 300: 10, 900: 30, 1500: 50, 150e3: 50},
    ("ised-5", "general"): ISED_GENERAL,
    ("ised-6", "general"): ISED_GENERAL,
    ("ised-5", "occupational"): ISED_CONTROLLED,
    ("ised-6", "occupational"): ISED_CONTROLLED,
    ("icnirp", "general"): {9: None, 10: 2, 400: 2, 401: 2.005, 1999: 9.995, 2000: 10, 300e3: 10},
    ("icnirp", "occupational"): {10: 10, 400: 10, 900: 22.5, 2000: 50, 300e3: 50},
    ("icnirp-2020", "general"): {29.9: None, 30: 2, 399: 2, 401: 2.005, 1999: 9.995, 2000: 10, 300e3: 10},
    ("icnirp-2020", "occupational"): {29.9: None, 30: 10, 399: 10, 401: 10.025, 1999: 49.975, 2000: 50},
    ("icnirp-2020-local", "general"): {30: 10, 399: 10, 900: 20.141, 2000: 40, 5999: 40, 6001: 40.05, 28e3: 30.494},
    ("icnirp-2020-local", "occupational"): {30: 50, 399: 50, 900: 100.70, 2000: 200, 5999: 200, 28e3: 152.47},
}
E_FIELDS = {
    ("fcc", "general"): {0.3: 614, 1.33: 614, 2: 412, 29: 28.414, 31: 27.5, 300: 27.5, 301: None},
    ("fcc", "occupational"): {0.3: 614, 3: 614, 6: 307, 30: 61.4, 300: 61.4, 301: None},
    ("ised-5", "general"): {299: None, 300: 22.06, 6000: 61.40},
    ("ised-6", "general"): {299: None, 300: 22.06, 6000: 61.40},
    ("icnirp", "general"): {10: 28, 399: 28, 400: 27.5, 900: 41.25, 2000: 61, 300e3: 61},
    ("icnirp-2020", "general"): {0.09: None, 10: 59.858, 29.9: 27.806, 30: 27.7, 399: 27.7, 900: 41.25},
    ("icnirp-2020", "occupational"): {10: 131.69, 29.9: 61.173},
    ("icnirp-2020-local", "general"): {10: 133.88, 29.9: 62.193},
    ("icnirp-2020-local", "occupational"): {10: 300.09, 29.9: 139.40},
}
H_FIELDS = {
    ("fcc", "general"): {0.3: 1.63, 1.33: 1.63, 3: 0.73, 30: 0.073, 300: 0.073},
    ("fcc", "occupational"): {0.3: 1.63, 3: 1.63, 10: 0.489, 30: 0.163, 300: 0.163},
    ("icnirp", "general"): {10: 0.073, 399: 0.073, 400: 0.074, 900: 0.111, 2000: 0.16, 300e3: 0.16},
    ("icnirp-2020", "general"): {10: 0.22, 29.9: 0.073579},
    ("icnirp-2020", "occupational"): {10: 0.49, 29.9: 0.16388},
}


@pytest.mark.parametrize(
    ("schedules", "tables", "scale"),
    [(DENSITY_LIMITS, DENSITIES, 0.1), (E_FIELD_LIMITS, E_FIELDS, 1), (H_FIELD_LIMITS, H_FIELDS, 1)],
    ids=["density", "E", "H"],
)
def test_limits_at_their_band_edges(schedules, tables, scale):
    assert schedules.keys() == tables.keys()
    for key, values in tables.items():
        for mhz, value in values.items():
            assert schedules[key].at(mhz) == (value and pytest.approx(value * scale, rel=5e-4)), (key, mhz)


def test_band_takes_its_strictest_point():
    schedule = DENSITY_LIMITS[Rules.FCC, Tier.GENERAL]
    assert schedule.strictest(824, 849) == pytest.approx(0.54933, rel=1e-4)
    assert schedule.strictest(20, 450) == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("function", "arguments", "milliwatts"),
    [
        (thresholds.sar_exclusion, (2480, 0.5), 9.525),
        (thresholds.sar_exclusion, (2480, 0.2), 9.525),
        (thresholds.sar_exclusion, (2480, 0.5, 7.5), 23.81),
        (thresholds.sar_exclusion, (2450, 6), 195.8),
        (thresholds.sar_exclusion, (900, 6), 218.1),
        (thresholds.sar_exclusion, (13.56, 0.5), 443),
        (thresholds.sixty_over_f, (2480,), 24.19),
        (thresholds.sar_based, (450, 1), 44.3725),
        (thresholds.sar_based, (2480, 0.5), 2.717),
        (thresholds.sar_based, (300, 20), 612),
        (thresholds.sar_based, (1500, 40), 3060),
        (thresholds.sar_based, (6000, 20), 3060),
        *(
            (thresholds.mpe_based, (mhz, 100), watts * 1000)
            for mhz, watts in {0.3: 1920, 1.33: 1920, 1.34: 1921.4}.items()
        ),
        *(
            (thresholds.mpe_based, (mhz, 100), mw)
            for mhz, mw in {29.9: 3859, 30: 3830, 299: 3830, 300: 3840, 444: 5683.2, 1499: 19187, 1500: 19200}.items()
        ),
        *((thresholds.ised_eirp, (mhz,), mw) for mhz, mw in {19: 1000, 25: 898, 48: 600, 299: 600, 2402: 2676}.items()),
        (thresholds.ised_eirp, (6001,), 5000),
        (thresholds.ised_table, (2450, 0.5), 4),
        (thresholds.ised_table, (2450, 0.5, 6), 3),
        (thresholds.ised_table, (2450, 1.4), 7),
        (thresholds.ised_table, (2175, 0.5), 5.5),
        (thresholds.ised_table, (100, 19, 6), 362),
        (thresholds.ised_table, (2450, 0.5, 5, 2.5), 10),
        (thresholds.ised_4_eirp, (1499,), 2500),
        (thresholds.ised_4_eirp, (1500,), 5000),
    ],
)
def test_thresholds(function, arguments, milliwatts):
    assert function(*arguments) == pytest.approx(milliwatts, rel=5e-4)


@pytest.mark.parametrize(
    ("function", "arguments", "value"),
    [
        (formulas.power_density, (69.183 * 1.514, 20), 0.020838),
        (formulas.safe_distance, (69.183 * 1.514, 1), 2.8871),
        (formulas.eirp_of_field, (10 ** (96.72 / 20) / 1e6, 300), 1.410),
        (formulas.correlated_gain, (10**0.3, 10**0.5), 10**0.7068),
        (formulas.uncorrelated_gain, (10**0.3, 10**0.5), 10**0.4114),
        (formulas.electric_field, (1000, 20), 27.386),
        (formulas.largest_gain, (1, 20, 1000), 5.0265),
        (formulas.sar_value, (9.525, 0.3, 2480), 3.0),
    ],
)
def test_formulas(function, arguments, value):
    assert function(*map(Interval.exact, arguments)).value == pytest.approx(value, rel=3e-4)


@pytest.mark.parametrize(
    ("constant", "implied", "percent"),
    [
        (3.14, 3.14, 0.0507),
        (3.142, 3.142, -0.0130),
        (12.57, 3.1425, -0.0289),
        (5024, 3.14, 0.0507),
        (5027, 3.141875, -0.0090),
        (0.282, 3.143705, -0.0672),
        (0.0795, 3.144654, -0.0974),
        (0.000199, 3.140704, 0.0283),
    ],
)
def test_stand_ins_for_pi(constant, implied, percent):
    assert pi.form_of(constant).implied_pi(constant) == pytest.approx(implied, abs=1e-6)
    assert pi.density_error_percent(implied) == pytest.approx(percent, abs=1e-4)


@pytest.mark.parametrize(
    ("rule", "frequency", "limit", "severities"),
    [
        ("47 CFR 1.1310", "824-849 MHz", "0.549 mW/cm2", []),
        ("47 CFR 1.1310", "824-894 MHz", "0.596 mW/cm2", ["error"]),
        ("47 CFR 1.1310", "2437 MHz", "0.6 mW/cm2", ["note"]),
        ("RSS-102 Issue 4", "2437 MHz", "10 W/m2", []),
        ("RSS-102 Issue 5", "2437 MHz", "10 W/m2", ["error"]),
        ("RSS-102 Issue 5", "28000 MHz", "20 W/m2", ["error"]),
        ("RSS-102 Issue 4", "900 MHz", "10 W/m2", ["warning"]),
        ("ICNIRP 2020, local exposure", "2437 MHz", "40 W/m2", []),
        ("EN 62311", "900 MHz", "4.5 W/m2", []),
    ],
)
def test_printed_limit_is_judged_under_the_rule_that_the_report_cites(rule, frequency, limit, severities):
    text = fields(frequency=frequency, more=f"Limit: {limit}\n").replace("47 CFR 1.1310", rule)
    assert [(f.code, f.severity) for f in audit_text(text).findings] == [("limit-mismatch", s) for s in severities]


@pytest.mark.parametrize(
    ("use", "milliwatts"), [("", 20), (" for limbs", 40), (" for workers", 100), (" for the limbs of workers", 200)]
)
def test_low_power_levels_by_tier_and_body_part(use, milliwatts):
    report = audit_text(f"RF exposure, EN 62479\nEIRP: 12.6 mW\nLow-power exclusion level{use}: {milliwatts} mW\n")
    assert (report.status, report.findings, report.results[0].recomputed) == ("clean", (), milliwatts)


def test_rules_and_tier_override_the_report():
    assert codes(audit_text(fields(more="Limit: 1.0 mW/cm2\n"), Settings(rules="ised"))) == ["limit-mismatch"]
    assert codes(audit_text(fields(more="Limit: 40 W/m2\n"), Settings(rules="icnirp-2020"))) == []
    assert codes(audit_text(fields(more="Limit: 5.0 mW/cm2\n"), Settings(tier="occupational"))) == []
    assert "limit-mismatch" in codes(audit_text(fields(more="Limit: 5.0 mW/cm2\n"), Settings(tier="general")))
