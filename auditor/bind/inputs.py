"""The readings of each input: power, gain, distance and frequency, with the factors that the report prints."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from auditor.bind.adjustments import OTHER_WAY, with_factors
from auditor.bind.scope import Candidate, Scope, frequency_range
from auditor.bind.terms import Term, combine, constant, dearer, leaf, likeliest, over, times, total
from auditor.extract.figures import POWERS, Figure, Role, Tag
from auditor.extract.statements import Topic
from auditor.rf import formulas, units
from auditor.rf.interval import Interval
from auditor.rf.units import Unit

_AGREEMENT = 0.02


def base_value(figure: Figure) -> float | None:
    terms = leaf(figure, figure.unit, exact=True) if figure.unit else []
    return terms[0].value.value if terms else None


def as_terms(candidates: Sequence[Candidate], possible_units: Sequence[Unit]) -> list[Term]:
    """Leaves for figures. One without a unit is read in each possible unit, unless a twin tells which."""
    terms: list[Term] = []
    for candidate in candidates:
        figure = candidate.figure
        others = [
            other.figure for other in candidates if other.figure is not figure and other.figure.role is figure.role
        ]
        if figure.unit is not None:
            terms += leaf(figure, figure.unit, candidate.cost, candidate.doubt, exact=_has_finer_twin(figure, others))
            continue
        readings = [
            term
            for unit in possible_units
            for term in leaf(figure, unit, candidate.cost, candidate.doubt)
            if term.value.value > 0
        ]
        known = [value for other in others if (value := base_value(other))]
        told = [
            term for term in readings if any(term.value.miss(Interval.exact(value)) < _AGREEMENT for value in known)
        ]
        doubt = f"the {figure.role} {figure.number.text} has no unit" if len(readings) > 1 else ""
        terms += told[:1] or [term.plus(0.1 * rank, doubt) for rank, term in enumerate(readings)]
    return terms


def _has_finer_twin(figure: Figure, others: Iterable[Figure]) -> bool:
    """A lab computes with the figure as printed or with its finer twin, so rounding adds no slack of its own."""
    own = leaf(figure, figure.unit) if figure.unit else []
    for other in others:
        twin = leaf(other, other.unit) if other.unit and other.unit is not figure.unit else []
        if (
            own
            and twin
            and own[0].value.miss(twin[0].value) == 0
            and twin[0].value.high - twin[0].value.low < own[0].value.high - own[0].value.low
        ):
            return True
    return False


def gains(scope: Scope) -> list[Term]:
    candidates = _preferring_later(scope.find(Role.GAIN))
    if scope.target.role is Role.DENSITY:  # a module's report shows the density at the gain that it allows
        candidates += [replace(c, cost=c.cost + 0.4) for c in _preferring_later(scope.near(Role.MAX_GAIN))]
    if any(candidate.figure.unit is None for candidate in candidates):
        elsewhere = [Candidate(figure) for figure in scope.index.of(Role.GAIN)[:50] if figure.unit]
        order = (
            (units.NUMERIC, units.DBI)
            if any(c.figure.number.digits > 3 for c in candidates)
            else (units.DBI, units.NUMERIC)
        )
        own = {candidate.figure for candidate in candidates}
        same_number = {c.figure.number.value: c.figure.unit for c in elsewhere}
        terms = [
            term
            for term in as_terms([*candidates, *(c for c in elsewhere if c.figure not in own)], order)
            if term.figure in own
        ]
        terms = [
            replace(term, doubt="", cost=term.cost - 0.2)
            if term.figure and same_number.get(term.figure.number.value) is term.unit
            else term
            for term in terms
        ]
    else:
        terms = as_terms(candidates, ())
    may_be_array = scope.index.mentions(Topic.CHAINS) or scope.near(Role.GAIN)
    combined = [term for group in _alike(terms) for term in array_gains(group)] if may_be_array else []
    counts = [
        term for c in scope.find(Role.CHAINS) if 1 < c.figure.number.value <= 16 for term in leaf(c.figure, units.ONE)
    ]
    return likeliest([*terms, *combined, *times(terms[:3], counts[:1], cost=0.4)], 10)


def array_gains(antennas: Sequence[Term]) -> list[Term]:
    names = ", ".join(f"{{{index}}}" for index in range(len(antennas)))
    options = [[replace(antenna, cost=0)] for antenna in antennas]
    return [
        *combine(formulas.correlated_gain, f"correlated gain of {names}", *options, cost=1.5),
        *combine(formulas.uncorrelated_gain, f"uncorrelated gain of {names}", *options, cost=1.6),
    ]


def _alike(terms: Sequence[Term]) -> list[list[Term]]:
    """Sets of figures in one unit, as for the antennas or chains of one radio."""
    groups: dict[tuple[object, ...], list[Term]] = {}
    for term in terms:
        if term.figure and Tag.TOTAL not in term.figure.tags and term.figure.unit:
            groups.setdefault((term.unit, term.figure.role, term.figure.tags - {Tag.CUT_OFF}), []).append(term)
    return [group for group in groups.values() if 2 <= len(group) <= 8]


def _preferring_later(candidates: Sequence[Candidate]) -> list[Candidate]:
    """The figure that a lab computes with is the last of its chain: the tune-up, total or averaged one."""
    ranked = sorted(candidates, key=lambda candidate: -candidate.figure.order)
    result = []
    final = min(
        (c.figure.order for c in ranked if c.figure.tags & {Tag.TUNE_UP, Tag.TOTAL} and c.figure.column),
        default=math.inf,
    )
    for rank, candidate in enumerate(ranked):
        is_reduced = rank == 0 and candidate.figure.tags & {Tag.AVERAGE, Tag.NET} and candidate.figure.workings
        tags = candidate.figure.tags | ({Tag.TUNE_UP} if candidate.figure.order > final or is_reduced else set())
        cost = 0.04 * min(rank, 5) - 0.15 * bool(tags & {Tag.TUNE_UP, Tag.TOTAL}) - 0.05 * (Tag.MAXIMUM in tags)
        result.append(
            replace(candidate, cost=candidate.cost + cost + 0.2 * (Tag.MEASURED in tags) + 0.5 * (Tag.MINIMUM in tags))
        )
    return result


def printed_powers(scope: Scope) -> list[Term]:
    """The power, EIRP and ERP figures in scope, as printed; for a power itself, only those before it."""
    candidates = scope.find(*POWERS)
    if scope.target.role in POWERS and scope.view is None:
        candidates = [
            c
            for c in candidates
            if c.figure.order < scope.target.order
            or (c.figure.role is not scope.target.role and c.figure.twin is not scope.target)
        ]
    elif scope.target.role in POWERS:
        candidates = [
            c
            for c in candidates
            if column_number(c.figure) < column_number(scope.target)
            or (c.figure.role is Role.POWER and scope.target.role is not Role.POWER)
        ]
    if scope.view and scope.target.role in POWERS and not (candidates and scope.near(*POWERS)):
        candidates = scope.far(Role.POWER) if scope.target.role is not Role.POWER else []
    candidates = [
        replace(c, doubt=c.doubt or "the power is not clearly labelled")
        if Tag.WEAK in c.figure.tags and len(candidates) > 2
        else c
        for c in candidates
    ]
    nearest = min((candidate.cost for candidate in candidates), default=0)
    # A power printed well before the others, such as the rated one of a cover, is an unlikely input.
    candidates = [
        replace(c, cost=c.cost + 1.2) if c.cost > nearest and _is_stray(c.figure, candidates, scope) else c
        for c in candidates
    ]
    return as_terms(_preferring_later(candidates), (units.DBM, units.MW, units.WATT))


def _is_stray(figure: Figure, candidates: Sequence[Candidate], scope: Scope) -> bool:
    nearest = min(abs(candidate.figure.place.line - scope.target.place.line) for candidate in candidates)
    conducted = [c.figure for c in candidates if c.figure.role is Role.POWER and c.figure.order < scope.target.order]
    # An EIRP above the last conducted power, and well apart from it, is the block before's.
    left_over = figure.role is not Role.POWER and any(f.place.line > figure.place.line + 2 for f in conducted)
    return scope.view is None and (left_over or abs(figure.place.line - scope.target.place.line) > nearest + 10)


def column_number(figure: Figure) -> float:
    """Grows from left to right, and within a cell of several values."""
    return float(figure.column.replace("w", "")) if figure.column[:1].isdigit() else -1


def powers(scope: Scope, role: Role) -> list[Term]:
    """The readings of conducted power, EIRP or ERP that start from a figure of that role."""
    printed = printed_powers(scope)
    own = [term for term in printed if term.figure and term.figure.role is role]
    terms = [reading for term in own for reading in with_factors(term, scope, printed)]
    sums = [term for group in _alike(own) for term in total(group, 1.2)]
    for rows in scope.siblings():
        for column in dict.fromkeys(f.column for row in rows for f in row.figures if f.role is role and f.unit):
            parts = dict.fromkeys(
                f for row in rows for f in row.figures if f.column == column and f is not scope.target
            )
            sums += total(
                (term for f in parts if f.unit for term in leaf(f, f.unit)),
                0.9 if scope.row and scope.row.total else 1.3,
            )
    if role is Role.POWER:
        counts = [
            term
            for c in scope.find(Role.CHAINS)
            if 1 < c.figure.number.value <= 16
            for term in leaf(c.figure, units.ONE)
        ]
        sums += times(terms[:4], counts[:1], cost=0.5)
    return likeliest([*terms, *(reading for term in sums for reading in with_factors(term, scope, printed))], 24)


def dipole(scope: Scope) -> list[Term]:
    printed = [term for figure in scope.index.of(Role.DIPOLE)[:3] for term in leaf(figure, units.DB, exact=True)]
    return [constant(units.DIPOLE_GAIN, "1.64", 0.05), *printed]


def eirps(scope: Scope) -> list[Term]:
    conducted, gain = powers(scope, Role.POWER), gains(scope)
    gain_is_near = scope.view is None or bool(scope.near(Role.GAIN))
    from_power = times(conducted, gain, cost=0.5 if gain_is_near else 0.7)
    terms = [
        *powers(scope, Role.EIRP),
        *from_power,
        *times(powers(scope, Role.ERP), dipole(scope), cost=0.75),
        *_per_chain(scope),
        *from_field(scope),
    ]
    if not gain and not scope.index.of(Role.GAIN):
        terms += dearer(conducted, 1, "the antenna gain is not printed")
    return likeliest(terms)


def _per_chain(scope: Scope) -> list[Term]:
    """Σ PᵢGᵢ, where each chain has its own power and gain: side by side, or on rows that share the result."""
    sets = [[figure for row in rows for figure in row.figures] for rows in scope.siblings()]
    terms: list[Term] = []
    for figures in [*sets, list(scope.row.figures)] if scope.row else []:
        leaves = [
            term
            for figure in figures
            if figure.unit and figure.role in (Role.POWER, Role.GAIN)
            for term in leaf(figure, figure.unit)
        ]
        groups = _alike(leaves)
        for own in (group for group in groups if group[0].figures(Role.POWER)):
            for antennas in (group for group in groups if group[0].figures(Role.GAIN) and len(group) == len(own)):
                terms += total(
                    (term for power, gain in zip(own, antennas, strict=True) for term in times([power], [gain])), 1.4
                )
    return terms


def from_field(scope: Scope) -> list[Term]:
    fields = as_terms(scope.find(Role.MEASURED_FIELD), (units.DBUV_M,))
    if not fields:
        return []
    given = [
        Candidate(g)
        for term in fields
        for figure in term.figures()
        for g in figure.given
        if g.role is Role.TEST_DISTANCE
    ]
    in_metres = [c for c in scope.find(Role.DISTANCE) if c.figure.unit is units.METRE and c.figure.number.value >= 1]
    ranges = as_terms(given or scope.find(Role.TEST_DISTANCE) or in_metres, (units.METRE,)) or [
        constant(300, "3 m").plus(0, "the measuring distance is not printed")
    ]
    return combine(formulas.eirp_of_field, "({0} × {1})² / 30", fields, ranges, cost=0.9)


def radiated(scope: Scope) -> list[Term]:
    """The EIRP that makes the density: with reflection, where the report prints a factor for it."""
    terms = eirps(scope)
    factors = [
        term
        for c in scope.find(Role.REFLECTION)
        if 1 < c.figure.number.value <= 4
        for term in leaf(c.figure, units.ONE)
    ][:2]
    if not factors:
        return terms
    squared = combine(lambda factor: factor**2, "{0}²", [term for term in factors if term.value.value <= 2], cost=-0.05)
    return likeliest([*times(terms, [*factors, *squared]), *dearer(terms, OTHER_WAY)])


def distances(scope: Scope, portable: bool = False) -> list[Term]:
    candidates = scope.find(Role.DISTANCE)
    if not scope.near(Role.DISTANCE) and not any(figure.role is Role.DISTANCE for figure in scope.target.given):
        declared = [
            c
            for c in scope.find(Role.SAFE_DISTANCE)
            if Tag.WEAK in c.figure.tags or c.figure in scope.index.rows or not candidates
        ]
        candidates = [
            *candidates,
            *(replace(c, cost=c.cost - 0.6 * (Tag.WEAK in c.figure.tags) + 0.1) for c in declared),
        ]
    terms: list[Term] = []
    for candidate in candidates:
        figure = candidate.figure
        usual = (
            (units.MM, units.CM)
            if portable
            else (units.METRE, units.CM)
            if figure.number.value < 3
            else (units.CM, units.METRE)
        )
        if figure.unit:
            terms += leaf(figure, figure.unit, candidate.cost, exact=Tag.WEAK in figure.tags)
        else:
            terms += [*leaf(figure, usual[0], candidate.cost), *leaf(figure, usual[1], candidate.cost + 0.5)]
    terms = [
        term.plus(1, "the distance is not printed with the result")
        if (term.value.value > 5 if portable else term.value.value <= 1) and term.figure not in scope.index.rows
        else term
        for term in terms
    ]
    return likeliest(terms, 6)


def frequencies(scope: Scope) -> list[Term]:
    """Each frequency in scope; of a band, the top first and then the bottom."""
    terms = []
    candidates = scope.find(Role.FREQUENCY)
    highest = max((frequency_range(c.figure)[1] for c in candidates), default=0)
    for candidate in candidates:
        low, high = frequency_range(candidate.figure)
        doubt = "the frequency is not printed" if Tag.WEAK in candidate.figure.tags else ""
        for mhz, cost in dict({high: 0.01 * (high < highest)} | ({low: 0.1} if low < high else {})).items():
            if 0 < mhz < 1e7:
                terms.append(
                    Term(
                        Interval.exact(mhz),
                        f"{mhz:g} MHz",
                        figure=candidate.figure,
                        unit=candidate.figure.unit or units.MHZ,
                        cost=candidate.cost + cost,
                        doubt=doubt,
                    )
                )
    return likeliest(terms, 10)


def erps(scope: Scope) -> list[Term]:
    radiated_power = [term for term in eirps(scope) if not term.figures(Role.ERP)]
    return likeliest([*powers(scope, Role.ERP), *over(radiated_power, dipole(scope), cost=0.2)])
