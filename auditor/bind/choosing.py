"""Choose one reading for each figure of a column. Arithmetic breaks ties between the readings, and no more."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from auditor.bind.regulations import Provision
from auditor.bind.scope import Scope
from auditor.bind.terms import Term, stated_interval
from auditor.extract.figures import Figure, Role, Tag
from auditor.rf.units import Unit

Key = tuple[object, ...]
# Among many readings one comes near by chance, so the less likely a reading, the closer it must come.
_ALLOWANCES = ((0.2, 1.0), (1.2, 0.5), (float("inf"), 0.15))


@dataclass(frozen=True, slots=True)
class Reading:
    """`key` is the same for the readings of different rows that take the same columns through the same formula."""

    term: Term
    unit: Unit
    miss: float
    key: Key
    outside: Key


@dataclass(slots=True)
class Choice:
    """`support` counts the other rows that the reading fits."""

    scope: Scope
    readings: Sequence[Reading]
    taken: Reading | None = None
    fits: bool = False
    support: int = 0
    fitting: list[Reading] = field(default_factory=list)


def reading(term: Term, unit: Unit, scope: Scope) -> Reading | None:
    try:
        miss = term.value.miss(stated_interval(scope.target, unit))
        unit.from_base(term.value.value)
    except (ArithmeticError, ValueError):
        return None
    if scope.view is None:
        return Reading(term, unit, miss, (), ())
    columns = scope.view.columns
    figures = [(part.figure, part.unit) for part in term.leaves() if part.figure]
    own = tuple(
        (figure.column, taken) for figure, taken in figures if figure.column in columns and scope.view.holds(figure)
    )
    return Reading(
        term,
        unit,
        miss,
        (unit, own, _shape(term)),
        tuple((f, taken) for f, taken in figures if not scope.view.holds(f)),
    )


def _shape(term: Term) -> Key:
    return (term.template, *map(_shape, term.arguments)) if term.arguments else ()


def choose(choices: Sequence[Choice], tolerance: float) -> None:
    """Take for each row the reading that fits; where none does, the one that the other rows follow."""
    fitted: defaultdict[Key, set[int]] = defaultdict(set)
    offered: defaultdict[Key, set[int]] = defaultdict(set)
    with_outside: Counter[tuple[Key, Key]] = Counter()
    for at, choice in enumerate(choices):
        likeliest = min((option.term.cost for option in choice.readings), default=0)
        choice.fitting = [o for o in choice.readings if o.miss <= tolerance * _allowance(o.term.cost - likeliest)]
        with_outside.update({(option.key, option.outside) for option in choice.fitting})
        for option in choice.readings:
            offered[option.key].add(at)
        for option in choice.fitting:
            fitted[option.key].add(at)
    for at, choice in enumerate(choices):
        if not choice.readings:
            continue

        def support(option: Reading, at: int = at) -> int:
            return len(fitted[option.key]) - (at in fitted[option.key])

        def unlikeliness(option: Reading, at: int = at) -> float:
            others = len(offered[option.key]) - 1
            failing = 1 - support(option, at) / others if others else 0.3
            return (
                option.term.cost
                + 4 * failing
                - 0.3 * with_outside[option.key, option.outside] / len(choices) * bool(option.outside)
            )

        usual = min(choice.readings, key=unlikeliness)
        strays = choice.fitting and at not in fitted[usual.key] and _strays(choice, usual, at, fitted, offered)
        choice.fits = bool(choice.fitting) and not strays
        choice.taken = _closest(choice.fitting, choice.scope.target, tolerance) if choice.fits else usual
        choice.support = (
            support(choice.taken) if len(offered[choice.taken.key]) > 2 else max(map(support, choice.readings))
        )


def _allowance(extra_cost: float) -> float:
    return next(share for cost, share in _ALLOWANCES if extra_cost < cost)


def _strays(choice: Choice, usual: Reading, at: int, fitted: dict[Key, set[int]], offered: dict[Key, set[int]]) -> bool:
    """Whether this row alone fits only in another way than the rest of its table: a step was left out in it."""
    if choice.scope.target.role in (Role.THRESHOLD, Role.SUM, Role.RATIO) or (
        choice.scope.row and choice.scope.row.total
    ):
        return False
    for option in choice.fitting:
        other_rule = (
            isinstance(option.term.rule, Provision)
            and isinstance(usual.term.rule, Provision)
            and option.term.rule.tier is usual.term.rule.tier
        )
        if (
            other_rule
            or _adds_chains(option.term)
            or (choice.scope.target.tags & {Tag.GENERAL, Tag.OCCUPATIONAL} and choice.scope.target.role is Role.LIMIT)
        ):
            return False
        against = (fitted[usual.key] & offered[option.key]) - fitted[option.key]
        if len(against) < 2 - (choice.scope.target.role is Role.LIMIT) or (
            fitted[option.key] & offered[usual.key]
        ) - fitted[usual.key] - {at}:
            return False
    return True


def _adds_chains(term: Term) -> bool:
    """A table may well have one row for all chains together."""
    roles = [figure.role for figure in term.figures()]
    return len(set(roles)) < len(roles) or Role.CHAINS in roles


def _closest(fitting: Sequence[Reading], figure: Figure, tolerance: float) -> Reading:
    """The likeliest reading that gives the printed digits; failing that, the one that comes nearest."""

    def gap(option: Reading) -> float:
        steps = abs(option.unit.from_base(option.term.value.value) - figure.number.value) / (figure.number.step or 1)
        slight = abs(option.term.value.value) * 0.002 >= abs(
            option.term.value.value - stated_interval(figure, option.unit).value
        )
        return 0 if steps <= 1 or slight else steps

    return min(fitting, key=lambda option: (gap(option), option.miss > 0, option.term.cost))
