"""Never raise an error on a guess: when a figure that fits no reading is a mismatch, unverified, or just an input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.bind import inputs
from auditor.bind.choosing import Choice
from auditor.bind.scope import Scope
from auditor.bind.terms import Term, stated_interval
from auditor.extract.figures import POWERS, RESULTS, Figure, Role, Tag
from auditor.extract.statements import Topic, topics_of
from auditor.rf import formulas, units
from auditor.rf.interval import Interval

_NO_SLIP = 20_000  # a larger factor than any confusion of units gives
_STAGES = {Tag.TUNE_UP, Tag.AVERAGE, Tag.TOTAL, Tag.NET, Tag.TARGET, Tag.MEASURED, Tag.PEAK, Tag.MINIMUM}
_UNPRINTED_FACTORS = {
    Topic.DUTY: (Role.DUTY, "a duty cycle", (0.5,)),
    Topic.SLOTS: (
        Role.DUTY,
        "a share of time slots",
        (1 / 8, 1 / 8.3, 1 / 4, 1 / 4.15, 3 / 8, 1 / 2.77, 1 / 2, 1 / 2.075),
    ),
    Topic.REFLECTION: (Role.REFLECTION, "ground reflection", (formulas.GROUND_REFLECTION, formulas.FULL_REFLECTION)),
    Topic.CHAINS: (Role.CHAINS, "several chains", (2, 3, 4)),
}


def is_established(choice: Choice, column: Sequence[Choice]) -> bool:
    """Whether the other rows of the table show that the reading is the lab's."""
    return choice.support >= 2 or (choice.support == 1 and len(column) <= 3)


def is_an_input(choice: Choice, column: Sequence[Choice]) -> bool:
    """Whether a figure that follows from no others may simply be measured or declared."""
    figure, taken = choice.scope.target, choice.taken
    if figure.role is Role.SAFE_DISTANCE:
        return Tag.WEAK in figure.tags and not (taken and _fails_as_declared(choice, column))
    in_sentence = choice.scope.view is None and not (figure.workings or figure.twin or Tag.FIELD in figure.tags)
    if in_sentence and figure.role in (Role.RATIO, Role.MAX_GAIN) and figure.number.step >= 1:
        return True  # a round figure in a sentence is as likely a margin, a rating or an antenna on offer
    if figure.role in (Role.RATIO, Role.MARGIN, Role.THRESHOLD):
        return (Tag.WEAK in figure.tags or figure.role is Role.MARGIN) and not is_established(choice, column)
    if figure.role not in (*POWERS, Role.GAIN) or figure.workings or figure.twin:
        return False
    if taken is None:
        return True
    sources = taken.term.figures()
    if is_established(choice, column) and 3 * choice.support >= 2 * (len(column) - 1):
        only_resembles = len(sources) == 1 and sources[0].role is figure.role and not sources[0].number.tolerance
        return only_resembles and (
            sources[0].unit is figure.unit or (figure.number.step >= 1 and bool(figure.unit and figure.unit.decibels))
        )
    if figure.role is Role.GAIN:
        return not _converts_gain(choice.scope, taken.term)
    if figure.role is Role.POWER or any(source.role is figure.role for source in sources):
        return not any(_converts_power(choice.scope, option.term) for option in choice.readings)
    return Tag.MEASURED in figure.tags or bool(taken.term.doubt) or not _printed_together(choice.scope, sources)


def _fails_as_declared(choice: Choice, column: Sequence[Choice]) -> bool:
    assert choice.taken is not None
    stated = stated_interval(choice.scope.target, choice.taken.unit)
    too_close = all(stated.high < option.term.value.low for option in choice.readings)
    return too_close and (is_established(choice, column) or Tag.CALCULATED in choice.scope.target.tags)


def _converts_gain(scope: Scope, term: Term) -> bool:
    sources = term.figures()
    if len(sources) != 1 or Tag.TOTAL in scope.target.tags ^ sources[0].tags or Tag.NET in scope.target.tags:
        return False
    if scope.view and scope.view.holds(sources[0]):
        return True
    in_decibels = (figure for figure in scope.index.of(Role.GAIN)[:200] if figure.unit is not units.NUMERIC)
    others = {figure.number.value for figure in in_decibels if figure.twin is None}
    return (
        scope.target.unit is units.NUMERIC
        and len(others) == 1
        and not scope.index.mentions(Topic.CHAINS)
        and not scope.index.mentions(Topic.LOSS)
    )


def _converts_power(scope: Scope, term: Term) -> bool:
    """Whether the target is a figure printed right after the same power in another unit."""
    target, sources = scope.target, term.figures()
    if (
        len(sources) != 1
        or sources[0].unit is None
        or target.unit is None
        or sources[0].unit is target.unit
        or sources[0].role is not target.role
    ):
        return False
    source = sources[0]
    if (target.tags - source.tags) & _STAGES:
        return False
    if scope.view:
        return 0 < inputs.column_number(target) - inputs.column_number(source) <= 1
    return (
        0 <= target.place.line - source.place.line <= 2
        and (source.tags ^ target.tags) & _STAGES == set()
        and _words(source) == _words(target) != []
    )


def _words(figure: Figure) -> list[str]:
    return [
        word
        for word in figure.label.lower().replace("(", " ").replace(":", " ").split()
        if word.isalpha() and len(word) > 3
    ]


def _printed_together(scope: Scope, sources: Sequence[Figure]) -> bool:
    if scope.view:
        return all(scope.view.holds(source) for source in sources if source.role is not Role.DIPOLE)
    return Tag.FIELD in scope.target.tags and all(
        0 <= scope.target.place.line - source.place.line <= 10 and source not in scope.index.rows
        for source in sources
        if source.role is not Role.DIPOLE
    )


def doubt_about(choice: Choice, column: Sequence[Choice]) -> str:
    """Why a figure that fits no reading is unverified rather than wrong; empty where it is wrong."""
    assert choice.taken is not None
    return next(_doubts(choice, choice.taken.term, column), "")


def _doubts(choice: Choice, term: Term, column: Sequence[Choice]) -> Iterator[str]:
    scope, figure = choice.scope, choice.scope.target
    established = is_established(choice, column)
    if any(_is_cut_off(part, scope) for part in (figure, *term.figures())):
        yield "the text stops in the middle of its row"
    if (
        figure.role is Role.DENSITY
        and scope.index.mentions(Topic.DISH)
        and (Tag.NEAR_FIELD in figure.tags or (not established and _has_dish_gain(term)))
    ):
        yield "it may be a near-field figure, which the far-field formula does not give"
    if (
        figure.role in (Role.DENSITY, Role.FIELD)
        and Tag.MEASURED in figure.tags
        and not established
        and not scope.near(*POWERS)
    ):
        yield "it is a measured value"
    compared = term.figures(Role.DENSITY, Role.FIELD, Role.SAR_VALUE, *POWERS)
    if (
        figure.role is Role.RATIO
        and scope.view
        and not any(map(scope.view.holds, compared))
        and (compared or not established)
    ):
        yield "its row has no result"
    if lacking := _borrowed(term, scope):
        yield f"its row has no {lacking.role} that could be read"
    if figure.role in (*RESULTS, *POWERS, Role.MAX_GAIN) and not figure.twin:
        yield from _unprinted_factors(choice, term, established)
    if (
        established
        and not (scope.view and scope.view.table.guessed and 2 * choice.support < len(column) - 1)
        and not (figure.role in (Role.LIMIT, Role.THRESHOLD, Role.SUM) and term.doubt)
    ):
        return
    if term.doubt:
        yield term.doubt
    stated = stated_interval(figure, choice.taken.unit).value if choice.taken else 0
    if (
        scope.view
        and not scope.view.table.exact
        and not term.value.value / _NO_SLIP < stated < term.value.value * _NO_SLIP
    ):
        yield "it is so far off that the table's columns were probably misread"
    yield from _doubts_about_place(scope, term, column)


def _doubts_about_place(scope: Scope, term: Term, column: Sequence[Choice]) -> Iterator[str]:
    figure = scope.target
    if scope.view and scope.row:
        if any(part.role is Role.UNKNOWN for part in scope.row.figures) and figure.role not in (Role.LIMIT, Role.GAIN):
            yield "its row has a column that was not understood"
        if scope.view.table.guessed and not _others_fit(scope, column):
            yield "the table has lost its layout, and its columns could not be told apart"
        if (
            figure.role in RESULTS
            and not scope.near(*POWERS, Role.MEASURED_FIELD)
            and (len(column) > 1 or any(source in scope.index.rows for source in term.figures(*POWERS)))
        ):
            yield "its row has no power"
    elif (
        figure.role in (Role.RATIO, Role.SUM)
        and not figure.workings
        and not any(0 <= figure.place.line - source.place.line < 12 for source in term.figures())
    ):
        yield "the result that it is a ratio of was not found"
    elif (
        figure.role in (Role.LIMIT, Role.THRESHOLD, Role.DENSITY, Role.SAFE_DISTANCE)
        and figure.unit is None
        and not figure.workings
        and Tag.FIELD not in figure.tags
    ):
        yield "it has no unit"
    elif (
        not figure.workings
        and not figure.twin
        and term.rule is not Role.SUM
        and any(source in scope.index.rows for source in term.figures(*POWERS, Role.DENSITY))
    ):
        yield "it does not repeat a result of the table"


def _borrowed(term: Term, scope: Scope) -> Figure | None:
    """An input taken from the next row, in a column that every other row fills: a gap, and no merged cell."""
    if scope.view is None or scope.row is None or scope.row.total or len(scope.view.cells) < 3:
        return None
    cells = scope.view.cells
    borrowed = (
        f for f in term.figures(*POWERS, Role.GAIN) if scope.view.holds(f) and f.column not in cells[scope.position]
    )
    return next((f for f in borrowed if scope.view.filled[f.column] == len(cells) - 1), None)


def _others_fit(scope: Scope, column: Sequence[Choice]) -> bool:
    """Whether headers matched by order can be trusted: each has a unit, and they are as many as the values."""
    return scope.row is not None and all(figure.unit is not None for figure in scope.row.figures) and len(column) == 1


def _has_dish_gain(term: Term) -> bool:
    return any(part.figure and part.figure.role is Role.GAIN and part.value.value > 300 for part in term.leaves())


def _is_cut_off(figure: Figure, scope: Scope) -> bool:
    """The last characters of the file, in a row that stops short or without the decimals of those above."""
    if Tag.CUT_OFF not in figure.tags:
        return False
    if scope.view is None:
        return figure.number.step >= 1 or figure.role not in RESULTS or figure.unit is None
    first = scope.view.columns.get(figure.column, figure)
    return (figure.number.step >= 1 and (first is figure or first.number.step < 1)) or (
        "e" in first.number.text.lower() and "e" not in figure.number.text.lower()[:-2]
    )


def _unprinted_factors(choice: Choice, term: Term, established: bool) -> Iterator[str]:
    """A factor counts only where the report prints it; but where the text hints at one that fits, it is no error."""
    scope = choice.scope
    assert choice.taken is not None
    stated = stated_interval(scope.target, choice.taken.unit)
    exponent = {Role.SAFE_DISTANCE: 0.5, Role.FIELD: 0.5, Role.MAX_GAIN: -1}.get(scope.target.role, 1)
    averaged = any(Tag.AVERAGE in figure.tags for figure in term.figures(*POWERS)) and scope.find(Role.DUTY)
    for topic, (role, name, factors) in _UNPRINTED_FACTORS.items():
        if role is Role.DUTY and averaged:
            continue
        hinted = scope.index.mentions(topic) and not scope.target.workings and not term.figures(role)
        if (established and topic in (Topic.DUTY, Topic.REFLECTION)) or (
            scope.target.role in POWERS and topic is Topic.REFLECTION
        ):
            continue
        if established and not (scope.row and topic in topics_of(scope.row.label)):
            continue
        if hinted and any((term.value * Interval.exact(factor**exponent)).miss(stated) < 0.01 for factor in factors):
            yield f"it fits only with {name} that the report does not print"
