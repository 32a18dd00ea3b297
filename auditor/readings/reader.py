"""`Document` to `Exhibit`s: figures, proposals, cues, search and accounts, for each report in the file."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from auditor.corrections import NO_RESULT, Correction
from auditor.cues import senses
from auditor.cues.constants import read_constants
from auditor.cues.formulas import read_formulas
from auditor.cues.identity import read_identity
from auditor.cues.labels import ProseCues, legend_of
from auditor.cues.limit_tables import printed_bands
from auditor.cues.quotations import quoted_figures
from auditor.cues.relevance import exposure_pages
from auditor.cues.senses import Cue, Sense
from auditor.cues.splitting import split_reports
from auditor.cues.statements import read_statements, verdict_in
from auditor.cues.topics import implied_figures, topics_of
from auditor.figures.figure import Figure
from auditor.figures.finding import find_figures
from auditor.figures.sections import Sections
from auditor.figures.sheet import Sheet, sheet_of
from auditor.ingest.document import Block, Document, Grid, Line, Source
from auditor.layouts.group import Group
from auditor.layouts.proposals import contests
from auditor.readings import accounting
from auditor.readings.calculations import calculations_of, table_facts
from auditor.readings.explaining import explanations_of
from auditor.readings.options import Options
from auditor.readings.prose import Prose
from auditor.readings.records import Calculation, Exhibit, Fact, Unread
from auditor.readings.search.choosing import Solution
from auditor.readings.search.frames import Context
from auditor.readings.search.scope import Scope
from auditor.readings.sums import with_sums
from auditor.readings.tables import Chosen, Cuer, choose_tables
from auditor.readings.tiers import in_the_named_tier
from auditor.rf import units
from auditor.rf.roles import RESULTS, Role

_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|REF!|VALUE!|NUM!|NAME\?)")
_ROWS_IN_SCOPE = 100  # of a longer table, nothing outside it takes a figure
_STEPS, _STEPS_PER_FIGURE = 100_000, 15  # twice what the hardest real filing needs
_GAVE_UP = "the search for calculations gave up, since there are too many numbers"


def read_exhibits(document: Document, options: Options) -> list[Exhibit]:
    reports = split_reports(document.blocks)
    pages = _exposure_pages(document)
    return [_Reader(blocks, document.source, options, pages, blocks is reports[-1]).read() for blocks in reports]


def _exposure_pages(document: Document) -> frozenset[int] | None:
    """In a long file, the pages about exposure: figures elsewhere may be inputs, and are no results."""
    texts = document.page_texts or _page_texts(document)
    own = exposure_pages(texts)
    return None if len(own) == len(texts) else frozenset(index + 1 for index in own)


def _page_texts(document: Document) -> list[str]:
    pages: defaultdict[int, list[str]] = defaultdict(list)
    for line in chain.from_iterable(map(_lines, document.blocks)):
        if line.text:
            pages[document.source.page_of(line.offsets[0]) or 1].append(line.text)
    return ["\n".join(pages[number]) for number in range(1, max(pages, default=0) + 1)]


def _lines(block: Block) -> Sequence[Line]:
    return block.lines if isinstance(block, Grid) else (block,)


def _is_on(block: Block, pages: frozenset[int], source: Source) -> bool:
    return all(source.page_of(line.offsets[0]) in pages for line in _lines(block)[:1] if line.text)


class _Reader:
    def __init__(
        self, blocks: Sequence[Block], source: Source, options: Options, pages: frozenset[int] | None, is_last: bool
    ) -> None:
        self.sheet = sheet = sheet_of(blocks, source)
        self.own_sheet = sheet if pages is None else sheet_of([b for b in blocks if _is_on(b, pages, source)], source)
        self.pages, self.options = pages, options
        self.topics = topics_of(self.own_sheet.text)
        # A file with pages cannot stop in the middle of a figure.
        may_be_cut_off = (
            is_last and bool(sheet.text.strip()) and sheet.place(len(sheet.text.rstrip()) - 1, 0).box is None
        )
        self.found = find_figures(sheet, options.max_depth, may_be_cut_off)
        corrected = _corrected(self.found.figures, options.corrections)
        quoted = quoted_figures(sheet.text, self.found.figures) - corrected.keys()
        self.figures = [figure for figure in self.found.figures if figure not in quoted]
        legend = legend_of(sheet.text)
        self.cuer = Cuer(sheet, legend, self.topics, corrected, {})
        self.prose_cues = ProseCues(sheet, self.found.figures, legend, self.topics)
        self.implied = implied_figures(sheet, self.topics)
        self.settled: dict[Figure, Sense] = {}
        self.facts: dict[Figure, Fact] = {}

    def read(self) -> Exhibit:
        sheet = self.sheet
        rivals = [
            (first, chain([first], rest)) for rest in contests(sheet, self.figures) if (first := next(rest, None))
        ]
        proposed = [self._cues_of(first) for first, _ in rivals]
        scope, steps = self._scope(*proposed)[0], _STEPS + _STEPS_PER_FIGURE * len(self.figures)
        context = Context(sheet, self.topics, read_statements(self.own_sheet), self.options, scope, steps)
        tables = [self._tables(first, proposals, context) for first, proposals in rivals]
        chosen = [own for contest in tables for own in contest]
        for number, own in enumerate(chosen):
            self._keep(own.solution, number)
        strays = self._strays(tables)
        context.scope, cues = self._scope(self._table_cues(chosen), loose=strays)
        calculations = [each for own in chosen for each in calculations_of(own.solution, self.facts)]
        prose = Prose(context, cues, self.facts, self.settled)
        calculations += prose.read(
            [f for f in self.figures if f not in self.facts and not f.operand and self._counts(f)]
        )
        for figure in (figure for figure in self.figures if figure not in self.facts):
            self.facts[figure] = Fact(figure, *cues[figure].likeliest, cues[figure])
        calculations.sort(key=lambda own: own.figure.start)
        calculations = in_the_named_tier(calculations, context.statements)
        calculations = with_sums(calculations, self.facts, self.options.tolerance)
        calculations, repeats = accounting.without_repeats(
            sorted(calculations, key=lambda own: own.figure.start), context
        )
        is_about_exposure = "exposure" in self.topics
        if not is_about_exposure and not any(own.role in RESULTS and own.term for own in calculations):
            calculations = []
        return Exhibit(
            facts=dict(sorted(self.facts.items(), key=lambda item: item[0].start)),
            calculations=list(self._placed(calculations)),
            repeats=repeats,
            unread=self._unread(proposed, calculations, repeats) if is_about_exposure else [],
            explanations=explanations_of(chosen, prose.solutions.values()),
            topics=self.topics,
            statements=context.statements,
            constants=list(read_constants(self.own_sheet, self.found.habit)),
            formulas=list(read_formulas(sheet, self.found.arithmetic)),
            printed_bands=list(printed_bands(self.own_sheet)),
            problems=[
                *self.found.problems,
                *[_GAVE_UP] * (context.steps <= 0),
                *_failed_cells(self.own_sheet)[:is_about_exposure],
            ],
            identity=read_identity(sheet.text),
            options=self.options,
        )

    def _counts(self, figure: Figure) -> bool:
        return self.pages is None or figure.place.page in self.pages

    def _cues_of(self, group: Group) -> dict[Figure, Cue]:
        pairs = zip(group.slots, self.cuer.cues(group), strict=True)
        return {figure: cue for slot, cue in pairs for figure in slot.filled}

    def _scope(
        self, *tabled: Mapping[Figure, Cue], loose: Mapping[Figure, Cue] | None = None
    ) -> tuple[Scope, dict[Figure, Cue]]:
        """Every figure with its cue: that of its column where it stands in a table, and else that of its words."""
        in_tables = {figure: cue for own in tabled for figure, cue in own.items()}
        cues = dict(self.implied)
        counts: Counter[Cue] = Counter()
        for figure in self.figures:
            if cue := in_tables.get(figure):
                counts[cue] += 1
                if counts[cue] <= _ROWS_IN_SCOPE:
                    cues[figure] = cue
            else:
                own = self.cuer.corrected.get(figure)
                cues[figure] = own[0] if own else (loose or {}).get(figure) or self.prose_cues[figure]
        return Scope(cues, {figure for figure, cue in in_tables.items() if counts[cue] > 1}, self.settled), cues

    def _tables(self, first: Group, proposals: Iterator[Group], context: Context) -> list[Chosen]:
        chosen = choose_tables(proposals, self.cuer, context) if self._counts(first.figures[0]) else []
        chosen.sort(key=lambda own: own.solution.frame.start)
        context.tables += [own.solution.frame for own in chosen]
        return chosen

    def _keep(self, solution: Solution, number: int) -> None:
        self.facts |= table_facts(solution, number)
        for column in solution.frame.columns:
            if column.sense:
                self.settled |= dict.fromkeys(filter(None, column.figures), column.sense)

    @staticmethod
    def _table_cues(chosen: Sequence[Chosen]) -> dict[Figure, Cue]:
        """A column that a calculation has settled has no other sense."""
        cues: dict[Figure, Cue] = {}
        for column in (column for own in chosen for column in own.solution.frame.columns):
            cue = replace(column.cue, costs={column.sense: 0.0}) if column.sense else column.cue
            cues |= dict.fromkeys(filter(None, column.figures), cue)
        return cues

    def _strays(self, tables: Sequence[Sequence[Chosen]]) -> dict[Figure, Cue]:
        """The cues of bare figures that stand among a table's rows and in none of them."""
        found = {}
        free = [
            figure for figure in self.figures if figure not in self.facts and not figure.operand and not figure.workings
        ]
        for contest in (own for own in tables if own and len(free) < 2000):
            solutions = [own.solution for own in contest]
            start, end = min(own.frame.start for own in solutions), max(own.frame.end for own in solutions)
            for figure in free:
                is_near = start - 300 < figure.start < end + 600
                if (
                    is_near
                    and self.prose_cues[figure].likeliest not in self.prose_cues[figure].said
                    and figure.unit is None
                ):
                    found[figure] = accounting.adopted(figure, solutions) or self.prose_cues[figure]
        return found

    def _placed(self, calculations: Sequence[Calculation]) -> Iterator[Calculation]:
        """Each with its section, its row's name, and what the words after it say of it."""
        sections = Sections(self.sheet) if calculations else None
        names = Counter((row.table, row.name) for row in {own.fact.row for own in calculations} if row)
        for own in calculations if sections else ():
            row, figure = own.fact.row, own.figure
            name = row.name if row else ""
            if row and (not name or names[row.table, name] > 1) and row.size > 1:
                name = " ".join([name, *map(str, row.of(Role.FREQUENCY)[:1])]).strip()
            section = ", ".join(part for part in (sections.at(figure.start) if sections else "", name) if part)
            line_end = self.sheet.line(self.sheet.line_of(figure.end))[1] if row is None else 0
            yield replace(
                own, section=section, verdict=row.verdict if row else verdict_in(self.sheet, (figure.end, line_end))
            )

    def _unread(
        self,
        proposed: Sequence[Mapping[Figure, Cue]],
        calculations: Sequence[Calculation],
        repeats: Mapping[Fact, Calculation],
    ) -> list[Unread]:
        explained = {fact.figure for fact in repeats} | {own.figure for own in calculations} | self.settled.keys()
        for own in calculations:
            explained.update(
                own.term.figures() if (own.term and own.fact.row is None) or (own.role is Role.SUM and own.term) else ()
            )
        explained |= {figure for figure, fact in self.facts.items() if fact.row is None and fact.is_said}
        tables = [
            {f: self.facts[f].cue if self.facts[f].row else cue for f, cue in own.items() if self._counts(f)}
            for own in proposed
        ]
        has_results = any(own.role in RESULTS or _stands_for_a_result(own) for own in calculations)
        found = list(accounting.unread_figures(self.sheet, tables, explained, has_results))
        if not found and not has_results:
            found += accounting.unread_comparison(
                self.sheet, [own for own in self.facts.values() if self._counts(own.figure)]
            )
        return sorted(found, key=lambda own: own.place.line)


def _stands_for_a_result(calculation: Calculation) -> bool:
    """A threshold, a ratio or a largest gain, where a label or the arithmetic shows that it is one."""
    term = calculation.term
    is_shown = calculation.fact.is_said or (term is not None and not term.value.miss(calculation.stated))
    return calculation.role in (Role.THRESHOLD, Role.MAX_GAIN, Role.RATIO) and is_shown


def _corrected(figures: Sequence[Figure], corrections: Sequence[Correction]) -> dict[Figure, tuple[Cue, bool]]:
    """A correction is a cue that outweighs every other."""
    by_place = {(own.line, own.column): own for own in corrections}
    found = {}
    for figure in figures if by_place else ():
        if own := by_place.get((figure.place.line, figure.place.column)):
            found[figure] = senses.certain(_sense_of(own), "corrected", corrected=True), own.whole_column
    return found


def _sense_of(correction: Correction) -> Sense:
    if correction.role == NO_RESULT:
        return senses.NO_SENSE
    roles = [role for role in Role if role.public == correction.role and role is not Role.BAND]
    unit = units.BY_NAME[correction.unit] if correction.unit else senses.units_of(roles[0])[0]
    return Sense(next((role for role in roles if unit in senses.units_of(role)), roles[0]), unit)


def _failed_cells(sheet: Sheet) -> list[str]:
    """A spreadsheet's error in place of a result. In the empty rows of a template it is no matter."""
    found = (
        (error[0], sheet[sheet.line(sheet.line_of(error.start()))]) for error in _SPREADSHEET_ERROR.finditer(sheet.text)
    )
    return [
        f"a row of figures shows the spreadsheet error {error}"
        for error, line in found
        if len(re.findall(r"\d\.\d*[1-9]", line[:2000])) > 1
    ]
