"""An alibi that needs no layout: the bare numbers near a figure hold a sum that cuts across our reading."""

from __future__ import annotations

from functools import cached_property

from auditor.checks.judging.bare_numbers import BareNumbers, Sum, Token
from auditor.figures.figure import Figure
from auditor.readings.records import Calculation, Exhibit, Fact
from auditor.rf.roles import POWERS, Role

_NEAR = 8  # numbers


class CrossCheck:
    def __init__(self, exhibit: Exhibit) -> None:
        self._exhibit, self._numbers = exhibit, BareNumbers(exhibit.text)

    def alibi_for(self, figure: Figure) -> str:
        """Empty where every sum that the numbers show near a figure is one that we have read."""
        middle = self._numbers.index_at(figure.start)
        for at in range(max(middle - _NEAR, 0), min(middle + _NEAR + 1, len(self._numbers.tokens))):
            sums = self._sums_of(at)
            if sums and not any(map(self._is_as_we_read, sums)):
                result, *inputs = (own.text for own in sums[0] if own)
                return (
                    f"the numbers in their order give {result} from {' and '.join(inputs)}, and we read them otherwise"
                )
        return ""

    def _sums_of(self, at: int) -> list[Sum]:
        """Of a figure that agrees with its inputs, any sum from other numbers is chance."""
        verified = self._verified.get(self._numbers.tokens[at])
        sums = [] if verified and verified.role is not Role.DENSITY else self._numbers.sums_of(at)
        if verified:
            used = {token for figure in verified.inputs() for token in self._tokens_of(figure)}
            sums = [own for own in sums if used.issuperset(filter(None, own[1:]))]
        return [own for own in sums if own.distance] or sums

    def _is_as_we_read(self, found: Sum) -> bool:
        """The same figures in other units are the lab's slip, and no other reading."""
        result = self._facts.get(found.result)
        wanted = ((found.power, POWERS), (found.gain, (Role.GAIN,)), (found.distance, (Role.DISTANCE,)))
        inputs = [(self._facts.get(token), roles) for token, roles in wanted if token]
        if result is None or not all(own and own.row is result.row for own, _ in inputs):
            return False
        is_worked_out = result.row is None and found.result in self._verified  # operands have no roles
        return is_worked_out or all(own and own.role in roles for own, roles in inputs)

    def _tokens_of(self, figure: Figure) -> list[Token]:
        """None where the reader has joined two numbers into one."""
        within = self._numbers.tokens[self._numbers.index_at(figure.start) : self._numbers.index_at(figure.end)]
        return [own for own in within if abs(own.value) == abs(figure.value)]

    @cached_property
    def _facts(self) -> dict[Token, Fact]:
        return {token: fact for figure, fact in self._exhibit.facts.items() for token in self._tokens_of(figure)}

    @cached_property
    def _verified(self) -> dict[Token, Calculation]:
        agreeing = (own for own in self._exhibit.calculations if own.agrees(self._exhibit.options.tolerance))
        return {token: own for own in agreeing for token in self._tokens_of(own.figure)}
