"""Find the arithmetic in running text: formulas in symbols, and workings with the numbers put in."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from auditor.figures import expressions
from auditor.figures.expressions import MAX_TOKENS, PI, Expression, Kind, Operand, Operation, Symbol, Token, leaves
from auditor.figures.numbers import Habit
from auditor.rf.units import Dimension

_EQUALS = regex.compile(r"(?<![<>])=")
_BEFORE_A_SIDE = regex.compile(r"[\n=,;:]|\. | {3,}(?=\S)")
_LIMITS_AFTER_LOST_SIGN = ("3", "3.0", "7.5", "1", "1.0")  # "= 0.88 ≤ 3.0" without its ≤
# As in "BT (0.02/1) + WLAN (0.31/1) = 0.33".
_NAME_OF_TERM = regex.compile(
    r"(?<=\) ?\+ ?)(?!(?i:log|sqrt))\p{L}{2}[\w. -]{0,20}(?=\(0\.[\d./ ]{1,20}\))"
    r"|(?<=\p{L} )\d{1,4}(?= ?\(0\.[\d./ ]{1,20}\) ?\+ ?\p{L}{2})"
)


class Arithmetic(NamedTuple):
    """An expression from `start` to `end` of a text; `subject` is what its chain of equals signs starts with."""

    expression: Expression
    start: int
    end: int
    subject: str

    @property
    def symbolic(self) -> bool:
        return any(isinstance(leaf, Symbol) and leaf is not PI for leaf in leaves(self.expression))


def find_arithmetic(text: str, habit: Habit, max_depth: int) -> tuple[list[Arithmetic], list[str]]:
    """The arithmetic, and what kept any from being read."""
    found, problems = list[Arithmetic](), []
    text = _NAME_OF_TERM.sub(lambda name: " " * len(name[0]), text) if "(0." in text else text
    for run in (run for span in _stretches(text) for run in _runs(expressions.tokenise(text, *span, habit), text)):
        try:
            expression, start, end = expressions.parse(run, max_depth), run[0].start, run[-1].end
        except RecursionError:
            problems = [f"an equation is nested over the limit of {max_depth} deep (--max-depth raises it)"]
            continue
        beside = text[max(start - 80, 0) : start].rstrip()[-1:], text[end : end + 80].lstrip()[:1]
        if expression is not None and "=" in beside and _computes(expression):
            is_chained = found and text[found[-1].end : start][:200].strip() == "="
            subject = found[-1].subject if is_chained else subject_before(text, start)
            found.append(Arithmetic(expression, start, end, subject))
    return found, problems


def subject_before(text: str, position: int) -> str:
    """The left-hand side of the equals sign just before a position."""
    before = text[max(position - 160, 0) : position].rstrip()
    return " ".join(_BEFORE_A_SIDE.split(before[:-1].rstrip(" "))[-1].split()) if before.endswith("=") else ""


def _stretches(text: str) -> Iterator[tuple[int, int]]:
    """The lines with an equals sign, and two lines either side."""
    start = end = 0
    for equals in _EQUALS.finditer(text):
        if equals.start() < end - 400:
            continue
        first, last = equals.start(), equals.start()
        for _ in range(3):
            first = max(text.rfind("\n", max(end - 1, 0), first), 0) if first > end else first
            last = len(text) if (found := text.find("\n", last + 1)) < 0 else found
        if first > end:
            yield start, end
            start = first
        end = max(end, last)
    yield start, end


def _runs(tokens: Iterator[Token], text: str) -> Iterator[Sequence[Token]]:
    run, after_word, depth = list[Token](), False, 0
    for token in tokens:
        if run and (token.kind is Kind.OTHER or _breaks(run[-1], token, text, depth) or _is_result(run, token, text)):
            yield from _trimmed(run, after_word, token.kind is Kind.OTHER and token.text[0].isalpha())
            run, after_word, depth = [], False, 0
        if token.kind is Kind.OTHER:
            after_word = token.text[0].isalpha()
        else:
            after_word = after_word and (bool(run) or "\n" not in text[max(token.start - 2, 0) : token.start])
            depth += (token.kind is Kind.OPEN) - (token.kind is Kind.CLOSE)
            run.append(token)
    yield from _trimmed(run, after_word, False)


def _breaks(before: Token, token: Token, text: str, depth: int) -> bool:
    gap = text[before.end : token.start]
    if before.kind in (Kind.OPERATOR, Kind.FUNCTION, Kind.OPEN) or token.kind is Kind.CLOSE:
        return gap.count("\n") > 2
    if token.kind is Kind.OPERATOR:
        return gap.count("\n") > 1 or ("\n" in gap and text[token.start] in "-*")
    is_a_subject = isinstance(token.value, Symbol) and text[token.end : token.end + 9].lstrip(" ").startswith("=")
    is_apart = len(gap) > 1 or (bool(gap) and (isinstance(before.value, Operand) or before.kind is Kind.CLOSE))
    return gap.count("\n") > 1 or (depth <= 0 and ("\n" in gap or len(gap) > 3)) or (is_a_subject and is_apart)


def _is_result(run: Sequence[Token], token: Token, text: str) -> bool:
    """Whether the run so far is the figure that ends a statement, and the token starts the next one."""
    first = run[0]
    if len(run) > 1 or not isinstance(first.value, Operand):
        return False
    if token.kind in (Kind.OPERATOR, Kind.CLOSE):  # but "68.2 m / 223.8 ft" is one length in two units
        return token.text == "/" and first.value.unit is not None and first.value.unit.dimension is Dimension.LENGTH
    before = text[max(first.start - 60, 0) : first.start].rstrip()
    after_arithmetic = before.endswith("=") and before[:-1].rstrip()[-1:] in tuple(")]_0123456789")
    has_unit = first.value.unit is not None and (before.endswith("=") or token.kind is Kind.VALUE)
    is_a_bound = before.endswith(("<", "≤"))
    return first.end < token.start and token.value is not PI and (has_unit or after_arithmetic or is_a_bound)


def _trimmed(run: list[Token], after_word: bool, before_word: bool) -> Iterator[Sequence[Token]]:
    """A run without the punctuation around it; nothing where it is only a part of a formula in words."""
    start, end = 0, len(run)
    while end > start and run[end - 1].kind in (Kind.OPEN, Kind.OPERATOR, Kind.FUNCTION):
        if before_word and run[end - 1].text in ("*", "/", "+", "^", "root", "log") and end - start < MAX_TOKENS:
            return
        end -= 1
        if len(run) - end > MAX_TOKENS:
            yield run
            return
    while start < end and run[start].kind in (Kind.CLOSE, Kind.OPERATOR) and run[start].text != "-":
        if run[start].kind is Kind.OPERATOR and (after_word or start):
            return
        start += 1
    if end - start > 1:
        yield run[start:end]


def _computes(node: Expression) -> bool:
    """Whether there is arithmetic, and not just a number in brackets, a range, or a figure beside its twin."""
    while isinstance(node, Operation) and len(node.arguments) == 1 and node.operator in ("group", "+"):
        node = node.arguments[0]
    operands = [part for part in leaves(node) if isinstance(part, Operand)]
    if not (isinstance(node, Operation) and len(leaves(node)) == len(operands) == 2):
        return isinstance(node, Operation)
    first, second, text, last = operands[0].unit, operands[1].unit, operands[1].number.text, node.arguments[-1]
    if node.sign_lost and second is None and text in _LIMITS_AFTER_LOST_SIGN:
        return False
    if node.operator != "*":
        return second is None or second.dimension is not Dimension.FREQUENCY
    if isinstance(last, Operation) and last.operator == "group" and not any(node.inverse):
        return first is None and second is None and len(text) > 1
    return not (first and second) or first.dimension is not second.dimension or first is second
