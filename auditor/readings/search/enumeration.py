"""Every route to one figure's value that is not far dearer than the cheapest."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import attrgetter

from auditor.cues.senses import Sense
from auditor.readings.options import plan_for
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column, Leaf, Route, over
from auditor.rf.formulas import MOBILE_SEPARATION_CM
from auditor.rf.laws import FACTOR_LAWS, Law
from auditor.rf.roles import FACTORS, POWERS, REGULATED, RESULTS, Role

_BEAM, _WIDE_BEAM = 24, 160
_HOPELESS = 9.0
_BLOCK = 250  # characters
_LEFT_OUT = 1.2  # a factor that is printed for the figure, and is not applied
_PUT_IN = 1.5  # one that is applied although the power seems to include it
_EARLIER_STAGE = 0.5  # for each column of the same kind that stands nearer to the result
_NEVER = 20.0
_GAIN_UNUSED = 5.0
_LATE_GAIN = 5.0  # one that is printed after its result
_UNLIKE = 4.0
_OTHER_TIER = 1.5  # a limit that is not called occupational, for a result that is
_INCLUDED_BY = {Role.TOLERANCE: "tune-up", Role.DUTY: "average", Role.LOSS: "net", Role.CHAINS: "total"}
_RESTATED = (*POWERS, Role.GAIN)
by_cost = attrgetter("cost")


class Search:
    """`reach` is how much dearer than the cheapest a route may be, and `budget` how dear, in log odds."""

    def __init__(self, frame: Frame, target: Column, sense: Sense, reach: float, budget: float = math.inf) -> None:
        self.frame, self.context, self.target, (self.role, self.unit) = frame, frame.context, target, sense
        self.reach, self.budget = reach, min(budget, _HOPELESS)
        self.regime = self.context.regime(target.cue.tags, self.unit)
        self.plan = plan_for(self.regime, frame.roles)
        self._leaves_of: dict[tuple[Role, bool | None], list[Leaf]] = {}
        self._found: dict[tuple[Role, bool | None], list[Route]] = {}
        self._open = [self.role]

    def routes(self) -> list[Route]:
        laws = ((law, cost) for law, cost in self.plan.laws(self.role) if law.takes != (Role.MAX_GAIN,))
        found = [route for law, cost in laws for route in self._by_law(law, cost, _WIDE_BEAM)]
        if self.role is Role.GAIN:  # one that only equals another shows no law, so its conversion comes first
            found += [own.plus(0.7 * (own.sense.unit is self.unit)) for own in self._leaves(self.role)]
        elif self.role in POWERS:
            found += self._printed(self.role, None)
        elif self.role in RESULTS:
            found += [own.plus(1.5) for own in self._leaves(self.role) if self._is_just_before(own)]
        return self._best(found, _WIDE_BEAM)

    def inputs(self, role: Role, portable: bool | None = None) -> list[Route]:
        """A role as it is printed, or as a step that the report took without printing it."""
        if (key := (role, portable if role is Role.DISTANCE else None)) in self._found:
            return self._found[key]
        found = self._printed(*key) if role in self.frame.roles else []
        if role not in self._open and (laws := self.plan.laws(role, True)):
            self._open.append(role)
            # A printed limit is likelier meant than the rule's, unless the record has a frequency of its own.
            is_remote = role in REGULATED and not self.frame.has(Role.FREQUENCY)
            dearest = min(map(by_cost, found), default=self.budget) + self.reach + 3 * self.frame.has_working
            for law, cost in laws:
                goes_round = any(own in law.takes for own in self._open[:-1] if own not in RESULTS)
                if (extra := cost + 0.8 * is_remote + 0.2) < dearest and not goes_round:
                    found += self._by_law(law, extra, _BEAM)
            self._open.pop()
        self._found[key] = self._best(found, _BEAM)
        return self._found[key]

    def _best(self, routes: list[Route], most: int) -> list[Route]:
        routes.sort(key=by_cost)
        floor = next((route.cost for route in routes if not route.guess), routes[0].cost if routes else 0)
        return [route for route in routes[:most] if route.cost <= min(floor + self.reach, self.budget)]

    def _by_law(self, law: Law, cost: float, most: int) -> list[Route]:
        if law.model == "several":
            return list(self._of_several(law, cost))
        if (law.model == "unit-gain" and self._has_gain) or (Role.BAND in law.takes and self.frame.has(Role.FREQUENCY)):
            return []
        is_either = law.exemption is not None and law.exemption.name.startswith("sar-based")
        portable = None if is_either else law.holds is not None and law.holds.cm[1] <= MOBILE_SEPARATION_CM
        # The scarcest input is the last, so a law that does not apply costs little.
        if not all(options := [self.inputs(role, portable) for role in law.takes[:0:-1]][::-1]):
            return []
        first = [[own for own in self.inputs(role) if own.column or not law.limit] for role in law.takes[:1]]
        partial: list[tuple[float, int, tuple[Route, ...]]] = [(0.0, 0, ())]
        for routes in (*first, *options):
            ceiling = partial[0][0] + routes[0].cost + self.reach + 0.5 if routes and partial else 0
            partial = [
                (so_far + route.cost, mask | route.mask, (*taken, route))
                for so_far, mask, taken in partial
                for route in routes
                if so_far + route.cost <= min(ceiling, self.budget + 1 - cost) and not mask & route.mask
            ]
            self.context.steps -= len(partial) // 4
            partial = sorted(partial, key=lambda own: own[0])[:most]
        return [over(law, arguments, cost) for _, _, arguments in partial]

    def _of_several(self, law: Law, cost: float) -> Iterator[Route]:
        """Columns of one kind that stand side by side, one for each antenna."""
        count, is_listed = len(law.takes), "chains" in self.regime.topics and self.frame.group is None
        leaves = self._leaves(law.gives) if is_listed or len(self.frame.columns) > count else []
        by_column = {own.column: own for own in leaves[::-1] if own.cost < 3 and not own.column.first.operand}
        leaves = sorted(by_column.values(), key=lambda own: own.column.first.start)
        for alike in ([own for own in leaves if own.sense == sense] for sense in {own.sense: 0 for own in leaves}):
            for taken in (alike[start : start + count] for start in range(len(alike) - count + 1)):
                # Only the cheapest place counts, but each column must be of this kind.
                step, doubt = over(law, taken, cost), sum(1 - own.column.chance(law.gives) for own in taken)
                step.cost = cost + min(map(by_cost, taken)) + _UNLIKE * doubt
                yield step

    @cached_property
    def _has_gain(self) -> bool:
        """A gain under 0 dBi is often taken as 0 dBi."""
        gains = (own for own in self._leaves(Role.GAIN) if own.cost < 1.5 + 2.5 * self.frame.has_working)
        return any(term and term.value.value > 1 for own in gains for term in map(own.term, self.frame.sample))

    def _skips_the_gain(self, leaf: Leaf) -> bool:
        """Whether it takes a power as radiated on no word of the report's, beside a gain that it leaves unused."""
        is_guessed = leaf.sense.role is not Role.POWER and leaf.column.chance(Role.EIRP, Role.ERP) < 0.25
        return is_guessed and self.role in RESULTS and "no-gain" not in self.regime.topics and self._has_gain

    def _printed(self, role: Role, portable: bool | None) -> list[Route]:
        leaves = self._leaves(role, portable)
        if role in REGULATED and self.regime.tags & {"general", "occupational"} == {"occupational"}:
            return [own.plus(_OTHER_TIER * ("occupational" not in own.column.cue.tags)) for own in leaves]
        if role not in POWERS:
            return list(leaves)
        powers = self._best([own.plus(_GAIN_UNUSED * self._skips_the_gain(own)) for own in leaves], _BEAM)
        for factor in filter(self.plan.gives, FACTORS if powers else ()):
            powers = self._with_factor(powers, factor)
        return powers

    def _leaves(self, role: Role, portable: bool | None = None) -> list[Leaf]:
        frame, target = self.frame, self.target
        if (role, portable) not in self._leaves_of:
            # Nearly any number is a frequency at which some limit holds.
            is_chance = role is Role.FREQUENCY and frame.has_working and self.role is Role.SAFE_DISTANCE
            inner = (own for own in frame.own_leaves(role) if not (own.column.sources & target.bit or is_chance))
            found = [own.plus(0 if frame.has_working else self._cost_of_place(own)) for own in inner]
            found += filter(self._may_precede, frame.outer_leaves(role, target, self.role, portable))
            self._leaves_of[role, portable] = sorted((own for own in found if own.column is not target), key=by_cost)
        return self._leaves_of[role, portable]

    def _may_precede(self, leaf: Leaf) -> bool:
        """In text, a power follows from the figures before it. Of twins, the one in decibels is the source."""
        figure, own = leaf.column.first, self.target.first
        if self.role not in _RESTATED or self.frame.group:
            return True
        if self.role in (Role.POWER, Role.GAIN) and figure.is_twin_of(own):
            return (bool(leaf.sense.unit.decibels), own.twin is figure) > (bool(self.unit.decibels), False)
        return figure.start < own.start or leaf.sense.role not in (*_RESTATED, *RESULTS, Role.MAX_GAIN)

    def _cost_of_place(self, leaf: Leaf) -> float:
        """Each link is held against the figures printed just before it."""
        (role, unit), at, own = leaf.sense, leaf.column.position, self.target.position
        is_its_twin = role is self.role in (Role.POWER, Role.GAIN) and self.target.first.twin is leaf.column.first
        # Beside a whole column of frequencies, one in a few rows is part of their names, and is no other row's.
        whole = (other for other in self.frame.columns if role is Role.FREQUENCY and all(other.figures))
        lacking = (a and not b for a, b in zip(self.target.figures, leaf.column.figures, strict=True))
        is_a_name = any(other.chance(role) > 0.5 for other in whole) and any(lacking)
        if is_a_name or (is_its_twin and self.unit.decibels > unit.decibels):
            return _NEVER
        if at > own:
            is_source = role is self.role and unit.decibels > self.unit.decibels and at == own + 1
            is_free = is_source or self.role not in _RESTATED or role not in (*POWERS, self.role)
            late = _LATE_GAIN * (role is Role.GAIN and self.role in RESULTS)
            return 0.05 * (at - own) + 0.3 * (role in POWERS) + late + _NEVER * (not is_free)
        kinds = POWERS if role in POWERS else (role,)
        nearer = sum(other.chance(*kinds) > 0.5 and not other.first.twin for other in self.frame.columns[at + 1 : own])
        return _EARLIER_STAGE * nearer + 0.01 * (own - at) + 0.05 * bool(unit.decibels)

    def _is_just_before(self, leaf: Leaf) -> bool:
        """The same result in another unit."""
        is_next = self.frame.group is not None and 0 <= leaf.column.position == self.target.position - 1
        return (is_next or self.target.first.twin is leaf.column.first) and leaf.sense.unit is not self.unit

    def _with_factor(self, powers: Sequence[Route], role: Role) -> list[Route]:
        factors = [route for route in self.inputs(role)[:3] if route.cost < 3 and self._does_something(route)]
        found = []
        for power in powers:
            dues = [(own, self._is_due(power.leaves()[0], own.leaves()[-1].column, role)) for own in factors]
            found.append(power.plus(_LEFT_OUT * any(is_due and own.cost < 1.5 for own, is_due in dues)))
            for law in (law for law in FACTOR_LAWS if dues and law.takes[1] is role):
                for factor, is_due in dues:
                    if not factor.mask & power.mask and not (role is Role.TOLERANCE and power.has_tolerance):
                        is_split = any("split" in own.column.cue.tags for own in factor.leaves())
                        cost = (1 - law.cost if is_split else law.cost) if role is Role.CHAINS else 0
                        found.append(over(law, (power, factor), cost + _PUT_IN * (not is_due)))
        return self._best(found, _BEAM) if factors else found

    def _does_something(self, factor: Route) -> bool:
        terms = map(factor.term, self.frame.sample)
        return any(term and abs(term.value.value - 1) > 1e-9 and term.value.value > 0 for term in terms)

    def _is_due(self, power: Leaf, factor: Column, role: Role) -> bool:
        """Whether the power has yet to be multiplied by this factor."""
        source, figure, is_table = power.column, factor.first, self.frame.group is not None
        if figure.start < 0 or figure.operand:
            return True
        if factor.is_own and source.is_own:
            if factor.position > self.target.position and self.role in _RESTATED:
                return False
            precedes, has_another = factor.position < source.position, self.frame.has(*POWERS, before=factor.position)
        else:
            precedes, start = figure.start < source.first.start, figure.start
            has_another = not is_table and bool(self.context.scope.between(Role.POWER, start - _BLOCK, start))
            is_included = role is Role.TOLERANCE and (precedes or "including" in factor.cue.tags)
            if start > self.target.first.start or (figure.implied and not is_table) or is_included:
                return False
            if is_table and not factor.is_own:
                varies = role is not Role.TOLERANCE and len(set(factor.figures)) > 1
                return varies and self.role in RESULTS and "average" not in source.cue.tags
        if role is Role.REFLECTION:
            return self.role not in _RESTATED
        is_radiated = power.sense.role is not Role.POWER and role is not Role.DUTY
        is_tagged = not source.cue.tags.isdisjoint((_INCLUDED_BY[role], "including"))
        return not (precedes and (has_another or is_radiated or is_tagged)) and not (is_tagged and not factor.is_own)
