"""Match two sequences in order, at the least cost."""

from __future__ import annotations

from collections.abc import Callable

Extent = tuple[float, float]


def align(count: int, slots: int, cost: Callable[[int, int], float], skip_cost: float) -> list[int | None]:
    """For each of `count` items a slot of its own, or None where every free slot costs more than leaving it out."""
    best = [[0.0] * (slots + 1) for _ in range(count + 1)]
    for item in range(count - 1, -1, -1):
        best[item][slots] = best[item + 1][slots] + skip_cost
        for slot in range(slots - 1, -1, -1):
            best[item][slot] = min(
                cost(item, slot) + best[item + 1][slot + 1], best[item][slot + 1], skip_cost + best[item + 1][slot]
            )
    chosen: list[int | None] = []
    slot = 0
    while len(chosen) < count:
        item = len(chosen)
        if slot < slots and best[item][slot] == cost(item, slot) + best[item + 1][slot + 1]:
            chosen.append(slot)
            slot += 1
        elif slot < slots and best[item][slot] == best[item][slot + 1]:
            slot += 1
        else:
            chosen.append(None)
    return chosen


def separation(a: Extent, b: Extent) -> float:
    """How far two extents are from standing in one column, be it centred or flush left or right."""
    gap = max(a[0] - b[1], b[0] - a[1], 0)
    return gap + 0.3 * min(abs(a[0] - b[0]), abs(a[1] - b[1]), abs(a[0] + a[1] - b[0] - b[1]) / 2)
