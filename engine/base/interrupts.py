"""Handles Ctrl-C. Python acts on Ctrl-C only between its own steps, so a command also has a watchdog thread."""

import os
import shutil
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

EXIT_CODE = 130  # What a shell shows for SIGINT.
_GRACE_SECONDS = 1.2  # After Ctrl-C, the command has this long to end in good order.

scratch: set[Path] = set()  # Folders to remove if the program is cut short.
uncut = threading.Lock()  # The program is not cut short while a thread holds this lock.


def watch() -> None:
    """Starts the watchdog. From now on, Ctrl-C ends the program even during a step that does not check for Ctrl-C."""
    heard, told = socket.socketpair()
    told.setblocking(False)
    signal.set_wakeup_fd(told.detach())

    def wait() -> None:
        with suppress(OSError):
            while heard.recv(1)[0] != signal.SIGINT:
                pass
            time.sleep(_GRACE_SECONDS)
            cut_short("\nInterrupted.\n")

    threading.Thread(target=wait, daemon=True).start()


def cut_short(message: str = "") -> NoReturn:
    """Ends the program without waiting for its threads."""
    uncut.acquire()
    for folder in list(scratch):
        shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):
        os.write(sys.stderr.fileno(), message.encode())
    os._exit(EXIT_CODE)


@contextmanager
def first_sets(stop: threading.Event) -> Iterator[None]:
    """Within the block, the first Ctrl-C sets `stop`, and only a second ends the program."""
    usual = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield
        return
    watchdog = signal.set_wakeup_fd(-1)

    def restore() -> None:
        signal.signal(signal.SIGINT, usual)
        signal.set_wakeup_fd(watchdog)

    def on_interrupt(*_: object) -> None:
        stop.set()
        restore()

    signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        restore()
