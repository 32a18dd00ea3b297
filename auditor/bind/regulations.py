"""The readings of a limit or a threshold: which rule, tier and frequency it is for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from auditor.bind import inputs
from auditor.bind.scope import Scope, frequency_range
from auditor.bind.terms import Term, combine, constant, dearer, leaf, likeliest
from auditor.extract.figures import Role, Tag
from auditor.extract.statements import Topic
from auditor.rf import formulas, limits, thresholds, units
from auditor.rf.interval import Interval
from auditor.rf.limits import Rules, Schedule, Tier
from auditor.rf.thresholds import Exemption
from auditor.rf.units import Dimension

_SCHEDULES = {
    Dimension.DENSITY: limits.DENSITY_LIMITS,
    Dimension.E_FIELD: limits.E_FIELD_LIMITS,
    Dimension.H_FIELD: limits.H_FIELD_LIMITS,
}
_BASE_UNITS = {Dimension.DENSITY: units.MW_CM2, Dimension.E_FIELD: units.V_M, Dimension.H_FIELD: units.A_M}
_EDITIONS = {Topic.ISED_5: Rules.ISED_5, Topic.ISED_6: Rules.ISED_6, Topic.ISED_4: Rules.ISED_4}
_ANY_FLAT_MHZ = 2450


@dataclass(frozen=True, slots=True)
class Provision:
    """Where a limit or a threshold comes from. One that is not `checked` against the rule's text raises no error."""

    citation: str
    checked: bool = True
    tier: Tier | None = None


def named_tier(scope: Scope) -> Tier | None:
    """The tier that the user, the figure's own label or else the text chooses."""
    own = scope.target.tags & {Tag.GENERAL, Tag.OCCUPATIONAL}
    named = [Tier(tag.value) for tag in own] or list(scope.index.exhibit.statements.tiers)
    return scope.index.options.tier or (named[0] if len(named) == 1 else None)


def is_called_general(scope: Scope) -> bool:
    """Whether a limit can only be meant as the general population's: by its own label, or as its peers are."""
    target, index = scope.target, scope.index
    tiers, limits = index.exhibit.statements.tiers, index.of(Role.LIMIT)[:50]
    if index.options.tier or Tier.OCCUPATIONAL in tiers or Tag.OCCUPATIONAL in target.tags:
        return False
    if {Tag.GENERAL, Tag.OWN_TIER} <= target.tags and all(f.number.value == target.number.value for f in limits):
        return True
    peers = [f for f in limits if f.label == target.label and f.unit is units.MW_CM2 and f is not target]
    is_stray = bool(peers) and target.number.value > 1 >= max(peer.number.value for peer in peers)
    return scope.view is None and Tier.GENERAL in tiers and Tag.FIELD in target.tags and len(peers) > 1 and is_stray


def of_tier(terms: Iterable[Term], tier: Tier) -> list[Term]:
    return [term for term in terms if isinstance(term.rule, Provision) and term.rule.tier is tier]


def _rule_sets(scope: Scope) -> list[Rules]:
    """The rules that may apply, the likeliest first."""
    index, target = scope.index, scope.target
    editions = [rules for topic, rules in _EDITIONS.items() if index.mentions(topic)]
    if chosen := index.options.rules:
        return [rules for rules in editions if rules in chosen] or [chosen[0]]
    editions = editions or [Rules.ISED_5, Rules.ISED_4]
    by_region = {Tag.FCC: [Rules.FCC], Tag.ISED: editions, Tag.EU: [Rules.ICNIRP]}
    cited = {Tag.FCC: Topic.FCC, Tag.ISED: Topic.ISED, Tag.EU: Topic.EU}
    regions = [tag for tag in by_region if tag in target.tags] or [
        tag for tag in by_region if index.mentions(cited[tag])
    ]
    regions = regions or ([Tag.FCC] if target.unit in (None, units.MW_CM2) else list(by_region))
    if target.unit in (units.W_M2, units.V_M) and regions[0] is Tag.FCC:
        regions.append(regions.pop(0))
    return [rules for region in regions for rules in by_region[region]]


def rule_limits(scope: Scope, dimension: Dimension) -> list[Term]:
    """The limit under each rule that may apply, at each frequency in scope; for a band, at its strictest edge."""
    if dimension not in _SCHEDULES:
        return []
    tier = named_tier(scope)
    tiers = [tier] if tier and scope.index.options.tier else [tier or Tier.GENERAL, (tier or Tier.GENERAL).other]
    candidates = scope.find(Role.FREQUENCY)
    terms = []
    for rank, rules in enumerate(_rule_sets(scope)):
        for own_tier in tiers:
            schedule = _SCHEDULES[dimension].get((rules, own_tier))
            density = limits.DENSITY_LIMITS[rules, own_tier]
            cost = 0.3 * rank + 2 * (own_tier is not tiers[0])
            for candidate in candidates:
                low, high = frequency_range(candidate.figure)
                doubt = "the frequency is not printed" if Tag.WEAK in candidate.figure.tags else candidate.doubt
                frequency = Term(
                    Interval.exact(high),
                    str(candidate.figure),
                    figure=candidate.figure,
                    unit=candidate.figure.unit or units.MHZ,
                    cost=candidate.cost,
                    doubt=doubt,
                )
                terms += _limit(schedule, density, dimension, own_tier, low, high, frequency, cost)
            if (
                not scope.near(Role.FREQUENCY)
                and scope.index.mentions(Topic.ABOVE_1500_MHZ)
                and rules is not Rules.ISED_5
            ):
                band = constant(_ANY_FLAT_MHZ, "Wi-Fi and Bluetooth frequencies").plus(
                    1.5, "the frequency is not printed"
                )
                terms += _limit(schedule, density, dimension, own_tier, _ANY_FLAT_MHZ, _ANY_FLAT_MHZ, band, cost)
    return likeliest(terms, 80)


def _limit(
    schedule: Schedule | None,
    density: Schedule,
    dimension: Dimension,
    tier: Tier,
    low: float,
    high: float,
    frequency: Term,
    cost: float,
) -> list[Term]:
    value = schedule.strictest(low, high) if schedule else None
    checked = bool(schedule and schedule.checked(low))
    if value is None and dimension is not Dimension.DENSITY and (plane_wave := density.strictest(low, high)):
        field = formulas.field_of_density(Interval.exact(plane_wave))
        value, checked = (field if dimension is Dimension.E_FIELD else formulas.magnetic_field(field)).value, False
    if value is None:
        return []
    provision = Provision(density.citation, checked, tier)
    template = f"{density.citation}, {tier}, at {{0}}"
    terms = combine(partial(_fixed, value), template, [frequency], cost=cost, rule=provision)
    return [replace(term, short=f"{value:.4g} {_BASE_UNITS[dimension].symbol}") for term in terms]


def _fixed(value: float, frequency: Interval) -> Interval:
    return Interval.exact(value)


def limits_for(scope: Scope, dimension: Dimension) -> list[Term]:
    """The limit that a result is compared with: as printed, or else by the rule."""
    terms: list[Term] = []
    for candidate in scope.find(Role.LIMIT):
        figure = candidate.figure
        unit = figure.unit or (units.MW_CM2 if dimension is Dimension.DENSITY else units.V_M)
        if unit.dimension is not dimension:
            continue
        other_unit = (
            scope.target.unit is not None and scope.target.unit.dimension is dimension and scope.target.unit is not unit
        )
        apart = (
            0.02 * abs(inputs.column_number(figure) - inputs.column_number(scope.target))
            if scope.near(Role.LIMIT)
            else 0
        )
        tier = named_tier(scope)
        other_tier = tier is not None and Tag(tier.other.value) in figure.tags and Tag(tier.value) not in figure.tags
        if other_tier and Tag(tier.value if tier else "") in scope.target.tags:
            continue
        cost = candidate.cost + 0.4 * other_unit + apart + 0.5 * other_tier
        terms += leaf(figure, unit, cost + 3 * (unit in (units.MW_M2, units.W_CM2)))
        if unit in (units.MW_M2, units.W_CM2):
            terms += leaf(figure, units.MW_CM2, cost)
    by_rule = rule_limits(scope, dimension)
    from_own_frequency = bool(scope.near(Role.FREQUENCY)) and not scope.near(Role.LIMIT)
    return likeliest([*terms, *dearer(by_rule[:8], 0.1 if from_own_frequency else 1.2)], 12)


def sar_limits(scope: Scope) -> list[Term]:
    printed = inputs.as_terms(scope.find(Role.SAR_LIMIT), (units.ONE,))
    mentions = scope.index.mentions
    if mentions(Topic.ONE_GRAM) and not (mentions(Topic.TEN_GRAM) or mentions(Topic.EXTREMITY)):
        printed = [term for term in printed if term.value.value != thresholds.SAR_10G]
    extremity = Tag.EXTREMITY in scope.target.tags
    return [*printed, constant(thresholds.SAR_1G, "3.0", 0.8 + extremity), constant(thresholds.SAR_10G, "7.5", 1.2)]


def threshold_readings(scope: Scope) -> list[Term]:
    """A threshold under each exemption that the report cites."""
    frequency = inputs.frequencies(scope)
    terms: list[Term] = []
    for exemption, function, cost, portable in _formulas(scope):
        options = [frequency] if portable is None else [frequency, inputs.distances(scope, portable)]
        template = f"{exemption} at {{0}}" + ("" if portable is None else " and {1}")
        edges = combine(partial(_pointwise, function), template, *options, cost=cost)
        for term in edges:
            laxer = any(other.figures() == term.figures() and other.value.value < term.value.value for other in edges)
            provision = Provision(exemption, thresholds.is_checked(exemption, term.arguments[0].value.value))
            terms += combine(lambda value: value, "{0}", [term], cost=0.15 * laxer, rule=provision)
    flat = [
        (Exemption.LOW_POWER, value)
        for value in thresholds.LOW_POWER_EXCLUSIONS_MW
        if scope.index.mentions(Topic.LOW_POWER)
    ]
    if scope.index.mentions(Topic.FCC) and inputs.base_value(scope.target) == thresholds.BLANKET_EXEMPTION_MW:
        flat.append((Exemption.BLANKET, thresholds.BLANKET_EXEMPTION_MW))
    terms += [
        Term(Interval.exact(value), f"{value:g} mW under {rule}", cost=0.1 * rank, rule=Provision(rule))
        for rank, (rule, value) in enumerate(flat)
    ]
    return likeliest(terms, 200)


def _formulas(scope: Scope) -> Iterator[tuple[Exemption, Callable[..., float], float, bool | None]]:
    """Each exemption's formula, its cost, and whether its distance is a portable device's (None: it takes none)."""
    cites, tags = scope.index.mentions, scope.target.tags
    canadian = Tag.ISED in tags and Tag.FCC not in tags
    if cites(Topic.ISED) and not (Tag.FCC in tags and Tag.ISED not in tags):
        old = cites(Topic.ISED_4) and not cites(Topic.ISED_5)
        yield Exemption.ISED, thresholds.ised_eirp, 0.2 + old, None
        yield Exemption.ISED_4, thresholds.ised_4_eirp, 0.2 + (not old) * 3, None
    if canadian:
        return
    if Tag.AT_20_CM in tags:
        yield Exemption.SAR_BASED, partial(thresholds.sar_based, distance_cm=formulas.MOBILE_SEPARATION_CM), 0, None
    in_watts = scope.target.unit is units.WATT
    if cites(Topic.SAR_BASED) or cites(Topic.MPE_BASED) or cites(Topic.EXEMPTION):
        yield Exemption.SAR_BASED, thresholds.sar_based, 0.1 * in_watts + 0.5 * (not cites(Topic.SAR_BASED)), False
        yield Exemption.SAR_BASED, thresholds.sar_based, 0.1 * in_watts + 0.5 * (not cites(Topic.SAR_BASED)), True
        yield (
            Exemption.MPE_BASED,
            thresholds.mpe_based,
            0.1 * (not in_watts) + 0.5 * (not cites(Topic.MPE_BASED)),
            False,
        )
    if cites(Topic.SAR_EXCLUSION):
        newer = 0.4 * cites(Topic.SAR_BASED)
        extremity = Tag.EXTREMITY in tags or any(
            c.figure.number.value == thresholds.SAR_10G for c in scope.near(Role.SAR_LIMIT)
        )
        for portable in (True, False):
            yield Exemption.SAR_EXCLUSION, thresholds.sar_exclusion, newer + extremity, portable
        yield (
            Exemption.SAR_EXCLUSION,
            partial(thresholds.sar_exclusion, numeric_threshold=thresholds.SAR_10G),
            newer + 0.8 * (not extremity),
            True,
        )
    if cites(Topic.SIXTY_OVER_F):
        yield Exemption.SIXTY_OVER_F, thresholds.sixty_over_f, 0, None


def _pointwise(function: Callable[..., float], *arguments: Interval) -> Interval:
    return Interval.exact(function(*(argument.value for argument in arguments)))
