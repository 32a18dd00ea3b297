"""Markdown, inline HTML and LaTeX left by converters, rewritten as plain text."""

from __future__ import annotations

import html

import regex

from auditor.ingest.document import Line, join

_COMMANDS = {
    "times": "×", "cdot": "×", "ast": "×", "div": "/", "pi": "π", "Pi": "π", "pm": "±", "le": "≤", "leq": "≤",
    "leqslant": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">", "approx": "=", "simeq": "=", "sim": "~", "mu": "u",
    "sqrt": "√", "log": "log", "lg": "log", "lambda": "λ", "eta": "η", "Omega": "Ω", "S": "§", "sum": "Σ",
    "quad": "    ", "qquad": "    ", "Rightarrow": " ; ", "rightarrow": " ; ", "therefore": " ; ",
}  # fmt: skip
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")
_LATEX = regex.compile(r"\\[a-zA-Z]{1,20}|[\^_]\{|\$[^$]{1,400}\$|\$\$|\\[(\[]")
_LATEX_TOKEN = regex.compile(r"\\(?:begin|end)\{\w{1,20}\*?\}|\\[a-zA-Z]{1,20}|\\.|[\^_]\s?(?=\{)|[{}$&]")
_PLAIN_EXPONENT = regex.compile(r"(?<=\^)\((-?\d{1,2})\)")
_EMPHASIS = regex.compile(r"^\s{0,3}#{1,6} |(?<![\w)*])\*{2,3}(?=[^\s*])|(?<=[^\s*])\*{2,3}(?![\w(*])|`")
_ITALIC = regex.compile(
    r"(?<![\w)*])\*(?=\p{L}[\p{L} ()]{2,80}\*(?!\w))|(?<=(?<![\w)*])\*\p{L}[\p{L} ()]{2,80})\*(?!\w)"
)
_STRUCK = regex.compile(
    r"(?<!~)~~(?=[^\s~])[^~]{0,400}[^\s~]~~(?!~)|<(s|del|strike)>[^<]{0,400}+</\1>|(?:.\u0336)++", regex.I
)
_SPLIT_SUPERSCRIPT = regex.compile(r"</sup><sup>", regex.I)
_TAG = regex.compile(r"</?(?:sup|sub|br|b|i|u|em|strong|span|p|div|font)(?: [^<>]{0,200})?/?>", regex.I)
_ENTITY = regex.compile(r"&(?:#\d{1,6}|#x[0-9a-f]{1,5}|[a-z]{2,8}\d?);", regex.I)
_ESCAPED = regex.compile(r"\\(?=[*_#\[\]<>~])")


def struck_text(text: str) -> str:
    return "".join(match[0] for match in _STRUCK.finditer(text)) if _may_be_struck(text) else ""


def _may_be_struck(text: str) -> bool:
    return "~~" in text or "</" in text or "\u0336" in text


def plain(line: Line) -> Line:
    if _may_be_struck(line.text):  # the bars and tabs of a table stay
        line = line.replace(_STRUCK, lambda match: "".join(char if char in "|\t" else " " for char in match[0]))
    if "<" in line.text:
        line = line.replace(_SPLIT_SUPERSCRIPT, "").replace(_TAG, _tag_text)
    if "&" in line.text:
        line = line.replace(_ENTITY, lambda match: html.unescape(match[0]))
    if _LATEX.search(line.text):
        line = _without_latex(line).replace(_PLAIN_EXPONENT, lambda match: match[1])
    return line.replace(_EMPHASIS, "").replace(_ITALIC, "").replace(_ESCAPED, "")


def _tag_text(match: regex.Match[str]) -> str:
    tag = match[0].lower()
    return "^" if tag.startswith("<sup") else " " if tag.startswith("<br") else ""


def _without_latex(line: Line) -> Line:
    parts: list[Line | str] = []
    closers: list[tuple[str, str]] = []  # what ends each open brace, and the command that then takes another
    command = ""
    done = 0
    for token in _LATEX_TOKEN.finditer(line.text):
        between = line[done : token.start()]
        if between.text.strip() or command not in (*_FRACTIONS, "denominator"):
            parts.append(between)
        if between.text.strip():
            command = ""
        done = token.end()
        text = token[0].rstrip() or token[0]
        if text == "{":
            opener, closer, following = _braces(command)
            parts.append(opener)
            closers.append((closer, following))
            command = ""
        elif text == "}":
            closer, command = closers.pop() if closers else ("", "")
            parts.append(closer)
        else:
            command = text.lstrip("\\")
            spelled = _spelling(text)
            parts.append(
                Line(spelled, [line.offsets[token.start()]] * len(spelled), [line.xs[token.start()]] * len(spelled))
            )
    return join([*parts, line[done:]])


def _braces(command: str) -> tuple[str, str, str]:
    if command in _FRACTIONS:
        return "((", ")/", "denominator"
    if command == "denominator":
        return "(", "))", ""
    return ("(", ")", "") if command in ("sqrt", "^") else ("", "", "")


def _spelling(token: str) -> str:
    if token == "^":
        return token
    if token in ("\\%", "\\*", "\\&", "\\#"):
        return token[1]
    if token in ("\\{", "\\}"):
        return "(" if token == "\\{" else ")"
    if token in ("\\", "\\,", "\\;", "\\:", "\\\\"):
        return " "
    return _COMMANDS.get(token[1:], "")
