"""Figures to `Calculation`s."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from auditor.bind import adjustments, inputs, regulations, routes
from auditor.bind.calculation import Calculation, Misprint
from auditor.bind.choosing import Choice, choose, reading
from auditor.bind.confidence import doubt_about, is_an_input
from auditor.bind.repairs import IMPLAUSIBLE_UNITS, identifications, repairs
from auditor.bind.repeats import without_repeats
from auditor.bind.scope import Index, Options, Scope, TableView
from auditor.bind.terms import Term, dearer, leaf, likeliest
from auditor.bind.workings import working_readings
from auditor.extract.exhibits import Exhibit
from auditor.extract.figures import POWERS, RESULTS, Figure, Role, Table, Tag
from auditor.rf import units
from auditor.rf.units import Dimension, Unit

Column = list[Choice]
_SAMPLE_ROWS = 6
_MAX_IDENTIFIED = 3
_POSSIBLE_UNITS: dict[Role, tuple[Unit, ...]] = {
    Role.DENSITY: (units.MW_CM2, units.W_M2),
    Role.LIMIT: (units.MW_CM2, units.W_M2),
    Role.SAFE_DISTANCE: (units.CM, units.METRE),
    Role.FIELD: (units.V_M,),
    Role.GAIN: (units.NUMERIC, units.DBI),
    Role.MAX_GAIN: (units.DBI, units.NUMERIC),
    Role.MARGIN: (units.ONE, units.DB),
    **dict.fromkeys((*POWERS, Role.THRESHOLD), (units.MW, units.DBM, units.WATT)),
}


@dataclass(frozen=True, slots=True)
class Binding:
    index: Index
    calculations: tuple[Calculation, ...]
    misprints: tuple[Misprint, ...]


def bind(exhibit: Exhibit, options: Options) -> Binding:
    index = Index(exhibit, options)
    columns: list[Column] = []
    misprints: list[Misprint] = []
    for table in exhibit.tables:
        own, misprint = _bind_table(table, index)
        columns += own
        misprints += [misprint] if misprint and not table.guessed else []
    for figure in exhibit.prose:
        if _is_computed(figure, index) and figure.column != "operand":
            choice, misprint = _bind_prose(figure, index)
            columns.append([choice])
            misprints += [misprint] if misprint else []
    calculations = [calculation for column in columns for calculation in _calculations(column)]
    calculations = without_repeats(
        sorted(calculations, key=lambda calculation: calculation.figure.order), options.tolerance
    )
    has_subject = exhibit.about_exposure or any(c.figure.role in RESULTS and c.term for c in calculations)
    return Binding(index, tuple(calculations) if has_subject else (), tuple(misprints))


def _is_computed(figure: Figure, index: Index) -> bool:
    pages = index.exhibit.pages
    return figure.role in routes.COMPUTED and (pages is None or figure.place.page in pages)


def _choice(scope: Scope) -> Choice:
    figure = scope.target
    found = []
    from_scope: list[Term] | None = None
    for rank, unit in enumerate([figure.unit] if figure.unit else _POSSIBLE_UNITS.get(figure.role, (units.ONE,))):
        terms = working_readings(scope, unit) if figure.workings else []
        if not terms or figure.role in (Role.LIMIT, Role.THRESHOLD) or all(term.doubt for term in terms):
            from_scope = likeliest(routes.readings(scope), 200) if from_scope is None else from_scope
            terms = [*terms, *dearer(from_scope, 0.5 * bool(terms))]
        found += [option for term in dearer(terms, 0.5 * rank) if (option := reading(term, unit, scope))]
    return Choice(scope, found)


def _bind_prose(figure: Figure, index: Index) -> tuple[Choice, Misprint | None]:
    def bound(target: Figure) -> Choice:
        choice = _choice(Scope(target, index))
        choose([choice], index.options.tolerance)
        return choice

    choice = bound(figure)
    if choice.fits:
        return choice, None
    if figure.unit in IMPLAUSIBLE_UNITS or (figure.role is Role.LIMIT and figure.unit is units.W_M2):
        other = bound(replace(figure, unit=units.MW_CM2))
        if other.fits:
            return other, Misprint(figure, unit=units.MW_CM2)
    # Wording alone does not always tell a result from its limit, or a limit's field strength from a result.
    other_role = {Role.DENSITY: Role.LIMIT, Role.FIELD: Role.LIMIT}.get(figure.role)
    is_round = len(f"{figure.number.value:g}".strip("0.")) < 2
    if figure.role is Role.LIMIT and not is_round and Tag.BOUND not in figure.tags:
        other_role = Role.DENSITY if figure.unit is None or figure.unit.dimension is Dimension.DENSITY else Role.FIELD
    if (
        other_role
        and not figure.workings
        and (other := bound(replace(figure, role=other_role))).fits
        and other.taken
        and other.taken.miss < 0.002
    ):
        return other, None
    return choice, None


def _bind_table(table: Table, index: Index) -> tuple[list[Column], Misprint | None]:
    table = _identified(table, index)
    columns = _bind_columns(table, index)
    failing = {column[0].scope.target.column for column in columns if _fails_throughout(column)}
    if failing:
        sample = replace(table, rows=table.rows[:_SAMPLE_ROWS])
        before = _fitting(_bind_columns(sample, index))
        for repaired, misprint in repairs(TableView(table), failing):
            trial = _bind_columns(replace(repaired, rows=repaired.rows[:_SAMPLE_ROWS]), index)
            if _fitting(trial) > before and not any(map(_fails_throughout, trial)) and _results_fit(trial):
                return _bind_columns(repaired, index), misprint
    return columns, None


def _identified(table: Table, index: Index) -> Table:
    """Give a role to each column that has none, where most of its rows then fit to enough digits."""
    for _ in range(_MAX_IDENTIFIED):
        options = (
            list(identifications(TableView(table)))
            if any(_is_computed(figure, index) for figure in table.rows[0].figures)
            else []
        )
        if not options:
            break
        before = _evidence(table, index)
        gain, best = max(((_evidence(option, index) - before, option) for option in options), key=lambda pair: pair[0])
        if gain < max(3, 1.2 * min(len(table.rows), _SAMPLE_ROWS)):
            break
        table = best
    return table


def _evidence(table: Table, index: Index) -> int:
    """How many printed digits the first rows' readings reproduce."""
    columns = _bind_columns(replace(table, rows=table.rows[:_SAMPLE_ROWS]), index)
    exact = (
        (c.scope.target, c.taken) for column in columns for c in column if c.fits and c.taken and c.taken.miss < 0.002
    )
    return sum(
        min(figure.number.digits, 4)
        for figure, taken in exact
        if not _is_trivial(taken.term, figure, taken.unit) and not (figure.role is Role.LIMIT and taken.term.doubt)
    )


def _results_fit(columns: Sequence[Column]) -> bool:
    return all(
        any(choice.fits for choice in column)
        for column in columns
        if column[0].scope.target.role in RESULTS and Tag.WEAK not in column[0].scope.target.tags
    )


def _fitting(columns: Sequence[Column]) -> int:
    return sum(choice.fits for column in columns for choice in column)


def _fails_throughout(column: Column) -> bool:
    return all(choice.taken and not choice.fits for choice in column) and not is_an_input(column[0], column)


def _bind_columns(table: Table, index: Index) -> list[Column]:
    view = TableView(table)
    index.enter(table)
    by_column: defaultdict[str, Column] = defaultdict(list)
    seen: set[Figure] = set()
    for position, row in enumerate(table.rows):
        for figure in row.figures:
            if figure not in seen and _is_computed(figure, index):
                seen.add(figure)
                by_column[figure.column].append(_choice(Scope(figure, index, view, position)))
    for column in by_column.values():
        choose(column, index.options.tolerance)
    return list(by_column.values())


def _calculations(column: Column) -> Iterator[Calculation]:
    for choice in column:
        scope, taken = choice.scope, choice.taken
        figure = scope.target
        unit = taken.unit if taken else figure.unit or _POSSIBLE_UNITS.get(figure.role, (units.ONE,))[0]
        if Tag.CUT_OFF in figure.tags and figure.number.value == 0:
            yield Calculation(scope, unit, None, "the text stops in the middle of its row")
        elif choice.fits and taken:
            if not _is_trivial(taken.term, figure, unit):
                yield Calculation(scope, unit, taken.term, bound=_bound(scope, unit))
        elif is_an_input(choice, column):
            continue
        elif taken is None:
            yield Calculation(scope, unit, None, routes.missing_input(scope), _bound(scope, unit))
        else:
            doubt = doubt_about(choice, column)
            yield Calculation(scope, unit, None if doubt else taken.term, doubt, _bound(scope, unit))


def _is_trivial(term: Term, figure: Figure, unit: Unit) -> bool:
    """A figure that only equals another, or a declared distance near the computed one, is no calculation."""
    if figure.role is Role.SAFE_DISTANCE and Tag.WEAK in figure.tags and term.doubt:
        return True
    return term.figure is not None and term.unit is unit and term.figure.role is figure.role


def _bound(scope: Scope, unit: Unit) -> Term | None:
    """The limit that a result must stay under, or the power that must stay under a threshold."""
    role = scope.target.role
    if role in (Role.DENSITY, Role.FIELD):
        options = regulations.limits_for(scope, unit.dimension)
    elif role is Role.SAR_VALUE:
        options = regulations.sar_limits(scope)
    elif role is Role.THRESHOLD:
        options = [term for term in inputs.printed_powers(scope) if term.figure and term.figure.unit]
        options = [term for own in options for term in adjustments.with_factors(own, scope, options)]
    elif role is Role.SAFE_DISTANCE:
        options = [term for c in scope.near(Role.DISTANCE) if c.figure.unit for term in leaf(c.figure, c.figure.unit)]
    else:
        options = []
    return next(iter(likeliest(options, 1)), None)
