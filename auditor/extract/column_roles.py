"""The role and unit of each column: from its header first, then from its neighbours and its values."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import regex

from auditor import patterns
from auditor.extract import vocabulary as v
from auditor.extract.context import Context
from auditor.extract.figures import POWERS, RESULTS, Figure, Role, Tag
from auditor.extract.meaning import SAR_LIMITS
from auditor.extract.numbers import Quantity, scan
from auditor.extract.roles import (
    UNIT_IN_LABEL,
    dimension_of,
    distance_role,
    is_usual_limit,
    respelt,
    role_of,
    tags_of,
    units_in,
)
from auditor.ingest.document import Line
from auditor.rf import units
from auditor.rf.units import Dimension, Unit

Values = Sequence[Quantity]
_RULE_TAGS = frozenset({Tag.FCC, Tag.ISED, Tag.EU, Tag.GENERAL, Tag.OCCUPATIONAL})
_GIVEN_ROLES = {Dimension.LENGTH: Role.DISTANCE, Dimension.FREQUENCY: Role.FREQUENCY, Dimension.GAIN: Role.GAIN}


@dataclass(frozen=True, slots=True)
class Column:
    """No role: the column names its rows, or is not about exposure. `doubt` counts the conflicts in its header."""

    text: str
    role: Role | None
    units: tuple[Unit, ...]
    tags: frozenset[Tag]
    given: tuple[Figure, ...]
    doubt: float = 0

    @property
    def dimension(self) -> Dimension | None:
        return self.units[0].dimension if self.units else None


def classify(headers: Sequence[Line], values: Sequence[Values], context: Context) -> list[Column]:
    columns = [_from_header(header, own, context) for header, own in zip(headers, values, strict=True)]
    _share_labels(columns, values)
    _share_across_rules(columns)
    for index, own in enumerate(values):
        if own:
            columns[index] = _by_neighbours(index, columns, own, context)
    _share_tags(columns)
    _settle_limits(columns, values)
    _settle_distances(columns, values)
    return columns


def is_plausible(column: Column, values: Values) -> bool:
    unit = values[0].unit or (column.units[0] if len(column.units) == 1 else None)
    numbers = [quantity.number.value for quantity in values]
    low, high = min(numbers), max(numbers)
    if column.role is Role.FREQUENCY:
        return high < 400 if unit is units.GHZ else high > 6
    if unit is not None and unit.decibels:
        return column.role is Role.MEASURED_FIELD or high < (100 if unit.dimension is Dimension.POWER else 65)
    if column.role is Role.LIMIT and unit in (units.MW_CM2, units.W_M2):
        return low > 0 and high <= 1000
    if column.role in (Role.DISTANCE, Role.DUTY):
        return low >= 0 and high <= (1000 if column.role is Role.DISTANCE else 100)
    return (
        low >= 0
        or column.role in (Role.GAIN, Role.MARGIN, Role.DUTY, Role.LOSS)
        or (unit is None and column.role in POWERS)
    )


def _from_header(header: Line, values: Values, context: Context) -> Column:
    given = []
    text = header.text[:300]
    for quantity in scan(text, context.habit):
        role = (
            _GIVEN_ROLES.get(quantity.unit.dimension) if quantity.unit and quantity.unit is not units.NUMERIC else None
        )
        if quantity.unit is units.PERCENT and v.DUTY.search(text):
            role = Role.DUTY
        if role and quantity.unit and not (quantity.number.text == "2" and quantity.end > quantity.number_end + 3):
            if role is Role.DISTANCE and patterns.search("dB.?uV", text, regex.I):
                role = Role.TEST_DISTANCE
            given.append(context.figure(header, quantity, role, quantity.unit, text, frozenset()))
            text = text[: quantity.start] + " " * (quantity.end - quantity.start) + text[quantity.end :]
    text = respelt(" ".join(regex.sub(r"(?<!\S)2(?!\S)|\^#?\d\b(?<!m\^2)", " ", text).split()))
    printed = [
        unit
        for unit in units_in(regex.sub(r"(?<=/ ?c?m) ?\)? ?\(?2", "", text))
        if unit.dimension is not Dimension.FOREIGN
    ]
    if not printed and values and values[0].unit:
        printed = [values[0].unit]
    elif not printed and patterns.search(r"\blog\b", text, regex.I) and v.GAIN.search(text):
        printed = [units.DBI]
    elif not printed and units_in(text):
        return Column(text, None, (), frozenset(), ())
    words = UNIT_IN_LABEL.sub(" ", text)
    named = role_of(words.strip(" ()[]"), None)
    suited = [unit for unit in printed if unit.dimension is dimension_of(named)]
    if len({unit.dimension for unit in printed}) > 1 and not patterns.search(
        r"\S ?/ ?\S+\W*$", text.replace("/cm", "").replace("/m", "")
    ):
        printed, doubt = suited or printed[-1:], 0.6
    else:
        doubt = 0.3 if printed and dimension_of(named) and not suited and printed[0] is not units.DB else 0
    role = role_of(text, printed[0]) if printed else named
    if role is None and values and not (printed and printed[0].dimension not in (Dimension.DECIBEL, Dimension.SHARE)):
        counts = all(quantity.number.step >= 1 for quantity in values)
        role = None if counts and (v.COUNTER.search(text) or not text) else Role.UNKNOWN
        if v.FREQUENCY.search(text) and all(
            quantity.number.low or (quantity.number.value > 300 and not counts) for quantity in values
        ):
            role = Role.FREQUENCY
    if role in POWERS and printed == [units.DB]:
        printed = [units.DBM]
    return Column(text, role, tuple(printed), tags_of(text), tuple(given), doubt)


def _share_labels(columns: list[Column], values: Sequence[Values]) -> None:
    """A header over two units of one figure may have gone to only one of them."""
    for index, column in enumerate(columns):
        words = UNIT_IN_LABEL.sub(" ", column.text)
        if not values[index] or v.HEAD_NOUN.search(words) or v.POWER.search(words):
            continue
        log = bool(patterns.fullmatch(r"\W*log\W*", words, regex.I))
        for other in (columns[at] for at in (index - 1, index + 1) if 0 <= at < len(columns)):
            twins = column.dimension is other.dimension is not None and column.units != other.units
            if v.HEAD_NOUN.search(other.text) and (
                twins
                or (
                    not column.units
                    and not patterns.search(r"\p{L}", words)
                    and other.role in (Role.GAIN, *POWERS)
                    and column.role is Role.UNKNOWN
                )
            ):
                text = f"{UNIT_IN_LABEL.sub('', other.text).replace('()', '')} {column.text}"
                columns[index] = replace(
                    column, text=text, role=other.role, tags=other.tags | column.tags, given=other.given
                )
                break
        if log:
            columns[index] = replace(columns[index], role=Role.GAIN, units=(units.DBI,))


def _share_across_rules(columns: list[Column]) -> None:
    """A header over a column for each country or tier may have gone to only one of them."""
    for index, column in enumerate(columns):
        if column.role is Role.UNKNOWN and column.tags and column.tags <= _RULE_TAGS:
            neighbours = (columns[at] for at in (index - 1, index + 1) if 0 <= at < len(columns))
            other = next((own for own in neighbours if own.units and own.tags & _RULE_TAGS - column.tags), None)
            if other:
                columns[index] = replace(other, tags=(other.tags - _RULE_TAGS) | column.tags)


def _share_tags(columns: list[Column]) -> None:
    """Of "Tune-up power" over dBm and mW, one column may have got only "power"."""
    for index, (left, right) in enumerate(itertools.pairwise(columns)):
        if (
            left.role is right.role
            and left.role in POWERS
            and left.units != right.units
            and (left.tags <= right.tags or right.tags <= left.tags)
        ):
            a, b = (
                set(patterns.findall(r"\p{L}{3,}", UNIT_IN_LABEL.sub("", column.text).lower()))
                for column in (left, right)
            )
            if (a <= b or b <= a) and min(len(a), len(b)) < 2 and Tag.AVERAGE not in left.tags ^ right.tags:
                columns[index : index + 2] = [
                    replace(column, tags=left.tags | right.tags) for column in (columns[index], right)
                ]


def _by_neighbours(index: int, columns: Sequence[Column], values: Values, context: Context) -> Column:
    column = columns[index]
    numbers = [quantity.number.value for quantity in values]
    others = [other for at, other in enumerate(columns) if at != index]
    left = next(
        (other for other in reversed(columns[:index]) if other.role not in (None, Role.UNKNOWN, Role.DISTANCE)), None
    )
    has_density = any(other.role in (Role.DENSITY, Role.FIELD) and other.units for other in others)
    sar_table = (
        context.about_sar and not has_density and not any(other.dimension is Dimension.DENSITY for other in columns)
    )
    if (
        column.role is Role.TOLERANCE
        and (any(q.number.tolerance for q in values) or max(numbers) > 4)
        and column.units != (units.PERCENT,)
    ):
        return replace(column, role=Role.POWER, units=(units.DBM,))
    if (
        column.role is Role.POWER
        and Tag.TUNE_UP in column.tags
        and patterns.search("toleran", column.text, regex.I)
        and left
        and left.role in POWERS
        and not patterns.search(r"max|power|incl", column.text, regex.I)
        and all(0 <= q.number.value <= 3 and not q.number.tolerance for q in values)
        and column.units in ((), (units.DBM,))
    ):
        return replace(column, role=Role.TOLERANCE, units=(units.DB,))
    if (
        sar_table
        and column.role in (Role.SAR_VALUE, Role.LIMIT, Role.THRESHOLD, Role.UNKNOWN)
        and all(number in SAR_LIMITS for number in numbers)
        and (not column.units or (left and left.role is Role.SAR_VALUE))
    ):
        return replace(column, role=Role.SAR_LIMIT, units=(units.ONE,))
    if column.units:
        return column
    if sar_table and (
        (
            column.role in (Role.RATIO, Role.DENSITY)
            and not any(o.role in (Role.THRESHOLD, Role.SAR_VALUE) for o in others)
        )
        or patterns.search(r"\) ?[×*x] ?\[?√|/ ?d\b.*√", column.text)
    ):
        return replace(column, role=Role.SAR_VALUE, units=(units.ONE,))
    if column.role is Role.LIMIT and patterns.search(r"60 ?/ ?f|sar", column.text, regex.I) and not has_density:
        return replace(column, role=Role.THRESHOLD)
    if column.role is Role.LIMIT:
        return _limit_like(column, left, others)
    if column.role is Role.SAR_VALUE and not sar_table:
        limit = next((other for other in others if other.role in (Role.LIMIT, Role.THRESHOLD) and other.units), None)
        if has_density or (limit and limit.role is Role.THRESHOLD):
            return replace(column, role=Role.RATIO, units=(units.ONE,), tags=column.tags | {Tag.WEAK})
        return (
            replace(column, role=Role.DENSITY, units=limit.units)
            if limit and limit.dimension is Dimension.DENSITY
            else replace(column, role=Role.UNKNOWN)
        )
    if column.role is Role.DENSITY:
        nearest_first = (*columns[index + 1 :], *reversed(columns[:index]))
        limit = next((c for c in nearest_first if c.role is Role.LIMIT and c.dimension is Dimension.DENSITY), None)
        return (
            replace(column, role=Role.RATIO, tags=column.tags | {Tag.WEAK})
            if has_density and not v.DENSITY_NAMED.search(column.text)
            else replace(column, units=limit.units if limit else ())
        )
    return replace(column, units=(units.ONE,)) if column.role in (Role.SAR_VALUE, Role.RATIO, Role.SUM) else column


def _limit_like(column: Column, left: Column | None, others: Sequence[Column]) -> Column:
    """A limit without a unit has that of the figure that it is compared with."""
    if left and left.role in (Role.RATIO, Role.SUM):
        has_own = any(other.role is Role.LIMIT and other.units for other in others)
        if has_own or not any(other.role is Role.DENSITY for other in others):
            return replace(column, role=None)
    result = next(
        (other for other in [*([left] if left else []), *others] if other.role in (Role.DENSITY, Role.FIELD)), None
    )
    if result:
        return replace(column, units=result.units)
    if left and left.role is Role.SAR_VALUE:
        return replace(column, role=Role.THRESHOLD)
    return replace(column, role=Role.THRESHOLD, units=left.units) if left and left.role in POWERS else column


def _settle_limits(columns: list[Column], values: Sequence[Values]) -> None:
    """Of two columns in one unit, "MPE" or a lost word may name either; the values tell the limit from the result."""
    for dimension, result in (
        (Dimension.DENSITY, Role.DENSITY),
        (Dimension.E_FIELD, Role.FIELD),
        (Dimension.H_FIELD, Role.FIELD),
    ):
        own = [
            at
            for at, column in enumerate(columns)
            if column.dimension is dimension and values[at] and column.role in (result, Role.LIMIT)
        ]
        flat = [at for at in own if all(is_usual_limit(q.number, columns[at].units[0]) for q in values[at])]
        roles = {columns[at].role for at in own}
        if roles == {result}:
            partly = [
                at
                for at in own[1:]
                if columns[at].units == columns[own[0]].units
                and any(is_usual_limit(q.number, columns[at].units[0]) for q in values[at])
            ]
            unnamed = [
                at
                for at in own[1:]
                if not v.DENSITY_NAMED.search(columns[at].text)
                and patterns.search(r"mpe|permiss", columns[at].text, regex.I)
                and min(q.number.value for q in values[at]) >= 0.2
            ]
            for at in flat or partly or unnamed:
                columns[at] = replace(columns[at], role=Role.LIMIT)
        elif roles == {Role.LIMIT} and len(own) == 2 and columns[own[0]].units == columns[own[1]].units:
            smaller = min(own, key=lambda at: min(q.number.value for q in values[at]))
            if smaller not in flat and min(q.number.value for q in values[smaller]) < 0.2:
                columns[smaller] = replace(columns[smaller], role=result)


def _settle_distances(columns: list[Column], values: Sequence[Values]) -> None:
    own = [at for at, column in enumerate(columns) if column.role is Role.DISTANCE and values[at]]
    users = [column for column in columns if column.role in (*RESULTS, Role.THRESHOLD, Role.SAR_LIMIT)]
    for at in own:
        column = columns[at]
        unit = column.units[0] if column.units else None
        found = [distance_role(column.text, quantity.number, quantity.unit or unit) for quantity in values[at]]
        computed = [tags for role, tags in found if role is Role.SAFE_DISTANCE]
        if not computed or (unit is units.MM and users):
            continue
        sure = not all(computed)
        needed = len(own) == 1 and any(not any(f.role is Role.DISTANCE for f in user.given) for user in users)
        if needed and not (
            sure
            and (
                patterns.search(r"safe|mpe|complian|limit|calc", column.text, regex.I)
                or at > max(columns.index(user) for user in users)
            )
        ):
            continue
        columns[at] = replace(column, role=Role.SAFE_DISTANCE, tags=column.tags if sure else column.tags | {Tag.WEAK})
