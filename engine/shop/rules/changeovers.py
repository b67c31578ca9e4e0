"""Between jobs of two families, a unit is held for a changeover. It belongs to the job that is later in real time."""

from typing import TypeVar

import numpy as np

from engine.base.clock import NEVER
from engine.kernels.arrays import Ints, filled, most_by
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records, records
from engine.shop.rules.calendars import begin_at, end_at, stretch, worked
from engine.shop.tables import Changeover, ChangeoverInto, ModeRow, ShopTables, Slot

Families = TypeVar("Families", int, Ints)


@inline
def pair_of(from_family: Families, to_family: Families) -> Families:
    """One number for two families."""
    return (from_family << 31) + to_family


@inline
def changeover(shop: ShopTables, slots: Records[Slot], before: int, after: int) -> int:
    """The working time that one job needs after the other. A first job follows what the machine ran last."""
    earlier, later = (after, before) if shop.mirrored else (before, after)
    if not shop.has_changeovers or later < 0:
        return 0
    mode = shop.modes[slots[later].mode]
    if earlier < 0:
        return mode.opening_changeover
    return _looked_up(shop.changeovers, mode, shop.jobs[earlier].family)


@helper
def changed_over(shop: ShopTables, slots: Records[Slot], before: int, end: int, after: int) -> int:
    """When the unit is ready for `after`, if `before` ends at `end`. No unfrozen job's changeover is in the past."""
    work = changeover(shop, slots, before, after)
    if work == 0:
        return end
    if not shop.mirrored and not shop.jobs[after].is_frozen:
        end = max(end, shop.now)
    calendar = shop.modes[slots[before if shop.mirrored else after].mode].setup_calendar
    _, ready = stretch(shop.calendars, calendar, end, work)
    follows_frozen = shop.mirrored and after >= 0 and shop.jobs[after].is_frozen
    if follows_frozen and not shop.jobs[before].is_frozen and ready > -shop.now:
        return NEVER
    return ready


@helper
def opens_too_soon(shop: ShopTables, slots: Records[Slot], job: int) -> bool:
    """Whether a placed job is the first on its unit, and starts after now although its changeover starts before."""
    slot = slots[job]
    mode = shop.modes[slot.mode]
    earlier = slot.after if shop.mirrored else slot.before
    if mode.opening_changeover == 0 or earlier >= 0 or shop.jobs[job].is_frozen:
        return False
    if shop.mirrored:
        return slot.end <= -shop.now < changeover_edge(shop, mode, slot.end, mode.opening_changeover)
    return changeover_edge(shop, mode, slot.begin, mode.opening_changeover) < shop.now <= slot.begin


@inline
def changeover_edge(shop: ShopTables, mode: ModeRow, start: int, work: int) -> int:
    """The far edge of a job's changeover, from the edge of the job that is its start in real time."""
    if work == 0:
        return start
    done = worked(shop.calendars, mode.setup_calendar, start)
    if shop.mirrored:
        return end_at(shop.calendars, mode.setup_calendar, done + work)
    return begin_at(shop.calendars, mode.setup_calendar, done - work)


def changeovers_between(changeovers: Records[Changeover], element: Ints, from_family: Ints, to_family: Ints) -> Ints:
    """The changeover on each of these elements from the one family to the other. A family of -1 needs none."""
    work = filled(len(element))
    for key in np.unique(element[from_family >= 0]).tolist():
        own = changeovers[changeovers["element"] == key]
        rows = np.flatnonzero((element == key) & (from_family >= 0) & (to_family >= 0))
        wanted = pair_of(from_family[rows], to_family[rows])
        is_listed = np.isin(wanted, own["pair"])
        work[rows[is_listed]] = own["work"][np.searchsorted(own["pair"], wanted[is_listed])]
    return work


def changeovers_into(
    changeovers: Records[Changeover], element: Ints, family: Ints
) -> tuple[Records[ChangeoverInto], dict[str, Ints]]:
    """The kernels' table, and the fields of `ModeRow` on changeovers for modes of these elements and families."""
    from_family, to_family = np.divmod(changeovers["pair"], pair_of(1, 0))
    into = pair_of(changeovers["element"], to_family)
    order = np.lexsort((from_family, into))
    table = records(ChangeoverInto, len(order), from_family=from_family[order], work=changeovers["work"][order])
    wanted = np.where(family >= 0, pair_of(element, family), -1)
    first = np.searchsorted(into[order], wanted)
    end = np.searchsorted(into[order], wanted, side="right")
    longest = most_by(len(order) + 1, np.searchsorted(into[order], into), changeovers["work"], 0)
    fields = {"first_changeover": first, "end_changeover": end, "longest_changeover": longest[first] * (first < end)}
    return table, fields


@inline
def _looked_up(changeovers: Records[ChangeoverInto], mode: ModeRow, from_family: int) -> int:
    """Families are whole numbers, so in a full table the first and last row tell where a family's row must be."""
    if mode.first_changeover == mode.end_changeover:
        return 0
    first = mode.first_changeover
    last = mode.end_changeover - 1
    low = max(first, last - (changeovers[last].from_family - from_family))
    high = min(last, first + (from_family - changeovers[first].from_family))
    while low < high:
        middle = (low + high) >> 1
        if changeovers[middle].from_family < from_family:
            low = middle + 1
        else:
            high = middle
    return changeovers[low].work if low == high and changeovers[low].from_family == from_family else 0
