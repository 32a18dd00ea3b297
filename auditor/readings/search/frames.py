"""A group ready for the search: its own columns, and those that it can take from around it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from auditor.cues.senses import Cue, Sense, certain
from auditor.cues.statements import Statements
from auditor.figures.figure import Cell, Figure
from auditor.figures.numbers import Number
from auditor.figures.sheet import Sheet, Span
from auditor.layouts.group import NO_WORDS, Group
from auditor.readings.options import TELLING_TAGS, Options, Regime
from auditor.readings.search.routes import Column, Leaf, readings_of
from auditor.readings.search.scope import Candidate, Scope, Standpoint, family_of
from auditor.rf import units
from auditor.rf.limits import Tier
from auditor.rf.roles import FACTORS, POWERS, Role

DEAREST_SENSE = 5.0
_SAMPLE_ROWS = 8
_BESIDE_A_WORKING = 2.5  # an equation mostly holds its own inputs
_IMPLIED_CM = {20: 3.0} | dict.fromkeys((25, 30, 35, 40, 45, 50, 60, 70, 75, 80, 100, 120, 150, 200, 300), 5.0)


@dataclass(slots=True)
class Context:
    """What every frame of one report shares. `steps` counts down the work that the search may still do."""

    sheet: Sheet
    topics: frozenset[str]
    statements: Statements
    options: Options
    scope: Scope
    steps: int
    tables: list[Frame] = field(default_factory=list)

    def regime(self, tags: frozenset[str], unit: units.Unit) -> Regime:
        named = (own[0] for own in ([tier for tier in Tier if tier in tags], [*self.statements.tiers]) if len(own) == 1)
        rules, tier = self.options.rules, self.options.tier
        return Regime(self.topics, rules, tier or next(named, None), bool(tier), tags & TELLING_TAGS, unit)


class Frame:
    """A table, or one figure of the text with the operands of its equation."""

    def __init__(self, context: Context, group: Group | None, own: Sequence[tuple[Sequence[Cell], Cue]]) -> None:
        self.context, self.group, self.sheet, self.tolerance = context, group, context.sheet, context.options.tolerance
        self.columns = [Column(cells, cue, 1 << at, at) for at, (cells, cue) in enumerate(own)]
        self.records = list(zip(*(cells for cells, _ in own), strict=True))
        self.size, self.figures = len(self.records), {figure for cells, _ in own for figure in cells if figure}
        self.has_working = group is None and len(own) > 1
        self.layout = group.layout if group else "equation" if self.has_working else "text"
        self.is_marked = "cells" in self.layout
        self.header = self.sheet[group.header if group else NO_WORDS]
        self.names, self.tails = (group.names, group.tails) if group else ((NO_WORDS,), (NO_WORDS,))
        self.start = min(figure.start for figure in self.figures) if group else self.columns[-1].first.head
        self.end = max(figure.end for figure in self.figures) if group else self.columns[-1].first.end
        distinct = sorted({tuple(map(str, record)): row for row, record in enumerate(self.records)}.values())
        self.sample, self.distinct = distinct[:: -(-len(distinct) // _SAMPLE_ROWS)], len(distinct)
        printed = (sense.role for _, cue in own for sense, cost in cue.costs.items() if cost < DEAREST_SENSE)
        self.roles = context.scope.roles.union(printed, dict(context.options.assumed), (Role.DISTANCE,))
        self._near: dict[object, list[Candidate]] = {}
        self._outside: dict[object, Column] = {}
        self._leaves: dict[object, list[Leaf]] = {}

    def has(self, *roles: Role, before: int | None = None) -> bool:
        return any(column.chance(*roles) > 0.5 for column in self.columns[:before])

    def own_leaves(self, role: Role) -> Iterator[Leaf]:
        for column in self.columns:
            for sense, cost in column.costs.items():
                if sense.role is role and cost < DEAREST_SENSE:
                    if (key := (column, sense)) not in self._leaves:
                        self._leaves[key] = [*readings_of(column, sense, 0), *self._with_slipped_cells(column, sense)]
                    yield from (route.plus(cost) for route in self._leaves[key])

    def _with_slipped_cells(self, column: Column, sense: Sense) -> Iterator[Leaf]:
        """Where a row has one of two powers, nothing but the arithmetic tells which column it is in."""
        before = self.columns[column.position - 1]
        if column.position and sense.role in POWERS and not all(column.figures) and sense in before.cue.costs:
            cells = [own or other for own, other in zip(column.figures, before.figures, strict=True)]
            yield Leaf(0.2, column.bit | before.bit, column, sense, cells)

    def outer_leaves(self, role: Role, target: Column, target_role: Role, portable: bool | None) -> list[Leaf]:
        """From the header, the text around, another table or the user. A column of its own shuts them out."""
        scope, group = self.context.scope, self.group
        if role not in scope.roles and role is not Role.DISTANCE and not self.context.options.assumed:
            return []
        label = group.slots[target.position].label if group else ()  # as in "density at 20 cm"
        given = [own for span in label for own in self._between(role, span[0], span[1] - 1)]
        family = POWERS if role in POWERS else (role,)
        is_covered = bool(group) and sum(own.chance(*family) for own in self.columns if own is not target) > 0.7
        if (key := (role, portable, group or target_role, is_covered, bool(given))) not in self._leaves:
            extra = _BESIDE_A_WORKING * self.has_working + 2 * bool(given)
            found = () if is_covered else self._around(role, target_role, portable)
            self._leaves[key] = [route.plus(extra) for route in found]
        near = (route for own in given for route in self._constant(own.figure, own.cue, own.sense, own.cost - 0.5))
        return [*near, *self._leaves[key]]

    def _between(self, role: Role, start: int, end: int) -> list[Candidate]:
        return [own for own in self.context.scope.between(role, start, end) if own.figure not in self.figures]

    def _around(self, role: Role, target_role: Role, portable: bool | None) -> Iterator[Leaf]:
        if (key := (family_of(role), target_role, portable)) not in self._near:
            point = Standpoint(self.start, self.end, target_role, self.figures, self.group is not None, portable)
            self._near[key] = self.context.scope.candidates(family_of(role), point)
        found = [own for own in self._near[key] if own.sense.role is role]
        yield from (by_row := list(self._by_row(role, found)) if self.group else [])
        for figure, cue, sense, cost, *_ in found:
            if not (by_row and 0 < self.names[0][0] <= figure.start < self.start):
                yield from self._constant(figure, cue, sense, cost + bool(by_row), self._repeating(figure, sense))
        if by_row or any(own.cost < 2 and not own.figure.implied for own in found):
            return
        for figure in (assumed := [figure for own, figure in self.context.options.assumed if own is role]):
            sense = Sense(role, figure.unit or units.ONE)
            yield from self._constant(figure, certain(sense, "assumed"), sense, -0.5)
        if role is Role.DISTANCE and self.distinct > 2 and not portable and not assumed:
            sense = Sense(role, units.CM)
            for cm, cost in _IMPLIED_CM.items():
                figure = Figure(Number(f"{cm} cm", cm, 1), units.CM, -1, -1, self.columns[0].first.place, implied=True)
                yield from (replace(own, guess=True) for own in self._constant(figure, certain(sense, ""), sense, cost))

    def _by_row(self, role: Role, before: Sequence[Candidate]) -> Iterator[Leaf]:
        """Figures that change down the table: in the rows' names, in captions between rows, or in another table."""
        start = min(self.start, self.names[0][0] or self.start)
        inside = [own for own in self._between(role, start, self.end) if own.cost < 1.2]
        if inside and "transposed" not in self.layout:
            earlier = [f for f, *_ in before if f.start < start and not (role in FACTORS and f.implied)]
            figures = [*earlier[:1], *(own.figure for own in inside)]
            if any(cells := self._latest(figures, role in FACTORS and inside[0].figure.implied)):
                yield from readings_of(self._column((role, "inside"), cells, inside[0].cue), inside[0].sense, 0.2)
        for rank, table in enumerate(self.context.tables[:-6:-1] if self.size > 1 else ()):
            sources = [column for column in table.columns if column.chance(role) > 0.5]
            rows = self._rows_in(table) if sources else []
            for at, column in enumerate(sources if rows else ()):
                cells = [None if row is None else column.figures[row] for row in rows]
                sense = next(own for own in column.costs if own.role is role)
                cost = 0.3 + 0.3 * rank + 0.3 * (len(sources) - 1 - at)
                yield from readings_of(self._column(column, cells, column.cue), sense, cost) if any(cells) else ()

    def _latest(self, figures: Sequence[Figure], own_row_only: bool) -> list[Cell]:
        starts = [own.start for own in figures]
        cells: list[Cell] = []
        for row in range(self.size):
            at = bisect_right(starts, self.extent(row)[1]) - 1
            # Of "LTE band 5 (NB-IoT)", the name with a number says more.
            at -= at > 0 and self.holds(row, figures[at - 1]) and figures[at - 1].twin is not None
            cells.append(figures[at] if at >= 0 and (not own_row_only or self.holds(row, figures[at])) else None)
        return cells

    def _rows_in(self, other: Frame) -> list[int | None]:
        """For each row, that of another table with its name or its frequency; or else that in its place."""
        for keys in ((Frame.name, Frame._frequency), (Frame.name,), (Frame._frequency,)):
            theirs = [" ".join(key(other, row) for key in keys).strip() for row in range(min(other.size, 500))]
            rows = {own: row for row, own in enumerate(theirs) if own}
            found = [rows.get(" ".join(key(self, row) for key in keys).strip()) for row in range(self.size)]
            if len(rows) == len(theirs) and 2 * found.count(None) < self.size:
                return found
        return list(range(self.size)) if self.size == other.size else []

    def _frequency(self, row: int) -> str:
        cells = (column.figures[row] for column in self.columns if column.chance(Role.FREQUENCY) > 0.5)
        return next((f"{figure.value:g}" for figure in cells if figure), "")

    def extent(self, row: int) -> Span:
        """From a record's name to its last figure."""
        own, (start, end) = list(filter(None, self.records[row])), self.names[row]
        return (start if end > start else min(figure.head for figure in own)), max(figure.end for figure in own)

    def holds(self, row: int, figure: Figure) -> bool:
        if figure in self.records[row] or "transposed" in self.layout:
            return figure in self.records[row]
        start, end = self.extent(row)
        is_between = start <= figure.start < end < start + 400 and figure not in self.figures
        return is_between or figure.start in range(*self.names[row])

    def name(self, row: int) -> str:
        return self.sheet.words(self.names[row]).strip("|*:- ")

    def _repeating(self, figure: Figure, sense: Sense) -> Column | None:
        """A column that holds nothing but a distance which the text declares is that distance."""
        columns = (own for own in self.columns if own.sense is None and sense in own.cue.costs)
        same = (own for own in columns if all(cell and cell.value == figure.value for cell in own.figures))
        return next(same, None) if self.group and sense.role is Role.DISTANCE else None

    def _constant(self, figure: Figure, cue: Cue, sense: Sense, cost: float, own: Column | None = None) -> list[Leaf]:
        return list(readings_of(own or self._column(figure, [figure] * self.size, cue), sense, cost))

    def _column(self, key: object, cells: Sequence[Cell], cue: Cue) -> Column:
        bit = 1 << (len(self.columns) + len(self._outside))
        return self._outside.get(key) or self._outside.setdefault(key, Column(cells, cue, bit))
