"""What is read from a report: figures with their roles, in tables or in running text."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum, auto

from auditor.place import Place
from auditor.rf.units import Unit


class Role(StrEnum):
    FREQUENCY = auto()
    POWER = auto()
    EIRP = auto()
    ERP = auto()
    TOLERANCE = auto()
    GAIN = auto()
    LOSS = auto()
    DUTY = auto()
    REFLECTION = auto()
    CHAINS = auto()
    DIPOLE = auto()
    DISTANCE = auto()
    MEASURED_FIELD = auto()
    TEST_DISTANCE = auto()
    DENSITY = auto()
    SAFE_DISTANCE = auto()
    FIELD = auto()
    SAR_VALUE = auto()
    LIMIT = auto()
    SAR_LIMIT = auto()
    THRESHOLD = auto()
    RATIO = auto()
    SUM = auto()
    MARGIN = auto()
    MAX_GAIN = auto()
    UNKNOWN = auto()


POWERS = (Role.POWER, Role.EIRP, Role.ERP)
RESULTS = (Role.DENSITY, Role.SAFE_DISTANCE, Role.FIELD, Role.SAR_VALUE)


class Tag(StrEnum):
    """What a label says about a figure beyond its role."""

    MAXIMUM = auto()
    MINIMUM = auto()
    TUNE_UP = auto()
    TARGET = auto()
    MEASURED = auto()
    PEAK = auto()
    AVERAGE = auto()
    TOTAL = auto()
    NET = auto()  # after losses
    CALCULATED = auto()
    GENERAL = auto()
    OCCUPATIONAL = auto()
    OWN_TIER = auto()  # its label in the text names one tier, and only that
    FCC = auto()
    ISED = auto()
    EU = auto()
    EXTREMITY = auto()
    NEAR_FIELD = auto()
    EXAMPLE = auto()
    AT_20_CM = auto()  # the ERP20cm that the SAR-based threshold is scaled from
    WEAK = auto()  # the wording leaves the role in doubt, or the figure belongs to a rule's text
    BOUND = auto()  # follows "<", "below" or the like
    FIELD = auto()  # a label and its value, as opposed to a sentence
    AGAINST_ONE = auto()  # a sum that is compared with 1
    CUT_OFF = auto()
    ASSUMED = auto()


@dataclass(frozen=True, slots=True)
class Number:
    """`step` is one unit in the last printed place. Of a range, `value` is the top and `low` the bottom."""

    text: str
    value: float
    step: float
    low: float | None = None
    tolerance: float | None = None

    @property
    def digits(self) -> int:
        return len(str(round(abs(self.value) / self.step))) if self.value and self.step else 0


@dataclass(frozen=True, slots=True)
class Operand:
    number: Number
    unit: Unit | None
    place: Place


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


@dataclass(frozen=True, slots=True, eq=False)
class Figure:
    """One printed number.

    `given` holds the figures in its header or label ("at 20 cm"), `twin` the one that it restates in another unit,
    `workings` the arithmetic printed for it. `order` grows through the report; `lane` tells blocks side by side.
    """

    role: Role
    number: Number
    unit: Unit | None
    place: Place
    order: int
    tags: frozenset[Tag] = frozenset()
    label: str = ""
    section: str = ""
    column: str = ""
    lane: int = 0
    sentence: int = 0
    given: tuple[Figure, ...] = ()
    twin: Figure | None = None
    workings: tuple[Expression, ...] = ()

    def __str__(self) -> str:
        return f"{self.number.text} {self.unit.symbol if self.unit else ''}".strip()


@dataclass(frozen=True, slots=True)
class Verdict:
    passes: bool
    place: Place


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    """`struck` names the columns that hold a dash or N/A: unlike empty ones, they take no value from a neighbour."""

    figures: tuple[Figure, ...]
    label: str = ""
    verdict: Verdict | None = None
    struck: frozenset[str] = frozenset()
    total: bool = False
    group: str = ""  # the label, with that of a merged cell above


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """`exact` says that the format marked the cells; `guessed`, that the headers were matched by order alone."""

    rows: tuple[Row, ...]
    exact: bool = False
    guessed: bool = False

    @property
    def figures(self) -> list[Figure]:
        return [figure for row in self.rows for figure in row.figures]
