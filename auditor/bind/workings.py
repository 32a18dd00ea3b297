"""The readings of arithmetic printed with the numbers put in.

Converters lose roots, squares, brackets and π. So a working is taken apart into its factors and put together again
as the canonical formula for its result; the literal reading stands beside that one.
"""

from __future__ import annotations

import operator

from auditor.bind.factors import factors_of
from auditor.bind.literal import GARBLED, is_whole, literal_readings, working_adds
from auditor.bind.reassembly import as_density, as_field, as_safe_distance, as_sar_value
from auditor.bind.scope import Scope
from auditor.bind.terms import Term, combine, constant, dearer, leaf, total
from auditor.bind.totals import row_shares
from auditor.extract.figures import POWERS, Expression, Operand, Operation, Role, Tag, leaves
from auditor.rf import units
from auditor.rf.units import Unit


def working_readings(scope: Scope, unit: Unit) -> list[Term]:
    for working in scope.target.workings:
        reader = {
            Role.DENSITY: as_density,
            Role.SAFE_DISTANCE: as_safe_distance,
            Role.FIELD: as_field,
            Role.SAR_VALUE: as_sar_value,
        }.get(scope.target.role)
        shaped = list(reader(factors_of(working), scope, unit)) if reader else []
        literal = literal_readings(working, scope, unit)
        if scope.target.role is Role.DENSITY and shaped:
            literal = [term for term in literal if _squares_distance(working)]
        if shaped and all(map(_quotes_decibels, shaped)):
            literal = []  # right as arithmetic, and wrong as physics
        if scope.target.role in (Role.GAIN, Role.EIRP) and (over_dipole := _dbd_taken_for_dbi(working, scope)):
            return over_dipole
        if Tag.AGAINST_ONE in scope.target.tags and (shares := _densities_as_shares(working, scope)):
            return shares
        if shaped or literal:
            return [
                *shaped,
                *dearer(
                    literal, 1 if reader else 0, GARBLED if reader and not shaped and not is_whole(working) else ""
                ),
            ]
    return []


def _densities_as_shares(working: Expression, scope: Scope) -> list[Term]:
    """The right reading of a sum that adds the densities of a table, though a limit of theirs is not 1."""
    parts = working.arguments if isinstance(working, Operation) and working.operator == "+" else ()
    densities = {f.number.text: f for f in scope.index.of(Role.DENSITY)[:200] if f in scope.index.rows}
    ratios = {figure.number.text for figure in scope.index.of(Role.RATIO)[:200]}
    texts = [part.number.text if isinstance(part, Operand) else "" for part in parts]
    if not texts or not set(texts) <= densities.keys() or set(texts) <= ratios:
        return []
    shares = [row_shares(scope.index.rows[densities[text]], scope) for text in texts]
    if any(len(own) != 1 for own in shares) or all(own[0].arguments[1].value.value >= 1 for own in shares):
        return []
    return total(own[0] for own in shares)


def _quotes_decibels(term: Term) -> bool:
    """Whether a figure that the report prints in dBm or dBi is put in as a factor."""
    return any(figure.twin and figure.unit and figure.unit.decibels for figure in term.figures(*POWERS, Role.GAIN))


def _dbd_taken_for_dbi(working: Expression, scope: Scope) -> list[Term]:
    """The right reading of 10^(3/10) or P + 3 for a gain of 3 dBd, in a report that never makes up for the dipole."""
    values = [part.number.value for part in leaves(working) if isinstance(part, Operand)]
    gains = [f for f in scope.index.of(Role.GAIN)[:50] if f.unit and f.unit.decibels]
    if not gains or {(f.unit, f.number.value) for f in gains} != {(units.DBD, gains[0].number.value)}:
        return []
    figures = (figure for figure in scope.index.figures[:500] if figure.workings)
    operands = {p.number.value for f in figures for p in leaves(f.workings[0]) if isinstance(p, Operand)}
    if scope.index.of(Role.ERP, Role.DIPOLE) or operands & {1.64, 2.14, 2.15}:
        return []
    if scope.target.role is Role.GAIN and values == [10, gains[0].number.value, 10]:
        return leaf(gains[0], units.DBD)
    if scope.target.role is Role.EIRP and working_adds(working) and gains[0].number.value in values:
        as_printed = literal_readings(working, scope, units.DBM)[:1]
        return combine(operator.mul, "{0} + {1}", as_printed, [constant(units.DIPOLE_GAIN, "2.15 (dBd to dBi)")])
    return []


def _squares_distance(working: Expression) -> bool:
    return any(abs(factor.power) == 2 for factor in factors_of(working))
