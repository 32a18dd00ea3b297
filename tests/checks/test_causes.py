"""Each slip is planted in one row of a generated table, and must be named."""

import random
from collections import Counter
from math import log10, pi

import pytest

from auditor import audit_text
from auditor.checks.catalogue import CAUSES
from tests.support.generator import make_radios
from tests.support.reports import fields

SEEDS = range(60)
FACTORS = {
    "tolerance-omitted": ("Tolerance (dB)", "1.5", 10**0.15),
    "duty-omitted": ("Duty cycle (%)", "35", 0.35),
    "loss-omitted": ("Cable loss (dB)", "1.3", 10**-0.13),
}


def swap_digits(density, chance):
    digits = f"{density:.5f}"
    start = len(digits) - len(digits.lstrip("0."))
    swaps = [digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in range(start, len(digits) - 1)]
    return max(map(float, swaps), key=lambda value: abs(value - density))


def drop_digit(density):
    digits = f"{density:.7f}"
    start = len(digits) - len(digits.lstrip("0."))
    return float(digits[:start] + digits[start + 1 :])


def double_digit(density):
    digits = f"{density:.5f}"
    start = len(digits) - len(digits.lstrip("0."))
    return float(digits[: start + 1] + digits[start:])


# Each takes the radio, its right density, the next radio and a source of chance.
SLIPS = {
    "copied-value": lambda r, s, other, chance: other.right_density,
    "dbi-as-numeric": lambda r, s, other, chance: s / r.gain * 10 * log10(r.gain),
    "numeric-as-dbi": lambda r, s, other, chance: s / r.gain * 10 ** (r.gain / 10),
    "dbm-as-mw": lambda r, s, other, chance: s / r.power * 10 * log10(r.power),
    "gain-omitted": lambda r, s, other, chance: s / r.gain,
    "gain-doubled": lambda r, s, other, chance: s * r.gain,
    "distance-not-squared": lambda r, s, other, chance: s * r.distance,
    "four-omitted": lambda r, s, other, chance: s * 4,
    "pi-omitted": lambda r, s, other, chance: s * pi,
    "four-pi-omitted": lambda r, s, other, chance: s * 4 * pi,
    "other-distance": lambda r, s, other, chance: s * r.distance**2 / 45**2,
    "unit-confusion": lambda r, s, other, chance: s * 10,
    "decimal-slip": lambda r, s, other, chance: s * chance.choice([0.1, 100]),
    "swapped-digits": lambda r, s, other, chance: swap_digits(s, chance),
    "digit-dropped": lambda r, s, other, chance: drop_digit(s),
    "digit-doubled": lambda r, s, other, chance: double_digit(s),
    "neighbour-input": lambda r, s, other, chance: s / r.power * other.power,
    "erp-for-eirp": lambda r, s, other, chance: s / 1.64,
    "20-log": lambda r, s, other, chance: s / chance.choice([r.gain, r.power]) ** 0.5,
    **{cause: lambda r, s, other, chance, factor=factor: s / factor for cause, (*_, factor) in FACTORS.items()},
}


def named_cause(cause, seed):
    """None where the slip happens to move the figure by under 4%."""
    radios = make_radios(seed) + make_radios(seed + 1000)[:1]
    column, printed, factor = FACTORS.get(cause, ("Notes", "none", 1))
    right = [radio.right_density * factor for radio in radios]
    wrong = SLIPS[cause](radios[0], right[0], radios[1], random.Random(seed))
    if abs(wrong / right[0] - 1) < 0.04:
        return None
    rows = (
        f"| {r.mode} | {10 * log10(r.power):.2f} | {printed} | {10 * log10(r.gain):.2f} "
        f"| {r.distance} | {density:.{5 if cause == 'swapped-digits' else 6}f} |"
        for r, density in zip(radios, [wrong, *right[1:]], strict=True)
    )
    header = f"| Mode | Power (dBm) | {column} | Gain (dBi) | Distance (cm) | Power density (mW/cm2) |"
    text = "\n".join(["RF exposure. An earlier version was evaluated at a distance of 45 cm.", "", header, *rows])
    found = [finding for finding in audit_text(text).findings if finding.code == "result-mismatch"]
    return (found[0].cause or "none") if found else "missed"


def test_every_cause_is_planted():
    assert SLIPS.keys() == CAUSES.keys()


@pytest.mark.parametrize("cause", SLIPS)
def test_cause_is_named_rightly_in_95_percent_and_wrongly_in_under_1(cause):
    named = Counter(filter(None, (named_cause(cause, seed) for seed in SEEDS)))
    total = named.total()
    assert total >= 40
    assert named[cause] >= 0.95 * total, named
    assert total - named[cause] - named["none"] - named["missed"] < 0.01 * total, named


def test_dropped_digit_as_it_was_filed():
    # 9.06 dBm and 1.8 dBi give 0.002425 mW/cm² at 20 cm.
    (finding,) = audit_text(fields(power="9.06 dBm", density="0.00425 mW/cm2")).findings
    assert finding.cause == "digit-dropped"


def test_no_cause_is_named_on_a_guess():
    (finding,) = audit_text(fields(density="0.0271 mW/cm2")).findings
    assert (finding.cause, finding.direction, finding.verdict_changed) == (None, "overstated", False)
    assert "no usual slip" in finding.message
    assert finding.factor == pytest.approx(0.0271 / 0.020832, rel=1e-3)


def test_two_causes_that_both_fit_are_listed_and_neither_is_named():
    # With a gain of 4, applying it twice and leaving out the 4 of 4π both give 100 × 16 / 5026.5.
    (finding,) = audit_text(fields(power="100 mW", gain="4.0 (numeric)", density="0.3183 mW/cm2")).findings
    assert finding.cause is None
    assert "applied twice" in finding.message
    assert "the 4 of 4π" in finding.message
