"""A report's copy of the FCC's table of limits, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from auditor.cues.lexicon import concepts_of, phrases
from auditor.figures.sheet import Sheet
from auditor.place import Place
from auditor.rf.limits import Tier

_SAID = phrases("limit_tables")
_MINUTES = ("6", "30")  # the averaging times


class PrintedBand(NamedTuple):
    """A row of a report's copy of the FCC table: the density limit is coefficient × f^exponent."""

    tier: Tier
    low: float
    high: float
    coefficient: float
    exponent: int
    text: str
    place: Place


def printed_bands(sheet: Sheet) -> Iterator[PrintedBand]:
    """The rows that stand whole on one line, under a heading that names their tier."""
    tier: Tier | None = None
    for start, line in sheet.lines():
        row = _SAID.row.fullmatch(line.rstrip()) if len(line) < 300 and line.lstrip(" >*")[:1].isdigit() else None
        if row is None or _SAID.no_cells.search(rest := row["rest"]):
            tier = _tier_after(line, tier) if (tier or "imit" in line.lower()) and _SAID.heading.search(line) else tier
            continue
        cells = list(_SAID.cell.finditer(rest))
        cells = cells[:-1] if len(cells) in (2, 4) and cells[-1]["flat"] in _MINUTES else cells
        low, high = (float(_SAID.thousands.sub("", row[end]).replace(",", ".")) for end in ("low", "high"))
        is_whole = len(cells) == 3 or (len(cells) == 1 and (low >= 300 or rest[-2:].strip() in _MINUTES))
        if tier and is_whole and (cell := cells[-1])["flat"] not in _MINUTES and not _SAID.another_range.search(rest):
            place = sheet.place(start + row.start("low"), start + row.start("rest") + cell.end())
            if not cell["under"]:
                law = float(cell["flat"] or cell["over"]), 0 if cell["flat"] else -2 if cell["square"] else -1
                yield PrintedBand(tier, low, high, *law, cell[0].strip("()"), place)
            elif divisor := float("".join(filter(str.isdigit, cell["under"]))):
                yield PrintedBand(tier, low, high, 1 / divisor, 1, cell[0], place)


def _tier_after(heading: str, tier: Tier | None) -> Tier | None:
    named = concepts_of(heading[:200])
    tiers = [own for own in Tier if own in named and "limit" in named]
    return None if named & {"ised", "eu", "erp"} or "W/m" in heading else tiers[0] if len(tiers) == 1 else tier
