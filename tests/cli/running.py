"""Running the command in this process, or as a user does."""

import os
import subprocess
import sys

from typer.testing import CliRunner

from engine.cli import app
from tests.store.plans import ROOT

ENVIRONMENT = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))}


def run(*words, code=0, input=None):
    result = CliRunner().invoke(app, list(map(str, words)), input=input, prog_name="engine", catch_exceptions=False)
    assert result.exit_code == code, result.output
    assert "Traceback" not in result.output
    return result


def start(*words, env=(), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    command = [sys.executable, "-m", "engine", *map(str, words)]
    return subprocess.Popen(command, env=ENVIRONMENT | dict(env), **options)


def lines(text):
    """The lines, without the spaces that only align them."""
    return [" ".join(line.split()) for line in text.splitlines()]
