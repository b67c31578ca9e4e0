"""The help, and the page that documents it."""

import re

import pytest
import typer

from engine import examples
from engine.cli import app
from engine.version import ENGINE_VERSION
from tests.cli.running import run
from tests.store.plans import ROOT

COMMANDS = typer.main.get_command(app).commands
PAGE = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_and_option_is_documented(name):
    section = re.search(rf"^## engine {name}\n(.*?)(?=^## |\Z)", PAGE, re.DOTALL | re.MULTILINE)
    assert section, f"docs/commands.md has no section for engine {name}"
    options = {option for parameter in COMMANDS[name].params for option in parameter.opts if option.startswith("--")}
    assert options <= set(re.findall(r"--[a-z-]+", section[1]))


@pytest.mark.parametrize("name", COMMANDS)
def test_each_help_has_an_example(name):
    assert re.search(rf"Examples?:\n(.+\n)* +engine {name}\b", run(name, "--help").stdout)


def test_each_sample_is_offered():
    help = "".join(run("example", "--help").stdout.split())
    assert all(name in help and f"`{name}`" in PAGE for name in examples.NAMES)


def test_the_version():
    assert run("--version").stdout.startswith(f"engine {ENGINE_VERSION} ")


@pytest.mark.parametrize("words", [["slove"], ["solve", "--bd", "x"], ["query"], ["query", "x", "--format", "xml"]])
def test_bad_usage_exits_with_2(words):
    result = run(*words, code=2)
    assert "Usage:" in result.stderr and not result.stdout
