"""Every output says the witness, keeps doubts apart from errors, and counts results truly."""

import csv
import io
import json
from dataclasses import replace

import jsonschema
import pytest
from rich.console import Console

from auditor import Status, audit_text
from auditor.render import phrases
from auditor.render.evidence import evidence_for
from auditor.render.html import archive_page, report_page
from auditor.render.letter.markdown import to_markdown
from auditor.render.records import record_of, report_of, to_json
from auditor.render.rows import rows_of, to_csv
from auditor.render.terminal import print_report
from auditor.report import Decision
from tests.support.judged import PROOF, mixed, result
from tests.support.needs import ROOT
from tests.support.reports import fields


def terminal(report):
    console = Console(file=io.StringIO(), width=200)
    print_report(console, report)
    return console.file.getvalue()


OUTPUTS = {
    "terminal": terminal,
    "html": lambda report: report_page([(report, evidence_for(report))]),
    "markdown": lambda report: to_markdown([report]),
    "csv": lambda report: to_csv([report]),
    "json": lambda report: to_json([report]),
    "archive page": lambda report: archive_page([record_of(report)], "scan.db"),
    "table of reports": lambda report: str(list(rows_of(record_of(report), "reports"))),
    "table of findings": lambda report: str(list(rows_of(record_of(report), "findings"))),
}


def sections(letter):
    return {part.partition("\n")[0]: part for part in letter.split("### ")[1:]}


@pytest.mark.parametrize("output", OUTPUTS)
def test_witness_is_said_in_plain_words(output):
    assert PROOF in OUTPUTS[output](mixed())


@pytest.mark.parametrize("output", ["terminal", "html", "markdown"])
def test_check_that_rests_on_a_correction_is_named(output):
    assert " on a correction" in OUTPUTS[output](mixed())
    assert " on a correction" not in OUTPUTS[output](replace(mixed(), checks=(result(1), *mixed().checks[1:])))


def test_conclusion_counts_each_outcome():
    assert phrases.conclusion(mixed()) == "1 error, 1 doubt; 5 results: 1 agrees, 1 wrong, 2 in doubt, 1 not checked"
    clean = replace(mixed(), status=Status.CLEAN, checks=(result(1), result(2)), findings=())
    assert phrases.conclusion(clean) == "2 results: 2 agree, 0 wrong, 0 not checked"


def test_letter_puts_a_doubt_as_one_question():
    letter = sections(to_markdown([mixed()]))
    assert list(letter) == ["To be corrected", "Questions", "Not checked"]
    assert letter["To be corrected"].count(PROOF) == 1
    for words in ("where we compute 0.077 mW/cm². Which is right", "We assumed: no duty", "1 more figure (line 4)"):
        assert words in letter["Questions"]
    assert [line[:13] for line in letter["Not checked"].splitlines()[1:] if line] == ["3. **Line 5.*"]


def test_letter_of_a_reviewed_report_holds_only_confirmed_findings_as_deficiencies():
    error, doubt = mixed().findings
    findings = (
        replace(error, decision=Decision.CONFIRMED, remark="See row 2"),
        replace(error, message="Still open."),
        replace(error, message="Set aside.", decision=Decision.DISMISSED, remark="A typing slip"),
        doubt,
    )
    text = to_markdown([replace(mixed(), reviewed=True, findings=findings)])
    letter = sections(text)
    assert ("Remark: See row 2" in letter["To be corrected"], "Set aside" in text) == (True, False)
    assert [heading for heading in letter if "Still open" in letter[heading]] == [
        "Found by the audit, not yet confirmed"
    ]


def test_opening_leaves_out_what_the_details_repeat():
    error, doubt = mixed().findings
    assert phrases.opening(error).endswith("0.0208 mW/cm² is right.")
    assert (
        phrases.opening(replace(doubt, message="It is 0.5, we get 0.7. We assumed much.")) == "It is 0.5, we get 0.7."
    )


def test_page_shows_doubts_apart():
    page = OUTPUTS["html"](mixed())
    marks = ["<h2>Errors", 'class="finding error"', "<h2>Doubts", 'class="finding doubt"', "perhaps 0.077"]
    assert sorted(marks, key=page.index) == marks


def test_terminal_does_not_list_the_rows_of_a_doubt_again():
    assert [line for line in terminal(mixed()).splitlines() if line.startswith("unverified")] == [
        "unverified  mixed.txt, line 5"
    ]


def test_csv_has_the_suspected_value_and_the_witness():
    rows = [(r["suspected"], r["witness"], r["corrected"]) for r in csv.DictReader(io.StringIO(to_csv([mixed()])))]
    assert rows[:3] == [("", "", "True"), ("", "peers", "False"), ("0.077", "", "False")]


def test_schema_describes_every_field_and_a_record_leads_back_to_its_report():
    schema = json.loads((ROOT / "docs" / "report.schema.json").read_text(encoding="utf-8"))
    for definition in schema["$defs"].values():
        definition["additionalProperties"] = False
    printed = json.loads(to_json([mixed()]))
    jsonschema.validate(printed, schema)
    assert report_of(printed["reports"][0]) == mixed()


def test_terminal_gives_the_witness_of_an_exceeded_limit_once():
    # 10 W over 4π × 400 cm² is 1.989 mW/cm², and the limit at 2437 MHz is 1.
    text = fields(power="40 dBm", gain="0 dBi", density="1.989 mW/cm2", more="Limit: 1.0 mW/cm2\nResult: Pass\n")
    output = terminal(audit_text(text))
    assert output.lower().count("witness") == output.count("error[") > 0
