"""A frozen job starts at its fixed start, in its first mode. Only its unit is left to choose."""

from engine.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.jit import Kernel
from engine.shop.placing.timeline import is_sound, occupy, vacate
from engine.shop.rules.changeovers import changeover
from engine.shop.tables import PlacerState, ShopTables


@Kernel
def assign_units(shop: ShopTables, state: PlacerState, jobs: Ints) -> tuple[int, int]:
    """Gives frozen jobs, in order of their begin, their last unit or the one that has idled least.

    Returns two that clash, or -1.
    """
    slots = state.slots
    for job in jobs:
        resource, best, clash = shop.resources[shop.modes[slots[job].mode].resource], -1, -1
        best_setup, best_end = NEVER, -NEVER
        for unit in range(resource.first_unit, resource.end_unit):
            before = state.units[unit].cursor
            occupy(shop, state, job, unit, before)
            end, setup = slots[before].end if before >= 0 else -NEVER, changeover(shop, slots, before, job)
            if not is_sound(shop, state, job):
                clash = before
            elif unit - resource.first_unit == shop.jobs[job].last_unit:
                best, best_setup = unit, -1
            elif best < 0 or setup < best_setup or (setup == best_setup and end > best_end):
                best, best_setup, best_end = unit, setup, end
            vacate(shop, state, job)
        if best < 0:
            return job, clash
        occupy(shop, state, job, best, state.units[best].cursor)
    return -1, -1
