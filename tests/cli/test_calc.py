"""`calc` for each law, with values worked out by hand."""

import pytest

from tests.support.command import run

AT_20_CM = "--distance 20cm --frequency 2437MHz"
DISH = "--power 2.17W --gain 49.2dBi --frequency 14200MHz --diameter 2.4m"
CASES = {
    "reflection": (
        "--power 60W --gain 2.2dBi --duty 10% --distance 6ft --frequency 29MHz --reflection ground",
        ["0.06065"],
        0,
    ),
    "EIRP": (f"--eirp 104.71mW {AT_20_CM}", ["0.02083"], 0),
    "ERP": (f"--erp 100mW {AT_20_CM}", ["0.0326"], 0),
    "field strength": (f"--field-strength 96.72dBuV/m --test-distance 3m {AT_20_CM}", ["1.409"], 0),
    "dish": (DISH, ["0.1919", "0.1251", "68.2", "163.7", "0.0536"], 0),
    "cylinder": ("--power 100W --height 3m --distance 2m --frequency 930MHz", ["0.2653"], 0),
    "SAR exclusion": ("--method sar-exclusion --power 7.08mW --distance 5mm --frequency 2474MHz", ["2.23"], 0),
    "SAR needed": ("--method sar-exclusion --power 12.59mW --distance 5mm --frequency 2480MHz", ["3.97"], 1),
    "limbs": ("--method sar-exclusion --limbs --power 12.59mW --distance 5mm --frequency 2480MHz", ["7.5"], 0),
    "exemption": ("--method exemption --power 2mW --gain 0dBi --distance 5mm --frequency 2480MHz", ["2.717"], 0),
    "RSS-102": ("--method exemption --rules ised --eirp 3W --distance 25cm --frequency 2402MHz", ["2676"], 1),
    "ICNIRP 2020": ("--rules icnirp-2020 --eirp 1W --distance 20cm --frequency 900MHz", ["0.45"], 0),
}


@pytest.mark.parametrize("name", CASES)
def test_calc(name):
    flags, figures, code = CASES[name]
    done = run("calc", *flags.split())
    assert [figure for figure in figures if figure not in done.stdout] == [], done.stdout + done.stderr
    assert done.returncode == code


@pytest.mark.parametrize(
    ("flags", "advice"),
    [("--power 1W --eirp 2W", "give one of"), ("--eirp 2W --gain 2dBi", "includes the gain"), ("--power 1W", "--gain")],
)
def test_calc_says_what_is_missing_or_too_much(flags, advice):
    done = run("calc", *flags.split(), *AT_20_CM.split())
    assert (done.returncode, advice in done.stderr) == (2, True), done.stderr
