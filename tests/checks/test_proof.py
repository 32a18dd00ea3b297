"""An error needs a witness and no alibi. 18.4 dBm and 1.8 dBi give 0.020832 mW/cm² at 20 cm."""

import pytest

from auditor import audit_text
from tests.support.reports import TABLE, TITLE, codes, fields

HEADER = "Mode      Power (dBm)   Gain (dBi)   Distance (cm)   Power density (mW/cm2)"
WITNESSES = {
    "peers": (TABLE, "the other 2 rows agree with this reading"),
    "working": (f"{TITLE}\nS = (69.183 x 1.514) / (4 x 3.14 x 20^2) = 0.0271 mW/cm2\n", "own equation"),
    "closed": (fields(density="0.0271 mW/cm2"), "its own label and unit"),
    # 69.183 mW × 1.8 / 5026.5 cm²: the dBi taken as a ratio. The 0.71 keeps the reading from being closed.
    "slip": (fields(gain="1.8 dBi\nK: 0.71", density="0.02477 mW/cm2"), "a known slip"),
}
ALIBIS = {
    "a number that would explain it": fields(gain="1.8 dBi\nK: 0.37", density="0.00771 mW/cm2"),
    "a number that was not understood": fields(gain="1.8 dBi\nK: 0.71", density="0.0271 mW/cm2"),
    "a duty cycle that is not printed": fields(density="0.0047 mW/cm2", more="The power is time-averaged (TDMA).\n"),
    "a lost minus": fields(density="0.00909 mW/cm2"),
    "a simulation": fields(density="0.0271 mW/cm2", more="The density was simulated with FDTD.\n"),
}


def table(*densities):
    rows = (f"802.11{mode}      {dbm}          1.8            20               {own}" for mode, dbm, own in densities)
    return "\n".join([TITLE, "", HEADER, *rows, "", "The device complies.", ""])


@pytest.mark.parametrize("kind", WITNESSES)
def test_error_names_its_witness(kind):
    text, words = WITNESSES[kind]
    (error,) = (finding for finding in audit_text(text).findings if finding.severity == "error")
    assert (error.code, error.witness) == ("result-mismatch", kind)
    assert words in error.message


@pytest.mark.parametrize("alibi", ALIBIS)
def test_difference_without_proof_is_a_doubt(alibi):
    report = audit_text(ALIBIS[alibi])
    (result,) = report.results
    assert (report.status, codes(report)) == ("incomplete", ["unconfirmed-mismatch"])
    assert (result.status, result.recomputed, result.suspected) == ("unverified", None, pytest.approx(0.020832, 1e-4))
    assert all(part in report.findings[0].message for part in (result.printed, "0.0208", "We assumed", "Look at"))


def test_gain_without_a_unit_is_not_accused_of_being_in_dbi():
    # -0.61 dBm and 2 dBi give 0.00274 W/m² at 0.2 m; a plain ratio of 2 would give 0.00346.
    assert audit_text(fields("-0.61 dBm", "2.00", "0.20 m", "0.0027 W/m2")).status != "discrepancies"


def test_wrong_safe_distance_in_a_sentence_is_raised():
    # √(1.86 mW × 2.51 / 4π) = 0.6097 cm.
    text = f"{TITLE}\nP = 1.86 mW, gain 4 dBi.\nThe 1 mW/cm2 limit is met at a distance of 0.76 cm from the antenna.\n"
    (result,) = audit_text(text).results
    assert (result.suspected or result.recomputed) == pytest.approx(0.6097, rel=1e-3)


def test_marked_cell_has_lost_no_minus():
    # 24 dBm and 2 dBi give 0.0792; with -2 dBi they would give the 0.0315 that is printed.
    rows = [
        "Mode|Power (dBm)|Gain (dBi)|S at 20 cm (mW/cm2)",
        "a|18.4|1.8|0.0208",
        "b|16.0|3.0|0.0158",
        "c|24.0|2.0|0.0315",
    ]
    assert codes(audit_text("\n".join([TITLE, *(f"|{row}|" for row in rows)]))) == ["result-mismatch"]


def test_column_that_is_off_by_one_factor_is_one_doubt():
    # The right values are 0.020832, 0.030111 and 0.015091; each is printed 0.43 times that.
    report = audit_text(table(("b", 18.4, 0.00896), ("g", 20.0, 0.01295), ("n", 17.0, 0.00649)))
    (doubt,) = report.findings
    assert (doubt.code, len(doubt.related)) == ("unconfirmed-mismatch", 2)
    assert "3 figures are each 0.430 times ours" in doubt.message


def test_numbers_that_nothing_took_are_not_no_calculation():
    report = audit_text(f"{TITLE}\n\nAlpha   7.31   44.7   0.913\nBeta    2.96   81.3   0.277\n")
    (finding,) = report.findings
    assert (report.status, finding.code, finding.place.line) == ("incomplete", "page-unread", 3)


def test_words_without_numbers_are_no_calculation():
    assert audit_text(f"{TITLE}\n\nKeep 20 cm between the antenna and the body.\n").status == "no-calculation"


def test_unread_results_beside_a_right_one_are_not_clean():
    more = "\nRadio   Channel   Result (mW/cm2)\nWLAN      11       0.04113\nZigbee    26       0.00871\n"
    report = audit_text(fields(more=more))
    assert report.status == "incomplete"
    assert report.results[0].status == "consistent"


def test_result_is_not_a_repeat_of_its_own_conversion():
    # At 34 cm the density is 0.00721 mW/cm².
    report = audit_text(fields(distance="34 cm", density="0.0208 mW/cm2 = 0.208 W/m2"))
    assert [(check.stated, check.status) for check in report.results] == [(0.0208, "mismatch"), (0.208, "consistent")]


def test_labelled_input_that_a_result_passes_over_is_named():
    text = fields(distance="20 cm\nEvaluation distance: 34 cm")
    assert "input-conflict" in codes(audit_text(text))


def test_ratio_is_not_accused_on_a_figure_to_its_right():
    more = "\nWWAN Power Density / Limit      WLAN Power Density / Limit      Total\n"
    more += "          0.204                          0.023                0.227\n"
    assert audit_text(fields(more=more)).status != "discrepancies"


def test_title_of_a_rule_is_no_limit():
    words = "The limits of FCC 47 CFR 1.1310 for the general population apply.".replace(" ", "\n")
    text = fields(frequency="915 MHz").replace(TITLE, f"RF exposure\n\n{words}")
    assert [check.printed for check in audit_text(text).checks] == ["0.0208"]
