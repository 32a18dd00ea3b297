"""Header lines: telling them from prose, parting them into phrases, and giving each column its own."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.alignment import Extent, align, separation
from auditor.extract.roles import UNIT_IN_LABEL, dimension_of, respelt, role_of, units_in
from auditor.ingest.document import EMPTY, Line, join
from auditor.rf.units import Dimension, Unit

_CHUNK = regex.compile(r"\S+(?: \S+)*")
_FIELD = regex.compile(rf"(?:[:=]|\bis|\bof) *-?\d[\d.,]* ?\(?{v.UNIT}|: *\S", regex.I)
_QUALIFIER = regex.compile(r"(?:at|@|\(|[rd] ?=)\s*(?:[rd] ?= ?)?\d+(?:\.\d+)? ?c?m\b", regex.I)
_AFTER_UNIT = regex.compile(r"\s?[)\]]*(?:\^\S+|\*+)?(?: ?(?:@|at) ?(?:[rd] ?= ?)?\d[\d.]* ?c?m\b)?", regex.I)
_TRAILING = regex.compile(
    r"(?: (?:calc\w*\.?|max(?:imum|\.)?|min(?:imum|\.)?|(?<!to |at |the )antenna|ant\.|conducted|output|tune[- ]?up"
    r"|evaluation|test|safe|peak))+$",
    regex.I,
)
_COMPOUND = regex.compile(
    r"(?:power,? densit|(?:densit\w+|mpe|field|power|e\.?i?\.?r\.?p\.?|s|pd) (?:strength )?(?:limit|ratio|threshold"
    r"|value|result)|e\.?i?\.?r\.?p\.? power|"
    r"limits? (?:of|for) (?:\w+ )?(?:power|densit|mpe)|channel fr|ch\.? fr|frequency band|separation distance"
    r"|power tolerance|mpe (?:dist|densit|power)|"
    r"(?:threshold|limit|result|ratio) value|threshold power|(?:power|densit\w+|limit|pd|s) ?/ ?\w"
    r"|(?:densit\w+ \(?s|power \(?p|gain \(?g|distance \(?[rd])\b|sum of (?:\w+ ){0,2}(?:ratio|power|mpe)|"
    r"(?:incl\w*\.?|with) (?:\S+ )?(?:tolerance|duty|loss)|result (?:power )?densit|mode ?/|band ?/)",
    regex.I,
)


def header_share(text: str) -> float:
    """The share of a line's words that are usual in headers."""
    rest, units = UNIT_IN_LABEL.subn(" ", text)
    words = patterns.findall(r"\p{L}{2,}", respelt(rest))
    known = sum(bool(v.HEAD_NOUN.fullmatch(word) or v.HEADER_FILLER.fullmatch(word)) for word in words)
    return (known + units) / (len(words) + units) if words or units else 0.0


def is_header_line(text: str) -> bool:
    chunks = _CHUNK.findall(text)
    plain = _QUALIFIER.sub("", text)
    if (
        len(text) > 400
        or not chunks
        or (len(chunks) < 3 and (_FIELD.search(plain) or text.rstrip().endswith(":") or "=" in plain))
    ):
        return False
    longest = max(len(chunk.split()) for chunk in chunks)
    if longest > 4 and patterns.search(r"\p{Ll}{3}\.\s*$", text):
        return False
    return longest <= 4 or (len(chunks) > 2 and longest <= 9) or header_share(text) >= 0.7


def phrases(line: Line) -> list[Line]:
    """Part a line at wide gaps, and where headers have run together: after a unit, or before a second noun."""
    parts = (part for chunk in _CHUNK.finditer(line.text) for part in _parted(line[chunk.start() : chunk.end()]))
    found = []
    for part in parts:
        # A word that only starts a header cannot end one: its noun is on the next line.
        trailing = _TRAILING.search(part.text)
        found += (
            [part[: trailing.start()], part[trailing.start() + 1 :]]
            if trailing and v.HEAD_NOUN.search(part.text[: trailing.start()])
            else [part]
        )
    return found


def _parted(chunk: Line) -> list[Line]:
    text = chunk.text
    cuts = {0, len(text)}
    for unit in UNIT_IN_LABEL.finditer(text):
        end = _AFTER_UNIT.match(text, unit.end())
        position = end.end() if end else unit.end()
        if not text[position:].lstrip().startswith("/") and (
            "(" in text[max(unit.start() - 5, 0) : unit.start()]
            or "[" in text
            or not patterns.match(r" ?(?:of|gain|[a-z])", text[position:])
        ):
            cuts.add(position)
    joined = {
        index for match in _COMPOUND.finditer(text, overlapped=True) for index in range(match.start() + 1, match.end())
    }
    previous = None
    for noun in v.HEAD_NOUN.finditer(text):
        if (
            previous is not None
            and noun.start() not in joined
            and not any(previous.end() <= cut <= noun.start() for cut in cuts)
        ):
            own = patterns.match(
                r"\.?(?: (?:cycle|factor|range|strength|no\.?|(?:to|at|into) antenna"
                r"|(?:at|@) ?(?:[rd] ?= ?)?\d[\d.]* ?c?m)\b)*",
                text[previous.end() : noun.start()],
                regex.I,
            )
            cuts.add(previous.end() + (own.end() if own else 0))
        previous = noun
    edges = sorted(cuts)
    return [part for start, end in itertools.pairwise(edges) if (part := chunk[start:end].stripped()).text]


def headers_by_position(lines: Sequence[Line], columns: Sequence[Extent]) -> list[Line]:
    parts: list[list[Line]] = [[] for _ in columns]
    for line in lines:
        found = phrases(line)
        extents = [(phrase.xs[0], phrase.xs[-1] + 1) for phrase in found]
        slots = align(len(found), len(columns), lambda i, j: separation(extents[i], columns[j]), 11)  # noqa: B023
        for phrase, extent, slot in zip(found, extents, slots, strict=True):
            if slot is None:
                nearest = min(range(len(columns)), key=lambda j: separation(extent, columns[j]))
                slot = nearest if separation(extent, columns[nearest]) < 4 and not units_in(phrase.text) else None
            if slot is None:
                continue
            parts[slot].append(phrase)
            for other in (slot - 1, slot + 1):
                if (
                    0 <= other < len(columns)
                    and other not in slots
                    and not units_in(phrase.text)
                    and _spans(extent, columns[slot], columns[other])
                ):
                    parts[other].append(phrase)
    return [join(piece for phrase in own for piece in (phrase, " ")).stripped() for own in parts]


def _spans(header: Extent, own: Extent, other: Extent) -> bool:
    """Whether a header stands over two columns: it is centred between them, or covers both."""
    middle, own_middle, other_middle = (sum(extent) / 2 for extent in (header, own, other))
    covers = header[0] <= other_middle <= header[1] and abs(header[0] - own[0]) > 1
    return covers or (
        abs(middle - other_middle) < 0.68 * abs(own_middle - other_middle) and abs(header[0] - own[0]) > 1
    )


def headers_by_order(lines: Sequence[Line]) -> list[Line]:
    """The headers of a table that has lost its layout. Units that stand apart go to the headers that lack one."""
    whole = join(
        piece
        for line in lines
        for chunk in _CHUNK.finditer(line.text)
        for piece in (line[chunk.start() : chunk.end()], " ")
    )
    found = _parted(whole.stripped()) if whole.text else []
    headers: list[tuple[Line, list[Line]]] = []
    loose: list[Line] = []
    for index, phrase in enumerate(found):
        unit = UNIT_IN_LABEL.search(phrase.text)
        words = phrase[: unit.start()] if unit else phrase
        if unit and not patterns.search(r"\p{L}", words.text):
            loose.append(phrase)
            continue
        _hand_out(loose, headers)
        starts_run = unit and index + 1 < len(found) and v.is_only_unit(found[index + 1].text)
        own_unit = unit and v.unit_of(unit["unit"])
        if (
            unit
            and own_unit
            and (
                not _suits(words.text, own_unit)
                or (starts_run and any(not own and _suits(text.text, own_unit) for text, own in headers))
            )
        ):
            headers.append((words[: len(words.text.rstrip("([ "))], []))
            loose.append(phrase[max(unit.start() - 1, 0) :])
        else:
            headers.append((phrase, [EMPTY] if unit else []))
    _hand_out(loose, headers)
    return [join([words, " ", unit]).stripped() for words, own in headers for unit in own or [EMPTY]]


def _suits(words: str, unit: Unit) -> bool:
    role = role_of(respelt(words.strip("([ ")), None)
    if patterns.search(r"\b(?:band|channel|ch)\W*$", words, regex.I):
        return False
    wanted = dimension_of(role)
    if wanted is None:
        return (
            role is not None
            and unit.dimension
            in (Dimension.DENSITY, Dimension.POWER, Dimension.E_FIELD, Dimension.SHARE, Dimension.DECIBEL)
        ) or (role is None and not v.COUNTER.search(words))
    return (
        unit.dimension is wanted
        or (unit.dimension is Dimension.DECIBEL and wanted in (Dimension.GAIN, Dimension.SHARE))
        or (wanted is Dimension.DENSITY and unit.dimension is Dimension.LENGTH and "mpe" in words.lower())
    )


def _hand_out(loose: list[Line], headers: list[tuple[Line, list[Line]]]) -> None:
    units = [units_in(part.text)[0] for part in loose if units_in(part.text)]
    current: int | None = None
    for index, (part, unit) in enumerate(zip(loose, units, strict=False)):
        start = 0 if current is None else current + 1
        waiting = [at for at in range(start, len(headers)) if not headers[at][1] and _suits(headers[at][0].text, unit)]
        strict = [at for at in waiting if dimension_of(role_of(respelt(headers[at][0].text), None)) is unit.dimension]
        alike = sum(other.dimension is unit.dimension for other in units[index:])
        shares = (
            current is not None
            and units[index - 1].dimension is unit.dimension
            and (not waiting or (units[index - 1] is not unit and alike > len(strict or waiting)))
        )
        if not shares and waiting:
            current = (strict or waiting)[0]
        elif not shares:
            current = len(headers) - 1 if headers and _suits(headers[-1][0].text, unit) else None
            if current is None:
                headers.append((EMPTY, []))
                current = len(headers) - 1
            elif headers[current][1] == [EMPTY]:
                words = headers[current][0]
                first = UNIT_IN_LABEL.search(words.text)
                cut = max(first.start() - 1, 0) if first else len(words.text)
                headers[current] = (words[:cut], [words[cut:]])
        if current is not None:
            headers[current][1].append(part)
    loose.clear()
