"""The bare numbers of a text excuse what we misread, and never what the lab got wrong."""

import pytest

from auditor import audit_text
from auditor.checks.judging.bare_numbers import BareNumbers
from tests.support.reports import TITLE, codes, fields

# At 20 cm, 18.4 dBm and 1.8 dBi give 0.020832 mW/cm²; 20.15 and 2.6 give 0.037474; 17.35 and 3.45 give 0.023918.
HEADER = "Mode   Distance (cm)   Gain (dBi)   Power (dBm)   Power density (mW/cm²)"


def sums(text):
    numbers = BareNumbers(text)
    found = (own for at in range(len(numbers.tokens)) for own in numbers.sums_of(at) if own.distance)
    return {(own.result.text, frozenset((own.power.text, own.gain.text)), own.distance.text) for own in found}


BOTH = {("0.02083", frozenset(("18.4", "1.8")), "20"), ("0.03747", frozenset(("20.15", "2.6")), "20")}


@pytest.mark.parametrize(
    "numbers",
    ["18.4 1.8 20 0.02083 Band 5 20.15 2.6 20 0.03747", "18.4 20.15 | 1.8 2.6 | 20 20 | mW/cm^2 0.02083 0.03747"],
    ids=["in rows", "transposed"],
)
def test_sum_that_repeats_is_found(numbers):
    assert sums(f"dBm dBi cm mW/cm\n{numbers}") == BOTH


@pytest.mark.parametrize("second", ["", "18.4 1.8 20 0.02083", "20.15 2.6 20 0.03947", "2.6 20 20.15 0.03747"])
def test_sum_that_stands_once_may_be_chance(second):
    assert sums(f"dBm dBi cm mW/cm\n18.4 1.8 20 0.02083 {second}") == set()


def test_distance_that_was_joined_to_the_number_of_a_band_gives_a_doubt():
    header = "Mode Distance (mm) Gain (dBi) Power (dBm) Power density (mW/cm²)"
    rows = "Zigbee\n200\n1.8\n18.4\n0.02083\nLTE\nBand  5 200\n2.6\n20.15\n0.03747\nLoRa\n200\n3.45\n17.35\n0.02392"
    report = audit_text(f"{TITLE}\n\n{header}\n{rows}\n\nThe device complies.\n")
    assert (report.status, codes(report)) == ("incomplete", ["unconfirmed-mismatch"])
    assert "the numbers in their order give 0.03747" in report.findings[0].message


def test_slip_that_every_row_repeats_is_still_an_error():
    # The dBi as a ratio: 69.183 mW × 1.8 and 103.51 mW × 2.6, over 5026.5 cm².
    rows = [("802.11b", "20", "1.8", "18.4", "0.02477"), ("802.11g", "20", "2.6", "20.15", "0.05354")]
    lines = [HEADER.split("   "), ["---"] * 5, *rows]
    report = audit_text(f"{TITLE}\n\n" + "".join(f"| {' | '.join(cells)} |\n" for cells in lines))
    assert [(own.severity, own.cause) for own in report.findings] == [("error", "dbi-as-numeric")] * 2


# Each is right as it was printed: 0.0000412 / 5 × √0.01356 = 9.595e-7, and 10^0.63 × 0.05 = 0.21329.
DAMAGED = {
    "power of ten": "SAR test exclusion\n= (0.0000412 / 5)*(√0.01356)\n=\n9.60\nx\n10-7",
    "only a part": "P = 10   exp[(7-0.7)/10]× 0.05 = 0.213 W",
    "brackets": "Power = 10 exp[ 7-0.7)/10] × 0.05 = 0.213 W",
}


@pytest.mark.parametrize("reason", DAMAGED)
def test_equation_that_a_converter_broke_is_a_doubt(reason):
    report = audit_text(fields(more=f"\n{DAMAGED[reason]}\n"))
    assert codes(report) == ["unconfirmed-mismatch"]
    assert reason in report.findings[0].message


def test_figure_beside_our_value_is_not_the_result():
    # 18.72 dBm is 74.473 mW, which gives √(30 × 0.074473) / 0.2 = 7.4736 V/m.
    header = "EIRP (dBm)   Electric field (V/m)   Electric field (V/m)   Limit (V/m)"
    row = "18.72        74.473                 7.474                  61"
    report = audit_text(f"RF exposure, EN 62311\n\nThe distance is 0.2 m.\n\n{header}\n{row}\n")
    assert codes(report) == ["unconfirmed-mismatch"]
    assert "7.474, which stands beside it" in report.findings[0].message


def test_input_of_a_verified_density_is_no_density_by_chance():
    # At 20 cm, 5 W gives 9.95 W/m² and 10 W gives 19.89: the number of the issue and the EIRP mimic a second sum.
    header = "Frequency (MHz)   EIRP (W)   Distance (m)   Power density (W/m²)   Limit (W/m²)"
    row = "24125             10.0       0.2            19.89                  25.8"
    report = audit_text(f"RF exposure of the general public, RSS-102 Issue 5\n{header}\n{row}\n")
    errors = {own.code: report.checks[own.check] for own in report.findings if own.severity == "error"}
    assert errors.keys() == {"limit-exceeded", "limit-mismatch"}
    assert errors["limit-mismatch"].recomputed == 10
