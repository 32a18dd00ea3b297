"""Tables with a row for each quantity and a column for each band or antenna."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from auditor.extract.columns import RawTable, interpret
from auditor.extract.context import Context
from auditor.extract.figures import Role, Table
from auditor.extract.numbers import scan
from auditor.extract.roles import role_of, units_in
from auditor.ingest.document import EMPTY, Line, join


@dataclass(frozen=True, slots=True)
class LabelledRow:
    """A label and its values by column. `mixed` says that more words stand among the values."""

    label: Line
    values: Mapping[int, Line]
    mixed: bool = False


def is_labelled(row: LabelledRow) -> bool:
    return bool(row.values) and names_quantity(row.label.text)


def names_quantity(text: str) -> bool:
    """Whether words name a quantity, as opposed to a mode or a band."""
    return bool(units_in(text)) or role_of(text.strip(" :="), None) not in (None, Role.SUM)


def transposed_table(
    rows: Sequence[LabelledRow], names: Mapping[int, Line], context: Context, exact: bool
) -> Table | None:
    """None where the rows are labelled fields: one value each, the same in two units, or blocks side by side."""
    rows = [row for row in rows if row.values]
    wide = [row for row in rows if _has_values_alike(row, context)]
    if len(wide) < 2 or len(wide) < len(rows) / 3 or sum(row.mixed for row in rows) > len(rows) / 4:
        return None
    if len({role_of(row.label.text, next(iter(units_in(row.label.text)), None)) for row in rows} - {None}) < 2:
        return None
    columns = sorted({index for row in wide for index in row.values})
    headers = [EMPTY, *(_with_unit(row, context) for row in rows)]
    body = []
    for index in columns:
        cells = [
            row.values.get(index, next(iter(row.values.values())) if len(row.values) == 1 else EMPTY) for row in rows
        ]
        name = names.get(index, EMPTY)
        body.append([join(["for ", name]) if name.text[:1].isdigit() else name, *cells])
    found = interpret(RawTable(headers, body, exact), context)
    return found.table if found.named >= 2 else None


def _has_values_alike(row: LabelledRow, context: Context) -> bool:
    cells = list({id(cell): cell for cell in row.values.values()}.values())
    found = [next(scan(cell.text, context.habit), None) for cell in cells]
    printed = [quantity.unit for quantity in found if quantity]
    return (
        len(printed) > 1
        and (len(set(printed)) == 1 or set(printed[:-1]) == {None})
        and len(set(units_in(row.label.text))) < 2
    )


def _with_unit(row: LabelledRow, context: Context) -> Line:
    """A unit printed once, after the last value, holds for the row."""
    last = list(row.values.values())[-1]
    quantity = next(scan(last.text, context.habit), None)
    if quantity and quantity.unit and not units_in(row.label.text):
        return join([row.label, " (", last[quantity.number_end : quantity.end].stripped(), ")"])
    return row.label
