"""The `engine` command. Each command is a module here, and imports what it needs only when it runs."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from engine.base import interrupts
from engine.cli import (
    advise,
    check,
    compile,
    diff,
    example,
    explain,
    export,
    init,
    load,
    promise,
    query,
    report,
    risk,
    solve,
)
from engine.cli.failures import reported
from engine.version import ENGINE_VERSION, FORMAT_VERSION

COMMANDS = (
    example.example,
    init.init,
    solve.solve,
    load.load,
    check.check,
    query.query,
    explain.explain,
    advise.advise,
    promise.promise,
    risk.risk,
    report.report,
    export.export,
    diff.diff,
    compile.compile,
)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in COMMANDS:
    app.command()(reported(command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"engine {ENGINE_VERSION} (plan format {FORMAT_VERSION})")
        raise typer.Exit


@app.callback()
def _engine(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Plan production so that due dates are met and work starts as late as it can.

    \b
    Example:
      engine example plant
      engine solve plant
    """


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # An id may have letters that the terminal lacks.
    # Looking for garbage at the usual rate, and again at exit, would make a small solve take a tenth longer.
    gc.set_threshold(200_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads that nothing here uses.
    atexit.register(gc.freeze)
    interrupts.watch()
    try:
        app(prog_name="engine")
    except SystemExit as end:
        if end.code == interrupts.EXIT_CODE:
            interrupts.cut_short()
        raise
