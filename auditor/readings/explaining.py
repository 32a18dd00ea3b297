"""Each group's chosen reading in words, with its evidence and the runner-up."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from auditor.readings.records import Explanation
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.rf.roles import RESULTS


def explanations_of(solutions: Mapping[Solution, Solution | None]) -> Iterator[Explanation]:
    """Each solution comes with the best of the rival proposals for its figures."""
    for solution, rival in solutions.items():
        frame, fit = solution.frame, _main(solution)
        if frame.group or (fit and fit.role in RESULTS):
            others = [("", own) for own in (solution.rivals[fit.column] if fit else ()) if str(own) != str(fit)][:1]
            others += [(f"as {rival.frame.layout}: ", other)] if rival and (other := _main(rival)) else []
            layout, second = max(others, key=lambda own: own[1].score, default=("", None))
            runner_up = f"{layout}{second} ({second.score:+.1f})" if second else ""
            place, reading = (fit.column if fit else frame.columns[0]).first.place, str(fit or "no calculation")
            evidence = fit.score if fit else 0
            yield Explanation(place, frame.layout, frame.size, reading, evidence, solution.is_proven, runner_up)


def _main(solution: Solution) -> Fit | None:
    return max(solution.fits.values(), key=lambda fit: (fit.role in RESULTS, fit.score), default=None)
