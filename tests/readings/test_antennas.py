"""A 2.4 m dish with 49.2 dBi, fed with 2.17 W at 14,200 MHz (λ = 0.021112 m), and a collinear antenna."""

import pytest

from auditor import audit_text
from tests.support.reports import codes

STUDY = """Radiation hazard study of an earth station, OET Bulletin 65
Antenna diameter: 2.4 m
Frequency: 14200 MHz
Antenna gain: 49.2 dBi
Power at the feed: {power} W
Aperture efficiency: 0.653
"""
REGIONS = {
    "Power density at the antenna surface: 1.92 W/m2": 1.9187,
    "Power density between the reflector and ground: 0.480 W/m2": 0.47968,
    "Near field power density: 1.25 W/m2": 1.2529,
    "Extent of the near field: 68.2 m": 68.207,
    "Distance to the start of the far field: 163.7 m": 163.70,
    "Far field power density: 0.536 W/m2": 0.53601,
}


@pytest.mark.parametrize("line", REGIONS)
def test_region_is_recomputed_by_its_own_law(line):
    report = audit_text(STUDY.format(power=2.17) + line + "\n")
    assert (report.status, report.results[0].recomputed) == ("clean", pytest.approx(REGIONS[line], rel=2e-3))


def test_wrong_end_of_the_near_field():
    report = audit_text(STUDY.format(power=2.17) + "Extent of the near field: 21.70 m\n")
    assert (codes(report), report.results[0].recomputed) == (["result-mismatch"], pytest.approx(68.207, rel=1e-3))


@pytest.mark.parametrize(
    ("verdict", "finding"),
    [("Potential hazard", ("limit-exceeded", "note")), ("Complies", ("verdict-mismatch", "error"))],
)
def test_region_over_the_limit_is_an_error_only_where_it_is_called_safe(verdict, finding):
    # 4 × 217 W / 4.5239 m² = 191.87 W/m².
    lines = f"General population limit: 1.0 mW/cm2\nPower density at the antenna surface: 19.19 mW/cm2   {verdict}\n"
    assert [(own.code, own.severity) for own in audit_text(STUDY.format(power=217) + lines).findings] == [finding]


def test_region_is_named_once_for_its_line_and_may_wrap():
    lines = (
        "Near field (Rn) = 68.2 m / 223.8 ft   1.56 W/m2\nPower density between reflector   0.600 W/m2\n and ground\n"
    )
    report = audit_text(STUDY.format(power=2.17) + lines)
    ours = [check.suspected or check.recomputed for check in report.results if check.quantity == "density"]
    assert ours == pytest.approx([1.2529, 0.47968], rel=2e-3)


def test_cylindrical_model_takes_no_gain():
    # 100 W / (2π × 2 m × 3 m) = 2.6526 W/m².
    text = "RF exposure by the cylindrical model\nPower: 100 W\nGain: 9 dBi\nAntenna height: 3 m\nDistance: 2 m\n"
    report = audit_text(text + "Power density: 2.65 W/m2\n")
    assert (report.status, report.results[0].recomputed) == ("clean", pytest.approx(2.6526, rel=1e-4))


def test_result_under_the_bars_of_lost_fractions():
    # 252.35 W / (2π × 3 m × 6.2 W/m²) = 2.1593 m.
    text = "RF exposure, cylindrical model\nPower: 252.35 W\nAntenna height: 3 m\nLimit: 6.2 W/m2\nSafe distance\nr\n"
    report = audit_text(text + "= _______ = ________ =\n2.16\n2\nπ\nh W\n")
    assert [check.recomputed for check in report.results] == [pytest.approx(2.1593, rel=1e-4)]
