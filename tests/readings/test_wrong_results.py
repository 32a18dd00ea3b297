"""A wrong result keeps its place: no far-fetched reading acquits it, and no other sense hides it."""

import pytest

from auditor import audit_text
from tests.support.reports import TITLE

SAR = "SAR test exclusion under KDB 447498 D01, 1-g SAR\n"
FIELD = "EIRP  EIRP  Electric field  Limit\n(dBm)  (mW)  (V/m)  (V/m)"
# A text, its wrong figure, and the right value.
WRONG = {
    # 52.9663 × 1.778279 / 5026.55; taken as two antennas, the two gains would give 0.0345.
    "gain in two units": (
        "|Distance (cm)|Gain (dBi)|Factor|Power (mW)|Density (mW/cm2)|\n|20|2.5|1.778279|52.9663|0.0346|",
        "0.0346",
        0.018738,
    ),
    # 52.24 × 1.318 / 5026.55; without the gain it is 0.0104.
    "limit of 1 after the result": (
        "Distance: 20 cm.\nGain Power (mW) Density (mW/cm2)\n(1.2dBi) 52.24 0.0103 1 Complies",
        "0.0103",
        0.013700,
    ),
    # √(30 × 0.070958) / 0.2
    "two tables of one row": (
        f"EN 62311\nDistance: 0.2 m.\nA\n{FIELD}\n18.72  74.473  7.474  61\nB\n{FIELD}\n18.51  70.958  5.471  61",
        "5.471",
        7.2951,
    ),
    # 7.047 / 5 × √2.437
    "header that names no result": (
        SAR + "Power Power Frequency Distance Threshold Limit\n(dBm) (mW) (MHz) (mm)\n8.480 7.047 2437 5 4.05 3.0 Pass",
        "4.05",
        2.2002,
    ),
    # √(252.35 / (4π × 31)), under the occupational limit of 930/300 mW/cm²
    "tier named after it": (
        "FCC. Frequency = 930 MHz\nEIRP = 252.35 W\nGeneral limit W = 6.2 W/m2\nSafe distance r = 1.80 m\n"
        "Safe distance r = 0.52 m for Controlled Environment\n",
        "0.52",
        0.80486,
    ),
    # √(10^0.59 × 5.012 / (4π × 10))
    "exp for a power of ten": (
        "Antenna gain is 7 dBi. Cable loss is 1.1 dB. The limit is S = 10 W/m2. The power is 5.012 W.\n"
        "Safe distance r = { 10 · exp [ (7 - 1.1) / 10 ] · 5.012 / (4·π·10) } · exp (1/2) = 0.197 m",
        "0.197",
        0.39391,
    ),
    # √(38.06 × 2.24 / 4π); at 38.06 MHz the occupational limit would be 1 mW/cm².
    "operand that could be a frequency": ("FCC\nSafe distance D = 0.282 * √(38.06 * 2.24) = 1.997 cm", "1.997", 2.604),
    # √(27.8 dBm + 14 dBi) / 4π
    "note inside a row": (
        "Limit 1 mW/cm2. Antenna Gain Power MPE Distance, cm 10 dBi 27.8 dBm 21.9 max power 12 dBi 27.8 dBm 27.5 max "
        "power 14 dBi corner reflect 27.8 dBm 64.2 max power 20 dBi 27.8 dBm 69.2 max power",
        "64.2",
        34.705,
    ),
}


@pytest.mark.parametrize(("text", "printed", "right"), WRONG.values(), ids=WRONG)
def test_wrong_result_is_raised_with_its_right_value(text, printed, right):
    (check,) = (own for own in audit_text(f"{TITLE}\n{text}\n").checks if own.printed == printed)
    assert check.status != "consistent"
    assert (check.suspected or check.recomputed) == pytest.approx(right, rel=2e-3)


def test_bullet_after_a_row_is_no_operator():
    # 10 and 20 mW give 0.001989 and 0.003979 mW/cm².
    rows = "Low 2402 10.00 0.001989 High 2480 20.00 0.003979 * Notes follow"
    report = audit_text(f"{TITLE}\nChannel Frequency (MHz) EIRP (mW) Density at 20 cm (mW/cm2) {rows}")
    assert [own.printed for own in report.checks if own.is_result] == ["0.001989", "0.003979"]


def test_column_that_counts_the_antennas_is_no_gain():
    rows = "".join(f"   {number}        PIFA           3.42             4.85\n" for number in (1, 2, 3))
    text = f"G in linear scale\n\n2.4 Antenna Gain\n\nAnt. No.     Type      Gain (dBi)       Gain (dBi)\n{rows}"
    assert not audit_text(f"{TITLE}\n{text}").checks


def test_header_ends_at_the_heading_of_its_section():
    rows = "".join(f"     {number}     PIFA        3.42          4.85\n" for number in (1, 2, 3))
    header = "2.4 Antenna Gain\n  Ant. No.  Type    Gain (dBi)    Gain (dBi)"
    text = f"Pd = P*G / A          G in linear scale\n\n{header}\n{rows}"
    assert not audit_text(f"{TITLE}\n{text}").checks


def test_bare_figure_is_not_doubted_on_inputs_from_outside_its_row():
    # 50.1 mW and 4.1 dBi give 0.026 mW/cm², so 0.03 is right. The 16.2 dBm of the text is not its power.
    text = """Users stay at a distance of 20cm. The power density is in mW/cm2.
    Pd = Pt /(4 πd2)

                 MPE         Output         Max.
                                                           EIRP       Pd at 20cm
  Frequency       Limit      Power         Antenna
                                                           (mW)        (mW/cm2)
               (mW/cm2)      (mW)         Gain (dBi)
   2402 to
                  1.00        4.0            4.1            10.3        0.2% of         1.0
  2480 MHz

 Wi-Fi has an output power above that. Its slowest mode has an average power of
 16.2dBm. Only average power matters for rf exposure. The antenna gain
 is that of the maker
   2412 to                                                               0.03
                    1.00        50.1          4.1         1
"""
    assert all(own.suspected is None for own in audit_text(f"{TITLE}\n{text}").checks)


def test_result_that_slipped_under_the_next_header_is_no_error():
    # 4P/A, 16ηP/πD² and D²/4λ hold in each row; the first has drifted a column to the right.
    text = """Aperture antenna, 5800 MHz
              G (dB)    D (m)                     A (m2)        P (W)         Ssurface (w/m2)  Rnf (m)  Snfmax (w/m2)
1' Panel        23.9       0.4310                 0.0929           0.050     2.1528         0.8978         1.3708
2' parabolic          30.1      0.6096                   0.2917            0.050       0.6856      1.7961        0.6853
4' parabolic        35.3     1.2192                     1.1669           0.050        0.1714      7.1845        0.1713
6' parabolic       38.1    1.8288                    2.6254             0.050    0.0762        16.1651        0.0761
"""
    assert all(own.status != "mismatch" for own in audit_text(f"{TITLE}\n{text}").checks)


EXEMPTION = """MPE-based exemption, 1.1307(b)(3)(i)(C)
     Source frequency (MHz)        Threshold ERP (watts)
            30-300                     3.83 R2
            300-1,500                  0.0128 R2f
            1,500-100,000              19.2 R2
3.1   Figures
    Radio        Frequency   Power    Gain     ERP       R      Threshold   Ratio
                   (MHz)     (dBm)    (dBd)    (W)      (m)      ERP (W)
     ISM           920.0     20.0     0.50    0.1122    0.30      {first}     {ratio}
   {name}     2437      18.0     1.20    0.0832    0.30      1.728     0.048
     BLE           2440      10.0     1.20    0.0132    0.30      1.728     0.008
"""


def test_number_in_a_rows_name_is_no_threshold():
    # 0.0128 × 0.3² × 920 = 1.060 W, and 19.2 × 0.3² = 1.728 W.
    report = audit_text(f"{TITLE}\n{EXEMPTION.format(first='1.060', ratio='0.106', name='WLAN 2.4   ')}")
    assert [own.printed for own in report.checks if own.quantity == "threshold"] == ["1.060", "1.728", "1.728"]
    assert report.status == "clean"


def test_threshold_is_not_held_against_a_frequency_in_another_rows_name():
    report = audit_text(f"{TITLE}\n{EXEMPTION.format(first='1.728', ratio='0.065', name='WLAN 2.4 GHz')}")
    (wrong,) = (own for own in report.checks if own.status == "mismatch")
    assert (wrong.printed, round(wrong.recomputed, 3)) == ("1.728", 1.060)


def test_each_row_is_held_to_the_rules_that_it_names():
    # The FCC allows f/150 W/m², and Canada 0.02619 × f^0.6834. The densities are the EIRP over 4π × (0.2 m)².
    text = """The limits are also those of RSS-102 issue 5. The distance is 20 cm.

    Region     Frequency (MHz)   EIRP (W)   Density (W/m2)   Limit (W/m2)
    FCC            915             0.300         0.597          6.100
    Canada         700             0.500         0.995          2.304
    Canada         824             0.400         0.796          2.576
    Canada         915             0.300         0.597          2.767
"""
    limits = [(own.printed, own.status) for own in audit_text(f"{TITLE}\n{text}").checks if own.quantity == "limit"]
    assert limits == [(own, "consistent") for own in ("6.100", "2.304", "2.576", "2.767")]


def test_unlabelled_gain_that_differs_from_the_declared_one_is_not_clean():
    # 2 dBi is 1.58. The row uses 1.26: 50.12 mW × 1.26 / 5026.5 = 0.01256.
    header = "Freq (MHz)  power (dBm)  (mW)   xx     Density at 20cm (mW/cm2)  (mW/cm2)"
    report = audit_text(f"{TITLE}\nThe antenna gain is 2.0 dBi.\n{header}\n2412   17.0   50.12   1.26   0.01256   1\n")
    assert [round(own.suspected, 2) for own in report.checks if own.suspected] == [1.58]
