"""The chance of each delivery, from many runs of a schedule."""

from typing import NamedTuple, Protocol

import numpy as np

from engine.base.clock import FAR, NEVER
from engine.kernels.arrays import Flags, Floats, Grid, Ints, filled, openings
from engine.search.dispatch.dispatcher import Dispatcher, Preference
from engine.search.protect.outset import takes_capacity
from engine.search.protect.parameters import SIMULATING
from engine.shop.model import Shop
from engine.shop.placer import Placer
from engine.shop.schedule import Schedule, Sequence
from engine.shop.simulation.replay import loosened, twin_with_own_work, with_work
from engine.shop.simulation.runs import in_batches
from engine.shop.simulation.variation import Variation

SEED = 0


class Chances(NamedTuple):
    of_dues: Floats  # For each row of the shop's dues, the share of the runs in which it is on time.
    share: float  # The mean share of the customers' products that have all their deliveries on time.


class Execution(Protocol):
    """A way in which the shop follows a schedule.

    `ends` takes the work of each job and returns when each job ends, both with a row per job and a column per run.
    """

    @property
    def is_quick(self) -> bool: ...

    def ends(self, work: Grid) -> Grid: ...


class Expediting:
    """The shop is planned again and again, so a free machine takes the job that is most urgent at that moment."""

    is_quick = False

    def __init__(self, shop: Shop, planned: Schedule, waits: Flags, rank: Ints, preference: Preference) -> None:
        """The jobs that `waits` marks start no sooner than planned."""
        assert preference.lead is not None
        release = np.where(waits | shop.is_frozen, planned.start, shop.release)
        self._placer = Placer.forward(loosened(shop, release, filled(len(shop.floor))))
        self._planned = planned
        is_slowed = takes_capacity(shop) & ~shop.is_frozen
        self._slowing = np.where(is_slowed, 1 + SIMULATING.lost_between_plans, 1.0)
        self._sequence = Sequence.free(shop.size)._replace(rank=np.where(shop.is_frozen, -FAR, rank), mode=planned.mode)
        self._preference = preference._replace(lead=np.where(shop.is_frozen, -NEVER, preference.lead))

    def ends(self, work: Grid) -> Grid:
        dispatcher = Dispatcher(twin_with_own_work(self._placer))
        ends = np.empty_like(work)
        for run in range(work.shape[1]):
            with_work(dispatcher.placer, self._planned, (work[:, run] * self._slowing).astype(np.int64))
            ends[:, run] = dispatcher.dispatch(self._sequence, self._preference).finish
        return ends


def count_runs(shop: Shop, execution: Execution, *, is_trial: bool) -> int:
    """How often to run a schedule of this shop. A trial in the search for the caution may get fewer runs."""
    limits = SIMULATING.quick if execution.is_quick else SIMULATING.placed
    runs = limits.of(shop.size)
    if not is_trial:
        return runs
    enough = max(SIMULATING.least_products_in_trials // len(shop.dues.job), int(SIMULATING.share_for_trials * runs))
    return min(runs, enough)


def chances_of(shop: Shop, variation: Variation, execution: Execution, *, is_trial: bool = False) -> Chances:
    """Runs the execution many times with durations drawn from `variation`, and counts what is on time."""
    dues = shop.dues
    runs = count_runs(shop, execution, is_trial=is_trial)
    of_customers = np.flatnonzero(~dues.is_for_stock)
    of_customers = of_customers[np.argsort(dues.product[of_customers], kind="stable")]
    firsts = np.flatnonzero(openings(dues.product[of_customers]))

    def count(work: Grid) -> tuple[Ints, int]:
        """For a batch of runs, returns how often each due date is met, and how many products are on time in all."""
        is_on_time = execution.ends(work)[dues.job] <= dues.at[:, None]
        products = np.logical_and.reduceat(is_on_time[of_customers], firsts).sum() if len(firsts) else 0
        return is_on_time.sum(axis=1), int(products)

    rows, products = zip(*in_batches(variation, runs, SEED, count), strict=True)
    share = sum(products) / (runs * len(firsts)) if len(firsts) else 1.0
    return Chances(np.sum(rows, axis=0) / runs, share)
