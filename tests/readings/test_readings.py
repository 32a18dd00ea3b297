"""Ways of writing and calculations, each with values worked out by hand. 4π × (20 cm)² is 5026.55 cm²."""

import pytest

from auditor import Settings, audit_text
from tests.support.reports import TITLE, codes, fields

SAR = "SAR test exclusion under KDB 447498 D01 v06, 1-g SAR\n"
# A text, and the quantity and right value of a check that it must get.
RIGHT = {
    "duty cycle": (fields(more="Duty cycle: 50%\n", density="0.0104 mW/cm2"), "density", 0.010416),
    "cable loss": (fields(gain="1.8 dBi\nCable loss: 3 dB", density="0.0104 mW/cm2"), "density", 0.010441),
    "tolerance": (fields(power="17.4 ± 1 dBm"), "density", 0.020832),
    "dBd": (fields(gain="-0.35 dBd"), "density", 0.020832),
    "inches": (fields(distance="8 inches", density="0.0202 mW/cm2"), "density", 0.020181),
    "microwatts": (fields(density="20.8 µW/cm²"), "density", 20.832),
    "reflection": (fields(gain="1.8 dBi\nGround reflection factor: 2.56", density="0.0533 mW/cm2"), "density", 0.05333),
    "ERP": ("ERP: 100 mW\nDistance: 20 cm\nPower density: 0.0326 mW/cm2", "density", 0.03264),
    "GSM slots": (
        "Band  Power (dBm)  Gain (dBi)  Power density at 20 cm (mW/cm2)\nGPRS 850 (2 Tx slots)  33.0  0.0  0.0992",
        "density",
        0.099236,
    ),
    "field strength": ("Field strength: 96.72 dBuV/m at 3 m\nEIRP: 1.41 mW", "eirp", 1.4097),
    "E field": ("EN 62311\nEIRP: 1.0 W\nDistance: 0.2 m\nE-field strength: 27.4 V/m", "field", 27.386),
    "largest gain": (
        "Frequency: 1850 MHz\nOutput power: 1000 mW\nDistance: 20 cm\nMaximum allowable antenna gain: 7.01 dBi",
        "max_gain",
        7.0127,
    ),
    "margin": (fields(more="Limit: 1.0 mW/cm2\nMargin: 16.8 dB\n"), "ratio", 16.813),
    "directional gain": (
        "2x2 MIMO\nAnt 1 gain (dBi)   Ant 2 gain (dBi)   Directional gain (dBi)   Power (dBm)   S at 20 cm (mW/cm2)\n"
        "      3.0                5.0                   7.07                 20.0            0.1013",
        "density",
        0.10132,
    ),
    "LaTeX": (r"$$S = \frac{69.183 \times 1.514}{4\pi (20)^2} = 0.0208 \text{ mW/cm}^2$$", "density", 0.020838),
    "lost square and π": ("S = 69.183 x 1.514 / (4 x p x 202) = 0.0208 mW/cm2", "density", 0.020838),
    "lost root": ("R = 104.7 / (4 x 3.14 x 1.0) = 2.89 cm", "distance", 2.8865),
    "lost root over a field": ("Safe distance\nd = (30 * 25 * 1.64 * 0.5) / 74.4 = 0.333 m", "distance", 0.33332),
    "range with wide gaps": (
        "Frequency range (MHz)   EIRP (mW)   S at 20 cm (mW/cm2)\n2402.00    ~    2480.00    2.986    0.000594",
        "density",
        0.00059405,
    ),
    "twin that is only about equal": (
        "Max EIRP ~47.0 dBm ~50.12 W\nFCC, 2437 MHz\nLimit: 10.0 W/m2\nSafe distance: 0.632 m",
        "distance",
        0.63154,
    ),
    "stacked fraction": (
        "      69.183 x 1.514\nS = ------------------ = 0.0208 mW/cm2\n       4π x 20²",
        "density",
        0.020838,
    ),
    "named terms": ("Sum: BT (0.02/1) + WLAN (0.31/1) = 0.33 < 1", "ratio", 0.33),
    "lost ≤": (SAR + "(2.82mW / 5mm) ·[ 2.441(GHz)] = 0.88  3.0", "sar_value", 0.88118),
    "formula in words": (
        SAR
        + "Frequency: 2474 MHz\nPower: 7.08 mW\nDistance: 5 mm\n(Power in mW / distance in mm) x sqrt(f in GHz) = 2.23",
        "sar_value",
        2.2272,
    ),
    "ERP20cm": (
        "SAR-based exemption, 1.1307(b)(3)(i)(B)\nf = 2.480 GHz, d = 0.5 cm, ERP20cm = 3060 mW\nPth = 2.72 mW",
        "threshold",
        2.7172,
    ),
    "RSS-102 exemption": (
        "RSS-102 Issue 5\nFrequency: 2402 MHz\nEIRP: 0.1 W\nExemption limit: 2.68 W",
        "threshold",
        2.6764,
    ),
    "limit as a fraction": ("At 450 MHz, S = 450/1500 = 0.30 mW/cm2", "limit", 0.3),
    "battery decoy": (
        "It runs from a 12 V battery and transmits 5 W. The gain is 0 dBi. At 50 cm the power density is 0.159 mW/cm2.",
        "density",
        0.15915,
    ),
    "at most": (
        "It delivers at most 692 mW to a 2.5 dBi antenna. At 20 cm the power density is 0.245 mW/cm2.",
        "density",
        0.24481,
    ),
    "data rate in a mode": (
        "R = 20 cm\n\nMode      Power (mW)   Gain (numeric)   Power density (mW/cm2)\n"
        "BLE 1M       5.01          1.726             0.00172",
        "density",
        0.0017203,
    ),
    "equals sign in a mode": (
        "R = 20 cm\n\nMode                Frequency (MHz)   Power (mW)   Gain (numeric)   Power density (mW/cm2)\n"
        "802.11n (BW=20MHz)       2437            5.01          1.726             0.00172",
        "density",
        0.0017203,
    ),
    "size in an antenna's name": (
        "Frequency: 5800 MHz\nLimit: 1.0 mW/cm2\n\nAntenna Gain (dBi) Power (dBm) EIRP (dBm) MPE distance (cm)\n"
        "Panel 16.0 24.0 40.0 28.2\n0.6 m dish 29.0 24.0 53.0 126.0",
        "distance",
        126.01,
    ),
    "density at the allowed gain": (
        "| Power (dBm) | Gain of the module's antenna (dBi) | Allowed gain (dBi) | S at 20 cm (mW/cm2) | Frequency "
        "(MHz) |\n"
        "| 23.0 | 2.0 | 14.01 | 0.9994 | 1850 |",
        "density",
        0.99937,
    ),
    "unit over density and limit together": (
        "                                  FCC (mW/cm2)          ISED (W/m2)\n"
        "EIRP (mW)   Distance (cm)     Density      Limit     Density     Limit\n"
        "  204.2          20           0.0406       1.00       0.406       10.0\nRSS-102 Issue 4 at 2412 MHz, FCC",
        "density",
        0.40624,
    ),
    "sum of columns named after radios": (
        "| Case | Z-Wave | Wi-Fi | Sum of ratios |\n| Worst | 0.0135 | 0.0302 | 0.0437 |\n" + fields(),
        "ratio",
        0.0437,
    ),
    "band number before a term": ("Worst case: GPRS 850 (0.169) + WLAN (0.016) = 0.185, under 1.", "ratio", 0.185),
    "second table, same channels": (
        "Freq. (MHz)   EIRP (mW)\n2405          489.78\n2440          549.54\n2475          416.87\n\n\n\n\n"
        "The distances follow from these.\n\nFreq. (MHz)   Limit (mW/cm2)   MPE distance (cm)\n"
        "2405              1.0               6.2\n2440              1.0               6.6\n2475              1.0   "
        "            5.8",
        "distance",
        6.6129,
    ),
    "units spaced out in a formula": (
        "S[mW / cm 2 ] =          Gmax [dBi] = 10 log (Slim ⋅ 4π R 2 / P)\n\n" + fields(),
        "density",
        0.020832,
    ),
    "rows adrift under a line of units": (
        "           Output      Antenna Gain     Power density  Power density\n"
        "  Mode     Power                         at 20cm         Limits\n"
        "           (mW)      (dBi)  (linear)    (mW/ cm2 )     (mW/cm2 )\n"
        " BLE   3.1623   2.31   1.7022    0.0011     1.0000\n 802.11b  50.1187  2.31   1.7022    0.0170     1.0000",
        "density",
        0.016972,
    ),
    "a column for each tier under single fields": (
        "Transmit frequency      162.025 MHz\nEIRP                    19.9 W\n\n"
        "                          Controlled     Uncontrolled\nMPE limit, mW/cm2            1.0             0.2\n"
        "Safe distance, metres        0.40            0.89",
        "distance",
        0.88983,
    ),
    "10-g is no gain": (
        SAR + "Frequency (MHz)   Power (mW)   Distance (mm)   Result   Limit (10-g)\n"
        "     2462           28.18           10          4.42        7.5\nSAR testing is not required.",
        "sar_value",
        4.4217,
    ),
    "contents line": ("RF EXPOSURE AND LIMIT ........ 6\n\n" + fields(), "density", 0.020832),
    "legend with π": ("G = gain in linear scale, Pi = 3.14159265\n\n" + fields(), "density", 0.020832),
    "minus apart from its number": (fields(gain="- 1.8 dBi", density="0.00909 mW/cm2"), "density", 0.0090935),
    "negative in brackets": (
        "Mode,Power (dBm),Gain (dBi),Distance (cm),S (mW/cm2)\na,18.4,(1.8),20,0.00909\nb,20.0,1.8,20,0.0301",
        "density",
        0.0090935,
    ),
    "twin with a tilde": (fields(power="18.4 dBm (~ 0.06918 W)"), "power", 0.069183),
    "root already taken": (
        SAR + "[(power, mW)/(distance, mm)] x [√f(GHz)] = 2.56/5 * 1.57 = 0.80",
        "sar_value",
        0.80384,
    ),
    "EIRP beside a legend": (
        "= 18.00 dBm - 1.24 dBi      P = Max. power into the antenna\n= 16.76 dBm = 47.424 mW\n"
        "Antenna gain: -1.24 dBi\nS = 47.424 / (4 X π X 202) = 0.00943 mW/cm2",
        "density",
        0.0094347,
    ),
    "ratio of the greater of power and ERP": (
        "SAR-based exemption at 20 cm\n|f (MHz)|Power (mW)|ERP (mW)|Pth (mW)|Ratio|\n|912|25.12|11.35|1860.5|0.0135|\n"
        "|2402|4.47|5.19|3060.0|0.0017|\n|2412|79.43|92.26|3060.0|0.0302|\n|2412|56.23|65.31|3060.0|0.0213|",
        "ratio",
        0.013502,
    ),
    "compass": ("R = √(5772 / (4π x 10)) = 6.78 m\nCompass safe distance: 1.45 m", "distance", 6.7773),
}
# A text, and the code and right value of its one error.
WRONG = {
    "dBm in a SAR equation": (
        SAR + "Maximum power: 8.5 dBm = 7.08 mW\n(8.5 / 5) x √2.480 = 2.68",
        "result-mismatch",
        2.2297,
    ),
    "dBd as dBi": ("Antenna gain: 3 dBd\nG = 10^(3/10) = 1.995\nEnd", "conversion-mismatch", 3.2734),
    "dBd added as dBi": ("Antenna gain: 6 dBd\nEIRP = 47.0 dBm + 6 = 53.0 dBm", "conversion-mismatch", 55.15),
    "row that equals the sum of those above": (
        "Frequency: 2442 MHz\n\nAntenna   EIRP (mW)   MPE distance (cm)\nOmni        1096            9.3\n"
        "Patch       3890           17.6\nYagi        4898           19.7\nDish       30903           28.0",
        "result-mismatch",
        49.590,
    ),
    "waived duty cycle": (
        fields(density="0.0104 mW/cm2", more="No credit is taken for the duty cycle."),
        "result-mismatch",
        0.020832,
    ),
    "distance of another block": (
        fields() + "\n" + fields(power="20.0 dBm", distance="30 cm", density="0.0301 mW/cm2").removeprefix(TITLE),
        "result-mismatch",
        0.013383,
    ),
    "wrong mW, one finding": (
        fields(power="18.4 dBm (96.2 mW)", density="0.0290 mW/cm2"),
        "conversion-mismatch",
        69.183,
    ),
    "gain in a table against the text": (
        "Antenna gain: 1.0 dBi\n|Power (mW)|Gain (numeric)|S at 20 cm (mW/cm2)|\n|19.95|1.12|0.00445|",
        "conversion-mismatch",
        1.2589,
    ),
    "result that looks like a citation": (SAR + "(3.648/5)*√2.441 = 2.109 <3.0", "result-mismatch", 1.1399),
    "equation straight after a limit": (
        SAR + "(3.648/5)*√2.441 = 1.140 <3.0 (4.375/5)*√2.480 = 1.034 <3.0",
        "result-mismatch",
        1.3780,
    ),
    "the 4 of 4π is no limit": (
        "Frequency: 2437 MHz\nSafe distance R = √((69.183 x 1.514) / (4 x π x 1)) = 1.444 cm",
        "result-mismatch",
        2.8871,
    ),
    "root not taken": (SAR + "(15.85 / 5) * sqrt(0.5958) = 1.89", "result-mismatch", 2.4469),
    "another limit than the equation prints": (
        "Limit: 0.545 mW/cm2\nFrequency: 817 MHz\nEIRP: 15848.93 mW\nR = √(15848.93 / (4 × π × 0.545)) = 35.51 cm",
        "result-mismatch",
        48.106,
    ),
    "30/3770 with mW and cm": ("S = (30×57.81×1.698)/(3770×202) = 0.00195 mW/cm2", "result-mismatch", 0.019529),
    "occupational limit called general": (
        fields(frequency="902 MHz", more="The general population limit is 3.01 mW/cm2."),
        "limit-mismatch",
        0.60133,
    ),
}


@pytest.mark.parametrize("name", RIGHT)
def test_right_figure_is_recomputed(name):
    text, quantity, value = RIGHT[name]
    report = audit_text(f"RF exposure\n\n{text}\n")
    assert {check.status for check in report.checks} == {"consistent"}, report.checks
    assert pytest.approx(value, rel=1e-3) in [check.recomputed for check in report.checks if check.quantity == quantity]
    assert [finding for finding in report.findings if finding.severity != "note"] == []


@pytest.mark.parametrize("name", WRONG)
def test_wrong_figure_is_one_error(name):
    text, code, value = WRONG[name]
    report = audit_text(f"RF exposure\n\n{text}\n")
    (error,) = (finding for finding in report.findings if finding.severity == "error")
    assert (error.code, report.checks[error.check].recomputed) == (code, pytest.approx(value, rel=1e-3))


@pytest.mark.parametrize(
    ("density", "status"),
    [
        ("0.0208", "consistent"),
        ("0.0209", "consistent"),
        ("0.03", "consistent"),
        ("0.0212", "minor"),
        ("0.0216", "mismatch"),
    ],
)
def test_printed_figure_stands_for_an_interval(density, status):
    assert audit_text(fields("18.40 dBm", "1.80 dBi", density=f"{density} mW/cm2")).results[0].status == status


def test_small_miss_that_changes_the_verdict_is_a_mismatch():
    # 5077 mW at 20 cm is 1.0100 mW/cm².
    report = audit_text(fields("5077.0 mW", "0 dBi", density="0.9980 mW/cm2", more="The device complies."))
    assert codes(report) == ["verdict-mismatch", "result-mismatch"]
    assert report.findings[1].verdict_changed


def test_result_over_the_general_limit_does_not_hide_behind_the_occupational_one():
    # 40 dBm at 20 cm is 1.989 mW/cm².
    text = fields("40 dBm", "0 dBi", density="1.989 mW/cm2", more="Limit: 5.0 mW/cm2\n")
    assert codes(audit_text("The device is used by the general population.\n" + text)) == [
        "limit-exceeded",
        "tier-conflict",
    ]


def test_cut_off_figure_is_no_error():
    text = f"{TITLE}\nPower (dBm)  Gain (dBi)  Power density at 20 cm (mW/cm2)\n18.4  1.8  0.0208\n20.0  1.8  0"
    report = audit_text(text)
    assert (report.status, [check.status for check in report.results]) == ("incomplete", ["consistent", "unverified"])


def test_near_field_figure_is_never_a_mismatch():
    text = fields("7.3 W", "43.1 dBi", "17 m", None, more="Near field power density of the dish: 1.652 mW/cm2\n")
    assert audit_text(text).status == "incomplete"


@pytest.mark.parametrize(
    ("left_out", "reason", "assumption"),
    [("distance", "distance", "distance=20cm"), ("gain", "gain", "gain=1.8dBi")],
)
def test_missing_input_is_named_and_can_be_assumed(left_out, reason, assumption):
    text = fields(**{left_out: None})
    assert audit_text(text).status == "incomplete"
    assert reason in audit_text(text).results[0].reason
    report = audit_text(text, Settings(assume=(assumption,)))
    assert (report.status, report.assumptions) == ("clean", (assumption,))


def test_frequency_and_duty_can_be_assumed():
    lax = audit_text(fields(frequency=None, more="Limit: 1.0 mW/cm2\n"), Settings(assume=("frequency=824MHz",)))
    assert (codes(lax), lax.assumptions) == (["limit-mismatch"], ("frequency=824MHz",))
    halved = audit_text(fields(density="0.0104 mW/cm2"), Settings(assume=("duty=50%",)))
    assert (halved.status, halved.assumptions) == ("clean", ("duty=50%",))


def test_assumption_never_overrides_a_printed_input():
    # 0.00926 is the density at 30 cm.
    report = audit_text(fields(density="0.00926 mW/cm2"), Settings(assume=("distance=30cm",)))
    assert (report.status, report.assumptions) == ("discrepancies", ())


def test_extremity_threshold_does_not_serve_a_report_that_names_only_1_g():
    # 12.59 mW / 5 mm × √2.48 = 3.965.
    table = (
        "Frequency (GHz)   Power (mW)   Distance (mm)   Result   Threshold\n     2.48            12.59           5 "
        "         3.97       7.5"
    )
    report = audit_text(f"{SAR}\n{table}\n\nSAR testing is not required.\n")
    assert codes(report) == ["verdict-mismatch", "limit-mismatch"]


def test_row_of_a_rule_for_static_fields_is_no_result():
    rule = (
        "Frequency range   Flux density (mT)   Power density (W/m2)\n0Hz                      40                  "
        "--\n\n"
    )
    assert [check.stated for check in audit_text(rule + fields()).results] == [0.0208]


def test_equation_that_lost_its_exponents_is_no_error():
    report = audit_text(fields(more="Directional gain = 10 log[(10 + 10 + 10) / 3] = 9.45dBi\n"))
    assert [check.status for check in report.checks if check.stated == 9.45] == ["unverified"]


def test_one_occupational_limit_among_general_ones():
    bands = {"698 MHz": "0.465", "824 MHz": "2.747", "1850 MHz": "1.000"}
    blocks = (
        fields(frequency=mhz, more=f"Limit: {limit} mW/cm2\n").removeprefix(TITLE) for mhz, limit in bands.items()
    )
    report = audit_text("The device is evaluated for general population exposure." + "".join(blocks))
    assert [report.checks[f.check].recomputed for f in report.findings if f.severity == "error"] == [
        pytest.approx(824 / 1500)
    ]
