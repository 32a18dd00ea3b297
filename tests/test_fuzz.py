"""Seeded and quick. FUZZ_MINUTES=10 runs each target for that long, on fresh examples."""

import json
import math
import os
import time

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from auditor import audit_text
from auditor.figures.numbers import Habit, scan
from auditor.render.records import to_json
from tests.support.generator import LAYOUTS, make_radios, make_style, write

MINUTES = float(os.environ.get("FUZZ_MINUTES", 0))
FUZZ = settings(
    max_examples=200, deadline=None, derandomize=not MINUTES, database=None, suppress_health_check=list(HealthCheck)
)

NUMBERS = st.sampled_from(
    ["0", "0.0", "-1", "1", "2", "4", "10", "20", "30", "377", "3.14", "0.282", "1e999", "1e-999", "9" * 40]
)
NUMBERS |= st.from_regex(r"-?[0-9]{1,5}([.,][0-9]{1,6})?(e-?[0-9]{1,3})?( ?[-~±] ?[0-9]{1,4})?", fullmatch=True)
UNITS = st.sampled_from(
    ["dBm", "mW", "W", "dBi", "dBd", "dB", "cm", "m", "mm", "MHz", "GHz", "mW/cm2", "W/m²", "V/m", "%", "dBuV/m"]
)
SIGNS = st.sampled_from(
    [*"+-*/×^()[]=√π²,.<:|", "log", "sqrt", "10^", r"\frac{", "}{", "}", "$", "P", "G", "R", "\n", " ", "  "]
)
LABELS = st.sampled_from(
    [
        "S",
        "R",
        "E",
        "EIRP",
        "ERP",
        "Power",
        "Gain",
        "Distance",
        "Safe distance",
        "Power density",
        "Limit",
        "Ratio",
        "Sum",
        "Frequency",
        "Duty cycle",
        "Loss",
        "Tolerance",
        "Threshold",
        "Result",
        "Margin",
        "Max. allowed gain",
        "Field strength",
        "Mode",
    ]
)
TITLES = st.sampled_from(
    ["RF exposure 1.1310", "SAR test exclusion KDB 447498 D01", "RSS-102 exposure", "1.1307(b)(3) Pth"]
)


def survives(text):
    report = audit_text(text)
    json.loads(to_json([report]))
    assert all(check.recomputed is None or math.isfinite(check.recomputed) for check in report.checks)
    assert report.status != "clean" or report.verified == len(report.results) > 0


@FUZZ
@given(
    st.lists(NUMBERS | UNITS | SIGNS | st.text(max_size=3), max_size=14),
    st.builds(Habit),
    st.floats(1e-9, 1e9),
    st.integers(0, 9),
)
def number_reader(parts, habit, value, decimals):
    text, end = "".join(parts), 0
    for quantity in scan(text, habit):
        assert end <= quantity.start < quantity.number_end <= quantity.end <= len(text)
        assert not math.isnan(quantity.number.value)
        end = quantity.end
    (read,) = scan(f"{value:.{decimals}f} mW", Habit())
    assert (read.number.value, read.number.step) == (round(value, decimals), pytest.approx(10.0**-decimals))


@FUZZ
@given(
    TITLES,
    st.lists(
        st.tuples(LABELS, st.lists(NUMBERS | SIGNS | UNITS, max_size=14), NUMBERS, UNITS | st.just("")), max_size=5
    ),
)
def equation_parser(title, equations):
    survives(
        "\n".join(
            [title, *(f"{name} = {' '.join(parts)} = {result} {unit}" for name, parts, result, unit in equations)]
        )
    )


@FUZZ
@given(
    TITLES,
    st.lists(st.tuples(LABELS, UNITS), min_size=1, max_size=8),
    st.sampled_from(["  ", " ", "\t", " | ", "\n"]),
    st.data(),
)
def layout_engine(title, columns, gap, data):
    cells = st.lists(
        NUMBERS | st.sampled_from(["", "-", "Pass", "Total"]), min_size=len(columns) - 1, max_size=len(columns) + 1
    )
    rows = [[f"{label} ({unit})" for label, unit in columns], *data.draw(st.lists(cells, max_size=4))]
    width = data.draw(st.sampled_from([0, 24]))
    survives("\n".join([title, "", *(gap.join(cell.ljust(width) for cell in row) for row in rows)]))


@FUZZ
@given(
    st.integers(0, 999),
    st.sampled_from(LAYOUTS),
    st.lists(st.tuples(st.integers(0, 999), NUMBERS | SIGNS | st.just("")), max_size=6),
)
def damaged_report(seed, layout, edits):
    words = write(make_radios(seed), make_style(seed, layout)).split(" ")
    filled = [at for at, word in enumerate(words) if word]
    for at, word in edits:
        words[filled[at % len(filled)]] = word
    survives(" ".join(words))


@pytest.mark.parametrize(
    "target", [number_reader, equation_parser, layout_engine, damaged_report], ids=lambda t: t.__name__
)
def test_fuzz(target):
    end = time.monotonic() + 60 * MINUTES
    target()
    while time.monotonic() < end:
        target()
