"""Name the slip that reproduces a wrong figure. Causes explain a mismatch; they never excuse it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from auditor.checks import wording
from auditor.figures.figure import Figure
from auditor.place import Place
from auditor.readings.records import Calculation, Exhibit, Fact
from auditor.readings.terms import Term, input_interval
from auditor.rf import units
from auditor.rf.interval import Interval
from auditor.rf.laws import FACTOR_LAWS
from auditor.rf.roles import POWERS, RESULTS, Role

_SLACK = 0.0012  # covers π = 3.14 and 0.0795
_TELLING_DIGITS = 4
_MOST_SPELLINGS = 12
# Of two slips that give the same figure, the first says more.
_OVERRIDES = (
    ("unit-confusion", "decimal-slip"),
    ("copied-value", "neighbour-input"),
    ("neighbour-input", "other-distance"),
    ("decimal-slip", "digit-dropped"),
    ("swapped-digits", "neighbour-input"),
    ("swapped-digits", "digit-dropped"),
    ("swapped-digits", "digit-doubled"),
    ("unit-confusion", "digit-dropped"),
)
_OMITTED = {
    Role.TOLERANCE: ("tolerance-omitted", "the tune-up tolerance"),
    Role.DUTY: ("duty-omitted", "the duty cycle"),
    Role.LOSS: ("loss-omitted", "the cable loss"),
}


@dataclass(frozen=True, slots=True)
class Cause:
    code: str | None
    text: str
    source: Place | None = None
    is_exact: bool = False  # it gives the printed digits, and does not only come near them


NO_CAUSE = Cause(None, "")
Trial = tuple[str, str, Interval]


@dataclass(frozen=True)
class Neighbours:
    """The other figures of a report, from which a wrong one may have been taken."""

    exhibit: Exhibit

    @cached_property
    def right_by_text(self) -> dict[tuple[Role, str], Calculation]:
        tolerance = self.exhibit.options.tolerance
        right = (own for own in self.exhibit.calculations if own.term and own.term.value.miss(own.stated) <= tolerance)
        return {(own.role, own.figure.number.text): own for own in reversed(list(right))}

    @cached_property
    def beside(self) -> dict[Figure, list[Fact]]:
        """For a figure of a table, those in the rows above and below it."""
        last: dict[str, Fact] = {}
        found: defaultdict[Figure, list[Fact]] = defaultdict(list)
        for fact in self.exhibit.facts.values():
            if fact.column and (above := last.get(fact.column)):
                found[fact.figure].append(above)
                found[above.figure].append(fact)
            last[fact.column or ""] = fact
        return found


def cause_of(calculation: Calculation, neighbours: Neighbours) -> Cause:
    term, number = calculation.term, calculation.figure.number
    assert term is not None
    try:
        printed = calculation.unit.to_base(Interval.around(number.value, number.step * 0.55))
        trials = list(_trials(calculation, term, neighbours)) if number.value != 0 else []
    except ArithmeticError:  # an absurd input, which has its own finding
        return Cause(None, "no usual slip gives this value")
    # A slip that gives every digit beats one that is within the inputs' rounding, and that one a figure cut short.
    exact = {code: text for code, text, value in trials if printed.low <= value.value <= printed.high}
    near = {code: text for code, text, value in trials if value.miss(printed) <= _SLACK}
    typed = dict(_typing_slips(calculation, term))
    found = (exact | typed if number.digits >= _TELLING_DIGITS else {}) or near
    source = neighbours.right_by_text.get((calculation.role, number.text)) if number.digits > 1 else None
    if source and source is not calculation:
        kind = "result" if calculation.role in RESULTS else wording.name_of(calculation.role)
        found["copied-value"] = f"{number.text} is the {kind} of {wording.where(source)}: probably copied"
    found |= typed
    is_exact = bool(found)
    found = found or {code: text for code, text, value in trials if value.miss(calculation.stated) <= _SLACK}
    for stronger, weaker in _OVERRIDES:
        if stronger in found:
            found.pop(weaker, None)
    if len(found) == 1:
        code, text = found.popitem()
        return Cause(code, text, source.figure.place if source and code == "copied-value" else None, is_exact)
    return Cause(
        None,
        "several slips would give it: " + "; or ".join(found.values()) if found else "no usual slip gives this value",
    )


def _trials(calculation: Calculation, term: Term, neighbours: Neighbours) -> Iterator[Trial]:
    for part in term.leaves():
        if part.figure and part.unit:
            slips = (*_input_slips(part, calculation, neighbours.exhibit), *_neighbours_inputs(part, neighbours))
            for code, text, value in slips:
                try:
                    yield code, text, term.corrected({part.figure: value})
                except ArithmeticError:
                    continue
    yield from _formula_slips(calculation, term)
    for role, (code, name) in _OMITTED.items():
        if (without := _without_factor(term, role)) is not None:
            yield code, f"{name} was left out", without
    yield from _earlier_stages(calculation, term, neighbours.exhibit)


def _neighbours_inputs(part: Term, neighbours: Neighbours) -> Iterator[Trial]:
    for other in neighbours.beside.get(part.figure, ()) if part.figure else ():
        if other.base and other.base > 0 and other.role is part.role:
            text = f"the {wording.name_of(part.role)} of the next row, {other}, was used"
            yield "neighbour-input", text, input_interval(other.figure, other.role, other.unit)


def _input_slips(part: Term, calculation: Calculation, exhibit: Exhibit) -> Iterator[Trial]:
    value = part.value
    if value.low <= 0:
        return
    decibels = value.apply(lambda linear: 10 * math.log10(linear))
    if part.role is Role.GAIN:
        yield "dbi-as-numeric", f"{decibels.value:.3g} dBi was used as a numeric gain", decibels
        yield "20-log", "the gain was converted with 20 log in place of 10 log", value**0.5
        if value.value < 100:
            yield (
                "numeric-as-dbi",
                f"the numeric gain {value.value:.3g} was used as dBi",
                value.apply(lambda gain: 10 ** (gain / 10)),
            )
        if calculation.role is not Role.GAIN:
            yield "gain-omitted", "the gain was left out", Interval.exact(1)
            yield "gain-doubled", "the gain was applied twice", value**2
    elif part.role in POWERS:
        yield "dbm-as-mw", f"{decibels.value:.4g} dBm was used as mW", decibels
        yield "20-log", "the power was converted with 20 log in place of 10 log", value**0.5
    elif part.role is Role.DISTANCE and calculation.role in RESULTS:
        if calculation.role is Role.DENSITY:
            yield (
                "distance-not-squared",
                "the distance was not squared",
                (value**0.5) * (10 if part.unit is units.METRE else 1),
            )
        for cm in {other.base or 0 for other in exhibit.of(Role.DISTANCE)[:200]} | {20}:
            if cm > 0:
                yield "other-distance", f"it is the value at {cm:g} cm", Interval.exact(cm)


def _formula_slips(calculation: Calculation, term: Term) -> Iterator[Trial]:
    role = calculation.role
    exponent = {Role.DENSITY: 1, Role.SAFE_DISTANCE: 0.5, Role.FIELD: 0.5, Role.EIRP: 1}.get(role)
    if role in (Role.DENSITY, Role.SAFE_DISTANCE) and exponent:
        for code, name, factor in (
            ("four-omitted", "the 4 of 4π", 4),
            ("pi-omitted", "the π of 4π", math.pi),
            ("four-pi-omitted", "4π", 4 * math.pi),
        ):
            yield code, f"{name} was left out", term.value * factor**exponent
    if exponent:
        yield (
            "erp-for-eirp",
            "ERP was used for EIRP: the factor 1.64 is missing",
            term.value / Interval(1.638, 1.64, 1.642) ** exponent,
        )
    if role is Role.ERP:
        yield "erp-for-eirp", "it is the EIRP, not the ERP", term.value * units.DIPOLE_GAIN
    if role is Role.DENSITY and calculation.unit in (units.MW_CM2, units.W_M2):
        other, factor = ("W/m²", 10.0) if calculation.unit is units.MW_CM2 else ("mW/cm²", 0.1)
        yield "unit-confusion", f"it is the value in {other}", term.value * factor
    if not calculation.unit.decibels:
        for places in (-3, -2, -1, 1, 2, 3):
            yield "decimal-slip", "the decimal point slipped", term.value * 10.0**places


def _without_factor(term: Term, role: Role) -> Interval | None:
    if term.law in FACTOR_LAWS and term.law and term.law.takes[1] is role:
        return term.arguments[0].value
    for at, argument in enumerate(term.arguments):
        if term.function and (value := _without_factor(argument, role)) is not None:
            return term.function(*(value if index == at else other.value for index, other in enumerate(term.arguments)))
    return None


def _earlier_stages(calculation: Calculation, term: Term, exhibit: Exhibit) -> Iterator[Trial]:
    """A printed EIRP hides the power and gain behind it, whose slips are causes too."""
    row = calculation.fact.row
    gains = [fact for fact in row.of(Role.GAIN) if fact.base] if row and calculation.role in RESULTS else []
    for eirp in term.leaves(Role.EIRP) if gains and not term.leaves(Role.GAIN) else ():
        gain = Term(Interval.exact(gains[0].base or 1), "", Role.GAIN)
        assert eirp.figure is not None
        for code, text, value in _input_slips(gain, calculation, exhibit):
            try:
                yield code, text, term.corrected({eirp.figure: eirp.value / gain.value * value})
            except ArithmeticError:
                continue


def _typing_slips(calculation: Calculation, term: Term) -> Iterator[tuple[str, str]]:
    number = calculation.figure.number
    if not number.step or number.digits < 2:
        return
    printed = str(round(abs(number.value) / number.step))
    scaled = abs(calculation.unit.from_base(term.value.value)) / number.step
    if scaled < 1e15:
        for right in {str(round(scaled)), str(int(scaled))}:
            swaps = (right[:at] + right[at + 1] + right[at] + right[at + 2 :] for at in range(len(right) - 1))
            if printed != right and printed.zfill(len(right)) in swaps:
                yield "swapped-digits", "two digits are swapped"
    yield from _miscounted_digits(calculation, term)


def _miscounted_digits(calculation: Calculation, term: Term) -> Iterator[tuple[str, str]]:
    """The right figure, printed to one more place with a digit left out, or to one fewer with a digit twice."""
    number = calculation.figure.number
    text = number.text.replace(",", ".").replace(" ", "")
    places = len(text.partition(".")[2])
    low, high = (calculation.unit.from_base(own) if own > 0 else 0 for own in (term.value.low, term.value.high))
    if number.digits < 3 or not 0 < places < 15 or not 0 < low <= high < 1e9 or "e" in text.lower():
        return
    for more, slip in ((1, "dropped"), (0, "dropped"), (-1, "doubled"), (0, "doubled")):
        scale = 10 ** (places + more)
        spellings = range(round(low * scale), round(high * scale) + 1)
        nearest = round(calculation.unit.from_base(term.value.value) * scale)
        for steps in spellings if len(spellings) <= _MOST_SPELLINGS else (nearest,):
            right = f"{steps / scale:.{places + more}f}"
            longer, shorter = (right, text) if slip == "dropped" else (text, right)
            # Without its last digit or two a figure is only cut short.
            cuts = (at for at in range(len(longer) - 2) if slip == "dropped" or longer[at] == longer[at + 1] != "0")
            if any(longer[:at] + longer[at + 1 :] == shorter for at in cuts):
                yield f"digit-{slip}", f"a digit of {right} was {slip}"
