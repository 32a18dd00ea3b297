import csv
import io
import json
import resource
import subprocess
import sys

import jsonschema
import pytest

import auditor
from auditor.checks.catalogue import CODES
from auditor.render.records import record_of
from tests.support.command import COMMAND, check, run
from tests.support.needs import CORPUS, ROOT, program
from tests.support.reports import fields

CLEAN, FAULTY, INCOMPLETE, EMPTY, WARNED = (
    CORPUS / name
    for name in ("weather-station.txt", "wifi-card.pdf", "light-switch.txt", "user-manual.txt", "baby-monitor.txt")
)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ([CLEAN], 0),
        ([EMPTY], 3),
        ([CLEAN, INCOMPLETE], 3),
        ([INCOMPLETE, "missing"], 2),
        (["missing", FAULTY, INCOMPLETE], 1),
        ([WARNED], 0),
        ([WARNED, "--fail-on", "warning"], 1),
        ([WARNED, "--fail-on", "warning", "--ignore", "pi-mixed"], 0),
        ([FAULTY, "--exit-zero"], 0),
        ([FAULTY, "--tolerance", "90"], 0),
        ([FAULTY, "--tolerance", "-1", "--exit-zero"], 2),
        ([], 2),
    ],
)
def test_exit_code(arguments, code):
    assert run("check", *arguments).returncode == code


def test_terminal_report_shows_the_working():
    assert run("check", "wifi-card.pdf", cwd=CORPUS).stdout.splitlines()[:5] == [
        'error[result-mismatch]  wifi-card.pdf, page 1, "2. Results, 802.11b 2437 MHz"',
        "  stated      0.0385 mW/cm²",
        "  recomputed  0.0208 mW/cm² = 69.183 mW × 1.514 / (4π × (20 cm)²)",
        '  cause       0.0385 is the result of the row "802.11g 2437 MHz": probably copied',
        "  effect      overstated 1.85 times; still within the limit of 1.0 mW/cm²",
    ]


@pytest.mark.parametrize(
    ("env", "coloured"), [({}, False), ({"FORCE_COLOR": "1"}, True), ({"FORCE_COLOR": "1", "NO_COLOR": "1"}, False)]
)
def test_colour(env, coloured):
    assert ("\x1b[" in run("check", FAULTY, env=env | {"TERM": "xterm"}).stdout) == coloured


def test_closed_pipe_is_no_error_message():
    process = subprocess.Popen([*COMMAND, "check", FAULTY], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_json_follows_the_schema_and_the_order_given():
    paths = [*map(str, sorted(CORPUS.glob("*.[pt][dx][ft]"), reverse=True)), "missing", "-"]
    printed = json.loads(run("check", "--format", "json", *paths, stdin=fields()).stdout)
    jsonschema.validate(printed, json.loads((ROOT / "docs" / "report.schema.json").read_text(encoding="utf-8")))
    assert [report["path"] for report in printed["reports"]] == paths
    assert printed["reports"][-1]["status"] == "clean"


def test_library_and_command_agree():
    from_file, from_text = auditor.audit(WARNED), auditor.audit_text(WARNED.read_text(encoding="utf-8"))
    assert (from_file.checks, from_file.findings) == (from_text.checks, from_text.findings)
    assert [record_of(from_file)] == check(WARNED)
    assert all(getattr(auditor, name) for name in auditor.__all__)


def test_check_of_a_text_imports_nothing_heavy():
    script = "import sys, auditor.cli.commands.check, auditor; auditor.audit(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script, CLEAN], capture_output=True, text=True, check=True).stdout
    assert {"pandas", "numpy", "pdfplumber", "pypdfium2", "PIL", "jinja2", "lxml"}.isdisjoint(modules.split())


def test_output_takes_its_format_from_its_name(tmp_path):
    done = run("check", FAULTY, "--output", tmp_path / "audit.json")
    assert (done.returncode, done.stdout) == (1, "")
    assert json.loads((tmp_path / "audit.json").read_text())["reports"][0]["status"] == "discrepancies"


def test_failed_output_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "audit.json").write_text("old")
    small_disk = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))}
    done = run("check", FAULTY, "--output", tmp_path / "audit.json", **small_disk)
    assert (done.returncode, "cannot write" in done.stderr) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"audit.json": "old"}


def test_output_never_replaces_an_input(tmp_path):
    (tmp_path / "report.txt").write_text(fields())
    (tmp_path / "alias").symlink_to("report.txt")
    assert run("check", "report.txt", "--output", "alias", cwd=tmp_path).returncode == 2
    assert (tmp_path / "report.txt").read_text() == fields()


def test_markdown_lists_deficiencies_and_assumptions():
    letter = run("check", FAULTY, INCOMPLETE, "--format", "markdown", "--assume", "distance=20cm").stdout
    assert "FCC ID 2ZZZZ-LW311, model LW-311, report EX-25-0114" in letter
    assert "1. **Page 1" in letter
    assert "0.0208 mW/cm² is right" in letter
    assert letter.count("Assumed, since the report does not print it: distance=20cm") == 1


def test_csv_has_a_row_for_each_check():
    rows = list(csv.DictReader(io.StringIO(run("check", FAULTY, "--format", "csv").stdout)))
    (wrong,) = (row for row in rows if row["status"] == "mismatch")
    assert (len(rows), wrong["stated"], wrong["fcc_id"], wrong["date"]) == (
        24,
        "0.0385",
        "2ZZZZ-LW311",
        "March 4, 2025",
    )


def test_settings_file_is_found_above_and_flags_win(tmp_path):
    (tmp_path / "mpe-audit.toml").write_text('fail-on = "warning"\nassume = ["distance=30cm"]\n')
    (tmp_path / "below").mkdir()
    here = {"cwd": tmp_path / "below"}
    assert run("check", WARNED, **here).returncode == 1
    assert run("check", WARNED, "--fail-on", "error", **here).returncode == 0
    assert check(INCOMPLETE, **here)[0]["status"] == "discrepancies"
    assert check(INCOMPLETE, "--assume", "distance=20cm", **here)[0]["assumptions"] == ["distance=20cm"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("tolerence = 1", "did you mean 'tolerance'?"),
        ('tolerance = "wide"', "must be a number"),
        ('ignore = ["pi-mix"]', "did you mean 'pi-mixed'?"),
        ('assume = ["distance=20"]', "write it like 20cm"),
        ("timeout = 0", "above zero"),
        ("tolerance =", "Invalid value"),
    ],
)
def test_bad_settings_name_the_file_and_the_cause(content, message, tmp_path):
    (tmp_path / "lab.toml").write_text(content)
    done = run("check", CLEAN, "--config", tmp_path / "lab.toml")
    assert (done.returncode, "lab.toml" in done.stderr, message in done.stderr) == (2, True, True)


def test_inspect_shows_roles_uses_and_what_is_missing():
    figures = json.loads(run("inspect", INCOMPLETE, "--format", "json").stdout)["figures"]
    assert [(figure["figure"], figure["role"]) for figure in figures][:3] == [
        ("2440 MHz", "frequency"),
        ("18.0 dBm", "power"),
        ("2.0 dBi", "gain"),
    ]
    assert "unverified: no distance" in run("inspect", INCOMPLETE).stdout


def test_explain():
    assert all(code in run("explain").stdout for code in list(CODES)[::6])
    assert "47 CFR 2.1091" in run("explain", "separation-below-20cm").stdout
    assert "did you mean 'pi-mixed'" in run("explain", "pi-mix").stderr


def test_calc_prints_the_working():
    done = run("calc", "--power", "18.4dBm", "--gain", "1.8dBi", "--distance", "20cm", "--frequency", "2437MHz")
    assert done.returncode == 0
    for figure in ("69.183 mW", "1.5136", "104.71 mW", "0.02083 mW/cm²", "1.000 mW/cm²", "16.81 dB under", "2.887 cm"):
        assert figure in done.stdout


def test_calc_with_a_band_a_negative_gain_and_factors():
    # 20 W × 10^(0.115 − 0.1) × 0.5 = 10351 mW, which is 2.059 mW/cm² at 20 cm; the limit is 824/1500.
    flags = "--power 20W --gain -1dBd --loss 1dB --duty 50% --distance 0.2m --frequency 824-849MHz"
    done = run("calc", *flags.split())
    assert (done.returncode, "2.059 mW/cm²" in done.stdout, "0.5493 mW/cm²" in done.stdout) == (1, True, True)


@pytest.mark.parametrize("flag", ["--distance=0cm", "--power=18", "--frequency=0.1MHz", "--gain=1e999"])
def test_calc_refuses_what_it_cannot_compute(flag):
    assert run("calc", "--power=1W", "--gain=0dBi", "--distance=1m", "--frequency=1GHz", flag).returncode == 2


def test_version_and_help():
    assert run("--version").stdout == f"mpe-audit {auditor.__version__}\n"
    for command in ("check", "serve", "inspect", "annotate", "scan", "export", "explain", "calc", "completion"):
        assert f"examples:\n  mpe-audit {command}" in run(command, "--help").stdout


@pytest.mark.parametrize(
    ("words", "offered"),
    [
        ("ch", "check"),
        ("check --form", "--format"),
        ("check --format ma", "markdown"),
        ("explain pi-m", "pi-mixed"),
        ("check wifi-card.p", "wifi-card.pdf"),
    ],
)
def test_bash_completion(words, offered):
    script = run("completion", "bash").stdout
    script += (
        f"\nCOMP_WORDS=(mpe-audit {words}); COMP_CWORD={len(words.split())}; _shtab_mpe_audit; echo ${{COMPREPLY[@]}}"
    )
    assert subprocess.run(
        [program("bash")], input=script, capture_output=True, text=True, cwd=CORPUS
    ).stdout.split() == [offered]


def test_ignored_findings_are_named():
    assert run("check", FAULTY, "--ignore", "result-mismatch").stdout.endswith("checked; ignored result-mismatch\n")
