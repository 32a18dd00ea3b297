"""What a layout proposes: records that each fill the same slots."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from auditor.figures.figure import Cell, Figure
from auditor.figures.sheet import Span

NO_WORDS: Span = (0, 0)


@dataclass(frozen=True, slots=True, eq=False)
class Slot:
    """A figure or a hole for each record. `label` has the words that stand over it or before it."""

    figures: tuple[Cell, ...]
    label: tuple[Span, ...] = ()

    @property
    def filled(self) -> list[Figure]:
        return [figure for figure in self.figures if figure]


@dataclass(frozen=True, slots=True, eq=False)
class Group:
    """`header` is all the text that may name its slots, and `trust` how often the slots' own labels are theirs.

    `names` and `tails` have the words before and after each record.
    """

    layout: str
    slots: tuple[Slot, ...]
    header: Span
    trust: float
    names: tuple[Span, ...]
    tails: tuple[Span, ...]

    @property
    def size(self) -> int:
        return len(self.names)

    @property
    def figures(self) -> list[Figure]:
        return [figure for slot in self.slots for figure in slot.figures if figure]

    def of_rows(self, rows: Sequence[int]) -> Group:
        slots = (replace(slot, figures=tuple(slot.figures[row] for row in rows)) for slot in self.slots)
        names, tails = (tuple(spans[row] for row in rows) for spans in (self.names, self.tails))
        return replace(self, slots=tuple(slot for slot in slots if slot.filled), names=names, tails=tails)


def slots_of(records: Sequence[Sequence[Cell]]) -> tuple[Slot, ...]:
    return tuple(Slot(column) for column in zip(*records, strict=True) if any(column))
