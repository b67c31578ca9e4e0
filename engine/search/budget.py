"""How long a search may go on."""

import os
import threading
import time
from dataclasses import dataclass, field

REPEATABLE_WORKERS = 2  # Fixed, so that a run limited by iterations gives the same plan on any machine.


@dataclass
class Budget:
    """Seconds, iterations per worker, or whichever ends first. Setting `stop` ends the search at once."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    stop: threading.Event = field(default_factory=threading.Event)
    _began: float | None = None

    @property
    def workers(self) -> int:
        if self.iterations is not None:
            return REPEATABLE_WORKERS
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

    def start(self) -> None:
        """Start the clock. A search calls this once its kernels are compiled."""
        self._began = self._began or time.monotonic()

    def elapsed(self) -> float:
        return time.monotonic() - self._began if self._began else 0.0

    def used(self, iterations: int) -> float:
        """The share that is spent, from 0 to 1. With a limit on iterations, the clock can only end it."""
        if self.stop.is_set() or (self.seconds is not None and self.elapsed() >= self.seconds):
            return 1.0
        if self.iterations is not None:
            return min(1.0, iterations / max(self.iterations, 1))
        return self.elapsed() / self.seconds if self.seconds else 1.0
