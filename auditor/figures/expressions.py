"""A small grammar for the arithmetic that reports print, forgiving of what converters do to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import accumulate
from typing import NamedTuple

import regex

from auditor.figures.numbers import Habit, Number, end_of_digits, read_at
from auditor.figures.spellings import is_a_unit
from auditor.rf import pi
from auditor.rf.units import Unit

MAX_TOKENS = 400
_SYMBOL = r"(?:EIRP|ERP|P(?:out|tx|t|d|o)?|G(?:ant|tx|t)?|[RrDdSEf]|pt|gt|DC)"
_TOKEN = regex.compile(
    r"(?P<number>\d|\.\d)|(?P<antilog>(?i:anti-? ?log(?:10)?|log ?(?:10)? ?\^? ?\(?- ?1\)?(?= ?\()))"
    r"|(?P<log>(?i:log(?: ?10(?= ?\())?|lg)(?![a-z]))"
    r"|(?P<root>√|(?i:sqrt|square root(?: of)?))|(?P<pi>π|(?i:pi)(?![a-z])|p(?=[ (*×)]|$|[RrdS](?![a-z])))"
    r"|(?P<power>\^|\*\*|(?<=[\d)\]}] ?)(?:[*×] ?)?(?i:exp)(?= ?[(\[]))"
    r"|(?P<times>[*×]|[xX](?![a-zA-Z]{2})|(?<=[)\]] ?)\.(?= ?[(\[√])|(?<=\S )\.(?= \S))"
    r"|(?P<operator>[-+/])|(?P<open>[(\[{])|(?P<close>[)\]}])"
    rf"|(?P<symbols>(?:{_SYMBOL}){{1,4}}(?![a-oq-wyzA-WYZ]))"
    r"|(?P<other>[\p{L}_][\p{L}_\d]*+|\S)"
)
_ONE_SYMBOL = regex.compile(_SYMBOL)
_BRACKETED = regex.compile(r" ?[(\[]([^()\[\]]{1,12})[)\]]")
_CONSTANTS = (0.5, 1, 2, 4, 10, 16, 20, 30, 100, 120, 377, 1000, 3770, 2.15, 1.64, 2.56, 0.6, 0.25, 0.08, 300, 1500)


@dataclass(frozen=True, slots=True)
class Operand:
    number: Number
    unit: Unit | None
    start: int
    end: int

    @property
    def is_constant(self) -> bool:
        """Whether it may belong to a formula itself."""
        return self.unit is None and (self.number.value in _CONSTANTS or pi.form_of(self.number.value) is not None)


@dataclass(frozen=True, slots=True)
class Symbol:
    name: str


@dataclass(frozen=True, slots=True)
class Operation:
    """`+` and `*` take many arguments; `inverse` marks those that are subtracted or divided by.

    The other operators are `^`, `root`, `log`, `antilog` and `group` (brackets).
    """

    operator: str
    arguments: tuple[Expression, ...]
    inverse: tuple[bool, ...] = ()
    sign_lost: bool = False  # two numbers stand side by side


Expression = Operand | Symbol | Operation
PI = Symbol("π")


def leaves(expression: Expression) -> list[Operand | Symbol]:
    if isinstance(expression, Operation):
        return [leaf for argument in expression.arguments for leaf in leaves(argument)]
    return [expression]


def operations(node: Expression) -> list[Operation]:
    return [node, *(own for part in node.arguments for own in operations(part))] if isinstance(node, Operation) else []


class Kind(Enum):
    VALUE, OPERATOR, FUNCTION, OPEN, CLOSE, OTHER = range(6)


_KINDS = dict.fromkeys(("antilog", "log", "root"), Kind.FUNCTION) | {"open": Kind.OPEN, "close": Kind.CLOSE}
_KINDS |= dict.fromkeys(("power", "times", "operator"), Kind.OPERATOR) | {"pi": Kind.VALUE}
_SIGNS = {"power": "^", "times": "*", "pi": "π", "antilog": "antilog", "log": "log", "root": "root"}


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int
    value: Operand | Symbol | None = None


def tokenise(text: str, start: int, end: int, habit: Habit) -> Iterator[Token]:
    position = start
    while match := _TOKEN.search(text, position, end):
        (begin, position), kind = match.span(), match.lastgroup or ""
        if kind == "number" and (own := read_at(text, begin, habit)):
            position = own.end
            yield Token(Kind.VALUE, own.number.text, begin, position, Operand(own.number, own.unit, begin, position))
        elif kind == "number":
            yield Token(Kind.OTHER, "garbled", begin, position := end_of_digits(text, begin))
        elif kind == "symbols":
            if (bracketed := _BRACKETED.match(text, position)) and is_a_unit(bracketed[1]):
                position = bracketed.end()
            for name in _ONE_SYMBOL.finditer(match["symbols"]):
                yield Token(Kind.VALUE, name[0], begin + name.start(), position, Symbol(name[0]))
        else:
            value = PI if kind == "pi" else None
            yield Token(_KINDS.get(kind, Kind.OTHER), _SIGNS.get(kind, match[0]), begin, position, value)


def parse(tokens: Sequence[Token], max_depth: int) -> Expression | None:
    """None where the tokens are no arithmetic. Unmatched brackets are forgiven; too many raise RecursionError."""
    depths = list(accumulate(((own.kind is Kind.OPEN) - (own.kind is Kind.CLOSE) for own in tokens), initial=0))
    if max(depths) - min(depths) > max_depth:
        raise RecursionError
    parser = _Parser([*[Token(Kind.OPEN, "(", 0, 0)] * -min(depths), *tokens], max_depth)
    try:
        expression = parser.sum() if len(tokens) <= MAX_TOKENS else None
    except SyntaxError:
        return None
    return expression if parser.peek() is None else None


class _Parser:
    def __init__(self, tokens: Sequence[Token], max_depth: int) -> None:
        self.tokens, self.index, self.depth_left = tokens, 0, 2 * max_depth + 2

    def peek(self) -> Token | None:
        return self.tokens[self.index] if self.index < len(self.tokens) else None

    def take(self, *texts: str) -> str | None:
        if (token := self.peek()) and token.kind is Kind.OPERATOR and token.text in texts:
            self.index += 1
            return token.text
        return None

    def sum(self) -> Expression:
        inverse, terms = [self.take("+", "-") == "-"], [self.product()]
        while sign := self.take("+", "-"):
            inverse.append((sign == "-") != (self.take("+", "-") == "-"))
            terms.append(self.product())
        return terms[0] if inverse == [False] else Operation("+", tuple(terms), tuple(inverse))

    def product(self) -> Expression:
        factors, inverse, sign_lost = [self.power()], [False], False
        while token := self.peek():
            operator = self.take("*", "/")
            if not operator and token.kind not in (Kind.VALUE, Kind.FUNCTION, Kind.OPEN):
                break
            sign_lost = sign_lost or (not operator and isinstance(token.value, Operand) and factors[-1] is not PI)
            factors.append(self.power())
            # Multiplication without a sign binds tighter: PG/4πR² divides by all of 4πR².
            inverse.append(operator == "/" or (operator is None and inverse[-1] and token.kind is not Kind.FUNCTION))
        return factors[0] if len(factors) == 1 else Operation("*", tuple(factors), tuple(inverse), sign_lost)

    def power(self) -> Expression:
        base = self.atom()
        if self.take("^"):
            negative, exponent = self.take("-"), self.lost_half() or self.atom()
            return Operation("^", (base, Operation("+", (exponent,), (True,)) if negative else exponent))
        return Operation("^", (base, lost)) if (lost := self.lost_exponent(base)) else base

    def lost_exponent(self, base: Expression) -> Expression | None:
        """An exponent that a converter has brought down to the line: R2, (20)2, (…)1/2, 10(17/10)."""
        token, bracketed = self.peek(), isinstance(base, Operation) and base.operator == "group"
        if token and isinstance(token.value, Operand) and base is not PI:
            if token.text == "2" or (token.text == "0.5" and bracketed):
                return self.atom()
            return self.lost_half() if bracketed else None
        if isinstance(base, Operand) and base.number.text == "10" and token and token.kind is Kind.OPEN:
            start, group = self.index, self.atom()
            inner = [token.text for token in self.tokens[start : self.index] if token.kind is not Kind.CLOSE]
            if inner[-2:] in (["/", "10"], ["/", "20"]):
                return group
            self.index = start
        return None

    def lost_half(self) -> Expression | None:
        ahead = self.tokens[self.index : self.index + 3]
        if [token.text for token in ahead] != ["1", "/", "2"]:
            return None
        self.index += 3
        return Operand(Number("0.5", 0.5, 1), None, ahead[0].start, ahead[0].end)

    def atom(self) -> Expression:
        token = self.peek()
        self.index += 1
        if token is None or (token.kind in (Kind.CLOSE, Kind.OTHER, Kind.OPERATOR) and token.text != "-"):
            raise SyntaxError
        if token.value is not None:
            return token.value
        self.depth_left -= 1
        if self.depth_left < 0:
            raise RecursionError
        if token.kind is Kind.OPEN:
            node = Operation("group", (self.sum(),))
            self.index += (closer := self.peek()) is not None and closer.kind is Kind.CLOSE
        elif token.kind is Kind.FUNCTION:
            node = Operation(token.text, (self.atom(),))
        else:
            node = Operation("+", (self.atom(),), (True,))
        self.depth_left += 1
        return node
