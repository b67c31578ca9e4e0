"""Steps that run one after another, beside the caller."""

import threading
from collections.abc import Callable
from contextvars import copy_context


class Background:
    """Once a step fails, or `cancel` is called, the remaining ones are skipped."""

    def __init__(self) -> None:
        self.error: BaseException | None = None
        self._cancelled = False
        self._idle = threading.Event()
        self._idle.set()

    def add(self, step: Callable[[], object]) -> None:
        done = threading.Event()
        threading.Thread(target=copy_context().run, args=(self._run, self._idle, step, done)).start()
        self._idle = done

    def wait(self) -> None:
        """Returns when every step is done, or raises the error of the one that failed."""
        while not self._idle.wait(0.05):  # On Windows, Ctrl-C acts only between two waits.
            pass
        if self.error:
            raise self.error

    def cancel(self, interrupt: Callable[[], object]) -> None:
        """Calls `interrupt` until the running step has ended."""
        self._cancelled = True
        while not self._idle.is_set():
            interrupt()
            self._idle.wait(0.01)

    def _run(self, turn: threading.Event, step: Callable[[], object], done: threading.Event) -> None:
        turn.wait()
        try:
            if not self.error and not self._cancelled:
                step()
        except BaseException as error:
            self.error = error
        finally:
            done.set()
