"""Sums that the numbers of a text repeat in reading order, whatever its lines, cells and labels.

A converter may re-flow a text at will, but it keeps the numbers whole and in order. So this search shares nothing with
the reader, not even its figures.
"""

from __future__ import annotations

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

from auditor.rf import units
from auditor.rf.units import Unit

_NUMBER = re.compile(r"(?<![\w.^])(?:(?<![\d-])[-−–])?\d{1,9}(?:[.,](\d{1,9}))?(?![.,]?\d)")
_REACH = 7  # numbers from a result to its inputs
_STRIDES = range(1, 7)  # in a transposed table, the count of its columns
_NEXT_RECORDS = 60  # numbers
_USUAL_CM = 20
# In dB: what π = 3.14 moves, the most that an input's rounding may, and the mean leeway of two sums that are no chance.
_SLACK, _ROUNDING, _TIGHT = 0.003, 0.015, 0.05


class Token(NamedTuple):
    start: int
    text: str
    value: float
    step: float


class Level(NamedTuple):
    """A number as a factor of the far-field law, in dB, and how far its rounding may move it."""

    db: float
    leeway: float


class Slot(NamedTuple):
    """Where a factor stands, in numbers from the result."""

    offset: int
    unit: Unit


class Pattern(NamedTuple):
    """With no gain the power is an EIRP, and with no distance that is the usual one."""

    result: Slot
    power: Slot
    gain: Slot | None
    distance: Slot | None


class Sum(NamedTuple):
    """A density and the numbers that give it."""

    result: Token
    power: Token
    gain: Token | None
    distance: Token | None


class BareNumbers:
    def __init__(self, text: str) -> None:
        self._text = text
        self._sums: dict[int, list[Sum]] = {}

    @cached_property
    def tokens(self) -> list[Token]:
        def token(match: re.Match[str]) -> Token:
            value = float(re.sub("[−–]", "-", match[0]).replace(",", "."))
            return Token(match.start(), match[0], value, 10.0 ** -len(match[1] or ""))

        return [token(match) for match in _NUMBER.finditer(self._text)]

    def index_at(self, position: int) -> int:
        """Of the first number that starts at a position or after it."""
        return bisect_left(self.tokens, position, key=lambda own: own.start)

    def sums_of(self, at: int) -> list[Sum]:
        """The ways in which a number is a density, each by a pattern that gives another density too."""
        if at not in self._sums:
            found = (own for stride in _STRIDES for own in self._patterns(at, stride) if self._repeats(at, own, stride))
            self._sums[at] = [self._sum(at, own) for own in found]
        return self._sums[at]

    def lone_sums_of(self, at: int) -> list[Sum]:
        """The ways in which a number is closely a density at a printed distance. Many are chance."""
        patterns = (own for own in self._patterns(at, 1) if own.distance)
        return [self._sum(at, own) for own in patterns if self._leeway(at, own) <= _TIGHT]

    def _spelt(self, *candidates: Unit) -> list[Unit]:
        """A converter may drop a unit's square."""
        return [own for own in candidates if re.search(rf"(?i)(?<![a-z]){own.name.rstrip('2')}(?![a-z])", self._text)]

    @cached_property
    def _units(self) -> tuple[Sequence[Unit], ...]:
        """Of a density, power, gain and distance. An equation has its numbers in base units without saying so."""
        return (
            self._spelt(units.MW_CM2, units.W_M2),
            [units.MW, *self._spelt(units.WATT, units.DBM, units.DBW)],
            [units.NUMERIC, *self._spelt(units.DBI, units.DBD)],
            [units.CM, *self._spelt(units.METRE, units.MM)],
        )

    def _level(self, at: int, slot: Slot | None) -> Level | None:
        if slot is None:
            return Level(0, 0)
        return _level(self.tokens[at + slot.offset], slot.unit) if 0 <= at + slot.offset < len(self.tokens) else None

    def _patterns(self, at: int, stride: int) -> Iterator[Pattern]:
        def factors(offsets: Sequence[int], spelt: Sequence[Unit]) -> list[tuple[Level, Slot]]:
            slots = (Slot(offset, unit) for offset in offsets for unit in spelt)
            return sorted(((own, slot) for slot in slots if (own := self._level(at, slot))), key=lambda own: own[0])

        around = [stride * steps for steps in range(-_REACH, _REACH + 1) if steps]
        if not (results := factors([0], self._units[0])):
            return
        powers, gains, distances = (factors(around, spelt) for spelt in self._units[1:])
        levels = [level.db for level, _ in powers]
        for (stated, result), (gained, gain), (spread, distance) in product(
            results, [*gains, (Level(0, 0), None)], [*distances, (_spread(_USUAL_CM), None)]
        ):
            wanted, leeway = stated.db - gained.db - spread.db, stated.leeway + gained.leeway + _ROUNDING + _SLACK
            for _, power in powers[bisect_left(levels, wanted - leeway) : bisect_right(levels, wanted + leeway)]:
                offsets = [own.offset for own in (power, gain, distance) if own]
                if len(set(offsets)) == len(offsets):
                    yield Pattern(result, power, gain, distance)

    def _leeway(self, at: int, pattern: Pattern) -> float:
        """How loosely a pattern gives a number, in dB; infinite where it does not give it."""
        stated, power, gain, spread = (self._level(at, slot) for slot in pattern)
        if not (stated and power and gain and spread):
            return math.inf
        leeway = stated.leeway + power.leeway + gain.leeway + _SLACK
        ours = power.db + gain.db + (spread if pattern.distance else _spread(_USUAL_CM)).db
        return leeway if abs(ours - stated.db) <= leeway else math.inf

    def _repeats(self, at: int, pattern: Pattern, stride: int) -> bool:
        if (leeway := self._leeway(at, pattern)) == math.inf:
            return False
        first, reach = self._sum(at, pattern), _NEXT_RECORDS if stride == 1 else stride - 1
        for other in range(max(at - reach, 0), at + reach + 1):
            if leeway * self._leeway(other, pattern) <= (_TIGHT if pattern.distance else _TIGHT / 3) ** 2:
                second = self._sum(other, pattern)
                is_as_far = not (first.distance and second.distance) or first.distance.value == second.distance.value
                if is_as_far and second.result.value != first.result.value:
                    return True
        return False

    def _sum(self, at: int, pattern: Pattern) -> Sum:
        gain, distance = (own and self.tokens[at + own.offset] for own in (pattern.gain, pattern.distance))
        return Sum(self.tokens[at], self.tokens[at + pattern.power.offset], gain, distance)


_LIKELY_DB = {
    units.Dimension.DENSITY: (-70, 20),
    units.Dimension.POWER: (-30, 70),
    units.Dimension.GAIN: (-10, 40),
}


def _level(token: Token, unit: Unit) -> Level | None:
    """None where the number is no likely figure in this unit."""
    if unit.dimension is units.Dimension.LENGTH:
        is_round = float(f"{token.value:.2g}") == token.value
        return _spread(token.value * unit.scale) if is_round and 5 <= token.value * unit.scale <= 1000 else None
    if not unit.decibels and token.value <= 0:
        return None
    db = 10 * math.log10(unit.scale) + (token.value if unit.decibels else 10 * math.log10(token.value))
    leeway = token.step / 2 if unit.decibels else 10 * math.log10(1 + token.step / 2 / token.value)
    low, high = _LIKELY_DB[unit.dimension]
    if not low <= db <= high:
        return None
    if unit.dimension is units.Dimension.DENSITY:
        return Level(db, leeway) if leeway <= 3 * _TIGHT and token.step < 1 else None
    return Level(db, min(leeway, _ROUNDING) if token.step < 0.1 else 0)


def _spread(cm: float) -> Level:
    return Level(-10 * math.log10(4 * math.pi * cm**2), 0)
