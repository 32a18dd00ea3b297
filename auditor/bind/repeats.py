"""A result that a conclusion or a summary only repeats is no second calculation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from auditor.bind.calculation import Calculation
from auditor.extract.figures import POWERS, RESULTS, Role, Tag

_FAMILIES = {Role.SUM: Role.RATIO}
_REPEATABLE = (*RESULTS, *POWERS, Role.RATIO, Role.SUM, Role.THRESHOLD, Role.LIMIT, Role.MAX_GAIN)
_MAX_COMPARED = 600


def without_repeats(calculations: Sequence[Calculation], tolerance: float) -> list[Calculation]:
    originals: defaultdict[Role, list[Calculation]] = defaultdict(list)
    stands_alone = {calculation: _stands_alone(calculation, tolerance) for calculation in calculations}
    for calculation in calculations:
        if stands_alone[calculation]:
            originals[_family(calculation)].append(calculation)
    kept = []
    for calculation in calculations:
        if stands_alone[calculation]:
            kept.append(calculation)
            continue
        candidates = originals[_family(calculation)]
        original = next((other for other in candidates[-_MAX_COMPARED:] if _repeats(calculation, other)), None)
        if original is None:
            kept.append(calculation)
            candidates.append(calculation)
        elif _fits(original, tolerance) and (
            calculation.scope.view
            or calculation.unit is not original.unit
            or calculation.figure.role in (Role.LIMIT, Role.THRESHOLD)
        ):
            kept.append(replace(calculation, term=original.term, reason=""))
    return kept


def _family(calculation: Calculation) -> Role:
    return _FAMILIES.get(calculation.figure.role, calculation.figure.role)


def _fits(calculation: Calculation, tolerance: float) -> bool:
    return calculation.term is not None and calculation.term.value.miss(calculation.stated) <= tolerance


def _stands_alone(calculation: Calculation, tolerance: float) -> bool:
    """Whether a figure has inputs of its own: in its row, its equation, or the fields just above it."""
    figure, scope, term = calculation.figure, calculation.scope, calculation.term
    if figure.role not in _REPEATABLE or figure.workings or figure.twin:
        return True
    if term is None:
        return bool(scope.view and figure.role in RESULTS and scope.near(*POWERS))
    if scope.view:
        return _fits(calculation, tolerance) or any(scope.view.holds(source) for source in term.figures())
    if figure.role not in RESULTS:
        return _fits(calculation, tolerance)
    earlier, _ = scope.index.around((figure.role,), figure.order, figure.order)
    fresh = [
        source
        for source in term.figures(*POWERS)
        if source not in scope.index.rows and (not earlier or source.order > earlier[0].order)
    ]
    return bool(fresh) and Tag.FIELD in figure.tags and bool(earlier or _fits(calculation, tolerance))


def _repeats(calculation: Calculation, original: Calculation) -> bool:
    if calculation.unit.dimension is not original.unit.dimension:
        return False
    try:
        stated, other = calculation.stated, original.stated
    except ArithmeticError:
        return False
    printed_alike = stated.low < other.value < stated.high or (
        other.low < stated.value < other.high and calculation.figure.number.digits > original.figure.number.digits > 1
    )
    return printed_alike or (original.term is not None and stated.low < original.term.value.value < stated.high)
