"""Other ways to read a table whose headers may be misprinted: a wrong unit, or two headers exchanged."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from auditor.bind.calculation import Misprint
from auditor.bind.scope import TableView
from auditor.extract.figures import POWERS, RESULTS, Figure, Role, Table, Tag
from auditor.rf import units
from auditor.rf.units import Dimension, Unit

_GUESSES = (
    (Role.DENSITY, units.MW_CM2),
    (Role.SAR_VALUE, units.ONE),
    (Role.RATIO, units.ONE),
    (Role.LIMIT, units.MW_CM2),
    (Role.GAIN, units.NUMERIC),
    (Role.POWER, units.MW),
    (Role.EIRP, units.MW),
    (Role.EIRP, units.DBM),
    (Role.SAFE_DISTANCE, units.CM),
    (Role.DENSITY, units.W_M2),
    (Role.GAIN, units.DBI),
    (Role.POWER, units.DBM),
    (Role.DUTY, None),
    (Role.SUM, units.ONE),
)
_GUESSES_BY_DIMENSION = {
    Dimension.DECIBEL: (Role.GAIN, Role.DUTY, Role.LOSS, Role.TOLERANCE, Role.MARGIN),
    Dimension.SHARE: (Role.RATIO, Role.DUTY, Role.SUM),
}
IMPLAUSIBLE_UNITS = (units.MW_M2, units.W_CM2)


def repairs(view: TableView, failing: Collection[str]) -> Iterator[tuple[Table, Misprint]]:
    """Tables with one header fault undone that could explain the columns in which no row fits."""
    columns = [figure for figure in view.columns.values() if figure.unit]
    for a, b in combinations(sorted(columns, key=lambda figure: figure.order), 2):
        if (
            a.unit
            and b.unit
            and a.unit.dimension is b.unit.dimension
            and (a.role, a.unit) != (b.role, b.unit)
            and {a.column, b.column} & set(failing)
        ) and (
            a.unit is not b.unit
            or {a.role, b.role}
            & {
                Role.LIMIT,
                Role.THRESHOLD,
                Role.SAR_LIMIT,
                Role.SAFE_DISTANCE,
            }
        ):
            yield _mapped(view.table, partial(_swapped, a, b)), Misprint(a, b)
    for first in {figure.unit: figure for figure in columns}.values():
        for unit in _other_units(first, view):
            same = {
                figure.column
                for figure in columns
                if figure.unit is first.unit and (figure.role is first.role or unit.dimension is Dimension.DENSITY)
            }
            yield _mapped(view.table, partial(_recast, same, None, unit)), Misprint(first, unit=unit)
    for first in (
        figure
        for figure in columns
        if figure.column in failing and figure.unit is units.ONE and figure.role in (Role.RATIO, Role.SUM)
    ):
        yield (
            _mapped(view.table, partial(_recast, {first.column}, None, units.PERCENT)),
            Misprint(first, unit=units.PERCENT),
        )


def identifications(view: TableView) -> Iterator[Table]:
    """Tables with a role for one column whose header said too little."""
    roles = {figure.role for figure in view.columns.values()}
    for column, first in view.columns.items():
        options: Sequence[tuple[Role, Unit | None]] = ()
        if first.role is Role.UNKNOWN or (first.unit is None and first.role in POWERS and len(roles) > 2):
            options = (
                _GUESSES
                if first.unit is None
                else [(role, first.unit) for role in _GUESSES_BY_DIMENSION.get(first.unit.dimension, ())]
            )
        elif (
            first.role is Role.GAIN
            and first.number.digits > 2
            and Role.LIMIT in roles
            and (Tag.MAXIMUM in first.tags or roles.isdisjoint(RESULTS))
        ):
            options = [(Role.MAX_GAIN, first.unit)]
        elif (
            first.role is Role.POWER
            and any(f.role is Role.GAIN and f.order < first.order for f in view.columns.values())
            and any(f.role is Role.POWER and f.order < first.order for f in view.columns.values())
            and Role.EIRP not in roles
        ):
            options = [(Role.EIRP, first.unit)]
        for role, unit in options:
            yield _mapped(view.table, partial(_recast, {column}, role, unit))


def _recast(columns: Collection[str], role: Role | None, unit: Unit | None, figure: Figure) -> Figure:
    return replace(figure, role=role or figure.role, unit=unit) if figure.column in columns else figure


def _other_units(figure: Figure, view: TableView) -> list[Unit]:
    """One figure off by a unit's factor is an error; a misprint shows in several, or in a unit that nobody uses."""
    unit, value = figure.unit, figure.number.value
    several = sum(other.unit is unit for other in view.table.figures) > 1
    if unit and unit.dimension is Dimension.DENSITY and (several or unit in IMPLAUSIBLE_UNITS):
        return [other for other in (units.MW_CM2, units.W_M2, units.UW_CM2) if other is not unit]
    if figure.role is Role.DISTANCE:
        return [
            other
            for other in (units.CM, units.METRE, units.MM)
            if other is not unit and value * other.scale in (20, 0.5)
        ]
    if figure.role in (*POWERS, Role.THRESHOLD) and unit in (units.MW, units.WATT) and len(view.table.rows) > 1:
        return [units.WATT if unit is units.MW else units.MW]
    return [units.ONE] if unit is units.PERCENT and figure.role is Role.RATIO and several else []


def _swapped(a: Figure, b: Figure, figure: Figure) -> Figure:
    other = b if figure.column == a.column else a if figure.column == b.column else None
    return (
        replace(figure, role=other.role, unit=other.unit, tags=other.tags, given=other.given, label=other.label)
        if other
        else figure
    )


def _mapped(table: Table, change: Callable[[Figure], Figure]) -> Table:
    changed = {figure: change(figure) for figure in table.figures}
    return replace(
        table, rows=tuple(replace(row, figures=tuple(changed[figure] for figure in row.figures)) for row in table.rows)
    )
