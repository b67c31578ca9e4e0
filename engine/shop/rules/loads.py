"""The jobs of an oven's load begin and end together. They are neighbours on their unit, each timed by the longest."""

from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.tables import ModeRow, ShopTables, Slot


@inline
def share_a_load(slots: Records[Slot], one: int, other: int) -> bool:
    """Of two jobs that are placed on one unit."""
    return (
        one >= 0
        and other >= 0
        and slots[one].begin == slots[other].begin
        and slots[one].is_placed * slots[other].is_placed > 0
    )


@helper
def load_edge(slots: Records[Slot], job: int, is_last: bool) -> int:
    """The first or last job of this one's load, on the unit."""
    while share_a_load(slots, job, slots[job].after if is_last else slots[job].before):
        job = slots[job].after if is_last else slots[job].before
    return job


@inline
def go_together(shop: ShopTables, job: int, mode: ModeRow, other_job: int, other: ModeRow) -> bool:
    is_alike = mode.element == other.element and shop.jobs[job].family == shop.jobs[other_job].family
    return is_alike and mode.calendar == other.calendar and mode.setup_calendar == other.setup_calendar


@inline
def longer(shop: ShopTables, mode: int, other: int) -> int:
    """The mode that would time a load of both; the first if they are alike."""
    one, two = shop.modes[mode], shop.modes[other]
    return other if two.work > one.work or (two.work == one.work and two.setup > one.setup) else mode


@helper
def is_timed_right(shop: ShopTables, slots: Records[Slot], job: int) -> bool:
    """Whether the load still has a job as long as the one that timed it."""
    member = load_edge(slots, job, False)
    while longer(shop, slots[member].mode, slots[job].timing) != slots[member].mode:
        if not share_a_load(slots, member, slots[member].after):
            return False
        member = slots[member].after
    return True
