"""Results printed near a figure, and the sums that can be made of them."""

from __future__ import annotations

from itertools import combinations

from auditor.bind import inputs, regulations
from auditor.bind.scope import Candidate, Scope
from auditor.bind.terms import Term, combine, dearer, leaf, over, total
from auditor.extract.figures import Figure, Role, Row, Tag
from auditor.rf import units
from auditor.rf.units import Dimension

_MAX_SUMMED = 14
WHICH_ONES = "the report does not say which figures it adds"


def results_nearby(scope: Scope, *roles: Role) -> list[Term]:
    """Results printed with the target: in its row, or shortly before it in the text."""
    if scope.view:
        candidates = [
            Candidate(c.figure, c.cost + _columns_apart(c.figure, scope.target) + scope.clash(c.figure))
            for c in scope.near(*roles)
        ]
    else:
        before, _ = scope.index.around(roles, scope.target.order, scope.target.order)
        candidates = [Candidate(figure, 0.15 * rank + scope.clash(figure)) for rank, figure in enumerate(before[:4])]
    return [
        term
        for c in candidates
        if c.figure.unit or c.figure.role is Role.DENSITY
        for term in leaf(c.figure, c.figure.unit or units.MW_CM2, c.cost)
    ]


def _columns_apart(figure: Figure, target: Figure) -> float:
    apart = inputs.column_number(target) - inputs.column_number(figure)
    return 0.03 * apart if apart > 0 else 0.3 - 0.03 * apart


def column_sums(scope: Scope, role: Role, cost: float) -> list[Term]:
    """The target's own column added up over the rows above it, or another column over the rows that it spans."""
    terms: list[Term] = []
    for rank, rows in enumerate(scope.siblings()):
        figures = dict.fromkeys(f for row in rows for f in row.figures if f.role is role and f is not scope.target)
        for column in dict.fromkeys(figure.column for figure in figures):
            parts = [term for f in figures if f.column == column and f.unit for term in leaf(f, f.unit)]
            terms += total(parts, cost + 0.02 * rank + 0.2 * (column != scope.target.column))
    return terms


def row_shares(row: Row, scope: Scope, result: Role = Role.DENSITY) -> list[Term]:
    densities, printed_limits = (
        [term for f in row.figures if f.role is role and f.unit for term in leaf(f, f.unit)]
        for role in (result, Role.LIMIT)
    )
    paired = printed_limits if len(printed_limits) == len(densities) else printed_limits[:1] * len(densities)
    return [share for density, limit in zip(densities, paired, strict=False) for share in over([density], [limit])]


def subset_sums(scope: Scope, role: Role) -> list[Term]:
    """Sums of earlier results: all of them, or the worst case of some radios. Only the first can prove an error."""
    before, _ = scope.index.around((role,), scope.target.order, scope.target.order)
    rows = scope.index.rows
    parts = [
        term
        for f in before
        if f.unit and not (f in rows and rows[f].total) and Tag.TOTAL not in f.tags
        for term in leaf(f, f.unit)
    ]
    if role is Role.RATIO and len(parts) < 2:
        densities, _ = scope.index.around((Role.DENSITY,), scope.target.order, scope.target.order)
        for figure in (f for f in densities[:40] if f.unit):
            own = row_shares(rows[figure], scope)[:1] if figure in rows else []
            parts += own or over(
                leaf(figure, figure.unit or units.MW_CM2),
                regulations.limits_for(Scope(figure, scope.index), Dimension.DENSITY)[:1],
            )
        fields, _ = scope.index.around((Role.FIELD,), scope.target.order, scope.target.order)
        for row in dict.fromkeys(rows[figure] for figure in fields[:40] if figure in rows and not densities):
            parts += combine(lambda share: share**2, "({0})²", row_shares(row, scope, Role.FIELD)[:1])
    terms = dearer(total(parts[::-1]), 0.5, "" if len(parts) == 2 else WHICH_ONES) if len(parts) <= _MAX_SUMMED else []
    distinct = list({term.value.value: term for term in parts}.values())
    largest = sorted(distinct, key=lambda term: -term.value.value)[:_MAX_SUMMED]
    stated = inputs.base_value(scope.target) or 0
    for size in (2, 3, 4):
        subsets = sorted(
            combinations(largest, size), key=lambda subset: abs(sum(term.value.value for term in subset) - stated)
        )
        terms += [term.plus(0, WHICH_ONES) for subset in subsets[:1] for term in total(subset, 1 + size / 10)]
    return terms
