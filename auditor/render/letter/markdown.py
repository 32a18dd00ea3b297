"""The letter as Markdown, to paste into another."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count

import regex

from auditor.render import phrases
from auditor.render.letter.content import Item, Letter, letter_on
from auditor.report import Report

_MARKUP = regex.compile(r"[\\`*_\[\]<>|~&$#]|:(?=//)|(?<=www)\.")


def to_markdown(reports: Iterable[Report]) -> str:
    return "\n".join(markdown_of(letter_on(report)) for report in reports)


def markdown_of(letter: Letter) -> str:
    return "\n".join(f"{paragraph}\n" for paragraph in _paragraphs(letter))


def _paragraphs(letter: Letter) -> Iterator[str]:
    yield f"## {_escaped(letter.title)}"
    if letter.subject:
        yield _escaped(letter.subject)
    yield f"Status: **{letter.status}** ({letter.conclusion})."
    yield from map(_escaped, letter.premises)
    numbers = count(1)
    for heading, items in letter.sections.items():
        yield f"### {heading}"
        yield from (_numbered(next(numbers), item) for item in items)


def _numbered(number: int, item: Item) -> str:
    where = f"**{_escaped(item.where)}.** " * bool(item.where)
    first = f"{number}. {where}{_escaped(item.sentence)}" + f" (`{item.code}`)" * bool(item.code)
    indent = " " * len(f"{number}. ")
    return "\n".join([first, *(f"{indent}- {_escaped(line)}" for line in item.lines)])


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", phrases.printable(text))
