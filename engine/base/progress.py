"""One line on a terminal that says what a long command is doing. The line shows only if a command turns it on."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_QUIET_SECONDS = 0.7  # The line appears only after this time, so a quick command need not import rich.
_REFRESH_SECONDS = 0.1


@dataclass
class _StatusLine:
    """A process has one terminal, and so one such line."""

    text: str = ""
    is_turned_on: bool = False
    console: "Console | None" = None  # It is set only while the line is on the screen.


_LINE = _StatusLine()


def status(text: str) -> None:
    """Sets the text that says what is going on now."""
    _LINE.text = text


@contextmanager
def meanwhile(text: str) -> Iterator[None]:
    """Shows this text while the block runs, and the earlier text again afterwards."""
    before = _LINE.text
    status(text)
    try:
        yield
    finally:
        status(before)


def is_shown() -> bool:
    """Returns whether a command has turned the line on. In a user's own Python program, the line is off."""
    return _LINE.is_turned_on


def announce(text: str) -> None:
    """Prints a message that stays on the screen or in the log. It prints nothing while the line is turned off."""
    if console := _LINE.console:
        console.print(text, soft_wrap=True)
    elif _LINE.is_turned_on:
        print(text, file=sys.stderr, flush=True)


@contextmanager
def shown() -> Iterator[None]:
    """Shows the status on standard error while the block runs."""
    _LINE.is_turned_on = True
    done = threading.Event()
    painter = threading.Thread(target=_paint, args=(done,), daemon=True)
    painter.start()
    try:
        yield
    finally:
        done.set()
        painter.join()
        _LINE.is_turned_on = False


def _paint(done: threading.Event) -> None:
    """Draws the line again and again until `done` is set. It draws nothing unless standard error is a terminal."""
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
        _LINE.console = console
        while not done.wait(_REFRESH_SECONDS):
            line = f"{time.monotonic() - began:5.1f} s  {_LINE.text}"
            live.update(Text(line, no_wrap=True, overflow="crop"), refresh=True)
        _LINE.console = None
