"""The project's tasks, on any system: `python tasks.py demo`. They need only Python 3.11 or later, with pip.

Each sets up the virtual environment that it needs, in .venv or where the variable VENV says.
"""

import argparse
import os
import subprocess
import sys
import venv
from ctypes.util import find_library
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / os.environ.get("VENV", ".venv")
BIN = VENV / ("Scripts" if sys.platform == "win32" else "bin")
# What is run under Wine: all that depends on the system's rules for files, text and time.
WINDOWS_TESTS = (
    "tests/store",
    "tests/cli",
    "tests/test_export.py",
    "tests/databases/test_sqlite.py",
    "tests/test_zones.py",
    "tests/test_compiling.py",
    "tests/report/test_writing.py",
)
# These tests spend their time on planning, which is the same on every system.
NOT_ON_WINDOWS = "not (dairy or test_samples or test_summary or test_growth)"


def demo() -> None:
    """Plan a sample plant and show the result."""
    install()
    if not (ROOT / "demo" / "plant").is_dir():
        python("-m", "engine", "example", "demo/plant", quiet=True)
    python("-m", "engine", "solve", "demo/plant", "--db", "demo/plan.duckdb")
    launches = "select job_id, element_id, start_at from launches order by start_at, job_id limit 10"
    python("-m", "engine", "query", launches, "--db", "demo/plan.duckdb")
    activate = (BIN.relative_to(ROOT) if BIN.is_relative_to(ROOT) else BIN) / "activate"
    print(f"To run engine yourself: {activate if sys.platform == 'win32' else f'. {activate}'}")


def test() -> None:
    """Run all tests but those on Spark and under Wine."""
    install("test")
    python("-m", "compileall", "-q", "engine", "loaders")  # For the commands that tests start, if Python keeps none.
    python("-m", "engine", "compile")  # Once, and not in each of the workers.
    _use_quick_allocator()
    python("-m", "pytest", "--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal")
    print("Not run: the tasks test-spark, which needs Java, and test-windows, which needs Wine.")


def test_spark() -> None:
    """Run the same plants on both back ends. It needs Java."""
    install("test", "spark")
    python("-m", "engine", "compile")
    _use_quick_allocator()
    python("-m", "pytest", "-m", "spark")


def test_windows() -> None:
    """On Linux, run the tests that depend on the system in Windows' Python under Wine."""
    install("wine")
    os.environ["PATH"] += os.pathsep + str(BIN)
    options = ("-p", "no:cacheprovider", "-k", NOT_ON_WINDOWS)
    run(ROOT / ".ci" / "wine" / "python", "-m", "pytest", *options, *WINDOWS_TESTS)


def lint() -> None:
    """Run ruff, mypy and sqlfluff."""
    install("lint")
    python("-m", "ruff", "check")
    python("-m", "ruff", "format", "--check")
    python("-m", "mypy")
    python("-m", "sqlfluff", "lint", "sql", "loaders/sql", "--processes", "0")


def docs() -> None:
    """Write docs/tables.md from the catalog."""
    install()
    python("-m", "engine.store.reference", "docs/tables.md")


def install_all() -> None:
    """Install what every task needs, so that several can then run side by side."""
    install("lint", "test", "spark", "wine")


def install(*extras: str) -> None:
    """Installs engine with these extras, unless that was done since pyproject.toml last changed."""
    changed = (ROOT / "pyproject.toml").stat().st_mtime
    stamps = [VENV / "installed", *(VENV / f"installed-{extra}" for extra in extras)]
    if all(stamp.exists() and stamp.stat().st_mtime >= changed for stamp in stamps):
        return
    print(f"Installing into {VENV}. This takes a minute or two.", flush=True)
    if not any(BIN.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=sys.platform != "win32")
    project = f".[{','.join(extras)}]" if extras else "."
    python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", project)
    for stamp in stamps:
        stamp.touch()


def _use_quick_allocator() -> None:
    """The tests run very many small queries. DuckDB prepares those faster with mimalloc, if Linux has that library."""
    if sys.platform == "linux" and (allocator := find_library("mimalloc")):
        os.environ.setdefault("LD_PRELOAD", allocator)


def python(*arguments: str, quiet: bool = False) -> None:
    run(BIN / "python", *arguments, quiet=quiet)


def run(*command: "str | Path", quiet: bool = False) -> None:
    if status := subprocess.call(command, cwd=ROOT, stdout=subprocess.DEVNULL if quiet else None):
        sys.exit(status)


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("engine needs Python 3.11 or later. Run this with one, or give make PYTHON=...")
    parser = argparse.ArgumentParser(description=__doc__)
    choices = parser.add_subparsers(required=True, metavar="TASK")
    for task in (demo, test, test_spark, test_windows, lint, docs, install_all):
        choices.add_parser(task.__name__.replace("_", "-"), help=task.__doc__).set_defaults(task=task)
    parser.parse_args().task()


if __name__ == "__main__":
    main()
