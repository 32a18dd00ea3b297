"""Page headers and footers, which would otherwise cut tables and sentences in two."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import regex

from auditor.ingest.document import Block, Line

_PAGE_NUMBER = regex.compile(r"page:? *\d+(?: *(?:of|/) *\d+)?|^\W*\d{1,4}(?: *(?:of|/) *\d+)?\W*$", regex.I)
# A table's header or row may repeat at the top of each page too; it is told by its units or its decimals.
_CONTENT = regex.compile(r"dB|[mu]W|V/m|W/m|[MG]Hz|\d ?[cm]m\b|=|\d\.\d+\s+-?\d+\.\d")
_MARGIN_BLOCKS = 6


def without_furniture(pages: Sequence[Sequence[tuple[float, Block]]]) -> Iterator[Block]:
    """All blocks, but of those that stand at the same height at the edge of several pages only the first."""
    seen: set[tuple[int, str]] = set()
    for page in pages:
        printed = [(top, block) for top, block in page if _is_printed(block)]
        dropped: set[int] = set()
        marks = set()
        for margin in (printed[:_MARGIN_BLOCKS], printed[::-1][:_MARGIN_BLOCKS]):
            at_edge = True
            for top, block in margin:
                text = _text(block)
                mark = round(top / 4), _PAGE_NUMBER.sub("#", text)
                marks.add(mark)
                at_edge = at_edge and (mark in seen or mark[1] == "#") and not _CONTENT.search(text)
                if at_edge:
                    dropped.add(id(block))
        seen |= marks
        yield from (block for _, block in page if id(block) not in dropped)


def _is_printed(block: Block) -> bool:
    return bool(block.text.strip() if isinstance(block, Line) else block.lines)


def _text(block: Block) -> str:
    return " ".join(" ".join(line.text for line in block.lines).split())
