"""How alike two figures look: those of one column share their unit, their decimals and about their size."""

from __future__ import annotations

import math
from functools import lru_cache

from auditor.figures.figure import Figure

Shape = tuple[str, int, int, bool, bool]


def shape_of(figure: Figure) -> Shape:
    number = figure.number
    size = round(3 * math.log10(abs(number.value))) if 0 < abs(number.value) < math.inf else -1
    decimals = round(-math.log10(number.step)) if 0 < number.step < math.inf else 0
    is_wide = number.tolerance is not None or number.low is not None or figure.spread
    return figure.unit.name if figure.unit else "", decimals, size, is_wide, figure.twin is not None


@lru_cache(maxsize=50_000)
def likeness(first: Shape, second: Shape) -> float:
    """Log odds, roughly, that two figures are of one column."""
    apart = abs(first[2] - second[2]) / 3
    decimals = abs(first[1] - second[1])
    return (
        (1.0 * bool(first[0]) if first[0] == second[0] else -2.5)
        + (1.0 if decimals == 0 else -0.3 if decimals == 1 else -0.8)
        + max(1.0 - 1.2 * apart, -2.0)
        + (1.0 * first[3] if first[3] == second[3] else -1.0)
        + (0.0 if first[4] == second[4] else -1.0)
    )
