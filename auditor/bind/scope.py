"""Where a result finds its inputs: its header, its row, the text of its block, and last the rest of the report."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import regex

from auditor import patterns
from auditor.extract.exhibits import Exhibit
from auditor.extract.figures import POWERS, RESULTS, Figure, Role, Row, Table, Tag
from auditor.extract.statements import Topic
from auditor.rf.limits import Rules, Tier

_MAX_CANDIDATES = 8
_LOOK_BACK = 400
_LOOK_BACK_IN_TEXT = 80
_BLOCK_LINES = 16
_MERGED_CELL_REACH = 40
_NOT_NAMES = frozenset({"rf", "eut", "eirp", "erp", "mpe", "fcc", "2", "1", "cm2", "m2", "mhz", "sar"})
_AXES = ({Tag.GENERAL, Tag.OCCUPATIONAL}, {Tag.FCC, Tag.ISED, Tag.EU})


@dataclass(frozen=True, slots=True)
class Candidate:
    figure: Figure
    cost: float = 0
    doubt: str = ""


@dataclass(frozen=True, slots=True)
class Options:
    """What the user decided. `tolerance` is a share; `assumed` supplies inputs that the report leaves out."""

    tolerance: float
    rules: tuple[Rules, ...] = ()
    tier: Tier | None = None
    assumed: tuple[Figure, ...] = ()


@dataclass
class Index:
    """A report's figures by role, in the order printed."""

    exhibit: Exhibit
    options: Options
    rows: dict[Figure, Row] = field(default_factory=dict)
    _by_roles: dict[tuple[Role, ...], list[Figure]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for table in self.exhibit.tables:
            self.enter(table)

    def enter(self, table: Table) -> None:
        for row in table.rows:
            for figure in row.figures:
                self.rows.setdefault(figure, row)

    @cached_property
    def figures(self) -> list[Figure]:
        return sorted(self.exhibit.figures, key=lambda figure: figure.order)

    def of(self, *roles: Role) -> list[Figure]:
        if roles not in self._by_roles:
            self._by_roles[roles] = [figure for figure in self.figures if figure.role in roles]
        return self._by_roles[roles]

    def around(self, roles: tuple[Role, ...], start: int, end: int) -> tuple[list[Figure], list[Figure]]:
        """The figures before `start` and from `end` on, each the nearest first."""
        figures = self.of(*roles)
        first, last = (bisect_left(figures, order, key=lambda figure: figure.order) for order in (start, end))
        return figures[max(first - _LOOK_BACK, 0) : first][::-1], figures[last : last + _LOOK_BACK]

    def mentions(self, topic: Topic) -> bool:
        return topic in self.exhibit.statements.topics


@dataclass
class TableView:
    """A table with what its rows share: its columns by role, and the text around it."""

    table: Table
    context: dict[tuple[Role, ...], list[Candidate]] = field(default_factory=dict)

    @cached_property
    def columns(self) -> dict[str, Figure]:
        """The first figure of each column."""
        return {figure.column: figure for figure in reversed(self.table.figures)}

    @cached_property
    def cells(self) -> list[dict[str, Figure]]:
        return [{figure.column: figure for figure in row.figures} for row in self.table.rows]

    @cached_property
    def filled(self) -> Counter[str]:
        """How many rows have a figure in each column."""
        return Counter(column for row in self.cells for column in row)

    @cached_property
    def label_counts(self) -> Counter[str]:
        return Counter(row.label for row in self.table.rows)

    @cached_property
    def _figures(self) -> frozenset[Figure]:
        return frozenset(self.table.figures)

    def holds(self, figure: Figure) -> bool:
        return figure in self._figures

    @cached_property
    def extent(self) -> tuple[int, int]:
        orders = [figure.order for figure in self.table.figures]
        return min(orders), max(orders) + 1


@dataclass(frozen=True)
class Scope:
    target: Figure
    index: Index
    view: TableView | None = None
    position: int = 0

    @property
    def row(self) -> Row | None:
        return self.view.table.rows[self.position] if self.view else None

    def find(self, *roles: Role) -> list[Candidate]:
        """The candidates for an input, from the nearest place that has any."""
        given = [Candidate(figure) for figure in self.target.given if figure.role in roles]
        if given and (self.view or roles == (Role.DISTANCE,)):
            return given[-1:] if not self.view else given
        found = [*given, *(self.near(*roles) or self.far(*roles))]
        if all(Tag.WEAK in c.figure.tags for c in found) and not (found and roles == (Role.DUTY,)):
            found += [Candidate(c.figure, c.cost + 1, c.doubt) for c in (self.far(*roles) if self.near(*roles) else ())]
            found += [
                Candidate(figure, -0.5) for figure in self.index.options.assumed if figure.role in roles and not found
            ]
        return [
            Candidate(c.figure, c.cost + self.clash(c.figure), c.doubt) for c in found if c.figure is not self.target
        ]

    def near(self, *roles: Role) -> list[Candidate]:
        """From the table itself: the row, cells merged over several rows, and the headers."""
        if self.view is None or self.row is None:
            return []
        found = [Candidate(figure) for figure in self.row.figures if figure.role in roles and figure is not self.target]
        if Role.FREQUENCY in roles and (exact := [c for c in found if Tag.WEAK not in c.figure.tags]):
            return exact
        for column, first in self.view.columns.items():
            if self.row.total and first.role in (*POWERS, Role.DENSITY, Role.DUTY, Role.LOSS, Role.TOLERANCE):
                continue
            if (
                first.role in roles
                and column not in self.view.cells[self.position]
                and column not in self.row.struck
                and column.endswith(".0")
            ):
                found += self._from_neighbours(column, self.view)
        if found:
            return found
        headers = dict.fromkeys(
            given for first in self.view.columns.values() for given in first.given if given.role in roles
        )
        return [Candidate(figure, 0.3) for figure in headers]

    def _from_neighbours(self, column: str, view: TableView) -> Iterable[Candidate]:
        for direction, cost in ((-1, 0.3), (1, 0.6 if view.table.exact else 0.32)):
            for step in range(1, _MERGED_CELL_REACH):
                at = self.position + direction * step
                if not 0 <= at < len(view.cells):
                    break
                if figure := view.cells[at].get(column):
                    lines_apart = 0 if view.table.exact else abs(figure.place.line - self.target.place.line)
                    yield Candidate(figure, cost + 0.05 * lines_apart)
                    break

    def far(self, *roles: Role) -> list[Candidate]:
        """From outside the table or equation."""
        if self.view is None:
            found = self._from_text(roles, self.target.order, self.target.order + 1)
            if roles in ((Role.DISTANCE,), (Role.FREQUENCY,)) and (own := self._in_repeated_block(roles)):
                found = [c for c in found if c.figure in own or c.figure.sentence == self.target.sentence] or found
            return self._ranked(found)
        if roles not in self.view.context:
            self.view.context[roles] = self._from_text(roles, *self.view.extent)
        return self._ranked(self.view.context[roles])

    def _in_repeated_block(self, roles: tuple[Role, ...]) -> list[Figure]:
        """Where one wording is repeated for each radio, and each time gives this input: the target's own."""
        target = self.target
        earlier, later = self.index.around((target.role,), target.order, target.order + 1)
        peers = [f for f in (*earlier[:6][::-1], target, *later[:6]) if _wording(f) == _wording(target)]
        blocks = {}
        for start, peer in zip([-1, *(peer.order for peer in peers)], peers, strict=False):
            before, _ = self.index.around(roles, peer.order, peer.order)
            nearby = (f for f in before[:4] if f.order > start and peer.place.line - f.place.line < _BLOCK_LINES)
            blocks[peer] = [figure for figure in nearby if Tag.WEAK not in figure.tags]
        own = blocks.pop(target)
        repeated = {_wording(figure) for figures in blocks.values() for figure in figures}
        return own if own and _wording(own[0]) in repeated else []

    def _from_text(self, roles: tuple[Role, ...], start: int, end: int) -> list[Candidate]:
        family = POWERS if roles[0] in POWERS else roles
        before, after = self.index.around(family, start, end)
        if self.view is None:
            before, after = before[:_LOOK_BACK_IN_TEXT], after[:_LOOK_BACK_IN_TEXT]
        dividers = (self.target.role,) if self.view is None and self.target.role in RESULTS else RESULTS
        earlier, later = self.index.around(dividers, start, end)
        found: list[Candidate] = []
        blocks_back = 0
        bounds = iter(
            figure.order for figure in earlier if figure.lane == self.target.lane and Tag.WEAK not in figure.tags
        )
        bound = next(bounds, -1)
        for figure in before:
            if figure.order < bound:
                if (
                    any(Tag.WEAK not in c.figure.tags and c.figure.lane == self.target.lane for c in found)
                    and family != (Role.FREQUENCY,)
                    and family != (Role.LIMIT,)
                    and not (self.view and family == POWERS and figure in self.index.rows)
                ):
                    break
                blocks_back += 1
                while figure.order < bound:
                    bound = next(bounds, -1)
            found.append(Candidate(figure, 0.2 + min(blocks_back, 4) * 0.4 + 0.01 * min(len(found), 20)))
        limit = (
            later[0].order
            if later and found and family not in ((Role.DISTANCE,), (Role.LIMIT,), (Role.FREQUENCY,))
            else float("inf")
        )
        trailing = self.view is not None or family != POWERS or not any(Tag.WEAK not in c.figure.tags for c in found)
        for count, figure in enumerate(after):
            same_sentence = (
                self.view is None and figure.sentence == self.target.sentence and figure not in self.index.rows
            )
            own_limit = family == (Role.LIMIT,) and self._closes_block(figure, before)
            if figure.order < limit and (same_sentence or trailing):
                found.append(Candidate(figure, (0.1 if same_sentence or own_limit else 0.9) + 0.02 * min(count, 20)))
        return self._in_own_block([candidate for candidate in found if candidate.figure.role in roles])

    def _closes_block(self, limit: Figure, before: Sequence[Figure]) -> bool:
        """Whether a limit stands on the line after a result, with none as near above it."""
        line = self.target.place.line
        return self.view is None and limit.place.line == line + 1 and all(f.place.line < line - 3 for f in before[:1])

    def _in_own_block(self, found: list[Candidate]) -> list[Candidate]:
        """Of two fields with one label on one line, only that of the target's own block counts."""
        own = {_field_key(c.figure) for c in found if c.figure.lane == self.target.lane and Tag.FIELD in c.figure.tags}
        return [c for c in found if self.view or c.figure.lane == self.target.lane or _field_key(c.figure) not in own]

    def _ranked(self, found: Sequence[Candidate]) -> list[Candidate]:
        """One candidate for each value; those for the same band or mode first."""
        best: dict[tuple[object, ...], Candidate] = {}
        largest: defaultdict[str, float] = defaultdict(lambda: float("-inf"))
        found = self._of_own_channel(found)
        for candidate in found:
            largest[candidate.figure.column] = max(largest[candidate.figure.column], candidate.figure.number.value)
        for candidate in found:
            figure = candidate.figure
            cost = (
                candidate.cost
                + 0.7 * (Tag.WEAK in figure.tags)
                + 0.5 * (figure.lane != self.target.lane)
                + 0.5 * (Tag.EXAMPLE in figure.tags)
                + self._strangeness(figure)
            )
            if figure in self.index.rows and figure.number.value < largest[figure.column]:
                cost += 0.25
            key = (
                figure.role,
                figure.unit,
                figure.number.value,
                figure.number.low,
                figure.number.tolerance,
                figure.tags & (_AXES[0] | _AXES[1]),
            )
            if key not in best or cost < best[key].cost:
                best[key] = Candidate(figure, cost)
        ranked = sorted(best.values(), key=lambda candidate: candidate.cost)
        rivals = [
            c
            for c in ranked
            if c.figure.unit is ranked[0].figure.unit
            and c.figure.role is ranked[0].figure.role
            and c.cost < ranked[0].cost + 0.65
            and c.figure.tags ^ ranked[0].figure.tags <= {Tag.FIELD, Tag.OWN_TIER}
        ]
        in_other_tables = any(c.figure in self.index.rows for c in rivals)
        doubt = (
            f"the report prints several values for the {rivals[0].figure.role.replace('_', ' ')}"
            if len(rivals) > (1 if in_other_tables else 2)
            else ""
        )
        return [Candidate(c.figure, c.cost, doubt) for c in ranked[:_MAX_CANDIDATES]]

    def _of_own_channel(self, found: Sequence[Candidate]) -> Sequence[Candidate]:
        """Where another table has a row for this very frequency, its rows for other frequencies do not count."""
        own = _frequencies_of(self.row)
        if not own or not found or found[0].figure.role not in POWERS:
            return found
        others = [_frequencies_of(self.index.rows.get(candidate.figure)) for candidate in found]
        return [c for c, other in zip(found, others, strict=True) if other in (own, ())] if own in others else found

    def _strangeness(self, figure: Figure) -> float:
        """Below zero where a figure is printed for this row's frequency or mode, above where for another."""
        own_row, other_row = self.row, self.index.rows.get(figure)
        own = [f for f in (own_row.figures if own_row else self.target.given) if f.role is Role.FREQUENCY]
        other = [f for f in (other_row.figures if other_row else figure.given) if f.role is Role.FREQUENCY]
        score = 0.0
        if own and other and figure.role is not Role.FREQUENCY:
            gap = min(_frequency_gap(a, b) for a in own for b in other)
            score += -0.7 if gap == 0 else -0.4 if gap < 0.06 else 0.7
        names = _names(own_row.group if own_row else self.target.label)
        others = _names(other_row.group if other_row else figure.label)
        if shared := names & others:
            score -= 0.7 + 0.7 * (len(shared) > 1 or names == others)
        return score

    def clash(self, figure: Figure) -> float:
        """The cost of pairing figures that are for different tiers or countries."""
        cost = 0.0
        for axis in _AXES:
            own, other = self.target.tags & axis, figure.tags & axis
            if own and other:
                cost += -0.3 if own & other else 1.5
        return cost

    def siblings(self) -> list[list[Row]]:
        """Sets of rows that a result may stand for together: its merged cell's rows, or those above a total."""
        if self.view is None or self.row is None:
            return []
        rows, cells = self.view.table.rows, self.view.cells

        def shares_result(at: int) -> bool:
            return 0 <= at < len(rows) and cells[at].get(self.target.column, self.target) is self.target

        first = last = self.position
        while shares_result(first - 1) and self.position - first < 8:
            first -= 1
        while shares_result(last + 1) and last - self.position < 8:
            last += 1
        spans = {(first, last), (self.position, last), (first, self.position)}
        spans |= {
            (self.position - reach, self.position + reach)
            for reach in (1, 2)
            if first <= self.position - reach and self.position + reach <= last
        }
        groups = [
            list(rows[start : end + 1])
            for start, end in sorted(spans, key=lambda span: span[0] - span[1])
            if end > start and not any(row.total for row in rows[start : end + 1])
        ]
        if self.row.total or not any(figure.role in POWERS for figure in self.row.figures):
            start = self.position
            while start > max(self.position - 12, 0) and not rows[start - 1].total:
                start -= 1
            groups += [list(rows[top : self.position]) for top in range(start, self.position - 1)]
        return groups


def _frequencies_of(row: Row | None) -> tuple[tuple[float, float], ...]:
    figures = row.figures if row else ()
    return tuple(frequency_range(f) for f in figures if f.role is Role.FREQUENCY and Tag.WEAK not in f.tags)


def _wording(figure: Figure) -> tuple[object, ...]:
    return figure.lane, *figure.label.lower().split()[-2:]


def _field_key(figure: Figure) -> tuple[object, ...]:
    return figure.place.line, figure.label, figure.unit


def _frequency_gap(a: Figure, b: Figure) -> float:
    (a_low, a_high), (b_low, b_high) = frequency_range(a), frequency_range(b)
    return max(a_low - b_high, b_low - a_high, 0) / max(a_high, b_high, 1e-9)


def frequency_range(figure: Figure) -> tuple[float, float]:
    """In MHz. Without a unit, a small number is in GHz."""
    number = figure.number
    scale = figure.unit.scale if figure.unit else 1000 if number.value < 10 else 1
    if (scale == 1000 and number.value > 400) or (scale == 1 and 2.4 <= number.value <= 2.5):
        scale = 1000 / scale  # MHz under a GHz header, or the reverse
    return (number.value if number.low is None else number.low) * scale, number.value * scale


@lru_cache(maxsize=4096)
def _names(label: str) -> frozenset[str]:
    """The names of modes, bands and antennas in a label: its words with digits, and its acronyms."""
    found = patterns.findall(
        r"(?i:band|ant\w*|chain) ?\d+|\w*\d[\w.]*|\b[A-Z][A-Za-z]?[A-Z]\w*|(?i:wi-?fi|bluetooth|zigbee|lora)",
        label[:160],
    )
    return frozenset(regex.sub(r"\W", "", name).lower() for name in found) - _NOT_NAMES
