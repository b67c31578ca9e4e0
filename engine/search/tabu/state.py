"""What one worker's tabu search keeps between calls.

Times count from the earliest release, and lags are never negative. Row n of a side stands for "no job". After it
comes a row for each unit, its *stop*, which closes the unit's sequence into a ring: the stop's `reach` is the time
that the unit needs before its first job, or after its last.

The graph is held twice, as seen from the start (`front`) and from the finish (`back`), so that one function serves
both directions: it calls the side it looks from `near` and the other `far`. Job numbers are unsigned, which spares
the hot loops a test for negative indices.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.kernels.arrays import Ints
from engine.kernels.jit import inline

RecordArray = NDArray[Any]
Fields = Any

SIDE = np.dtype(
    [
        ("reach", "i8"),  # The longest path from this side up to and including the job.
        ("ready", "i8"),  # The longest path up to the job that arrives through the network.
        ("duration", "i8"),
        ("release", "i8"),
        ("lag", "i8"),
        ("link", "u4"),  # The first network neighbour on this side, which `lag` belongs to.
        ("neighbour", "u4"),  # The neighbour on the same unit.
        ("more_from", "i4"),  # The rows of `arcs` that hold further network neighbours.
        ("more_to", "i4"),
    ]
)
ARC = np.dtype([("lag", "i8"), ("job", "u4")], align=True)
JOB = np.dtype([(name, "i4") for name in ("rank", "mode", "unit", "mode_from", "mode_to", "choices")])
MODE = np.dtype([("duration", "i8"), ("unit_from", "i4"), ("units", "i4")], align=True)
MOVE = np.dtype([(name, "i8") for name in ("estimate", "draw", "kind", "job", "anchor", "mode", "unit")])
STATUS = np.dtype([(name, "i8") for name in ("random", "clock", "finish", "best", "stale", "kicks", "tenure")])

# A move puts its job just behind the anchor, just ahead of it, or just behind it on another unit.
LATER = 0
EARLIER = 1
TRANSFER = 2
CHOSEN = 0
FALLBACK = 1


class Selection(NamedTuple):
    """A plan without times. Each unit runs its jobs as they come in `order`, which also respects the network."""

    order: NDArray[np.uint32]
    mode: NDArray[np.int32]
    unit: NDArray[np.int32]


class TabuState(NamedTuple):
    """The current plan and the memory of one search."""

    front: Annotated[RecordArray, SIDE]
    back: Annotated[RecordArray, SIDE]
    arcs: Annotated[RecordArray, ARC]
    jobs: Annotated[RecordArray, JOB]  # `choices` counts the units over all of a job's modes.
    modes: Annotated[RecordArray, MODE]  # One that takes no capacity has the single unit -1.
    sinks: NDArray[np.uint32]  # The jobs and stops where a longest path may end, followed by their `release`.
    order: NDArray[np.uint32]  # All jobs in topological order; a job's `rank` is its place here.
    spare: NDArray[np.uint32]  # Working space for a list of jobs.
    marked: NDArray[np.bool_]
    tabu: Ints  # A hash table, a power of two long: the clock until which a pair is forbidden.
    moves: Annotated[RecordArray, MOVE]  # The best allowed move so far, and a random forbidden one.
    status: Annotated[RecordArray, STATUS]  # One row.


@inline
def stop_of(state: TabuState, unit: int) -> int:
    """The row that stands at both ends of a unit's sequence; "no job" for unit -1."""
    return len(state.order) + 1 + unit


@inline
def draw(status: Fields) -> int:
    """A random 32-bit number, by xorshift."""
    bits = status.random
    bits ^= (bits << 13) & 0xFFFFFFFF
    bits ^= bits >> 17
    bits ^= (bits << 5) & 0xFFFFFFFF
    status.random = bits
    return bits


@inline
def below(status: Fields, limit: int) -> int:
    """A random number from 0 up to `limit`."""
    return (draw(status) * limit) >> 32


@inline
def slot(tabu: Ints, one: int, other: int) -> int:
    """The row of the tabu table for a pair: two jobs in that order on a unit, or a job and `-2 - unit`."""
    return (((one * 40503 + other) & 0x7FFFFFFF) * 2654435761 >> 20) & (len(tabu) - 1)
