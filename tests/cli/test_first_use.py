"""What a newcomer types, and what the shells of Windows pass on."""

import shutil

import pytest

from auditor import Status
from auditor.cli.arguments import parse
from auditor.outcome import exit_code
from tests.support.command import check, run
from tests.support.needs import CORPUS


def test_bare_command_lists_the_commands():
    done = run()
    assert done.returncode == 2
    assert all(f"\n    {command} " in done.stderr for command in ("check", "scan", "explain", "calc"))


@pytest.mark.parametrize(("name", "advice"), [("audit.pdf", "annotate"), ("a.DOCX", ".html"), ("a.xlsx", ".csv")])
def test_output_named_as_a_format_that_check_does_not_make_is_refused(name, advice, tmp_path):
    done = run("check", CORPUS / "thermostat.txt", "--output", name, cwd=tmp_path)
    assert (done.returncode, name in done.stderr, advice in done.stderr) == (2, True, True)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("status", Status)
def test_explain_gives_each_status_with_its_exit_code(status):
    assert f"exit code   {exit_code([status], [], 'error')}\n" in run("explain", status).stdout


@pytest.mark.parametrize("witness", ["peers", "slip", "working", "closed"])
def test_explain_gives_each_witness(witness):
    assert run("explain", witness).stdout.startswith(f"{witness}  a witness of an error\n")


def test_figure_may_have_a_space_before_its_unit():
    typed = "calc --power 18.4 dBm --gain -1.8 dBi --distance=20 cm --frequency 2437 MHz --tier general"
    # 10^(16.6/10) = 45.709 mW, over 4π × 400 cm².
    assert "0.009093 mW/cm²" in run(*typed.split()).stdout


def test_unit_of_an_assumption_is_no_file():
    arguments = parse(["check", "--assume", "distance=20", "cm", "--tolerance", "3", "%", "m", "a.pdf"])
    assert (arguments.assume, arguments.tolerance, arguments.files) == (["distance=20 cm"], 3, ["m", "a.pdf"])


def test_wildcards_are_expanded_where_the_shell_did_not(tmp_path):
    (tmp_path / "[old]").mkdir()
    for name in ("[old]/b.txt", "[old]/a.txt", "c?.txt", "cd.txt"):
        shutil.copy(CORPUS / "thermostat.txt", tmp_path / name)
    reports = check("[old]/*.txt", "c?.txt", "*.pdf", cwd=tmp_path)
    assert [report["path"] for report in reports] == ["[old]/a.txt", "[old]/b.txt", "c?.txt", "*.pdf"]
    assert "no such file" in reports[-1]["findings"][0]["message"]
    assert "2 files" in run("scan", "*/*.txt", "--db", "scan.db", cwd=tmp_path).stdout
    assert "matches 2 files" in run("inspect", "*/*.txt", cwd=tmp_path).stderr
    assert "20 cm" in run("inspect", "*/a.*", cwd=tmp_path).stdout
