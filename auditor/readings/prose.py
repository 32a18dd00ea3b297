"""Figures outside tables: labelled fields, equations and sentences. Each is a frame of one record."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from auditor.cues.senses import Cue, Sense
from auditor.figures.figure import Figure
from auditor.readings import workings
from auditor.readings.calculations import calculations_of
from auditor.readings.operands import CONSTANTS, Input, inputs_of
from auditor.readings.records import Calculation, Fact, Support
from auditor.readings.search.choosing import SUPPORTING, Solution
from auditor.readings.search.evidence import PROVEN, Fit
from auditor.readings.search.frames import Context, Frame
from auditor.readings.settings import Settings
from auditor.readings.terms import Term
from auditor.rf import units
from auditor.rf.roles import POWERS, RESULTS, Role

_COMPUTED = (*RESULTS, *SUPPORTING, Role.SUM)
_WORTH_A_SEARCH = 0.03
_TELLING = 5.0
_NOT_WHOLE = "the equation, which could not be read whole"


class Prose:
    """Reads figures in the order that they are printed, and adds each to `facts`."""

    def __init__(self, context: Context, facts: dict[Figure, Fact], settled: dict[Figure, Sense]) -> None:
        self.context, self.cues, self.facts, self.settled = context, context.scope.cues, facts, settled
        self.solutions: dict[Figure, Solution] = {}
        self._printed: defaultdict[float, list[tuple[Figure, Cue]]] = defaultdict(list)
        for figure, cue in sorted(self.cues.items(), key=lambda item: item[0].start):
            if not figure.operand and not figure.implied and cue.costs[cue.likeliest] < 0.7:
                self._printed[figure.value].append((figure, cue))

    def read(self, figures: Sequence[Figure]) -> Iterator[Calculation]:
        """Blocks that repeat one calculation bear each other out, as the rows of a table do."""
        kinds = {own: self._kind(own) for figure in figures for own in self._read(figure)}
        alike: defaultdict[object, dict[tuple[str, int], Fit]] = defaultdict(dict)
        for own, (kind, fit) in kinds.items():
            if fit:
                alike[kind].setdefault((own.figure.number.text, fit.agreeing), fit)
        evidence = {kind: sum(max(fit.net, 0) for fit in fits.values()) for kind, fits in alike.items()}
        agreeing = {kind: sum(fit.agreeing for fit in fits.values()) for kind, fits in alike.items()}
        for own, (kind, fit) in kinds.items():
            is_proven = fit and evidence[kind] >= PROVEN and 2 * agreeing[kind] > len(alike[kind])
            if fit and is_proven and fit.cost < 1.5 and not own.support.alibi:
                own = replace(own, support=replace(own.support, peers=agreeing[kind] - fit.agreeing))
            yield own

    def _kind(self, own: Calculation) -> tuple[object, Fit | None]:
        fit = next(iter(self.solutions[own.figure].fits.values()), None)
        places = (self.context.scope.steps(power.start, own.figure.start) for power in own.inputs(*POWERS))
        return (str(fit), *places), fit if fit and own.term is fit.route.term(0) and own.role in RESULTS else None

    def _read(self, figure: Figure) -> Iterator[Calculation]:
        cue = self.cues[figure]
        self.facts[figure] = Fact(figure, *cue.likeliest, cue)
        if not figure.workings and cue.chance(*_COMPUTED) < _WORTH_A_SEARCH:
            return
        inputs = inputs_of(figure.workings[0], self._printed, self.context.topics) if figure.workings else []
        frame = Frame(self.context, None, [*(((own.figure,), own.cue) for own in inputs), ((figure,), cue)])
        for column, own in zip(frame.columns, inputs, strict=False):
            column.quotes = own.quotes
        self.solutions[figure] = solution = Solution(frame, frame.columns[-1:])
        self.facts[figure] = Fact(figure, *solution.sense_of(frame.columns[-1]), cue)
        self.settled |= {fit.figure: fit.sense for fit in solution.fits.values() if fit.agreeing and fit.route.law}
        yield from self._by_its_equation(solution, inputs) if figure.workings else calculations_of(solution, self.facts)

    def _by_its_equation(self, solution: Solution, inputs: Sequence[Input]) -> Iterator[Calculation]:
        """By a law over the equation's numbers, by the equation as it stands, or by the inputs printed before it."""
        frame, target = solution.frame, solution.frame.columns[-1]
        figure, fit, tolerance = target.first, solution.fits.get(target), frame.tolerance
        rivals = [own for own in solution.rivals.get(target, ()) if _takes_its_own(own, inputs)]
        right = next((own for own in rivals if own.agreeing and own.score > rivals[0].score - 1), None)
        if (sense := right.sense if right else _computed_sense(figure, target.cue, solution.sense_of(target))) is None:
            return
        fact = self.facts[figure] = Fact(figure, *sense, target.cue)
        rivals = [each for each in rivals if each.sense == sense]
        own, working = right or next(iter(rivals), None), figure.workings[0]
        law = next((each.route.law for each in (own, fit) if each and each.agreeing), None)
        setting = Settings(frame, target, sense, law).at(0)
        if own and own.agreeing:
            solution.fits[target] = own
            yield Calculation(fact, own.route.term(0), Support(working=True), setting)
            return
        quotes = {each.figure: each.quotes for each in inputs if each.quotes}
        terms = [term for each in figure.workings for term in workings.literal_terms(each, sense, quotes)]
        damage = workings.damage_of(working, sense) if terms else "its equation could not be read"
        literal = next((term for term in terms if term.gives(fact.stated, tolerance)), None)
        # A later step of a chain may give the result where the first does not.
        is_skipped = not literal or set(literal.figures()).isdisjoint(working.operands)
        used = {leaf.column.first for leaf in fit.leaves} if fit else set()
        unused = [each for each in inputs if each.needed and used.isdisjoint((each.figure, each.quotes))]
        # The result may follow from the report's inputs, while its equation has a number that is none of them.
        is_telling = fit and fit.evidence > _TELLING and fit.score > 0 and not any(u.quotes for u in unused)
        usable = own if own and not own.route.guess and (damage or literal) else None
        if is_skipped and fit and fit.agreeing and (is_telling or (damage and not own and not literal)):
            stray = unused[0].figure if unused and (own or not damage) and sense.role in RESULTS else None
            yield Calculation(fact, fit.route.term(0), Support(), setting, stray=stray)
        elif literal and not (own and _is_a_slip(own, literal)):
            yield Calculation(fact, literal, Support(working=True), setting)
        elif agreed := next((f for t in terms[:3] for f in rivals[:20] if _comes_to(f, t, tolerance)), usable):
            is_sure = literal or any(_comes_to(agreed, each, tolerance) for each in terms) or _is_plain(agreed)
            solution.fits[target] = agreed
            yield Calculation(fact, agreed.route.term(0), _whole(figure, bool(is_sure)), setting)
        elif not damage:
            is_plain = workings.has_one_meaning(working) and any(each.needed for each in inputs[:-1])
            yield Calculation(fact, terms[0], _whole(figure, is_plain or sense.role not in RESULTS), setting)
        elif fit and sense.role in RESULTS:
            for each in calculations_of(solution, self.facts):
                yield replace(each, support=replace(each.support, closed=False, labelled=False, gap=_NOT_WHOLE))
        elif terms and sense.role is Role.SAR_VALUE:  # labs often print the root already taken
            yield Calculation(fact, terms[0], _whole(figure, False), setting)
        elif sense.role in (*RESULTS, Role.SUM, Role.GAIN, Role.THRESHOLD):
            yield Calculation(fact, None, Support(), setting, damage)


def _whole(figure: Figure, is_sure: bool) -> Support:
    return Support(working=is_sure and not figure.cut_off, gap=_NOT_WHOLE)


def _takes_its_own(fit: Fit, inputs: Sequence[Input]) -> bool:
    """Whether a law's inputs are the numbers of the equation: all that are no constants, and at least one."""
    used = {leaf.column.first for leaf in fit.leaves}
    return any(own.figure in used for own in inputs) and all(own.figure in used for own in inputs if own.needed)


def _comes_to(fit: Fit, literal: Term, tolerance: float) -> bool:
    return (term := fit.route.term(0)) is not None and term.gives(literal.value, tolerance)


def _is_plain(fit: Fit) -> bool:
    """A likely law, at most ten times off, with its power and gain in the equation and its other inputs sure."""
    outside = [(own.column.cue, own.sense) for own in fit.leaves if not own.column.first.operand]
    are_sure = all(cue.is_sure(sense) and sense.role not in (*POWERS, Role.GAIN) for cue, sense in outside)
    return fit.cost < 1 and fit.role in RESULTS and are_sure and fit.apart < 1.2


def _is_a_slip(fit: Fit, literal: Term) -> bool:
    """Whether an equation that is right as arithmetic leaves the law, with no number in it to account for that."""
    by_law, working = fit.route.term(0), fit.figure.workings[0]
    is_its_own = all(own.column.first.operand and own.cost <= 1 for own in fit.leaves)
    if by_law is None or not is_its_own or any(working.signs):
        return False
    is_quoted = any(leaf.quotes and leaf.unit and leaf.unit.decibels for leaf in by_law.leaves())
    others = [own.value for own in working.operands if own not in by_law.figures()]
    spare = [value for value in others if value not in CONSTANTS or (others.count(value) > 1 and value != 10)]
    is_whole = all(3.1 <= value <= 3.2 for value in spare)
    return (fit.role in RESULTS or is_quoted) and is_whole and not literal.gives(by_law.value, 0.05)


def _computed_sense(figure: Figure, cue: Cue, sense: Sense) -> Sense | None:
    """A figure that has an equation was computed, whatever its label suggests."""
    is_share = 0 < figure.value < 3 and not figure.is_whole and cue.unit is None and sense not in cue.said
    if is_share and set(figure.workings[0].signs) == {False}:
        return Sense(Role.SUM, units.ONE)
    if sense.role is Role.DISTANCE and len(figure.workings[0].operands) > 2:
        return Sense(Role.SAFE_DISTANCE, sense.unit)
    return sense if sense.role in _COMPUTED else None
