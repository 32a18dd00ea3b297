"""A power with the factors that the report prints: tune-up tolerance, duty cycle and cable loss."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from auditor.bind.scope import Scope
from auditor.bind.terms import Term, combine, constant, dearer, leaf, likeliest
from auditor.extract.figures import Figure, Role, Tag
from auditor.rf import units

OTHER_WAY = 0.6  # the cost of the less likely of "with the factor" and "without it"
_INCLUDED_BY = {Role.TOLERANCE: {Tag.TUNE_UP}, Role.DUTY: {Tag.AVERAGE}, Role.LOSS: {Tag.NET}}


def with_factors(power: Term, scope: Scope, printed: Sequence[Term]) -> list[Term]:
    """A power with and without each printed factor. It is likelier without one that it seems to include already."""
    figure = next(power.leaves()).figure
    assert figure is not None
    terms = [power]
    if figure.number.tolerance:
        raised = constant(10 ** (figure.number.tolerance / 10), f"{figure.number.tolerance:g} dB")
        terms = [
            *combine(lambda a, b: a * b, "({0} + {1})", terms, [raised], rule=Role.TOLERANCE),
            power.plus(OTHER_WAY),
        ]
    follows_another = any(
        term.figure
        and term.figure.order < figure.order
        and term.figure is not figure.twin
        and not _same_power(term, power)
        for term in printed
    )
    for role, tags in _INCLUDED_BY.items():
        if role is Role.TOLERANCE and figure.number.tolerance:
            continue
        factors = factor_terms(scope, role)
        own_row = scope.index.rows.get(figure)
        if own_row and own_row is not scope.row and not (scope.view and scope.view.holds(figure)):
            factors = [
                factor
                for factor in factors
                if scope.index.rows.get(factor.figures()[0], own_row) in (own_row, scope.row)
            ]
        if not factors:
            continue
        before = all(factor.figure and factor.figure.order < figure.order for factor in factors)
        nearby = any(factor.figure in scope.index.rows for factor in factors) or scope.view is None
        included = (
            (before and (follows_another or (figure.role is not Role.POWER and role is not Role.DUTY and not own_row)))
            or (bool(figure.tags & tags) and (before or not nearby or scope.view is None))
            or (role is Role.TOLERANCE and not nearby)
        )
        if scope.view is None and all(factor.figures()[0].order > scope.target.order for factor in factors):
            included = True
        if role is Role.LOSS and any(Tag.NET in candidate.figure.tags for candidate in scope.find(Role.GAIN)):
            included = True
        included = included or all(
            factor.figures()[0].tags >= {Tag.WEAK} and Tag.AVERAGE not in scope.target.tags for factor in factors
        )
        template = "({0} + {1})" if role is Role.TOLERANCE else "({0} − {1})" if role is Role.LOSS else "{0} × {1}"
        apply = (lambda a, b: a / b) if role is Role.LOSS else (lambda a, b: a * b)
        applied = combine(apply, template, terms, factors, cost=OTHER_WAY * included, rule=role)
        terms = likeliest([*applied, *dearer(terms, 0 if included else OTHER_WAY)], 10)
    return terms


def _same_power(a: Term, b: Term) -> bool:
    return a.value.miss(b.value) < 0.005


def factor_terms(scope: Scope, role: Role) -> list[Term]:
    if scope.view and any(first.role is role for first in scope.view.columns.values()):
        candidates = scope.near(role)
    else:
        candidates = scope.find(role)[:3]
    cheapest = min((candidate.cost for candidate in candidates), default=0)
    terms = [term.plus(c.cost - cheapest) for c in candidates for term in _factor(c.figure)]
    if role is Role.LOSS and len(terms) == 2:
        terms += combine(lambda a, b: a * b, "({0} + {1})", terms[:1], terms[1:], cost=-0.05 if scope.view else 0.3)
    return [
        term
        for term in terms
        if term.value.value > 0 and (abs(term.value.value - 1) > 1e-9 or term.figure in scope.index.rows)
    ]


def _factor(figure: Figure) -> list[Term]:
    value, unit = figure.number.value, figure.unit
    if figure.role is Role.DUTY:
        if unit is units.DB:
            return leaf(figure, unit) if value <= 0 else [*_inverted(leaf(figure, unit)), *leaf(figure, unit, 0.2)]
        if unit is units.PERCENT:
            return [*leaf(figure, unit), *(leaf(figure, units.ONE, 0.5) if value <= 1 else ())]
        if figure.number.text.endswith("/8"):  # a GSM frame is 8.3 bursts long
            return [
                *leaf(figure, units.ONE),
                *combine(lambda share: share * (8 / 8.3), "{0} × 8/8.3", leaf(figure, units.ONE), cost=0.1),
            ]
        return (
            leaf(figure, units.ONE)
            if value <= 1
            else [*leaf(figure, units.PERCENT, 0.1 * (value < 9)), *_inverted(leaf(figure, units.ONE, 0.05))]
        )
    if unit is units.PERCENT:
        return combine(lambda share: share + 1, "{0}", leaf(figure, unit))
    if unit is units.NUMERIC:
        return _inverted(leaf(figure, unit)) if value < 1 else leaf(figure, unit)
    return leaf(figure, units.DB) if value >= 0 else _inverted(leaf(figure, units.DB))


def _inverted(terms: Sequence[Term]) -> list[Term]:
    """A loss printed with a minus sign, or a duty cycle without one."""
    return [replace(term, value=1 / term.value, template=_negated(term)) for term in terms if term.value.low > 0]


def _negated(term: Term) -> str:
    if term.unit and term.unit.decibels:
        return term.template[1:] if term.template[0] == "-" else f"-{term.template}"
    return f"1/{term.template}"
