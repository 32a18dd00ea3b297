"""The parts that a figure can play in an evaluation."""

from __future__ import annotations

from enum import StrEnum, auto


class Role(StrEnum):
    FREQUENCY = auto()
    BAND = auto()  # the frequencies behind a name
    POWER = auto()
    EIRP = auto()
    ERP = auto()
    GAIN = auto()
    DISTANCE = auto()
    TOLERANCE = auto()
    LOSS = auto()
    DUTY = auto()
    ON_TIME = auto()
    PERIOD = auto()
    CHAINS = auto()
    REFLECTION = auto()
    MEASURED_FIELD = auto()
    TEST_DISTANCE = auto()
    DIAMETER = auto()
    AREA = auto()
    EFFICIENCY = auto()
    WAVELENGTH = auto()
    HEIGHT = auto()
    DENSITY = auto()
    SAFE_DISTANCE = auto()
    BOUNDARY = auto()  # where a region of a dish antenna ends or starts
    FIELD = auto()
    H_FIELD = auto()
    SAR_VALUE = auto()
    LIMIT = auto()
    E_LIMIT = auto()
    H_LIMIT = auto()
    SAR_LIMIT = auto()
    THRESHOLD = auto()
    RATIO = auto()
    SUM = auto()
    MARGIN = auto()
    MAX_GAIN = auto()
    OTHER = auto()

    @property
    def public(self) -> str:
        """Its name in the output, where the unit tells the kinds of field and limit apart."""
        return _PUBLIC.get(self, self.value)


_PUBLIC = {
    Role.BAND: "frequency",
    Role.H_FIELD: "field",
    Role.E_LIMIT: "limit",
    Role.H_LIMIT: "limit",
    Role.OTHER: "operand",
}
POWERS = (Role.POWER, Role.EIRP, Role.ERP)
FIELDS = (Role.FIELD, Role.H_FIELD)
RESULTS = (Role.DENSITY, Role.SAFE_DISTANCE, Role.BOUNDARY, *FIELDS, Role.SAR_VALUE)
FACTORS = (Role.TOLERANCE, Role.LOSS, Role.DUTY, Role.CHAINS, Role.REFLECTION)
LIMIT_OF = {
    Role.DENSITY: Role.LIMIT,
    Role.FIELD: Role.E_LIMIT,
    Role.H_FIELD: Role.H_LIMIT,
    Role.SAR_VALUE: Role.SAR_LIMIT,
}
REGULATED = (*LIMIT_OF.values(), Role.THRESHOLD)


def exponent(result: Role, source: Role = Role.POWER) -> float:
    """The power of an input that a far-field result goes with."""
    if source is Role.DISTANCE:
        return -2 if result is Role.DENSITY else -1
    return 0.5 if result in (Role.SAFE_DISTANCE, *FIELDS) else -1 if result in (Role.MAX_GAIN, Role.MARGIN) else 1
