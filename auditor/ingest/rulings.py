"""The cells that ruled lines make, found by pdfplumber."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from auditor.place import Box

Rule = tuple[float, float, float, float]  # left, top, right, bottom of a horizontal or vertical line
_MAX_RULES = 4000
_TOLERANCE = 3  # points


def ruled_tables(rules: Sequence[Rule]) -> list[list[Box]]:
    """The cells of each table, the largest table first."""
    level = _joined([rule for rule in rules if rule[2] - rule[0] > rule[3] - rule[1]])
    plumb = _joined([(y0, x0, y1, x1) for x0, y0, x1, y1 in rules if x1 - x0 <= y1 - y0])
    if len(level) + len(plumb) > _MAX_RULES:
        return []
    bands = _bands([*level, *((x0, y0, x1, y1) for y0, x0, y1, x1 in plumb)])
    return sorted((table for band in bands if _may_be_table(band) for table in _tables(band)), key=len, reverse=True)


def _may_be_table(rules: Sequence[Rule]) -> bool:
    """Two columns take three upright rules; a frame around a paragraph has two."""
    return len({left for left, _, right, _ in rules if left == right}) > 2


def _joined(level: Sequence[Rule]) -> list[Rule]:
    """Word draws a border a cell at a time, and pdfplumber is slow to join so many pieces."""
    joined: list[Rule] = []
    for y, left, right in sorted((round(top * 8) / 8, left, right) for left, top, right, _ in level):
        if not joined or joined[-1][1] != y or left > joined[-1][2] + _TOLERANCE:
            joined.append((left, y, right, y))
        elif right > joined[-1][2]:
            joined[-1] = joined[-1][0], y, right, y
    return joined


def _bands(rules: Sequence[Rule]) -> Iterator[tuple[Rule, ...]]:
    """Groups with clear space between them, from the top down."""
    band: list[Rule] = []
    bottom = float("-inf")
    for rule in sorted(rules, key=lambda rule: rule[1]):
        if rule[1] > bottom + 2 * _TOLERANCE:
            yield tuple(band)
            band = []
        band.append(rule)
        bottom = max(bottom, rule[3])
    yield tuple(band)


def _tables(rules: Sequence[Rule]) -> list[list[Box]]:
    from pdfplumber import table

    edges = [
        {
            "object_type": "line", "x0": x0, "x1": x1, "top": top, "doctop": top, "bottom": bottom,
            "width": x1 - x0, "height": bottom - top, "orientation": "h" if x1 - x0 > bottom - top else "v",
        }
        for x0, top, x1, bottom in rules
    ]  # fmt: skip
    merged = [edge for edge in table.merge_edges(edges, *[_TOLERANCE] * 4) if max(edge["width"], edge["height"]) > 5]
    cells = table.intersections_to_cells(table.edges_to_intersections(merged, *[_TOLERANCE] * 2))
    return list(table.cells_to_tables(cells))
