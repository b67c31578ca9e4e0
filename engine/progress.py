"""One line on a terminal that says what a long command is doing. Silent unless a command turns it on."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 0.7
_CLEAR = "\r\x1b[K"
_status = ""
_shown = False


def status(text: str) -> None:
    """Say what is going on now."""
    global _status
    _status = text


def announce(text: str) -> None:
    """Say something that should stay on the screen, or in the log."""
    if _shown:
        print(_CLEAR if sys.stderr.isatty() else "", text, sep="", file=sys.stderr, flush=True)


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
    began = time.monotonic()
    if not sys.stderr.isatty() or done.wait(_QUIET_SECONDS):
        return
    while not done.wait(0.1):
        line = f"{time.monotonic() - began:5.1f} s  {_status}"
        print(_CLEAR, line[: shutil.get_terminal_size().columns - 1], sep="", end="", file=sys.stderr, flush=True)
    print(_CLEAR, end="", file=sys.stderr, flush=True)
