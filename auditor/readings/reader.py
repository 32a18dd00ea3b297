"""`Document` to `Exhibit`s: figures, proposals, cues, search and accounts, for each report in the file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from auditor.cues import constants, labels, limit_tables, relevance, statements, topics
from auditor.cues.identity import read_identity
from auditor.cues.quotations import quoted_figures
from auditor.cues.senses import Cue, Sense
from auditor.cues.splitting import split_reports
from auditor.cues.typed import corrected_cue
from auditor.figures.figure import Figure
from auditor.figures.finding import find_figures
from auditor.figures.sheet import Sheet
from auditor.ingest.document import Block, Document, Source
from auditor.layouts.group import Group
from auditor.layouts.proposals import contests
from auditor.readings import accounting
from auditor.readings.calculations import calculations_of, table_facts
from auditor.readings.explaining import explanations_of
from auditor.readings.options import Options
from auditor.readings.prose import Prose
from auditor.readings.records import Calculation, Exhibit, Fact
from auditor.readings.search.choosing import Solution
from auditor.readings.search.frames import Context, Frame
from auditor.readings.search.scope import Scope
from auditor.readings.sums import with_sums
from auditor.readings.tables import Cuer, adopted, choose_tables
from auditor.readings.tiers import in_the_named_tier
from auditor.rf.roles import RESULTS, Role

_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|REF!|VALUE!|NUM!|NAME\?)")
_ROWS_IN_SCOPE = 100  # of a longer table, nothing outside it takes a figure
_STEPS, _STEPS_PER_FIGURE = 100_000, 15  # twice what the hardest real filing needs
_GAVE_UP = "the search for calculations gave up, since there are too many numbers"
Cues = Mapping[Figure, Cue]
Pages = set[int] | None  # of a long file, those about exposure: figures elsewhere may be inputs, and are no results


def read_exhibits(document: Document, options: Options) -> list[Exhibit]:
    reports, pages = split_reports(document.blocks), relevance.pages_with_results(document)
    return [_Reader(blocks, document.source, options, pages, blocks is reports[-1]).read() for blocks in reports]


class _Reader:
    def __init__(self, blocks: Sequence[Block], source: Source, options: Options, pages: Pages, is_last: bool) -> None:
        self.sheet = sheet = Sheet(blocks, source)
        self.own_sheet = sheet if pages is None else Sheet(source.on_pages(blocks, pages), source)
        self.pages, self.options, self.topics = pages, options, topics.topics_of(self.own_sheet.text)
        self.found = find_figures(sheet, options.max_depth, is_last)
        by_place = {(own.line, own.column): own for own in options.corrections}
        said = {f: own for f in self.found.figures if (own := by_place.get((f.place.line, f.place.column)))}
        quoted = quoted_figures(sheet.text, self.found.figures) - said.keys()
        self.figures = [figure for figure in self.found.figures if figure not in quoted]
        legend, corrected = labels.legend_of(sheet.text), {figure: corrected_cue(said[figure]) for figure in said}
        self.cuer = Cuer(sheet, legend, self.topics, corrected, {own for own in said if not said[own].whole_column})
        self.prose_cues = labels.ProseCues(sheet, self.found.figures, legend, self.topics)
        self.implied = topics.implied_figures(sheet, self.topics)
        self.settled: dict[Figure, Sense] = {}
        self.facts: dict[Figure, Fact] = {}
        self.solutions: dict[Solution, Solution | None] = {}

    def read(self) -> Exhibit:
        rivals = {first: rest for rest in contests(self.sheet, self.figures) if (first := next(rest, None))}
        proposed = [self.cuer.by_figure(group) for group in rivals]
        scope = self._scope({figure: cue for own in proposed for figure, cue in own.items()}, {})
        said, steps = statements.read_statements(self.own_sheet), _STEPS + _STEPS_PER_FIGURE * len(self.figures)
        context = Context(self.sheet, self.topics, said, self.options, scope, steps)
        counted = (chain([first], rest) for first, rest in rivals.items() if self._counts(first.figures[0]))
        found = self._calculations(context, counted)
        repeats = accounting.repeats_among(found, context.scope)
        found = list(accounting.claims_among([own for own in found if own.fact not in repeats], self.options.tolerance))
        is_about_exposure = "exposure" in self.topics
        found = found if is_about_exposure or any(own.role in RESULTS and own.term for own in found) else []
        unread = self._unread(proposed, found, repeats) if is_about_exposure else []
        failed = list(_failed_cells(self.own_sheet))[:is_about_exposure]
        return Exhibit(
            facts=dict(sorted(self.facts.items(), key=lambda item: item[0].start)),
            calculations=list(self._placed(found)),
            repeats=repeats,
            unread=sorted((accounting.unread_at(self.sheet, own) for own in unread), key=lambda own: own.place.line),
            explanations=sorted(explanations_of(self.solutions), key=lambda own: (own.place.line, own.place.column)),
            topics=self.topics,
            statements=said,
            constants=list(constants.read_constants(self.own_sheet, self.found.habit)),
            formulas=list(constants.read_formulas(self.sheet, self.found.arithmetic)),
            printed_bands=list(limit_tables.printed_bands(self.own_sheet)),
            problems=[*self.found.problems, *[_GAVE_UP] * (context.steps <= 0), *failed],
            identity=read_identity(self.sheet.text),
            options=self.options,
            text=self.sheet.text,
        )

    def _counts(self, figure: Figure) -> bool:
        return self.pages is None or figure.place.page in self.pages

    def _calculations(self, context: Context, rivals: Iterable[Iterable[Group]]) -> list[Calculation]:
        """The tables first. In the text, a column that a calculation has settled then has no other sense."""
        tables = []
        for proposals in rivals:
            self.solutions |= (chosen := choose_tables(proposals, self.cuer, context))
            tables.append([own.frame for own in chosen])
            context.tables += tables[-1]
        cues: dict[Figure, Cue] = {}
        for number, solution in enumerate(self.solutions):
            self.facts |= table_facts(solution, number)
            for column in solution.frame.columns:
                cues |= dict.fromkeys(filter(None, column.figures), replace(column.cue, costs=column.costs))
                self.settled |= {own: column.sense for own in column.figures if own and column.sense}
        context.scope = self._scope(cues, self._strays(filter(None, tables)))
        found = [each for own in self.solutions for each in calculations_of(own, self.facts)]
        prose = Prose(context, self.facts, self.settled)
        found += prose.read([f for f in self.figures if f not in self.facts and not f.operand and self._counts(f)])
        self.solutions |= dict.fromkeys(prose.solutions.values())
        for figure in (figure for figure in self.figures if figure not in self.facts):
            self.facts[figure] = Fact(figure, *context.scope.cues[figure].likeliest, context.scope.cues[figure])
        found = in_the_named_tier(sorted(found, key=lambda own: own.figure.start), context.statements)
        return sorted(with_sums(found, self.facts, self.options.tolerance), key=lambda own: own.figure.start)

    def _scope(self, in_tables: Cues, strays: Cues) -> Scope:
        """Every figure with its cue: that of its column where it stands in a table, and else that of its words."""
        cues = dict(self.implied)
        counts: Counter[Cue] = Counter()
        for figure in self.figures:
            if cue := in_tables.get(figure):
                counts[cue] += 1
            if cue is None or counts[cue] <= _ROWS_IN_SCOPE:
                cues[figure] = cue or self.cuer.corrected.get(figure) or strays.get(figure) or self.prose_cues[figure]
        return Scope(cues, {figure for figure, cue in in_tables.items() if counts[cue] > 1}, self.settled)

    def _strays(self, tables: Iterable[Sequence[Frame]]) -> Cues:
        """The cues of bare figures that stand among a table's rows and in none of them."""
        found = {}
        free = [own for own in self.figures if not (own in self.facts or own.operand or own.workings)]
        for frames in tables if len(free) < 2000 else ():
            near = range(frames[0].start - 299, max(own.end for own in frames) + 600)
            for figure in (own for own in free if own.start in near and not (own.unit or self.prose_cues[own].is_said)):
                found[figure] = adopted(figure, frames) or self.prose_cues[figure]
        return found

    def _placed(self, calculations: Sequence[Calculation]) -> Iterator[Calculation]:
        """Each with its section, its row's name, and what the words after it say of it."""
        names = Counter((row.table, row.name) for row in {own.fact.row for own in calculations} if row)
        for own in calculations:
            row, end = own.fact.row, own.figure.end
            name = row.name if row else ""
            if row and (not name or names[row.table, name] > 1) and row.size > 1:
                name = " ".join([name, *map(str, row.of(Role.FREQUENCY)[:1])]).strip()
            after = end, self.sheet.line(self.sheet.line_of(end))[1]
            section = ", ".join(filter(None, (self.sheet.section(own.figure.start), name)))
            verdict = row.verdict if row else statements.verdict_in(self.sheet, after)
            yield replace(own, section=section, verdict=verdict)

    def _unread(self, proposed: Sequence[Cues], found: list[Calculation], repeats: Iterable[Fact]) -> list[Figure]:
        explained = {own.figure for own in repeats} | {own.figure for own in found} | self.settled.keys()
        explained.update(f for own in found if own.fact.row is None or own.role is Role.SUM for f in own.inputs())
        explained.update(figure for figure, fact in self.facts.items() if fact.row is None and fact.is_said)
        is_alone, unread = not any(map(accounting.stands_for_a_result, found)), []
        for table in proposed:
            cues = {f: self.facts[f].cue if self.facts[f].row else cue for f, cue in table.items() if self._counts(f)}
            unread += accounting.unread_in(self.sheet, cues, explained, is_alone)
        facts = [own for own in self.facts.values() if is_alone and self._counts(own.figure)]
        return unread or accounting.unread_comparison(facts)


def _failed_cells(sheet: Sheet) -> Iterator[str]:
    """A spreadsheet's error in place of a result. In the empty rows of a template it is no matter."""
    for error in _SPREADSHEET_ERROR.finditer(sheet.text):
        if len(re.findall(r"\d\.\d*[1-9]", sheet[sheet.line(sheet.line_of(error.start()))][:2000])) > 1:
            yield f"a row of figures shows the spreadsheet error {error[0]}"
