"""Stand-ins for π: constants that are π, or hold it, to a few digits."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class PiForm:
    """A way to fold π into a constant."""

    name: str
    exact: float
    implied_pi: Callable[[float], float]


PI = PiForm("π", math.pi, lambda c: c)
FOUR_PI = PiForm("4π", 4 * math.pi, lambda c: c / 4)
SPHERE_AT_20CM = PiForm("4π·20²", 1600 * math.pi, lambda c: c / 1600)
INVERSE_ROOT = PiForm("1/√(4π)", (4 * math.pi) ** -0.5, lambda c: 1 / (4 * c * c))
INVERSE = PiForm("1/(4π)", 1 / (4 * math.pi), lambda c: 1 / (4 * c))
INVERSE_SPHERE = PiForm("1/(4π·20²)", 1 / (1600 * math.pi), lambda c: 1 / (1600 * c))

_FORMS = (PI, FOUR_PI, SPHERE_AT_20CM, INVERSE_ROOT, INVERSE, INVERSE_SPHERE)

# What labs use where they print none.
COMMON_VALUES = {"3.14": 3.14, "22/7": 22 / 7, "3.142": 3.142, "3.1416": 3.1416, "3.1415": 3.1415}


def form_of(constant: float) -> PiForm | None:
    """The form that a printed constant is a rounding or truncation of, to three digits or more."""
    for form in _FORMS:
        if abs(constant / form.exact - 1) < 0.0012:
            decimals = len(f"{constant:.12f}".rstrip("0").partition(".")[2])
            made_from_short_pi = any(math.isclose(form.implied_pi(constant), pi) for pi in COMMON_VALUES.values())
            if abs(constant - form.exact) <= 10.0**-decimals or made_from_short_pi:
                return form
    return None


def density_error_percent(implied_pi: float) -> float:
    return 100 * (math.pi / implied_pi - 1)


def distance_error_percent(implied_pi: float) -> float:
    return 100 * (math.sqrt(math.pi / implied_pi) - 1)
