"""Keep the units' sequences, the topological order and the longest paths in step."""

from engine.kernels.jit import helper, inline
from engine.search.tabu.state import RecordArray, TabuState


@helper
def sweep(side: RecordArray, arcs: RecordArray, order: RecordArray, start: int, stop: int, step: int) -> None:
    """Recompute the longest paths from one side, for the jobs of `order` from place `start` up to place `stop`."""
    while start != stop:
        node = side[order[start & 0x7FFFFFFF]]  # The mask tells the compiler that the index is not negative.
        ready = max(node.release, side[node.link].reach + node.lag)
        arc = node.more_from
        while arc < node.more_to:
            ready = max(ready, side[arcs[arc].job].reach + arcs[arc].lag)
            arc += 1
        node.ready = ready
        node.reach = max(ready, side[node.neighbour].reach) + node.duration
        start += step


@inline
def retime(state: TabuState, low: int, high: int) -> None:
    """Bring all times up to date after a change among the ranks from `low` to `high`."""
    sweep(state.front, state.arcs, state.order, low, len(state.order), 1)
    sweep(state.back, state.arcs, state.order, high, -1, -1)
    finish = 0
    for at in range(len(state.sinks)):
        finish = max(finish, path_to(state, state.sinks[at]))
    state.status[0].finish = finish


@inline
def last_job(state: TabuState, sink: int) -> int:
    """The job with which a path to this sink ends: the sink itself, or for a stop the last job of its unit."""
    return sink if sink < len(state.order) else state.front[sink].neighbour


@inline
def path_to(state: TabuState, sink: int) -> int:
    """The longest path that ends at this sink, or -1 for the stop of a unit without jobs."""
    job = last_job(state, sink)
    return state.front[job].reach + state.back[sink].release if job < len(state.order) else -1


@inline
def _may_lead(near: RecordArray, far: RecordArray, one: int, other: int) -> bool:
    """Whether a path may lead from job `one` to job `other`, away from the near side. False is a proof."""
    return one == other or (
        far[one].reach - far[one].duration >= far[other].reach
        and near[one].reach <= near[other].reach - near[other].duration
    )


@inline
def may_depend(near: RecordArray, far: RecordArray, arcs: RecordArray, job: int, other: int) -> bool:
    """Whether `other` may wait for `job` through the network. If not, `job` can safely go behind `other`."""
    node = far[job]
    if _may_lead(near, far, node.link, other):
        return True
    arc = node.more_from
    while arc < node.more_to and not _may_lead(near, far, arcs[arc].job, other):
        arc += 1
    return arc < node.more_to


@inline
def join(state: TabuState, before: int, after: int) -> None:
    """Make two jobs neighbours on a unit. Either of the two may be the unit's stop."""
    state.back[before].neighbour = after
    state.front[after].neighbour = before


@inline
def reorder(state: TabuState, low: int, high: int) -> None:
    """Mend the topological order after a new arc from the job of rank `high` to the job of rank `low`.

    The job of rank `low`, and each job up to rank `high` that follows from it, is put off behind the other jobs there.
    """
    order = state.order
    marked = state.marked
    spare = state.spare
    spare[0] = order[low]
    marked[order[low]] = True
    put_off = 1
    for at in range(low + 1, high + 1):
        job = order[at]
        node = state.front[job]
        follows = marked[node.link] | marked[node.neighbour]
        arc = node.more_from
        while arc < node.more_to:
            follows |= marked[state.arcs[arc].job]
            arc += 1
        # The job is written to both lists, and only one list keeps it, because a branch here is hard to predict.
        marked[job] = follows
        spare[put_off] = job
        order[at - put_off] = job
        state.jobs[job].rank = at - put_off
        put_off += follows
    for at in range(put_off):
        job = spare[at]
        marked[job] = False
        order[high + 1 - put_off + at] = job
        state.jobs[job].rank = high + 1 - put_off + at
