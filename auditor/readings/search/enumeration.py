"""Every route to one figure's value that is not far dearer than the cheapest."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from operator import attrgetter

from auditor.cues.senses import Sense
from auditor.readings.options import plan_for
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column, Route, over
from auditor.rf.formulas import MOBILE_SEPARATION_CM
from auditor.rf.laws import FACTOR_LAWS, Law
from auditor.rf.roles import FACTORS, POWERS, REGULATED, RESULTS, Role

_BEAM = 24
_WIDE_BEAM = 160
_HOPELESS = 9.0
_BLOCK = 250  # characters
_LEFT_OUT = 1.2  # a factor that is printed for the figure, and is not applied
_PUT_IN = 1.5  # one that is applied although the power seems to include it
_EARLIER_STAGE = 0.5  # for each column of the same kind that stands nearer to the result
_FROM_THE_RIGHT = 20.0
_GAIN_UNUSED = 5.0
_LATE_GAIN = 5.0  # one that is printed after its result
_UNLIKE = 4.0
_OTHER_TIER = 1.5  # a limit that is not called occupational, for a result that is
_INCLUDED_BY = {Role.TOLERANCE: "tune-up", Role.DUTY: "average", Role.LOSS: "net", Role.CHAINS: "total"}
_RESTATED = (*POWERS, Role.GAIN)
_by_cost = attrgetter("cost")


class Search:
    """`reach` is how much dearer than the cheapest a route may be, and `budget` how dear, in log odds."""

    def __init__(self, frame: Frame, target: Column, sense: Sense, reach: float, budget: float = math.inf) -> None:
        self.frame, self.target, self.sense, self.reach = frame, target, sense, reach
        self.budget = min(budget, _HOPELESS)
        self.regime = frame.context.regime(target.cue, sense)
        self.plan = plan_for(self.regime, frame.roles)
        self._leaves_of: dict[tuple[Role, bool | None], list[Route]] = {}
        self._gain: bool | None = None
        self._found: dict[tuple[Role, bool | None], list[Route]] = {}
        self._open: list[Role] = [sense.role]

    def routes(self) -> list[Route]:
        role = self.sense.role
        found = [
            route
            for law, cost in self.plan.laws(role)
            if law.takes != (Role.MAX_GAIN,)
            for route in self._by_law(law, cost, _WIDE_BEAM)
        ]
        if role in _RESTATED:
            # A gain that only equals another shows no law, so its conversion comes first.
            own = self._printed(role, None)
            found += [each.plus(0.7 * (role is Role.GAIN and each.sense == self.sense)) for each in own]
        elif role in RESULTS:
            found += [own.plus(1.5) for own in self._leaves(role, None) if self._is_just_before(own)]
        return self._best(found, _WIDE_BEAM)

    def inputs(self, role: Role, portable: bool | None = None) -> list[Route]:
        """A role as it is printed, or as a step that the report took without printing it."""
        key = role, portable if role is Role.DISTANCE else None
        if key in self._found:
            return self._found[key]
        found = self._printed(*key) if role in self.frame.roles else []
        if role not in self._open and (laws := self.plan.laws(role, True)):
            self._open.append(role)
            # A printed limit is likelier meant than the rule's, unless the record has a frequency of its own.
            is_remote = role in REGULATED and all(own.chance(Role.FREQUENCY) < 0.5 for own in self.frame.columns)
            cheapest = min((route.cost for route in found), default=self.budget)
            for law, cost in laws:
                extra = cost + 0.8 * is_remote + 0.2
                goes_round = any(own in law.takes for own in self._open[:-1] if own not in RESULTS)
                if extra < cheapest + self.reach + 3 * self.frame.has_working and not goes_round:
                    found += self._by_law(law, extra, _BEAM)
            self._open.pop()
        self._found[key] = self._best(found, _BEAM)
        return self._found[key]

    def _best(self, routes: list[Route], most: int) -> list[Route]:
        routes.sort(key=_by_cost)
        floor = next((route.cost for route in routes if not route.guess), routes[0].cost if routes else 0)
        return [route for route in routes[:most] if route.cost <= min(floor + self.reach, self.budget)]

    def _by_law(self, law: Law, cost: float, most: int) -> Iterator[Route]:
        if law.model == "several":
            yield from self._of_several(law, cost)
            return
        if law.model == "unit-gain" and self._has_gain():
            return
        portable = law.holds.cm[1] <= MOBILE_SEPARATION_CM if law.holds else False
        is_either = law.exemption is not None and law.exemption.name.startswith("sar-based")
        partial: list[tuple[float, int, tuple[Route, ...]]] = [(0.0, 0, ())]
        # The scarcest input is the last, so a law that does not apply costs little.
        options = [self.inputs(role, None if is_either else portable) for role in law.takes[:0:-1]][::-1]
        if not all(options):
            return
        if Role.BAND in law.takes and any(own.chance(Role.FREQUENCY) > 0.5 for own in self.frame.columns):
            return
        first = [own for own in self.inputs(law.takes[0]) if own.column or not law.limit] if law.takes else []
        for routes in [first, *options] if law.takes else ():
            ceiling = partial[0][0] + routes[0].cost + self.reach + 0.5 if routes and partial else 0
            partial = [
                (so_far + route.cost, mask | route.mask, (*taken, route))
                for so_far, mask, taken in partial
                for route in routes
                if so_far + route.cost <= min(ceiling, self.budget + 1 - cost) and not mask & route.mask
            ]
            self.frame.context.steps -= len(partial) // 4
            partial = sorted(partial, key=lambda own: own[0])[:most]
        for _, _, arguments in partial:
            yield over(law, arguments, cost)

    def _of_several(self, law: Law, cost: float) -> Iterator[Route]:
        """Columns of one kind that stand side by side, one for each antenna."""
        if len(self.frame.columns) <= len(law.takes) and not (
            "chains" in self.regime.topics and self.frame.group is None
        ):
            return
        printed = (own for own in self._leaves(law.gives, None)[::-1] if own.cost < 3)
        by_column = {route.column: route for route in printed if route.column and not route.column.first.operand}
        routes = sorted(by_column.values(), key=lambda route: route.column.first.start if route.column else 0)
        for sense in {route.sense for route in routes}:
            alike = [route for route in routes if route.sense == sense]
            for start in range(len(alike) - len(law.takes) + 1):
                own = over(law, alike[start : start + len(law.takes)], cost)
                # Only the cheapest place counts, but each column must be of this kind.
                doubt = sum(1 - route.column.chance(law.gives) for route in own.arguments if route.column)
                own.cost = cost + min(route.cost for route in own.arguments) + _UNLIKE * doubt
                yield own

    def _has_gain(self) -> bool:
        """A gain under 0 dBi is often taken as 0 dBi."""
        if self._gain is None:
            routes = (
                route for route in self._leaves(Role.GAIN, None) if route.cost < 1.5 + 2.5 * self.frame.has_working
            )
            terms = (route.term(row) for route in routes for row in self.frame.sample)
            self._gain = any(term and term.value.value > 1 for term in terms)
        return self._gain

    def _skips_the_gain(self, route: Route) -> bool:
        """Whether it takes a power as radiated on no word of the report's, beside a gain that it leaves unused."""
        assert route.column is not None and route.sense is not None
        is_guessed = route.column.sense is None and route.column.cue.chance(Role.EIRP, Role.ERP) < 0.25
        is_radiated = route.sense.role in (Role.EIRP, Role.ERP) and self.sense.role in RESULTS
        return is_guessed and is_radiated and "no-gain" not in self.regime.topics and self._has_gain()

    def _printed(self, role: Role, portable: bool | None) -> list[Route]:
        leaves = self._leaves(role, portable)
        if role in REGULATED and self.regime.tags & {"general", "occupational"} == {"occupational"}:
            tagged = (own.column is None or "occupational" in own.column.cue.tags for own in leaves)
            return [own.plus(_OTHER_TIER * (not is_its)) for own, is_its in zip(leaves, tagged, strict=True)]
        if role in POWERS:
            leaves = self._best([own.plus(_GAIN_UNUSED * self._skips_the_gain(own)) for own in leaves], _BEAM)
            for factor in FACTORS if leaves else ():
                leaves = self._with_factor(leaves, factor) if self.plan.gives(factor) else leaves
        return list(leaves)

    def _leaves(self, role: Role, portable: bool | None) -> list[Route]:
        if (role, portable) not in self._leaves_of:
            self._leaves_of[role, portable] = self._find_leaves(role, portable)
        return self._leaves_of[role, portable]

    def _find_leaves(self, role: Role, portable: bool | None) -> list[Route]:
        frame, target = self.frame, self.target
        found = []
        for route in frame.own_leaves(role):
            column = route.column
            assert column is not None
            # Nearly any number is a frequency at which some limit holds.
            is_chance = role is Role.FREQUENCY and frame.has_working and self.sense.role is Role.SAFE_DISTANCE
            if column is not target and not column.sources & target.bit and not is_chance:
                found.append(route.plus(0 if frame.has_working else self._cost_of_place(column, route)))
        outer = frame.outer_leaves(role, target, self.sense.role, portable)
        outer = [route for route in outer if route.column is not target]
        if self.sense.role in _RESTATED and frame.group is None:
            outer = [route for route in outer if self._may_precede(route)]
        return sorted([*found, *outer], key=_by_cost)

    def _may_precede(self, route: Route) -> bool:
        """A power follows from the figures before it. Of twins, the one in decibels is the source."""
        assert route.column is not None and route.sense is not None
        figure, own = route.column.first, self.target.first
        if self.sense.role in (Role.POWER, Role.GAIN) and (figure.twin is own or own.twin is figure):
            return bool(route.sense.unit.decibels) > bool(self.sense.unit.decibels) or (
                own.twin is figure and bool(route.sense.unit.decibels) == bool(self.sense.unit.decibels)
            )
        return figure.start < own.start or route.sense.role not in (*_RESTATED, *RESULTS, Role.MAX_GAIN)

    def _cost_of_place(self, column: Column, route: Route) -> float:
        """Each link is held against the figures printed just before it."""
        assert column.position is not None and self.target.position is not None and route.sense is not None
        role, at, own = route.sense.role, column.position, self.target.position
        if (
            role is self.sense.role in (Role.POWER, Role.GAIN)
            and self.target.first.twin is column.first
            and self.sense.unit.decibels > route.sense.unit.decibels
        ):
            return _FROM_THE_RIGHT
        if at > own:
            is_source = role is self.sense.role and route.sense.unit.decibels and not self.sense.unit.decibels
            is_free = self.sense.role not in _RESTATED or (is_source and at == own + 1)
            is_free = is_free or (role not in POWERS and role is not self.sense.role)
            late = _LATE_GAIN * (role is Role.GAIN and self.sense.role in RESULTS)
            return 0.05 * (at - own) + 0.3 * (role in POWERS) + late + _FROM_THE_RIGHT * (not is_free)
        kinds = POWERS if role in POWERS else (role,)
        nearer = sum(other.chance(*kinds) > 0.5 and not other.first.twin for other in self.frame.columns[at + 1 : own])
        return _EARLIER_STAGE * nearer + 0.01 * (own - at) + 0.05 * bool(route.sense.unit.decibels)

    def _is_just_before(self, route: Route) -> bool:
        """The same result in another unit."""
        assert route.column is not None and route.sense is not None
        at, own = route.column.position, self.target.position
        is_next = at is not None and own is not None and own - at == 1 and not self.frame.has_working
        return (is_next or self.target.first.twin is route.column.first) and route.sense.unit is not self.sense.unit

    def _with_factor(self, powers: Sequence[Route], role: Role) -> list[Route]:
        factors = [route for route in self.inputs(role)[:3] if route.cost < 3 and self._does_something(route)]
        if not factors:
            return list(powers)
        found = []
        for power in powers:
            due = [self._is_due(power, factor, role) for factor in factors]
            found.append(power.plus(_LEFT_OUT * any(d and f.cost < 1.5 for d, f in zip(due, factors, strict=True))))
            for law in (law for law in FACTOR_LAWS if law.takes[1] is role):
                for factor, is_due in zip(factors, due, strict=True):
                    if not factor.mask & power.mask and not (role is Role.TOLERANCE and power.has_tolerance):
                        is_split = any(own.column and "split" in own.column.cue.tags for own in factor.leaves())
                        cost = (1 - law.cost if is_split else law.cost) if role is Role.CHAINS else 0
                        found.append(over(law, (power, factor), cost + _PUT_IN * (not is_due)))
        return self._best(found, _BEAM)

    def _does_something(self, factor: Route) -> bool:
        terms = (factor.term(row) for row in self.frame.sample)
        return any(term and abs(term.value.value - 1) > 1e-9 and term.value.value > 0 for term in terms)

    def _is_due(self, power: Route, factor: Route, role: Role) -> bool:
        """Whether the power has yet to be multiplied by this factor."""
        source, printed = power.leaves()[0], factor.leaves()[-1].column
        assert source.column is not None and source.sense is not None and printed is not None
        if printed.first.start < 0 or printed.first.operand:
            return True
        is_own = printed.position is not None
        if is_own and source.column.position is not None and self.target.position is not None:
            at, own, target = printed.position or 0, source.column.position, self.target.position
            if at > target and self.sense.role in _RESTATED:
                return False
            precedes = at < own
            follows_another = any(other.chance(*POWERS) > 0.5 for other in self.frame.columns[:at])
        else:
            precedes, start = printed.first.start < source.column.first.start, printed.first.start
            follows_another = self.frame.group is None and bool(
                self.frame.context.scope.between(Role.POWER, start - _BLOCK, start)
            )
            if printed.first.start > self.target.first.start or (printed.first.implied and self.frame.group is None):
                return False
            if role is Role.TOLERANCE and (precedes or "including" in printed.cue.tags):
                return False
            if self.frame.group is not None and not is_own:
                return (
                    role is not Role.TOLERANCE
                    and len(set(printed.figures)) > 1
                    and self.sense.role in RESULTS
                    and "average" not in source.column.cue.tags
                )
        if role is Role.REFLECTION:
            return self.sense.role not in _RESTATED
        is_radiated = source.sense.role is not Role.POWER and role is not Role.DUTY
        is_tagged = not source.column.cue.tags.isdisjoint((_INCLUDED_BY[role], "including"))
        return not (precedes and (follows_another or is_radiated or is_tagged)) and not (is_tagged and not is_own)
