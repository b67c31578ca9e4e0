"""How long a search may go on."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from engine.base import interrupts, threads
from engine.base.clock import NEVER
from engine.kernels.jit import working_time

REPEATABLE_WORKERS = 2  # Fixed, so that a run limited by iterations gives the same plan on any machine.


@dataclass
class Budget:
    """A limit in seconds, in iterations for each worker, or in both. The first limit that is reached ends the search.

    The budget also ends once the search has gone `patience` iterations with no gain. Setting `stop` ends the search at
    once.
    """

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    stop: threading.Event = field(default_factory=threading.Event)
    patience: int = NEVER
    _began: float | None = None
    _gained_at: int = 0

    @property
    def workers(self) -> int:
        if self.iterations is not None:
            return REPEATABLE_WORKERS
        return threads.available()

    def elapsed(self) -> float:
        """The seconds since the budget was made by `share`, or else since the first call. Compiling does not count."""
        now = working_time()
        if self._began is None:
            self._began = now
        return now - self._began

    def share(self, share: float) -> "Budget":
        """A new budget with this share of the seconds that are left.

        The iterations are not divided: each search may take them all.
        """
        seconds = self.seconds and max(self.seconds - self.elapsed(), 0.0) * share
        return replace(self, seconds=seconds, _began=working_time(), _gained_at=0)

    def limited_to(self, iterations: int | None) -> "Budget":
        return replace(self, iterations=iterations)

    def note_gain(self, iterations: int) -> None:
        """Notes that the search has found a better schedule, after this many iterations in all."""
        self._gained_at = iterations

    @contextmanager
    def stopped_by_interrupt(self) -> Iterator[None]:
        """The first Ctrl-C ends the search, and only a second ends the program."""
        from engine.kernels import compiler

        with interrupts.first_sets(self.stop), compiler.given_up_on(self.stop):
            yield

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles only the limits and the seed, because the event `stop` cannot travel to a Spark executor."""
        return Budget, (self.seconds, self.iterations, self.seed)

    def used(self, iterations: int) -> float:
        """The share of the budget that is spent after this many iterations, from 0 to 1.

        With a limit on iterations, the share depends only on the iterations, until the seconds run out and make it 1.
        """
        if self.stop.is_set() or (self.seconds is not None and self.elapsed() >= self.seconds):
            return 1.0
        if iterations - self._gained_at > self.patience:
            return 1.0
        if self.iterations is not None:
            return min(1.0, iterations / max(self.iterations, 1))
        return self.elapsed() / self.seconds if self.seconds else 1.0
