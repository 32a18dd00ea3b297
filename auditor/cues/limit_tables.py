"""A report's copy of the FCC's table of limits, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import regex

from auditor import patterns
from auditor.cues.lexicon import concepts_of
from auditor.figures.sheet import Sheet
from auditor.place import Place
from auditor.rf.limits import Tier

_EDGE = (
    r"(?:0|0?[.,](?:003|025|15|1|3|8)0?|1[.,](?:1|29|34|5)|[1238](?:[.,]0+)?|10|20|25|30|48|100|150|300|400"
    r"|(?:1|2|6|15|100|150|300)[ ,.]?[05]00)"
)
_HERTZ = r"(?: ?[kMG]?Hz)?"
_RANGE_ROW = regex.compile(
    rf"[\s>*]*(?P<low>{_EDGE}){_HERTZ} ?(?:-+|~|to) ?(?P<high>{_EDGE}){_HERTZ}(?![\d.,]*\d|\p{{L}})(?P<rest>.*)",
    regex.I,
)
_SENTENCE = regex.compile(r"(?:\p{L}{2,} ){5}|=")
_CELL = regex.compile(
    r"\(?(?:(?P<over>\d+(?:\.\d+)?) ?/ ?f(?P<square> ?\^? ?2)?|f ?/ ?(?P<under>\d[\d,]*(?: 500)?)"
    r"|(?P<flat>\d+(?:\.\d+)?))\)?",
    regex.I,
)


@dataclass(frozen=True, slots=True)
class PrintedBand:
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
        row = _RANGE_ROW.fullmatch(line.rstrip()) if len(line) < 300 and line.lstrip(" >*")[:1].isdigit() else None
        if row is None or _SENTENCE.search(row["rest"]) or len(patterns.findall(r"\d\.\d\d", row["rest"])) > 2:
            tier = _tier_after(line, tier) if tier or "imit" in line or "IMIT" in line else None
            continue
        cells = list(_CELL.finditer(row["rest"]))
        low, high = (float(regex.sub(r"[ ,.](?=[05]00$)", "", row[end]).replace(",", ".")) for end in ("low", "high"))
        if len(cells) in (2, 4) and cells[-1]["flat"] in ("6", "30"):
            cells.pop()  # the averaging time
        is_whole = len(cells) == 3 or (len(cells) == 1 and (low >= 300 or row["rest"].rstrip()[-2:] in ("30", " 6")))
        if tier and is_whole and cells[-1]["flat"] not in ("6", "30") and not patterns.search(r"\d[-~]\d", row["rest"]):
            cell = cells[-1]
            place = sheet.place(start + row.start("low"), start + row.start("rest") + cell.end())
            if cell["under"] and (divisor := float(regex.sub(r"\D", "", cell["under"]))):
                yield PrintedBand(tier, low, high, 1 / divisor, 1, cell[0], place)
            elif not cell["under"]:
                exponent = 0 if cell["flat"] else -2 if cell["square"] else -1
                yield PrintedBand(
                    tier, low, high, float(cell["flat"] or cell["over"]), exponent, cell[0].strip("()"), place
                )


def _tier_after(line: str, tier: Tier | None) -> Tier | None:
    if not patterns.search(r"(?i)limit|W/m|ERP|rss|icnirp|canada", line):
        return tier
    named = concepts_of(line[:200])
    if named & {"ised", "eu", "erp"} or "W/m" in line:
        return None
    tiers = [own for own in Tier if own.value in named]
    return tiers[0] if len(tiers) == 1 and "limit" in named else tier
