"""The one matcher of labels: text to the concepts and units in it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache, partial
from typing import NamedTuple

from auditor import datafiles
from auditor.figures.spellings import unit_at
from auditor.rf.units import Unit

_DATA = datafiles.load("cues/data/words.toml")
SUBSTRINGS: dict[str, list[str]] = datafiles.load("cues/data/phrases.toml")["substrings"]
phrases = partial(datafiles.Patterns, "cues/data/phrases.toml")
HEADS = frozenset(_DATA["heads"])
REGIONS = frozenset({"near-field", "far-field", "transition", "surface", "ground", "off-axis"})  # of a dish's field
JOINS: dict[str, list[str]] = _DATA["joins"]
_SYMBOLS: dict[str, str] = _DATA["symbols"]
_PHRASES: dict[str, str] = {own: key for key, each in (_DATA["heads"] | _DATA["qualifiers"]).items() for own in each}
_STEM_LENGTHS = sorted({len(phrase) - 1 for phrase in _PHRASES if phrase[-1] == "*"}, reverse=True)
_OPENERS = {phrase.split()[0] for phrase in _PHRASES if " " in phrase}
_SPELT_RIGHT = ("frequency", "density", "distance", "separation", "tolerance", "threshold", "conducted", "antenna")
_TOKEN = re.compile(r"[A-Z]?[a-z]+(?=[A-Z][a-z]{2})|[^\W\d_][^\W_]*|\d[\d.,]*|[<>≤≥±%/]")
_ALSO_WORDS = ("m", "in", "s", "min", "W", "us", "other")  # units only in brackets
_SYMBOL_END = re.compile(r"\s*(?:[(\[)=:@,]|at\b|$)")
_RATIO_OF = ("density", "result", "power", "erp", "eirp", "mpe", "field")


class Word(NamedTuple):
    concept: str  # empty for a word that means nothing to us, and for a unit
    unit: Unit | None = None
    text: str = ""


@lru_cache(maxsize=4096)
def words_of(text: str, header: bool = False) -> tuple[Word, ...]:
    """In a header, words may be broken over lines or misspelt."""
    tokens = list(_TOKEN.finditer(text))
    lower = [token[0].lower() for token in tokens]
    found, at = list[Word](), 0
    while at < len(tokens):
        token = tokens[at]
        if spelt := _unit(text, token.start(), token[0]):
            if not (at and lower[at - 1][0].isdigit() and not text[tokens[at - 1].end() : token.start()].strip(" ")):
                found.append(Word("", spelt[0]))
            at = next((later for later in range(at + 1, len(tokens)) if tokens[later].start() >= spelt[1]), len(tokens))
            continue
        concept, length = _phrase(lower, at, header)
        if not concept and token[0] in _SYMBOLS and _is_symbol(text, token):
            concept = _SYMBOLS[token[0]]
        if concept in ("limit", "threshold", "mpe") and _follows_a_slash(found):
            concept = "ratio"
        found.append(Word(concept, None, lower[at]))
        at += length
    return tuple(found)


def concepts_of(text: str) -> frozenset[str]:
    return frozenset(word.concept for word in words_of(text) if word.concept)


def _unit(text: str, start: int, token: str) -> tuple[Unit, int] | None:
    if token[0].isdigit() or not (found := unit_at(text, start)):
        return None
    before, after = text[:start].rstrip()[-1:], text[found[1] :].lstrip()[:1]
    if found[0].name in _ALSO_WORDS and len(token) < 4 and found[1] == start + len(token):
        is_opened = before in ("(", "[", "/", ",") or (after == ")" and "(" not in text)  # a converter may drop it
        return found if is_opened and after in (")", "]", "") else None
    return None if found[0].name in ("min", "s") and before != "(" else found


def _is_symbol(text: str, token: re.Match[str]) -> bool:
    is_part = text[max(token.start() - 2, 0) : token.start()].rstrip("- ")[-1:].isdigit() and token[0] == "G"
    if _SYMBOLS[token[0]] == "foreign":
        return text[token.end() :].strip() == "="
    return not is_part and _SYMBOL_END.match(text, token.end()) is not None


def _follows_a_slash(found: Sequence[Word]) -> bool:
    """As in "Power density / Limit", which is a ratio."""
    recent = [word for word in found[-4:] if word.text or word.concept]
    slash = next((at for at, word in enumerate(recent) if word.text == "/"), 0)
    return slash > 0 and (recent[slash - 1].concept in _RATIO_OF or recent[slash - 1].text in ("s", "p", "e"))


def _phrase(lower: Sequence[str], at: int, header: bool) -> tuple[str, int]:
    for length in (4, 3, 2) if lower[at] in _OPENERS else ():
        if at + length <= len(lower) and (concept := _concept(" ".join(lower[at : at + length]))):
            return concept, length
    if (concept := _concept(lower[at])) or not header:
        return concept, 1
    if at + 1 < len(lower) and (concept := _PHRASES.get(lower[at] + lower[at + 1], "")):
        return concept, 2
    return _misspelt(lower[at]), 1


@lru_cache(maxsize=20_000)
def _concept(phrase: str) -> str:
    if exact := _PHRASES.get(phrase) or _PHRASES.get(phrase.rstrip("0123456789") if len(phrase) > 3 else ""):
        return exact
    stems = (phrase[:length] + "*" for length in _STEM_LENGTHS if " " not in phrase[length:])
    return next((_PHRASES[stem] for stem in stems if stem in _PHRASES), "")


@lru_cache(maxsize=4096)
def _misspelt(word: str) -> str:
    close = get_close_matches(word, [own for own in _SPELT_RIGHT if own[0] == word[0] and len(word) > 5], 1, 0.8)
    return _concept(close[0]) if close else ""
