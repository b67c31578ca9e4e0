"""How long a search may go on."""

import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

REPEATABLE_WORKERS = 2  # Fixed, so that a run limited by iterations gives the same plan on any machine.


@dataclass
class Budget:
    """Seconds, iterations per worker, or whichever ends first. Setting `stop` ends the search at once."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    stop: threading.Event = field(default_factory=threading.Event)
    _began: float | None = None
    _spent: float = 0.0  # By its shares.

    @property
    def workers(self) -> int:
        if self.iterations is not None:
            return REPEATABLE_WORKERS
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

    def start(self) -> None:
        """Start the clock. A search calls this once its kernels are compiled."""
        self._began = self._began or time.monotonic()

    def elapsed(self) -> float:
        return self._spent + (time.monotonic() - self._began if self._began else 0.0)

    @contextmanager
    def share(self, share: float) -> Iterator["Budget"]:
        """A share of the seconds that are left. The iterations are not divided: each search may take them all."""
        seconds = self.seconds and max(self.seconds - self.elapsed(), 0.0) * share
        part = replace(self, seconds=seconds, _began=None, _spent=0.0)
        yield part
        self._spent += part.elapsed()

    @contextmanager
    def stopped_by_interrupt(self) -> Iterator[None]:
        """The first Ctrl-C ends the search, and only a second ends the program."""
        usual = signal.getsignal(signal.SIGINT)
        if threading.current_thread() is not threading.main_thread() or not callable(usual):
            yield
            return

        def stop(*_: object) -> None:
            self.stop.set()
            signal.signal(signal.SIGINT, usual)

        signal.signal(signal.SIGINT, stop)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)

    def __reduce__(self) -> tuple[Any, ...]:
        """An event cannot travel to an executor."""
        return Budget, (self.seconds, self.iterations, self.seed)

    def used(self, iterations: int) -> float:
        """The share that is spent, from 0 to 1. With a limit on iterations, the clock can only end it."""
        if self.stop.is_set() or (self.seconds is not None and self.elapsed() >= self.seconds):
            return 1.0
        if self.iterations is not None:
            return min(1.0, iterations / max(self.iterations, 1))
        return self.elapsed() / self.seconds if self.seconds else 1.0
