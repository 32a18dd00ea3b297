"""Properties over reports that the seeded generator writes."""

import random
from dataclasses import replace

import pytest

from auditor import audit, audit_text
from tests.support import generator, pdfs
from tests.support.generator import LAYOUTS, make_radios, make_style, write
from tests.support.reports import audit_content, outcomes

SEEDS = range(12)


def recomputed(report):
    """In mW/cm²."""
    found = (check for check in report.checks if check.quantity == "density")
    return [check.recomputed and check.recomputed / (10 if check.unit == "W/m2" else 1) for check in found]


def assert_verified(report, radios, context=""):
    assert (report.status, report.findings) == ("clean", ()), context
    assert recomputed(report) == pytest.approx([radio.right_density for radio in radios], rel=0.003), context


def planted(radios, seed, name):
    at = random.Random(seed).randrange(len(radios))
    factor = 1.5 if name in ("distance", "limit") else random.Random(seed).choice([0.6, 1.4, 1.85])
    return [replace(r, **{name: getattr(r, name) * factor}) if index == at else r for index, r in enumerate(radios)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_right_report_is_verified_and_never_flagged(layout):
    for seed in SEEDS:
        text = write(make_radios(seed), make_style(seed, layout))
        assert_verified(audit_text(text), make_radios(seed), text)


@pytest.mark.parametrize("name", ["power", "gain", "distance", "density", "limit"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_planted_error_is_found(layout, name):
    for seed in SEEDS[:5]:
        text = write(planted(make_radios(seed), seed, name), make_style(seed, layout))
        assert audit_text(text).status == "discrepancies", text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_column_order_and_decoys_change_no_check(layout):
    for seed in SEEDS[:8]:
        radios = planted(make_radios(seed), seed, "density")
        plain = outcomes(audit_text(write(radios, make_style(seed, layout))))
        text = write(radios, make_style(seed, layout, shuffled=True, decoys=True))
        assert outcomes(audit_text(text)) == plain, text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_units_and_wording_change_no_result(layout):
    radios = planted(make_radios(0), 0, "density")
    statuses = ["consistent" if radio.density == radio.right_density else "mismatch" for radio in radios]
    for seed in range(100, 108):
        text = write(radios, make_style(seed, layout))
        report = audit_text(text)
        assert [check.status for check in report.results] == statuses, text
        assert recomputed(report) == pytest.approx([radio.right_density for radio in radios], rel=0.003), text


def cases(count):
    for seed in range(count):
        style = make_style(seed, "pipes", shuffled=seed % 2, decoys=seed % 2)
        for radios in (make_radios(seed), planted(make_radios(seed), seed, "density")):
            yield generator.paragraphs(style), style.grid(radios), outcomes(audit_text(write(radios, style)))


@pytest.mark.parametrize("page_style", pdfs.PAGE_STYLES)
def test_reportlab_pdf_gives_the_checks_of_the_text(page_style, tmp_path):
    for paragraphs, grid, expected in cases(6):
        assert outcomes(audit_content(tmp_path, pdfs.by_reportlab(paragraphs, grid, page_style))) == expected, grid


def test_libreoffice_pdf_and_its_docx_give_the_checks_of_the_text(tmp_path):
    expected = {}
    for page_style in pdfs.PAGE_STYLES:
        for number, (paragraphs, grid, checks) in enumerate(cases(4)):
            path = tmp_path / f"{page_style}-{number}.docx"
            pdfs.word_document(paragraphs, grid, page_style).save(path)
            expected[path] = checks
    for (path, checks), pdf in zip(expected.items(), pdfs.by_libreoffice(list(expected), tmp_path), strict=True):
        assert outcomes(audit(path)) == checks, path
        assert outcomes(audit(pdf)) == checks, pdf
