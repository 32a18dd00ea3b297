"""A power, a gain or a distance that stands with a result, and that no calculation takes or gives.

A report that prints an input twice can be verified from either. The other one must not then say something else.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from auditor.checks.judging.judged import Judged
from auditor.checks.judging.sources import Sources
from auditor.cues.senses import Sense
from auditor.figures.figure import Figure
from auditor.readings.records import Exhibit, Fact
from auditor.readings.terms import Term, input_interval
from auditor.rf.interval import Interval
from auditor.rf.roles import POWERS, Role

_INPUTS = (*POWERS, Role.GAIN, Role.DISTANCE)
_NEAR = 6  # figures
_MOST_RESULTS = 300
_SAME, _NOTICEABLE = 0.02, 0.1
_LIKELY = 0.45
_PLAUSIBLE = 3.5  # the cost of a sense, in log odds
_END_OF_SAR_FORMULA = 5.0  # cm: the rule's wording, which every SAR exclusion quotes
_A_SAFE_DISTANCE = 0.09  # of the one used: anything closer is where the limit is reached, and no separation
_ANOTHER_THING = frozenset({"bound", "example", "foreign", "size", "limit", "threshold", "allowed", "safe"})
_LOWERING = frozenset({"duty", "loss", "chains"})  # topics that may take a printed power down to the one that counts


class Leftovers:
    def __init__(self, sources: Sources, exhibit: Exhibit) -> None:
        self.sources, self.exhibit = sources, exhibit
        self.printed = [own for own in exhibit.facts.values() if not own.figure.operand and not own.figure.implied]
        self.index = {own.figure: at for at, own in enumerate(self.printed)}
        self.taken: set[Figure | None] = set()
        for own in (own for own in sources.judged if own.term):
            assert own.term is not None
            leaves = own.term.leaves()
            self.taken.update((own.figure, *(leaf.figure for leaf in leaves), *(leaf.quotes for leaf in leaves)))
        self.distances = {_END_OF_SAR_FORMULA} | {
            round(part.value.value, 2) for _, term in sources.results for part in term.leaves(Role.DISTANCE)
        }

    def conflicts(self) -> Iterator[tuple[Judged, Term, Fact]]:
        """Each with the result, and the input that it contradicts."""
        near = []
        repeats: Counter[tuple[str | None, Sense]] = Counter()
        for judged, term in self.sources.results[:_MOST_RESULTS]:
            inputs = [own for own in self.sources.of(term, *_INPUTS) if own.figure and own.value.low > 0]
            near += [(judged, inputs, fact) for fact in self._around(judged, inputs) if fact.figure not in self.taken]
        matched = set()
        for _, inputs, fact in near:
            same = [sense for sense, value, used in _readings(fact, inputs) if any(_meets(value, own) for own in used)]
            if same and fact.figure not in matched:
                matched.add(fact.figure)
                repeats.update((fact.column, sense) for sense in same if fact.column)
        for judged, inputs, fact in (own for own in near if own[2].figure not in matched):
            for sense, value, used in _readings(fact, inputs):
                is_a_repeat = fact.row is not None and 2 * repeats[fact.column, sense] >= fact.row.size
                highest = max(used, key=lambda own: own.value.value)
                if is_a_repeat or self._is_plainly(fact, sense, highest, judged):
                    if self._contradicts(fact, value, highest):
                        yield judged, highest, replace(fact, role=sense.role, unit=sense.unit)
                    break

    def _around(self, judged: Judged, inputs: Sequence[Term]) -> Iterator[Fact]:
        """The rows of a result and of its inputs, and the text just before it."""
        facts = self.exhibit.facts
        row = judged.calculation.fact.row
        own = [facts[part.figure] for part in inputs if part.figure and part.figure in facts]
        for each in dict.fromkeys(filter(None, (row, *(fact.row for fact in own if fact.row and fact.row.size < 3)))):
            yield from each.facts
        if row:
            at, label = self.index[self._first_of(row.table)], judged.calculation.fact.cue.label
            near = (fact for fact in self.printed[max(at - _NEAR, 0) : at] if fact.role is Role.DISTANCE)
            yield from (fact for fact in near if fact.row is None and fact.figure.number.text in label.split())
            return
        at = self.index.get(judged.figure, 0)
        before = reversed(self.printed[max(at - _NEAR, 0) : at])
        block = takewhile(lambda fact: fact.row is None and fact.role is not judged.role, before)
        after = (fact for fact in self.printed[at + 1 : at + 2] if fact.role is Role.DISTANCE)
        yield from (fact for fact in (*block, *after) if fact.is_said)

    def _first_of(self, table: int) -> Figure:
        return next(own.figure for own in self.printed if own.row and own.row.table == table)

    def _is_plainly(self, fact: Fact, sense: Sense, used: Term, judged: Judged) -> bool:
        assert used.figure is not None and judged.term is not None
        unapplied = (self.exhibit.topics & _LOWERING) - {own.role for own in judged.term.leaves()}
        may_be_lowered = fact.figure.start < used.figure.start and unapplied
        is_a_count = fact.figure.unit is None and fact.figure.number.step >= 1 and fact.role is Role.GAIN
        is_likely = sense == (fact.role, fact.unit) and fact.cue.chance(fact.role) > _LIKELY and not is_a_count
        is_alone = fact.row is not None and fact.row.size == 1 and used.figure not in [f.figure for f in fact.row.facts]
        if sense == (Role.DISTANCE, used.unit) and fact.role is Role.OTHER and is_alone:
            is_likely = fact.cue.costs[sense] < _PLAUSIBLE
        return is_likely and fact.tags.isdisjoint(_ANOTHER_THING) and not (may_be_lowered and fact.role in POWERS)

    def _contradicts(self, fact: Fact, value: Interval, used: Term) -> bool:
        """A lower power or gain is an earlier stage or another antenna, and hides no exposure."""
        if used.role is Role.DISTANCE:
            is_known = round(value.value, 2) in self.distances or value.value < _A_SAFE_DISTANCE * used.value.value
            return used.value.miss(value) > _NOTICEABLE and not is_known
        return value.low > used.value.high * (1 + _NOTICEABLE)


def _meets(value: Interval, used: Term) -> bool:
    return used.value.miss(value) <= _SAME


def _readings(fact: Fact, inputs: Sequence[Term]) -> Iterator[tuple[Sense, Interval, list[Term]]]:
    """Each sense that a figure may have and that an input has, with its value and those inputs."""
    for sense in fact.cue.costs:
        if used := [own for own in inputs if own.role is sense.role]:
            try:
                yield sense, input_interval(fact.figure, *sense), used
            except ArithmeticError:
                continue
