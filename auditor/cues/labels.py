"""The cue of a figure in running text, from the words before and after it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from auditor.cues import senses
from auditor.cues.lexicon import HEADS, REGIONS, Word, phrases, words_of
from auditor.cues.senses import Cue, Label, Sizes
from auditor.figures.figure import Figure
from auditor.figures.sheet import Sheet
from auditor.rf.roles import POWERS, Role
from auditor.rf.units import Dimension, Unit

_SAID = phrases("labels")
_WITH_A_WORKING = 0.05  # how much rarer it is that such a figure has no role, or is a declared distance
_GIVING = ("at", "for", "with")  # a bound before one of these is not the figure's
_LONGEST = 220
Legend = Mapping[str, str]
Weighed = list[tuple[Word, float]]  # each with the share of its weight that counts


def legend_of(text: str) -> dict[str, str]:
    """What the report says that its symbols stand for. It may use one for several things; then none counts."""
    found: dict[str, set[str]] = {}
    for match in _SAID.definition.finditer(text) if "=" in text or ":" in text else ():
        if len(match[1]) < 4 and " " in match[2] and not _SAID.arithmetic.search(match[2]):
            found.setdefault(match[1], set()).add(match[2])
    return {symbol: min(own) for symbol, own in found.items() if len(own) == 1}


def with_legend(text: str, legend: Legend) -> Weighed:
    """The words that explain a label which is only a symbol. Their units belong to the formula, not to the figure."""
    symbol = _SAID.symbol.search(text[-30:])
    meaning = words_of(legend.get(symbol[1], "")) if symbol else ()
    head = next((at for at, word in enumerate(meaning) if word.concept in HEADS), len(meaning))
    return [(word, 0.8) for word in meaning[: head + 2] if word.concept]


def label_from(words: Iterable[tuple[Word, float]], units: Sequence[Unit], text: str) -> Label:
    shares: dict[str, float] = {}
    for word, share in words:
        if word.concept:
            shares[word.concept] = max(shares.get(word.concept, 0), round(share, 1))
    return Label(tuple(sorted(shares.items())), tuple(units), " ".join(text.split()))


class ProseCues:
    """Each figure's cue as if it stood in no table, worked out when it is first asked for."""

    def __init__(self, sheet: Sheet, figures: Sequence[Figure], legend: Legend, topics: frozenset[str]) -> None:
        self._text, self._legend, self._topics = sheet.text, legend, topics
        self._figures = [figure for figure in figures if not figure.operand]
        self._index = {figure: at for at, figure in enumerate(self._figures)}
        self._with_units = {own.number.text: own for own in self._figures[::-1] if own.unit and own.number.digits > 3}
        self._cues: dict[Figure, Cue] = {}

    def __getitem__(self, figure: Figure) -> Cue:
        is_bare = not (figure.unit or figure.workings or figure.operand or figure.twin)
        source = self._with_units.get(figure.number.text) if is_bare else None
        if source and source.start < figure.start and self[source].likeliest.role in POWERS:  # it repeats a power
            return self[source]
        if figure not in self._cues:
            label = self._label(figure)
            odds = Sizes([figure.number]).weigh(senses.by_label(label, self._topics))
            is_computed = figure.workings or _SAID.after_unread_arithmetic.search(label.text)
            declared = (Role.OTHER, Role.DISTANCE) if figure.number.step < 1 else (Role.OTHER,)
            for sense in (own for own in odds if is_computed and own.role in declared):
                odds[sense] *= _WITH_A_WORKING
            self._cues[figure] = senses.cue_from(odds, label, self._topics)
        return self._cues[figure]

    def _label(self, figure: Figure) -> Label:
        if figure.operand:
            return Label((), (figure.unit,) if figure.unit else ())
        before = self._text[max(figure.start - 160, 0) : figure.start]
        is_solved_for = figure.unit is None and "=" in before[-20:]
        if is_solved_for and "sar-exclusion" in self._topics and _SAID.sar_formula.search(before):
            return label_from(_implying("calculated", "result", "sar"), (), before[-80:])
        first = last = at = self._index[figure]
        while first and self._figures[first].twin and at - first < 4:
            first -= 1
        while last + 1 < len(self._figures) and self._figures[last + 1].twin and last - at < 4:
            last += 1
        words = _by_nearness(text := self._before(first))
        if _SAID.ends_in_a_formula.search(text):
            words = [(Word(word.concept), 0.3 * share) for word, share in words]
        units = [figure.unit] if figure.unit else [own.unit for own, _ in words[-4:] if own.unit and first == at][-1:]
        following = self._after(last)
        words += self._through_earlier(first, words) + following + with_legend(text, self._legend)
        for working in self._figures[first].workings[:1]:
            words += _implying(_SAID.gain_unit.search(self._text, working.start, working.end + 6) and "radiated")
            words += _implying(figure.unit and figure.unit.dimension is Dimension.LENGTH and "calculated")
        words = self._with_region(figure, before, words) + _implying(_SAID.at.search(text) and "given")
        if figure.spread:
            words = _implying("tolerance") + [own for own in words if own[0].concept == "foreign"]
        # A figure without a unit is of the kind that its twin's unit says.
        kinds = {own.unit.dimension for own in self._figures[first : last + 1] if own.unit and first != last}
        words += _implying(Dimension.GAIN in kinds and "gain", Dimension.POWER in kinds and "unit-of-power")
        leads_up = first != last or bool(figure.workings) or figure.spread or _leads_up(text, following)
        return replace(label_from(words, units, text[-80:]), leads_up=leads_up)

    def _with_region(self, figure: Figure, before: str, words: Weighed) -> Weighed:
        """A study's line names its region once, for all its figures, and may end the name on the next line."""
        if "aperture" not in self._topics or len(line := before.rpartition("\n")[2]) >= 160:
            return words
        more = _SAID.name_goes_on.match(self._text, figure.end)
        named = [word.concept for word in words_of(f"{line} {more[1] if more else ''}") if word.concept in REGIONS]
        return [own for own in words if not named or own[0].concept not in REGIONS] + _implying(*named[-2:])

    def _before(self, at: int) -> str:
        head, start = self._figures[at].head, self._figures[at - 1].end if at else 0
        tier = _SAID.for_a_tier.match(self._text, start, head)
        is_the_last_ones = tier and "\n" in self._text[tier.end() : head]
        start = max(tier.end() if tier and is_the_last_ones else start, head - 6 * _LONGEST)
        text = re.sub(r" {3,}", "  ", self._text[start:head])[-_LONGEST:]
        ends = [end.end() for end in _SAID.sentence_end.finditer(f"0{text}" if at else f" {text}")]
        return text[ends[-1] - 1 :] if ends else text

    def _through_earlier(self, at: int, own: Weighed) -> Weighed:
        """A label goes on past a figure inside it ("density at 20 cm is"), and a list shares its first label."""
        has_head = any(word.concept in HEADS and share >= 0.5 for word, share in own)
        is_bounded, figure, found = any(word.concept == "bound" for word, _ in own), self._figures[at], Weighed()
        for earlier in range(at - 1, max(at - 5, -1), -1):
            other = self._figures[earlier]
            gap = self._text[other.end : self._figures[earlier + 1].head]
            if len(gap.split()) > 12 or _SAID.sentence_end.search(f"0{gap}"):
                break
            text = self._before(earlier)
            is_inside = bool(_SAID.given.search(text)) and other.unit is not figure.unit and other.unit is not None
            is_listed = not has_head and figure.unit and other.unit and other.unit.dimension is figure.unit.dimension
            if is_inside or (is_listed and not is_bounded):
                share = 0.4 if has_head else 0.8
                found += [(word, share * near) for word, near in _by_nearness(text) if word.concept != "bound"]
                if any(word.concept in HEADS for word, _ in found):
                    break
            elif not (other.twin or (other.unit and not has_head)):
                break
        return found

    def _after(self, at: int) -> Weighed:
        """As in "the 1 mW/cm² limit", but not the label of the next figure."""
        if tier := _SAID.for_a_tier.match(self._text, self._figures[at].end):
            return [(word, 1.0) for word in words_of(tier[1])]
        match = _SAID.after.match(self._text, self._figures[at].end)
        if match is None or (match[2] and "  " in match[0].rstrip()):
            return []
        words = list(words_of(match[1] or match[2]))
        is_next_label = match[2] and (match[2][0].isupper() and _SAID.leads_on.match(self._text, match.start(2)))
        links = (at for at, word in enumerate(words) if match[2] and _SAID.link.fullmatch(word.text))
        cut = next((at for at in links if at or words[0].concept not in ("duty", "ratio")), len(words))
        return [] if is_next_label else [(word, 0.7) for word in words[:cut] if word.concept != "bound"]


def _leads_up(text: str, following: Weighed) -> bool:
    """Whether the words end as a label does, or the words after the figure name it."""
    line = text.rstrip().rpartition("\n")[2]
    is_a_field = len(line.split()) <= 8 and text[len(text.rstrip()) :] not in (" ", "")
    beside = (*words_of(line)[-1:], *(own for own, _ in following[:2]))
    is_named = any(word.concept in HEADS and word.concept != "name" for word in beside)
    return is_a_field or is_named or not text.strip() or _SAID.introduces.search(text) is not None


def _implying(*concepts: object) -> Weighed:
    """Words that are not printed. Whatever is no concept is passed over."""
    return [(Word(own), 1.0) for own in concepts if isinstance(own, str)]


def _by_nearness(text: str) -> Weighed:
    """The last word that says what a figure is counts most; earlier words and earlier lines count less."""
    earlier, _, line = text.rstrip().rpartition("\n")
    words = (*words_of(earlier), *(own := words_of(line)))
    anchor = max((at for at, word in enumerate(words) if word.concept in HEADS), default=len(words))
    is_whole = any(word.concept in HEADS for word in own) and line.lstrip()[:1].isupper()
    found = []
    for at, word in enumerate(words):
        share = max(1 - 0.15 * max(anchor - at - 3, 0), 0.2) * (0.6 if len(words) - max(at, anchor) > 12 else 1)
        if word.concept == "bound":
            share = 1 if len(words) - at <= 3 and words[-1].text not in _GIVING else 0
        elif word.concept in ("foreign", "size") and len(words) - at > 6 and at < anchor:
            share *= 0.4
        found.append((word, share * (0.2 if is_whole and at < len(words) - len(own) else 1)))
    return found
