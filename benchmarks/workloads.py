"""The files that the benchmark reads. They come from the tests' seeded generator, so every run has the same."""

from __future__ import annotations

import io
import random
from pathlib import Path

from pypdf import PdfWriter

from tests.support import generator, pdfs

_EMISSION_HEADER = [
    "Frequency (MHz)",
    "Reading (dBuV)",
    "Factor (dB/m)",
    "Level (dBuV/m)",
    "Limit (dBuV/m)",
    "Margin (dB)",
]
_BOILERPLATE = (
    "The equipment was set up as the applicant describes and run in its test mode. Readings were taken with the "
    "instruments listed in the appendix, each within its period of calibration. "
) * 3


def exposure_page(seed: int) -> bytes:
    style = generator.make_style(seed, "pipes")
    return bytes(
        pdfs.by_reportlab([*generator.paragraphs(style), _BOILERPLATE], style.grid(generator.make_radios(seed)))
    )


def emissions_page(seed: int) -> bytes:
    chance = random.Random(seed)
    rows = [[f"{chance.uniform(10, 90):.2f}" for _ in _EMISSION_HEADER] for _ in range(20)]
    return bytes(pdfs.by_reportlab([f"{seed}. Radiated emissions", _BOILERPLATE], [_EMISSION_HEADER, *rows]))


def joined(pages: list[bytes]) -> bytes:
    writer, stream = PdfWriter(), io.BytesIO()
    for page in pages:
        writer.append(io.BytesIO(page))
    writer.write(stream)
    return stream.getvalue()


def test_report(pages: int) -> bytes:
    """A cover, ruled tables of emissions, and two pages on exposure near the end."""
    emissions = [emissions_page(number) for number in range(pages - 3)]
    return joined([_cover(), *emissions[:-2], exposure_page(1), exposure_page(2), *emissions[-2:]])


def exhibit() -> bytes:
    """A cover, the table of limits, and a table of results."""
    limits = [
        ["Frequency range (MHz)", "E (V/m)", "H (A/m)", "Power density (mW/cm²)", "Averaging time (minutes)"],
        ["0.3-1.34", "614", "1.63", "100", "30"],
        ["1.34-30", "824/f", "2.19/f", "180/f²", "30"],
        ["30-300", "27.5", "0.073", "0.2", "30"],
        ["300-1500", "-", "-", "f/1500", "30"],
        ["1500-100,000", "-", "-", "1.0", "30"],
    ]
    method = pdfs.by_reportlab(["Limits for general population exposure", _BOILERPLATE, _BOILERPLATE], limits)
    return joined([_cover(), method, exposure_page(1)])


def _cover() -> bytes:
    fields = [["Applicant", "Sample Devices"], ["Product", "Gateway"], ["Model", "GW-1"], ["FCC ID", "2ZZZZ-GW1"]]
    return bytes(pdfs.by_reportlab(["Test report", _BOILERPLATE], fields))


def long_table(rows: int) -> bytes:
    radios = [radio for seed in range(rows) for radio in generator.make_radios(seed)][:rows]
    return str(generator.write(radios, generator.make_style(0, "fixed"))).encode()


def long_line(characters: int) -> bytes:
    sentence = "At 2437 MHz a reading of 18.4 dBm was taken 20 cm from the bench, as the test plan asks. "
    return ("RF exposure. " + sentence * (characters // len(sentence))).encode()


def page_of_numbers(count: int) -> bytes:
    """Rows of ten that obey no law, under a title that makes them worth searching."""
    chance = random.Random(count)
    rows = ("  ".join(f"{10 ** chance.uniform(-3, 3):10.4g}" for _ in range(10)) for _ in range(count // 10))
    return "\n".join(["RF exposure evaluation: power density (mW/cm2) at 20 cm", *rows]).encode()


def fill_archive(folder: Path, count: int) -> Path:
    """Six in ten files are text in any layout, three a PDF and one a DOCX. No two are identical."""
    documents = [exposure_page(seed) for seed in range(30)]
    for number in range(count):
        path = folder / f"{number // 500:03}" / f"{number:05}"
        path.parent.mkdir(parents=True, exist_ok=True)
        style = generator.make_style(number % 1000, generator.LAYOUTS[number % 1000 % len(generator.LAYOUTS)])
        radios = generator.make_radios(number % 1000)
        if number % 10 < 6:
            path.with_suffix(".txt").write_text(f"Copy {number}\n{generator.write(radios, style)}", encoding="utf-8")
        elif number % 10 < 9:
            path.with_suffix(".pdf").write_bytes(documents[number % len(documents)] + b"%% copy %d\n" % number)
        else:
            pdfs.word_document([f"Copy {number}", *generator.paragraphs(style)], style.grid(radios)).save(
                f"{path}.docx"
            )
    return folder
