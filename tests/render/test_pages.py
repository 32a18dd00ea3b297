"""The HTML pages, in a real browser."""

import io
import shutil

import pypdfium2 as pdfium
import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfWriter

from auditor import audit
from auditor.render.html import archive_page
from auditor.render.records import record_of
from tests.support import pdfs
from tests.support.command import run
from tests.support.needs import CORPUS
from tests.support.reports import TABLE, fields

SCRIPT = "</script><script>window.hacked=1</script><img src=x onerror=window.hacked=1>"


@pytest.fixture
def page(browser):
    """Every page must load nothing else, and raise no error."""
    page, problems = browser.new_page(), []
    page.on("request", lambda request: request.is_navigation_request() or problems.append(request.url))
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: problems.append(message.text))
    yield page
    assert (problems, page.evaluate("window.hacked")) == ([], None)
    page.close()


def show(page, folder, *arguments):
    run(*arguments, "--output", folder / "page.html")
    page.goto((folder / "page.html").as_uri())


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")


def test_report_opens_with_its_conclusion_and_shows_the_evidence(page, tmp_path):
    show(page, tmp_path, "check", CORPUS / "wifi-card.pdf")
    expect(page.locator("h1")).to_have_text("Discrepancies: 1 error; 6 results: 5 agree, 1 wrong, 0 not checked")
    expect(page.locator(".finding")).to_contain_text("69.183 mW × 1.514 / (4π × (20 cm)²)")
    expect(page.locator(".picture .spot")).to_have_count(5)
    expect(page.locator(".checks tbody tr")).to_have_count(24)
    expect(page.get_by_role("img", name="stated 3.85%, recomputed 2.08%")).to_have_count(1)


def test_pointer_and_keyboard_light_the_source(page, tmp_path):
    show(page, tmp_path, "check", CORPUS / "wifi-card.pdf")
    page.get_by_role("button", name="gain 1.514").hover()
    expect(page.locator(".spot.lit")).to_have_attribute("title", "gain 1.514")
    page.mouse.move(0, 0)
    for _ in range(3):
        page.keyboard.press("Tab")
    expect(page.locator(".spot.lit")).to_have_attribute("title", "power 69.183 mW")


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_mark_covers_the_figure_on_a_rotated_page(page, angle, tmp_path):
    def draw(canvas):
        for number, line in enumerate(fields(density=None).splitlines()):
            canvas.drawString(50, 780 - 60 * number, line)
        canvas.drawString(50, 300, "Power density:")
        canvas.drawString(250, 300, "0.0385")
        canvas.drawString(330, 300, "mW/cm2")

    writer = PdfWriter(clone_from=io.BytesIO(pdfs.drawn(draw)))
    writer.pages[0].rotate(angle)
    writer.write(tmp_path / "turned.pdf")
    show(page, tmp_path, "check", tmp_path / "turned.pdf")
    spot = page.locator('.spot[data-key="stated"]')
    ink = Image.open(io.BytesIO(spot.screenshot(style=".spot { outline: 0 !important; background: none !important }")))
    left, top, right, bottom = ink.convert("L").point(lambda grey: grey < 128).getbbox()
    assert (right - left) * (bottom - top) > 0.4 * ink.width * ink.height


def test_text_report_marks_its_lines_and_shows_markup_as_text(page, tmp_path):
    path = tmp_path / "<img src=x onerror=window.hacked=1>.txt"
    path.write_text(TABLE.replace("\n\n", f"\n{SCRIPT}\n\n"), encoding="utf-8")
    show(page, tmp_path, "check", path)
    expect(page.locator('mark[data-key="stated"]')).to_have_text("0.0385")
    expect(page.locator(".lines")).to_contain_text(SCRIPT)
    expect(page.locator(".identity")).to_contain_text(path.name)


def test_narrow_screen_and_print(page, tmp_path):
    page.set_viewport_size({"width": 360, "height": 700})
    show(page, tmp_path, "check", *CORPUS.glob("*.pdf"), CORPUS / "light-switch.txt", "missing")
    assert not overflows(page)
    show(page, tmp_path, "check", CORPUS / "wifi-card.pdf")
    printed = pdfium.PdfDocument(page.pdf(format="A4"))
    assert len(printed) <= 2
    assert "probably copied" in printed[0].get_textpage().get_text_range()


def test_archive_page_of_a_scan(page, tmp_path):
    folder = shutil.copytree(
        CORPUS, tmp_path / "files", ignore=shutil.ignore_patterns("*.json", "*.py", "sources", "__*")
    )
    (folder / "<img src=x onerror=window.hacked=1>.txt").write_text(fields())
    run("scan", folder, "--db", tmp_path / "scan.db")
    page.set_viewport_size({"width": 360, "height": 700})
    show(page, tmp_path, "export", tmp_path / "scan.db")
    assert not overflows(page)
    expect(page.locator("#rows tr").first).to_contain_text("outdoor-bridge.pdf")
    expect(page.locator("#rows")).to_contain_text("<img src=x")
    page.get_by_role("button", name="copied-value").press("Enter")
    expect(page.locator("#rows tr")).to_have_count(1)
    page.locator("summary").click()
    expect(page.get_by_text("0.0208 mW/cm² is right")).to_be_visible()


def test_archive_page_sorts_filters_and_searches_10_000_reports(page, tmp_path):
    samples = [record_of(audit(CORPUS / name)) for name in ("thermostat.txt", "mesh-node.txt")]
    samples[0]["findings"][0]["message"] = SCRIPT
    records = (samples[number % 2] | {"path": f"/archive/file-{number}.pdf"} for number in range(10_000))
    (tmp_path / "page.html").write_text(archive_page(records, "scan.db"), encoding="utf-8")
    page.goto((tmp_path / "page.html").as_uri())
    expect(page.locator("#rows tr")).to_have_count(50)
    page.get_by_label("Status").select_option("clean")
    expect(page.get_by_role("status")).to_have_text("1–50 of 5,000")
    for _ in range(2):
        page.get_by_role("button", name="File and findings").click()
    expect(page.locator("#rows tr").first).to_contain_text("file-9999.pdf")
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#rows tr").first).to_contain_text("file-9899.pdf")
    page.get_by_label("Search").fill("file-777")
    expect(page.get_by_role("status")).to_have_text("1–6 of 6")
