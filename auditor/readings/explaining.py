"""Each group's chosen reading in words, with its evidence and the runner-up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from auditor.readings.records import Explanation
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.tables import Chosen
from auditor.rf.roles import RESULTS


def explanations_of(tables: Sequence[Chosen], prose: Iterable[Solution]) -> list[Explanation]:
    pairs = [*((own.solution, own.runner_up) for own in tables), *((own, None) for own in prose)]
    found = [explanation for solution, rival in pairs if (explanation := _explanation(solution, rival))]
    return sorted(found, key=lambda own: (own.place.line, own.place.column))


def _main(solution: Solution) -> Fit | None:
    return max(solution.fits.values(), key=lambda fit: (fit.sense.role in RESULTS, fit.score), default=None)


def _explanation(solution: Solution, rival: Solution | None) -> Explanation | None:
    frame, fit = solution.frame, _main(solution)
    if frame.group is None and (fit is None or fit.sense.role not in RESULTS):
        return None
    second = next((own for own in solution.rivals[fit.column] if _reading(own) != _reading(fit)), None) if fit else None
    runner_up = f"{_reading(second)} ({second.score:+.1f})" if second else ""
    if rival and (other := _main(rival)) and (second is None or other.score > second.score):
        runner_up = f"as {_layout(rival)}: {_reading(other)} ({other.score:+.1f})"
    place = (fit.column if fit else frame.columns[0]).first.place
    reading = _reading(fit) if fit else "no calculation"
    return Explanation(
        place, _layout(solution), frame.size, reading, fit.score if fit else 0, solution.is_proven, runner_up
    )


def _layout(solution: Solution) -> str:
    frame = solution.frame
    return frame.group.layout if frame.group else "equation" if frame.has_working else "text"


def _reading(fit: Fit) -> str:
    role, unit = fit.sense
    return f"{role.public}{f' in {unit.symbol}' if unit.symbol else ''} = {fit.route}"
