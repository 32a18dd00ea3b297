"""Interval arithmetic: a printed number stands for everything that rounds to it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass


# Not frozen, though never changed: a search makes very many, and a frozen one takes three times as long to make.
@dataclass(slots=True, unsafe_hash=True)
class Interval:
    """A nominal value and its bounds. Operations without a real result raise ArithmeticError."""

    low: float
    value: float
    high: float

    @staticmethod
    def exact(value: float) -> Interval:
        return Interval(value, value, value)

    @staticmethod
    def around(value: float, radius: float) -> Interval:
        return Interval(value - radius, value, value + radius)

    @property
    def finite(self) -> bool:
        return math.isfinite(self.low) and math.isfinite(self.value) and math.isfinite(self.high)

    def apply(self, monotonic: Callable[[float], float]) -> Interval:
        try:
            low, value, high = monotonic(self.low), monotonic(self.value), monotonic(self.high)
        except ValueError as error:
            raise ArithmeticError(str(error)) from error
        return Interval(min(low, value, high), value, max(low, value, high))

    def __add__(self, other: Interval | float) -> Interval:
        other = _lift(other)
        return Interval(self.low + other.low, self.value + other.value, self.high + other.high)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.value, -self.low)

    def __sub__(self, other: Interval | float) -> Interval:
        return self + -_lift(other)

    def __mul__(self, other: Interval | float) -> Interval:
        other = _lift(other)
        if self.low >= 0 and other.low >= 0:
            return Interval(self.low * other.low, self.value * other.value, self.high * other.high)
        ends = (self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high)
        return Interval(min(ends), self.value * other.value, max(ends))

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Interval | float) -> Interval:
        other = _lift(other)
        if other.low <= 0 <= other.high:
            raise ZeroDivisionError("the divisor may be zero")
        if self.low >= 0 and other.low > 0:
            return Interval(self.low / other.high, self.value / other.value, self.high / other.low)
        return self * Interval(1 / other.high, 1 / other.value, 1 / other.low)

    def __rtruediv__(self, other: float) -> Interval:
        return _lift(other) / self

    def __pow__(self, exponent: float) -> Interval:
        if self.low >= 0 and exponent > 0:
            return Interval(self.low**exponent, self.value**exponent, self.high**exponent)
        return self.apply(lambda x: math.pow(x, exponent))

    def miss(self, other: Interval) -> float:
        """The gap between two intervals as a share of this one's value; 0 where they meet."""
        gap = max(other.low - self.high, self.low - other.high)
        if gap <= 1e-9 * abs(self.value):
            return 0.0
        return gap / abs(self.value) if self.value else math.inf


def _lift(number: Interval | float) -> Interval:
    return number if isinstance(number, Interval) else Interval(number, number, number)
