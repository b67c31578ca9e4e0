"""How a command ends when something goes wrong: a sentence and an exit code."""

import errno
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

import typer

from engine.base import interrupts

VIOLATION = 1
BAD_INPUT = 2
OWN_FAULT = 3
INTERRUPTED = interrupts.EXIT_CODE
PIPE_CLOSED = 141  # What a shell shows for SIGPIPE.


def reported(command: Callable[..., None]) -> Callable[..., None]:
    """Wraps a command, so that any error ends it with a message and an exit code in place of a traceback."""

    @wraps(command)
    def run(**arguments: Any) -> None:
        try:
            try:
                command(**arguments)
            finally:
                sys.stdout.flush()
        except (typer.Exit, typer.BadParameter):
            raise
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("ENGINE_TRACEBACK"):
                sys.excepthook(type(error), error, error.__traceback__)
            code, message = _explained(error)
            if message:
                with suppress(OSError):
                    print(message, file=sys.stderr, flush=True)
            _drop_unwritten_output()
            raise typer.Exit(code) from None

    return run


def _explained(error: BaseException) -> tuple[int, str]:
    """Returns the exit code for the error, and a message that has no passwords in it."""
    if _is_interrupt(error):
        return INTERRUPTED, "Interrupted."

    from loaders.databases.address import without_passwords

    # A user may give a database's address where a path is wanted, and the message then repeats it.
    code, message = _code_and_message(error)
    return code, without_passwords(message)


def _code_and_message(error: BaseException) -> tuple[int, str]:
    import duckdb

    from loaders import InputError

    if isinstance(error, InputError):
        return BAD_INPUT, f"Error: {error}" if len(error.problems) == 1 else f"Errors:\n{error}"
    if _is_closed_pipe(error):
        return PIPE_CLOSED, ""
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return BAD_INPUT, f"Error: {place}{error.strerror or error}."
    if isinstance(error, MemoryError | duckdb.OutOfMemoryException):
        return BAD_INPUT, "Error: There is not enough memory. Close other programs, or use a larger machine."
    if isinstance(error, duckdb.IOException):
        return BAD_INPUT, f"Error: {error}"
    lines = [f"Internal error: {type(error).__name__}: {error}", *getattr(error, "__notes__", ())]
    return OWN_FAULT, "\n".join([*lines, "This is a fault in engine. Set ENGINE_TRACEBACK=1 to see where."])


def _is_interrupt(error: BaseException | None) -> bool:
    """Returns whether Ctrl-C caused the error. DuckDB and Numba wrap a Ctrl-C in errors of their own."""
    if error is None:
        return False
    if isinstance(error, KeyboardInterrupt):
        return True
    if isinstance(error, RuntimeError) and str(error) == "Query interrupted":
        return True
    return _is_interrupt(error.__cause__ or error.__context__)


def _is_closed_pipe(error: BaseException) -> bool:
    """Returns whether the reader of the output has closed the pipe. Windows reports that as an invalid argument."""
    is_invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (is_invalid and sys.platform == "win32" and not sys.stdout.isatty())


def _drop_unwritten_output() -> None:
    """Discards any output that cannot be written. Otherwise Python would try again on exit, and complain."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
