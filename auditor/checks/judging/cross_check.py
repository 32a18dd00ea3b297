"""Alibis that need no layout: they hold our reading against the bare text."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from auditor.checks.judging.bare_numbers import BareNumbers, Sum, Token
from auditor.checks.judging.damaged_text import damage_to
from auditor.figures.figure import Figure
from auditor.readings.records import Calculation, Exhibit, Fact
from auditor.rf.interval import Interval
from auditor.rf.roles import POWERS, REGULATED, Role

_NEAR = 8  # numbers
_TELLING = 100  # steps of its last digit: three digits


class CrossCheck:
    """Each alibi is in words, and empty where there is none."""

    def __init__(self, exhibit: Exhibit) -> None:
        self._exhibit, self._numbers = exhibit, BareNumbers(exhibit.text)

    def alibi_for(self, calculation: Calculation) -> str:
        """Of a figure that differs from its reading."""
        damage = damage_to(calculation, self._exhibit.text)
        alibi = damage or self.other_reading(calculation.figure)
        # One limit that agrees shows little: any frequency beside it gives it, though a row be cut in two.
        peers_needed = 2 if calculation.role in REGULATED else 1
        if alibi or calculation.support.peers >= peers_needed:
            return alibi
        return self._mistaken_for(calculation) or self._lone_reading(calculation.figure, calculation.inputs())

    def excuses_input(self, fact: Fact, open_results: Iterable[Calculation]) -> bool:
        """Whether an absurd figure may be no input at all: its row may have slipped under the headers."""
        row = [own.figure for own in fact.row.facts] if fact.row else []
        if self.other_reading(fact.figure) or self._lone_reading(fact.figure, row):
            return True
        user = next((own for own in open_results if fact.figure in own.inputs()), None)
        return bool(user and self._lone_reading(user.figure, user.inputs()))

    def has_rival(self, fact: Fact) -> bool:
        """Whether another figure near it, outside its column and in no verified sum, could take its place."""
        free = (self._facts.get(own) for own in self._tokens_near(fact.figure) if own not in self._proven_inputs)
        alike = (own for own in free if own and own is not fact and (own.role, own.unit) == (fact.role, fact.unit))
        return any(own.column is None or own.column != fact.column for own in alike)

    def other_reading(self, figure: Figure) -> str:
        """A sum that the numbers show near a figure, and that cuts across our reading."""
        for at in self._near(figure):
            sums = self._sums_of(at)
            others = [own for own in sums if not self._borrows_its_distance(own)]
            if others and not any(map(self._is_as_we_read, sums)):
                return _in_words(others[0])
        return ""

    def _lone_reading(self, figure: Figure, read_with: Iterable[Figure]) -> str:
        """A sum that stands once near a figure, and takes it, or one that we read with it, for something else."""
        ours = {token for own in (figure, *read_with) for token in self._tokens_of(own)}
        for at in self._near(figure):
            if self._numbers.tokens[at] not in self._verified:
                sums = [own for own in self._numbers.lone_sums_of(at) if self._is_no_chance(own)]
                if not any(map(self._is_as_we_read, sums)) and (sums := [own for own in sums if ours & set(own)]):
                    return _in_words(sums[0])
        return ""

    def _is_no_chance(self, found: Sum) -> bool:
        """It has the power and gain that we read, or its numbers stand in one run."""
        if (result := self._facts.get(found.result)) and result.figure.unit and result.figure.unit.decibels:
            return False
        _, power, gain, _ = (fact.role if own and (fact := self._facts.get(own)) else None for own in found)
        if power in POWERS and gain is Role.GAIN:
            return True
        # A figure like 12.7 looks like any input, and some sum of its neighbours often gives it.
        is_telling = found.result.value < 1 or found.result.value >= 10 * _TELLING * found.result.step
        return is_telling and self._is_one_run(*(own.start for own in found if own))

    def _is_one_run(self, *ends: int) -> bool:
        return not any(map(str.isalpha, self._exhibit.text[min(ends) : max(ends)]))

    def _mistaken_for(self, calculation: Calculation) -> str:
        """Our value stands in the same run of bare numbers: that is the result, and this figure something else."""
        figure, term, unit = calculation.figure, calculation.term, calculation.unit
        if term is None or unit.decibels:
            return ""
        inputs = self._inputs_of(calculation)
        for token in self._tokens_near(figure):
            is_a_ratio = token in self._facts and self._facts[token].role is Role.RATIO  # of a limit of 1
            if token.value >= _TELLING * token.step and not is_a_ratio and self._is_one_run(token.start, figure.start):
                printed = unit.to_base(Interval.around(token.value, token.step / 2))
                if term.gives(printed) and token not in inputs and token not in self._proven_inputs:
                    return f"{token.text}, which stands beside it, is our value"
        return ""

    def _near(self, figure: Figure) -> range:
        middle = self._numbers.index_at(figure.start)
        return range(max(middle - _NEAR, 0), min(middle + _NEAR + 1, len(self._numbers.tokens)))

    def _tokens_near(self, figure: Figure) -> list[Token]:
        return [self._numbers.tokens[at] for at in self._near(figure)]

    def _sums_of(self, at: int) -> list[Sum]:
        """Of a figure that agrees with its inputs, or is an input of a density that does, any other sum is chance."""
        if self._numbers.tokens[at] in self._proven_inputs:
            return []
        verified = self._verified.get(self._numbers.tokens[at])
        sums = [] if verified and verified.role is not Role.DENSITY else self._numbers.sums_of(at)
        if verified:
            sums = [own for own in sums if self._inputs_of(verified).issuperset(filter(None, own[1:]))]
        return [own for own in sums if own.distance] or sums

    def _is_as_we_read(self, found: Sum) -> bool:
        """The same figures in other units are the lab's slip, and no other reading."""
        result = self._facts.get(found.result)
        wanted = ((found.power, POWERS), (found.gain, (Role.GAIN,)), (found.distance, (Role.DISTANCE,)))
        inputs = [(self._facts.get(token), roles) for token, roles in wanted if token]
        if result is None or not all(own and own.row is result.row for own, _ in inputs):
            return False
        is_the_density = result.role is Role.RATIO and not self._exhibit.of(Role.DENSITY)
        if is_the_density or (found.gain and self._is_guessed_radiated(found.power)):
            return False
        is_worked_out = result.row is None and found.result in self._verified  # operands have no roles
        return is_worked_out or all(own and own.role in roles for own, roles in inputs)

    def _borrows_its_distance(self, found: Sum) -> bool:
        """It is a row as we read it, but at a labelled distance of another, verified row: a slip of the lab's."""
        result, distance = self._facts.get(found.result), found.distance and self._facts.get(found.distance)
        if not (result and result.row and distance and found.distance in self._proven_inputs):
            return False
        is_in_column = any(own.is_said and own.column == distance.column for own in result.row.of(Role.DISTANCE))
        factors = (self._facts.get(own) for own in (found.power, found.gain) if own)
        return is_in_column and all(own in result.row.of(*POWERS, Role.GAIN) for own in factors)

    def _is_guessed_radiated(self, power: Token) -> bool:
        fact = self._facts[power]
        return fact.role in (Role.EIRP, Role.ERP) and not fact.is_said and power not in self._verified

    def _inputs_of(self, calculation: Calculation) -> set[Token]:
        return {token for figure in calculation.inputs() for token in self._tokens_of(figure)}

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

    @cached_property
    def _proven_inputs(self) -> set[Token]:
        densities = (own for own in self._verified.values() if own.role is Role.DENSITY)
        return {token for own in densities for token in self._inputs_of(own)}


def _in_words(found: Sum) -> str:
    result, *inputs = (own.text for own in found if own)
    return f"the numbers in their order give {result} from {' and '.join(inputs)}, and we read them otherwise"
