"""One spelling for characters that have many: widths, dashes, operators, superscripts and the Symbol font."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from itertools import groupby

import regex

from auditor.ingest.document import Line

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SPELLINGS = {
    **dict.fromkeys("−–—‐‑‒﹣", "-"),
    **dict.fromkeys("·∙⋅•ꞏ∗✕✖⨯‧・", "×"),
    **dict.fromkeys("ΠϖᴨпПлЛ∏𝜋ꙥ", "π"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≦⩽", "≤"),
    **dict.fromkeys("≧⩾", "≥"),
    **dict.fromkeys("∼〜", "~"),
    **dict.fromkeys("≈≒≅", "="),
    **dict.fromkeys("\u200b\u200c\u200d\ufeff\u2060", ""),
    **dict.fromkeys("│┃║", "|"),
    "\u00ad": "-",
    "μ": "u",
    "µ": "u",
    "【": "[",
    "】": "]",
    "。": ". ",
    "、": ", ",
    "½": "^(1/2)",
    "㎠": "cm2",
    "㎡": "m2",
    "’": "'",
}
# Word stores the Symbol font at U+F000 plus the character's code in that font.
SYMBOL_FONT = {
    0x70: "π", 0x50: "π", 0x6D: "u", 0x6C: "λ", 0x68: "η", 0x57: "Ω", 0xB4: "×", 0xD7: "×", 0xD6: "√",
    0xA3: "≤", 0xB3: "≥", 0xB1: "±", 0xB8: "/", 0xBB: "=", 0x7E: "~",
    **{ord(same): same for same in "()*+,-./0123456789:<=>[]%"},
}  # fmt: skip
_LEADER = regex.compile(r"\.{4,}+")
_TRAILING_MINUS = regex.compile(r"\s*(\d{1,2}(?:[.,]\d{1,15})?)[-−]\s*")
# A level or a frequency is not raised to a power, so this is the mark of a footnote.
_NOTE_MARK = regex.compile(r"(?<=\d)(?<!(?<![\d.,])10)\^\(?[\da-z*†‡]\)?(?= ?(?:dB[mid]?|[kMG]Hz)\b)")
_UNUSUAL = regex.compile(r"\x1b\[[\d;]{0,20}m|[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+|[^\t\x20-\x7e]")


def normalise(line: Line) -> Line:
    if not (line.text.isascii() and line.text.isprintable()):
        line = line.replace(_UNUSUAL, lambda match: _spelling(match[0]))
    if "^" in line.text:
        line = line.replace(_NOTE_MARK, "")
    return line.replace(_LEADER, lambda match: " " * len(match[0])) if "...." in line.text else line


def with_superscripts(pieces: Iterable[tuple[str, bool]]) -> str:
    """Join pieces of text, each with whether it is raised. Those raised one after another are one exponent."""
    texts = []
    for raised, group in groupby((piece for piece in pieces if piece[0]), lambda piece: piece[1]):
        text = "".join(text for text, _ in group)
        if raised and (script := text.strip()):
            text = (f"^({script})" if "/" in script and script[0] != "(" else f"^{script}") + text[len(text.rstrip()) :]
        texts.append(text)
    return "".join(texts)


def with_leading_minus(cell: str) -> str:
    """Some databases export a negative number as 2.5-."""
    return f"-{match[1]}" if (match := _TRAILING_MINUS.fullmatch(cell)) else cell


def _spelling(text: str) -> str:
    if text[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺":
        return "^" + text.translate(_SUPERSCRIPTS)
    if len(text) > 1:  # a terminal's colour code
        return ""
    if text in _SPELLINGS:
        return _SPELLINGS[text]
    if 0xF000 <= ord(text) <= 0xF0FF:
        return SYMBOL_FONT.get(ord(text) - 0xF000, " ")
    if unicodedata.category(text)[0] in "CZ":
        return " "
    return "".join(_SPELLINGS.get(char, char) for char in unicodedata.normalize("NFKC", text))
