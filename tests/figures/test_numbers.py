import pytest

from auditor.figures.numbers import Habit, scan


@pytest.mark.parametrize(
    ("text", "value", "step", "unit"),
    [
        ("0.0208 mW/cm2", 0.0208, 1e-4, "mW/cm2"),
        ("0,0208 W/m^2", 0.0208, 1e-4, "W/m2"),
        ("0.023 66 mW/cm2", 0.02366, 1e-5, "mW/cm2"),
        ("2 412 MHz", 2412, 1, "MHz"),
        ("100,000 MHz", 100_000, 1, "MHz"),
        ("1.2E-03 W", 0.0012, 1e-4, "W"),
        ("1.2 x 10-3 W", 0.0012, 1e-4, "W"),
        ("-1.50dBi", -1.5, 0.01, "dBi"),
        ("20.8 uW/cm2", 20.8, 0.1, "uW/cm2"),
        ("8 inches", 8, 1, "in"),
        ("at 3M", 3, 1, "m"),
        ("96.72 dBuV/m", 96.72, 0.01, "dBuV/m"),
    ],
)
def test_number_keeps_its_value_precision_and_unit(text, value, step, unit):
    (found,) = scan(text, Habit())
    assert (found.number.value, found.number.step, found.unit.name) == (pytest.approx(value), pytest.approx(step), unit)


@pytest.mark.parametrize(("text", "value"), [("1 258,9 mW at 0,25 m", 1258.9), ("1.880 MHz, 0,25 m, 17,5 dBm", 1880)])
def test_thousands_beside_decimal_commas(text, value):
    assert next(scan(text, Habit.of(text))).number.value == value


def test_range_tolerance_and_twin():
    band, target, milliwatts, decibels = scan("2412~2462 MHz, 17±1 dBm, 406.4(26.09dBm)", Habit())
    assert (band.number.low, band.number.value) == (2412, 2462)
    assert (target.number.value, target.number.tolerance, target.unit.name) == (17, 1, "dBm")
    assert (milliwatts.number.value, decibels.number.value) == (406.4, 26.09)


@pytest.mark.parametrize(("others", "value"), [("0,25 and 17,5", 1.234), ("0.25 and 17.50", 1234)])
def test_habit_of_the_document_settles_a_comma(others, value):
    text = f"1,234 mW, {others}"
    assert next(scan(text, Habit.of(text))).number.value == value


@pytest.mark.parametrize("text", ["802.11b", "HT20", "BLE 1M", "model PF-6W", "PS8-2W", "version 1.2.3"])
def test_digits_in_a_name_are_no_figure(text):
    assert list(scan(text, Habit())) == []
