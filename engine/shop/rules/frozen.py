"""A frozen job starts at its fixed start, in its first mode. Only its unit is left to choose."""

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints
from engine.kernels.jit import Kernel
from engine.shop.placing.timeline import is_sound, occupy, vacate
from engine.shop.rules.changeovers import changeover
from engine.shop.rules.resources import overdraft
from engine.shop.tables import PlacerState, ShopTables

_NO_PLACE = -2  # In place of a unit: none was found. -1 is taken, as it is the unit of a job that needs none.


@Kernel
def assign_units(shop: ShopTables, state: PlacerState, jobs: Ints, leaders: Ints) -> tuple[int, int, int]:
    """Places frozen jobs, which come in order of their begin. The jobs of a load follow their leader in `leaders`.

    A job gets its last unit if it can. Otherwise it gets the unit with the least changeover, and on a tie the unit that
    has been idle for the shortest time.

    Returns the first job that finds no place, a job that is in its way, and a profile that it overdraws. Each of the
    three is -1 if there is none.
    """
    slots = state.slots
    for job in jobs:
        resource = shop.modes[slots[job].mode].resource
        best = _NO_PLACE
        clash = -1
        overdrawn = -1
        first = -1  # A job that needs no unit tries only the unit -1.
        end = 0
        if resource >= 0:
            first = shop.resources[resource].first_unit
            end = shop.resources[resource].end_unit
        last_unit = first + shop.jobs[job].last_unit
        best_setup = NEVER
        best_end = -NEVER
        if leaders[job] != job:
            first = slots[leaders[job]].unit
            end = slots[leaders[job]].unit + 1
        for unit in range(first, end):
            before = state.units[unit].cursor if unit >= 0 else -1
            free_at = slots[before].end if before >= 0 else -NEVER
            setup = changeover(shop, slots, before, job)
            if free_at > slots[job].begin and leaders[job] == job:
                clash = before
                continue
            occupy(shop, state, job, unit, before)
            demand = overdraft(shop, state, job)[0] if shop.has_resources else -1
            if demand >= 0:
                overdrawn = shop.demands[demand].profile
            elif not (is_sound(shop, state, job) and is_sound(shop, state, before)):
                clash = before
            elif unit == last_unit:
                best = unit
                best_setup = -1
            elif best == _NO_PLACE or setup < best_setup or (setup == best_setup and free_at > best_end):
                best = unit
                best_setup = setup
                best_end = free_at
            vacate(shop, state, job)
        if best == _NO_PLACE:
            return job, clash, overdrawn
        before = state.units[best].cursor if best >= 0 else -1
        occupy(shop, state, job, best, before)
    return -1, -1, -1
