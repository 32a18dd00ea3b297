"""Bands, tiers, and a report against itself. 25 dBm and 10 dBi give 0.629 mW/cm² at 20 cm."""

import pytest

from auditor import audit_text
from tests.support.reports import TITLE, codes, fields


def bands(header, *rows):
    lines = [f"Band|{header}Power (dBm)|Gain (dBi)|Power density at 20 cm (mW/cm2)|Limit (mW/cm2)", *rows]
    return audit_text("\n".join([TITLE, *(f"|{line}|" for line in lines), "The device complies."]))


def test_name_of_a_band_gives_the_frequency_of_its_own_row():
    report = bands("", "LTE Band 2|25.0|10.0|0.629|1.000", "LTE Band 12|25.0|10.0|0.629|1.000")
    assert codes(report) == ["verdict-mismatch", "limit-mismatch"]
    limit = report.checks[report.findings[1].check]
    assert (limit.place.line, limit.recomputed) == (4, pytest.approx(699 / 1500))


@pytest.mark.parametrize(
    ("mhz", "found"), [(1707, ["band-conflict"]), (1710, []), (1755, []), (1758, ["band-conflict"])]
)
def test_frequency_outside_its_band(mhz, found):
    rows = f"LTE Band 4|{mhz}|25.0|10.0|0.629|1.000", "LTE Band 2|1852|24.0|10.0|0.500|1.000"
    assert codes(bands("Frequency (MHz)|", *rows)) == found


def test_limit_is_not_held_against_the_frequency_of_another_row():
    report = bands(
        "Frequency (MHz)|", "A|824|20.0|3.0|0.0397|0.549", "B||24.0|10.0|0.500|1.000", "C|850|21.0|3.0|0.0500|0.567"
    )
    assert "limit-mismatch" not in codes(report)


def test_tier_in_the_title_counts():
    text = fields(more="Limit: 5.0 mW/cm2\n").replace(TITLE, "Occupational/Controlled MPE evaluation")
    assert codes(audit_text(text)) == []


def test_summary_must_quote_the_worst_case():
    rows = "|Mode|Power (dBm)|Gain (dBi)|S at 20 cm (mW/cm2)|\n|a|18.4|1.8|0.0208|\n|b|20.0|1.8|0.0301|\n"
    summary = f"{TITLE}\n{rows}\nThe highest power density is {{}} mW/cm2.\n"
    assert codes(audit_text(summary.format("0.0301"))) == []
    assert codes(audit_text(summary.format("0.0208"))) == ["input-conflict"]


def test_second_declared_distance_at_which_the_device_fails():
    # 39 dBm gives 0.516 mW/cm² at 35 cm, and 1.580 at 20 cm.
    text = fields("30.0 dBm", "9.0 dBi", "35 cm", "0.516 mW/cm2", more="Limit: 1.0 mW/cm2\n")
    report = audit_text(text + "The antenna is installed with a separation distance of 20 cm.\n")
    (finding,) = report.findings
    assert (report.status, finding.code, finding.verdict_changed) == ("incomplete", "input-conflict", True)
    assert "1.58" in finding.message
