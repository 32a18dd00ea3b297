"""A right report may lose a result when a converter re-flows it. It never gains an error."""

import random
import re

import pytest

from auditor import audit_text
from tests.support.generator import LAYOUTS, make_radios, make_style, write

SYMBOLS = "π²×|()"
# Slipped rows, a borrowed power or frequency, and equations that fell apart.
ONCE_ACCUSED = {
    "fixed": (86, 95, 104, 372, 511, 528, 529, 599, 909, 1020, 1080, 1094, 2836),
    "pipes": (
        *(26, 221, 280, 313, 354, 379, 392, 537, 700, 738, 963, 976, 995),
        *(1081, 1091, 1100, 1102, 1259, 1269, 2786, 6878),
    ),
    "html": (289, 336, 345, 698, 831, 833, 891, 1061, 1452),
    "single-spaced": (124, 162, 204, 1314, 3107),
    "equation": (133, 145, 205, 209, 218, 325, 562, 598, 979, 1104, 1448, 1499),
    "transposed": (783, 939, 1854, 2415),
    "cell-a-line": (321, 585, 645, 1135, 1431, 1455, 2884),
    "staggered": (459, 600, 939, 1100, 1396),
}
# With one radio no other row bears a reading out: a stray length, a density taken for a ratio, a scrambled header.
ONCE_ACCUSED_ALONE = {
    "fixed": (369, 435),
    "pipes": (43, 540, 1819, 1997),
    "html": (123, 235, 497, 3348),
    "single-spaced": (413,),
    "transposed": (61, 213, 217, 248, 402, 455, 2472),
    "cell-a-line": (1257,),
    "staggered": (289, 375, 429, 500, 1209, 6537),
}


def reflowed(text, chance):
    """Lines merged and split, gaps changed and symbols dropped; every number stays whole and in its place."""
    dropped = chance.sample(SYMBOLS, chance.randint(0, 2))
    text = re.sub(r"</?t\w+>", "  ", text).translate({ord(symbol): " " for symbol in dropped})
    merge, split, stretch = (chance.choice([0, 0.1, 0.5, 1]) for _ in range(3))

    def gap(match):
        if chance.random() < (merge if "\n" in match[0] else split):
            return " " if "\n" in match[0] else "\n"
        return " " * chance.randint(1, 9) if "\n" not in match[0] and chance.random() < stretch else match[0]

    return re.sub(r"\s+", gap, text)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("most", "once_accused"), [(None, ONCE_ACCUSED), (1, ONCE_ACCUSED_ALONE)], ids=["many", "one"])
def test_reflowed_right_report_gets_no_error(layout, most, once_accused):
    verified = 0
    for seed in (*range(20), *once_accused.get(layout, ())):
        text = write(make_radios(seed)[:most], make_style(seed, layout, shuffled=seed % 3 == 0, decoys=seed % 2))
        text = reflowed(text, random.Random(f"{layout} {seed}"))
        report = audit_text(text)
        assert [finding.message for finding in report.findings if finding.severity == "error"] == [], text
        verified += report.verified > 0
    assert verified >= 10


def test_short_unit_is_read_where_its_opening_bracket_was_dropped():
    # 21.83 mW × 2.6 over 4π × 900 cm² is 0.0050185 mW/cm².
    lines = "Separation distance m) 0.3\nAntenna gain numeric) 2.6\nPower W) 0.02183\nPower density mW/cm²) 0.00502"
    (check,) = audit_text(f"RF Exposure Evaluation\n\n{lines}\n").checks
    assert (check.status, check.recomputed) == ("consistent", pytest.approx(0.0050185, rel=1e-4))
