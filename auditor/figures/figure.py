"""A printed number, before anything is known of its role."""

from __future__ import annotations

from dataclasses import dataclass

from auditor.figures.expressions import Expression
from auditor.figures.numbers import Number
from auditor.place import Place
from auditor.rf.units import Unit


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """It stands from `start` to `end` of its sheet, unit included; its statement starts at `head`.

    `twin` is the figure just before it that it restates in another unit, and `workings` the arithmetic printed for
    it. An `operand` stands inside arithmetic; a `spread` follows a ±. An `implied` one was not printed as a number.
    """

    number: Number
    unit: Unit | None
    start: int
    end: int
    place: Place
    head: int = 0
    twin: Figure | None = None
    workings: tuple[Working, ...] = ()
    operand: bool = False
    spread: bool = False
    maybe_negative: bool = False
    cut_off: bool = False
    implied: bool = False

    def __str__(self) -> str:
        return f"{self.number.text} {self.unit.symbol if self.unit and not self.implied else ''}".strip()


@dataclass(frozen=True, slots=True, eq=False)
class Working:
    """Arithmetic with numbers in it. `operands` are in the order of the expression's leaves."""

    expression: Expression
    operands: tuple[Figure, ...]
    start: int
    end: int
    is_a_tail: bool = False  # more arithmetic stands before it, which could not be joined to it
