"""Let the rival proposals for a table's figures compete, and keep those that explain most."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from auditor.cues.headers import column_cues
from auditor.cues.labels import Legend
from auditor.cues.senses import Cue
from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet
from auditor.layouts.group import Group
from auditor.layouts.shapes import likeness, shape_of
from auditor.readings.search.choosing import Solution
from auditor.readings.search.frames import Context, Frame
from auditor.rf.roles import RESULTS, Role

_FOOTER = re.compile(r"[^\d.:=]{0,80}")
_LEAST_LABELLED = 2
_MOST_PROPOSALS = 40
_SURER_LAYOUT = 0.05  # between equals, the earlier proposal wins
_ALIKE = 1.2


@dataclass(frozen=True, slots=True)
class Cuer:
    """Gives a proposal's columns their cues. Of the `corrected` figures, those `alone` leave their column as it is."""

    sheet: Sheet
    legend: Legend
    topics: frozenset[str]
    corrected: Mapping[Figure, Cue]
    alone: set[Figure]
    known: dict[Group, list[Cue]] = field(default_factory=dict)

    def cues(self, group: Group) -> list[Cue]:
        if group not in self.known:
            columns = [(slot.filled, " ".join(self.sheet[span] for span in slot.label)) for slot in group.slots]
            after = "cells" not in group.layout and _FOOTER.match(self.sheet.text, max(c[-1].end for c, _ in columns))
            around = self.sheet[group.header], after[0] if after else ""
            self.known[group] = cues = column_cues(columns, group.trust, around, self.legend, self.topics)
            for at, (column, _) in enumerate(columns) if self.corrected else ():
                said = (self.corrected.get(own) for own in column if own not in self.alone or group.size == 1)
                cues[at] = next(filter(None, said), cues[at])
        return self.known[group]

    def by_figure(self, group: Group) -> dict[Figure, Cue]:
        return {figure: cue for slot, cue in zip(group.slots, self.cues(group), strict=True) for figure in slot.filled}

    def parted(self, group: Group) -> Iterator[Group]:
        """A record in which one figure was corrected is read apart from the others."""
        rows = range(group.size if self.alone else 0)
        apart = [[row] for row in rows if any(slot.figures[row] in self.alone for slot in group.slots)]
        others = [row for row in rows if [row] not in apart]
        yield from map(group.of_rows, filter(None, (others, *apart))) if apart else [group]


def choose_tables(proposals: Iterable[Group], cuer: Cuer, context: Context) -> dict[Solution, Solution | None]:
    """Each with its runner-up. No figure ends in two; once a proposal is proven, its figures need no other."""
    worths: dict[Solution, float] = {}
    proven: set[Figure] = set()
    seen: set[object] = set()
    for group in (part for whole in proposals for part in cuer.parted(whole)):
        key = (cells := tuple(slot.figures for slot in group.slots)), any(slot.label for slot in group.slots)
        if key in seen or proven.issuperset(group.figures) or context.steps <= 0:
            continue
        seen.add(key)
        frame = Frame(context, group, list(zip(cells, cuer.cues(group), strict=True)))
        solution = Solution(frame, frame.columns)
        worths[solution] = solution.worth - _SURER_LAYOUT * len(worths)
        proven |= frame.figures if (is_settled := _settles_it(solution)) else set()
        if len(worths) == _MOST_PROPOSALS or (is_settled and len(frame.figures) > 20 * _MOST_PROPOSALS):
            break
    ranked = sorted(worths, key=lambda own: -worths[own])
    chosen: dict[Solution, Solution | None] = {}
    for solution in ranked:
        rivals = [own for own in ranked if own is not solution and own.frame.figures & solution.frame.figures]
        if chosen.keys().isdisjoint(rivals) and _is_a_table(solution):
            chosen[solution] = next(iter(rivals), None)
    return dict(sorted(chosen.items(), key=lambda item: item[0].frame.start))


def _settles_it(solution: Solution) -> bool:
    """Whether no rival could do better: it is proven, or its labels and its arithmetic agree."""
    results = [fit for fit in solution.fits.values() if fit.role in (*RESULTS, Role.THRESHOLD)]
    if solution.frame.layout == "cells" and results and _count_labelled(solution.frame) > _LEAST_LABELLED:
        return True
    is_plain = bool(results) and all(fit.cost < 1 and not fit.differing for fit in results) and not solution.unread
    return (solution.is_proven or is_plain) and not any(fit.holes for fit in solution.fits.values())


def _count_labelled(frame: Frame) -> int:
    return sum(own.cue.is_said and own.cue.likeliest.role is not Role.OTHER for own in frame.columns)


def _is_a_table(solution: Solution) -> bool:
    """Without arithmetic or labels to show for it, a proposal leaves its figures to be read as text."""
    frame = solution.frame
    bare, labelled = sum(column.first.unit is None for column in frame.columns), _count_labelled(frame)
    is_marked = frame.is_marked and labelled and frame.size + len(frame.columns) > 3
    return bool(solution.borne_out or is_marked or ("(" in frame.header and bare > 2) or (labelled > 1 and bare))


def adopted(figure: Figure, frames: Sequence[Frame]) -> Cue | None:
    """A bare figure that fell out of its table's rows is probably of the column that it looks like."""
    shape, columns = shape_of(figure), [own for frame in frames if frame.size > 1 for own in frame.columns if own.sense]
    scores = {c: max((likeness(shape, shape_of(own)) for own in c.figures[:30] if own), default=0) for c in columns}
    if (best := max(scores.values(), default=0)) < _ALIKE or figure.is_whole:
        return None
    alike = sorted((own for own in columns if scores[own] > best - 1), key=lambda own: -scores[own])
    costs = {own.sense: 0.3 + 2 * (best - scores[own]) for own in reversed(alike) if own.sense}
    return replace(alike[0].cue, costs=dict(sorted(costs.items(), key=lambda item: item[1])), said=frozenset())
