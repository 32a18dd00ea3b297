"""What the search may infer, where it must stop, and what `inspect` says of it."""

import random

import pytest

from auditor import audit_text
from tests.support.command import run
from tests.support.reports import TABLE, TITLE, codes, densities

# By dBm, with 1.8 dBi at 20 cm.
DENSITIES = {"18.4": "0.0208", "20.0": "0.0301", "17.0": "0.0151", "23.0": "0.0601"}


def without_distance(count):
    rows = (f"|{dbm}|1.8|{density}|" for dbm, density in list(DENSITIES.items())[:count])
    return audit_text("\n".join([TITLE, "|Power (dBm)|Gain (dBi)|Power density (mW/cm2)|", *rows]))


def test_rows_that_all_imply_one_distance_are_verified_with_a_warning():
    report = without_distance(4)
    assert (report.verified, codes(report)) == (4, ["input-not-stated"])
    assert "20 cm" in report.findings[0].message


def test_two_rows_imply_no_distance():
    report = without_distance(2)
    assert (report.status, report.verified) == ("incomplete", 0)
    assert "--assume distance=20cm" in report.results[0].reason


def test_table_without_a_header_is_read_by_its_arithmetic():
    rows = (f"{dbm}  1.8  20  {density}" for dbm, density in DENSITIES.items())
    assert [status for *_, status in densities(audit_text("\n".join([TITLE, *rows])))] == ["consistent"] * 4


def test_grid_of_antennas_by_powers():
    # √(P × G / (4π × 2 W/m²)).
    rows = (
        "Gain ratio    5 W     20 W    50 W\nOmni   2.0   0.631   1.262   1.995\nPanel  8.0   1.262   2.523   3.989\n"
    )
    text = f"{TITLE}\nLimit: 2 W/m2\nSafe distance in metres\n{rows}Yagi   20.0  1.995   3.989   6.308\n"
    assert audit_text(text).verified == 9


@pytest.mark.parametrize("unit_first", [True, False])
def test_units_in_a_column_of_their_own(unit_first):
    rows = [
        ("Power", "dBm", "18.4   20.0   17.0"),
        ("", "mW", "69.18  100.00  50.12"),
        ("Antenna gain", "dBi", "1.8    1.8    1.8"),
        ("Distance", "cm", "20     20     20"),
        ("Power density", "mW/cm2", "0.0208  0.0301  0.0151"),
    ]
    lines = (
        f"{name:<16}{unit:<10}{cells}" if unit_first else f"{name:<16}{cells}    {unit}" for name, unit, cells in rows
    )
    report = audit_text("\n".join([TITLE, "", *lines, ""]))
    assert (report.status, report.verified) == ("clean", 3)


def test_page_of_5000_numbers_is_given_up_and_says_so():
    chance = random.Random(0)
    words = (f"{chance.uniform(0, 30):.2f} {chance.choice(['dBm', 'dBi', 'cm', 'mW/cm2', 'mW'])}." for _ in range(5000))
    report = audit_text(f"{TITLE}\nThe figures are " + " So the result is ".join(words))
    assert any("gave up" in finding.message for finding in report.findings)


def test_inspect_shows_the_reading_its_evidence_and_the_runner_up():
    shown = " ".join(run("inspect", "-", stdin=TABLE).stdout.split())
    assert "density in mW/cm² = power in dBm × gain in dBi / (4π × (distance in cm)²)" in shown
    assert all(word in shown.lower() for word in ("evidence", "runner-up"))
