"""Only a fraction that is printed as one is put on the line of its equation."""

import pytest

from auditor import Settings, audit_text
from auditor.ingest.job import Job
from auditor.ingest.reading import read_string
from tests.support.reports import TITLE

# 97.27 mW × 1.786 / (4π × 625 cm²) = 0.022119 mW/cm².
RUNNING_TEXT = {
    "a sentence above, half a bracket below": (
        "Its gain      is        2.52 dBi. S\n= PG / 4πR² =\n(97.27     ×      1.786)        / (4\n×\nπ × 25²)"
    ),
    "a wide gap before the arithmetic": ("      is\nS =            (97.27 × 1.786) / (4 ×\n      π\n× 25²)"),
    "a word on each line": "S\n=\n97.27\n×\n1.786\n/\n(4π×25²)\n=\n0.02212\nmW/cm²",
}


def lines_read(text):
    return [block.text for block in read_string(text, Job(Settings())).blocks]


@pytest.mark.parametrize("name", RUNNING_TEXT)
def test_running_text_is_no_fraction(name):
    assert not any(")/(" in line for line in lines_read(RUNNING_TEXT[name]))


def test_fraction_without_a_bar_is_read():
    report = audit_text(f"{TITLE}\n\n      97.27 × 1.786\nS =                  = 0.02212 mW/cm²\n        4π × 25²\n")
    assert [check.recomputed for check in report.results] == [pytest.approx(0.022119, rel=1e-4)]
