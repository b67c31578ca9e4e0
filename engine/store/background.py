"""Runs steps one after another in the background, while the caller goes on."""

import threading
from collections.abc import Callable
from contextvars import copy_context

_GLANCE_SECONDS = 0.05  # Waits are this short because on Windows, Ctrl-C acts only between two waits.
_SECONDS_BETWEEN_INTERRUPTS = 0.01


class Background:
    """A queue of steps. Once a step fails, or `cancel` is called, the remaining steps are skipped."""

    def __init__(self) -> None:
        self.error: BaseException | None = None
        self._cancelled = False
        self._idle = threading.Event()
        self._idle.set()

    def add(self, step: Callable[[], object]) -> None:
        """Starts a thread that runs the step as soon as the earlier steps are done."""
        done = threading.Event()
        threading.Thread(target=copy_context().run, args=(self._run, self._idle, step, done)).start()
        self._idle = done

    def wait(self) -> None:
        """Returns when every step is done, or raises the error of the step that failed."""
        while not self._idle.wait(_GLANCE_SECONDS):
            pass
        if self.error:
            raise self.error

    def cancel(self, interrupt: Callable[[], object]) -> None:
        """Skips the remaining steps, and calls `interrupt` again and again until the running step has ended."""
        self._cancelled = True
        while not self._idle.is_set():
            interrupt()
            self._idle.wait(_SECONDS_BETWEEN_INTERRUPTS)

    def _run(self, turn: threading.Event, step: Callable[[], object], done: threading.Event) -> None:
        turn.wait()
        try:
            if not self.error and not self._cancelled:
                step()
        except BaseException as error:
            self.error = error
        finally:
            done.set()
