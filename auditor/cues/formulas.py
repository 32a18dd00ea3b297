"""Formulas in symbols, each with the symbol that it defines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from auditor import patterns
from auditor.figures.equations import Arithmetic
from auditor.figures.expressions import Expression
from auditor.figures.sheet import Sheet
from auditor.place import Place

_SUBJECT = r"(?<![\p{L}/^])(S|P[dD]|[RrDdE])\)?(?: ?[(\[][^=]{1,12}[)\]])?$"


@dataclass(frozen=True, slots=True)
class Formula:
    subject: str
    expression: Expression
    text: str
    place: Place


def read_formulas(sheet: Sheet, arithmetic: Sequence[Arithmetic]) -> Iterator[Formula]:
    for item in arithmetic:
        if item.symbolic and (subject := patterns.search(_SUBJECT, item.subject)):
            text = " ".join(sheet.text[item.start : item.end].split())
            yield Formula(subject[1], item.expression, f"{subject[1]} = {text}", sheet.place(item.start, item.end))
