"""Bad input gets a message that names the file and the cause, and loses nothing else."""

import io
import os
import zipfile

import pytest
from PIL import Image

from auditor import Limits, Settings, audit
from tests.support import pdfs
from tests.support.command import check, run
from tests.support.needs import CORPUS
from tests.support.reports import HEADER, ROWS, TITLE, audit_content, codes, fields

PDF = (CORPUS / "wifi-card.pdf").read_bytes()
PNG = pdfs.saved([Image.effect_noise((400, 300), 60)], "PNG")


def docx():
    stream = io.BytesIO()
    pdfs.word_document([TITLE], [HEADER, *ROWS]).save(stream)
    return stream.getvalue()


def package(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {"[Content_Types].xml": "", **members}.items():
            archive.writestr(name, content)
    return stream.getvalue()


BROKEN = {
    "empty": (b"", "empty"),
    "blank": (b" \n\n", "empty"),
    "binary": (bytes(range(256)) * 20, "binary"),
    "truncated PDF": (PDF[:600], "truncated or damaged PDF"),
    "truncated DOCX": (docx()[:5000], "truncated or damaged DOCX"),
    "truncated image": (PNG[:3000], "truncated or damaged image"),
    "damaged DOCX": (package(**{"word/document.xml": "<w:document"}), "damaged DOCX"),
    "damaged XLSX": (package(**{"xl/workbook.xml": "<workbook"}), "damaged XLSX"),
    "legacy Word": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "--convert-to docx"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_broken_file_is_unreadable_with_its_cause(name, tmp_path):
    content, cause = BROKEN[name]
    report = audit_content(tmp_path, content, name="exhibit.pdf")
    assert (report.status, codes(report)) == ("unreadable", ["unreadable"])
    assert "exhibit.pdf" in report.findings[0].message
    assert cause in report.findings[0].message


def test_other_files_are_still_audited(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "gone")
    reports = check(tmp_path / "missing", tmp_path, tmp_path / "link", CORPUS / "earbuds.pdf")
    assert [report["status"] for report in reports] == ["unreadable"] * 3 + ["clean"]
    for report, cause in zip(reports, ["no such file", "directory", "link to a file that is gone"], strict=False):
        assert cause in report["findings"][0]["message"]


def test_file_without_read_permission(tmp_path):
    path = tmp_path / "private.txt"
    path.write_text(fields())
    path.chmod(0)
    audit(CORPUS / "thermostat.txt")  # imports what a user with no rights could not
    is_root = os.geteuid() == 0
    try:
        os.seteuid(65534 if is_root else os.geteuid())
        report = audit(path)
    finally:
        os.seteuid(0 if is_root else os.geteuid())
    assert "no permission" in report.findings[0].message


@pytest.mark.parametrize(
    ("content", "limit", "flag"),
    [
        (PDF, {"max_file_mb": 0.001}, "--max-file-mb"),
        (pdfs.drawn("a", "b", "c"), {"max_pages": 2}, "--max-pages"),
        (package(**{"word/document.xml": " " * 3_000_000}), {"max_unpacked_mb": 2}, "--max-unpacked-mb"),
        (fields() * 100, {"max_text_mb": 0.001}, "--max-text-mb"),
        (PNG, {"max_megapixels": 0.1}, "--max-megapixels"),
        (fields(more="S = ((((104.7)))) / 5026 = 0.0208 mW/cm2"), {"max_depth": 3}, "--max-depth"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.startswith("--") else "",
)
def test_refusal_names_the_limit(content, limit, flag, tmp_path):
    report = audit_content(tmp_path, content, Settings(limits=Limits(**limit)))
    assert report.status in ("unreadable", "incomplete")
    assert flag in report.findings[0].message


def test_file_that_never_ends_runs_into_the_time_limit(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    stuck, other = check(tmp_path / "pipe", CORPUS / "mesh-node.txt", "--timeout", 4, "--jobs", 1)
    assert "--timeout" in stuck["findings"][0]["message"]
    assert other["status"] == "clean"


def test_file_that_takes_too_much_memory_is_refused(tmp_path):
    (tmp_path / "large.txt").write_text("x = 1.5 dBm + 2 dBi, " * 700_000)
    large, other = check(tmp_path / "large.txt", CORPUS / "mesh-node.txt", "--max-memory-mb", 150)
    assert "--max-memory-mb" in large["findings"][0]["message"]
    assert other["status"] == "clean"


ABSURD = {
    "zero distance": fields(distance="0 cm"),
    "negative distance": fields(distance="-20 cm"),
    "1e999": fields(power="1e999 mW"),
    "1e999 as the result": fields(density="1e999 mW/cm2"),
    "400 dBm": fields(power="400 dBm"),
    "40000 dBm": fields(power="40000 dBm"),
    "1550 dBi": fields(gain="1550 dBi"),
    "absurd limit": fields(more=f"Limit: {'9' * 30} dBm\n", density="0.0385 mW/cm2"),
    "division by zero": f"{TITLE}\nS = 69.18 × 1.514 / (4π × 0²) = 0.0208 mW/cm2\n",
    "nested brackets": f"{TITLE}\nS = {'(' * 10_000}104.7{')' * 10_000} / 5026 = 0.0208 mW/cm2\n",
    "a megabyte on one line": fields(density="0.0385 mW/cm2").replace("\n", "; ") + " and so on" * 100_000,
}


@pytest.mark.parametrize("name", ABSURD)
def test_absurd_input_gives_a_finding_and_strict_json(name):
    (report,) = check("-", stdin=ABSURD[name])
    assert report["status"] in ("discrepancies", "incomplete")
    assert report["findings"]


@pytest.mark.parametrize("command", [["check"], ["check", "-v"], ["check", "--format", "markdown"], ["inspect"]])
def test_escape_codes_and_markup_are_printed_as_text(command, tmp_path):
    path = tmp_path / "[bold red]a\x1b[2J.txt"
    path.write_text("1. Results [/blink] \x1b]0;title\x07\n" + fields(density="0.0385 mW/cm2"))
    printed = run(*command, path, env={"FORCE_COLOR": "1", "COLUMNS": "300"}).stdout.replace("\\", "")
    assert "[bold red]ax1b[2J.txt" in printed
    assert "\x1b[2J" not in printed
    assert "\x1b]" not in printed


@pytest.mark.parametrize(
    "text",
    [
        "Measured power (mW)   Power (mW)   Gain (dBi)   Distance (cm)   S (mW/cm2)\n        5.0    0    0    20    0",
        "Antenna gain: 2 dBi\n\nPower (mW)   Gain (numeric)   Distance (cm)   S (mW/cm2)\n    5              0     "
        "           20            0",
    ],
    ids=["power", "gain"],
)
def test_input_of_zero_beside_another_value(text, tmp_path):
    report = audit_content(tmp_path, f"{TITLE}\n\n{text}\nEnd\n")
    assert report.status in ("incomplete", "no-calculation")


def test_result_with_a_unit_of_another_kind_has_no_limit(tmp_path):
    text = f"{TITLE}\nS =  = 0 \nR =  = 0 \nS = 0 0 = 0 dBi\nS = 0 0 0 = {'9' * 40} "
    assert audit_content(tmp_path, text).status != "clean"


def test_table_with_fewer_values_than_one_row_needs(tmp_path):
    text = f"{TITLE}\n\nS (dBm)  S (dBm)\nPass  0\n0  0"
    assert audit_content(tmp_path, text).status == "no-calculation"
