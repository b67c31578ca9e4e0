"""Keep the units' sequences, the topological order and the longest paths in step."""

from engine.kernels.jit import helper, inline
from engine.kernels.tabu.state import Records, Walk


@helper
def sweep(side: Records, arcs: Records, order: Records, start: int, stop: int, step: int) -> None:
    """Recompute the longest paths from one side over a stretch of the order."""
    while start != stop:
        node = side[order[start & 0x7FFFFFFF]]  # The mask tells the compiler that the index is not negative.
        ready = max(node.release, side[node.link].reach + node.lag)
        arc = node.more_from
        while arc < node.more_to:
            ready = max(ready, side[arcs[arc].job].reach + arcs[arc].lag)
            arc += 1
        node.ready = ready
        node.reach = max(ready, side[node.mate].reach) + node.duration
        start += step


@inline
def retime(walk: Walk, low: int, high: int) -> None:
    """Bring all times up to date after a change among the ranks from `low` to `high`."""
    sweep(walk.front, walk.arcs, walk.order, low, len(walk.order), 1)
    sweep(walk.back, walk.arcs, walk.order, high, -1, -1)
    finish = 0
    for at in range(len(walk.sinks)):
        finish = max(finish, path_to(walk, walk.sinks[at]))
    walk.status[0].finish = finish


@inline
def last_job(walk: Walk, sink: int) -> int:
    """The job that a path to this sink ends with."""
    return sink if sink < len(walk.order) else walk.front[sink].mate


@inline
def path_to(walk: Walk, sink: int) -> int:
    """The longest path that ends at this sink, or -1 for the stop of a unit without jobs."""
    job = last_job(walk, sink)
    return walk.front[job].reach + walk.back[sink].release if job < len(walk.order) else -1


@inline
def _may_lead(near: Records, far: Records, one: int, other: int) -> bool:
    """False if the times prove that no path leads from one job to the other, away from the near side."""
    return one == other or (
        far[one].reach - far[one].duration >= far[other].reach
        and near[one].reach <= near[other].reach - near[other].duration
    )


@inline
def may_depend(near: Records, far: Records, arcs: Records, job: int, other: int) -> bool:
    """False if `other` surely does not wait for `job` through the network, so that `job` can go behind it."""
    node = far[job]
    if _may_lead(near, far, node.link, other):
        return True
    arc = node.more_from
    while arc < node.more_to and not _may_lead(near, far, arcs[arc].job, other):
        arc += 1
    return arc < node.more_to


@inline
def join(walk: Walk, before: int, after: int) -> None:
    """Make two jobs neighbours on a unit. Either may be its stop."""
    walk.back[before].mate = after
    walk.front[after].mate = before


@inline
def reorder(walk: Walk, low: int, high: int) -> None:
    """Mend the order for a new arc from rank `high` to rank `low`, by putting off whatever follows from the latter."""
    order, marked, spare = walk.order, walk.marked, walk.spare
    spare[0] = order[low]
    marked[order[low]] = True
    put_off = 1
    for at in range(low + 1, high + 1):
        job = order[at]
        node = walk.front[job]
        follows = marked[node.link] | marked[node.mate]
        arc = node.more_from
        while arc < node.more_to:
            follows |= marked[walk.arcs[arc].job]
            arc += 1
        # Written to both lists, and kept in one, because a branch here is hard to predict.
        marked[job] = follows
        spare[put_off] = job
        order[at - put_off] = job
        walk.jobs[job].rank = at - put_off
        put_off += follows
    for at in range(put_off):
        job = spare[at]
        marked[job] = False
        order[high + 1 - put_off + at] = job
        walk.jobs[job].rank = high + 1 - put_off + at
