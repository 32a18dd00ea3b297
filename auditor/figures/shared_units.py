"""In a table with a column for each radio, a unit stands in a cell of its own, before or after the figures."""

from __future__ import annotations

import re
from collections.abc import Sequence

from auditor.figures.numbers import Quantity

_CELLS_FOLLOW = re.compile(r" {2,}-?\d[\d.,]* {2,}-?\d")


def with_shared_units(text: str, quantities: Sequence[Quantity]) -> list[Quantity]:
    found = list(quantities)
    for at, own in enumerate(quantities):
        gap = text[own.number_end : own.end]
        if own.unit and "\n" in gap and _CELLS_FOLLOW.match(text, own.end):
            found[at] = own._replace(unit=None, end=own.number_end)
        elif own.unit and gap.startswith("  ") and text[own.end : own.end + 1] in ("\n", ""):
            first = at
            while first and _is_alike(text, quantities[first - 1], quantities[first]):
                first -= 1
            if first == 0 or "\n" in text[quantities[first - 1].end : quantities[first].start]:  # the whole row
                found[first:at] = (cell._replace(unit=own.unit) for cell in quantities[first:at])
    return found


def _is_alike(text: str, before: Quantity, after: Quantity) -> bool:
    gap = text[before.end : after.start]
    return before.unit is None and before.number.step == after.number.step and len(gap) > 1 and not gap.strip(" ")
