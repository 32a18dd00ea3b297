"""What a figure is held against, and the frequency and distance of its record."""

from __future__ import annotations

from auditor.cues.senses import Sense
from auditor.readings.backing.support import is_own
from auditor.readings.options import named_tier
from auditor.readings.records import Setting
from auditor.readings.search.enumeration import Search
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column, Route
from auditor.rf.laws import Law
from auditor.rf.roles import LIMIT_OF, POWERS, REGULATED, RESULTS, Role

_REACH = 2.0
_DEAREST = 3.0


def _is_a_limit(route: Route) -> bool:
    """A whole number in the text that lacks a limit's unit is rather a page or a section."""
    column = route.column
    if column is None or route.sense is None or column.position is not None or not route.sense.unit.symbol:
        return True
    return column.cue.unit is not None or column.first.number.step < 1 or column.first.number.value == 1


class Settings:
    """Chosen once for a column, and read off for each row."""

    def __init__(self, frame: Frame, column: Column, sense: Sense, law: Law | None) -> None:
        self.frame, self.sense = frame, sense
        self.routes: dict[str, Route] = {}
        self.bounds: list[Route] = []
        role = sense.role
        if role not in (*RESULTS, *REGULATED) or frame.context.steps <= 0:
            return
        self.search = Search(frame, column, sense, _REACH)
        is_portable = None if role is Role.THRESHOLD else role is Role.SAR_VALUE
        wanted = {"frequency": Role.FREQUENCY, "band": Role.BAND, "distance": Role.DISTANCE}
        for name, own in wanted.items():
            printed = (route for route in self.search.inputs(own, is_portable) if route.column and not route.guess)
            if route := next((route for route in printed if route.cost < _DEAREST), None):
                self.routes[name] = route
        if role in LIMIT_OF:
            self.bounds = sorted(filter(_is_a_limit, self._inputs(LIMIT_OF[role])), key=self._cost_as_limit)[:1]
        elif role is Role.THRESHOLD:
            self.bounds = self._powers(law.exemption.counts if law and law.exemption else ())
        elif role is Role.SAFE_DISTANCE:
            self.bounds = [
                own for own in self._inputs(Role.DISTANCE) if own.column and own.column.position is not None
            ][:1]
        if role is Role.SAR_VALUE and not self.bounds:
            self.bounds = Search(frame, column, Sense(Role.SAR_LIMIT, sense.unit), _REACH).routes()[:1]

    def at(self, row: int) -> Setting:
        if not self.routes and not self.bounds:
            return Setting()
        routes = dict(self.routes)
        if bounds := [(term.value.value, at) for at, own in enumerate(self.bounds) if (term := own.term(row))]:
            routes["bound"] = self.bounds[max(bounds)[1]]
        terms = {name: route.term(row) for name, route in routes.items()}
        own = frozenset(name for name, route in routes.items() if terms[name] and is_own(self.frame, route, row))
        return Setting(terms.get("bound"), terms.get("frequency"), terms.get("band"), terms.get("distance"), own)

    def _inputs(self, role: Role) -> list[Route]:
        return [own for own in self.search.inputs(role) if not own.guess and own.cost < _DEAREST + 1]

    def _cost_as_limit(self, route: Route) -> float:
        """A limit in the result's own unit, and of its own tier and region, is the one that is meant."""
        if route.column is None or route.sense is None:
            return route.cost
        tags, own = route.column.cue.tags, self.search.target.cue.tags
        tier = named_tier(self.search.regime)
        is_other_tier = tier is not None and tier.other.value in tags and tier.value not in tags
        is_other_region = bool(own & {"fcc", "ised"} and tags & {"fcc", "ised"} and not own & tags & {"fcc", "ised"})
        mismatches = 0.5 * (route.sense.unit is not self.sense.unit) + is_other_region
        return route.cost + mismatches + is_other_tier * (0.5 if tier and tier.value not in own else 5)

    def _powers(self, counted: tuple[Role, ...]) -> list[Route]:
        """Those that the rule counts, where they are printed; else the one nearest to the threshold."""
        printed = {role: [own for own in self._inputs(role) if self._starts_from(own, role)] for role in POWERS}
        nearest = sorted((routes[0] for routes in printed.values() if routes), key=lambda route: route.cost)[:1]
        if not counted or not nearest:
            return nearest
        is_averaged = any(leaf.column and "average" in leaf.column.cue.tags for leaf in nearest[0].leaves())
        found = [
            printed[role][0] for role in counted if printed[role] and printed[role][0].cost < nearest[0].cost + 2.5
        ]
        return nearest if is_averaged or not found else found

    @staticmethod
    def _starts_from(route: Route, role: Role) -> bool:
        first = route.leaves()[0].sense
        return first is not None and first.role is role
