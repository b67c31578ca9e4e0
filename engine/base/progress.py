"""One line on a terminal that says what a long command is doing. Silent unless a command turns it on."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_QUIET_SECONDS = 0.7  # A command that is done by then does not wait for rich to be imported.
_status = ""
_shown = False
_console: "Console | None" = None  # while the line is on the screen


def status(text: str) -> None:
    """Say what is going on now."""
    global _status
    _status = text


@contextmanager
def meanwhile(text: str) -> Iterator[None]:
    """Say what is going on within the block, and then again what was before."""
    before = _status
    status(text)
    try:
        yield
    finally:
        status(before)


def announce(text: str) -> None:
    """Say something that should stay on the screen, or in the log."""
    if console := _console:
        console.print(text, soft_wrap=True)
    elif _shown:
        print(text, file=sys.stderr, flush=True)


@contextmanager
def shown() -> Iterator[None]:
    """Show the status on standard error while the block runs."""
    global _shown
    _shown = True
    done = threading.Event()
    painter = threading.Thread(target=_paint, args=(done,), daemon=True)
    painter.start()
    try:
        yield
    finally:
        done.set()
        painter.join()
        _shown = False


def _paint(done: threading.Event) -> None:
    global _console
    began = time.monotonic()
    if not sys.stderr.isatty() or done.wait(_QUIET_SECONDS):
        return

    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    with Live(
        console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
    ) as live:
        _console = console
        while not done.wait(0.1):
            line = f"{time.monotonic() - began:5.1f} s  {_status}"
            live.update(Text(line, no_wrap=True, overflow="crop"), refresh=True)
        _console = None
