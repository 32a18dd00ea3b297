"""A line of text as cells: values, dashes and words, each with its extent across the page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.numbers import Habit, Quantity, scan
from auditor.ingest.document import Line
from auditor.rf import units
from auditor.rf.units import Dimension

MAX_LINE = 1500
_RULE_NUMBERS = ("1.1307", "1.1310", "2.1091", "2.1093")
_GAP = regex.compile(r" {2,}")
_WORD = regex.compile(r"\S+")
_DECORATION = regex.compile(r"[\s()\[\]*<>≤≥/,:+]*(?:\^\S{1,6}|#\d|\(\d\)|\(?note ?\d?\)?)?[\s*)]*", regex.I)


class CellKind(Enum):
    VALUE = auto()
    STRUCK = auto()
    TEXT = auto()


@dataclass(frozen=True, slots=True)
class Cell:
    line: Line
    kind: CellKind

    @property
    def left(self) -> float:
        return self.line.xs[0]

    @property
    def right(self) -> float:
        return self.line.xs[-1] + 1


def cells_of(line: Line, habit: Habit) -> list[Cell]:
    text = line.text
    if len(text) > MAX_LINE:
        return [Cell(line, CellKind.TEXT)]
    quantities = {q.start: q for q in scan(text, habit)}
    spans: list[tuple[int, int, CellKind]] = []
    position = 0
    while word := _WORD.search(text, position):
        start, end, kind = _next_span(text, word, quantities)
        position = end
        if spans and _continues(text, spans[-1], start, end, kind):
            spans[-1] = (spans[-1][0], end, spans[-1][2])
        else:
            spans.append((start, end, kind))
    return [Cell(line[start:end], kind) for start, end, kind in spans]


def _next_span(text: str, word: regex.Match[str], quantities: dict[int, Quantity]) -> tuple[int, int, CellKind]:
    start, end = word.span()
    quantity = quantities.get(start) or (quantities.get(start + 1) if text[start] in "([<>≤≥+±*" else None)
    if quantity is None:
        return start, end, CellKind.STRUCK if v.STRUCK.fullmatch(word[0]) else CellKind.TEXT
    while quantity:
        last = quantity
        quantity = next(
            (
                quantities[at]
                for at in range(last.end + 1, last.end + 3)
                if at in quantities and patterns.fullmatch(r"[(/:\[] ?", text[last.end : at])
            ),
            None,
        )
    tail = _WORD.match(text, last.end)
    end = tail.end() if tail else last.end
    if not _DECORATION.fullmatch(text[last.end : end]) or _is_name(text, start, end, last):
        return start, end, CellKind.TEXT
    return start, end, CellKind.VALUE


def _is_name(text: str, start: int, end: int, quantity: Quantity) -> bool:
    if quantity.number.text in _RULE_NUMBERS and patterns.search(r"\p{L} $", text[max(start - 2, 0) : start]):
        return True
    if quantity.number.text == "802.11" or (quantity.unit and quantity.unit.dimension is Dimension.FOREIGN):
        return True
    if patterns.match(r" ?CFR\b", text[end : end + 5]) or patterns.search(
        r"(?:CFR|§) ?$", text[max(start - 4, 0) : start]
    ):
        return True
    if quantity.unit in (units.METRE, units.FOOT) and patterns.match(r" \p{Ll}{3}", text[end : end + 4]):
        return True  # "0.6 m dish"
    if quantity.unit is units.GHZ and quantity.number.digits <= 2 and not quantity.number.low:
        return bool(
            patterns.search(r"\p{L} $", text[max(start - 2, 0) : start])
            or patterns.match(r" \p{L}", text[end : end + 2])
        )
    if quantity.number.step < 1 or quantity.unit or quantity.number.low:
        return False
    before = patterns.search(r"([\p{L}.-]+) $", text[max(start - 14, 0) : start])
    after = patterns.match(r" (\p{L}+)\b", text[end : end + 10])
    is_frequency = quantity.number.value > 400 and quantity.number.value not in (850, 900, 1800, 1900)
    return bool(before and v.NAMING.fullmatch(before[1]) and not is_frequency) or bool(
        after and v.NAMED_AFTER.fullmatch(after[1]) and quantity.number.value < 300
    )


def _continues(text: str, previous: tuple[int, int, CellKind], start: int, end: int, kind: CellKind) -> bool:
    if start - previous[1] > 1:
        return False
    if previous[2] is CellKind.TEXT:
        return kind is CellKind.TEXT or (
            kind is CellKind.STRUCK and not patterns.match(r" (?:[-/]+ |\d+\.\d)", text[end : end + 8])
        )
    if previous[2] is CellKind.VALUE:
        return (kind is CellKind.VALUE and (text[start] in "([" or text[previous[1] - 1] == "/")) or (
            text[start:end] == "/" and bool(patterns.match(r" -?\d", text[end : end + 3])) and "  " in text.strip()
        )
    return False


def has_columns_after_equals(text: str) -> bool:
    """A row with an equals sign in its name, such as "802.11n (BW=20MHz)", is no equation."""
    name, *rest = _GAP.split(text.strip()[:MAX_LINE])
    return "=" in name[:-1] and len(rest) > 3 and all(cell[0].isdigit() and "=" not in cell for cell in rest[:3])


def values_in(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.kind is CellKind.VALUE]


def holds_value(cell: Line, habit: Habit) -> bool:
    """Whether a cell that the format marked holds numbers and little else."""
    text = cell.text
    if not text or len(text) > 120 or not patterns.match(r"[(\[<>≤≥+±*\- ]{0,3}\.?\d", text):
        return False
    rest, done, found = "", 0, False
    for quantity in scan(text, habit):
        found = found or quantity.number.text != "802.11"
        rest, done = rest + text[done : quantity.start], quantity.end
    return found and len(patterns.findall(r"\p{L}", regex.sub(r"\(.{0,24}?\)|\^\S+", "", rest + text[done:]))) < 2
