"""What a number in running text is taken to be."""

from __future__ import annotations

from dataclasses import dataclass

from auditor.extract.figures import Number, Role, Tag
from auditor.rf.units import Unit

WEAK = frozenset({Tag.WEAK})
SAR_LIMITS = (3, 7.5)


@dataclass(frozen=True, slots=True)
class Meaning:
    """`restates` says that the number gives the figure before it in another unit."""

    role: Role
    unit: Unit | None
    label: str
    tags: frozenset[Tag] = frozenset()
    restates: bool = False
    number: Number | None = None
