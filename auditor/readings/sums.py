"""Sums over radios that run together: in a total row, in a last column, or in a sentence."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, count
from typing import TypeVar

from auditor.cues.lexicon import concepts_of
from auditor.figures.figure import Figure
from auditor.readings.records import Calculation, Fact, Support
from auditor.readings.search.evidence import agreement
from auditor.readings.terms import Term, applied, leaf, summed
from auditor.rf import units
from auditor.rf.laws import LAWS
from auditor.rf.roles import POWERS, Role

_SHARES = (Role.DENSITY, Role.RATIO, Role.SUM, Role.SAR_VALUE)
_MOST_CANDIDATES, _MOST_TRIES = 14, 300
_CLOSE = 0.004
Columns = defaultdict[str | None, list[Fact]]
_Item = TypeVar("_Item")


def with_sums(calculations: Sequence[Calculation], facts: dict[Figure, Fact], tolerance: float) -> list[Calculation]:
    """The calculations, with those that are sums read as such. A sum's fact is replaced in `facts`."""
    found = {own.figure: own for own in calculations}
    columns: Columns = defaultdict(list)
    for fact in (fact for fact in facts.values() if fact.column and fact.role in (*_SHARES, *POWERS)):
        columns[fact.column].append(fact)
    shares, tries = _shares(calculations), count()
    for figure, fact in list(facts.items()):
        own = found.get(figure)
        if figure.workings and own and fact.role is Role.SUM:
            found[figure] = _of_ratios(own, calculations, tolerance) or own
        is_closed = figure.workings or figure.operand or (own.agrees(tolerance) if own else not _may_be_a_sum(fact))
        if not is_closed and next(tries) < _MOST_TRIES and (total := _total(fact, columns, shares, calculations)):
            found[figure] = replace(total, setting=own.setting) if own and total.role is own.role else total
            facts[figure] = total.fact
    return list(found.values())


def _may_be_a_sum(fact: Fact) -> bool:
    return fact.cue.chance(Role.SUM) > (0.03 if fact.row else 0.15) and not fact.figure.is_whole


def _fits(fact: Fact, parts: list[Term], least: float) -> bool:
    return (agreement(fact.stated, summed(fact.role, parts).value, fact.figure.number, _CLOSE) or 0) > least


def _leaves(facts: Iterable[Fact], like: Fact | None = None) -> list[Term]:
    try:
        return [leaf(own.figure, (like or own).role, (like or own).unit) for own in facts]
    except ArithmeticError:
        return []


def _subsets(items: Sequence[_Item], most: int = 4) -> Iterator[list[_Item]]:
    return (list(own) for size in range(2, most + 1) for own in combinations(items[:_MOST_CANDIDATES], size))


def _total(fact: Fact, columns: Columns, shares: list[Term], others: Sequence[Calculation]) -> Calculation | None:
    row, column, powers = fact.row, columns[fact.column], fact.row.of(*POWERS) if fact.row else []
    is_named = fact.role is Role.SUM or bool(row and concepts_of(row.name) & {"total", "sum"})
    total = replace(fact, role=Role.SUM, unit=fact.unit if fact.unit is units.PERCENT else units.ONE)
    if row and (is_named or powers in ([], [fact])):
        at, kept = column.index(fact) if fact in column[:2000] else 0, total if fact.role is Role.RATIO else fact
        above = column[max(at - _MOST_CANDIDATES, 0) : at]
        for added in chain((above[-size:] for size in range(2, len(above) + 1)), _subsets(above * is_named)):
            if _fits(kept, parts := _leaves(added), 0.5 if is_named else 5):
                return Calculation(kept, summed(kept.role, parts), Support(closed=is_named))
    is_apart = row and not powers and fact.role in (Role.RATIO, Role.DENSITY)
    if not (_may_be_a_sum(fact) or is_apart or (is_named and fact.role is Role.RATIO)):
        return None
    beside = _beside(fact, row.facts) if row else []
    candidates = [own for own in shares if all(f.number.text != fact.figure.number.text for f in own.figures())]
    candidates.sort(key=lambda own: -own.value.value)
    for parts in chain((_leaves(beside[start:], total) for start in range(len(beside) - 1)), _subsets(candidates)):
        if _fits(total, parts, 0.5 if is_named else 3.5):
            return Calculation(total, summed(Role.SUM, parts), Support(closed=is_named))
    is_claimed = fact.role is Role.SUM and fact.is_said and shares and fact.figure.number.telling_digits > 1
    return _wrong_sum(total, beside, shares, others) if is_claimed else None


def _wrong_sum(fact: Fact, beside: list[Fact], shares: list[Term], others: Sequence[Calculation]) -> Calculation:
    for added in _subsets([own for own in others if own.role is Role.DENSITY and own.setting.bound], 3):
        if _fits(fact, _leaves(own.fact for own in added), 5):
            return Calculation(fact, summed(Role.SUM, _ratios(added)), Support(closed=fact.is_said, labelled=True))
    if not (parts := _leaves(beside, fact) if len(beside) > 1 else shares if len(shares) == 2 else []):
        return Calculation(fact, None, reason="the terms that it adds were not found")
    is_closed = fact.is_said and len(beside) > 1 and fact.row is not None and len(fact.row.facts) <= len(beside) + 2
    return Calculation(fact, summed(Role.SUM, parts), Support(closed=is_closed, gap="which results it adds"))


def _beside(fact: Fact, row: Sequence[Fact]) -> list[Fact]:
    """The figures before it in its row that could be shares of a limit."""
    before = (own for own in row[: [own.figure for own in row].index(fact.figure)] if not own.figure.is_whole)
    most = 100 if fact.unit is units.PERCENT else 1.5
    return [own for own in before if 0 <= own.figure.value < most and own.role in (*_SHARES, Role.OTHER)]


def _shares(calculations: Sequence[Calculation]) -> list[Term]:
    """Each result's share of its limit: as printed, or else worked out."""
    printed = _leaves(own.fact for own in calculations if own.role is Role.RATIO and own.term)
    terms = printed or _ratios(own for own in calculations[:400] if own.role in (Role.DENSITY, Role.SAR_VALUE))
    return list({f"{term.value.value:.6g}": term for term in terms}.values())


def _ratios(results: Iterable[Calculation]) -> list[Term]:
    pairs = ((own.fact, bound) for own in results if (bound := own.setting.bound) and bound.value.low > 0)
    return [applied(LAWS["ratio"], term, bound) for fact, bound in pairs for term in _leaves([fact])]


def _of_ratios(total: Calculation, calculations: Sequence[Calculation], tolerance: float) -> Calculation | None:
    """A sum that adds densities as they are, where their limits are not all 1 mW/cm²."""
    parts = total.term.arguments[0].arguments if total.term and total.term.arguments else ()
    values = [part.figure and part.figure.value for part in parts]
    printed = {own.figure.value: own for own in calculations if own.role is Role.DENSITY and own.unit is units.MW_CM2}
    added = [printed[value] for value in values if value in printed]
    limits = [own.setting.bound.value.value for own in added if own.setting.bound]
    are_ratios = {own.figure.value for own in calculations if own.role is Role.RATIO}.issuperset(values)
    term = summed(Role.SUM, _ratios(added))
    if len(limits) < len(parts) or len(set(limits)) < 2 or are_ratios or term.gives(total.stated, tolerance):
        return None
    is_sure = all("bound" in own.setting.own for own in added) and total.figure.unit is None
    support = Support(closed=is_sure, labelled=True, gap="the limit that the sum is held against")
    return replace(total, term=term, support=support)
