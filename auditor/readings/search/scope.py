"""The figures that a calculation may take from outside its own record, the nearest first."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from auditor.cues.quotations import is_rule_edge
from auditor.cues.senses import Cue, Sense
from auditor.figures.figure import Figure
from auditor.rf import units
from auditor.rf.roles import FACTORS, POWERS, REGULATED, RESULTS, Role
from auditor.rf.units import Dimension

_DEAREST = 2.5
_LOOKED_AT = (12, 5)  # figures before, and after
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


@dataclass(frozen=True, slots=True)
class Standpoint:
    """From where an input is looked for: a table or a figure, and the role of the figure that it is for."""

    start: int
    end: int
    role: Role
    own: Collection[Figure]
    is_table: bool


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
        self.settled, self.tabled = settled, tabled
        self._entries: defaultdict[Role, list[Candidate]] = defaultdict(list)
        self._results: defaultdict[Role, list[int]] = defaultdict(list)
        self._loose: list[Candidate] = []
        self._starts = sorted(figure.start for figure in cues if not figure.implied and not figure.operand)
        for figure, cue in sorted(cues.items(), key=lambda item: item[0].start):
            if figure.operand and figure.unit in (None, units.DB):
                continue
            extra = _IN_ANOTHER_TABLE * (figure in tabled) + 1.2 * figure.operand + 2.5 * is_rule_edge(figure)
            for sense, cost in cue.costs.items():
                if cost < _DEAREST and sense.role is not Role.OTHER:
                    self._entries[family_of(sense.role)].append(self._candidate(figure, cue, sense, cost + extra))
            if cue.likeliest.role in RESULTS and not figure.twin and not figure.operand:
                self._results[cue.likeliest.role].append(figure.start)
            if not figure.operand and not figure.implied and figure not in tabled and _is_loose(figure, cue):
                self._loose.append(Candidate(figure, cue, cue.likeliest, 0))
        self.roles = frozenset(own.sense.role for entries in self._entries.values() for own in entries)
        self._places = {role: [own.figure.start for own in entries] for role, entries in self._entries.items()}

    def _candidate(self, figure: Figure, cue: Cue, sense: Sense, cost: float) -> Candidate:
        value, unit = figure.number.value, sense.unit
        size = (value / unit.decibels if unit.decibels else math.log10(max(value, 1e-30))) + math.log10(unit.scale)
        size = min(max(size, -99), 99)  # 1e999 is a number too
        chance = cue.chance(*(POWERS if sense.role in POWERS else (sense.role,)))
        # A plain "distance" is an input, even where its size would suit a safe distance as well.
        is_plain_distance = sense.role is Role.DISTANCE and cue.tags == {"distance"} and chance > 0.3
        is_sure = ((sense == cue.likeliest and chance > 0.5) or is_plain_distance) and cost - cue.costs[
            sense
        ] < _IN_ANOTHER_TABLE
        return Candidate(figure, cue, sense, cost, size, bisect_left(self._starts, figure.start), is_sure)

    def between(self, role: Role, start: int, end: int) -> list[Candidate]:
        places = self._places.get(family_of(role), ())
        found = self._entries[family_of(role)][bisect_left(places, start) : bisect_right(places, end)]
        return [own for own in found if own.sense.role is role]

    def loose(self, start: int, end: int) -> list[Candidate]:
        """The factors, and the numbers of no known meaning, between two positions."""
        first, last = (bisect_left(self._loose, at, key=lambda own: own.figure.start) for at in (start, end))
        return self._loose[first:last]

    def is_only(self, role: Role, figure: Figure) -> bool:
        """Whether the report gives no other value for a role."""
        sure = (own for own in self._entries[family_of(role)][:100] if own.sense.role is role and own.cost < 1.5)
        low = figure.number.low or figure.number.value
        return all(
            low <= own.figure.number.value <= figure.number.value
            or figure in (own.figure.twin, own.figure)
            or figure.twin is own.figure
            for own in sure
        )

    def has(self, role: Role) -> bool:
        return any(own.cost < 1.5 and own.sense.role is role for own in self._entries[family_of(role)][:100])

    def candidates(self, family: Role, point: Standpoint, portable: bool | None = None) -> list[Candidate]:
        """With costs that are 0 for a sure figure which is the nearest of its kind."""
        entries, places = self._entries[family], self._places.get(family, ())
        if not entries:
            return []
        first, last = bisect_left(places, point.start), bisect_right(places, point.start)
        last = max(last, bisect_right(places, point.end)) if point.is_table else last
        before = self._usable(entries[max(first - 3 * _LOOKED_AT[0], 0) : first][::-1], point)[: _LOOKED_AT[0]]
        after = self._usable(entries[last : last + 3 * _LOOKED_AT[1]], point)[: _LOOKED_AT[1]]
        before, after, in_order = self._own_block(family, point, before, after)
        found = [
            *self._ranked(before, point, portable, 0, in_order),
            *self._ranked(after, point, portable, self._cost_of_following(family, point, after), None),
        ]
        found.sort(key=lambda own: own.cost)
        # Far from the only figure of its kind is as good as near.
        floor = found[0].cost - found[0].cue.costs[found[0].sense] if found and family not in FACTORS else 0
        return [Candidate(own.figure, own.cue, own.sense, own.cost - min(floor, 3)) for own in found[:_MOST_CANDIDATES]]

    def _usable(self, entries: Sequence[Candidate], point: Standpoint) -> list[Candidate]:
        settled = self.settled
        return [
            own for own in entries if own.figure not in point.own and settled.get(own.figure, own.sense) == own.sense
        ]

    def _own_block(
        self, family: Role, point: Standpoint, before: list[Candidate], after: list[Candidate]
    ) -> tuple[list[Candidate], list[Candidate], Figure | None]:
        """A result with an input of its own takes none from beyond the results before and after it."""
        results = self._results[point.role]
        at = bisect_left(results, point.start)
        sure = [own for own in before if own.is_sure]
        if point.is_table or not sure or family in REGULATED:
            return before, after, None
        nearest = sure[0].figure.start
        opening = bisect_left(results, nearest)
        floor = results[opening - 1] if opening else -1
        block = [own for own in before if own.figure.start > floor]
        ceiling = results[at + 1] if at + 1 < len(results) else math.inf
        near = [own for own in after if own.figure.start < ceiling and self.steps(point.start, own.figure.start) < 3]
        # Several inputs and then as many results are two lists in the same order.
        listed = [own.figure for own in block[::-1] if own.is_sure and not own.figure.twin]
        places = self._places[family]
        following = bisect_right(places, point.start)
        count = (bisect_left(results, places[following]) if following < len(places) else len(results)) - opening
        in_order = listed[at - opening] if 1 < count == len(listed) > at - opening else None
        is_shared = family is not Role.POWER and not floor > 0
        # What follows the next power belongs to the next block.
        powers = self._places.get(Role.POWER, ())
        ahead = bisect_right(powers, point.end)
        end = powers[ahead] if ahead < len(powers) and at + 1 < len(results) else math.inf
        return block, [own for own in after if own.figure.start < end] if is_shared else near, in_order

    def _cost_of_following(self, family: Role, point: Standpoint, after: Sequence[Candidate]) -> float:
        """A limit, or "at 20 cm", may well come straight after its result."""
        is_next = after and self.steps(point.end, after[0].figure.start) <= 1 and not point.is_table
        is_its_limit = family in REGULATED and point.role is not Role.SAFE_DISTANCE
        if is_next and (is_its_limit or (family is Role.DISTANCE and after[0].figure.start - point.end < 30)):
            return -0.7 if "distance" not in after[0].cue.tags else 0
        return _AFTER

    def _ranked(
        self, entries: Sequence[Candidate], point: Standpoint, portable: bool | None, cost: float, first: Figure | None
    ) -> list[Candidate]:
        found = []
        nearer: set[int] = set()
        step = bisect_left(self._starts, point.start)
        for own in entries:
            figure, (role, unit), size = own.figure, own.sense, own.size
            rough = round(size * 50)
            extra = cost + _PER_RANK * (len(nearer) - (rough in nearer)) + math.log1p(abs(own.step - step) / 15)
            if role in POWERS or role is Role.GAIN:
                extra += sum(weight for tag, weight in _BY_TAG.items() if tag in own.cue.tags)
            is_other_kind = (
                role is Role.DISTANCE and portable is not None and (size < math.log10(_PORTABLE_CM)) != portable
            )
            if role is Role.DISTANCE:
                # 50 mm is where the SAR exclusion's formula ends, and "less than" is mostly the rule's wording.
                is_other_kind = is_other_kind or (abs(size - math.log10(5)) < 1e-6 and unit.scale < 1)
                extra += 2.5 * is_other_kind + 0.5 * ("bound" in own.cue.tags)
            if first and first in (figure, figure.twin):
                extra = -_IN_ORDER
            found.append(Candidate(figure, own.cue, own.sense, own.cost + extra))
            if own.is_sure and not is_other_kind:
                nearer.add(rough)
        return found

    def steps(self, first: int, second: int) -> int:
        """How many figures lie between two positions. Characters would count a converter's spaces."""
        return abs(bisect_left(self._starts, first) - bisect_left(self._starts, second))
