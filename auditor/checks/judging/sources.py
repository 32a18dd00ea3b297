"""The printed figures that each verified result rests on, through the steps printed before it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.checks.judging.judged import Judged
from auditor.readings.terms import Term
from auditor.rf.roles import RESULTS, Role

_MOST_STEPS = 4


class Sources:
    """`steps` has the term of each figure that is worked out on the way to a result."""

    def __init__(self, all_judged: Sequence[Judged]) -> None:
        self.judged = all_judged
        self.results = [(own, own.term) for own in all_judged if own.term and own.role in RESULTS and own.is_verified]
        self.steps = {own.figure: own.term for own in all_judged if own.term and own.role not in RESULTS}

    def of(self, term: Term, *roles: Role, depth: int = _MOST_STEPS) -> Iterator[Term]:
        """The inputs of a term, and the inputs of those."""
        for part in term.leaves():
            if not roles or part.role in roles:
                yield part
            if depth and part.figure in self.steps:
                yield from self.of(self.steps[part.figure], *roles, depth=depth - 1)
