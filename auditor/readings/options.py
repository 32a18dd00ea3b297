"""What the user sets for a reading, and which rules a report's figures may be held against."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from auditor.corrections import Correction
from auditor.cues.lexicon import REGIONS
from auditor.cues.topics import EXEMPTIONS
from auditor.figures.figure import Figure
from auditor.rf import units
from auditor.rf.laws import LAWS_OF, Law
from auditor.rf.limits import Rules, Tier
from auditor.rf.roles import Role

_OTHER_TIER = 2.0
_EDITIONS = {"ised-5": Rules.ISED_5, "ised-6": Rules.ISED_6, "ised-4": Rules.ISED_4}
TELLING_TAGS = REGIONS | {"fcc", "ised", "eu", "general", "occupational", "limbs"}


@dataclass(frozen=True, slots=True)
class Options:
    """`tolerance` is a fraction. `rules` are those to choose among, where the user names them."""

    tolerance: float = 0.02
    rules: tuple[Rules, ...] = ()
    tier: Tier | None = None
    assumed: tuple[tuple[Role, Figure], ...] = ()
    corrections: tuple[Correction, ...] = ()
    max_depth: int = 50


class Regime(NamedTuple):
    """What decides which laws apply. `tier` is the one that the user, the figure's label or else the text chooses."""

    topics: frozenset[str]
    rules: tuple[Rules, ...]
    tier: Tier | None
    tier_is_set: bool
    tags: frozenset[str]
    unit: units.Unit


class Plan:
    """The laws that a regime allows and that can be worked out from the roles at hand, each with its cost."""

    def __init__(self, regime: Regime, printed: frozenset[Role]) -> None:
        self._regime, self._printed = regime, printed
        self._laws: dict[tuple[Role, bool], list[tuple[Law, float]]] = {}

    def laws(self, role: Role, as_step: bool = False) -> list[tuple[Law, float]]:
        if (role, as_step) not in self._laws:
            self._laws[role, as_step] = []  # no role is a step towards itself
            costs = ((law, _cost(law, self._regime)) for law in LAWS_OF[role] if law.step or not as_step)
            allowed = ((law, law.cost + cost) for law, cost in costs if cost is not None)
            self._laws[role, as_step] = [(law, cost) for law, cost in allowed if all(map(self.gives, law.takes))]
        return self._laws[role, as_step]

    def gives(self, role: Role) -> bool:
        return role in self._printed or bool(self.laws(role, True))


plan_for = lru_cache(maxsize=512)(Plan)


def _cost(law: Law, regime: Regime) -> float | None:
    if law.limit:
        (rules, tier), sets = law.limit, _rule_sets(regime)
        is_other, is_fixed = tier is not (regime.tier or Tier.GENERAL), regime.tags & set(Tier) == {Tier.GENERAL}
        is_out = rules not in sets or (is_other and (regime.tier_is_set or is_fixed))
        return None if is_out else 0.3 * sets.index(rules) + _OTHER_TIER * is_other
    if law.is_rule:
        return _exemption_cost(*law.model.split(), regime=regime)
    regions = regime.tags & REGIONS if "aperture" in regime.topics else frozenset()
    if law.model not in ("aperture", "cylinder", "no-gain"):
        return 3 if law.gives is Role.DENSITY and regions - {"far-field"} else 0
    regions = regions & {"ground", "off-axis"} or regions
    return None if law.model not in regime.topics else 0 if law.region in ("", *regions) else 4 if regions else 1.5


def _rule_sets(regime: Regime) -> list[Rules]:
    """The rules that may apply, the likeliest first."""
    editions = [rules for topic, rules in _EDITIONS.items() if topic in regime.topics]
    newer = [Rules.ICNIRP_2020, Rules.ICNIRP_2020_LOCAL][:: -1 if "local" in regime.topics else 1]
    if regime.rules:
        return [rules for rules in (*editions, *newer) if rules in regime.rules] or [regime.rules[0]]
    icnirp = [*newer, Rules.ICNIRP] if "icnirp-2020" in regime.topics else [Rules.ICNIRP, *newer[:1]]
    by_region = {"fcc": [Rules.FCC], "ised": editions or [Rules.ISED_5, Rules.ISED_4], "eu": icnirp}
    is_metric = regime.unit in (units.W_M2, units.V_M, units.A_M)
    order = ["ised", "eu", "fcc"] if is_metric else list(by_region)
    regions = [own for own in order if own in regime.tags] or [own for own in order if own in regime.topics]
    return [rules for region in regions or (order if is_metric else ["fcc"]) for rules in by_region[region]]


def _exemption_cost(rule: str, *uses: str, regime: Regime) -> float | None:
    """`uses` are the kinds of use that raise the rule's threshold."""
    topics, tags, entry = regime.topics, regime.tags, EXEMPTIONS[rule]
    editions = topics & {"ised-5", "ised-6"} or topics & {"ised-4"}
    said = topics - _EDITIONS.keys() | editions | ({"watts"} if regime.unit is units.WATT else set())
    meant = {*(topics | tags) & {"limbs"}, *topics & {"implant"}, regime.tier}
    is_for_the_body = "one-gram" in topics and "ten-gram" not in topics
    is_out = "implant" in set(uses) - meant or ("limbs" in set(uses) - meant and is_for_the_body)
    is_other = {"fcc", "ised"} & tags == {"fcc" if rule.startswith("ised") else "ised"}
    if is_out or is_other or topics.isdisjoint(entry["needs"]) or said & {"ised-5", "ised-6"} == {entry.get("not")}:
        return None
    cost: float = entry["cost"] + sum(extra for topic, extra in entry.get("with", {}).items() if topic in said)
    return cost + sum(-0.2 * (use in tags) if use in meant else 1.2 for use in uses) + 0.1 * len(uses)
