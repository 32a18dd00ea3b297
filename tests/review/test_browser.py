"""The desk in a real browser."""

import base64
import io

import docx
import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect
from pypdf import PdfReader, PdfWriter

from tests.support import pdfs
from tests.support.command import check
from tests.support.desk import Desk
from tests.support.needs import CORPUS
from tests.support.reports import HEADER, ROWS, TABLE, TITLE

SCRIPT = "</script><script>window.hacked=1</script><img src=x onerror=window.hacked=1>"
DROP = """([name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
expect.set_options(timeout=60_000)


@pytest.fixture
def desk(tmp_path):
    with Desk(tmp_path / "reviews") as started:
        yield started


@pytest.fixture
def tab(browser, desk):
    """Opens the desk in a new tab. No tab may raise an error, break the policy or ask another machine."""
    context, problems = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.on("request", lambda request: "//127.0.0.1:" in request.url or problems.append(request.url))
    context.on("weberror", lambda error: problems.append(error.error))
    context.on("console", lambda message: "Failed to load resource" in message.text or problems.append(message.text))

    def opened():
        page = context.new_page()
        page.goto(desk.address)
        expect(page.get_by_role("heading", name="MPE review desk")).to_be_visible()
        return page

    yield opened
    assert (problems, {page.evaluate("window.hacked") for page in context.pages}) == ([], {None})
    context.close()


def drop(page, name, content=None):
    page.evaluate(DROP, [name, base64.b64encode(content or (CORPUS / name).read_bytes()).decode()])
    expect(page.locator("#report-name")).to_have_text(name)
    expect(page.locator(".paper .figure.plain").first).to_be_attached()


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value.path().read_bytes()


def test_whole_way(desk, tab):
    page = tab()
    drop(page, "wifi-card.pdf")
    expect(page.locator(".page .figure.wrong")).to_have_accessible_name("density 0.0385 mW/cm²: wrong")
    expect(page.locator(".card.chosen")).to_contain_text("69.183 mW × 1.514 / (4π × (20 cm)²)")
    expect(page.locator(".card.chosen dt", has_text="witness")).to_be_visible()

    drop(page, "light-switch.txt")
    page.get_by_label("Value").fill("20 cm")
    page.get_by_role("button", name="Use", exact=True).click()
    expect(page.locator(".status")).to_have_text("Clean")
    expect(page.locator(".card.chosen")).to_contain_text("rests on a correction")

    drop(page, "table.txt", TABLE.encode())
    page.get_by_role("button", name="18.4: power").click()
    page.get_by_label("It is the").select_option("eirp")
    expect(page.locator(".figure.scope")).to_have_count(3)
    page.get_by_role("button", name="Audit again").click()
    expect(page.get_by_role("button", name="17.0: EIRP")).to_be_visible()
    expect(page.locator(".card", has_text="rests on a correction").first).to_be_visible()

    drop(page, "outdoor-bridge.pdf")
    expect(page.locator(".card.chosen")).to_contain_text("verdict-mismatch")
    page.get_by_role("button", name="Dismiss", exact=True).click()
    page.get_by_label("Why is it dismissed?").fill("The bridge is fenced off")
    page.keyboard.press("Enter")
    expect(page.locator(".card.dismissed")).to_contain_text("verdict-mismatch")
    page.get_by_role("button", name="Confirm", exact=True).click()
    expect(page.locator(".verdict")).to_contain_text("All decided")

    desk.kill()
    expect(page.get_by_role("alert")).to_contain_text("The desk has stopped")
    desk.start()
    page = tab()
    for name, kept in [("light-switch.txt", "Distance: 20 cm"), ("table.txt", "column of 18.4 (line 4) is the EIRP")]:
        page.get_by_role("link", name=name).click()
        expect(page.locator(".corrections")).to_contain_text(kept)
        page.get_by_role("link", name="Queue").click()
    page.get_by_label("Decision").select_option("dismissed")
    expect(page.locator("#rows tr")).to_have_count(1)
    page.locator("#rows tr").click()
    expect(page.locator(".page .figure.wrong")).to_be_visible()
    page.get_by_role("button", name="Send").click()
    word = "\n".join(part.text for part in docx.Document(io.BytesIO(downloaded(page, "Word letter"))).paragraphs)
    for letter in (word, downloaded(page, "Markdown letter").decode()):
        assert "result-mismatch" in letter.partition("To be corrected")[2]
        assert ("verdict-mismatch" in letter, "fenced" in letter) == (False, False)
    assert b"The bridge is fenced off" in downloaded(page, "HTML report")
    assert any(own.annotations for own in PdfReader(io.BytesIO(downloaded(page, "Marked PDF"))).pages)
    (desk.reviews.parent / "taken.json").write_bytes(downloaded(page, "Review file"))
    (report,) = check(CORPUS / "outdoor-bridge.pdf", "--review", desk.reviews.parent / "taken.json")
    assert [finding["decision"] for finding in report["findings"]] == ["confirmed", "dismissed"]


def test_keyboard_alone_and_a_second_tab(tab):
    page, other = tab(), tab()
    page.get_by_role("button", name="Try a sample report").press("Enter")
    other.get_by_role("link", name="wifi-card.pdf").press("Enter")
    expect(page.locator(".figure.input")).to_have_count(4)
    page.keyboard.type("rSee table 2\n")
    expect(other.locator(".card.chosen")).to_contain_text("See table 2")
    other.keyboard.press("c")
    expect(page.locator(".card.chosen")).to_contain_text("confirmed")
    expect(page.locator(".card.chosen")).to_contain_text("See table 2")
    page.keyboard.press("u")
    expect(page.locator(".verdict")).to_contain_text("1 to decide")
    page.keyboard.press("j")
    expect(page.locator(".figure.chosen")).to_have_accessible_name("density 0.0194 mW/cm²: agrees")
    for key in ("g", "ArrowDown", "e"):
        page.keyboard.press(key)
    expect(page.get_by_role("dialog")).to_contain_text("What is 0.0385?")
    for key in ("Tab", "Tab", "Space", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(other.locator(".verdict")).to_contain_text("5 results: 5 agree")
    page.get_by_role("button", name="Undo: 0.0385").press("Enter")
    expect(page.locator(".status")).to_have_text("Discrepancies")
    page.keyboard.press("q")
    expect(page.get_by_role("link", name="wifi-card.pdf")).to_be_focused()


def turned(angle):
    writer, stream = PdfWriter(clone_from=CORPUS / "wifi-card.pdf"), io.BytesIO()
    writer.pages[0].rotate(angle)
    writer.write(stream)
    return stream.getvalue()


def crowded(canvas):
    """A table with no room between its lines."""
    canvas.setFont("Helvetica", 8)
    canvas.drawString(30, 780, TITLE)
    for line, row in enumerate((HEADER, *ROWS)):
        for column, cell in enumerate(row):
            canvas.drawString(30 + 70 * column + 30 * (column > 5), 740 - 8 * line, cell)


def test_marks_sit_on_their_figures_and_cover_no_print(tab):
    def picture():
        return Image.open(io.BytesIO(page.screenshot())).convert("L")

    page = tab()
    for name, content in {
        "upright.pdf": turned(0),
        "turned.pdf": turned(90),
        "crowded.pdf": pdfs.drawn(crowded),
    }.items():
        drop(page, name, content)
        page.locator(".page img").evaluate("picture => picture.decode()")
        page.locator(".page .figure.wrong").scroll_into_view_if_needed()
        # In one step: the marks are drawn anew when the other numbers arrive.
        boxes = page.evaluate(
            "marks => [...document.querySelectorAll(marks)].map(own => own.getBoundingClientRect().toJSON())",
            ".page .figure:is(.agree, .wrong)",
        )
        marked = picture()
        page.locator(".marks").evaluate("layer => layer.hidden = true")
        bare = picture()
        seen = [box for box in boxes if 100 < box["y"] < 700]
        assert len(seen) > 5
        for box in seen:
            area = box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]
            left, top, right, bottom = bare.crop(area).point(lambda grey: grey < 128).getbbox()
            assert (right - left) * (bottom - top) > 0.25 * box["width"] * box["height"]
            digits = area[0] + left, area[1] + top, area[0] + right, area[1] + bottom
            # A tint may lie behind the digits; a line would darken the paper far more.
            assert ImageChops.subtract(bare.crop(digits), marked.crop(digits)).getextrema()[1] < 60


def test_report_s_text_stays_text(tab):
    page = tab()
    drop(page, "&lt;b onclick=x.txt", TABLE.replace("\n\n", f"\n{SCRIPT}\n\n").encode())
    expect(page.locator(".text")).to_contain_text(SCRIPT)
    page.keyboard.type(f"d{SCRIPT}\n")
    expect(page.locator(".card.dismissed").first).to_contain_text(SCRIPT)


def test_many_files_and_one_too_large(browser, tmp_path):
    files = [{"name": f"{n}.txt", "mimeType": "text/plain", "buffer": f"{TABLE}\nCopy {n}".encode()} for n in range(12)]
    files.insert(1, {"name": "large.txt", "mimeType": "text/plain", "buffer": b"x" * 200_000})
    with Desk(tmp_path, "--max-file-mb", 0.1) as desk, browser.new_page() as page:
        page.goto(desk.address)
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Choose files").click()
        chooser.value.set_files(files)
        expect(page.locator("#progress")).to_contain_text("of 13 done")
        expect(page.locator("#refusals")).to_contain_text("large.txt was not added: it is over the limit of 0.1 MB")
        expect(page.locator("#rows .badge.discrepancies")).to_have_count(12)
        expect(page.locator("#progress")).to_be_hidden()
        page.keyboard.type("/11.txt")
        expect(page.locator("#rows tr")).to_have_count(1)
        page.get_by_role("button", name="Remove 11.txt").click()
        expect(page.locator("#shown")).to_have_text("No report matches")
