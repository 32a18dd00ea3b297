"""The burden of proof: a difference is an error only with a witness and no alibi."""

from __future__ import annotations

from dataclasses import dataclass

from auditor.checks.judging.causes import Cause
from auditor.readings.records import Calculation, Support

_TELLING_DIGITS = 3  # fewer could come from some slip by chance
_NO_PROOF = ("copied-value", "neighbour-input", "other-distance")  # a misreading of ours looks just the same


@dataclass(frozen=True, slots=True)
class Witness:
    kind: str
    text: str


def witness_of(support: Support, in_table: bool) -> Witness | None:
    """What shows that we read a calculation as its author meant it."""
    if support.peers:
        noun = ("row" if in_table else "calculation") + "s" * (support.peers > 1)
        count, verb = (f"{support.peers} ", "agree") if support.peers > 1 else ("", "agrees")
        return Witness("peers", f"the other {count}{noun} {verb} with this reading")
    if support.working:
        return Witness("working", "the report's own equation, read whole, gives our value")
    if support.closed:
        return Witness("closed", "each input has its own label and unit, and no number nearby is left over")
    return None


def proof_of(calculation: Calculation, cause: Cause) -> Witness | None:
    """The witness against a figure that has no alibi."""
    support = calculation.support
    witness = witness_of(support, calculation.fact.row is not None)
    is_telling = calculation.figure.number.digits >= _TELLING_DIGITS and cause.is_exact and cause.code not in _NO_PROOF
    if witness is None and cause.code and is_telling and support.labelled:
        return Witness("slip", "a known slip gives the very digits that are printed")
    return witness
