"""Many runs of a schedule, in batches on several threads."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from engine.base.threads import Pool
from engine.kernels.arrays import Grid
from engine.shop.simulation.variation import Variation

R = TypeVar("R")
_JOBS_PER_BATCH = 1_000_000  # Counted as jobs times runs. Such a batch takes 16 MB, and a second at the most.
_LEAST_BATCHES = 4  # So that a few long runs are shared among the threads too.
_JOBS_WORTH_A_THREAD = 20_000  # Counted as jobs times runs.
_MOST_THREADS = 8


def in_batches(variation: Variation, runs: int, seed: int, run_batch: Callable[[Grid], R]) -> Iterator[R]:
    """Draws the work of `runs` runs in batches, and yields what `run_batch` returns for the work of each batch.

    Each batch has its own random numbers, so the results do not depend on the number of threads.
    """
    jobs = len(variation.work)
    jobs_per_batch = min(max(jobs * runs // _LEAST_BATCHES, _JOBS_WORTH_A_THREAD), _JOBS_PER_BATCH)
    size = max(jobs_per_batch // jobs, 1)

    def batch(first: int) -> R:
        random = np.random.default_rng([seed, first])
        work = variation.draw(random, min(size, runs - first))
        return run_batch(work)

    with Pool(_MOST_THREADS) as pool:
        yield from pool.map(batch, range(0, runs, size))
