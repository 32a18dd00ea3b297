"""Tables that have lost their layout: the headers and the values are matched by their order alone."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby

from auditor.extract.alignment import align
from auditor.extract.cells import Cell, CellKind
from auditor.extract.columns import RawTable
from auditor.extract.context import Context
from auditor.extract.figures import Number, Role
from auditor.extract.headers import headers_by_order
from auditor.extract.numbers import scan
from auditor.extract.roles import respelt, role_of, units_in
from auditor.extract.vocabulary import FAILS, PASSES
from auditor.ingest.document import EMPTY, Line, join
from auditor.rf import units

_MAX_PERIOD_SLACK = 2


def one_row_a_line(header: Sequence[Line], body: Sequence[Sequence[Cell]], context: Context) -> RawTable | None:
    rows = [[cell for cell in cells if cell.kind is not CellKind.TEXT] for cells in body]
    fullest = max(rows, key=len)
    headers = _numeric_headers(header, len(fullest))
    if len(headers) < 2 or abs(len(fullest) - len(headers)) > 3:
        return None
    template = _matched(fullest, headers, [None] * len(headers), context)
    numbers = [_number(cell, context) for cell in template]
    table = []
    for cells, values in zip(body, rows, strict=True):
        words = [cell for cell in cells if cell.kind is CellKind.TEXT]
        before = [cell.line for cell in words if not values or cell.line.offsets[0] < values[-1].line.offsets[0]]
        after = words[-1].line if len(before) < len(words) else EMPTY
        table.append(
            [
                join(part for line in before for part in (line, " ")).stripped(),
                *_matched(values, headers, numbers, context),
                after,
            ]
        )
    return RawTable([EMPTY, *headers, EMPTY], table, guessed=True)


def one_cell_a_line(header: Sequence[Line], cells: Sequence[Cell], context: Context) -> RawTable | None:
    values = [cell for cell in cells if cell.kind is not CellKind.TEXT]
    headers = _numeric_headers(header, len(values))
    fewest = 2 if all(units_in(line.text) for line in headers) else 3
    if len(headers) < fewest or len(values) < len(headers) - 1:
        return None
    numbers = [_number(cell.line, context) for cell in values]
    periods = [
        period
        for period in range(max(len(headers) - 1, min(len(headers), 3)), len(headers) + _MAX_PERIOD_SLACK + 1)
        if period <= len(values)
    ]
    if not periods:
        return None
    runs = {len(list(run)) for is_text, run in groupby(cells, lambda cell: cell.kind is CellKind.TEXT) if not is_text}
    period = min(
        [len(headers)] if runs == {len(headers)} else periods,
        key=lambda period: (
            _irregularity(numbers, period) + 0.2 * abs(period - len(headers)) + 0.3 * bool(len(values) % period)
        ),
    )
    rows: list[list[Cell]] = [[]]
    count = 0
    has_merged_cells = _irregularity(numbers, period) > 0.8
    for cell in cells:
        ends_row = cell.kind is CellKind.TEXT and count >= period - 3 and count > 2 and has_merged_cells
        if (
            count == period
            and (cell.kind is not CellKind.TEXT or rows[-1][-1].kind is CellKind.TEXT or not _is_verdict(cell))
        ) or (ends_row and not _is_verdict(cell)):
            rows.append([])
            count = 0
        rows[-1].append(cell)
        count += cell.kind is not CellKind.TEXT
    return one_row_a_line(header, rows, context)


def _is_verdict(cell: Cell) -> bool:
    return bool(PASSES.search(cell.line.text) or FAILS.search(cell.line.text))


def _numeric_headers(header: Sequence[Line], values: int) -> list[Line]:
    """The headers that stand over numbers. "Result" may stand over a number or a verdict: the count decides."""
    found = [(line, role_of(respelt(line.text), None)) for line in headers_by_order(header)]
    numeric = [(line, role) for line, role in found if units_in(line.text) or role]
    while len(numeric) > values:
        unitless = [at for at, (line, _) in enumerate(numeric) if not units_in(line.text)]
        vague = [at for at in unitless if numeric[at][1] is Role.SAR_VALUE and at == len(numeric) - 1]
        if not (vague or (unitless and unitless[0] == 0)):
            break
        del numeric[vague[0] if vague else 0]
    return [line for line, _ in numeric]


def _matched(
    cells: Sequence[Cell], headers: Sequence[Line], template: Sequence[Number | None], context: Context
) -> list[Line]:
    """Each value under its header. Where some are missing or extra, looks decide; extra ones stand on the left."""
    if len(cells) == len(headers):
        return [cell.line for cell in cells]
    numbers = [_number(cell.line, context) for cell in cells]

    def cost(item: int, slot: int) -> float:
        from_right = abs((len(cells) - item) - (len(headers) - slot))
        return (
            _unlikeness(numbers[item], template[slot]) + _misfit(numbers[item], headers[slot].text) + 0.05 * from_right
        )

    row = [EMPTY] * len(headers)
    for cell, slot in zip(cells, align(len(cells), len(headers), cost, 6), strict=True):
        if slot is not None:
            row[slot] = cell.line
    return row


def _misfit(number: Number | None, header: str) -> float:
    printed = units_in(header)
    if number is None or not printed:
        return 0
    if printed[0] is units.MHZ:
        return 0 if number.value > 100 else 2
    return 3 if abs(number.value) > 100 and printed[0] not in (units.MW, units.MM) else 0


def _unlikeness(a: Number | None, b: Number | None) -> float:
    if a is None or b is None:
        return 0.3
    magnitude = abs(math.log10(min(abs(a.value), 1e12) + 0.01) - math.log10(min(abs(b.value), 1e12) + 0.01))
    return min(magnitude, 2) + (a.step != b.step)


def _irregularity(numbers: Sequence[Number | None], period: int) -> float:
    pairs = list(zip(numbers[:200], numbers[period:], strict=False))
    return sum(_unlikeness(a, b) for a, b in pairs) / len(pairs) if pairs else 0.5


def _number(cell: Line, context: Context) -> Number | None:
    quantity = next(scan(cell.text, context.habit), None)
    return quantity.number if quantity else None
