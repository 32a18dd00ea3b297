"""What else might explain a figure that differs from its reading."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import chain, permutations

from auditor.cues.topics import HINTS, OTHER_MODELS, topics_of
from auditor.figures.figure import Figure
from auditor.readings.backing.misread_rows import broken_links, misread_row
from auditor.readings.backing.support import loose_factors
from auditor.readings.records import Fact
from auditor.readings.search.choosing import Solution
from auditor.readings.search.evidence import Fit
from auditor.readings.search.frames import Frame
from auditor.readings.terms import Term
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.roles import FACTORS, FIELDS, POWERS, REGULATED, Role, exponent

_NOMINAL = 1.12  # "700 MHz" may stand for any channel of that band
_NEARBY, _IN_SIGHT = 400, 3000  # characters
_SLACK = 0.006
_MOST_LOOSE = 12


def alibi_for(solution: Solution, fit: Fit, row: int, fact: Fact, term: Term, has_peers: bool) -> str:
    """Where other rows prove the reading, only something in the record itself can excuse it."""
    frame = solution.frame
    found = [misread_row(frame, fit, row, fact, term), _misread_inputs(frame, fit, row, fact, term)]
    if not (fit.role in REGULATED or fact.figure.twin or frame.has_working):
        found.append(_left_out(frame, row, fact, term, has_peers))
    return next(chain(*found, broken_links(solution, fit, row)), "")


def _misread_inputs(frame: Frame, fit: Fit, row: int, fact: Fact, term: Term) -> Iterator[str]:
    """One with no unit may be in another than we took, a converter may lose a minus, and a frequency may be a name."""
    for leaf in fit.leaves if fit.agreeing <= 1 else ():
        if (figure := leaf.cells[row]) and not (figure.unit or (cue := leaf.column.cue).unit):
            for role, unit in (own for own in cue.costs if own.role is leaf.sense.role and own != leaf.sense):
                if (value := term.had_it_been(figure, figure, role, unit)) and value.miss(fact.stated) <= _SLACK:
                    yield f"{figure} has no unit, and in {unit.name} it would explain the difference"
    for own in () if frame.is_marked else term.leaves():
        if own.figure and own.unit and own.unit.decibels and own.figure.value > 0 and own.role not in FACTORS:
            value = term.had_it_been(own.figure, own.figure.negated(), own.role, own.unit)
            if value and Interval.exact(value.value).miss(fact.stated) <= _SLACK / 4:
                yield f"a minus lost before {own.text} would explain the difference"
    if fit.role in REGULATED and fact.stated.low < term.value.high * _NOMINAL:
        for figure in term.figures(Role.FREQUENCY):
            if figure.number.telling_digits < 3 and figure.number.step >= 0.1 and not figure.number.low:
                yield f"{figure} may only name the band"


def _left_out(frame: Frame, row: int, fact: Fact, term: Term, has_peers: bool) -> Iterator[str]:
    """A number nearby that was not used, or something that the report only speaks of."""
    start, end = frame.extent(row)
    start = min([start, *(own.start for own in term.figures(*POWERS) if own.start >= 0 and not frame.group)])
    own_words = (frame.names[row], frame.tails[row]) if frame.group and has_peers else ()
    used = frame.figures.union(term.figures())
    spans = own_words or [(start - _IN_SIGHT, end + _IN_SIGHT)]
    loose = [own for span in spans for own in loose_factors(frame, *span) if own not in used]
    for factor, text in _factors(sorted(loose, key=lambda own: abs(own.start - fact.figure.start))[:_MOST_LOOSE]):
        if _explains(factor, fact, term):
            yield f"{text} would explain the difference"
    nearby = topics_of(" ".join(frame.sheet[span] for span in own_words or [(max(start - _NEARBY, 0), end + _NEARBY)]))
    yield from _spoken_of(frame, fact, term, nearby, nearby if has_peers else frame.context.topics)


def _explains(factor: float, fact: Fact, term: Term) -> bool:
    return (term.value * math.pow(factor, exponent(fact.role))).miss(fact.stated) <= _SLACK


def _factors(loose: Sequence[Figure]) -> Iterator[tuple[float, str]]:
    values = {own: value for own in loose if 1e-9 < (value := abs(own.value) * (own.unit or units.ONE).scale) < 1e9}
    for figure, value in values.items():
        factors = [value, 1 + value, abs(1 - value) or 1] if figure.unit is units.PERCENT else [value]
        if figure.unit and figure.unit.dimension is units.Dimension.TIME:
            factors = [value / period for period in (1, 60, 360, 1800, 3600)]
        for factor in [10 ** (min(value, 99) / 10)] if figure.unit is units.DB else factors:
            yield from ((own, f"the figure {figure} ({figure.place})") for own in (factor, 1 / factor))
    for (first, top), (second, bottom) in permutations(values.items(), 2):
        if (first.unit and first.unit.dimension) == (second.unit and second.unit.dimension) and top < bottom:
            yield top / bottom, f"{first} over {second} ({first.place})"


def _spoken_of(frame: Frame, fact: Fact, term: Term, nearby: frozenset[str], topics: frozenset[str]) -> Iterator[str]:
    role, parts = fact.role, list(term.parts())
    is_far_field = not any(part.law and part.law.model in OTHER_MODELS for part in parts)
    if role in (Role.DENSITY, Role.SAFE_DISTANCE, *FIELDS) and is_far_field:
        yield from (f"the report speaks of {name}" for topic, name in OTHER_MODELS.items() if topic in topics)
        if "near-field" in nearby | fact.tags or {"dish", "near-field"} <= topics:
            yield "it may be a figure for the near field"
    if "measured" in fact.tags and role is not Role.SAR_VALUE:
        yield "it is said to be measured"
    is_lower = (fact.stated.value < term.value.value) == (exponent(role) > 0)
    for topic, hint in HINTS.items():
        is_printed = frame.context.scope.sure(Role(topic)) or any(part.role is Role(topic) for part in parts)
        is_hinted = hint.get("lowers") and topic in nearby and is_lower and (topic, role) != ("duty", Role.SAR_VALUE)
        verb = "would" if any(_explains(factor, fact, term) for factor in hint["factors"]) else "may" * bool(is_hinted)
        if verb and topic in topics and not is_printed:
            yield f"{hint['name']}, which the report speaks of and does not print, {verb} explain the difference"
    if role is Role.MAX_GAIN and "gain-cap" in topics and not is_lower:
        yield "a cap on the radiated power may set it"
