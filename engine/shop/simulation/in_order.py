"""Many runs at once of a shop in which a job waits only for its predecessors and for the job before it on its unit."""

from engine.base.clock import FAR
from engine.kernels.arrays import Grid, Ints
from engine.kernels.jit import Kernel
from engine.kernels.records import Records
from engine.shop.rules import Rule
from engine.shop.rules.calendars import stretch
from engine.shop.rules.changeovers import changeover
from engine.shop.tables import ShopTables, Slot

NOT_HANDLED = Rule.CONTINUOUS | Rule.PAUSES | Rule.RESOURCES | Rule.OVENS | Rule.OVERLAP | Rule.TETHERS


@Kernel
def time_in_order(shop: ShopTables, slots: Records[Slot], jobs: Ints, runs: int, work: Grid, ends: Grid) -> None:
    """Writes into `ends` when each job ends in each run, if the jobs take this `work`.

    `work` and `ends` have a row per job and a column per run. `jobs` lists each job after all that it waits for.
    """
    for job in jobs:
        row = shop.jobs[job]
        before = slots[job].before
        calendar = shop.modes[slots[job].mode].calendar
        for run in range(runs):
            ends[job][run] = row.release
        for number in range(row.first_predecessor, row.end_predecessor):
            link = shop.predecessors[number]
            for run in range(runs):
                ends[job][run] = max(ends[job][run], ends[link.job][run] + link.lag)
        if before >= 0:
            changing = changeover(shop, slots, before, job)
            hours = shop.modes[slots[before].mode].calendar if shop.mirrored else calendar
            for run in range(runs):
                _, changed_over_at = stretch(shop.calendars, hours, ends[before][run], changing)
                ends[job][run] = max(ends[job][run], changed_over_at)
        for run in range(runs):
            ready = min(ends[job][run], FAR)  # Up to here, `ends` has held the time at which the job is ready.
            ends[job][run] = stretch(shop.calendars, calendar, ready, work[job][run])[1]
