"""An element pauses for its min_idle or longer, or not at all. A pause is working time, less any changeover."""

from engine.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.rules.calendars import worked
from engine.shop.rules.changeovers import changeover
from engine.shop.tables import ShopTables, Slot


@inline
def element_of(shop: ShopTables, slots: Records[Slot], job: int) -> int:
    return shop.modes[slots[job].mode].element


@helper
def sibling(shop: ShopTables, slots: Records[Slot], job: int, is_later: bool) -> int:
    """The nearest job of the same element on the unit, after this one or before it."""
    other = job
    while True:
        other = slots[other].after if is_later else slots[other].before
        if other < 0 or element_of(shop, slots, other) == element_of(shop, slots, job):
            return other


@helper
def pause_between(shop: ShopTables, slots: Records[Slot], first: int, second: int) -> int:
    """Between a job and its next sibling."""
    calendar = shop.elements[element_of(shop, slots, first)].calendar
    before, after = (first, slots[first].after) if shop.mirrored else (slots[second].before, second)
    gap = worked(shop.calendars, calendar, slots[second].begin) - worked(shop.calendars, calendar, slots[first].end)
    return gap - changeover(shop, slots, before, after)


@helper
def short_pause(shop: ShopTables, slots: Records[Slot], job: int, is_later: bool) -> int:
    """The pause to a job's sibling on that side, if it is shorter than allowed. Otherwise 0."""
    min_idle = shop.elements[element_of(shop, slots, job)].min_idle
    if min_idle == 0 or min_idle == NEVER:
        return 0
    other = sibling(shop, slots, job, is_later)
    if other < 0 or (shop.jobs[job].is_frozen and shop.jobs[other].is_frozen):
        return 0
    first, second = (job, other) if is_later else (other, job)
    pause = pause_between(shop, slots, first, second)
    return pause if 0 < pause < min_idle else 0


@inline
def splits_run(shop: ShopTables, slots: Records[Slot], before: int, after: int, element: int) -> bool:
    """Whether a job of this element, put between these two, would make another element pause that may not."""
    other = element_of(shop, slots, after)
    if before < 0 or other == element or shop.elements[other].min_idle != NEVER:
        return False
    return element_of(shop, slots, before) == other and not (shop.jobs[before].is_frozen and shop.jobs[after].is_frozen)
