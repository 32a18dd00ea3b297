"""How likely each role and unit is for a figure, from its label, its unit and its size."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from auditor import datafiles
from auditor.figures.numbers import Number
from auditor.rf import units
from auditor.rf.roles import RESULTS, Role
from auditor.rf.units import Dimension, Unit

_ROLES = {Role(name): entry for name, entry in datafiles.load("cues/data/roles.toml").items()}
EXAMPLES: dict[Role, list[str]] = {role: entry.get("examples", []) for role, entry in _ROLES.items()}
INPUTS = {role: list(map(Role, entry.get("inputs", ()))) for role, entry in _ROLES.items()}
_MISPRINT = 0.02
_UNSAID_UNIT = 0.05  # how often a figure that needs a unit has none
_USUAL_UNIT = 0.1  # a rarer one counts only where it is printed
_UNNAMED = 0.1  # with neither a unit nor a word for it
_IN_PASSING = 0.003
_CONTRADICTED_UNIT = 0.003
_LEAST_SIZE = math.exp(-7)  # an odd size never rules a role out by itself
_DEAREST = 7.0
_SURE = 0.3
_NAMED = 2.0  # a word of this weight names a role


class Sense(NamedTuple):
    role: Role
    unit: Unit

    def __str__(self) -> str:
        return f"{self.role.public} in {self.unit.symbol}".removesuffix(" in ")


NO_SENSE = Sense(Role.OTHER, units.ONE)
Odds = dict[Sense, float]


@dataclass(frozen=True, slots=True)
class Label:
    """The concepts of a label, each with the share of its weight that counts, and the units that it names."""

    concepts: tuple[tuple[str, float], ...] = ()
    units: tuple[Unit, ...] = ()
    text: str = field(default="", compare=False)
    leads_up: bool = True  # its words introduce the figure, and do not merely come before it in a sentence

    @property
    def tags(self) -> frozenset[str]:
        return frozenset(concept for concept, share in self.concepts if share >= 0.5)


@dataclass(frozen=True, slots=True, eq=False)
class Cue:
    """`costs` has minus the log of the chance of each sense, the likeliest first.

    `said` has those that the figure's own label and unit both give; `unit` is the unit that was printed for it.
    """

    costs: Mapping[Sense, float]
    tags: frozenset[str] = frozenset()
    label: str = ""
    said: frozenset[Sense] = frozenset()
    unit: Unit | None = None
    corrected: bool = False
    _chances: dict[tuple[Role, ...], float] = field(default_factory=dict, init=False, repr=False)

    @property
    def likeliest(self) -> Sense:
        return next(iter(self.costs))

    @property
    def is_said(self) -> bool:
        return self.likeliest in self.said

    def is_sure(self, sense: Sense) -> bool:
        """Whether its label and unit give the sense, or its unit or its value leaves little doubt."""
        return sense in self.said or self.costs.get(sense, 9) < _SURE

    def chance(self, *roles: Role) -> float:
        if roles not in self._chances:
            self._chances[roles] = sum(math.exp(-cost) for sense, cost in self.costs.items() if sense.role in roles)
        return self._chances[roles]


def certain(sense: Sense, label: str, corrected: bool = False) -> Cue:
    return Cue({sense: 0.0}, frozenset(), label, frozenset({sense}), sense.unit, corrected)


def units_of(role: Role) -> list[Unit]:
    return [units.BY_NAME[name] for name in _ROLES[role]["units"]]


@lru_cache(maxsize=8192)
def by_label(label: Label, topics: frozenset[str]) -> Odds:
    """The chance of each sense before the figure's size is seen."""
    odds: Odds = {}
    for role, entry in _ROLES.items():
        if shares := _unit_shares(role, label.units):
            said = sum(entry["words"].get(own, 0) * share for own, share in label.concepts)
            weight = math.exp(_prior(role, topics) + said)
            if not label.units and role is not Role.OTHER:
                weight *= (1 if label.leads_up else _IN_PASSING) * (1 if said > 1 else _UNNAMED)
            odds |= {sense: weight * share for sense, share in shares.items()}
    return normalised(odds)


@lru_cache(maxsize=512)
def by_header(header: Label, own_units: tuple[Unit, ...], topics: frozenset[str]) -> Odds:
    """The same for a figure under some part of a header, where it is not known which."""
    odds: Odds = {}
    dimensions = {unit.dimension for unit in header.units} - {Dimension.SHARE}
    for role, entry in _ROLES.items():
        words = entry["words"] if role is not Role.OTHER else {}
        strongest = max((words.get(concept, 0) for concept, _ in header.concepts), default=0)
        weight = math.exp(_prior(role, topics) * (0.3 if strongest > 4.5 else 1) + min(strongest, 4.5) / 4.5)
        usual = {} if own_units else entry.get("units", {})
        for sense, share in _unit_shares(role, own_units).items():
            if usual and (sense.unit.dimension in dimensions or not header.units):
                share = usual[sense.unit.name] * (_CONTRADICTED_UNIT if header.units else 0.5)
            odds[sense] = weight * share
        odds |= {Sense(role, own): weight * max(usual[own.name], 0.3) for own in header.units if own.name in usual}
    return normalised(odds)


def _prior(role: Role, topics: frozenset[str]) -> float:
    entry = _ROLES[role]
    return float(entry["prior"] + (entry["without"] if "needs" in entry and topics.isdisjoint(entry["needs"]) else 0))


@lru_cache(maxsize=2048)
def _unit_shares(role: Role, printed: tuple[Unit, ...]) -> Odds:
    entry = _ROLES[role]
    if role is Role.OTHER:
        return {NO_SENSE: entry["dimensions"][printed[0].dimension.value if printed else "none"]}
    shares = {}
    for unit, share in zip(units_of(role), entry["units"].values(), strict=True):
        if unit in printed or any(entry.get("misprints", {}).get(own.name) == unit.name for own in printed):
            shares[Sense(role, unit)] = share * (1 if unit in printed else _MISPRINT)
        elif not printed and share >= _USUAL_UNIT:
            shares[Sense(role, unit)] = share * (_UNSAID_UNIT if unit.symbol else 1)
    return shares


def normalised(odds: Odds) -> Odds:
    total = sum(odds.values())
    return {sense: own / total for sense, own in odds.items() if own > 2e-4 * total}


class Sizes(dict[Sense, float]):
    """How much better the values of a figure, or of a column, suit each sense than they suit none."""

    def __init__(self, numbers: Sequence[Number]) -> None:
        distinct = list({number.value: number for number in numbers[:200]}.values())
        self._values = [(own.value, own.telling_digits) for own in distinct[:: -(-len(distinct) // 3)]]
        # Rows are not independent: a column tells about as much as two figures.
        self._power = len(self._values) ** -0.4
        self._usual = self._fit(NO_SENSE)
        self._are_ranges = all(number.low is not None for number in distinct)

    def _fit(self, sense: Sense) -> float:
        return math.prod([_chance_of(sense, value, digits) for value, digits in self._values])

    def __missing__(self, sense: Sense) -> float:
        fit = min(max(math.pow(self._fit(sense) / self._usual, self._power), _LEAST_SIZE), 3000)
        return self.setdefault(sense, 0 if self._are_ranges and sense.role in RESULTS else fit)

    def weigh(self, odds: Odds) -> Odds:
        return {sense: own * self[sense] for sense, own in odds.items()}


@lru_cache(maxsize=16_384)
def _chance_of(sense: Sense, value: float, digits: int) -> float:
    """The chance that a figure of this sense is printed as this very number."""
    entry, unit = _ROLES[sense.role], sense.unit
    if not 1e-30 < abs(value) < 1e30 and value != 0:
        return 1e-30
    if sense.role in (Role.LOSS, Role.DUTY) and unit.decibels:
        value = abs(value) if sense.role is Role.LOSS else -abs(value)  # printed with either sign
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1) if value else 1.0
    if unit.decibels:
        size, width = value / unit.decibels + math.log10(unit.scale), min(step, 1) / unit.decibels
    elif value > 0 or (value < 0 and sense is NO_SENSE):
        size, width = math.log10(abs(value) * unit.scale), step / abs(value) / math.log(10) / (1 if value > 0 else 20)
    else:
        return 1e-30 if value else 0.02 if sense is NO_SENSE else 1e-3
    shift, bells, common = entry.get("shifts", {}).get(unit.name, 0), entry["size"], entry.get("common", ())
    # A bell with long tails: Student's t with four degrees of freedom.
    spread = sum(share * 0.375 / sd * (1 + ((size - mean - shift) / sd) ** 2 / 4) ** -2.5 for share, mean, sd in bells)
    chance = (1 - sum(share for _, share in common)) * spread * width * entry["digits"][min(max(digits, 1), 5) - 1]
    return float(max(chance + sum(share for own, share in common if abs(size - math.log10(own)) < 1e-6), 1e-30))


@lru_cache(maxsize=8192)
def _said_by(label: Label, topics: frozenset[str]) -> frozenset[Sense]:
    """The senses whose role a word of the label names, and whose unit is printed or is none."""
    said, odds = set(), by_label(label, topics) if label.concepts or label.units else {}
    for role, unit in (sense for sense in odds if odds[sense] > max(odds.values()) / 15):
        has_unit = unit in label.units or units.DB in label.units or not (unit.symbol or label.units)
        is_told = unit.dimension in (Dimension.GAIN, Dimension.FREQUENCY, Dimension.LENGTH) and label.units
        if has_unit and (is_told or any(_ROLES[role]["words"].get(tag, 0) >= _NAMED for tag in label.tags)):
            said.add(Sense(role, unit))
    return frozenset(said)


def cue_from(odds: Odds, label: Label, topics: frozenset[str]) -> Cue:
    total = sum(odds.values())
    costs = sorted(((-math.log(own / total), sense) for sense, own in odds.items() if own), key=lambda pair: pair[0])
    kept = {sense: cost for cost, sense in costs if cost < _DEAREST}
    return Cue(kept, label.tags, label.text, _said_by(label, topics), label.units[-1] if label.units else None)
