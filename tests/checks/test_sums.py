"""Radios that run together. 0.3153/0.466 + 0.5233/1 = 0.6766 + 0.5233 = 1.1999."""

import pytest

from auditor import audit_text
from tests.support.reports import TITLE, codes

RADIOS = f"""{TITLE}

Mode      Frequency (MHz)   EIRP (dBm)   Distance (cm)   Power density (mW/cm2)   Limit (mW/cm2)   Ratio
LTE B12         699            32.0           20                 0.3153               0.466        0.677
WLAN           2437            34.2           20                 0.5233               1.000        0.523
BLE            2402            11.2           20                 0.0026               1.000        0.003

All radios transmit simultaneously.
"""


@pytest.mark.parametrize("line", ["LTE + WLAN: 0.3153 + 0.5233 = 0.8386 < 1", "Sum of MPE ratios = 0.8386 < 1.0"])
def test_densities_added_in_place_of_ratios(line):
    report = audit_text(f"{RADIOS}{line}\nThe device complies.\n")
    assert codes(report) == ["verdict-mismatch", "result-mismatch"]
    assert report.checks[report.findings[1].check].recomputed == pytest.approx(1.1999, rel=1e-3)


@pytest.mark.parametrize(
    ("ending", "code"),
    [
        ("", "simultaneous-not-summed"),
        ("Sum of ratios: 0.523 + 0.003 = 0.526 < 1", "simultaneous-not-summed"),
        ("Sum of ratios: 0.577 + 0.323 = 0.900 < 1", "input-conflict"),
    ],
    ids=["no sum", "the worst left out", "stale terms"],
)
def test_warning_gives_the_sum_and_says_that_it_fails(ending, code):
    (finding,) = audit_text(f"{RADIOS}{ending}\nThe device complies.\n").findings
    assert (finding.code, finding.verdict_changed) == (code, True)
    assert "= 1.20, over the limit of 1" in finding.message


def test_sum_of_the_worst_pair_is_silent():
    assert codes(audit_text(RADIOS + "Sum of ratios: 0.677 + 0.003 = 0.680 < 1\nThe device complies.\n")) == []
