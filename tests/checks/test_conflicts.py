"""An input that is printed twice. 20 dBm and 3 dBi (1.995) give 0.0397 mW/cm² at 20 cm."""

import pytest

from auditor import audit_text
from tests.support.reports import TITLE, codes

SAR = "SAR test exclusion under KDB 447498 D01, 1-g SAR. Under 5 mm, a distance of 5 mm is applied.\n"


def table(header, *rows, before=""):
    return "\n".join([TITLE, before, *(f"|{line}|" for line in (header, *rows))])


def two_powers(last):
    # 18.0, 19.0 and 20.0 dBm into 3 dBi give 0.0250, 0.0315 and 0.0397 mW/cm².
    rows = "a|18.0|18.0|3.0|0.0250", "b|19.0|19.0|3.0|0.0315", f"c|{last}|20.0|3.0|0.0397"
    return table("Mode|Level A|Power (dBm)|Gain (dBi)|Power density at 20 cm (mW/cm2)", *rows)


def sar_row(millimetres):
    # 4.539 / 5 × √2.48 = 1.430
    header = "Frequency (MHz)|Power (mW)|Gap (mm)|SAR exclusion value|Limit"
    return table(header, f"2480|4.539|{millimetres}|1.430|3.0", before=SAR)


def two_tables(centimetres):
    header = "Mode|Power (dBm)|Gain (dBi)|Power density at {} cm (mW/cm2)"
    first = table(header.format(20), "a|18.0|3.0|0.0250", "b|19.0|3.0|0.0315")
    rows = header.format(centimetres), "c|20.0|3.0|0.0397", "d|21.0|3.0|0.0500"
    return first + "\n\nThe second radio follows.\n\n" + "\n".join(f"|{row}|" for row in rows)


def declared_power(watts):
    # √(30 × 25 × 1.64) / 27.5 = 1.275
    inputs = f"The rated transmitter power = {watts} W.\nAntenna gain = 1.64 (numeric).\nE-field limit = 27.5 V/m"
    return f"{TITLE}\n{inputs}\nSafe distance d = √(30 * 25 * 1.64) / 27.5 = 1.275 m\n"


def chain(gain):
    # √(972.75 × 39.81 / 4π) = 55.51
    inputs = "Limit = 1 mW/cm2\nPower = 972.75 mW\nAntenna gain = 39.81 (numeric)"
    return f"{TITLE}\n{inputs}\nR = (972.75*{gain} / (4*π*1.0))1/2 = (38725.18 / (4*π))1/2 = 55.51 cm\n"


@pytest.mark.parametrize(
    ("write", "same", "other"),
    [
        (two_powers, "20.0", "23.7"),
        (sar_row, 5, 8),
        (two_tables, 20, 34),
        (declared_power, 25, 42),
        (chain, 39.81, 67.68),
    ],
)
def test_second_printing_of_an_input_must_agree(write, same, other):
    assert (audit_text(write(same)).status, codes(audit_text(write(same)))) == ("clean", [])
    (finding,) = audit_text(write(other)).findings
    assert finding.code == "input-conflict"
    assert str(other) in finding.message


def test_conflict_gives_the_result_with_the_other_value():
    # 23.7 dBm into 3 dBi gives 0.0931 mW/cm².
    (finding,) = audit_text(two_powers("23.7")).findings
    assert "0.0931 mW/cm² with 23.7 dBm" in finding.message


def test_lower_power_is_an_earlier_stage():
    assert codes(audit_text(two_powers("17.2"))) == []


def test_channel_number_is_no_second_distance():
    rows = "36|5180|38.19|3.0|0.01516", "40|5200|41.02|3.0|0.01628"
    text = table("|Frequency (MHz)|Power (mW)|Gain (dBi)|Power density at 20 cm (mW/cm2)", *rows)
    assert codes(audit_text(text)) == []


def test_conversion_that_two_rows_show_is_doubted_in_the_third():
    # 35 dBi is 3162, and 1 W then reaches 1 W/m² at 15.9 m.
    rows = "Omni|3|2.0|0.40", "Sector|20|100|2.82", "Dish|35|5375|15.9"
    text = table("Antenna|Gain (dBi)|Factor (numeric)|Safe distance (m)", *rows, before="Power: 1 W\nLimit: 1 W/m2")
    (check,) = (own for own in audit_text(text).checks if own.printed == "5375")
    assert (check.suspected or check.recomputed) == pytest.approx(3162.3, rel=1e-4)


def test_much_smaller_distance_is_no_second_separation():
    # 10 dBm into 3 dBi gives 0.0040 mW/cm² at 20 cm. The 1 cm is about where it reaches the limit (1.26 cm).
    header = "Mode|Power (dBm)|Gain (dBi)|Power density at 20 cm (mW/cm2)|Reach (cm)"
    assert "input-conflict" not in codes(audit_text(table(header, "a|10.0|3.0|0.0040|1")))
