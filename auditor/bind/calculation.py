"""A printed figure bound to the figures that it follows from."""

from __future__ import annotations

import math
from dataclasses import dataclass

from auditor.bind.scope import Scope
from auditor.bind.terms import Term, stated_interval
from auditor.extract.figures import Figure, Role
from auditor.rf.interval import Interval
from auditor.rf.units import Unit


@dataclass(frozen=True, slots=True, eq=False)
class Calculation:
    """`term` is the reading taken; there is none, and a `reason`, where the figure cannot be verified.

    `unit` is the unit that the figure is read in. `bound` is the limit or the power that it is compared with.
    """

    scope: Scope
    unit: Unit
    term: Term | None
    reason: str = ""
    bound: Term | None = None

    @property
    def figure(self) -> Figure:
        return self.scope.target

    @property
    def stated(self) -> Interval:
        try:
            return stated_interval(self.figure, self.unit)
        except OverflowError:
            return Interval.exact(math.inf)

    @property
    def section(self) -> str:
        return ", ".join(part for part in (self.figure.section, self.row_name) if part)

    @property
    def row_name(self) -> str:
        """The row's label, and its frequency where the label alone does not tell it from the others."""
        row, view = self.scope.row, self.scope.view
        if row is None or view is None:
            return ""
        frequencies = [figure for figure in row.figures if figure.role is Role.FREQUENCY and "w" not in figure.column]
        needs_more = frequencies and view.label_counts[row.label] > 1
        return f"{row.label} {frequencies[0]}".strip() if needs_more else row.label


@dataclass(frozen=True, slots=True)
class Misprint:
    """Figures that are right only under another unit, or with two headers exchanged."""

    first: Figure
    second: Figure | None = None
    unit: Unit | None = None
