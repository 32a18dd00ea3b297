"""Sums over radios that run together: in a total row, in a last column, or in a sentence."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from auditor.cues.lexicon import concepts_of
from auditor.figures.figure import Figure
from auditor.readings.records import Calculation, Fact, Row, Support
from auditor.readings.search.evidence import agreement
from auditor.readings.terms import Term, applied, leaf, stated_interval, summed
from auditor.rf import units
from auditor.rf.laws import LAWS
from auditor.rf.roles import POWERS, Role

_ADDED = (Role.DENSITY, Role.RATIO, Role.SUM, Role.SAR_VALUE, *POWERS)
_MOST_TERMS = 5
_MOST_CANDIDATES = 14
_MOST_TRIES = 300
_CLOSE = 0.004


def with_sums(calculations: Sequence[Calculation], facts: dict[Figure, Fact], tolerance: float) -> list[Calculation]:
    """The calculations, with those that are sums read as such. A sum's fact is replaced in `facts`."""
    found = {own.figure: own for own in calculations}
    agreeing = {own.figure for own in calculations if own.term and own.term.value.miss(own.stated) <= tolerance}
    columns: defaultdict[str, list[Fact]] = defaultdict(list)
    for fact in facts.values():
        if fact.column and fact.role in _ADDED:
            columns[fact.column].append(fact)
    shares = _shares(calculations)
    tries = itertools.count()
    for fact in list(facts.values()):
        own = found.get(fact.figure)
        if fact.figure.workings:
            if own and fact.role is Role.SUM and (better := _of_ratios(own, calculations, tolerance)):
                found[fact.figure] = better
        elif fact.figure in agreeing or fact.figure.operand or not (own or _may_be_a_sum(fact)):
            continue
        elif next(tries) >= _MOST_TRIES:
            break
        elif total := _total(fact, columns.get(fact.column or "", ()), shares, calculations):
            found[fact.figure] = replace(total, setting=own.setting) if own and total.role is own.role else total
            facts[fact.figure] = total.fact
    return list(found.values())


def _may_be_a_sum(fact: Fact) -> bool:
    return fact.cue.chance(Role.SUM) > (0.03 if fact.row else 0.15) and fact.figure.number.step < 1


def _fits(fact: Fact, term: Term, least: float) -> bool:
    stated = stated_interval(fact.figure, fact.role, fact.unit)
    return (agreement(stated, term.value, fact.figure.number, _CLOSE) or 0) > least


def _leaves(facts: Sequence[Fact], like: Fact | None = None) -> list[Term]:
    try:
        return [leaf(own.figure, (like or own).role, (like or own).unit) for own in facts]
    except ArithmeticError:
        return []


def _total(
    fact: Fact, column: Sequence[Fact], shares: Sequence[Term], others: Sequence[Calculation]
) -> Calculation | None:
    row = fact.row
    is_called_total = fact.role is Role.SUM or bool(row and concepts_of(row.name) & {"total", "sum"})
    as_sum = replace(fact, role=Role.SUM, unit=fact.unit if fact.unit is units.PERCENT else units.ONE)
    if row and (is_called_total or not row.of(*POWERS) or row.of(*POWERS) == [fact]):
        kept = fact if fact.role is not Role.RATIO else as_sum
        for parts in _rows_above(fact, column, is_called_total):
            if _fits(kept, term := summed(kept.role, _leaves(parts)), 0.5 if is_called_total else 5):
                return Calculation(kept, term, Support(closed=is_called_total))
    is_apart = row is not None and not row.of(*POWERS) and fact.role in (Role.RATIO, Role.DENSITY)
    if not _may_be_a_sum(fact) and not is_apart and not (is_called_total and fact.role is Role.RATIO):
        return None
    beside = _beside(fact, row) if row else []
    options = [*(_leaves(beside[start:], as_sum) for start in range(len(beside) - 1)), *_subsets(shares, fact)]
    least = 0.5 if is_called_total else 3.5
    if parts_of := next((own for own in options if _fits(as_sum, summed(Role.SUM, own), least)), None):
        return Calculation(as_sum, summed(Role.SUM, parts_of), Support(closed=is_called_total))
    return (
        _wrong_sum(as_sum, beside, shares, others)
        if fact.role is Role.SUM and fact.is_said and shares and fact.figure.number.telling_digits > 1
        else None
    )


def _wrong_sum(
    fact: Fact, beside: Sequence[Fact], shares: Sequence[Term], others: Sequence[Calculation]
) -> Calculation:
    densities = [own for own in others if own.role is Role.DENSITY and own.setting.bound][:_MOST_CANDIDATES]
    for count in (2, 3):
        for added in itertools.combinations(densities, count):
            if _fits(fact, summed(Role.SUM, _leaves([own.fact for own in added])), 5):
                return Calculation(
                    fact, summed(Role.SUM, [_share(own) for own in added]), Support(closed=fact.is_said, labelled=True)
                )
    parts = _leaves(beside, fact) if len(beside) > 1 else list(shares) if len(shares) == 2 else []
    if not parts:
        return Calculation(fact, None, reason="the terms that it adds were not found")
    is_closed = fact.is_said and len(beside) > 1 and fact.row is not None and len(fact.row.facts) <= len(beside) + 2
    return Calculation(fact, summed(Role.SUM, parts), Support(closed=is_closed, gap="which results it adds"))


def _rows_above(fact: Fact, column: Sequence[Fact], is_called_total: bool) -> Iterator[Sequence[Fact]]:
    at = next((at for at, own in enumerate(column[:2000]) if own is fact), 0)
    above = column[max(at - _MOST_CANDIDATES, 0) : at]
    yield from (above[-count:] for count in range(2, len(above) + 1))
    for count in range(2, _MOST_TERMS) if is_called_total else ():
        yield from itertools.combinations(above, count)


def _beside(fact: Fact, row: Row) -> list[Fact]:
    """The figures before it in its row that could be shares of a limit."""
    before = row.facts[: next(at for at, own in enumerate(row.facts) if own.figure is fact.figure)]
    most = 100 if fact.unit is units.PERCENT else 1.5
    return [
        own
        for own in before
        if 0 <= own.figure.number.value < most and own.figure.number.step < 1 and own.role in (*_ADDED[:4], Role.OTHER)
    ]


def _shares(calculations: Sequence[Calculation]) -> list[Term]:
    """Each result's share of its limit: as printed, or else worked out."""
    ratios = _leaves([own.fact for own in calculations if own.role is Role.RATIO and own.term])
    results = [own for own in calculations[:400] if own.role in (Role.DENSITY, Role.SAR_VALUE) and own.setting.bound]
    terms = ratios or [_share(own) for own in results if own.setting.bound and own.setting.bound.value.low > 0]
    return list({f"{term.value.value:.6g}": term for term in terms}.values())


def _share(result: Calculation) -> Term:
    assert result.setting.bound is not None
    try:
        return applied(LAWS["ratio"], leaf(result.figure, result.role, result.unit), result.setting.bound)
    except ArithmeticError:
        return summed(Role.RATIO, [])


def _subsets(shares: Sequence[Term], fact: Fact) -> Iterator[list[Term]]:
    others = [own for own in shares if all(part.number.text != fact.figure.number.text for part in own.figures())]
    largest = sorted(others, key=lambda own: -own.value.value)[:_MOST_CANDIDATES]
    for count in range(2, _MOST_TERMS):
        yield from map(list, itertools.combinations(largest, count))


def _of_ratios(total: Calculation, calculations: Sequence[Calculation], tolerance: float) -> Calculation | None:
    """A sum that adds densities as they are, where their limits are not all 1 mW/cm²."""
    parts = total.term.arguments[0].arguments if total.term and total.term.arguments else ()
    printed: Mapping[float, Calculation] = {
        own.figure.number.value: own
        for own in calculations
        if own.role is Role.DENSITY and own.unit is units.MW_CM2 and own.setting.bound
    }
    ratios = {own.figure.number.value for own in calculations if own.role is Role.RATIO}
    values = [part.figure.number.value for part in parts if part.figure]
    if len(parts) < 2 or len(values) < len(parts) or not printed.keys() >= set(values) or ratios >= set(values):
        return None
    added = [printed[value] for value in values]
    limits = {own.setting.bound.value.value for own in added if own.setting.bound}
    term = summed(Role.SUM, [_share(own) for own in added])
    if len(limits) == 1 or term.value.miss(total.stated) <= tolerance:
        return None
    is_sure = all("bound" in own.setting.own for own in added) and total.figure.unit is None
    return replace(
        total, term=term, support=Support(closed=is_sure, labelled=True, gap="the limit that the sum is held against")
    )
