"""The cues of columns, from the labels that stand over them and from a header that has kept only its order."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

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


@dataclass(frozen=True, slots=True)
class _Column:
    sizes: Sizes
    units: tuple[Unit, ...]
    spread: bool
    counts: bool  # 1, 2, 3 …
    kind: Dimension | None = None  # that of its twin, where it has no unit itself

    def weigh(self, odds: Odds) -> Odds:
        weighed = self.sizes.weigh(odds)
        if self.kind is None:
            return weighed
        return {
            own: chance * (1 if own.unit.dimension is self.kind and not own.unit.decibels else 1e-3)
            for own, chance in weighed.items()
        }


def column_cues(
    columns: Sequence[Sequence[Figure]],
    labels: Sequence[str],
    trust: float,
    header: str,
    footer: str,
    legend: Legend,
    topics: frozenset[str],
) -> list[Cue]:
    """Each source of words is believed as far as it is trusted and suits the column's values."""
    own = [_column(figures) for figures in columns]
    words = words_of(header, True)
    around = (*words, *words_of(footer))  # a converter may put a part of the header last
    whole = label_from(((word, 1) for word in around), list(dict.fromkeys(w.unit for w in around if w.unit)), "")
    is_twin = [
        at > 0 and 2 * sum(f.twin is not None for f in figures) > len(figures) for at, figures in enumerate(columns)
    ]
    for at in (at for at in range(1, len(own)) if is_twin[at] and own[at].units and not own[at - 1].units):
        kind = own[at].units[0].dimension
        own[at - 1] = replace(own[at - 1], kind=kind, units=(NUMERIC,) * (kind is Dimension.GAIN))
    loose = [column.weigh(senses.by_header(whole, column.units, topics)) for column in own]
    first = [at for at in range(len(own)) if not is_twin[at]]
    placed = [_placed(label, legend) for label in labels]
    parts = _parts(words) if trust < 0.95 or not all(labels) else []
    ordered = dict(
        zip(first, _by_order([own[at] for at in first], [loose[at] for at in first], parts, topics), strict=True)
    )
    cues: list[Cue] = []
    for at, column in enumerate(own):
        if not is_twin[at]:
            odds, label = ordered[at]
        else:  # it shares the label of the figure that it restates
            odds, label = loose[at], replace(label, units=())
        if _AN_INPUT.fullmatch(labels[at]):  # under "5 W" or "20 cm" stands the result for it
            odds, label = {own: chance for own, chance in loose[at].items() if own.role in RESULTS} or odds, Label()
        elif placed[at].concepts or placed[at].units or is_twin[at]:
            near = _with_own(placed[at] if labels[at] and not is_twin[at] else replace(label, units=()), column)
            near = replace(near, units=near.units or placed[at].units[-1:] * (not is_twin[at]))
            by_place = column.weigh(senses.by_label(near, topics))
            share = 0.9 if is_twin[at] else trust
            if share * sum(by_place.values()) > 0.5 * (1 - share) * sum(odds.values()) or not label.concepts:
                label = near
            odds = _mixed((share, by_place), (1 - share, odds))
        said = senses.said_by(label, topics) if label.concepts or label.units else frozenset()
        cue = senses.cue_from(odds, label, said)
        cues.append(replace(cue, tags=cue.tags | (placed[at].tags if trust > 0.95 else frozenset())))
    return cues


def _column(figures: Sequence[Figure]) -> _Column:
    sample = figures[:50]
    unit, count = Counter(figure.unit for figure in sample).most_common(1)[0]
    units = (unit,) if unit and 2 * count >= len(sample) else ()
    counts = len(sample) > 1 and any(all(str(f) == str(at) for at, f in enumerate(sample, first)) for first in (1, 2))
    return _Column(Sizes([own.number for own in figures]), units, all(own.spread for own in sample), counts)


def _placed(text: str, legend: Legend) -> Label:
    words = words_of(text, True)
    units = [word.unit for word in words if word.unit]
    last = [unit for unit in dict.fromkeys(units) if unit.dimension is units[-1].dimension]
    explained = with_legend(text, legend) if sum(bool(word.text) for word in words) == 1 else []
    return label_from([*((word, 1.0) for word in words), *explained], last, text)


def _with_own(label: Label, column: _Column) -> Label:
    """A unit in the cells, a ± before them, or that they only count the rows, says more than any header."""
    if column.counts and not label.units and "chains" not in label.tags:
        return replace(label, concepts=(("name", 1.0),))
    if column.spread:
        return replace(label, concepts=(("tolerance", 1.0),), units=())
    return replace(label, units=column.units) if column.units else label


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
        heads = [own.concept for own in groups[-1] if own.concept in HEADS]
        goes_on = (
            not heads
            or heads[-1] in (word.concept, *JOINS.get(word.concept, ()))
            or words[at - 1].text in ("of", "for")
        )
        if word.concept in HEADS and not goes_on:
            last = max(index for index, own in enumerate(groups[-1]) if own.concept in HEADS)
            groups[-1:] = [groups[-1][: last + 1], groups[-1][last + 1 :]]
        groups[-1].append(word)
        if word.unit:
            groups.append([])
    groups = [group for group in groups if any(word.concept in HEADS or word.unit for word in group)][-_MOST_PARTS:]
    # Units that follow each other are a line of their own, under the words of several columns.
    bare = [bool(group[-1].unit) and not any(word.concept for word in group) for group in groups]
    parts: list[Label] = []
    for at, group in enumerate(groups):
        unit = group[-1].unit
        label = label_from(((word, 1.0) for word in group[-8:]), [unit] if unit else [], _text_of(group))
        is_shared = parts and unit and parts[-1].units and parts[-1].units[0].dimension is unit.dimension
        if sum(bare) > 2 and (bare[at] or any(bare[at + 1 : at + 2])):
            label = Label((), label.units)
        elif bare[at] and is_shared:
            label = replace(parts[-1], units=label.units)
        parts.append(label)
    return [part for part in parts if part.units or sum(bare) <= 2 or len(parts) - sum(bare) < 3]


def _text_of(words: Sequence[Word]) -> str:
    return " ".join(f"({word.unit.symbol or word.unit.name})" if word.unit else word.text for word in words[-8:])


def _by_order(
    columns: Sequence[_Column], loose: Sequence[Odds], parts: Sequence[Label], topics: frozenset[str]
) -> list[tuple[Odds, Label]]:
    """Each column's senses over all the ways to pair it with the parts in order, and its label where that is sure."""
    if not parts:
        return [(odds, _with_own(Label(), column)) for odds, column in zip(loose, columns, strict=True)]
    usual = [sum(odds.values()) for odds in loose]
    labels = [[_with_own(part, column) for part in parts] for column in columns]
    under = [
        [_under(column, label, odds, topics) for label in own]
        for column, own, odds in zip(columns, labels, loose, strict=True)
    ]
    fits = [[sum(odds.values()) / base + 1e-9 for odds in own] for own, base in zip(under, usual, strict=True)]
    unused = [_UNUSED[bool(part.units)] for part in parts]
    ahead = _paths(fits, unused)
    behind = _paths([own[::-1] for own in fits[::-1]], unused[::-1])
    total = ahead[-1][-1]
    gain = total / _paths([[1.0] * len(parts)] * len(columns), unused)[-1][-1]
    trust = min(gain / (gain + _DISORDERED), _MOST_TRUST_IN_ORDER)
    found = []
    for at, column in enumerate(columns):
        shares = [
            trust * ahead[at][part] * fits[at][part] * behind[len(columns) - at - 1][len(parts) - part - 1] / total
            for part in range(len(parts))
        ]
        paired = (
            (share / fit, odds) for share, fit, odds in zip(shares, fits[at], under[at], strict=True) if share > 1e-3
        )
        best = max(range(len(parts)), key=shares.__getitem__)
        label = labels[at][best] if shares[best] > _SURE else _with_own(Label(), column)
        found.append((_mixed((1 - sum(shares), loose[at]), *paired), label))
    return found


def _under(column: _Column, label: Label, loose: Odds, topics: frozenset[str]) -> Odds:
    """Under a bare unit, the words of the whole header still say which roles there are."""
    odds = column.weigh(senses.by_label(label, topics))
    if label.concepts:
        return odds
    kept = {sense: own for sense, own in loose.items() if sense in odds}
    scale = sum(odds.values()) / (sum(kept.values()) or 1)
    return {sense: own * scale for sense, own in kept.items()} or odds


def _paths(fits: Sequence[Sequence[float]], unused: Sequence[float]) -> list[list[float]]:
    """The weight of all pairings of the first so many columns with the first so many parts."""
    rows = [[1.0]]
    for skip in unused:
        rows[0].append(rows[0][-1] * skip)
    for own in fits:
        above = rows[-1]
        row = [above[0] * _UNLABELLED]
        for at, skip in enumerate(unused):
            row.append(above[at] * own[at] + above[at + 1] * _UNLABELLED + row[-1] * skip)
        rows.append(row)
    return rows
