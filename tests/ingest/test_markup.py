"""HTML and Markdown are audited as a browser shows them."""

import base64

import pytest

from auditor import Settings, audit_text
from tests.support import pdfs
from tests.support.pictures import table_picture
from tests.support.reports import DENSITIES, HEADER, ROWS, TITLE, codes, densities

STYLE = "<style>/* old */ p, tr.old { display: none } @media print { .wide { display: none } }</style>"


def page(first_row="<tr>", wrap="{}", more="", rows=ROWS):
    """With no end tags for rows or cells, as HTML allows."""
    header, first, *others = ("".join(f"<td>{cell}" for cell in row) for row in (HEADER, *rows))
    first = "".join(f"<td>{wrap.format(cell)}" for cell in rows[0])
    body = f"<h1>{TITLE}</h1><table><tr>{header}{first_row}{first}<tr>{'<tr>'.join(others)}</table>{more}"
    return f"<html><head>{STYLE}</head><body>{body}</body></html>"


def markdown(wrap):
    rows = [HEADER, ["---"] * 7, [wrap(cell) for cell in ROWS[0]], *ROWS[1:]]
    return f"{TITLE}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)


NOT_SHOWN = {
    "hidden": page("<tr hidden>"),
    "own style": page('<tr style="color: red; DISPLAY: none">'),
    "class": page('<tr class="odd old">'),
    "line through": page('<tr style="text-decoration: line-through">'),
    "del": page(wrap="<del><b>{}</b></del>"),
    "tildes": markdown("~~{}~~".format),
    "tag in Markdown": markdown("<s>{}</s>".format),
    "combining stroke": markdown(lambda cell: "".join(char + "\u0336" for char in cell)),
}


@pytest.mark.parametrize("how", NOT_SHOWN)
def test_row_that_is_not_shown_is_noted_and_not_audited(how):
    report = audit_text(NOT_SHOWN[how])
    assert (report.status, densities(report), codes(report)) == ("clean", DENSITIES[1:], ["content-skipped"])


@pytest.mark.parametrize("row", ['<tr class="wide">', '<tr class="old" style="display: table-row">'])
def test_row_that_the_screen_shows_is_audited(row):
    assert densities(audit_text(page(row))) == DENSITIES


@pytest.mark.parametrize("exponent", ["<sup>-</sup><sup>2</sup>", '<span style="vertical-align: super">-2</span>'])
def test_exponent_that_is_split_or_styled(exponent):
    assert densities(audit_text(page().replace("0.0385", f"3.85 x 10{exponent}"))) == DENSITIES


PICTURE = base64.b64encode(pdfs.saved([table_picture(ROWS)], "PNG")).decode()


@pytest.mark.parametrize(
    ("element", "status"),
    [
        (f'<img src="data:image/png;base64,{PICTURE}">', "incomplete"),
        ('<img src="table3.png">', "incomplete"),
        ('<iframe src="more.html"></iframe>', "incomplete"),
        ("<svg><text>0.0315</text></svg>", "incomplete"),
        ("<math><mn>0.0315</mn></math>", "incomplete"),
        ('<img src="logo.png"><img src="a.png" width="40">', "clean"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_text_is_never_skipped_in_silence(element, status):
    assert audit_text(page(rows=ROWS[1:], more=element), Settings(ocr=False)).status == status
