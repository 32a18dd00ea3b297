"""Figures in running text: sentences, labelled fields and equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.context import Context
from auditor.extract.equations import Arithmetic, find_arithmetic, subject_before
from auditor.extract.figures import Figure, Role, Tag
from auditor.extract.labels import WORKING, Label, label_of
from auditor.extract.meaning import Meaning
from auditor.extract.numbers import Quantity, scan
from auditor.extract.prose_roles import meaning_of
from auditor.extract.roles import tags_of
from auditor.ingest.document import Line, join
from auditor.rf.units import Dimension

_TIERS = frozenset({Tag.GENERAL, Tag.OCCUPATIONAL})
_FOR_WHOM = regex.compile(r"\s*for\b", regex.I)
_FOR_WHOM_AND = regex.compile(r"^\s*for\b[^.]{0,60}\band\s*$", regex.I)
_QUALIFIERS = (Role.FREQUENCY, Role.DISTANCE, Role.TEST_DISTANCE)
_TWIN_LINK = regex.compile(
    r"[\s\])]*(?:e\.?i?\.?r\.?p\.?|peak|\(\w+\))?[\s,]*(?:[=/(\[]|or|i\.e\.,?|[-=]>|→|⇒"
    r"|(?:which |that )?(?:is )?(?:equals?|equivalent|converts|corresponds|corresponding)(?: to)?|(?:which|that) is"
    rf"|(?<=  ))[\s(\[={WORKING}]*",
    regex.I,
)
_RULE_NUMBER = regex.compile(r"1\.13(?:07|10)|2\.109[13]|15\.(?:247|407|249|231|209)|802\.1[15]|447498|662911")
_NUMBERING = regex.compile(r"\d{1,2}(?:\.\d{1,2})?(?:[.)]\s|\s{1,2}\p{Lu}|\s+(?i:results?|conclusions?|summary)\b)")
_RULE_BAND = regex.compile(r"\b(?:30 ?- ?300|1,?500 ?- ?100,?000) ?MHz ?:", regex.I)
_AMONG_NUMBERS = regex.compile(r"(?r)(?:[\d.,]{1,20}+[\s|]{1,20}+){8}")  # matched backwards
_WORKING_REACH = 900


def stream_of(lines: Sequence[Line]) -> Line:
    return join(part for line in lines for part in (line, "\n"))


def read_prose(stream: Line, context: Context) -> tuple[list[Figure], list[Arithmetic]]:
    """The figures of a text, and all its arithmetic."""
    arithmetic = find_arithmetic(stream, context)
    figures = list(_Reader(stream, arithmetic, context).figures())
    limits = {figure.number.text for figure in figures if figure.role is Role.LIMIT and figure.number.digits > 1}
    # A limit is often printed again as the S of a formula.
    return [
        replace(f, role=Role.LIMIT) if f.role is Role.DENSITY and f.number.text in limits and not f.workings else f
        for f in figures
    ], arithmetic


class _Reader:
    def __init__(self, stream: Line, arithmetic: Sequence[Arithmetic], context: Context) -> None:
        self.stream = stream
        self.context = context
        self.text = _masked(stream.text, arithmetic)
        self.ahead = [item for item in reversed(arithmetic) if not item.symbolic]
        self.waiting: list[Arithmetic] = []
        self.recent: list[tuple[Figure, Quantity]] = []
        self.ends: dict[Dimension | None, int] = {}

    def figures(self) -> Iterator[Figure]:
        quantities = list(scan(self.text, self.context.habit))
        for index, quantity in enumerate(quantities):
            following = quantities[index + 1].start if index + 1 < len(quantities) else len(self.text)
            if patterns.search(r"(?<!\p{L})f ?/ ?$", self.text[max(quantity.start - 5, 0) : quantity.start]):
                continue
            if quantity.unit is None and not self.could_be_labelled(quantity):
                continue
            figure = self.figure(quantity, following)
            if figure is not None:
                self.recent = [*self.recent[-5:], (figure, quantity)]
                yield figure
            if figure is not None or quantity.unit is not None:
                self.ends[None] = quantity.end
                self.ends[quantity.unit.dimension if quantity.unit else Dimension.FOREIGN] = quantity.end

    def could_be_labelled(self, quantity: Quantity) -> bool:
        before = self.text[max(quantity.start - 12, 0) : quantity.start]
        after = self.text[quantity.end : quantity.end + 3]
        if _RULE_NUMBER.fullmatch(quantity.number.text) or _AMONG_NUMBERS.match(self.text, 0, quantity.start):
            return False
        if patterns.search(r"/ ?c?m ?$", before) or patterns.match(
            r" ?(?:log|lg)", self.text[quantity.end : quantity.end + 4]
        ):
            return False  # the 2 of "cm 2", or the 10 of "10 log"
        opens_line = patterns.search(r"(?:^|\n)[ (]*$", self.text[max(quantity.start - 60, 0) : quantity.start])
        if opens_line and _NUMBERING.match(self.text, quantity.start):
            return False
        if patterns.match(r"[-/:]\w|\)? ?[*×/^+]\s?[\w(]", after) and not (
            quantity.number.text == "1"
            and patterns.match(r"[:/]\d", after)
            and v.DUTY.search(self.text[max(quantity.start - 80, 0) : quantity.start])
        ):
            return False
        return not patterns.search(r"[\d,/^*×+§] ?$", before) or bool(patterns.search(r"\n *$|\d  ?$", before))

    def figure(self, quantity: Quantity, following: int) -> Figure | None:
        dimension = quantity.unit.dimension if quantity.unit else Dimension.FOREIGN
        previous_end = self.ends.get(None, 0)
        label = label_of(self.text, quantity.start, quantity.end, previous_end, self.ends.get(dimension, 0), following)
        label = replace(label, window=self.stream.text[quantity.start - len(label.window) : quantity.start])
        workings = self.workings_for(quantity)
        previous = self.recent[-1][0] if self.recent and self.recent[-1][1].end == previous_end else None
        link = self.text[previous_end : quantity.start]
        linked = previous is not None and len(link) < 400 and bool(_TWIN_LINK.fullmatch(link)) and link.count("\n") < 3
        subject = workings[0].subject if workings else subject_before(self.text, quantity.start)
        meaning = meaning_of(quantity, label, subject, workings, previous, linked, self.context)
        if meaning is None:
            return None
        line_so_far = self.text[max(quantity.start - 90, 0) : quantity.start].rpartition("\n")[2]
        if meaning.role is Role.LIMIT and not workings and _RULE_BAND.search(line_so_far):
            return None  # a row of the rule's table, written as a field
        return self.build(quantity, label, meaning, workings, previous)

    def build(
        self,
        quantity: Quantity,
        label: Label,
        meaning: Meaning,
        workings: Sequence[Arithmetic],
        previous: Figure | None,
    ) -> Figure:
        tags = meaning.tags | tags_of(meaning.label)
        if _FOR_WHOM.match(label.after) and len(own_tier := tags_of(label.after) & _TIERS) == 1:
            tags = (tags - _TIERS) | own_tier  # "10 W/m² for the public and 50 W/m² for workers"
        elif _FOR_WHOM.match(label.near) and previous and previous.role is meaning.role:
            tags -= previous.tags & _TIERS
        if len(tags & _TIERS) == 1 and tags_of(f"{label.sentence} {label.rest}") & _TIERS <= tags:
            tags |= {Tag.OWN_TIER}
        if meaning.role in (Role.LIMIT, Role.SAFE_DISTANCE, Role.DENSITY, Role.THRESHOLD) and not tags & _TIERS:
            tags |= self.tier_around(quantity, label)
        if patterns.search(r"(?:[:=]|\s\s|\n|[)\]])\s*$", label.near) and len(label.near.split()) <= 12:
            tags |= {Tag.FIELD}
        if v.COMPARISON.search(label.near):
            tags |= {Tag.BOUND}
        quantity = replace(quantity, number=meaning.number or quantity.number)
        if (
            meaning.unit
            and meaning.unit.dimension is Dimension.POWER
            and not meaning.unit.decibels
            and quantity.number.value < 0
        ):
            number = quantity.number  # a dash, since no power in watts is negative
            quantity = replace(quantity, number=replace(number, text=number.text[1:], value=-number.value))
        given = tuple(
            f
            for f, q in self.recent
            if f.role in _QUALIFIERS and q.start >= label.sentence_start and Tag.WEAK not in f.tags
        )
        return replace(
            self.context.figure(
                self.stream, quantity, meaning.role, meaning.unit, meaning.label.replace(WORKING, ""), tags
            ),
            lane=label.lane,
            sentence=self.stream.offsets[label.sentence_start],
            given=given,
            twin=previous if meaning.restates else None,
            workings=tuple(working.expression for working in workings),
        )

    def tier_around(self, quantity: Quantity, label: Label) -> frozenset[Tag]:
        same_kind_end = self.ends.get(quantity.unit.dimension if quantity.unit else None, 0)
        before = label.sentence, self.text[max(quantity.start - 160, same_kind_end) : quantity.start]
        for text in (label.after, *(_FOR_WHOM_AND.sub("", words) for words in before)):
            if len(named := tags_of(text) & _TIERS) == 1:
                return named
        return frozenset()

    def workings_for(self, quantity: Quantity) -> list[Arithmetic]:
        """The arithmetic that this number is the result of: just before it, or on lines above with the same subject."""
        while self.ahead and self.ahead[-1].end <= quantity.start:
            self.waiting = [*self.waiting[-7:], self.ahead.pop()]
        before = self.text[max(quantity.start - 100, 0) : quantity.start].rstrip(" \n([")
        if not before.endswith("="):
            last = self.waiting[-1] if self.waiting else None
            beside = last and patterns.fullmatch(r"[)\]]? {2,80}", self.text[last.end : quantity.start][:90])
            return [self.waiting.pop()] if beside and quantity.unit else []
        chain: list[Arithmetic] = []
        position, subject = quantity.start, subject_before(self.text, quantity.start)
        for working in reversed(self.waiting):
            between = self.text[working.end : position] if position - working.end < _WORKING_REACH else "\n" * 9
            equals = patterns.fullmatch(r"\s*+([^=\n]{0,30}?)\s*=[\s(\[]*", between)
            if (equals and (not equals[1] or v.is_only_unit(equals[1]))) or (
                _same_subject(working.subject, subject) and self.stands_above(working, position, between)
            ):
                chain.insert(0, working)
                position, subject = working.start, working.subject
        self.waiting = [working for working in self.waiting if working not in chain]
        return chain

    def stands_above(self, working: Arithmetic, position: int, between: str) -> bool:
        aligned = abs(self.stream.xs[working.start] - self.stream.xs[position]) < 22
        return (
            aligned
            and between.rstrip(" ([").endswith("=")
            and 0 < between.count("\n") <= 5
            and not between.lstrip(" ").startswith("=")
        )


def _same_subject(above: str, below: str) -> bool:
    def bare(subject: str) -> str:
        return regex.sub(r"\(.*?\)|^(?:so|thus|therefore|hence|then)\b|\W", "", subject.lower())

    return not bare(below) or bare(above) == bare(below)


def _masked(text: str, arithmetic: Sequence[Arithmetic]) -> str:
    parts, done = [], 0
    for item in arithmetic:
        # A symbol with its number ("at R 20 cm") is no formula; a unit tells the two apart.
        if item.symbolic and patterns.search(r"\d ?(?:dB|mW|cm|W\b|MHz)", text[item.start : item.end]):
            continue
        parts += [text[done : item.start], WORKING * (item.end - item.start)]
        done = item.end
    return "".join(parts) + text[done:]
