"""From the readings of a frame to a calculation for each figure, with its support."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from auditor.cues.lexicon import concepts_of
from auditor.cues.senses import EXAMPLES, INPUTS, Sense
from auditor.cues.statements import verdict_in
from auditor.cues.typed import ASSUMABLE
from auditor.figures.figure import Figure
from auditor.readings.backing import support
from auditor.readings.backing.alibis import alibi_for
from auditor.readings.backing.claims import claims_a_law
from auditor.readings.records import Calculation, Fact, Row, Support
from auditor.readings.search.choosing import Solution
from auditor.readings.search.enumeration import Search
from auditor.readings.search.evidence import PROVEN, Fit
from auditor.readings.search.frames import Frame
from auditor.readings.search.routes import Column
from auditor.readings.settings import Settings
from auditor.readings.terms import Term
from auditor.rf.roles import POWERS, REGULATED, RESULTS, Role

_CUT_OFF = "the text stops in the middle of its row"
_SAME_FACTOR = 0.005
_MOST_COMPARED = 30
_MOST_JUDGED = 40  # of the rows that differ in a column that is not proven
_LONG_SHOT = 4.0
_NO_SLIP = 30  # without labels, a figure that is further off was probably misread


def table_facts(solution: Solution, number: int) -> dict[Figure, Fact]:
    frame = solution.frame
    rows = [Row(frame.name(at), verdict_in(frame.sheet, own), number, frame.size) for at, own in enumerate(frame.tails)]
    facts: dict[Figure, Fact] = {}
    for column in frame.columns:
        (role, unit), name = solution.sense_of(column), f"{number}.{column.position}"
        for row, figure in zip(rows, column.figures, strict=True):
            if figure:
                fact = Fact(figure, role, column.unit_of(figure, unit), column.cue, row, name)
                row.facts.append(facts.setdefault(figure, fact))
    return facts


def calculations_of(solution: Solution, facts: Mapping[Figure, Fact]) -> Iterator[Calculation]:
    for fit in solution.fits.values():
        source, cells = fit.route.column, _cells(fit.column, facts)
        if fit.role in RESULTS and source and source.is_own and source not in solution.fits:
            yield from (Calculation(fact, None, reason="it only converts another figure") for fact in cells.values())
        else:
            yield from _of_fit(solution, fit, cells)
    for column, sense in solution.unread.items():
        if INPUTS[sense.role] or sense.role in RESULTS:
            settings, reason = Settings(solution.frame, column, sense, None), _missing(solution.frame, column, sense)
            for row, fact in _cells(column, facts).items():
                yield Calculation(fact, None, setting=settings.at(row), reason=reason)


def _cells(column: Column, facts: Mapping[Figure, Fact]) -> dict[int, Fact]:
    """A cell that is merged over several rows is checked once."""
    rows = {figure: row for row, figure in reversed(list(enumerate(column.figures))) if figure}
    return {row: facts[figure] for figure, row in reversed(rows.items())}


def _of_fit(solution: Solution, fit: Fit, cells: Mapping[int, Fact]) -> Iterator[Calculation]:
    frame = solution.frame
    terms = {row: _under_its_own_rule(solution, fit, row, fact) or fit.route.term(row) for row, fact in cells.items()}
    agreeing = {row for row, term in terms.items() if term and term.gives(cells[row].stated, frame.tolerance)}
    peers = len(agreeing) if _is_proven(solution, fit) else 0
    if not (is_claimed := claims_a_law(solution, fit, peers)) and not agreeing:
        return
    settings, gap = Settings(frame, fit.column, fit.sense, fit.route.law), support.gap_in(solution, fit)
    usual = Support(max(peers - 1, 0), closed=not gap, labelled=support.is_labelled(solution, fit), gap=gap)
    pairs = ((cells[row], term) for row, term in terms.items() if term and row not in agreeing)
    differing = list({(fact.base, term.value.value): (fact, term) for fact, term in pairs}.values())[:_MOST_COMPARED]
    judged = itertools.count()
    for row, fact in cells.items():
        if (term := terms[row]) is None or (fact.figure.cut_off and not fact.figure.value):
            if fit.role in RESULTS:
                yield Calculation(fact, None, reason=_CUT_OFF if term else "its row lacks an input")
        elif row in agreeing:
            if term.figure is None or term.unit is not fact.unit:  # a figure that only equals another is no sum
                yield Calculation(fact, term, usual, settings.at(row))
        elif next(judged) >= _MOST_JUDGED and not peers:
            yield Calculation(fact, None, reason="so many rows differ that its table was probably misread")
        elif is_claimed:
            own = replace(usual, peers=peers, alibi=alibi_for(solution, fit, row, fact, term, peers > 0))
            if (count := _count_alike(fact, term, differing)) > 1:
                own = replace(own, peers=0, closed=False, gap=f"how these {count} rows were worked out")
            elif _is_far_off(fact, term) and not peers:
                own = replace(own, closed=False, gap="its inputs, since it is so far off")
            reason = _why_unverified(frame, fit, row, fact, term, own)
            yield Calculation(fact, None if reason else term, own, settings.at(row), reason)


def _is_proven(solution: Solution, fit: Fit) -> bool:
    """The columns of a grid, which follow one law, pool their evidence."""
    alike = (own for own in solution.fits.values() if own.sense == fit.sense and str(own.route) == str(fit.route))
    is_pooled = fit.role in RESULTS and sum(max(own.net, 0) for own in alike) >= PROVEN
    return fit.is_proven or (is_pooled and fit.agreeing > fit.differing)


def _is_far_off(fact: Fact, term: Term) -> bool:
    return not term.value.value / _NO_SLIP < (fact.base or 0) < term.value.value * _NO_SLIP


def _under_its_own_rule(solution: Solution, fit: Fit, row: int, fact: Fact) -> Term | None:
    """The rows of one column may follow several rules or both tiers, where the row or the header names them."""
    frame, usual = solution.frame, fit.route.term(row)
    if not (fit.role in REGULATED and frame.group and usual and usual.law) or usual.gives(fact.stated, frame.tolerance):
        return None
    words = concepts_of(f"{frame.header} {frame.name(row)}")
    for term in (rival.route.term(row) for rival in solution.rivals[fit.column] if rival.sense == fit.sense):
        if term and term.law and set(term.figures()) <= set(usual.figures()) and term.gives(fact.stated):
            if not (term.law.limit and usual.law.limit):
                return term
            (rules, tier), (usual_rules, usual_tier) = term.law.limit, usual.law.limit
            if tier in (usual_tier, *words) and (rules is usual_rules or rules.region in words):
                return term
    return None


def _count_alike(fact: Fact, term: Term, differing: Sequence[tuple[Fact, Term]]) -> int:
    """How many different rows are off by this one's factor."""
    factor = fact.stated.value / (term.value.value or 1)
    return sum((other.value * factor).miss(own.stated) <= _SAME_FACTOR for own, other in differing if term.value.value)


def _why_unverified(frame: Frame, fit: Fit, row: int, fact: Fact, term: Term, own: Support) -> str:
    """Why a difference is not even worth a doubt; empty where it is."""
    if any(own.cut_off and own.is_whole for own in (fact.figure, *term.figures())):
        return _CUT_OFF
    if fit.role in REGULATED and not support.is_own(frame, fit.route, row) and not frame.has_working:
        return "the frequency and distance that it is for were not found with it"
    if own.peers:
        return ""
    if fit.net < -_LONG_SHOT:
        return "its inputs could not be told from the other figures"
    is_bare = fit.role in (*RESULTS, *REGULATED) and not (fact.cue.unit or fact.tags)
    if is_bare and frame.group and frame.figures.isdisjoint(term.figures()):
        return "it has no label, and its row has none of its inputs"
    varies = any(len(set(leaf.cells)) > 1 for leaf in fit.leaves)
    if not varies and fit.role in RESULTS and len({str(fit.column.figures[at]) for at in frame.sample}) > 1:
        return "its row has no power"
    return "it is so far off that its inputs were probably misread" * (_is_far_off(fact, term) and not own.labelled)


def _missing(frame: Frame, column: Column, sense: Sense) -> str:
    if frame.context.steps <= 0:
        return "the search gave up before it"
    search = Search(frame, column, sense, 3)
    is_radiated = any(route.column for role in POWERS[1:] for route in search.inputs(role))
    for role in INPUTS[sense.role]:
        if not (is_radiated and role in (Role.POWER, Role.GAIN)) and all(own.guess for own in search.inputs(role)):
            advice = f": give it with --assume {role}={EXAMPLES[role][0]}" if role in ASSUMABLE else ""
            return f"no {role.public} was found{advice}"
    return "no law that the report cites gives it"
