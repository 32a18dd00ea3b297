"""A seeded writer of one set of calculations in many layouts, wordings and units. It uses no code of the auditor."""

import random
from dataclasses import dataclass, replace
from math import log10, pi

_BANDS = [("LoRa", 915), ("LTE Band 5", 826), ("802.11b", 2437), ("802.11g", 2412), ("Zigbee", 2480), ("802.11a", 5745)]
_WORDINGS = {
    "mode": ["Mode", "Radio", "Test mode"],
    "frequency": ["Frequency", "Freq.", "Operating frequency"],
    "power": ["Output power", "Conducted power", "Max. tune-up power", "Power"],
    "gain": ["Antenna gain", "Gain", "Ant. gain"],
    "distance": ["Distance", "Separation distance", "Evaluation distance"],
    "density": ["Power density", "Calculated power density", "S"],
    "limit": ["Limit", "MPE limit", "Power density limit"],
}
_UNITS = {
    "frequency": {"MHz": lambda mhz: f"{mhz}", "GHz": lambda mhz: f"{mhz / 1000:.3f}"},
    "power": {
        "dBm": lambda mw: f"{10 * log10(mw):.2f}",
        "dBW": lambda mw: f"{10 * log10(mw) - 30:.2f}",
        "mW": lambda mw: f"{mw:.2f}",
        "W": lambda mw: f"{mw / 1000:.5f}",
    },
    "gain": {
        "dBi": lambda gain: f"{10 * log10(gain):.2f}",
        "dBd": lambda gain: f"{10 * log10(gain) - 2.15:.2f}",
        "numeric": lambda gain: f"{gain:.3f}",
    },
    "distance": {"cm": lambda cm: f"{cm:g}", "m": lambda cm: f"{cm / 100:g}", "mm": lambda cm: f"{cm * 10:g}"},
    "density": {"mW/cm²": lambda s: f"{s:.5f}", "W/m²": lambda s: f"{s * 10:.4f}"},
    "limit": {"mW/cm²": lambda s: f"{s:.3f}", "W/m²": lambda s: f"{s * 10:.2f}"},
}
DECOYS = [
    "The device runs from a 3.7 V, 2400 mAh battery or a 12 W mains adapter (120 V, 60 Hz).",
    "Model RX-20W was tested under parts 15.247 and 15.407 at 23 °C and 45% humidity.",
    "The enclosure is 120 mm long, and the channel bandwidth is 20 MHz.",
    "Receiver sensitivity is -92 dBm at 11 Mbps. See section 3.14 of the manual.",
]
TABLE_LAYOUTS = ("fixed", "staggered", "pipes", "html", "single-spaced", "cell-a-line", "transposed")
LAYOUTS = (*TABLE_LAYOUTS, "fields", "worksheet", "prose", "equation")


@dataclass(frozen=True)
class Radio:
    """In MHz, mW, a plain ratio, cm and mW/cm²."""

    mode: str
    frequency: int
    power: float
    gain: float
    distance: float
    density: float
    limit: float

    @property
    def right_density(self):
        return self.power * self.gain / (4 * pi * self.distance**2)


@dataclass(frozen=True)
class Style:
    layout: str
    order: tuple
    words: dict
    units: dict
    decoys: tuple = ()

    def number(self, radio, name):
        return radio.mode if name == "mode" else _UNITS[name][self.units[name]](getattr(radio, name))

    def figure(self, radio, name):
        return f"{self.number(radio, name)} {self.units[name]}"

    def unit_cell(self, name):
        return f"({self.units[name]})" if name in self.units else ""

    def grid(self, radios):
        header = [f"{self.words[name]} {self.unit_cell(name)}".strip() for name in self.order]
        return [header, *([self.number(radio, name) for name in self.order] for radio in radios)]


def make_radios(seed):
    chance = random.Random(seed)
    distance = chance.choice([20, 20, 25, 30])
    radios = []
    for mode, mhz in chance.sample(_BANDS, chance.randint(2, 4)):
        power, gain = 10 ** (chance.randint(1200, 2500) / 1000), 10 ** (chance.randint(120, 600) / 1000)
        radio = Radio(mode, mhz, power, gain, distance, 0, min(mhz / 1500, 1))
        radios.append(replace(radio, density=radio.right_density))
    return radios


def make_style(seed, layout, shuffled=False, decoys=False):
    chance = random.Random(f"style {seed}")
    units = {name: chance.choice(list(options)) for name, options in _UNITS.items()}
    units["limit"] = units["density"]
    words = {name: chance.choice(options) for name, options in _WORDINGS.items()}
    order = list(_UNITS)
    if shuffled and layout in TABLE_LAYOUTS:
        chance.shuffle(order)
    return Style(layout, ("mode", *order), words, units, tuple(chance.sample(DECOYS, 3)) if decoys else ())


def paragraphs(style):
    return [
        "RF Exposure Evaluation",
        "The limits of FCC 47 CFR 1.1310 for the general population apply.",
        *style.decoys,
    ]


def write(radios, style):
    body = _table(radios, style) if style.layout in TABLE_LAYOUTS else "\n\n".join(_block(r, style) for r in radios)
    return "\n\n".join([*paragraphs(style), body, "The device complies."]) + "\n"


def _table(radios, style):
    header, *rows = grid = style.grid(radios)
    match style.layout:
        case "fixed":
            return _aligned(grid)
        case "staggered":
            words = [style.words[name].rpartition(" ") for name in style.order]
            lines = [[first for first, _, _ in words], [last for *_, last in words], map(style.unit_cell, style.order)]
            return _aligned([*map(list, lines), *rows])
        case "transposed":
            return _aligned(list(zip(*grid, strict=True)), str.ljust)
        case "pipes":
            return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
        case "html":
            return "<table>\n" + "\n".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in grid) + "\n</table>"
        case "single-spaced":
            return "\n".join(" ".join(row) for row in grid)
    return "\n".join(cell for row in grid for cell in row)


def _aligned(grid, pad=str.center):
    widths = [max(map(len, column)) + 3 for column in zip(*grid, strict=True)]
    return "\n".join("".join(map(pad, row, widths)).rstrip() for row in grid)


def _block(radio, style):
    names = style.order[1:]
    frequency, power, gain, distance, density, limit = (style.figure(radio, name) for name in _UNITS)
    if style.layout == "fields":
        return "\n".join([radio.mode, *(f"{style.words[name]}: {style.figure(radio, name)}" for name in names)])
    if style.layout == "worksheet":
        lines = (f"{style.words[name]:<30}{style.number(radio, name):>10}   {style.units[name]}" for name in names)
        return "\n".join([radio.mode, *lines])
    opening = (
        f"The {radio.mode} radio transmits at {frequency} with an output power of {power}. Its antenna gain is {gain}."
    )
    if style.layout == "prose":
        return f"{opening}\nAt a distance of {distance} the power density is {density}, against a limit of {limit}."
    working = f"({radio.power:.2f} × {radio.gain:.3f}) / (4 × π × {radio.distance:g}²)"
    return f"{opening}\nS = PG / 4πR² = {working} = {density}\nThe limit is {limit}."
