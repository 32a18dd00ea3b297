"""Each rule at the edges of its range, and what the report is told to use instead."""

import pytest

from auditor import audit_text
from auditor.rf.thresholds import EXEMPTIONS, SAR_FORMULA
from tests.support.reports import codes

# Pairs of (MHz, cm): just inside, and just outside. λ/2π is 4.771 cm at 1 GHz.
EDGES = {
    "sar-value": [((100, 1), (99.9, 1)), ((6000, 1), (6001, 1)), ((2450, 5), (2450, 5.1))],
    "sar-exclusion": [((6000, 1), (6001, 1)), ((2450, 20), (2450, 20.1))],
    "sar-based": [((300, 1), (299.9, 1)), ((6000, 1), (6001, 1)), ((2450, 40), (2450, 40.1))],
    "mpe-based": [((0.3, 2e4), (0.29, 2e4)), ((100e3, 20), (100_001, 20)), ((1000, 4.78), (1000, 4.76))],
    "ised": [((2450, 20), (2450, 19.9))],
    "ised-4": [((2450, 20), (2450, 19.9))],
    "ised-5-table": [((2450, 20), (2450, 20.1)), ((6000, 1), (6001, 1))],
    "ised-6-table": [((2450, 20), (2450, 20.1)), ((6000, 1), (6001, 1))],
}
SAR = "SAR test exclusion, KDB 447498 D01 v06\nFrequency: {}\nPower: {}\nDistance: {}\n"
SAR += "Calculated SAR result: {}\nLimit: 3.0\n"


@pytest.mark.parametrize("rule", EDGES)
def test_rule_holds_up_to_its_edges(rule):
    holds = SAR_FORMULA if rule == "sar-value" else EXEMPTIONS[rule].holds
    for inside, outside in EDGES[rule]:
        assert holds.breach(*inside) == ""
        assert holds.breach(*outside).startswith("holds")


def test_sar_exclusion_at_24_ghz_is_not_clean():
    # 2 mW / 5 mm × √24.1 = 1.964.
    report = audit_text(SAR.format("24.1 GHz", "2.00 mW", "5 mm", "1.964"))
    assert (report.status, codes(report)) == ("incomplete", ["rule-out-of-range"])
    assert "1.1310" in report.findings[0].message


def test_sar_formula_beyond_50_mm_gets_the_threshold_that_applies():
    # 100 mW / 60 mm × √2.45 = 2.609. The threshold is 3 × 50 / √2.45 + 10 × 10 = 195.8 mW.
    report = audit_text(SAR.format("2450 MHz", "100.0 mW", "60 mm", "2.609"))
    assert (report.status, codes(report)) == ("clean", ["rule-out-of-range"])
    assert "within its 196 mW" in report.findings[0].message


def test_wrist_band_may_not_claim_the_exemption_for_beyond_20_cm():
    text = "RSS-102 Issue 5 exposure\nFrequency: 2450 MHz\nDistance: 5 mm\nEIRP: 0.010 W\nExemption limit: 2.71 W\n"
    report = audit_text(text)
    assert (report.status, codes(report)) == ("incomplete", ["rule-out-of-range"])
    assert "over its 4.00 mW" in report.findings[0].message


@pytest.mark.parametrize(("power", "failures"), [("2.50", []), ("3.16", ["limit-exceeded"])])
def test_sar_based_exemption_counts_the_greater_of_power_and_erp(power, failures):
    # Pth is 2.717 mW at 2.48 GHz and 0.5 cm.
    header = "| Frequency (MHz) | Distance (cm) | Conducted power (mW) | ERP (mW) | Pth (mW) |"
    text = f"RF exposure, SAR-based exemption\n{header}\n| 2480 | 0.5 | {power} | 1.20 | 2.72 |\n"
    assert codes(audit_text(text)) == failures
