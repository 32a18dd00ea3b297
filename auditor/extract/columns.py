"""From a table's headers and cells to figures: what each column is, and what each cell holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.cells import holds_value
from auditor.extract.column_roles import Column, classify, is_plausible
from auditor.extract.context import Context
from auditor.extract.equations import find_arithmetic
from auditor.extract.figures import Figure, Number, Role, Row, Table, Tag, Verdict
from auditor.extract.numbers import Quantity, scan
from auditor.extract.roles import role_of, tags_of
from auditor.ingest.document import Line
from auditor.rf import units
from auditor.rf.units import Dimension, Unit

_SLOTS = regex.compile(r"(?<![\d.])([1-4]) ?-?(?:(?:tx|up\w*|ul|time)[ -]?)?(?:slots?|ts|up)\b", regex.I)
_TOTAL_ROW = regex.compile(r"\b(?:total|sum|combined|aggregate|simultaneous\w*|co-?locat\w+)\b|Σ|∑", regex.I)


@dataclass(frozen=True, slots=True)
class RawTable:
    """Headers, and rows with one cell for each header. A merged cell is the same `Line` in each row that it covers."""

    headers: Sequence[Line]
    rows: Sequence[Sequence[Line]]
    exact: bool = False
    guessed: bool = False


@dataclass(frozen=True, slots=True)
class Interpreted:
    """`score` says how well the headers suit the values, to choose between two readings of one table."""

    table: Table
    score: float
    named: int


def interpret(raw: RawTable, context: Context) -> Interpreted:
    contents = [[_quantities(cell, context) for cell in row] for row in raw.rows]
    values = [[row[index][0] for row in contents if row[index]] for index in range(len(raw.headers))]
    columns = classify(raw.headers, values, context)
    made: dict[int, list[Figure]] = {}
    rows = []
    for cells, quantities in zip(raw.rows, contents, strict=True):
        for index, (cell, own) in enumerate(zip(cells, quantities, strict=True)):
            if id(cell) not in made:
                made[id(cell)] = list(_figures(cell, own, columns[index], index, context))
        rows.append(
            _row(cells, quantities, [figure for key in dict.fromkeys(map(id, cells)) for figure in made[key]], context)
        )
    rows = list(_grouped(rows, raw))
    numeric = [(column, own) for column, own in zip(columns, values, strict=True) if own]
    named = [(column, own) for column, own in numeric if column.role not in (None, Role.UNKNOWN)]
    score = sum(
        (1 + 0.5 * bool(column.units) - column.doubt) if is_plausible(column, own) else -2 for column, own in named
    )
    score -= sum(column.role is Role.UNKNOWN for column, _ in numeric)
    table = Table(tuple(row for row in rows if row.figures), raw.exact, raw.guessed)
    return Interpreted(
        table, score, sum(bool(column.text.strip()) and is_plausible(column, own) for column, own in named)
    )


def _grouped(rows: Sequence[Row], raw: RawTable) -> Iterator[Row]:
    above = ""
    for row, cells in zip(rows, raw.rows, strict=True):
        first = cells[0].text
        above = first if first and first in row.label else above
        yield replace(row, group=row.label if first else f"{above} {row.label}")


def _quantities(cell: Line, context: Context) -> list[Quantity]:
    if holds_value(cell, context.habit) and "=" not in cell.text:
        found = list(
            scan(
                regex.sub(
                    r"(?<=[\d)] ?)\(\d\)|\(?note ?\d\)?", lambda mark: " " * len(mark[0]), cell.text, flags=regex.I
                ),
                context.habit,
            )
        )
        if (
            len(found) == 2
            and (plus := patterns.fullmatch(r" ?\+ ?", cell.text[found[0].end : found[1].start]))
            and found[1].number.value <= 3
        ):
            return [
                replace(
                    found[0],
                    number=replace(found[0].number, tolerance=found[1].number.value),
                    end=found[0].end + plus.end(),
                )
            ]
        return found
    if "=" in cell.text and len(cell.text) < 200:
        return [
            quantity
            for quantity in scan(cell.text, context.habit)
            if cell.text[: quantity.start].rstrip().endswith("=")
        ][-1:]
    return []


def _figures(
    cell: Line, quantities: Sequence[Quantity], column: Column, index: int, context: Context
) -> Iterator[Figure]:
    if not quantities:
        yield from _figures_in_words(cell, column, index, context)
        return
    if column.role is None:
        return
    if (
        column.role is Role.DUTY
        and len(quantities) == 2
        and quantities[0].number.value == 1
        and quantities[1].number.value
    ):
        share = replace(quantities[0].number, text=cell.text, value=1 / quantities[1].number.value, step=1e-9)
        quantities = [replace(quantities[0], number=share, unit=units.ONE)]
    workings = (
        tuple(item.expression for item in find_arithmetic(cell, context) if not item.symbolic)
        if "=" in cell.text
        else ()
    )
    first: Figure | None = None
    for position, quantity in enumerate(quantities):
        role, unit = _meaning(quantity, position, quantities, column)
        if role is None:
            continue
        figure = context.figure(cell, quantity, role, unit, column.text, column.tags)
        restates = first is not None and first.role is role and first.unit is not unit
        figure = replace(
            figure,
            column=f"{index}.{position}",
            given=column.given,
            twin=first if restates else None,
            workings=workings,
        )
        first = first or figure
        yield figure


def _meaning(
    quantity: Quantity, position: int, quantities: Sequence[Quantity], column: Column
) -> tuple[Role | None, Unit | None]:
    usual = column.units[0] if column.units else None
    if quantity.unit is not None:
        if usual is None or quantity.unit.dimension is usual.dimension or quantity.unit is units.DB:
            return column.role, quantity.unit
        if quantity.unit is units.PERCENT and column.role in (Role.DENSITY, Role.FIELD):
            return Role.RATIO, quantity.unit
        return role_of(column.text, quantity.unit), quantity.unit
    if len(quantities) == len(column.units) > 1:
        unit = column.units[position]
        return column.role if usual and unit.dimension is usual.dimension else role_of(column.text, unit), unit
    if (
        column.role is Role.FREQUENCY
        and len(quantities) > 1
        and quantity.number.value < max(q.number.value for q in quantities) / 10
    ):
        return None, None  # the channel's number
    if len(quantities) == 2 and column.role is Role.GAIN and quantities[1 - position].unit in (units.DBI, units.DB):
        return column.role, units.NUMERIC
    return column.role, usual if len(set(column.units)) == 1 else None


def _figures_in_words(cell: Line, column: Column, index: int, context: Context) -> Iterator[Figure]:
    """A frequency or a gain in a cell of words: "WLAN 2412-2462 MHz", "Dipole, 2 dBi", "2402 to"."""
    if slots := _SLOTS.search(cell.text):
        share = Quantity(
            Number(f"{slots[1]}/8", int(slots[1]) / 8, 1e-9), units.ONE, slots.start(), slots.end(), slots.end()
        )
        yield replace(
            context.figure(cell, share, Role.DUTY, units.ONE, "time slots", frozenset({Tag.WEAK})), column=f"{index}.w9"
        )
    for position, quantity in enumerate(scan(cell.text[:200], context.habit)):
        unit = quantity.unit or (units.MHZ if column.role is Role.FREQUENCY and quantity.number.value > 100 else None)
        role = role_of(f"{column.text} {cell.text[: quantity.start]}", unit) if unit else None
        if unit is None or role is None or quantity.number.text == "802.11":
            continue
        tags = tags_of(cell.text)
        if unit.dimension is Dimension.FREQUENCY:
            if quantity.number.value * unit.scale in (5, 10, 15, 20, 40, 80, 160) and column.role is not Role.FREQUENCY:
                continue  # a channel's width
            tags = frozenset(
                {Tag.WEAK}
                if column.role is not Role.FREQUENCY
                and quantity.number.low is None
                and (quantity.number.digits <= 2 or quantity.number.value % 50 == 0)
                else ()
            )
        yield replace(
            context.figure(cell, quantity, role, unit, column.text, tags),
            column=f"{index}.w{position}",
            given=column.given,
        )


def _row(
    cells: Sequence[Line], quantities: Sequence[Sequence[Quantity]], figures: Sequence[Figure], context: Context
) -> Row:
    verdict = None
    words: list[str] = []
    struck = set()
    seen_value = False
    for index, (cell, own) in enumerate(zip(cells, quantities, strict=True)):
        seen_value = seen_value or bool(own)
        if own or not cell.text:
            continue
        if v.STRUCK.fullmatch(cell.text):
            struck.add(f"{index}.0")
        elif seen_value and len(cell.text) < 30 and (v.FAILS.search(cell.text) or v.PASSES.search(cell.text)):
            verdict = Verdict(not v.FAILS.search(cell.text), context.source.place(cell))
        elif cell.text not in words and not (seen_value and cell.text.lower() in ("yes", "no")):
            words.append(cell.text)
    label = " ".join(" ".join(words).split())[:120]
    named = tags_of(label) & {Tag.GENERAL, Tag.OCCUPATIONAL, Tag.FCC, Tag.ISED, Tag.EU, Tag.EXTREMITY, Tag.NEAR_FIELD}
    if named:
        figures = [
            replace(f, tags=f.tags | named)
            if f.role in (Role.LIMIT, Role.THRESHOLD, Role.DENSITY, Role.SAFE_DISTANCE)
            else f
            for f in figures
        ]
    return Row(tuple(figures), label, verdict, frozenset(struck), bool(_TOTAL_ROW.search(label)))
