"""`engine check`."""

import typer

import engine
from engine.base import progress
from engine.cli import options
from engine.cli.failures import VIOLATION


def check(db: options.Tables = options.DEFAULT_DB) -> None:
    """Verify the stored schedule against the stored inputs.

    It works on a schedule that someone has edited. Each violation is named, and the exit code is then 1.

    \b
    Example:
      engine check --db plan.duckdb
    """
    with progress.shown():
        violations = engine.verify(db)
    if violations:
        print(f"The schedule in {db} breaks these rules:", *violations, sep="\n")
        raise typer.Exit(VIOLATION)
    print(f"The schedule in {db} keeps every rule.")
