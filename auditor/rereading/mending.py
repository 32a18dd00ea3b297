"""A document in which some figures are confirmed and others are spelt anew."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache

from auditor.ingest.document import Block, Document, Grid, Line, join
from auditor.place import Place


def amended(document: Document, confirmed: Collection[Place], mended: Mapping[Place, tuple[str, str]]) -> Document:
    """`mended` has the old and the new text at each place."""
    source = replace(document.source, lines=list(document.source.lines))
    source.confirmed = source.confirmed | {source.offset_of(place) for place in confirmed}
    changes: list[tuple[int, str, str]] = []
    for place, (old, new) in mended.items():
        text = source.lines[place.line - 1]
        if (at := text.find(old, place.column - 1, place.end_column - 1)) >= 0:
            changes.append((source.offset_of(place) + at - (place.column - 1), old, new))
            if len(new) == len(old):  # else the columns of the line's other figures would move
                source.lines[place.line - 1] = text[:at] + new + text[at + len(old) :]

    @cache  # a merged cell must stay one line
    def mend(line: Line) -> Line:
        for offset, old, new in changes:
            if offset in line.offsets and line.text.startswith(old, start := line.offsets.index(offset)):
                picks = [start + min(step, len(old) - 1) for step in range(len(new))]
                spelt = Line(new, [line.offsets[pick] for pick in picks], [line.xs[pick] for pick in picks])
                line = join([line[:start], spelt, line[start + len(old) :]])
        return line

    def mend_block(block: Block) -> Block:
        if isinstance(block, Line):
            return mend(block)
        return Grid(tuple(tuple(map(mend, row)) for row in block.rows), tuple(map(mend, block.lines)))

    return replace(document, source=source, blocks=tuple(map(mend_block, document.blocks)))
