"""What a figure is held against, and the frequency and distance of its record."""

from __future__ import annotations

from collections.abc import Sequence

from auditor.cues.senses import Sense
from auditor.readings.backing.support import is_own
from auditor.readings.records import Setting
from auditor.readings.search.enumeration import Search, by_cost
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column, Leaf, Route
from auditor.rf.laws import Law
from auditor.rf.roles import LIMIT_OF, POWERS, REGULATED, RESULTS, Role

_REACH, _DEAREST = 2.0, 3.0


class Settings:
    """Chosen once for a column, and read off for each row."""

    def __init__(self, frame: Frame, column: Column, sense: Sense, law: Law | None) -> None:
        self.frame, role = frame, sense.role
        self.routes: dict[str, Route] = {}
        self.bounds: Sequence[Route] = ()
        if role not in (*RESULTS, *REGULATED) or frame.context.steps <= 0:
            return
        self.search = Search(frame, column, sense, _REACH)
        for own in (Role.FREQUENCY, Role.BAND, Role.DISTANCE):
            routes = self.search.inputs(own, None if role is Role.THRESHOLD else role is Role.SAR_VALUE)
            if route := next((r for r in routes if r.column and not r.guess and r.cost < _DEAREST), None):
                self.routes[own.value] = route
        if role in LIMIT_OF:
            self.bounds = sorted(filter(_is_a_limit, self._inputs(LIMIT_OF[role])), key=self._cost_as_limit)[:1]
        elif role is Role.THRESHOLD:
            self.bounds = self._powers(law.exemption.counts if law and law.exemption else ())
        elif role is Role.SAFE_DISTANCE:
            self.bounds = [own for own in self._inputs(Role.DISTANCE) if own.column and own.column.is_own][:1]
        if role is Role.SAR_VALUE and not self.bounds:
            self.bounds = Search(frame, column, Sense(Role.SAR_LIMIT, sense.unit), _REACH).routes()[:1]

    def at(self, row: int) -> Setting:
        routes = dict(self.routes)
        if bounds := [(term.value.value, at) for at, own in enumerate(self.bounds) if (term := own.term(row))]:
            routes["bound"] = self.bounds[max(bounds)[1]]
        terms = {name: route.term(row) for name, route in routes.items()}
        return Setting(frozenset(own for own in routes if terms[own] and is_own(self.frame, routes[own], row)), **terms)

    def _inputs(self, role: Role) -> list[Route]:
        return [own for own in self.search.inputs(role) if not own.guess and own.cost < _DEAREST + 1]

    def _cost_as_limit(self, route: Route) -> float:
        """A limit in the result's own unit, and of its own tier and region, is the one that is meant."""
        if not isinstance(route, Leaf):
            return route.cost
        tags, own, tier = route.column.cue.tags, self.search.target.cue.tags, self.search.regime.tier
        is_other_region = (tags ^ own) >= {"fcc", "ised"} and len(tags & {"fcc", "ised"}) == 1
        other_tier = (5 if tier in own else 0.5) if tier and tier.other in tags and tier not in tags else 0
        return route.cost + 0.5 * (route.sense.unit is not self.search.unit) + is_other_region + other_tier

    def _powers(self, counted: tuple[Role, ...]) -> list[Route]:
        """Those that the rule counts, where they are printed; else the one nearest to the threshold."""
        best = {role: own for role in POWERS for own in self._inputs(role)[::-1] if own.leaves()[0].sense.role is role}
        nearest = sorted(best.values(), key=by_cost)[:1]
        is_averaged = any("average" in leaf.column.cue.tags for own in nearest for leaf in own.leaves())
        found = [best[role] for role in counted if role in best and best[role].cost < nearest[0].cost + 2.5]
        return nearest if is_averaged or not found else found


def _is_a_limit(route: Route) -> bool:
    """A whole number in the text that lacks a limit's unit is rather a page or a section."""
    if not isinstance(route, Leaf) or route.column.is_own or not route.sense.unit.symbol:
        return True
    return route.column.cue.unit is not None or not route.column.first.is_whole or route.column.first.value == 1
