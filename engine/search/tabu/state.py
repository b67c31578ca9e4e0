"""What one worker's tabu search keeps between calls.

Times count from the earliest release, and lags are never negative. With n jobs, row n of a side stands for "no job".
After row n comes a row for each unit, its *stop*, which closes the unit's sequence into a ring. The stop's `reach` is
the time that the unit needs before its first job, or after its last job.

The graph is held twice, as seen from the start (`front`) and from the finish (`back`), so that one function serves
both directions. Such a function calls the side from which it looks `near`, and the other side `far`. Job numbers are
unsigned, which spares the hot loops a test for negative indices.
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

# The kinds of move.
LATER = 0  # The job goes just behind the anchor, which is a later job on its unit.
EARLIER = 1  # The job goes just ahead of the anchor, which is an earlier job on its unit.
TRANSFER = 2  # The job goes to another unit, just behind the anchor.
# The rows of `TabuState.moves`.
CHOSEN = 0  # The best allowed move so far.
FALLBACK = 1  # A random forbidden move, which is made only if no move is allowed.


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
    modes: Annotated[RecordArray, MODE]  # A mode that takes no capacity has the single unit -1.
    sinks: NDArray[np.uint32]  # The jobs and stops where a longest path may end. Their `release` in `back` adds to it.
    order: NDArray[np.uint32]  # All jobs in topological order; a job's `rank` is its place here.
    spare: NDArray[np.uint32]  # Working space for a list of jobs.
    marked: NDArray[np.bool_]
    tabu: Ints  # A hash table, a power of two long: the clock until which a pair is forbidden.
    moves: Annotated[RecordArray, MOVE]  # Two rows: CHOSEN and FALLBACK.
    status: Annotated[RecordArray, STATUS]  # One row.


@inline
def stop_of(state: TabuState, unit: int) -> int:
    """The row that stands at both ends of this unit's sequence. For the unit -1, it is the row for "no job"."""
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
    """A random number that is at least 0 and less than `limit`."""
    return (draw(status) * limit) >> 32


@inline
def slot(tabu: Ints, one: int, other: int) -> int:
    """The row of the tabu table for a pair, by a multiplicative hash.

    The pair is two jobs in that order on a unit, or else a job and `-2 - unit`, which stands for the job on that unit.
    """
    return (((one * 40503 + other) & 0x7FFFFFFF) * 2654435761 >> 20) & (len(tabu) - 1)
