"""Let the rival proposals for a table's figures compete, and keep those that explain most."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from auditor.cues.headers import column_cues
from auditor.cues.labels import Legend
from auditor.cues.senses import Cue
from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet
from auditor.layouts.group import Group
from auditor.readings.search.choosing import Solution, solve
from auditor.readings.search.frames import Context, Frame
from auditor.rf.roles import RESULTS, Role

_FOOTER = re.compile(r"[^\d.:=]{0,80}")
_LEAST_LABELLED = 2
_MOST_PROPOSALS = 40
_SURER_LAYOUT = 0.05  # between equals, the earlier proposal wins


@dataclass(frozen=True, slots=True)
class Cuer:
    """Gives a proposal's columns their cues. `corrected` has each correction, and whether its column goes with it."""

    sheet: Sheet
    legend: Legend
    topics: frozenset[str]
    corrected: Mapping[Figure, tuple[Cue, bool]]
    known: dict[Group, list[Cue]]

    def cues(self, group: Group) -> list[Cue]:
        if group not in self.known:
            labels = [" ".join(self.sheet[span] for span in slot.label) for slot in group.slots]
            columns = [slot.filled for slot in group.slots]
            end = max(column[-1].end for column in columns)
            after = None if "cells" in group.layout else _FOOTER.match(self.sheet.text, end)
            footer = after[0] if after else ""
            cues = column_cues(columns, labels, group.trust, self.sheet[group.header], footer, self.legend, self.topics)
            for at, column in enumerate(columns) if self.corrected else ():
                said = (self.corrected[figure] for figure in column if figure in self.corrected)
                cues[at] = next((cue for cue, is_whole in said if is_whole or group.size == 1), cues[at])
            self.known[group] = cues
        return self.known[group]

    def parted(self, group: Group) -> Iterator[Group]:
        """A record in which one figure was corrected is read apart from the others."""
        alone = {figure for figure, (_, is_whole) in self.corrected.items() if not is_whole}
        apart = (
            [row for row in range(group.size) if any(slot.figures[row] in alone for slot in group.slots)]
            if alone
            else []
        )
        for rows in (
            ([row for row in range(group.size) if row not in apart], *([row] for row in apart)) if apart else ()
        ):
            slots = (replace(slot, figures=tuple(slot.figures[row] for row in rows)) for slot in group.slots)
            names, tails = (tuple(spans[row] for row in rows) for spans in (group.names, group.tails))
            if rows:
                yield replace(group, slots=tuple(slot for slot in slots if slot.filled), names=names, tails=tails)
        if not apart:
            yield group


@dataclass(frozen=True, slots=True)
class Chosen:
    solution: Solution
    runner_up: Solution | None


def choose_tables(proposals: Iterable[Group], cuer: Cuer, context: Context) -> list[Chosen]:
    """No figure ends in two of the chosen groups. Once a proposal is proven, its figures need no other."""
    solutions: list[Solution] = []
    proven: set[Figure] = set()
    seen: set[tuple[object, ...]] = set()
    for group in (part for whole in proposals for part in cuer.parted(whole)):
        key = tuple(slot.figures for slot in group.slots)
        labelled = key, any(slot.label for slot in group.slots)
        if labelled in seen or proven.issuperset(group.figures) or context.steps <= 0:
            continue
        seen.add(labelled)
        frame = Frame(context, group, list(zip(key, cuer.cues(group), strict=True)))
        solutions.append(solution := solve(frame, frame.columns))
        if _settles_it(solution):
            proven |= frame.figures
            if len(frame.figures) > 20 * _MOST_PROPOSALS:
                break
        if len(solutions) == _MOST_PROPOSALS:
            break
    worths = {id(own): own.worth - _SURER_LAYOUT * at for at, own in enumerate(solutions)}
    ranked = sorted(solutions, key=lambda own: -worths[id(own)])
    chosen: list[Chosen] = []
    taken: set[Figure] = set()
    for solution in ranked:
        figures = solution.frame.figures
        if taken.isdisjoint(figures) and _is_a_table(solution):
            taken |= figures
            rivals = (own for own in ranked if own is not solution and not figures.isdisjoint(own.frame.figures))
            chosen.append(Chosen(solution, next(rivals, None)))
    return chosen


def _settles_it(solution: Solution) -> bool:
    """Whether no rival could do better: it is proven, or its labels and its arithmetic agree."""
    fits = solution.fits.values()
    results = [fit for fit in fits if fit.sense.role in (*RESULTS, Role.THRESHOLD)]
    is_plain = bool(results) and all(fit.cost < 1 and not fit.differing for fit in results) and not solution.unread
    is_marked = solution.frame.group is not None and solution.frame.group.layout == "cells"
    if is_marked and results and _count_labelled(solution) > _LEAST_LABELLED:
        return True
    return (solution.is_proven or is_plain) and not any(fit.holes for fit in fits)


def _count_labelled(solution: Solution) -> int:
    cues = (column.cue for column in solution.frame.columns)
    return sum(cue.likeliest in cue.said and cue.likeliest.role is not Role.OTHER for cue in cues)


def _is_a_table(solution: Solution) -> bool:
    """Without arithmetic or labels to show for it, a proposal leaves its figures to be read as text."""
    frame = solution.frame
    assert frame.group is not None
    bare = [column for column in frame.columns if column.first.unit is None]
    labelled = _count_labelled(solution)
    is_marked = "cells" in frame.group.layout and labelled > 0 and frame.size + len(frame.columns) > 3
    has_header = "(" in frame.context.sheet[frame.group.header] and len(bare) > 2
    return bool(solution.borne_out) or is_marked or has_header or (labelled >= _LEAST_LABELLED and bool(bare))
