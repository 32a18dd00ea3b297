"""A group ready for the search: its own columns, and those that it can take from around it."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from auditor.cues.senses import Cue, Sense, certain
from auditor.cues.statements import Statements
from auditor.figures.figure import Figure
from auditor.figures.numbers import Number
from auditor.figures.sheet import Sheet, Span
from auditor.layouts.group import Cell, Group
from auditor.readings.options import TELLING_TAGS, Options, Regime
from auditor.readings.search.routes import Column, Route, readings_of
from auditor.readings.search.scope import Candidate, Scope, Standpoint, family_of
from auditor.rf import units
from auditor.rf.roles import FACTORS, POWERS, Role

DEAREST_SENSE = 5.0
_SAMPLE_ROWS = 8
_BESIDE_A_WORKING = 2.5  # an equation mostly holds its own inputs
_IMPLIED_CM = (20, 25, 30, 35, 40, 45, 50, 60, 70, 75, 80, 100, 120, 150, 200, 300)
_IMPLIED = 3.0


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

    def regime(self, cue: Cue, sense: Sense) -> Regime:
        tiers = list(self.statements.tiers)
        tier = self.options.tier or (tiers[0] if len(tiers) == 1 else None)
        is_set = self.options.tier is not None
        return Regime(self.topics, self.options.rules, tier, is_set, cue.tags & TELLING_TAGS, sense.unit)


class Frame:
    """A table, or one figure of the text with the operands of its equation."""

    def __init__(self, context: Context, group: Group | None, own: Sequence[tuple[Sequence[Cell], Cue]]) -> None:
        self.context, self.group = context, group
        self.columns = [Column(cells, cue, 1 << at, at) for at, (cells, cue) in enumerate(own)]
        self.size = len(own[0][0])
        self.figures = {figure for cells, _ in own for figure in cells if figure}
        self.start, self.end = min(f.start for f in self.figures), max(f.end for f in self.figures)
        self.has_working = group is None and len(own) > 1
        if group is None:
            self.start, self.end = self.columns[-1].first.head, self.columns[-1].first.end
        records = {tuple(map(str, record)): row for row, record in enumerate(zip(*(at[0] for at in own), strict=True))}
        distinct = sorted(records.values())
        self.sample = distinct[:: -(-len(distinct) // _SAMPLE_ROWS)]
        self.distinct = len(distinct)
        self.roles = context.scope.roles.union(
            (sense.role for _, cue in own for sense, cost in cue.costs.items() if cost < DEAREST_SENSE),
            (role for role, _ in context.options.assumed),
            (Role.DISTANCE,),
        )
        self._near: dict[tuple[object, ...], list[Candidate]] = {}
        self._outside: dict[Figure | tuple[object, ...], Column] = {}
        self._leaves: dict[tuple[object, ...], list[Route]] = {}

    def own_leaves(self, role: Role) -> Iterator[Route]:
        for column in self.columns:
            senses = {column.sense: 0.0} if column.sense else column.cue.costs
            for sense, cost in senses.items():
                if sense.role is role and cost < DEAREST_SENSE:
                    if (key := (column, sense)) not in self._leaves:
                        self._leaves[key] = [*readings_of(column, sense, 0), *self._with_slipped_cells(column, sense)]
                    yield from (route.plus(cost) for route in self._leaves[key])

    def _with_slipped_cells(self, column: Column, sense: Sense) -> Iterator[Route]:
        """Where a row has one of two powers, nothing but the arithmetic tells which column it is in."""
        before = self.columns[column.position - 1] if column.position else None
        if before and sense.role in POWERS and not all(column.figures) and sense in before.cue.costs:
            cells = [own or other for own, other in zip(column.figures, before.figures, strict=True)]
            yield Route(0.2, column.bit | before.bit, column=column, sense=sense, cells=cells)

    def outer_leaves(self, role: Role, target: Column, target_role: Role, portable: bool | None) -> list[Route]:
        """From the header, the text around, another table or the user. A column of its own shuts them out."""
        if role not in self.context.scope.roles and role is not Role.DISTANCE and not self.context.options.assumed:
            return []
        given = list(self._given(role, target)) if self.group else []
        family = POWERS if role in POWERS else (role,)
        rivals = [column for column in self.columns if column is not target]
        is_covered = self.group is not None and sum(column.chance(*family) for column in rivals) > 0.7
        key = role, portable, target_role if self.group is None else None, is_covered, bool(given)
        if key not in self._leaves:
            extra = _BESIDE_A_WORKING * self.has_working + 2 * bool(given)
            found = [] if is_covered else list(self._around(role, target_role, portable))
            self._leaves[key] = [route.plus(extra) for route in found]
        near = [route for own in given for route in readings_of(self._constant(own), own.sense, own.cost - 0.5)]
        return [*near, *self._leaves[key]]

    def _given(self, role: Role, target: Column) -> Iterator[Candidate]:
        """The figures in a column's own label, as in "density at 20 cm"."""
        spans: Sequence[Span] = (
            self.group.slots[target.position].label if self.group and target.position is not None else ()
        )
        for start, end in spans:
            yield from (
                own for own in self.context.scope.between(role, start, end - 1) if own.figure not in self.figures
            )

    def _around(self, role: Role, target_role: Role, portable: bool | None) -> Iterator[Route]:
        context = self.context
        point = Standpoint(self.start, self.end, target_role, self.figures, self.group is not None)
        if (key := (family_of(role), target_role, portable)) not in self._near:
            self._near[key] = context.scope.candidates(family_of(role), point, portable)
        found = [own for own in self._near[key] if own.sense.role is role]
        by_row = list(self._by_row(role, found)) if self.group else []
        yield from by_row
        first_name = self.group.names[0][0] if self.group and by_row else 0
        for own in (own for own in found if not 0 < first_name <= own.figure.start < self.start):
            yield from readings_of(self._repeating(own) or self._constant(own), own.sense, own.cost + bool(by_row))
        if by_row or any(own.cost < 2 and not own.figure.implied for own in found):
            return
        assumed = [figure for own_role, figure in context.options.assumed if own_role is role]
        for figure in assumed:
            sense = Sense(role, figure.unit or units.ONE)
            yield from readings_of(self._constant(Candidate(figure, certain(sense, "assumed"), sense, 0)), sense, -0.5)
        if role is Role.DISTANCE and self.distinct > 2 and not portable and not assumed:
            yield from self._implied_distances()

    def _implied_distances(self) -> Iterator[Route]:
        sense = Sense(Role.DISTANCE, units.CM)
        for cm in _IMPLIED_CM:
            figure = Figure(Number(f"{cm} cm", cm, 1), units.CM, -1, -1, self.columns[0].first.place, implied=True)
            cost = _IMPLIED + 2 * (cm != _IMPLIED_CM[0])
            for route in readings_of(self._constant(Candidate(figure, certain(sense, ""), sense, 0)), sense, cost):
                yield replace(route, guess=True)

    def _by_row(self, role: Role, before: Sequence[Candidate]) -> Iterator[Route]:
        """Figures that change down the table: in the rows' names, in captions between rows, or in another table."""
        assert self.group is not None
        start = min(self.start, self.group.names[0][0] or self.start)
        inside = [
            c
            for c in self.context.scope.between(role, start, self.end)
            if c.figure not in self.figures and c.cost < 1.2
        ]
        if inside and "transposed" not in self.group.layout:
            earlier = [
                own for own in before if own.figure.start < start and not (role in FACTORS and own.figure.implied)
            ]
            cells = self._latest([*earlier[:1], *inside], role in FACTORS and inside[0].figure.implied)
            if any(cells):
                yield from readings_of(self._column((role, "inside"), cells, inside[0].cue), inside[0].sense, 0.2)
        for rank, table in enumerate(self.context.tables[:-6:-1] if self.size > 1 else ()):
            sources = [column for column in table.columns if column.chance(role) > 0.5]
            rows = _matching_rows(self, table) if sources else []
            for column in sources if 2 * sum(row is not None for row in rows) > self.size else ():
                cells = [None if row is None else column.figures[row] for row in rows]
                sense = column.sense or next(own for own in column.cue.costs if own.role is role)
                cost = 0.3 + 0.3 * rank + 0.3 * (len(sources) - 1 - sources.index(column))
                yield from readings_of(self._column((column,), cells, column.cue), sense, cost) if any(cells) else ()

    def _latest(self, found: Sequence[Candidate], own_row_only: bool) -> list[Cell]:
        starts = [own.figure.start for own in found]
        cells: list[Cell] = []
        for row in range(self.size):
            at = bisect_right(starts, self.extent(row)[1]) - 1
            # Of "LTE band 5 (NB-IoT)", the name with a number says more.
            at -= at > 0 and self.holds(row, found[at - 1].figure) and found[at - 1].figure.twin is not None
            is_there = at >= 0 and (not own_row_only or self.holds(row, found[at].figure))
            cells.append(found[at].figure if is_there else None)
        return cells

    def extent(self, row: int) -> Span:
        """From a record's name to its last figure."""
        own = [figure for column in self.columns if (figure := column.figures[row])]
        name = self.group.names[row] if self.group else (0, 0)
        return (name[0] if name[1] > name[0] else min(figure.head for figure in own)), max(f.end for f in own)

    def holds(self, row: int, figure: Figure) -> bool:
        start, end = self.extent(row)
        if self.group and "transposed" in self.group.layout:
            return any(column.figures[row] is figure for column in self.columns)
        name = self.group.names[row] if self.group else (0, 0)
        is_own = name[0] <= figure.start < name[1] or any(column.figures[row] is figure for column in self.columns)
        return is_own or (start <= figure.start < end and end - start < 400 and figure not in self.figures)

    def name(self, row: int) -> str:
        return " ".join(self.context.sheet[self.group.names[row]].split()).strip("|*:- ") if self.group else ""

    def _repeating(self, candidate: Candidate) -> Column | None:
        """A column that holds nothing but a distance which the text declares is that distance."""
        value, sense = candidate.figure.number.value, candidate.sense
        columns = (own for own in self.columns if own.sense is None and sense in own.cue.costs)
        same = (own for own in columns if all(cell and cell.number.value == value for cell in own.figures))
        return next(same, None) if self.group and sense.role is Role.DISTANCE else None

    def _constant(self, candidate: Candidate) -> Column:
        return self._column(candidate.figure, [candidate.figure] * self.size, candidate.cue)

    def _column(self, key: Figure | tuple[object, ...], cells: Sequence[Cell], cue: Cue) -> Column:
        if key not in self._outside:
            self._outside[key] = Column(cells, cue, 1 << (len(self.columns) + len(self._outside)))
        return self._outside[key]


def _matching_rows(frame: Frame, other: Frame) -> list[int | None]:
    """For each row, that of another table with its name or its frequency; or else that in its place."""
    for key in (_name_and_frequency, Frame.name, _frequency):
        theirs = [key(other, row) for row in range(min(other.size, 500))]
        rows = {own: row for row, own in enumerate(theirs) if own}
        found = [rows.get(key(frame, row)) for row in range(frame.size)]
        if len(rows) == len(theirs) and 2 * sum(row is not None for row in found) > frame.size:
            return found
    return list(range(frame.size)) if frame.size == other.size else []


def _frequency(frame: Frame, row: int) -> str:
    cells = (column.figures[row] for column in frame.columns if column.chance(Role.FREQUENCY) > 0.5)
    return next((f"{figure.number.value:g}" for figure in cells if figure), "")


def _name_and_frequency(frame: Frame, row: int) -> str:
    return f"{frame.name(row)} {_frequency(frame, row)}".strip()
