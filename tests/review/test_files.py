"""A saved review, as the commands and the API take it."""

import json
import re
import shutil
from dataclasses import replace

import pytest
from pypdf import PdfReader

from auditor import Settings, UsageError, audit, audit_text, load_results
from auditor.ingest.reading import read_document
from auditor.pipeline import job_for, numbers_of
from auditor.report import Decision
from auditor.review.saved.files import encoded, read_review
from auditor.review.saved.record import Anchor, Reading, Review, digest_of
from tests.support.command import check, run
from tests.support.needs import CORPUS, ROOT

FAULTY, INCOMPLETE = CORPUS / "wifi-card.pdf", CORPUS / "light-switch.txt"


def blank(path):
    return Review(sha256=digest_of(path.read_bytes()), name=path.name)


def saved(folder, review):
    folder.mkdir(exist_ok=True)
    path = folder / f"{review.sha256}.json"
    path.write_bytes(encoded(review))
    return path


@pytest.fixture(scope="module")
def dismissal():
    return blank(FAULTY).with_ruling(audit(FAULTY).findings[0], Decision.DISMISSED, "corrected in revision 2")


@pytest.fixture(scope="module")
def wrong_figure_is_no_result():
    document = read_document(FAULTY.read_bytes(), job_for(Settings()))
    number = next(number for number in numbers_of(document, Settings()) if number.printed == "0.0385")
    return Reading(place=Anchor.at(number.place), text="0.0385", role="none")


def test_check_and_the_api_apply_a_review(dismissal, tmp_path):
    path = saved(tmp_path, dismissal)
    done = run("check", FAULTY, "--review", path)
    assert (done.returncode, "dismissed: corrected in revision 2" in done.stdout) == (0, True)
    assert [report["status"] for report in check(FAULTY, INCOMPLETE, "--reviews", tmp_path)] == ["clean", "incomplete"]
    assert audit(FAULTY, Settings(review=path)).status == audit(FAULTY, Settings(reviews=tmp_path)).status == "clean"


def test_typed_input_is_a_correction_and_outranks_a_flag(tmp_path):
    settings = Settings(
        review=saved(tmp_path, blank(INCOMPLETE).with_input("distance", "20 cm")), assume=("distance=1m",)
    )
    for report in (audit(INCOMPLETE, settings), audit_text(INCOMPLETE.read_bytes().decode(), settings)):
        assert (report.status, [own.corrected for own in report.results]) == ("clean", [True])


def test_annotate_applies_a_review(dismissal, tmp_path):
    done = run("annotate", FAULTY, "--review", saved(tmp_path, dismissal), "--output", tmp_path / "marked.pdf")
    comments = [
        note.get_object()["/Contents"] for note in PdfReader(tmp_path / "marked.pdf").pages[0].annotations or ()
    ]
    assert (done.returncode, [comment.splitlines()[0] for comment in comments]) == (0, ["dismissed[result-mismatch]"])


def test_marked_pdf_says_which_checks_rest_on_a_correction(wrong_figure_is_no_result, tmp_path):
    reading = replace(wrong_figure_is_no_result, role="density", unit="mW/cm2", whole_column=True)
    path = saved(tmp_path, blank(FAULTY).with_reading(reading, ()))
    run("annotate", FAULTY, "--review", path, "--output", tmp_path / "marked.pdf")
    comments = [note.get_object()["/Contents"] for note in PdfReader(tmp_path / "marked.pdf").pages[0].annotations]
    assert sum("rests on a correction" in comment for comment in comments) >= 6


def test_correction_finds_its_number_when_the_lines_have_moved(wrong_figure_is_no_result, tmp_path):
    def audited(**moved):
        reading = replace(wrong_figure_is_no_result, place=replace(wrong_figure_is_no_result.place, **moved))
        report = audit(FAULTY, Settings(review=saved(tmp_path, blank(FAULTY).with_reading(reading, ()))))
        return report.status, len(report.results), "not applied" in report.corrections[0]

    assert audited() == audited(line=3) == ("clean", 5, False)
    assert audited(line=3, box=(0, 0, 9, 9)) == ("discrepancies", 6, True)


def test_scan_audits_again_only_what_a_review_has_changed(dismissal, tmp_path):
    def scan():
        return run("scan", ".", "--db", "scan.db", "--reviews", "reviews", cwd=tmp_path).stdout.splitlines()[0]

    for path in (FAULTY, INCOMPLETE):
        shutil.copy(path, tmp_path)
    assert "no such folder" in run("scan", ".", "--db", "scan.db", "--reviews", "reviews", cwd=tmp_path).stderr
    saved(tmp_path / "reviews", blank(INCOMPLETE).with_input("distance", "20cm"))
    assert scan() == "2 files: 2 audited"
    saved(tmp_path / "reviews", dismissal)
    assert scan() == "2 files: 1 unchanged, 1 audited"
    tables = load_results(tmp_path / "scan.db")
    assert (list(tables["reports"].status), list(tables["findings"].decision)) == (["clean"] * 2, ["dismissed"])


def test_review_of_other_content_is_refused(dismissal, tmp_path):
    done = run("check", INCOMPLETE, "--review", saved(tmp_path, dismissal))
    assert (done.returncode, done.stdout) == (2, "")
    assert re.search(r"json is a review of other content: of wifi-card.pdf .*, not of .*light-switch.txt", done.stderr)


def test_output_never_replaces_the_review(dismissal, tmp_path):
    path = saved(tmp_path, dismissal)
    assert (run("check", FAULTY, "--review", path, "--output", path).returncode, read_review(path)) == (2, dismissal)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (b"", "not a review"),
        (b"[]", "not a review"),
        (b'{"format": "mpe-audit-review", "vers', "truncated"),
        (b'{"format": "\xff"}', "UTF-8"),
        ({"version": 2}, "a newer mpe-audit"),
        ({"sha256": 5}, "$.sha256"),
        ({"assume": ["distance=far"]}, "write it like 20cm"),
        ({"corrections": [{"place": {"line": 1, "column": 1}, "text": "1", "role": "gian"}]}, "did you mean 'gain'"),
        ({"corrections": [{"place": {"line": 1, "column": 1}, "text": "1", "role": "gain", "unit": "cm"}]}, "unit"),
        ({"decisions": [{"code": "pi-mixed", "decision": "dismissed"}]}, "needs a reason"),
    ],
)
def test_bad_review_names_the_file_and_the_cause(change, cause, tmp_path):
    fields = json.loads(encoded(blank(INCOMPLETE)))
    (tmp_path / "mine.json").write_bytes(change if isinstance(change, bytes) else json.dumps(fields | change).encode())
    with pytest.raises(UsageError, match=f"mine.json: .*{re.escape(cause)}"):
        audit(INCOMPLETE, Settings(review=tmp_path / "mine.json"))


def test_example_in_the_manual_is_what_the_desk_would_write(tmp_path):
    (example,) = re.findall(r"```json\n(.*?)```", (ROOT / "docs" / "review.md").read_text(encoding="utf-8"), re.S)
    (tmp_path / "example.json").write_text(example, encoding="utf-8-sig")
    assert json.loads(encoded(read_review(tmp_path / "example.json"))) == json.loads(example)
