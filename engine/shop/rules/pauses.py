"""An element pauses for its min_idle or longer, or not at all. A pause is working time, less any changeover."""

from engine.base.clock import NEVER
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.rules.calendars import worked
from engine.shop.rules.changeovers import changeover, changeover_edge
from engine.shop.rules.loads import share_a_load
from engine.shop.tables import ShopTables, Slot


@inline
def element_of(shop: ShopTables, slots: Records[Slot], job: int) -> int:
    return shop.modes[slots[job].mode].element


@helper
def sibling(shop: ShopTables, slots: Records[Slot], job: int, is_later: bool) -> int:
    """Returns the nearest job of the same element on the job's unit, or -1. It looks after the job if `is_later`."""
    other = job
    while True:
        other = slots[other].after if is_later else slots[other].before
        if other < 0 or element_of(shop, slots, other) == element_of(shop, slots, job):
            return other


@helper
def pause_between(shop: ShopTables, slots: Records[Slot], first: int, second: int) -> int:
    """Returns the pause between the job `first` and its next sibling `second`, in their element's working time.

    The result is 0 if the wait is for the hours of a resource that either job holds, or for an open span that is long
    enough. Such a wait does not count as a pause.
    """
    if share_a_load(slots, first, second):
        return 0
    one = shop.modes[slots[first].timing]
    other = shop.modes[slots[second].timing]
    since = slots[first].end
    until = slots[second].begin
    if shop.mirrored:
        work = changeover(shop, slots, first, slots[first].after)
        since = changeover_edge(shop, one, since, work)
    else:
        work = changeover(shop, slots, slots[second].before, second)
        until = changeover_edge(shop, other, until, work)
    pause = _open_time(shop, shop.elements[one.element].calendar, since, until)
    if one.is_unbroken and pause < until - since:
        return 0
    for mode, has_changeover in ((one, shop.mirrored and work > 0), (other, not shop.mirrored and work > 0)):
        calendar = mode.setup_calendar if mode.setup > 0 or has_changeover else mode.calendar
        if shop.has_resources and _open_time(shop, calendar, since, until) < pause:
            return 0
    return pause


@inline
def _open_time(shop: ShopTables, calendar: int, since: int, until: int) -> int:
    """Returns for how long the calendar is open between the two times."""
    return worked(shop.calendars, calendar, until) - worked(shop.calendars, calendar, since)


@helper
def short_pause(shop: ShopTables, slots: Records[Slot], job: int, is_later: bool) -> int:
    """Returns the pause between a job and its sibling if that pause is shorter than allowed, and otherwise 0.

    With `is_later` the sibling is the one after the job, and otherwise the one before the job.
    """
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
    """Returns whether a job of `element` between `before` and `after` would interrupt another, continuous element."""
    other = element_of(shop, slots, after)
    if before < 0 or other == element or shop.elements[other].min_idle != NEVER:
        return False
    return element_of(shop, slots, before) == other and not (shop.jobs[before].is_frozen and shop.jobs[after].is_frozen)
