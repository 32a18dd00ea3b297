"""Name the slip that reproduces a wrong figure. Causes explain a mismatch; they never excuse it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from auditor.bind.calculation import Calculation
from auditor.bind.terms import Term
from auditor.checks import wording
from auditor.checks.judging import Judged
from auditor.extract.figures import POWERS, RESULTS, Figure, Role
from auditor.place import Place
from auditor.report import CheckStatus
from auditor.rf import units
from auditor.rf.interval import Interval

_SLACK = 0.0012  # covers π = 3.14 and 0.0795
_TELLING_DIGITS = 4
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


Trial = tuple[str, str, Interval]


def cause_of(judged: Judged, others: Sequence[Judged]) -> Cause:
    calculation, term = judged.calculation, judged.term
    assert term is not None
    number = calculation.figure.number
    printed = calculation.unit.to_base(Interval.around(number.value, number.step * 0.55))
    try:
        trials = list(_trials(calculation, term)) if number.value != 0 else []
    except ArithmeticError:  # an absurd input, which has its own finding
        trials = []
    # A slip that gives every digit beats one that is within the inputs' rounding, and that one a figure cut short.
    exact = {code: text for code, text, value in trials if printed.low <= value.value <= printed.high}
    found = exact if number.digits >= _TELLING_DIGITS else {}
    for stated in (printed, calculation.stated):
        found = found or {code: text for code, text, value in trials if value.miss(stated) <= _SLACK}
        found |= dict(_typing_slips(calculation, term))
        found |= dict(_copies(judged, others))
    if "unit-confusion" in found:
        found.pop("decimal-slip", None)  # the same factor, with a reason
    if len(found) == 1:
        code, text = found.popitem()
        source = _original(judged, others) if code == "copied-value" else None
        return Cause(code, text, source.figure.place if source else None)
    return Cause(
        None,
        "several slips would give it: " + "; or ".join(found.values()) if found else "no usual slip gives this value",
    )


def _trials(calculation: Calculation, term: Term) -> Iterator[Trial]:
    for part in term.leaves():
        if part.figure and part.unit:
            for code, text, value in _input_slips(part, part.figure, calculation):
                try:
                    yield code, text, term.corrected({part.figure: value})
                except ArithmeticError:
                    continue
    yield from _formula_slips(calculation, term)
    for role, (code, name) in _OMITTED.items():
        if (without := _without_factor(term, role)) is not None:
            yield code, f"{name} was left out", without
    yield from _earlier_stages(calculation, term)


def _input_slips(part: Term, figure: Figure, calculation: Calculation) -> Iterator[Trial]:
    value = part.value
    if value.low <= 0:
        return
    decibels = value.apply(lambda linear: 10 * math.log10(linear))
    if figure.role is Role.GAIN:
        yield "dbi-as-numeric", f"{decibels.value:.3g} dBi was used as a numeric gain", decibels
        yield "20-log", "the gain was converted with 20 log in place of 10 log", value**0.5
        if value.value < 100:
            yield (
                "numeric-as-dbi",
                f"the numeric gain {value.value:.3g} was used as dBi",
                value.apply(lambda gain: 10 ** (gain / 10)),
            )
        if calculation.figure.role is not Role.GAIN:
            yield "gain-omitted", "the gain was left out", Interval.exact(1)
            yield "gain-doubled", "the gain was applied twice", value**2
    elif figure.role in POWERS:
        yield "dbm-as-mw", f"{decibels.value:.4g} dBm was used as mW", decibels
        yield "20-log", "the power was converted with 20 log in place of 10 log", value**0.5
    elif figure.role is Role.DISTANCE and calculation.figure.role in RESULTS:
        if calculation.figure.role is Role.DENSITY:
            yield (
                "distance-not-squared",
                "the distance was not squared",
                (value**0.5) * (10 if part.unit is units.METRE else 1),
            )
        printed = calculation.scope.index.of(Role.DISTANCE)[:200]
        for cm in {other.number.value * other.unit.scale for other in printed if other.unit} | {20}:
            if cm > 0:
                yield "other-distance", f"it is the value at {cm:g} cm", Interval.exact(cm)


def _formula_slips(calculation: Calculation, term: Term) -> Iterator[Trial]:
    role = calculation.figure.role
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
    if term.rule is role:
        return term.arguments[0].value
    for at, argument in enumerate(term.arguments):
        if term.function and (value := _without_factor(argument, role)) is not None:
            return term.function(*(value if index == at else other.value for index, other in enumerate(term.arguments)))
    return None


def _earlier_stages(calculation: Calculation, term: Term) -> Iterator[Trial]:
    """A printed EIRP hides the power and gain behind it, whose slips are causes too."""
    row = calculation.scope.row
    gains = (
        [f for f in row.figures if f.role is Role.GAIN and f.unit] if row and calculation.figure.role in RESULTS else []
    )
    for eirp in term.figures(Role.EIRP) if gains and not term.figures(Role.GAIN) else ():
        unit, number = gains[0].unit, gains[0].number
        assert unit is not None
        try:
            gain = Term(unit.to_base(Interval.exact(number.value)), "", figure=gains[0], unit=unit)
            printed = next(part.value for part in term.leaves() if part.figure is eirp)
            for code, text, value in _input_slips(gain, gains[0], calculation):
                yield code, text, term.corrected({eirp: printed / gain.value * value})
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


def _original(judged: Judged, others: Sequence[Judged]) -> Judged | None:
    """A right figure of the same kind and the same digits."""
    role, text = judged.figure.role, judged.figure.number.text
    same = (o for o in others if o is not judged and o.figure.role is role and o.figure.number.text == text)
    return next((other for other in same if other.status in (CheckStatus.CONSISTENT, CheckStatus.MINOR)), None)


def _copies(judged: Judged, others: Sequence[Judged]) -> Iterator[tuple[str, str]]:
    figure, source = judged.figure, _original(judged, others)
    if source and figure.number.digits >= 2:
        kind = "result" if figure.role in RESULTS else wording.name_of(figure.role)
        yield (
            "copied-value",
            f"{figure.number.text} is the {kind} of {wording.where(source.calculation)}: probably copied",
        )
