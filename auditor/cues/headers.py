"""The cues of columns, from the labels that stand over them and from a header that has kept only its order."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from operator import mul

from auditor.cues import senses
from auditor.cues.labels import Legend, label_from, with_legend
from auditor.cues.lexicon import HEADS, JOINS, Word, words_of
from auditor.cues.senses import Cue, Label, Odds, Sizes
from auditor.figures.figure import Figure
from auditor.rf.roles import RESULTS
from auditor.rf.units import NUMERIC, Dimension, Unit

_UNLABELLED = 0.1  # how often a column has no part of the header
_UNUSED = {True: 0.08, False: 0.7}  # how often a part with a unit, or without, has no column
_MOST_TRUST_IN_ORDER = 0.95
_DISORDERED = 0.12  # the odds that a converter has mixed the header up
_SURE = 0.85
_MOST_PARTS = 40
_AN_INPUT = re.compile(r"\d[\d.,]* ?(?:m?W|dBm|dBi|c?m)")
Columns = Sequence[tuple[Sequence[Figure], str]]  # each with its label
Around = tuple[str, str]  # the header, and the words after the table: a converter may put a part of the header last


class _Column:
    """What its cells show. The column before a twin is of the twin's `kind`, where it has no unit itself."""

    def __init__(self, figures: Sequence[Figure], topics: frozenset[str], is_first: bool) -> None:
        sample = figures[:50]
        unit, count = Counter(figure.unit for figure in sample).most_common(1)[0]
        self.units: tuple[Unit, ...] = (unit,) if unit and 2 * count >= len(sample) else ()
        self.is_twin = not is_first and 2 * sum(own.twin is not None for own in figures) > len(figures)
        self.kind: Dimension | None = None
        self._sizes, self._topics = Sizes([figure.number for figure in figures]), topics
        self._spread = all(figure.spread for figure in sample)
        self._counts = len(sample) > 1 and any(all(str(f) == str(n) for n, f in enumerate(sample, at)) for at in (1, 2))

    def weigh(self, odds: Odds) -> Odds:
        other = (own for own in odds if self.kind and (own.unit.dimension is not self.kind or own.unit.decibels))
        return self._sizes.weigh(odds | {own: odds[own] * 1e-3 for own in other})

    def under(self, label: Label) -> Odds:
        return self.weigh(senses.by_label(label, self._topics))

    def label(self, label: Label) -> Label:
        """A unit in the cells, a ± before them, or that they only count the rows, says more than any header."""
        if self._counts and not label.units and "chains" not in label.tags:
            return replace(label, concepts=(("name", 1.0),))
        if self._spread:
            return replace(label, concepts=(("tolerance", 1.0),), units=())
        return replace(label, units=self.units) if self.units else label


def column_cues(columns: Columns, trust: float, around: Around, legend: Legend, topics: frozenset[str]) -> list[Cue]:
    """Each source of words is believed as far as it is trusted and suits the column's values."""
    own = [_Column(figures, topics, at == 0) for at, (figures, _) in enumerate(columns)]
    header = words_of(around[0], True)
    words = (*header, *words_of(around[1]))
    whole = label_from(((word, 1) for word in words), list(dict.fromkeys(w.unit for w in words if w.unit)), "")
    for before, twin in pairwise(own):
        if twin.is_twin and twin.units and not before.units:
            before.kind = twin.units[0].dimension
            before.units = (NUMERIC,) * (before.kind is Dimension.GAIN)
    loose = {column: column.weigh(senses.by_header(whole, column.units, topics)) for column in own}
    parts = _parts(header) if trust < 0.95 or not all(text for _, text in columns) else []
    ordered = _by_order({column: odds for column, odds in loose.items() if not column.is_twin}, parts)
    cues, label = [], Label()
    for column, (_, text) in zip(own, columns, strict=True):
        placed, share = _placed(text, legend), 0.9 if column.is_twin else trust
        # A twin shares the label of the figure that it restates.
        odds, label = (loose[column], replace(label, units=())) if column.is_twin else next(ordered)
        if _AN_INPUT.fullmatch(text):  # under "5 W" or "20 cm" stands the result for it
            odds, label = {own: each for own, each in loose[column].items() if own.role in RESULTS} or odds, Label()
        elif placed.concepts or placed.units or column.is_twin:
            by_place = column.under(near := column.label(label if column.is_twin else placed))
            is_likelier = share * sum(by_place.values()) > 0.5 * (1 - share) * sum(odds.values())
            label = near if is_likelier or not label.concepts else label
            odds = _mixed((share, by_place), (1 - share, odds))
        cue = senses.cue_from(odds, label, topics)
        cues.append(replace(cue, tags=cue.tags | placed.tags) if trust > 0.95 else cue)
    return cues


def _placed(text: str, legend: Legend) -> Label:
    words = words_of(text, True)
    units = [word.unit for word in words if word.unit]
    last = [unit for unit in dict.fromkeys(units) if unit.dimension is units[-1].dimension]
    explained = with_legend(text, legend) if sum(bool(word.text) for word in words) == 1 else []
    return label_from([*((word, 1.0) for word in words), *explained], last, text)


def _mixed(*weighted: tuple[float, Odds]) -> Odds:
    total: Odds = {}
    for weight, odds in weighted:
        for sense, own in odds.items():
            total[sense] = total.get(sense, 0) + weight * own
    return total


def _parts(words: Sequence[Word]) -> list[Label]:
    """A header cut after each unit, and before each word that names another thing."""
    groups: list[list[Word]] = [[]]
    for at, word in enumerate(words):
        cut = max((index + 1 for index, own in enumerate(groups[-1]) if own.concept in HEADS), default=0)
        is_other = cut and groups[-1][cut - 1].concept not in (word.concept, *JOINS.get(word.concept, ()))
        if is_other and word.concept in HEADS and words[at - 1].text not in ("of", "for"):
            groups[-1:] = [groups[-1][:cut], groups[-1][cut:]]
        groups[-1].append(word)
        if word.unit:
            groups.append([])
    groups = [group for group in groups if any(word.concept in HEADS or word.unit for word in group)][-_MOST_PARTS:]
    # Units that follow each other are a line of their own, under the words of several columns.
    bare = [bool(group[-1].unit) and not any(word.concept for word in group) for group in groups]
    parts: list[Label] = []
    for at, group in enumerate(groups):
        unit, texts = group[-1].unit, (f"({w.unit.symbol or w.unit.name})" if w.unit else w.text for w in group[-8:])
        label = label_from(((word, 1.0) for word in group[-8:]), [unit] if unit else [], " ".join(texts))
        is_shared = parts and unit and parts[-1].units and parts[-1].units[0].dimension is unit.dimension
        if sum(bare) > 2 and (bare[at] or any(bare[at + 1 : at + 2])):
            label = Label((), label.units)
        elif bare[at] and is_shared:
            label = replace(parts[-1], units=label.units)
        parts.append(label)
    return [part for part in parts if part.units or sum(bare) <= 2 or len(parts) - sum(bare) < 3]


def _by_order(loose: Mapping[_Column, Odds], parts: Sequence[Label]) -> Iterator[tuple[Odds, Label]]:
    """Each column's senses over all the ways to pair it with the parts in order, and its label where that is sure."""
    labels = [[column.label(part) for part in parts] for column in loose]
    under = [[_under(column, label, loose[column]) for label in own] for column, own in zip(loose, labels, strict=True)]
    fits = [[sum(o.values()) / sum(loose[c].values()) + 1e-9 for o in own] for c, own in zip(loose, under, strict=True)]
    unused = [_UNUSED[bool(part.units)] for part in parts]
    ahead, behind = _paths(fits, unused), _paths([own[::-1] for own in fits[::-1]], unused[::-1])
    gain = ahead[-1][-1] / _paths([[1.0] * len(parts)] * len(loose), unused)[-1][-1]
    trust = min(gain / (gain + _DISORDERED), _MOST_TRUST_IN_ORDER) / ahead[-1][-1]
    for at, column in enumerate(loose):
        shares = [trust * ahead[at][part] * fits[at][part] * behind[-at - 2][-part - 2] for part in range(len(parts))]
        paired = ((own / fit, odds) for own, fit, odds in zip(shares, fits[at], under[at], strict=True) if own > 1e-3)
        sure = (label for label, share in zip(labels[at], shares, strict=True) if share > _SURE)
        yield _mixed((1 - sum(shares), loose[column]), *paired), next(sure, column.label(Label()))


def _under(column: _Column, label: Label, loose: Odds) -> Odds:
    """Under a bare unit, the words of the whole header still say which roles there are."""
    odds = column.under(label)
    kept = {} if label.concepts else {sense: own for sense, own in loose.items() if sense in odds}
    scale = sum(odds.values()) / (sum(kept.values()) or 1)
    return {sense: own * scale for sense, own in kept.items()} or odds


def _paths(fits: Sequence[Sequence[float]], unused: Sequence[float]) -> list[list[float]]:
    """The weight of all pairings of the first so many columns with the first so many parts."""
    rows = [list(accumulate(unused, mul, initial=1.0))]
    for own in fits:
        above, row = rows[-1], [rows[-1][0] * _UNLABELLED]
        for at, skip in enumerate(unused):
            row.append(above[at] * own[at] + above[at + 1] * _UNLABELLED + row[-1] * skip)
        rows.append(row)
    return rows
