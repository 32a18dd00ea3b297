"""The figures that a calculation may take from outside its own record, the nearest first."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from auditor.cues.quotations import is_rule_edge
from auditor.cues.senses import Cue, Sense
from auditor.figures.figure import Cell, Figure
from auditor.rf import units
from auditor.rf.roles import FACTORS, POWERS, REGULATED, RESULTS, Role
from auditor.rf.units import Dimension

_DEAREST = 2.5
_BEFORE_IT, _AFTER_IT = 12, 5  # how many figures are looked at
_MOST_CANDIDATES = 8
_PER_RANK = 0.6  # for each other value that stands nearer
_AFTER = 1.5
_IN_ANOTHER_TABLE = 1.0
_IN_ORDER = 1.5  # the second power of a list goes with the second result
_PORTABLE_CM = 10
_BY_TAG = {"tune-up": -0.4, "maximum": -0.2, "minimum": 0.5, "example": 0.5, "bound": 1.0}


class Candidate(NamedTuple):
    figure: Figure
    cue: Cue
    sense: Sense
    cost: float
    size: float = 0  # the logarithm of its value in base units
    step: int = 0  # how many figures come before it
    is_sure: bool = False  # the figure is probably of this kind, and this is its likeliest sense


class Standpoint(NamedTuple):
    """From where an input is looked for: a table or a figure, and the role of the figure that it is for."""

    start: int
    end: int
    role: Role
    own: Collection[Figure]
    is_table: bool
    portable: bool | None


_Block = tuple[list[Candidate], list[Candidate], Cell]  # before, after, and the figure in its place in a list


def family_of(role: Role) -> Role:
    return Role.POWER if role in POWERS else role


def _is_loose(figure: Figure, cue: Cue) -> bool:
    if cue.likeliest.role is not Role.OTHER:
        return cue.likeliest.role in (*FACTORS, Role.ON_TIME, Role.PERIOD)
    is_plain = figure.unit is None or figure.unit.dimension in (Dimension.SHARE, Dimension.DECIBEL, Dimension.TIME)
    return is_plain and not cue.corrected and cue.tags.isdisjoint(("foreign", "size", "name", "channel"))


class Scope:
    """`settled` has the senses that earlier calculations have proven."""

    def __init__(self, cues: Mapping[Figure, Cue], tabled: Collection[Figure], settled: Mapping[Figure, Sense]) -> None:
        self.cues, self.settled, self.tabled = cues, settled, tabled
        self._entries: defaultdict[Role, list[Candidate]] = defaultdict(list)
        self._places: defaultdict[Role, list[int]] = defaultdict(list)
        self._results: defaultdict[Role, list[int]] = defaultdict(list)
        self._loose: list[Figure] = []
        self._starts = sorted(figure.start for figure in cues if not figure.implied and not figure.operand)
        for figure, cue in sorted(cues.items(), key=lambda item: item[0].start):
            extra = _IN_ANOTHER_TABLE * (figure in tabled) + 1.2 * figure.operand + 2.5 * is_rule_edge(figure)
            for sense, cost in () if figure.operand and figure.unit in (None, units.DB) else cue.costs.items():
                if cost < _DEAREST and sense.role is not Role.OTHER:
                    self._entries[family_of(sense.role)].append(self._candidate(figure, cue, sense, extra))
                    self._places[family_of(sense.role)].append(figure.start)
            if cue.likeliest.role in RESULTS and not figure.twin and not figure.operand:
                self._results[cue.likeliest.role].append(figure.start)
            if not figure.operand and not figure.implied and figure not in tabled and _is_loose(figure, cue):
                self._loose.append(figure)
        self.roles = frozenset(own.sense.role for entries in self._entries.values() for own in entries)

    def _candidate(self, figure: Figure, cue: Cue, sense: Sense, extra: float) -> Candidate:
        value, (role, unit) = figure.value, sense
        size = (value / unit.decibels if unit.decibels else math.log10(max(value, 1e-30))) + math.log10(unit.scale)
        chance, step = cue.chance(*(POWERS if role in POWERS else (role,))), bisect_left(self._starts, figure.start)
        # A plain "distance" is an input, even where its size would suit a safe distance as well.
        is_plain = role is Role.DISTANCE and cue.tags == {"distance"} and chance > 0.3
        is_sure = ((sense == cue.likeliest and chance > 0.5) or is_plain) and not extra
        return Candidate(figure, cue, sense, cue.costs[sense] + extra, min(max(size, -99), 99), step, is_sure)

    def between(self, role: Role, start: int, end: int) -> list[Candidate]:
        places, entries = self._places[family_of(role)], self._entries[family_of(role)]
        return [c for c in entries[bisect_left(places, start) : bisect_right(places, end)] if c.sense.role is role]

    def loose(self, start: int, end: int) -> list[Figure]:
        """The factors, and the numbers of no known meaning, between two positions."""
        return self._loose[slice(*(bisect_left(self._loose, at, key=lambda own: own.start) for at in (start, end)))]

    def sure(self, role: Role) -> list[Figure]:
        return [own.figure for own in self._entries[family_of(role)][:100] if own.sense.role is role and own.cost < 1.5]

    def is_only(self, role: Role, figure: Figure) -> bool:
        """Whether the report gives no other value for a role."""
        low = figure.number.low or figure.value
        return all(low <= own.value <= figure.value or own.is_twin_of(figure) for own in self.sure(role))

    def candidates(self, family: Role, point: Standpoint) -> list[Candidate]:
        """With costs that are 0 for a sure figure which is the nearest of its kind."""
        entries, places = self._entries[family], self._places[family]
        first = bisect_left(places, point.start)
        last = bisect_right(places, point.end if point.is_table else point.start)
        before = self._usable(entries[max(first - 3 * _BEFORE_IT, 0) : first][::-1], point)[:_BEFORE_IT]
        after, in_order = self._usable(entries[last : last + 3 * _AFTER_IT], point)[:_AFTER_IT], None
        if not point.is_table and family not in REGULATED and any(own.is_sure for own in before):
            before, after, in_order = self._own_block(family, point, before, after)
        late = self._cost_of_following(family, point, after[0]) if after else 0
        found = [*self._ranked(before, point, 0, in_order), *self._ranked(after, point, late, None)]
        found.sort(key=lambda own: own.cost)
        # Far from the only figure of its kind is as good as near.
        floor = found[0].cost - found[0].cue.costs[found[0].sense] if found and family not in FACTORS else 0
        return [Candidate(own.figure, own.cue, own.sense, own.cost - min(floor, 3)) for own in found[:_MOST_CANDIDATES]]

    def _usable(self, entries: Sequence[Candidate], point: Standpoint) -> list[Candidate]:
        return [c for c in entries if c.figure not in point.own and self.settled.get(c.figure, c.sense) == c.sense]

    def _own_block(self, family: Role, point: Standpoint, before: list[Candidate], after: list[Candidate]) -> _Block:
        """A result with an input of its own takes none from beyond the results before and after it."""
        results, places, powers = self._results[point.role], self._places[family], self._places[Role.POWER]
        at = bisect_left(results, point.start)
        opening = bisect_left(results, next(own.figure.start for own in before if own.is_sure))
        floor, ceiling = results[opening - 1] if opening else -1, results[at + 1] if at + 1 < len(results) else math.inf
        block = [own for own in before if own.figure.start > floor]
        # Several inputs and then as many results are two lists in the same order.
        listed = [own.figure for own in block[::-1] if own.is_sure and not own.figure.twin]
        following, ahead = bisect_right(places, point.start), bisect_right(powers, point.end)
        count = (bisect_left(results, places[following]) if following < len(places) else len(results)) - opening
        in_order = listed[at - opening] if 1 < count == len(listed) > at - opening else None
        if family is not Role.POWER and floor <= 0:  # what follows the next power belongs to the next block
            end = powers[ahead] if ahead < len(powers) and at + 1 < len(results) else math.inf
            return block, [own for own in after if own.figure.start < end], in_order
        near = [own for own in after if own.figure.start < ceiling and self.steps(point.start, own.figure.start) < 3]
        return block, near, in_order

    def _cost_of_following(self, family: Role, point: Standpoint, first: Candidate) -> float:
        """A limit, or "at 20 cm", may well come straight after its result."""
        is_next = self.steps(point.end, first.figure.start) <= 1 and not point.is_table
        is_its_limit = family in REGULATED and point.role is not Role.SAFE_DISTANCE
        if is_next and (is_its_limit or (family is Role.DISTANCE and first.figure.start - point.end < 30)):
            return -0.7 if "distance" not in first.cue.tags else 0
        return _AFTER

    def _ranked(self, entries: list[Candidate], point: Standpoint, cost: float, first: Cell) -> Iterator[Candidate]:
        nearer: set[int] = set()
        step = bisect_left(self._starts, point.start)
        for figure, cue, sense, own_cost, size, own_step, is_sure in entries:
            rough, is_other_kind = round(size * 50), False
            extra = cost + _PER_RANK * (len(nearer) - (rough in nearer)) + math.log1p(abs(own_step - step) / 15)
            if sense.role in POWERS or sense.role is Role.GAIN:
                extra += sum(weight for tag, weight in _BY_TAG.items() if tag in cue.tags)
            elif sense.role is Role.DISTANCE:
                # 50 mm is where the SAR exclusion's formula ends, and "less than" is mostly the rule's wording.
                is_the_rules = abs(size - math.log10(5)) < 1e-6 and sense.unit.scale < 1
                is_other_kind = is_the_rules or point.portable not in (None, size < math.log10(_PORTABLE_CM))
                extra += 2.5 * is_other_kind + 0.5 * ("bound" in cue.tags)
            extra = -_IN_ORDER if first and first in (figure, figure.twin) else extra
            yield Candidate(figure, cue, sense, own_cost + extra)
            nearer |= {rough} if is_sure and not is_other_kind else set()

    def steps(self, first: int, second: int) -> int:
        """How many figures lie between two positions. Characters would count a converter's spaces."""
        return abs(bisect_left(self._starts, first) - bisect_left(self._starts, second))
