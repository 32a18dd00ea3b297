"""What the user sets for a reading, and which rules a report's figures may be held against."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from auditor.corrections import Correction
from auditor.cues.lexicon import REGIONS
from auditor.figures.figure import Figure
from auditor.rf import units
from auditor.rf.laws import LAWS_OF, Law
from auditor.rf.limits import Rules, Tier
from auditor.rf.roles import Role
from auditor.rf.units import Unit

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


@dataclass(frozen=True, slots=True)
class Regime:
    """What decides which laws apply: the report's topics and tier, the user's choice, and a figure's own label."""

    topics: frozenset[str]
    rules: tuple[Rules, ...]
    tier: Tier | None
    tier_is_set: bool
    tags: frozenset[str] = frozenset()
    unit: Unit | None = None


class Plan:
    """The laws that a regime allows and that can be worked out from the roles at hand, each with its cost."""

    def __init__(self, regime: Regime, printed: frozenset[Role]) -> None:
        self._regime, self._printed = regime, printed
        self._laws: dict[tuple[Role, bool], list[tuple[Law, float]]] = {}

    def laws(self, role: Role, as_step: bool = False) -> list[tuple[Law, float]]:
        if (role, as_step) not in self._laws:
            self._laws[role, as_step] = []  # no role is a step towards itself
            costs = ((law, _cost(law, self._regime)) for law in LAWS_OF[role] if law.step or not as_step)
            self._laws[role, as_step] = [
                (law, law.cost + cost) for law, cost in costs if cost is not None and all(map(self.gives, law.takes))
            ]
        return self._laws[role, as_step]

    def gives(self, role: Role) -> bool:
        return role in self._printed or bool(self.laws(role, True))


plan_for = lru_cache(maxsize=1024)(Plan)


def _cost(law: Law, regime: Regime) -> float | None:
    if law.limit:
        return _limit_cost(*law.limit, regime)
    if law.is_rule:
        return _exemption_cost(law.model, regime)
    regions = regime.tags & REGIONS if "aperture" in regime.topics else frozenset()
    if law.model in ("aperture", "cylinder", "no-gain"):
        if law.model not in regime.topics:
            return None
        if "ground" in regions or "off-axis" in regions:
            regions &= {"ground", "off-axis"}
        return 0 if not law.region or law.region in regions else 4 if regions else 1.5
    return 3 if law.gives is Role.DENSITY and regions - {"far-field"} else 0


def _rule_sets(regime: Regime) -> list[Rules]:
    """The rules that may apply, the likeliest first."""
    topics = regime.topics
    editions = [rules for topic, rules in _EDITIONS.items() if topic in topics]
    newer = [Rules.ICNIRP_2020, Rules.ICNIRP_2020_LOCAL][:: -1 if "local" in topics else 1]
    if regime.rules:
        return [rules for rules in (*editions, *newer) if rules in regime.rules] or [regime.rules[0]]
    by_region = {
        "fcc": [Rules.FCC],
        "ised": editions or [Rules.ISED_5, Rules.ISED_4],
        "eu": [*newer, Rules.ICNIRP] if "icnirp-2020" in topics else [Rules.ICNIRP, *newer[:1]],
    }
    regions = [own for own in by_region if own in regime.tags] or [own for own in by_region if own in topics]
    is_metric = regime.unit in (units.W_M2, units.V_M, units.A_M)
    regions = regions or (list(by_region) if is_metric else ["fcc"])
    if is_metric and regions[0] == "fcc":
        regions.append(regions.pop(0))
    return [rules for region in regions for rules in by_region[region]]


def named_tier(regime: Regime) -> Tier | None:
    """The tier that the user, the figure's own label or else the text chooses."""
    own = [tier for tier in Tier if tier.value in regime.tags]
    return own[0] if len(own) == 1 and not regime.tier_is_set else regime.tier


def _limit_cost(rules: Rules, tier: Tier, regime: Regime) -> float | None:
    sets = _rule_sets(regime)
    is_other = tier is not (named_tier(regime) or Tier.GENERAL)
    is_called_general = "general" in regime.tags and "occupational" not in regime.tags
    if rules not in sets or (is_other and (regime.tier_is_set or is_called_general)):
        return None
    return 0.3 * sets.index(rules) + _OTHER_TIER * is_other


def _exemption_cost(name: str, regime: Regime) -> float | None:
    """A name is that of a rule, and then the kinds of use that raise its threshold."""
    rule, *uses = name.split()
    topics, tags = regime.topics, regime.tags
    is_canadian = rule.startswith("ised")
    if {"fcc", "ised"} & tags == ({"fcc"} if is_canadian else {"ised"}):
        return None
    in_watts = regime.unit is units.WATT
    is_new = not topics.isdisjoint(("sar-based", "mpe-based", "exemption"))
    is_old = "ised-4" in topics and topics.isdisjoint(("ised-5", "ised-6"))
    applies, cost = {
        "sar-exclusion": ("sar-exclusion" in topics, 0.4 * ("sar-based" in topics)),
        "sixty-over-f": ("sixty-over-f" in topics, 0),
        "blanket": ("fcc" in topics, 1),
        "sar-based": (is_new, 0.1 * in_watts + 0.5 * ("sar-based" not in topics)),
        "mpe-based": (is_new, 0.1 * (not in_watts) + 0.5 * ("mpe-based" not in topics)),
        "ised": ("ised" in topics, 0.2 + is_old),
        "ised-4": ("ised" in topics, 0.2 + 3 * (not is_old)),
        "ised-5-table": ("ised" in topics and ("ised-5" in topics or "ised-6" not in topics), 0.3),
        "ised-6-table": ("ised" in topics and ("ised-6" in topics or "ised-5" not in topics), 0.4),
        "low-power": ("low-power" in topics, 0),
    }[rule]
    is_meant = {
        "limbs": "limbs" in tags or "limbs" in topics,
        "occupational": named_tier(regime) is Tier.OCCUPATIONAL,
        "implant": "implant" in topics,
    }
    if "limbs" in uses and "one-gram" in topics and topics.isdisjoint(("ten-gram", "limbs")) and "limbs" not in tags:
        return None
    if not applies or ("implant" in uses and not is_meant["implant"]):
        return None
    return cost + sum(-0.2 * (use in tags) if is_meant.get(use) else 1.2 for use in uses) + 0.1 * len(uses)
