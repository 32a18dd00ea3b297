"""A printed number, before anything is known of its role."""

from __future__ import annotations

from dataclasses import dataclass, replace

from auditor.figures.expressions import Expression, Operation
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

    @property
    def value(self) -> float:
        return self.number.value

    @property
    def is_whole(self) -> bool:
        return self.number.step >= 1

    def is_twin_of(self, other: Figure) -> bool:
        return self.twin is other or other.twin is self

    def meaning(self, value: float, text: str) -> Figure:
        return replace(self, number=replace(self.number, value=value, text=text))

    def negated(self) -> Figure:
        return replace(self, number=self.number.negated())

    def __str__(self) -> str:
        return f"{self.number.text} {self.unit.symbol if self.unit and not self.implied else ''}".strip()


Cell = Figure | None


@dataclass(frozen=True, slots=True, eq=False)
class Working:
    """Arithmetic with numbers in it. `operands` are in the order of the expression's leaves."""

    expression: Expression
    operands: tuple[Figure, ...]
    start: int
    end: int
    is_a_tail: bool = False  # more arithmetic stands before it, which could not be joined to it

    @property
    def signs(self) -> tuple[bool, ...]:
        """Of a sum, whether each term is taken off; none for other arithmetic."""
        node = self.expression
        return node.inverse if isinstance(node, Operation) and node.operator == "+" else ()
