"""The unit says what a number is; the label says which one."""

from __future__ import annotations

import re
from difflib import get_close_matches
from functools import lru_cache

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.figures import Number, Role, Tag
from auditor.rf import units
from auditor.rf.units import Dimension, Unit

_ONE_LETTER = r"(?=(?:[mW]|in)(?![\p{L}/]| ?/| per))"
UNIT_IN_LABEL = regex.compile(
    rf"(?:(?<![\p{{L}}\d/.]|\d |sub-)(?!{_ONE_LETTER}|M/)"
    rf"|(?<=dB[mi]\s?/|dB[mi]\)\s?/|W/|[(\[]\s?|(?:^|  |, | in )(?=\w\W*(?:$|  ))))(?P<unit>{v.UNIT})"
    rf"|(?<=\p{{L}}{{3}}/)(?P<unit>dBm|dBi|mW|MHz|GHz)|(?<=\p{{L}} )(?P<unit>(?-i:W|m))$",
    regex.I,
)
_NAME_WITH_DIGITS = regex.compile(r"(?<![\w.])(?:[\d.]+\p{L}|\p{L}\d+\p{L})\w*")
_WORD = regex.compile(r"\p{L}{4,14}")
_PLATEAUS = {
    Dimension.DENSITY: (0.2, 1, 5),
    Dimension.E_FIELD: (27.5, 28, 61, 61.4, 137, 614, 87),
    Dimension.H_FIELD: (0.073, 0.16, 0.163, 1.63),
}
_DIMENSIONS = {
    Role.FREQUENCY: Dimension.FREQUENCY,
    Role.POWER: Dimension.POWER,
    Role.EIRP: Dimension.POWER,
    Role.ERP: Dimension.POWER,
    Role.GAIN: Dimension.GAIN,
    Role.MAX_GAIN: Dimension.GAIN,
    Role.DISTANCE: Dimension.LENGTH,
    Role.DENSITY: Dimension.DENSITY,
    Role.FIELD: Dimension.E_FIELD,
    Role.LOSS: Dimension.DECIBEL,
    Role.TOLERANCE: Dimension.DECIBEL,
    Role.DUTY: Dimension.SHARE,
    Role.RATIO: Dimension.SHARE,
    Role.THRESHOLD: Dimension.POWER,
}


def units_in(label: str) -> list[Unit]:
    """The units that a label names without a number."""
    return [v.unit_of(match["unit"]) for match in UNIT_IN_LABEL.finditer(label)]


@lru_cache(maxsize=4096)
def tags_of(label: str) -> frozenset[Tag]:
    return frozenset(tag for tag, pattern in v.TAG_WORDS.items() if pattern.search(label))


def respelt(label: str) -> str:
    return _WORD.sub(lambda match: _respelt_word(match[0]), label)


@lru_cache(maxsize=4096)
def _respelt_word(word: str) -> str:
    lower = word.lower()
    for known in v.HEADER_WORDS:
        if lower.startswith(known) or (lower[0] == known[0] and sorted(lower) == sorted(known)):
            return word if lower.startswith(known) else known
    close = get_close_matches(lower, v.HEADER_WORDS, 1, 0.82)
    return close[0] if close and close[0][0] == lower[0] else word


def dimension_of(role: Role | None) -> Dimension | None:
    return _DIMENSIONS.get(role) if role else None


def is_usual_limit(number: Number, unit: Unit | None) -> bool:
    """Whether a value is one of the flat limits: a result is next to never exactly that."""
    if unit is None:
        return number.value in (1, 5, 10, 61)
    plateaus = _PLATEAUS.get(unit.dimension, ())
    return any(abs(number.value * scale / plateau - 1) < 1e-9 for plateau in plateaus for scale in {unit.scale, 1}) or (
        unit.dimension is Dimension.DENSITY and number.value == 10
    )


@lru_cache(maxsize=4096)
def role_of(label: str, unit: Unit | None) -> Role | None:
    """None for a figure that has nothing to do with exposure."""
    if unit is None:
        return _role_without_unit(label)
    return _BY_DIMENSION.get(unit.dimension, lambda label, unit: None)(label, unit)


def _last(pattern: re.Pattern[str], label: str) -> int:
    return max((match.end() for match in pattern.finditer(label)), default=-1)


def _power_role(label: str, unit: Unit) -> Role | None:
    if _last(v.NOT_A_POWER, label) > _last(v.TRANSMITS, label):
        return None
    if v.MARGIN.search(label):
        return Role.MARGIN
    if v.THRESHOLD.search(label) and not patterns.search(
        r"tune.?up (?:power )?limit|results? (?:and|&) limit|upper limit"
        r"|(?:for|of) (?:sar )?(?:test )?ex(?:clusion|emption)\W*(?:\w+\W*)?$",
        label,
        regex.I,
    ):
        return Role.THRESHOLD
    eirp, erp = _last(v.EIRP, label), _last(v.ERP, label)
    if max(eirp, erp) < 0 or _last(re.compile(r"conducted (?:output |rf )?power", re.I), label) > max(eirp, erp):
        return Role.POWER
    return Role.ERP if erp >= eirp else Role.EIRP


def _gain_role(label: str, unit: Unit) -> Role | None:
    if unit is units.NUMERIC and not v.GAIN_NAMED.search(label):
        named = _role_without_unit(label)
        if named in (Role.DUTY, Role.LOSS, Role.RATIO, Role.SUM, Role.TOLERANCE, Role.REFLECTION, Role.LIMIT):
            return named
    return Role.MAX_GAIN if v.MAX_GAIN.search(label) else Role.GAIN


def _decibel_role(label: str, unit: Unit) -> Role | None:
    ends = {
        Role.POWER: _last(v.POWER, label) - 1,
        Role.EIRP: _last(v.EIRP, label),
        Role.ERP: _last(v.ERP, label),
        Role.GAIN: _last(v.GAIN_NAMED, label),
        Role.LOSS: _last(v.LOSS, label),
        Role.TOLERANCE: _last(
            re.compile(
                r"toleran\w+|\btol\b|variation|accuracy|±|tune[- ]?up\W*(?:dB\W*)?$|tune[- ]?up (?:factor|margin)",
                re.I,
            ),
            label,
        ),
        Role.DUTY: _last(v.DUTY, label),
        Role.MARGIN: _last(v.MARGIN, label) - 1,
    }
    role = max(ends, key=lambda role: ends[role])
    if ends[role] < 0:
        return Role.GAIN if v.GAIN.search(label) else None
    if (
        role is Role.LOSS
        and ends[Role.GAIN] > 0
        and patterns.search(r"minus|less|incl|with|net|-\s?cable", label, regex.I)
    ):
        return Role.GAIN
    if role is Role.GAIN and patterns.search(r"amplifier|booster|system gain|lna|processing", label, regex.I):
        return None
    return _gain_role(label, unit) if role is Role.GAIN else role


def _length_role(label: str, unit: Unit) -> Role | None:
    if _last(v.NOT_A_DISTANCE, label) > _last(v.DISTANCE, label) or v.OTHER_CLEARANCE.search(label):
        return None
    if v.MARGIN.search(label):
        return Role.MARGIN
    return Role.TEST_DISTANCE if unit is units.METRE and v.TEST_DISTANCE.search(label) else Role.DISTANCE


def _density_role(label: str, unit: Unit) -> Role | None:
    if v.MARGIN.search(label):
        return Role.MARGIN
    last_clause = label.rpartition(",")[2]
    if v.LIMIT.search(last_clause if v.DENSITY_NAMED.search(last_clause) else label):
        return Role.LIMIT
    return Role.DENSITY if unit.dimension is Dimension.DENSITY else Role.FIELD


def _field_role(label: str, unit: Unit) -> Role | None:
    if unit in (units.DBUV_M, units.UV_M, units.MV_M):
        return None if v.LIMIT.search(label) else Role.MEASURED_FIELD
    return _density_role(label, unit)


def _share_role(label: str, unit: Unit) -> Role | None:
    if v.DUTY.search(label) or patterns.search(
        r"push.to.talk|\bptt\b|of the time|on.time|transmi\w+ time", label, regex.I
    ):
        return Role.DUTY
    if v.MARGIN.search(label):
        return Role.MARGIN
    if patterns.search(r"humidity|uncertainty|confidence|modulation|efficiency|reflect", label, regex.I):
        return None
    if v.TOLERANCE.search(label):
        return Role.TOLERANCE
    if v.SUM.search(label):
        return Role.SUM
    return Role.RATIO if v.RATIO.search(label) or v.LIMIT.search(label) or v.DENSITY.search(label) else None


def _role_without_unit(label: str) -> Role | None:
    label = _NAME_WITH_DIGITS.sub("#", label)
    if v.RATIO.search(label) and patterns.search(r"\bof \S+ ?\+ ?\S", label):
        return Role.SUM  # "ratio of WWAN + WLAN", where a converter has lost the Σ
    if v.RATIO.search(label) and not v.GAIN_NAMED.search(label) and not v.DUTY.search(label):
        return (
            Role.LIMIT
            if patterns.search(r"ratios? limit|^\W*limit (?:of|for)", label, regex.I)
            else Role.SUM
            if v.SUM.search(label)
            else Role.RATIO
        )
    by_word = (
        (v.CHAINS, Role.CHAINS),
        (v.REFLECTION, Role.REFLECTION),
        (v.DUTY, Role.DUTY),
        (v.MARGIN, Role.MARGIN),
        (v.LIMIT, Role.LIMIT),
        (v.DENSITY_NAMED, Role.DENSITY),
        (v.GAIN_NAMED, Role.GAIN),
        (v.LOSS, Role.LOSS),
        (re.compile(r"^(?!.*(?:power|max)).*toleran", re.I), Role.TOLERANCE),
        (v.EIRP, Role.EIRP),
        (v.ERP, Role.ERP),
        (v.POWER, Role.POWER),
        (v.DISTANCE, Role.DISTANCE),
        (re.compile(r"\bfr(?:eq|q)|^f$", re.I), Role.FREQUENCY),
        (v.SUM, Role.SUM),
        (v.RESULT, Role.SAR_VALUE),
        (v.DENSITY, Role.DENSITY),
        (v.FIELD, Role.FIELD),
    )
    role = next((role for pattern, role in by_word if pattern.search(label)), None)
    if role in (Role.POWER, Role.DISTANCE) and patterns.search(r"(?:calc\w* value|result)\W*$", label, regex.I):
        return Role.SAR_VALUE
    if role is Role.DISTANCE and patterns.search(r"\bfreq", label, regex.I):
        return Role.FREQUENCY
    return Role.MAX_GAIN if role is Role.LIMIT and v.GAIN_NAMED.search(label) else role


_BY_DIMENSION = {
    Dimension.POWER: _power_role,
    Dimension.GAIN: _gain_role,
    Dimension.DECIBEL: _decibel_role,
    Dimension.LENGTH: _length_role,
    Dimension.FREQUENCY: lambda label, unit: (
        None if _last(v.NOT_A_FREQUENCY, label) > _last(v.FREQUENCY, label) else Role.FREQUENCY
    ),
    Dimension.DENSITY: _density_role,
    Dimension.E_FIELD: _field_role,
    Dimension.H_FIELD: _density_role,
    Dimension.SHARE: _share_role,
}


def distance_role(label: str, number: Number, unit: Unit | None) -> tuple[Role, frozenset[Tag]]:
    """A distance is declared or computed. A declared one is round; a computed one that is round may be either."""
    cm = round(number.value * (unit.scale if unit else 1), 6)
    calculated = Tag.CALCULATED in tags_of(label)
    safe = bool(v.SAFE.search(label))
    if 19.9 <= cm <= 20.35 and (cm == 20 or unit is units.INCH):
        return Role.DISTANCE, frozenset()
    if number.step >= 1 or cm % 5 == 0 or cm in (0.5, 1.5, 2.5):
        if calculated and (safe or number.step < 1):
            return Role.SAFE_DISTANCE, frozenset({Tag.WEAK} if number.step >= 1 else ())
        if (
            patterns.search(r"safe|mpe dist|complian|keep", label, regex.I)
            and number.step < 1
            and number.text[-2:] not in (".0", "00")
        ):
            return Role.SAFE_DISTANCE, frozenset()
        return (Role.SAFE_DISTANCE, frozenset({Tag.WEAK})) if safe else (Role.DISTANCE, frozenset())
    if safe or calculated:
        return Role.SAFE_DISTANCE, frozenset()
    return Role.SAFE_DISTANCE, frozenset({Tag.WEAK} if cm % 1 == 0 and number.digits < 3 else ())
