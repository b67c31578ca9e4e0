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
_FAMILY_BITS = 31  # The number of any family fits into so many bits.


@inline
def pair_of(from_family: Families, to_family: Families) -> Families:
    """Packs two families into one number. Such numbers sort by `from_family`, and then by `to_family`."""
    return (from_family << _FAMILY_BITS) + to_family


@inline
def changeover(shop: ShopTables, slots: Records[Slot], before: int, after: int) -> int:
    """Returns the working time of the changeover between two neighbours on a unit. Either job may be -1.

    The first job on a unit in real time needs the changeover from what the machine ran last.
    """
    earlier, later = (after, before) if shop.mirrored else (before, after)
    if not shop.has_changeovers or later < 0:
        return 0
    mode = shop.modes[slots[later].mode]
    if earlier < 0:
        return mode.opening_changeover
    return _looked_up(shop.changeovers, mode, shop.jobs[earlier].family)


@helper
def changed_over(shop: ShopTables, slots: Records[Slot], before: int, end: int, after: int) -> int:
    """Returns when the unit is ready for the job `after`, if the job `before` ends at `end`.

    The changeover of an unfrozen job may not lie in the past. Going backward, the result is NEVER if such a changeover
    follows a frozen job and would start before now.
    """
    work = changeover(shop, slots, before, after)
    if work == 0:
        return end
    if not shop.mirrored and not shop.jobs[after].is_frozen:
        end = max(end, shop.now)
    later = before if shop.mirrored else after  # In real time.
    calendar = shop.modes[slots[later].mode].setup_calendar
    _, ready = stretch(shop.calendars, calendar, end, work)
    follows_frozen = shop.mirrored and after >= 0 and shop.jobs[after].is_frozen
    if follows_frozen and not shop.jobs[before].is_frozen and ready > -shop.now:
        return NEVER
    return ready


@helper
def opens_too_soon(shop: ShopTables, slots: Records[Slot], job: int) -> bool:
    """Returns whether a placed job is the first on its unit, and starts from now on with a changeover before now."""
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
    """Returns when a job's changeover of length `work` starts in real time, given when the job starts in real time.

    Both `start` and the result are written in the kernel's time. So in a mirrored shop, `start` is the job's end.
    """
    if work == 0:
        return start
    done = worked(shop.calendars, mode.setup_calendar, start)
    if shop.mirrored:
        return end_at(shop.calendars, mode.setup_calendar, done + work)
    return begin_at(shop.calendars, mode.setup_calendar, done - work)


def changeovers_between(changeovers: Records[Changeover], element: Ints, from_family: Ints, to_family: Ints) -> Ints:
    """For each row, returns the changeover on `element` from one family to the other. A family of -1 needs none."""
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
    """Returns the kernels' table of changeovers, and the columns of `ModeRow` that concern changeovers, by name.

    `element` and `family` have a row for each mode.
    """
    from_family, to_family = np.divmod(changeovers["pair"], pair_of(1, 0))
    into = pair_of(changeovers["element"], to_family)
    order = np.lexsort((from_family, into))
    table = records(ChangeoverInto, len(order), from_family=from_family[order], work=changeovers["work"][order])
    wanted = np.where(family >= 0, pair_of(element, family), -1)
    first = np.searchsorted(into[order], wanted)
    end = np.searchsorted(into[order], wanted, side="right")
    longest = most_by(len(order) + 1, np.searchsorted(into[order], into), changeovers["work"], 0)
    longest_of_mode = np.where(first < end, longest[first], 0)
    fields = {"first_changeover": first, "end_changeover": end, "longest_changeover": longest_of_mode}
    return table, fields


@inline
def _looked_up(changeovers: Records[ChangeoverInto], mode: ModeRow, from_family: int) -> int:
    """Returns the changeover from this family into the mode, or 0 if the table has none.

    Families are whole numbers, so the mode's first and last rows narrow down where a family's row can be. In a full
    table they leave only one row, and no search is needed.
    """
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
