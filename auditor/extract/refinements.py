"""A second look at a number whose unit gave its role: decoys, quoted rules and limits are told from figures."""

from __future__ import annotations

from dataclasses import replace

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.figures import POWERS, Figure, Role
from auditor.extract.labels import Label
from auditor.extract.meaning import WEAK, Meaning
from auditor.extract.numbers import Quantity
from auditor.extract.roles import distance_role, is_usual_limit
from auditor.extract.rule_tables import is_rule_edge
from auditor.rf import units
from auditor.rf.units import Dimension

_RULE_RANGE = regex.compile(
    r"(?:below|above|from|to) (?:(?:20|48|300) ?MHz|(?:6|1\.5) ?GHz)|6 ?GHz (?:and|or) above", regex.I
)
_DELIVERS_AT_MOST = v.words(
    r"(?:deliver|transmit|produc|output|radiat|emit|generat)\w*\s+(?:at\s+most|up\s+to|no\s+more\s+than)"
)
_RULE_DISTANCES_CM = (5, 20, 40)


def _frequency(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    number, scale = quantity.number, meaning.unit.scale if meaning.unit else 1
    if is_rule_edge(number.value * scale) and (number.low is None or is_rule_edge(number.low * scale)):
        if number.low is not None or number.value * scale != 1500:
            return None if number.low is not None or not patterns.search(r"[:=]\s*$|\s\s$", label.near) else meaning
        return replace(meaning, tags=WEAK)
    names_a_band = meaning.unit is units.GHZ and number.digits <= 2 and number.low is None
    return replace(meaning, tags=WEAK) if names_a_band else meaning


def _distance(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    number, unit = quantity.number, meaning.unit
    cm = number.value * (unit.scale if unit else 1)
    if (
        number.low is not None
        or patterns.match(rf"\.? (?:of )?{v.NOT_A_DISTANCE.pattern}|\.? of coax", label.rest, regex.I)
        or patterns.match(r"\s*[x×*]\s*\d", label.rest)
    ):
        return None
    if unit is units.METRE and cm in (100, 300, 1000) and previous and previous.role is Role.MEASURED_FIELD:
        return replace(meaning, role=Role.TEST_DISTANCE)
    if has_working:
        return replace(meaning, role=Role.SAFE_DISTANCE)
    is_boundary = cm % 1 and patterns.search(r"limit is (?:met|reached)", label.near)
    if v.COMPARISON.search(label.near) and not is_boundary:
        return None if unit is units.MM and cm in _RULE_DISTANCES_CM else replace(meaning, tags=WEAK)
    if unit is units.MM and cm <= 5:
        quoted = patterns.search(r"(?:threshold|allowed) at\W*$|for\W*$|-\s?$", label.near, regex.I) and cm == 5
        return (
            None
            if quoted
            else replace(
                meaning, tags=WEAK if patterns.match(r"\s*is (?:applied|used) to", label.after) else frozenset()
            )
        )
    text = label.sentence if len(label.near.split()) < 5 and not label.explained_after else meaning.label
    if patterns.search(
        r"(?:\bat|@)\s*(?:a (?:\w+ ){0,2}distance of|[rd] ?=|the)?\s*$", label.near, regex.I
    ) and not patterns.search(r"reach|met|equal|limit", label.near):
        return meaning
    if not v.DISTANCE.search(f"{text} {label.after}") and not patterns.search(
        r"reach|is met|equals? the|limit at", text
    ):
        if cm % 1 and unit is not units.MM:
            return replace(meaning, role=Role.SAFE_DISTANCE, tags=WEAK)
        return None if unit is units.METRE and number.step >= 1 else replace(meaning, tags=WEAK)
    role, tags = distance_role(text, number, unit)
    return Meaning(role, unit, text, tags)


def _exposure(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    """A density or a field strength: the result, or the limit that it is compared with."""
    result = Role.DENSITY if meaning.unit and meaning.unit.dimension is Dimension.DENSITY else Role.FIELD
    if quantity.number.low is not None:
        return None
    if is_usual_limit(quantity.number, meaning.unit) and not (has_working and quantity.number.step < 0.01):
        return replace(meaning, role=Role.LIMIT)
    if v.COMPARISON.search(label.near) and previous and previous.role is result:
        return replace(meaning, role=Role.LIMIT)
    if patterns.match(r"\s*\(?(?:\w+ ){0,2}limit\b(?! ?[=:(]| of| is)", label.after, regex.I) and not patterns.match(
        r"\s*\(?(?:is|and|which|against|below|within|meets)", label.after
    ):
        return replace(meaning, role=Role.LIMIT)
    if result is Role.FIELD and meaning.role is result:
        if not v.FIELD.search(meaning.label.strip(" =")) and not has_working:
            return None
        if (
            quantity.number.value < 0.5
            and meaning.unit is units.V_M
            and patterns.search(r"=\s*$", label.near)
            and patterns.search(r"\d", label.sentence)
        ):
            return replace(meaning, role=Role.MEASURED_FIELD)
    return meaning


def _power(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    if meaning.unit is units.DB:
        return None if quantity.number.value < 4 else replace(meaning, unit=units.DBM, tags=WEAK)
    if not has_working and _RULE_RANGE.search(f"{label.near[-50:]} {label.rest[:40]}"):
        return None  # a threshold quoted from the rule
    is_own_maximum = _DELIVERS_AT_MOST.search(label.near) and not v.THRESHOLD.search(label.sentence)
    if v.COMPARISON.search(label.near) and not is_own_maximum:
        if previous and previous.role in POWERS and len(label.near) < 60:
            return replace(meaning, role=Role.THRESHOLD)
        return replace(meaning, role=Role.THRESHOLD, tags=WEAK)
    after = label.after.strip(" (")
    if patterns.match(r"(?:\w+ ){0,2}(?:threshold|limit)\b(?! ?[=:(])", after, regex.I) and not patterns.match(
        r"is|and|which|against|below", after
    ):
        return replace(meaning, role=Role.THRESHOLD)
    if not patterns.search(r"[=:]", after) and not label.spaced_after:
        for pattern, role in ((v.EIRP, Role.EIRP), (v.ERP, Role.ERP)):
            if pattern.match(regex.sub(r"^(?:peak|average|max\w*|of) ", "", after, flags=regex.I)):
                return replace(meaning, role=role)
    return meaning


def _tolerance(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    if meaning.unit is units.DB and quantity.number.value > 4:
        return replace(meaning, role=Role.POWER, unit=units.DBM, tags=WEAK)
    return meaning


def _share(
    meaning: Meaning, quantity: Quantity, label: Label, previous: Figure | None, has_working: bool
) -> Meaning | None:
    own_words, above = f"{label.near} {label.after}", label.window[-140:]
    if v.SUM.search(above) and patterns.search(r"\p{L} ?\+ ?\p{L}", above) and "%" not in above:
        meaning = replace(meaning, role=Role.SUM)  # under "Co-location: LTE + WLAN"
    named = has_working or v.RATIO.search(own_words) or v.LIMIT.search(own_words) or v.SUM.search(own_words)
    return None if not named or quantity.number.value == 100 or v.COMPARISON.search(label.near) else meaning


REFINEMENTS = {
    Role.FREQUENCY: _frequency,
    Role.DISTANCE: _distance,
    Role.DENSITY: _exposure,
    Role.FIELD: _exposure,
    Role.LIMIT: _exposure,
    Role.POWER: _power,
    Role.EIRP: _power,
    Role.ERP: _power,
    Role.TOLERANCE: _tolerance,
    Role.RATIO: _share,
    Role.SUM: _share,
}
