"""A job waits for its predecessors, or for their transfer batches, and for the lag of each link."""

from engine.base.clock import FAR, NEVER
from engine.kernels.jit import helper, inline
from engine.kernels.records import Records
from engine.shop.rules.overlap import Timeframe, overlap_ready
from engine.shop.tables import LinkRow, ShopTables, Slot


@inline
def ready_time(shop: ShopTables, slots: Records[Slot], job: int) -> int:
    """Returns the earliest time at which the job is ready in any of its modes. Its predecessors must be placed."""
    row = shop.jobs[job]
    if shop.has_overlap:
        ready = NEVER
        for mode in range(row.first_mode, row.end_mode):
            ready = min(ready, ready_in_mode(shop, slots, job, mode))
        return ready
    ready = row.release
    for link in range(row.first_predecessor, row.end_predecessor):
        predecessor = shop.predecessors[link]
        ready = max(ready, slots[predecessor.job].end + predecessor.lag)
    return min(ready, FAR)


@helper
def ready_in_mode(shop: ShopTables, slots: Records[Slot], job: int, mode: int) -> int:
    """Returns when the job's release and its predecessors allow it to begin in this mode."""
    ready = shop.jobs[job].release
    for link in range(shop.jobs[job].first_predecessor, shop.jobs[job].end_predecessor):
        ready = max(ready, ready_by_link(shop, slots, shop.predecessors[link], mode))
    return min(ready, FAR)


@inline
def ready_by_link(shop: ShopTables, slots: Records[Slot], link: LinkRow, mode: int) -> int:
    """Returns when one link from a placed predecessor allows a job to begin in this mode."""
    placed = slots[link.job]
    if link.share == 0:
        return placed.end + link.lag
    frame = Timeframe(shop.calendars, shop.mirrored, shop.grain)
    return overlap_ready(frame, link, placed, shop.modes[placed.mode], shop.modes[mode])
