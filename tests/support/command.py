"""Run the command as a user does."""

import json
import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "auditor"]


def run(*arguments, stdin=None, cwd=None, env=None, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env={key: value for key, value in os.environ.items() if "COLOR" not in key} | (env or {}),
        timeout=600,
        **options,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def check(*arguments, **options):
    """The reports of `check --format json`, which must be strict JSON."""

    def refuse(constant):
        raise AssertionError(f"{constant} in the JSON")

    return json.loads(run("check", "--format", "json", *arguments, **options).stdout, parse_constant=refuse)["reports"]
