"""Figures outside tables: labelled fields, equations and sentences. Each is a frame of one record."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from auditor.cues.senses import Cue, Sense, units_of
from auditor.figures.expressions import Operation
from auditor.figures.figure import Figure, Working
from auditor.readings import workings
from auditor.readings.calculations import calculations_of, sense_of
from auditor.readings.records import Calculation, Fact, Support
from auditor.readings.search.choosing import SUPPORTING, Solution, solve
from auditor.readings.search.evidence import PROVEN, Fit
from auditor.readings.search.frames import Context, Frame
from auditor.readings.search.routes import Column
from auditor.readings.settings import Settings
from auditor.readings.terms import Term
from auditor.readings.workings import Input
from auditor.rf import units
from auditor.rf.roles import POWERS, RESULTS, Role

_COMPUTED = (*RESULTS, *SUPPORTING, Role.SUM)
_WORTH_A_SEARCH = 0.03
_TELLING = 5.0
_NOT_WHOLE = "the equation, which could not be read whole"


class Prose:
    """Reads figures in the order that they are printed, and adds each to `facts`."""

    def __init__(
        self, context: Context, cues: Mapping[Figure, Cue], facts: dict[Figure, Fact], settled: dict[Figure, Sense]
    ) -> None:
        self.context, self.cues, self.facts, self.settled = context, cues, facts, settled
        self.solutions: dict[Figure, Solution] = {}
        self._printed: defaultdict[float, list[tuple[Figure, Cue]]] = defaultdict(list)
        for figure, cue in sorted(cues.items(), key=lambda item: item[0].start):
            if not figure.operand and not figure.implied and cue.costs[cue.likeliest] < 0.7:
                self._printed[figure.number.value].append((figure, cue))

    def read(self, figures: Sequence[Figure]) -> list[Calculation]:
        found = [calculation for figure in figures for calculation in self._read(figure)]
        return self._with_peers(found)

    def _read(self, figure: Figure) -> Iterator[Calculation]:
        cue = self._as_its_twin(figure)
        if not figure.workings and cue.chance(*_COMPUTED) < _WORTH_A_SEARCH:
            self.facts[figure] = Fact(figure, *cue.likeliest, cue)
            return
        working = figure.workings[0] if figure.workings else None
        inputs = workings.inputs_of(working, self._printed, self.context.topics) if working else []
        frame = Frame(self.context, None, [*(((own.figure,), own.cue) for own in inputs), ((figure,), cue)])
        for column, own in zip(frame.columns, inputs, strict=False):
            column.quotes = own.quotes
        target = frame.columns[-1]
        self.solutions[figure] = solution = solve(frame, [target])
        fit = solution.fits.get(target)
        self.facts[figure] = Fact(figure, *sense_of(solution, target), cue)
        if fit and fit.agreeing and fit.route.law:
            self.settled[figure] = fit.sense
        if working:
            yield from self._by_its_equation(solution, inputs)
        else:
            yield from calculations_of(solution, self.facts)

    def _as_its_twin(self, figure: Figure) -> Cue:
        """An EIRP in another unit is still an EIRP, whatever words stand beside it."""
        cue, twin = self.cues[figure], self.facts.get(figure.twin) if figure.twin else None
        if twin and twin.figure.workings and twin.role in POWERS[1:] and figure.unit in units_of(twin.role):
            assert figure.unit is not None
            cue = replace(cue, costs={Sense(twin.role, figure.unit): 0.0})
            self._printed[figure.number.value] = [(figure, cue)]
        return cue

    def _by_its_equation(self, solution: Solution, inputs: Sequence[Input]) -> Iterator[Calculation]:
        """By a law over the equation's numbers, by the equation as it stands, or by the inputs printed before it."""
        frame = solution.frame
        target = frame.columns[-1]
        figure, fit = target.first, solution.fits.get(target)
        rivals = [own for own in solution.rivals.get(target, ()) if _takes_its_own(own, inputs)]
        own = next(
            (own for own in rivals if own.agreeing and own.score > rivals[0].score - 1), rivals[0] if rivals else None
        )
        sense = own.sense if own and own.agreeing else _computed_sense(solution, target)
        if sense is None:
            return
        fact = self.facts[figure] = Fact(figure, *sense, target.cue)
        rivals = [each for each in rivals if each.sense == sense]
        own = own if own and own.sense == sense else next(iter(rivals), None)
        by_law = own.route.term(0) if own else None
        law = next((each.route.law for each in (own, fit) if each and each.agreeing), None)
        calculation = Calculation(fact, by_law, Support(working=True), Settings(frame, target, sense, law).at(0))
        if own and own.agreeing:
            solution.fits[target] = own
            yield calculation
            return
        tolerance = self.context.options.tolerance
        quotes = {each.figure: each.quotes for each in inputs if each.quotes}
        terms = [term for working in figure.workings for term in workings.literal_terms(working, sense, quotes)]
        damage = workings.damage_of(figure.workings[0], sense) if terms else "its equation could not be read"
        literal = next((term for term in terms if term.value.miss(calculation.stated) <= tolerance), None)
        # A later step of a chain may give the result where the first does not.
        is_skipped = not literal or set(literal.figures()).isdisjoint(figure.workings[0].operands)
        is_damaged = bool(damage and not own and not literal)
        if is_skipped and fit and fit.agreeing and _is_misprinted(fit, inputs, is_damaged):
            term, unused = fit.route.term(0), [each.figure for each in _unused(fit, inputs)]
            is_stray = unused and (own or not damage) and sense.role in RESULTS
            yield replace(calculation, term=term, support=Support(), stray=unused[0] if is_stray else None)
        elif literal and not (own and by_law and _is_a_slip(own, by_law, literal, figure.workings[0])):
            yield replace(calculation, term=literal)
        elif agreed := _agreed(rivals, terms, tolerance) or (
            own if own and not own.route.guess and (damage or literal) else None
        ):
            term = agreed.route.term(0)
            is_sure = bool(literal) or any(term and each.value.miss(term.value) <= tolerance for each in terms)
            is_sure = is_sure or (agreed.cost < 1 and sense.role in RESULTS and _is_labelled_or_its_own(agreed))
            solution.fits[target] = agreed
            yield replace(
                calculation, term=term, support=Support(working=is_sure and not figure.cut_off, gap=_NOT_WHOLE)
            )
        elif whole := _whole_term(figure, sense, quotes):
            yield replace(calculation, term=whole, support=Support(working=not figure.cut_off, gap=_NOT_WHOLE))
        elif not damage:
            is_plain = sense.role not in RESULTS or (
                workings.has_one_meaning(figure.workings[0]) and any(each.needed for each in inputs[:-1])
            )
            yield replace(
                calculation, term=terms[0], support=Support(working=is_plain and not figure.cut_off, gap=_NOT_WHOLE)
            )
        elif fit and sense.role in RESULTS:
            for each in calculations_of(solution, self.facts):
                yield replace(each, support=replace(each.support, closed=False, labelled=False, gap=_NOT_WHOLE))
        elif terms and sense.role is Role.SAR_VALUE:  # labs often print the root already taken
            yield replace(calculation, term=terms[0], support=Support(gap=_NOT_WHOLE))
        elif sense.role in (*RESULTS, Role.SUM, Role.GAIN, Role.THRESHOLD):
            yield replace(calculation, term=None, support=Support(), reason=damage)

    def _with_peers(self, found: Sequence[Calculation]) -> list[Calculation]:
        """Blocks that repeat one calculation bear each other out, as the rows of a table do."""
        kinds = {own: pair for own in found if (pair := self._kind(own))}
        evidence: defaultdict[object, float] = defaultdict(float)
        counts: defaultdict[object, list[set[str]]] = defaultdict(lambda: [set(), set()])
        for own, (kind, fit) in kinds.items():
            if own.figure.number.text not in counts[kind][not fit.agreeing]:
                evidence[kind] += max(fit.evidence - max(fit.cost, 0), 0)
            counts[kind][not fit.agreeing].add(own.figure.number.text)
        borne_out = {}
        for own, (kind, fit) in kinds.items():
            agreeing, differing = map(len, counts[kind])
            if evidence[kind] >= PROVEN and agreeing > differing and fit.cost < 1.5 and not own.support.alibi:
                borne_out[own] = replace(own, support=replace(own.support, peers=agreeing - fit.agreeing))
        return [borne_out.get(own, own) for own in found]

    def _kind(self, calculation: Calculation) -> tuple[object, Fit] | None:
        solution = self.solutions[calculation.figure]
        fit = solution.fits.get(solution.frame.columns[-1])
        if fit is None or calculation.term is not fit.route.term(0) or calculation.role not in RESULTS:
            return None
        steps = self.context.scope.steps
        places = (
            [steps(own.start, calculation.figure.start) for own in calculation.term.figures(*POWERS)]
            if calculation.term
            else []
        )
        return (fit.sense, str(fit.route), *places), fit


def _takes_its_own(fit: Fit, inputs: Sequence[Input]) -> bool:
    """Whether a law's inputs are the numbers of the equation: all that are no constants, and at least one."""
    used = {leaf.column.first for leaf in fit.route.leaves() if leaf.column}
    return any(own.figure in used for own in inputs) and all(own.figure in used for own in inputs if own.needed)


def _unused(fit: Fit, inputs: Sequence[Input]) -> list[Input]:
    used = {leaf.column.first for leaf in fit.route.leaves() if leaf.column}
    return [own for own in inputs if own.needed and used.isdisjoint((own.figure, own.quotes))]


def _is_misprinted(fit: Fit, inputs: Sequence[Input], is_damaged: bool) -> bool:
    """Whether the result follows from the report's inputs, and its equation has a number that is none of them."""
    return is_damaged or (fit.evidence > _TELLING and fit.score > 0 and not any(own.quotes for own in _unused(fit, inputs)))


def _whole_term(figure: Figure, sense: Sense, quotes: Mapping[Figure, Figure]) -> Term | None:
    """Of the later steps of a chain of equations, the first that is whole and can be read in only one way."""
    whole = (own for own in figure.workings[1:] if workings.has_one_meaning(own) and not workings.damage_of(own, sense))
    return next((term for own in whole for term in workings.literal_terms(own, sense, quotes)), None)


def _agreed(fits: Sequence[Fit], literals: Sequence[Term], tolerance: float) -> Fit | None:
    """The law that comes to the same as the equation does as it stands: best in the figure's own unit."""
    values = [(fit, term.value) for fit in fits[:20] if (term := fit.route.term(0))]
    return next((fit for own in literals[:3] for fit, value in values if value.miss(own.value) <= tolerance), None)


def _is_labelled_or_its_own(fit: Fit) -> bool:
    columns = ((leaf.column, leaf.sense) for leaf in fit.route.leaves() if leaf.column and leaf.sense)
    return all(
        column.first.operand or (column.cue.is_sure(sense) and sense.role not in (*POWERS, Role.GAIN))
        for column, sense in columns
    )


def _cost_of_operands(fit: Fit) -> float:
    leaves = fit.route.leaves()
    return (
        max(leaf.cost for leaf in leaves)
        if all(own.column and own.column.first.operand for own in leaves)
        else math.inf
    )


def _is_a_slip(fit: Fit, by_law: Term, literal: Term, working: Working) -> bool:
    """Whether an equation that is right as arithmetic leaves the law, with no number in it to account for that."""
    is_quoted = any(leaf.quotes and leaf.unit and leaf.unit.decibels for leaf in by_law.leaves())
    takes_off = (
        isinstance(working.expression, Operation)
        and working.expression.operator == "+"
        and any(working.expression.inverse)
    )
    if not (fit.sense.role in RESULTS or is_quoted) or takes_off or _cost_of_operands(fit) > 1:
        return False
    used = set(by_law.figures())
    others = [own.number.value for own in working.operands if own not in used]
    spare = [value for value in others if value not in workings.CONSTANTS or (others.count(value) > 1 and value != 10)]
    return not any(value < 3.1 or value > 3.2 for value in spare) and literal.value.miss(by_law.value) > 0.05


def _computed_sense(solution: Solution, target: Column) -> Sense | None:
    """A figure that has an equation was computed, whatever its label suggests."""
    figure, sense = target.first, sense_of(solution, target)
    expression = figure.workings[0].expression
    is_sum = isinstance(expression, Operation) and expression.operator == "+" and not any(expression.inverse)
    if (
        is_sum
        and 0 < figure.number.value < 3
        and figure.number.step < 1
        and target.cue.unit is None
        and sense not in target.cue.said
    ):
        return Sense(Role.SUM, units.ONE)
    if sense.role is Role.DISTANCE and len(figure.workings[0].operands) > 2:
        return Sense(Role.SAFE_DISTANCE, sense.unit)
    return sense if sense.role in _COMPUTED else None
