"""`Document` to `Exhibit`s: run each reader over each report in the file."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import regex

from auditor import patterns
from auditor.extract.constants import PiConstant, read_constants
from auditor.extract.context import Context
from auditor.extract.equations import Arithmetic
from auditor.extract.figures import Expression, Figure, Number, Operand, Role, Table, Tag, leaves
from auditor.extract.grid_tables import GridReader
from auditor.extract.identity import read_identity
from auditor.extract.layout import LayoutReader
from auditor.extract.leftovers import Leftover, failed_cells, find_leftovers
from auditor.extract.numbers import Habit
from auditor.extract.prose import read_prose, stream_of
from auditor.extract.relevance import exposure_pages, is_about_exposure
from auditor.extract.roles import role_of
from auditor.extract.rule_tables import PrintedBand, is_rule_row, printed_bands
from auditor.extract.splitting import split_reports
from auditor.extract.statements import Statements, Topic, read_statements, topics_of
from auditor.ingest.document import EMPTY, Block, Document, Grid, Line, Source
from auditor.place import Place
from auditor.report import Identity
from auditor.rf import pi, units
from auditor.rf.units import Dimension

_DIPOLE = regex.compile(r"(?:dB[idm]|RP)[^\n\d]{0,12}[-+] ?(2\.(?:14|17|2))(?!\d)")


@dataclass(frozen=True, slots=True)
class Formula:
    """A formula in symbols, and the symbol that it defines."""

    subject: str
    expression: Expression
    text: str
    place: Place


@dataclass(frozen=True, slots=True)
class Exhibit:
    """One report. `pages` are those about exposure, where the file is long; results elsewhere are not its own."""

    tables: tuple[Table, ...]
    prose: tuple[Figure, ...]
    statements: Statements
    constants: tuple[PiConstant, ...]
    formulas: tuple[Formula, ...]
    printed_bands: tuple[PrintedBand, ...]
    leftovers: tuple[Leftover, ...]
    problems: tuple[str, ...]
    identity: Identity
    about_exposure: bool
    pages: frozenset[int] | None

    @property
    def figures(self) -> list[Figure]:
        return list(dict.fromkeys([*self.prose, *(figure for table in self.tables for figure in table.figures)]))


def read_exhibits(document: Document, max_depth: int) -> list[Exhibit]:
    reports = split_reports(document.blocks)
    last = next((line.stripped() for line in reversed(_lines(document.blocks)) if line.text.strip()), EMPTY)
    # A file with pages cannot stop in the middle of a figure.
    last_offset = last.offsets[-1] if last.text and document.source.place(last).box is None else -1
    pages = _exposure_pages(document)
    return [_read_exhibit(blocks, document.source, max_depth, last_offset, pages) for blocks in reports]


def _exposure_pages(document: Document) -> frozenset[int] | None:
    texts = document.page_texts or _page_texts(document)
    own = exposure_pages(texts)
    return None if len(own) == len(texts) else frozenset(index + 1 for index in own)


def _page_texts(document: Document) -> list[str]:
    pages: defaultdict[int, list[str]] = defaultdict(list)
    for line in _lines(document.blocks):
        if line.text:
            pages[document.source.page_of(line.offsets[0]) or 1].append(line.text)
    return ["\n".join(pages[number]) for number in range(1, max(pages, default=0) + 1)]


def _read_exhibit(
    blocks: Sequence[Block], source: Source, max_depth: int, last_offset: int, pages: frozenset[int] | None
) -> Exhibit:
    all_lines = _lines(blocks)
    own_lines = [
        line for line in all_lines if pages is None or not line.text or source.page_of(line.offsets[0]) in pages
    ]
    text = "\n".join(line.text for line in own_lines)
    topics = topics_of(text)
    context = Context(source, Habit.of(text), Topic.SAR_EXCLUSION in topics, max_depth, last_offset)
    context.note_headings(all_lines)
    tables, lines = _read_tables(blocks, context)
    stream = stream_of(lines)
    prose, arithmetic = read_prose(stream, context)
    own_stream = stream_of(own_lines)
    constants = tuple(read_constants(own_stream, context))
    prose += _implied_figures(constants, arithmetic, stream, context)
    own_rest = [line for line in lines if pages is None or not line.text or source.page_of(line.offsets[0]) in pages]
    return Exhibit(
        tables=tuple(sorted((table for table in tables if table.rows), key=lambda table: table.figures[0].order)),
        prose=tuple(sorted(prose, key=lambda figure: figure.order)),
        statements=read_statements(stream_of(own_rest), topics, context),
        constants=constants,
        formulas=tuple(_formulas(arithmetic, stream, source)),
        printed_bands=tuple(printed_bands(own_lines, context)),
        leftovers=tuple(find_leftovers(own_rest, prose, context)),
        problems=tuple(
            dict.fromkeys([*context.problems, *(failed_cells(own_lines) if is_about_exposure(text) else ())])
        ),
        identity=read_identity("\n".join(line.text for line in all_lines)),
        about_exposure=is_about_exposure(text),
        pages=pages,
    )


def _read_tables(blocks: Sequence[Block], context: Context) -> tuple[list[Table], list[Line]]:
    """The tables, and the text around them."""
    tables: list[Table] = []
    lines: list[Line] = []
    grids = GridReader(context)
    for block in blocks:
        if isinstance(block, Grid):
            found, rest = grids.read(block)
            tables += found
            lines += [EMPTY, *rest, EMPTY]
        else:
            lines.append(block)
    found, lines = LayoutReader([RULE_ROW if is_rule_row(line.text) else line for line in lines], context).read()
    return tables + found, [EMPTY if line is RULE_ROW else line for line in lines]


RULE_ROW = Line("rule:", [0] * 5, range(5))  # ends a table and a header like a sentence


def _implied_figures(
    constants: Sequence[PiConstant], arithmetic: Sequence[Arithmetic], stream: Line, context: Context
) -> Iterator[Figure]:
    """Figures that are printed only inside arithmetic: operands with a unit, and the 20 cm in 0.000199 × P × G."""
    for constant in constants:
        if constant.form in (pi.INVERSE_SPHERE, pi.SPHERE_AT_20CM):
            yield Figure(
                Role.DISTANCE, Number("20", 20, 1), units.CM, constant.place, 0, frozenset({Tag.WEAK}), constant.text
            )
    for match in _DIPOLE.finditer(stream.text):
        place = context.source.place(stream, *match.span(1))
        yield Figure(
            Role.DIPOLE, Number(match[1], float(match[1]), 0.01), units.DB, place, stream.offsets[match.start(1)]
        )
    for item in arithmetic:
        for operand in leaves(item.expression):
            if (
                isinstance(operand, Operand)
                and operand.unit
                and operand.unit.dimension in (Dimension.POWER, Dimension.GAIN, Dimension.FREQUENCY)
            ):
                role = role_of("", operand.unit)
                is_first_power = role is not Role.POWER or not patterns.search(r"e\.?r\.?p", item.subject, regex.I)
                if role and is_first_power and operand.number.value != 1000:
                    order = stream.offsets[item.start]
                    figure = Figure(role, operand.number, operand.unit, operand.place, order, frozenset({Tag.WEAK}))
                    yield replace(figure, section=context.section_at(order), column="operand")


def _formulas(arithmetic: Sequence[Arithmetic], stream: Line, source: Source) -> Iterator[Formula]:
    for item in arithmetic:
        subject = patterns.search(r"(?<![\p{L}/^])(S|P[dD]|[RrDdE])\)?(?: ?[(\[][^=]{1,12}[)\]])?$", item.subject)
        if item.symbolic and subject:
            text = " ".join(stream.text[item.start : item.end].split())
            yield Formula(
                subject[1], item.expression, f"{subject[1]} = {text}", source.place(stream, item.start, item.end)
            )


def _lines(blocks: Sequence[Block]) -> list[Line]:
    return [line for block in blocks for line in (block.lines if isinstance(block, Grid) else (block,))]
