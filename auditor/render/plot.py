"""Stated and recomputed exposure as a share of the limit, on a logarithmic axis."""

from __future__ import annotations

import math
from dataclasses import dataclass

from auditor.checks.wording import rounded
from auditor.report import Check, CheckStatus, Report

_MAX_ROWS = 40
_LOWEST_DECADE, _HIGHEST_DECADE = -5, 3


@dataclass(frozen=True, slots=True)
class Point:
    """Positions are in percent of the axis."""

    check: Check
    stated: float
    recomputed: float


@dataclass(frozen=True, slots=True)
class Plot:
    points: tuple[Point, ...]
    ticks: tuple[tuple[float, str], ...]
    limit: float
    left_out: int


def plot_of(report: Report) -> Plot | None:
    results = [(c, c.stated_share or 0, c.recomputed_share) for c in report.results if c.recomputed_share]
    ranked = sorted(results, key=lambda row: (row[0].status is not CheckStatus.MISMATCH, -row[2]))
    shown = sorted(ranked[:_MAX_ROWS], key=lambda row: (row[0].place.line, row[0].place.column))
    shares = [share for _, *pair in shown for share in pair if share > 0]
    if not shares:
        return None
    low = max(min(math.floor(math.log10(min(shares))), -1), _LOWEST_DECADE)
    high = min(max(math.log10(max(shares)), 0) + 0.3, _HIGHEST_DECADE)

    def position(share: float) -> float:
        return min(max(100 * (math.log10(share) - low) / (high - low), 0), 100) if share > 0 else 0

    ticks = tuple((position(10.0**decade), f"{10.0 ** (decade + 2):g}%") for decade in range(low, math.floor(high) + 1))
    points = tuple(Point(check, position(stated), position(right)) for check, stated, right in shown)
    return Plot(points, ticks, position(1), len(results) - len(shown))


def percent(share: float | None) -> str:
    if share is None:
        return ""
    return f"{rounded(100 * share)}%"
