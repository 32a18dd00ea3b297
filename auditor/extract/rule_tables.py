"""Copies of a rule's own tables (limits, thresholds), which look like results and are none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import regex

from auditor import patterns
from auditor.extract.context import Context
from auditor.extract.figures import Tag
from auditor.extract.roles import tags_of
from auditor.ingest.document import Line
from auditor.place import Place
from auditor.rf.limits import Tier

_EDGES_MHZ = (
    *(0.003, 0.1, 0.3, 1, 1.29, 1.34, 3, 10, 20, 30, 48, 100, 300, 400),
    *(1500, 2000, 6000, 10_000, 15_000, 100_000, 150_000, 300_000),
)
_EDGE = (
    r"(?:0|0?[.,](?:003|025|15|1|3|8)0?|1[.,](?:1|29|34|5)|[1238](?:[.,]0+)?|10|20|25|30|48|100|150|300|400"
    r"|(?:1|2|6|15|100|150|300)[ ,.]?[05]00)"
)
_HERTZ = r"(?: ?[kMG]?Hz)?"
_RANGE_ROW = regex.compile(
    rf"[\s>*]*(?P<low>{_EDGE}){_HERTZ} ?(?:-+|~|to) ?(?P<high>{_EDGE}){_HERTZ}(?![\d.,]*\d|\p{{L}})(?P<rest>.*)",
    regex.I,
)
_LIMIT_CELLS = regex.compile(
    r"(?<![\d.])(?:614|1[.,]63|\(100\)|(?:1842|824|4\.89|2\.19|900|180) ?/ ?f|f ?/ ?(?:300|1 ?,?500))(?![\d.])", regex.I
)
_THRESHOLD_ROW = regex.compile(
    r"\W*(?:150|300|450|835|900|1500|1900|2450|3500|3600|5200|5400"
    r"|5800)(?: ?MHz)?((?: +\d{1,4}(?: ?mW)?){4,20})(?: +[\p{L} ()]{0,40})?\s*",
    regex.I,
)
_STATIC_FIELD_ROW = regex.compile(r" *>?\d{1,4}(?: ?- ?\d{1,4})? ?Hz  ")
_FORMULA_IN_F = regex.compile(r"(?<!\p{L})f(?!\p{L})")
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


def is_rule_edge(mhz: float) -> bool:
    return round(mhz, 6) in _EDGES_MHZ


def is_rule_row(text: str) -> bool:
    if len(text) > 300:
        return False
    if _STATIC_FIELD_ROW.match(text):
        return True
    if row := _RANGE_ROW.fullmatch(text):
        return (
            not _SENTENCE.search(row["rest"]) and len(patterns.findall(r"\d+\.\d\d+(?!\d* ?[/f×*x])", row["rest"])) < 3
        )
    if row := _THRESHOLD_ROW.fullmatch(text):
        values = [int(value) for value in patterns.findall(r"\d+", row[1])]
        return values == sorted(values)
    if (labelled := _RANGE_ROW.search(text)) and labelled.start("low") > 1 and _FORMULA_IN_F.search(labelled["rest"]):
        return "  " in text.strip() and not _SENTENCE.search(text) and not text[labelled.start("low") - 1].isdigit()
    return len(_LIMIT_CELLS.findall(text)) >= 2 and not _SENTENCE.search(text)


def printed_bands(lines: Sequence[Line], context: Context) -> Iterator[PrintedBand]:
    """The rows of the FCC table that stand whole on one line, under a heading that names their tier."""
    tier: Tier | None = None
    for line in lines:
        row = _RANGE_ROW.fullmatch(line.text) if is_rule_row(line.text) else None
        if row is None:
            named = tags_of(line.text[:200])
            if named & {Tag.ISED, Tag.EU} or patterns.search(r"W/m|\bERP\b", line.text):
                tier = None
            elif len(named & {Tag.GENERAL, Tag.OCCUPATIONAL}) == 1 and patterns.search("limit", line.text, regex.I):
                tier = Tier.GENERAL if Tag.GENERAL in named else Tier.OCCUPATIONAL
            continue
        cells = list(_CELL.finditer(row["rest"]))
        low, high = (float(regex.sub(r"[ ,.](?=[05]00$)", "", row[end]).replace(",", ".")) for end in ("low", "high"))
        if len(cells) in (2, 4) and cells[-1]["flat"] in ("6", "30"):
            cells.pop()  # the averaging time
        is_whole = len(cells) == 3 or (len(cells) == 1 and (low >= 300 or row["rest"].rstrip()[-2:] in ("30", " 6")))
        if tier and is_whole and cells[-1]["flat"] not in ("6", "30") and not patterns.search(r"\d[-~]\d", row["rest"]):
            cell = cells[-1]
            place = context.source.place(line, row.start("low"), row.start("rest") + cell.end())
            if cell["under"] and (divisor := float(regex.sub(r"\D", "", cell["under"]))):
                yield PrintedBand(tier, low, high, 1 / divisor, 1, cell[0], place)
            elif not cell["under"]:
                exponent = 0 if cell["flat"] else -2 if cell["square"] else -1
                yield PrintedBand(
                    tier, low, high, float(cell["flat"] or cell["over"]), exponent, cell[0].strip("()"), place
                )
