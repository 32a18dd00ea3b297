"""The shortcuts in reading a page's characters give what PDFium says of each one."""

import pypdfium2.raw as raw
import pytest
from reportlab.lib.pagesizes import letter

from auditor import Settings
from auditor.ingest.formats.pdf.pdfium.characters import characters_of
from auditor.ingest.formats.pdf.pdfium.pages import opened
from auditor.ingest.job import Job
from auditor.ingest.reading import read_document
from tests.support import pdfs

UPRIGHT, ITALIC, TURNED = (1, 0, 0, 1), (1, 0, 0.75, 1), (0, 1, -1, 0)


def one_by_one(glyphs):
    """Each (character, size, matrix, x, y) as a text object of its own."""

    def draw(canvas):
        for char, size, matrix, x, y in glyphs:
            text = canvas.beginText()
            text.setFont("Helvetica", size)
            text.setTextTransform(*matrix, x, y)
            text.textOut(char)
            canvas.drawText(text)

    return pdfs.drawn(draw)


@pytest.mark.parametrize(
    ("size", "matrix", "y", "expected"),
    [
        (10, UPRIGHT, 500, (10, 0, -500)),
        (7, UPRIGHT, 500, (7, 0, -500)),
        (10, UPRIGHT, 504, (10, 0, -504)),
        (10, ITALIC, 500, (12.5, 0, -500)),
        (10, TURNED, 500, (10, 1, 120)),
    ],
)
def test_a_glyph_that_is_an_object_keeps_its_own_setting(size, matrix, y, expected):
    data = one_by_one([("1", 10, UPRIGHT, 100, 500), ("2", size, matrix, 120, y), ("3", 10, UPRIGHT, 140, 500)])
    with opened(data, None) as pages:
        glyphs = characters_of(pages[0].text_page).glyphs
    settings = dict(zip(glyphs.text, zip(glyphs.sizes, glyphs.turns, glyphs.baselines, strict=True), strict=True))
    assert settings == {"1": (10, 0, -500), "2": expected, "3": (10, 0, -500)}


def test_turned_glyphs_side_by_side_have_their_own_baselines():
    with opened(one_by_one([("1", 10, TURNED, 100, 500), ("2", 10, TURNED, 120, 500)]), None) as pages:
        assert sorted(characters_of(pages[0].text_page).glyphs.baselines) == [100, 120]


@pytest.mark.parametrize("line", ["0.25 mW/cm² ± 5%", "gain\x03 2.5", "a word that is bro-"])
def test_codes_are_those_of_each_character(line):
    def draw(canvas):
        canvas.drawString(30, 700, line)
        canvas.drawString(30, 686, "ken 1.5")

    with opened(pdfs.drawn(draw), None) as pages:
        text_page = pages[0].text_page
        characters = characters_of(text_page)
        expected = [
            ord("-") if raw.FPDFText_IsHyphen(text_page, index) else raw.FPDFText_GetUnicode(text_page, index)
            for index in characters.indices.tolist()
        ]
    assert characters.glyphs.codes.tolist() == expected


def test_every_line_of_a_full_page_has_its_own_box():
    heights = range(int(letter[1]) - 40, 40, -12)

    def draw(canvas):
        canvas.setFont("Courier", 10)
        for y in heights:
            canvas.drawString(30, y, f"The line at {y} has many more characters than it needs to have")

    document = read_document(pdfs.drawn(draw), Job(Settings(ocr=False)))
    boxes = [document.source.place(line).box for line in document.blocks]
    assert [(left, bottom < y < top) for (left, bottom, _, top), y in zip(boxes, heights, strict=True)] == [
        (30, True)
    ] * len(heights)
