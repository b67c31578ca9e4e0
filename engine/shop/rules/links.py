"""A job waits for its predecessors, and for the lag of each link."""

from engine.clock import FAR
from engine.kernels.jit import inline
from engine.kernels.records import Records
from engine.shop.tables import ShopTables, Slot


@inline
def ready_time(shop: ShopTables, slots: Records[Slot], job: int) -> int:
    """The job begins no sooner than this. Its predecessors must be placed."""
    row = shop.jobs[job]
    ready = row.release
    for link in range(row.first_predecessor, row.end_predecessor):
        ready = max(ready, slots[shop.predecessors[link].job].end + shop.predecessors[link].lag)
    return min(ready, FAR)
